/* Pixels go through each port and its simulated peripheral, and the checker reads them back. */
#include "targets.h"

/* It is rated for 2.5 Mbaud, at which a bit takes 1.6 us. */
static bool is_slow_uart(const target_t *target)
{
    return target->init == ledsim_esp_uart_init && g_str_equal(target->chip, "esp32c2");
}

TEST(every_peripheral_of_every_chip_passes_with_its_defaults)
{
    for (size_t i = 0; i < COUNT_OF(targets); i++) {
        g_autoptr(bench_t) bench = bench_of(&targets[i], LEDSIM_MAX_LANES, 30, "ws2812");
        assert_round_trip(bench);
        assert_int_equal(ws_finding(bench_lane(bench, 0), WS_T0L) ||
                             ws_finding(bench_lane(bench, 0), WS_T1L),
                         is_slow_uart(&targets[i]));
        assert_true(bench_lane(bench, 0)->times[WS_TIME_RESET].min >= 300 * WAVE_US);
    }
}

TEST(the_defaults_give_the_documented_high_times)
{
    static const wave_time_t high_ps[PERIPHERAL_COUNT][2] = {{350000, 850000}, {312500, 781250},
                                                             {375000, 875000}, {400000, 800000},
                                                             {312500, 937500}, {325000, 875000}};
    for (size_t i = 0; i < PERIPHERAL_COUNT; i++) {
        g_autoptr(bench_t) bench = bench_of(&targets[i], 1, 30, "ws2812");
        assert_round_trip(bench);
        for (ws_time_kind_t kind = WS_TIME_T0H; kind <= WS_TIME_T1H; kind++) {
            assert_int_equal(bench_lane(bench, 0)->times[kind].min, high_ps[i][kind]);
            assert_int_equal(bench_lane(bench, 0)->times[kind].max, high_ps[i][kind]);
        }
        assert_string_equal(bench->log, "");
    }
}

TEST(parts_of_other_depths_and_timings_pass)
{
    static const char *const parts[] = {"sk6812", "sk6812-rgbw", "ws2816", "ws2805", "ws2811-400"};
    for (size_t i = 0; i < PERIPHERAL_COUNT * COUNT_OF(parts); i++) {
        g_autoptr(bench_t) bench =
            bench_of(&targets[i % PERIPHERAL_COUNT], 3, 25, parts[i / PERIPHERAL_COUNT]);
        assert_round_trip(bench);
    }
}

TEST(sk6812_on_spi_gets_a_clock_of_its_own)
{
    g_autoptr(bench_t) bench = bench_new("esp32s3");
    const bench_bus_t *bus = bench_add(bench, ledsim_esp_spi_init, 1, 10, "sk6812");
    assert_round_trip(bench);
    assert_int_not_equal(bus->plan.request_hz, bus->port.port.default_clock_hz);
}

TEST(lanes_of_mixed_parts_and_lengths_pass)
{
    static const char *const parts[] = {"ws2812", "ws2816", "sk6812-rgbw", "ws2811", "ws2805"};
    for (uint64_t round = 0; round < 18; round++) {
        uint64_t seed = round;
        unsigned lanes = random_between(&seed, 1, LEDSIM_MAX_LANES);
        g_autoptr(bench_t) bench = bench_of(&targets[round % 3], lanes, 1, "ws2812");
        for (unsigned lane = 0; lane < lanes; lane++) {
            ledsim_strip_t *strip = &bench->buses[0].strips[lane];
            strip->chipset = ledsim_chipset_find(parts[random_next(&seed) % COUNT_OF(parts)]);
            strip->leds = random_between(&seed, 1, 90);
        }
        assert_round_trip(bench);
    }
}

TEST(a_part_that_idles_high_passes_where_the_line_can_be_held_high)
{
    for (size_t i = 2; i < PERIPHERAL_COUNT; i++) {
        g_autoptr(bench_t) bench = bench_of(&targets[i], 3, 20, "tm1814");
        if (targets[i].lanes > 1)
            bench->buses[0].strips[1].chipset = ledsim_chipset_find("ws2812");
        assert_round_trip(bench);
        assert_true(bench_lane(bench, 0)->ends_high);
    }
}

TEST(uart_sends_8n1_at_4_mbaud)
{
    g_autoptr(bench_t) bench = bench_new("esp32s3");
    bench_bus_t *bus = bench_add(bench, ledsim_esp_uart_init, 1, 100, "ws2812");
    bus->config.options.clock_hz = 4000000;
    assert_round_trip(bench);
    assert_int_equal(ledsim_uart_data_bits(&bus->plan), 8);
    assert_int_equal(bench_lane(bench, 0)->times[WS_TIME_PERIOD].max, 1250 * WAVE_NS);
}

