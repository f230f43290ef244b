#include "encoded.h"
#include "ledsim/rmt.h"

/* Plays one half of a symbol against the oracle, and returns the slot after it. */
static uint32_t check_half(const ledsim_frame_t *frame, unsigned lane, uint32_t half, uint32_t slot)
{
    bool level = (half >> 15 & 1u) != (frame->plan->idle_high >> lane & 1u);
    assert_true(half & 0x7fff);
    for (uint32_t end = slot + (half & 0x7fff); slot < end; slot++) {
        if (level != plain_level(frame, lane, slot))
            fail_msg("lane %u, slot %u", lane, slot);
    }
    return slot;
}

/* Each refill gets exactly as much memory as it is told of, so the sanitizer sees any overrun. */
static void check_lane(const ledsim_frame_t *frame, unsigned lane, const uint8_t *bytes)
{
    const ledsim_plan_t *plan = frame->plan;
    const ledsim_rmt_symbols_t symbols = ledsim_rmt_symbols(plan, lane);
    const uint32_t length = plan->lanes[lane].wire_bytes;
    uint64_t seed = length;
    uint32_t slot = 0;
    size_t written = 0;
    for (bool done = false; !done;) {
        size_t room = random_between(&seed, 1, 40);
        uint32_t *out = malloc(room * sizeof *out);
        size_t count = ledsim_rmt_refill(&symbols, bytes, length, written, room, out, &done);
        assert_in_range(count, room >= LEDSIM_RMT_SYMBOLS_PER_BYTE, room);
        for (size_t i = 0; i < 2 * count; i++)
            slot = check_half(frame, lane, out[i / 2] >> 16 * (i % 2), slot);
        written += count;
        free(out);
    }
    assert_int_equal(written, 8 * length + 1);
    assert_int_equal(slot, 8 * length * plan->bit_slots + plan->layout.latch_slots);
}

static void assert_matches_oracle(const ledsim_frame_t *frame)
{
    const uint8_t *bytes = frame->buffer;
    for (unsigned lane = 0; lane < frame->plan->lane_count; lane++) {
        if (frame->plan->lanes[lane].wire_bytes)
            check_lane(frame, lane, bytes);
        bytes += frame->plan->lanes[lane].wire_bytes;
    }
    assert_int_equal(bytes - frame->buffer, frame->plan->layout.last_row_bytes);
}

TEST(any_mix_of_strips_matches_the_oracle_however_it_is_cut)
{
    for (uint64_t round = 0; round < 40; round++) {
        uint64_t seed = round;
        uint32_t bit_slots = random_between(&seed, 3, 20);
        unsigned lanes = random_between(&seed, 1, 8);
        ledsim_port_t port = paper_port(&ledsim_rmt_encoder, 10000000);
        ledsim_strip_t strips[LEDSIM_MAX_LANES] = {{0}};
        for (unsigned lane = 0; lane < lanes; lane++) {
            if (lane + 1 == lanes || random_next(&seed) % 8)
                strips[lane] = strip_of_slots(&seed, 100, bit_slots);
        }
        ledsim_plan_t plan = planned(&port, (ledsim_plan_options_t){.latch_us = 21}, strips);
        check_encoded(&port, &plan, strips, &seed, assert_matches_oracle);
    }
}

/* Literal values, so that the oracle and the encoder cannot share a misreading. */
TEST(a_symbol_is_a_high_half_and_then_a_low_one)
{
    ledsim_port_t port = paper_port(&ledsim_rmt_encoder, 10000000);
    assert_opens_with(&port, (ledsim_plan_options_t){0}, (const uint8_t[]){1, 2, 3},
                      (const uint8_t[]){2, 1, 3}, 3);
    ledsim_strip_t strips[LEDSIM_MAX_LANES] = {{.leds = 1,
                                                .chipset = &ledsim_chipset_ws2812b,
                                                .timing = {LEDSIM_TIMING_CUSTOM, {300, 600, 400}}}};
    ledsim_plan_t plan = planned(&port, (ledsim_plan_options_t){0}, strips);
    ledsim_rmt_symbols_t symbols = ledsim_rmt_symbols(&plan, 0);
    uint32_t out[9];
    bool done = false;
    assert_int_equal(ledsim_rmt_refill(&symbols, (const uint8_t[]){0x80}, 1, 0, 9, out, &done), 9);
    assert_int_equal(out[0], 4 << 16 | 0x8000 | 9);
    assert_int_equal(out[7], 10 << 16 | 0x8000 | 3);
    assert_int_equal(out[8], 1500 << 16 | 1500);
}

TEST(an_led_is_3_bytes_and_a_short_lane_takes_only_its_own)
{
    ledsim_port_t port = paper_port(&ledsim_rmt_encoder, 40000000);
    ledsim_strip_t strips[LEDSIM_MAX_LANES] = {{.leds = 600, .chipset = &ledsim_chipset_ws2812b},
                                               {.leds = 40, .chipset = &ledsim_chipset_ws2812b}};
    ledsim_plan_t plan = planned(&port, (ledsim_plan_options_t){0}, strips);
    assert_int_equal(plan.layout.buffer_bytes, 3 * 640);
    assert_int_equal(plan.pause_us, 0);
}

TEST(the_driver_pauses_for_the_latch_that_one_symbol_cannot_hold)
{
    ledsim_port_t port = paper_port(&ledsim_rmt_encoder, 40000000);
    ledsim_strip_t strips[LEDSIM_MAX_LANES] = {{.leds = 1, .chipset = &ledsim_chipset_ws2812b}};
    ledsim_plan_t plan = planned(&port, (ledsim_plan_options_t){.latch_us = 5000}, strips);
    assert_int_equal(ledsim_rmt_symbols(&plan, 0).latch, 0x7fff7fff);
    assert_int_equal(plan.pause_us, 5000 - 1638);
}

TEST(a_frame_of_more_slots_than_can_be_counted_is_refused)
{
    ledsim_port_t port = paper_port(&ledsim_rmt_encoder, 80000000);
    ledsim_strip_t strips[LEDSIM_MAX_LANES] = {
        {.leds = LEDSIM_MAX_LEDS, .chipset = &ledsim_chipset_ws2816}};
    ledsim_plan_t plan;
    ledsim_plan_options_t options = {.clock_hz = 80000000};
    assert_int_equal(ledsim_plan(&port, &options, strips, &plan), LEDSIM_ERR_TOO_LONG);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_mix_of_strips_matches_the_oracle_however_it_is_cut),
        cmocka_unit_test(a_symbol_is_a_high_half_and_then_a_low_one),
        cmocka_unit_test(an_led_is_3_bytes_and_a_short_lane_takes_only_its_own),
        cmocka_unit_test(the_driver_pauses_for_the_latch_that_one_symbol_cannot_hold),
        cmocka_unit_test(a_frame_of_more_slots_than_can_be_counted_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
