#include "encoded.h"

static ledsim_port_t spi_port(uint32_t clock_hz)
{
    ledsim_port_t port = paper_port(&ledsim_spi_encoder, clock_hz);
    port.max_lanes = 1;
    port.max_transfer_bytes = 32768;
    return port;
}

static void assert_matches_oracle(const ledsim_frame_t *frame)
{
    const ledsim_layout_t *layout = &frame->plan->layout;
    uint32_t slot = 0;
    for (uint32_t row = 0; row < layout->rows; row++) {
        const uint8_t *bytes = frame->buffer + row * layout->row_stride;
        for (uint32_t bit = 0; bit < 8 * ledsim_row_bytes(layout, row); bit++, slot++) {
            if ((bytes[bit / 8] >> (7 - bit % 8) & 1) != plain_level(frame, 0, slot))
                fail_msg("slot %u of %u a bit", slot, frame->plan->bit_slots);
        }
    }
    assert_int_equal(slot, layout->frame_slots);
}

TEST(every_symbol_width_matches_the_oracle)
{
    for (uint64_t round = 0; round < 180; round++) {
        uint64_t seed = round;
        uint32_t bit_slots = round < 60 ? 3 + round % 2 : 3 + round % 30;
        ledsim_port_t port = spi_port(10000000);
        port.max_transfer_bytes = random_between(&seed, 10 * bit_slots, 200 * bit_slots);
        ledsim_strip_t strips[LEDSIM_MAX_LANES] = {strip_of_slots(&seed, 100, bit_slots)};
        ledsim_plan_t plan = planned(&port, (ledsim_plan_options_t){.latch_us = 20}, strips);
        assert_int_equal(plan.bit_slots, bit_slots);
        check_encoded(&port, &plan, strips, &seed, assert_matches_oracle);
    }
}

TEST(the_default_symbols_are_100_and_110)
{
    ledsim_port_t port = spi_port(2500000);
    assert_opens_with(&port, (ledsim_plan_options_t){0}, (const uint8_t[]){0x00, 0xf0, 0xff},
                      (const uint8_t[]){0xdb, 0x69, 0x24, 0x92, 0x49, 0x24, 0xdb, 0x6d, 0xb6, 0},
                      10);
}

TEST(a_transfer_is_cut_after_a_whole_led)
{
    ledsim_port_t port = spi_port(2500000);
    ledsim_strip_t strips[LEDSIM_MAX_LANES] = {
        {.leds = 3640, .chipset = ledsim_chipset_find("ws2812")}};
    assert_int_equal(planned(&port, (ledsim_plan_options_t){0}, strips).layout.rows, 1);
    strips[0].leds++;
    ledsim_layout_t layout = planned(&port, (ledsim_plan_options_t){0}, strips).layout;
    assert_int_equal(layout.rows, 2);
    assert_int_equal(layout.row_bytes, 3640 * 9);
    strips[0].order = "GRBW";
    assert_int_equal(planned(&port, (ledsim_plan_options_t){0}, strips).layout.row_bytes,
                     2730 * 12);
}

TEST(a_symbol_of_33_slots_and_a_second_lane_are_refused)
{
    ledsim_port_t port = spi_port(20000000);
    ledsim_strip_t strips[LEDSIM_MAX_LANES] = {{.leds = 1, .chipset = ledsim_chipset_at(0)}};
    ledsim_plan_t plan;
    assert_int_equal(ledsim_plan(&port, &(ledsim_plan_options_t){.bit_slots = 33}, strips, &plan),
                     LEDSIM_ERR_SLOTS);
    port.max_lanes = 2;
    strips[1] = strips[0];
    assert_int_equal(ledsim_plan(&port, &(ledsim_plan_options_t){0}, strips, &plan),
                     LEDSIM_ERR_LANE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_symbol_width_matches_the_oracle),
        cmocka_unit_test(the_default_symbols_are_100_and_110),
        cmocka_unit_test(a_transfer_is_cut_after_a_whole_led),
        cmocka_unit_test(a_symbol_of_33_slots_and_a_second_lane_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