TEST(rgb_gives_the_same_edges_whether_blanking_is_low_or_held)
{
    for (unsigned round = 0; round < 4; round++) {
        bench_t *benches[2];
        for (espsim_fill_t fill = ESPSIM_FILL_LOW; fill <= ESPSIM_FILL_HOLD; fill++) {
            bench_t *bench = bench_of(&targets[1], round % 2 ? 16 : 8, 100, "ws2812");
            bench->sim.assumed.rgb_blanking = fill;
            bench->buses[0].config.options.clock_hz = round / 2 ? 3200000 : 6400000;
            assert_round_trip(bench);
            assert_int_equal(bench->buses[0].plan.bit_slots, round / 2 ? 4 : 8);
            /* Only at 4 slots a bit is the tail too short to hide a line's end. */
            assert_int_equal(ws_finding(bench_lane(bench, 0), WS_T1L) != NULL ||
                                 ws_finding(bench_lane(bench, 0), WS_T0L) != NULL,
                             round / 2);
            benches[fill] = bench;
        }
        const GArray *low = benches[0]->recording.changes;
        const GArray *held = benches[1]->recording.changes;
        assert_int_equal(low->len, held->len);
        assert_memory_equal(low->data, held->data, low->len * sizeof(wave_change_t));
        bench_free(benches[0]);
        bench_free(benches[1]);
    }
}

TEST(rgb_passes_wherever_its_interrupt_falls)
{
    static const int32_t clocks[] = {-1, 0, 500};
    for (size_t i = 0; i < COUNT_OF(clocks); i++) {
        g_autoptr(bench_t) bench = bench_of(&targets[1], 2, 50, "ws2812");
        bench->sim.assumed.rgb_vsync_clocks = clocks[i];
        assert_round_trip(bench);
    }
}

TEST(i80_passes_when_its_bus_holds_the_last_word)
{
    g_autoptr(bench_t) bench = bench_of(&targets[0], 9, 20, "ws2812");
    bench->sim.assumed.i80_idle = ESPSIM_FILL_HOLD;
    assert_round_trip(bench);
}

/* Whatever the port predicted of the divider, the pins must bear out to within its dither. */
static void assert_pulses_as_planned(const bench_t *bench)
{
    const ledsim_plan_t *plan = &bench->buses[0].plan;
    const ws_times_t *ones = &bench_lane(bench, 0)->times[WS_TIME_T1H];
    uint64_t cycles = (uint64_t)plan->lanes[0].one_slots * plan->clock.cycles;
    uint64_t fewest = cycles / plan->clock.slots;
    uint64_t most = (cycles + plan->clock.slots - 1) / plan->clock.slots;
    assert_true(ones->count > 0);
    assert_true(ones->min + 1 >= (wave_time_t)(fewest * WAVE_S / plan->clock.source_hz));
    assert_true(ones->max - 1 <= (wave_time_t)(most * WAVE_S / plan->clock.source_hz));
}

TEST(the_plan_knows_the_clock_that_the_divider_really_gives)
{
    for (uint64_t round = 0; round < 8 * COUNT_OF(targets); round++) {
        uint64_t seed = round;
        const target_t *target = &targets[round % COUNT_OF(targets)];
        g_autoptr(bench_t) bench = bench_of(target, 1, 3, "ws2812");
        bench->buses[0].config.options.clock_hz = target->init == ledsim_esp_uart_init
                                                      ? random_between(&seed, 3200000, 3900000)
                                                      : random_between(&seed, 4500000, 19000000);
        if (is_slow_uart(target))
            bench->buses[0].config.options.clock_hz = random_between(&seed, 2200000, 2500000);
        assert_round_trip(bench);
        assert_pulses_as_planned(bench);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_peripheral_of_every_chip_passes_with_its_defaults),
        cmocka_unit_test(the_defaults_give_the_documented_high_times),
        cmocka_unit_test(parts_of_other_depths_and_timings_pass),
        cmocka_unit_test(sk6812_on_spi_gets_a_clock_of_its_own),
        cmocka_unit_test(lanes_of_mixed_parts_and_lengths_pass),
        cmocka_unit_test(a_part_that_idles_high_passes_where_the_line_can_be_held_high),
        cmocka_unit_test(uart_sends_8n1_at_4_mbaud),
        cmocka_unit_test(rgb_gives_the_same_edges_whether_blanking_is_low_or_held),
        cmocka_unit_test(rgb_passes_wherever_its_interrupt_falls),
        cmocka_unit_test(i80_passes_when_its_bus_holds_the_last_word),
        cmocka_unit_test(the_plan_knows_the_clock_that_the_divider_really_gives),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
