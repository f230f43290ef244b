#include "encoded.h"

#define MOST_LEDS 35

typedef struct {
    ledsim_port_t port;
    ledsim_strip_t strips[LEDSIM_MAX_LANES];
    uint8_t *storage[LEDSIM_MAX_LANES];
    size_t sizes[LEDSIM_MAX_LANES];
    ledsim_plan_t plan;
} bus_t;

/* Arrays end where their allocation does, so that the sanitizer sees any read past one. */
static void add_strip(bus_t *bus, unsigned lane, ledsim_strip_t strip, size_t misalignment)
{
    size_t depth = ledsim_format_is_16_bit(strip.format) ? 2 : 1;
    bus->sizes[lane] = (misalignment + strip.leds * ledsim_format_channels(strip.format)) * depth;
    bus->storage[lane] = malloc(bus->sizes[lane]);
    strip.pixels = bus->storage[lane] + misalignment * depth;
    bus->strips[lane] = strip;
}

static void assert_matches_oracle(const ledsim_frame_t *frame)
{
    const ledsim_layout_t *layout = &frame->plan->layout;
    uint32_t slot = 0;
    for (uint32_t row = 0; row < layout->rows; row++) {
        const uint8_t *bytes = frame->buffer + row * layout->row_stride;
        for (uint32_t bit = 0; bit < 8 * ledsim_row_bytes(layout, row); bit++) {
            unsigned lane = bit % layout->width;
            if ((bytes[bit / 8] >> bit % 8 & 1) != plain_level(frame, lane, slot))
                fail_msg("lane %u, slot %u, primed %d", lane, slot, frame->primed);
            slot += lane + 1 == layout->width;
        }
    }
    assert_int_equal(slot, layout->frame_slots);
}

/* A fresh buffer, then the same one primed. Frees the strips. */
static void check_two_frames(bus_t *bus, uint8_t brightness, uint64_t *seed)
{
    assert_int_equal(
        ledsim_plan(&bus->port, &(ledsim_plan_options_t){.latch_us = 20}, bus->strips, &bus->plan),
        LEDSIM_OK);
    ledsim_frame_t frame = {&bus->plan, bus->strips, malloc(bus->plan.layout.buffer_bytes),
                            brightness, false};
    memset(frame.buffer, 0x5a, bus->plan.layout.buffer_bytes);
    for (int i = 0; i < 2; i++, frame.primed = true) {
        for (unsigned lane = 0; lane < LEDSIM_MAX_LANES; lane++) {
            for (size_t k = 0; k < bus->sizes[lane]; k++)
                bus->storage[lane][k] = (uint8_t)(random_next(seed) % 9 ? random_next(seed) : 0xff);
        }
        ledsim_parallel_encoder.encode(&frame);
        assert_matches_oracle(&frame);
    }
    free(frame.buffer);
    for (unsigned lane = 0; lane < LEDSIM_MAX_LANES; lane++)
        free(bus->storage[lane]);
}

static ledsim_strip_t random_strip(uint64_t *seed)
{
    static const char *const orders[] = {"RGB", "BRG", "GRBW", "WBGR", "RWGBW", "WWRGWB"};
    ledsim_strip_t strip = {
        .chipset = ledsim_chipset_at(random_next(seed) % ledsim_chipset_count()),
        .leds = random_between(seed, 1, MOST_LEDS),
        .format = random_next(seed) % 2 ? LEDSIM_RGB8 : random_between(seed, 0, LEDSIM_RGBWWW16),
        .timing = {LEDSIM_TIMING_CUSTOM,
                   {(uint16_t)random_between(seed, 1, 500),
                    (uint16_t)random_between(seed, 200, 900),
                    (uint16_t)random_between(seed, 1, 400)}},
    };
    if (!ledsim_head_bytes(strip.chipset) && !strip.chipset->trailer && random_next(seed) % 4 == 0)
        strip.order = orders[random_next(seed) % COUNT_OF(orders)];
    return strip;
}

