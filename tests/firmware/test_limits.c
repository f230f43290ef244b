/* Round trips one LED under, at and over each limit on a transfer. */
#include "targets.h"

#include <string.h>

typedef struct {
    target_t target;
    uint32_t clock_hz;
    uint32_t leds; /* the most in one transfer */
} limit_t;

static bench_t *bench_near(const limit_t *limit, uint32_t leds)
{
    bench_t *bench = bench_of(&limit->target, limit->target.lanes, leds, "ws2812");
    bench->buses[0].config.options.clock_hz = limit->clock_hz;
    return bench;
}

static void assert_cut_past(const limit_t *limit)
{
    for (uint32_t leds = limit->leds - 1; leds <= limit->leds + 1; leds++) {
        g_autoptr(bench_t) bench = bench_near(limit, leds);
        assert_round_trip(bench);
        assert_int_equal(bench->buses[0].plan.layout.rows, leds > limit->leds ? 2 : 1);
    }
}

TEST(parlio_at_each_width)
{
    static const limit_t limits[] = {
        {{"esp32p4", ledsim_esp_parlio_init, 16}, 0, 136},
        {{"esp32p4", ledsim_esp_parlio_init, 8}, 0, 273},
        {{"esp32p4", ledsim_esp_parlio_init, 4}, 0, 546},
        {{"esp32p4", ledsim_esp_parlio_init, 2}, 0, 1092},
        {{"esp32p4", ledsim_esp_parlio_init, 1}, 0, 2184},
        {{"esp32p4", ledsim_esp_parlio_init, 8}, 3200000, 682},
        {{"esp32c6", ledsim_esp_parlio_init, 9}, 0, 136},
        {{"esp32c6", ledsim_esp_parlio_init, 1}, 0, 2184},
        {{"esp32h2", ledsim_esp_parlio_init, 5}, 0, 273},
    };
    for (size_t i = 0; i < COUNT_OF(limits); i++)
        assert_cut_past(&limits[i]);
}

TEST(parlio_on_the_c6_pads_each_transfer_to_whole_words)
{
    g_autoptr(bench_t) bench = bench_new("esp32c6");
    bench_bus_t *bus = bench_add(bench, ledsim_esp_parlio_init, 1, 2000, "ws2812");
    bus->config.options.bit_slots = 11;
    assert_round_trip(bench);
    assert_int_equal(bus->plan.layout.row_bytes % 4, 1);
    assert_string_equal(bench->log, "");
}

TEST(parlio_on_the_c5_needs_no_cut)
{
    g_autoptr(bench_t) bench = bench_new("esp32c5");
    const bench_bus_t *bus = bench_add(bench, ledsim_esp_parlio_init, 5, 274, "ws2812");
    assert_round_trip(bench);
    assert_int_equal(bus->plan.layout.rows, 1);
}

TEST(parlio_cuts_mixed_parts_only_where_all_have_finished_an_led)
{
    g_autoptr(bench_t) bench = bench_new("esp32p4");
    bench_bus_t *bus = bench_add(bench, ledsim_esp_parlio_init, 9, 300, "ws2812");
    bus->strips[8].chipset = ledsim_chipset_find("sk6812-rgbw");
    assert_round_trip(bench);
    assert_true(bus->plan.layout.rows >= 3);
    assert_int_equal(bus->plan.layout.row_wire_bytes % 12, 0);
}

TEST(spi_on_each_chip_whose_gap_is_short)
{
    static const char *const chips[] = {"esp32s3", "esp32c3", "esp32c6", "esp32c5", "esp32c2"};
    for (size_t i = 0; i < COUNT_OF(chips); i++)
        assert_cut_past(&(limit_t){{chips[i], ledsim_esp_spi_init, 1}, 0, 3640});
}

TEST(spi_on_the_esp32_and_s2_needs_no_cut)
{
    static const char *const chips[] = {"esp32", "esp32s2"};
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        g_autoptr(bench_t) bench = bench_new(chips[i]);
        bench_add(bench, ledsim_esp_spi_init, 1, 4000, "ws2812");
        bench_add(bench, ledsim_esp_spi_init, 1, 50, "tm1814")->wiring.unit = 2;
        assert_round_trip(bench);
        assert_int_equal(bench->buses[0].plan.layout.rows, 1);
    }
}