TEST(any_mix_of_strips_matches_the_oracle)
{
    static const uint32_t clocks_hz[] = {2500000, 3200000, 8000000, 20000000};
    for (uint64_t round = 0; round < 100; round++) {
        uint64_t seed = round;
        bus_t bus = {.port = paper_port(&ledsim_parallel_encoder, clocks_hz[round % 4])};
        bus.port.max_transfer_bytes = round % 3 ? 0 : 65535;
        unsigned lanes = random_between(&seed, 1, 1u << round % 5);
        for (unsigned lane = 0; lane < lanes; lane++) {
            if (lane + 1 == lanes || random_next(&seed) % 8)
                add_strip(&bus, lane, random_strip(&seed), random_next(&seed) % 4);
        }
        check_two_frames(&bus, round % 2 ? 255 : (uint8_t)random_next(&seed), &seed);
    }
}

TEST(like_strips_match_the_oracle_around_each_block_boundary)
{
    static const uint32_t lengths[] = {1, 11, 12, 13, 15, 16, 17, 33};
    static const char *const mixes[][2] = {
        {"ws2812", "ws2812"},     {"ws2812", "ws2816"},           {"ws2812", "ws2811"},
        {"ws2812", "tm1914"},     {"sk6812-rgbw", "sk6812-rgbw"}, {"ws2814a", "tm1814"},
        {"ws2812", "sm16803"},    {"ws2812", "fw1906"},           {"sk6812-rgbw", "ucs7604"},
        {"ws2814", "ucs7604-16"}, {"sm16825", "ucs7604-16"}};
    for (uint64_t round = 0; round < COUNT_OF(lengths) * COUNT_OF(mixes); round++) {
        uint64_t seed = round;
        bus_t bus = {.port = paper_port(&ledsim_parallel_encoder, round % 3 ? 8000000 : 20000000)};
        for (unsigned lane = 0; lane < LEDSIM_MAX_LANES; lane++) {
            ledsim_strip_t strip = {
                .chipset = ledsim_chipset_find(mixes[round / COUNT_OF(lengths)][lane % 2]),
                .leds = lengths[(round + lane / 14) % COUNT_OF(lengths)]};
            strip.format = strlen(strip.chipset->order) == 4 ? LEDSIM_RGBW8 : LEDSIM_RGB8;
            add_strip(&bus, lane, strip, lane % 4);
        }
        check_two_frames(&bus, round % 2 ? 255 : (uint8_t)random_next(&seed), &seed);
    }
}

/* Each count of slots has its own cuts into passes, pieces and shared bytes. */
TEST(every_count_of_slots_matches_the_oracle_at_every_width)
{
    for (uint32_t slots = 3; slots <= 70; slots++) {
        for (unsigned lanes = 1; lanes <= LEDSIM_MAX_LANES; lanes *= 2) {
            uint64_t seed = slots * LEDSIM_MAX_LANES + lanes;
            bus_t bus = {.port = paper_port(&ledsim_parallel_encoder, 10000000)};
            ledsim_strip_t strip = strip_of_slots(&seed, 100, slots);
            for (unsigned lane = 0; lane < lanes; lane++) {
                if (random_next(&seed) % lanes == 0)
                    strip = strip_of_slots(&seed, 100, slots);
                strip.leds = random_between(&seed, 1, 2);
                add_strip(&bus, lane, strip, 0);
            }
            check_two_frames(&bus, 255, &seed);
            assert_int_equal(bus.plan.bit_slots, slots);
        }
    }
}

TEST(lanes_that_differ_only_in_colour_order_match_the_oracle)
{
    static const char *const orders[][2] = {{"GRB", "BRG"}, {"GRBW", "WBGR"}, {"BGR", "RGWB"}};
    for (uint64_t round = 0; round < 4 * COUNT_OF(orders); round++) {
        uint64_t seed = round;
        bus_t bus = {.port = paper_port(&ledsim_parallel_encoder, 3200000)};
        for (unsigned lane = 0; lane < (round % 2 ? 16 : 3); lane++) {
            ledsim_strip_t strip = {.chipset = ledsim_chipset_find("ws2812"),
                                    .leds = MOST_LEDS,
                                    .order = orders[round / 4][lane % 2]};
            strip.format = strlen(strip.order) == 4 ? LEDSIM_RGBW8 : LEDSIM_RGB8;
            add_strip(&bus, lane, strip, lane % 4);
        }
        check_two_frames(&bus, round / 2 % 2 ? 255 : 99, &seed);
    }
}

TEST(the_longest_bit_fits_every_width)
{
    for (unsigned lanes = 1; lanes <= LEDSIM_MAX_LANES; lanes *= 2) {
        uint64_t seed = lanes;
        bus_t bus = {.port = paper_port(&ledsim_parallel_encoder, 80000000)};
        for (unsigned lane = 0; lane < lanes; lane++) {
            ledsim_timing_t timing = {LEDSIM_TIMING_CUSTOM, {1000, 2000, 187}};
            add_strip(
                &bus, lane,
                (ledsim_strip_t){.chipset = ledsim_chipset_at(0), .leds = 2, .timing = timing}, 0);
        }
        check_two_frames(&bus, 255, &seed);
        assert_int_equal(bus.plan.bit_slots, LEDSIM_MAX_BIT_SLOTS);
    }
}

/* Literal bytes, so that the oracle and the encoder cannot share a misreading. */
TEST(green_goes_first_and_lane_0_is_the_lowest_bit)
{
    static const uint8_t pixels[2][3] = {{0x00, 0x80, 0x00}, {0x00, 0x40, 0x00}};
    static const uint8_t two_bits[] = {3, 1, 0, 3, 2, 0};
    ledsim_port_t port = paper_port(&ledsim_parallel_encoder, 2500000);
    port.min_width = 8;
    ledsim_strip_t strips[LEDSIM_MAX_LANES] = {
        {.pixels = pixels[0], .leds = 1, .chipset = ledsim_chipset_find("ws2812")},
        {.pixels = pixels[1], .leds = 1, .chipset = ledsim_chipset_find("ws2812")}};
    ledsim_plan_t plan;
    assert_int_equal(ledsim_plan(&port, &(ledsim_plan_options_t){0}, strips, &plan), LEDSIM_OK);
    uint8_t *buffer = malloc(plan.layout.buffer_bytes);
    ledsim_parallel_encoder.encode(&(ledsim_frame_t){&plan, strips, buffer, 255, false});
    assert_memory_equal(buffer, two_bits, sizeof two_bits);
    free(buffer);
}

TEST(the_brightnesses_at_either_end_match_the_oracle)
{
    static const uint8_t brightnesses[] = {0, 1, 254};
    for (uint64_t round = 0; round < COUNT_OF(brightnesses); round++) {
        uint64_t seed = round;
        bus_t bus = {.port = paper_port(&ledsim_parallel_encoder, 8000000)};
        add_strip(&bus, 0, (ledsim_strip_t){.chipset = &ledsim_chipset_ws2812b, .leds = 20}, 0);
        check_two_frames(&bus, brightnesses[round], &seed);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_mix_of_strips_matches_the_oracle),
        cmocka_unit_test(like_strips_match_the_oracle_around_each_block_boundary),
        cmocka_unit_test(every_count_of_slots_matches_the_oracle_at_every_width),
        cmocka_unit_test(lanes_that_differ_only_in_colour_order_match_the_oracle),
        cmocka_unit_test(the_longest_bit_fits_every_width),
        cmocka_unit_test(green_goes_first_and_lane_0_is_the_lowest_bit),
        cmocka_unit_test(the_brightnesses_at_either_end_match_the_oracle),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