static void assert_spi_gap_fails_past_the_limit(const char *chip)
{
    limit_t limit = {{chip, ledsim_esp_spi_init, 1}, 0, 3640};
    for (uint32_t leds = limit.leds - 1; leds <= limit.leds; leds++) {
        g_autoptr(bench_t) bench = bench_near(&limit, leds);
        assert_round_trip(bench);
        assert_null(strstr(bench->log, "may latch"));
    }
    g_autoptr(bench_t) bench = bench_near(&limit, limit.leds + 1);
    bench_run(bench, bench_two_frames);
    assert_non_null(strstr(bench->log, "may latch"));
    bench_check_from(bench, 0);
    assert_int_equal(bench_lane(bench, 0)->verdict, WS_FAIL);
}

TEST(spi_warns_and_fails_past_the_limit_where_the_gap_is_long)
{
    assert_spi_gap_fails_past_the_limit("esp32p4");
    assert_spi_gap_fails_past_the_limit("esp32h2");
}

/* A line of 4096 clocks holds 21 LEDs at 8 slots a bit, and 42 at 4. */
TEST(rgb_around_the_longest_line)
{
    static const limit_t limits[] = {
        {{"esp32p4", ledsim_esp_rgb_init, 16}, 0, 21},
        {{"esp32p4", ledsim_esp_rgb_init, 8}, 3200000, 42},
        {{"esp32s3", ledsim_esp_rgb_init, 8}, 0, 21},
        {{"esp32s3", ledsim_esp_rgb_init, 16}, 3200000, 42},
    };
    for (const limit_t *limit = limits; limit < limits + COUNT_OF(limits); limit++) {
        for (uint32_t leds = limit->leds - 1; leds <= limit->leds + 1; leds++) {
            g_autoptr(bench_t) bench = bench_near(limit, leds);
            assert_round_trip(bench);
        }
    }
}

TEST(rgb_with_every_line_and_every_pixel_of_a_line_in_use)
{
    g_autoptr(bench_t) bench = bench_of(&targets[1], 1, 21824, "ws2812");
    assert_round_trip(bench);
    const ledsim_layout_t *layout = &bench->buses[0].plan.layout;
    assert_int_equal(layout->frame_slots, 4096 * 1024);
}

/* The FIFO holds 10 LEDs and two thirds. */
TEST(uart_around_its_fifo)
{
    for (size_t i = 0; i < COUNT_OF(targets); i++) {
        for (uint32_t leds = 9; leds <= 11 && targets[i].init == ledsim_esp_uart_init; leds++) {
            g_autoptr(bench_t) bench = bench_of(&targets[i], 1, leds, "ws2812");
            assert_round_trip(bench);
        }
    }
}

TEST(uart_with_a_frame_larger_than_its_ring)
{
    g_autoptr(bench_t) bench = bench_new("esp32c3");
    bench->sim.assumed.reserved_sram_bytes =
        bench->sim.chip->memory[ESPSIM_MEMORY_SRAM].bytes - 20000;
    bench_add(bench, ledsim_esp_uart_init, 1, 1000, "ws2812");
    assert_round_trip(bench);
}

/* A descriptor's 4095 bytes hold 3 LEDs and a part. The latch spans several more. */
TEST(i80_around_a_dma_descriptor)
{
    for (uint32_t leds = 1; leds <= 4; leds++) {
        g_autoptr(bench_t) bench = bench_of(&targets[0], 16, leds, "ws2812");
        assert_round_trip(bench);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(parlio_at_each_width),
        cmocka_unit_test(parlio_on_the_c6_pads_each_transfer_to_whole_words),
        cmocka_unit_test(parlio_on_the_c5_needs_no_cut),
        cmocka_unit_test(parlio_cuts_mixed_parts_only_where_all_have_finished_an_led),
        cmocka_unit_test(spi_on_each_chip_whose_gap_is_short),
        cmocka_unit_test(spi_on_the_esp32_and_s2_needs_no_cut),
        cmocka_unit_test(spi_warns_and_fails_past_the_limit_where_the_gap_is_long),
        cmocka_unit_test(rgb_around_the_longest_line),
        cmocka_unit_test(rgb_with_every_line_and_every_pixel_of_a_line_in_use),
        cmocka_unit_test(uart_around_its_fifo),
        cmocka_unit_test(uart_with_a_frame_larger_than_its_ring),
        cmocka_unit_test(i80_around_a_dma_descriptor),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
