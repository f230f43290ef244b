/* What happens at the same time: encoding and sending, and several buses. */
#include "targets.h"

static wave_time_t frame_period(const bench_t *bench, size_t lane)
{
    const ws_result_t *result = bench_lane(bench, lane);
    return (result->last_frame_start - result->first_frame_start) /
           (wave_time_t)(result->frames - 1);
}

static void four_frames(bench_t *bench)
{
    bench_two_frames(bench);
    bench_two_frames(bench);
}

/* The ports may add this much between frames. */
#define OVERHEAD (100 * WAVE_US)

static void assert_period(const bench_t *bench, size_t lane, wave_time_t least)
{
    assert_in_range(frame_period(bench, lane), least - WAVE_US, least + OVERHEAD);
}

TEST(a_second_buffer_hides_the_time_to_encode)
{
    for (size_t i = 0; i < 2 * PERIPHERAL_COUNT; i++) {
        g_autoptr(bench_t) bench = bench_of(&targets[i / 2], 2, 100, "ws2812");
        bench->encode_time = 2 * WAVE_MS;
        bench->buses[0].config.single_buffer = i % 2;
        bench_run(bench, four_frames);
        bench_assert_passes(bench);
        assert_period(bench, 0,
                      bench->buses[0].plan.frame_us * WAVE_US + (i % 2 ? bench->encode_time : 0));
    }
}

static void assert_all_at_once(bench_t *bench)
{
    bench_run(bench, four_frames);
    bench_assert_passes(bench);
    wave_time_t longest = 0;
    for (size_t i = 0; i < bench->bus_count; i++)
        longest = MAX(longest, bench->buses[i].plan.frame_us * WAVE_US);
    for (size_t lane = 0; lane < bench->recording.pin_count; lane++) {
        assert_in_range(frame_period(bench, lane), longest - longest / 10, longest + OVERHEAD);
        assert_true(bench_lane(bench, lane)->first_frame_start < longest / 2);
    }
}

TEST(every_uart_of_a_p4_streams_at_once)
{
    g_autoptr(bench_t) bench = bench_new("esp32p4");
    for (int unit = 1; unit <= 4; unit++)
        bench_add(bench, ledsim_esp_uart_init, 1, 300, "ws2812")->wiring.unit = unit;
    assert_all_at_once(bench);
}

TEST(both_spi_hosts_stream_at_once)
{
    g_autoptr(bench_t) bench = bench_new("esp32s3");
    for (int unit = 1; unit <= 2; unit++)
        bench_add(bench, ledsim_esp_spi_init, 1, 300, "ws2812")->wiring.unit = unit;
    assert_all_at_once(bench);
}

TEST(rgb_and_parlio_give_32_lanes_at_once)
{
    g_autoptr(bench_t) bench = bench_new("esp32p4");
    bench_add(bench, ledsim_esp_rgb_init, 16, 140, "ws2812");
    bench_add(bench, ledsim_esp_parlio_init, 16, 140, "ws2812");
    assert_all_at_once(bench);
}

TEST(sixteen_strips_of_1000_hold_30_frames_a_second_from_psram_under_load)
{
    for (size_t i = 0; i < 3; i++) {
        g_autoptr(bench_t) bench = bench_of(&targets[i], 16, 1000, "ws2812");
        bench->sim.faults.bus_load_percent = 25;
        bench->encode_time = 20 * WAVE_MS;
        assert_round_trip(bench);
        assert_int_equal(ledsim_esp_state(&bench->buses[0].port).memory, LEDSIM_ESP_MEMORY_PSRAM);
        assert_true(frame_period(bench, 0) < WAVE_S / 30);
    }
}

static void watch_one_frame(bench_t *bench)
{
    bench_bus_t *bus = &bench->buses[0];
    assert_int_equal(bench_show(bench), LEDSIM_OK);
    wave_time_t started = espsim_now();
    assert_true(ledsim_busy(&bus->driver));
    assert_true(espsim_now() - started < 10 * WAVE_US);

    assert_int_equal(ledsim_wait(&bus->driver, 12000), LEDSIM_ERR_TIMEOUT);
    assert_in_range(espsim_now() - started, 11999 * WAVE_US, 12000 * WAVE_US + OVERHEAD);
    assert_int_equal(bus->frames_done, 0);

    assert_int_equal(ledsim_wait(&bus->driver, 1000000), LEDSIM_OK);
    assert_true(espsim_now() - started < bus->plan.frame_us * WAVE_US + OVERHEAD);
    assert_int_equal(bus->frames_done, 1);
    assert_false(ledsim_busy(&bus->driver));
}

TEST(show_returns_at_once_and_wait_keeps_to_its_time_out)
{
    for (size_t i = 0; i < PERIPHERAL_COUNT; i++) {
        g_autoptr(bench_t) bench = bench_of(&targets[i], 1, 500, "ws2812");
        bench_run(bench, watch_one_frame);
        bench_assert_passes(bench);
        wave_time_t done = bench->buses[0].last_done - bench->recording.began;
        assert_int_equal(recording_count_edges(&bench->recording, 0, done, WAVE_MAX_TIME), 0);
    }
}

TEST(a_latch_longer_than_a_tick_is_kept_closely)
{
    for (size_t i = 0; i < PERIPHERAL_COUNT; i++) {
        g_autoptr(bench_t) bench = bench_of(&targets[i], 1, 10, "ws2812");
        bench->buses[0].config.options.latch_us = 25000;
        assert_round_trip(bench);
        assert_in_range(bench_lane(bench, 0)->times[WS_TIME_RESET].min, 25 * WAVE_MS,
                        25 * WAVE_MS + 2 * OVERHEAD);
    }
}

/* A longer bit changes the layout, so the port closes and opens again between the frames. */
static void retime_between_frames(bench_t *bench)
{
    bench_bus_t *bus = &bench->buses[0];
    assert_int_equal(bench_show(bench), LEDSIM_OK);
    ledsim_timing_t timing = {LEDSIM_TIMING_CUSTOM, {300, 480, 600}};
    assert_int_equal(ledsim_set_timing(&bus->driver, 0, timing), LEDSIM_OK);
    bench_two_frames(bench);
    assert_int_not_equal(ledsim_current_plan(&bus->driver)->bit_slots, bus->plan.bit_slots);
}

TEST(a_change_of_timing_puts_no_stray_pulse_on_any_lane)
{
    for (size_t i = 0; i < PERIPHERAL_COUNT; i++) {
        g_autoptr(bench_t) bench = bench_of(&targets[i], 3, 20, "ws2812");
        bench_run(bench, retime_between_frames);
        bench_check_from(bench, 0);
        for (size_t lane = 0; lane < bench->recording.pin_count; lane++) {
            const ws_result_t *result = bench_lane(bench, lane);
            assert_int_equal(result->edges, 3 * 20 * 24 * 2);
            assert_int_equal(result->frames, 3);
            assert_null(ws_finding(result, WS_UNKNOWN_LEVEL));
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_second_buffer_hides_the_time_to_encode),
        cmocka_unit_test(every_uart_of_a_p4_streams_at_once),
        cmocka_unit_test(both_spi_hosts_stream_at_once),
        cmocka_unit_test(rgb_and_parlio_give_32_lanes_at_once),
        cmocka_unit_test(sixteen_strips_of_1000_hold_30_frames_a_second_from_psram_under_load),
        cmocka_unit_test(show_returns_at_once_and_wait_keeps_to_its_time_out),
        cmocka_unit_test(a_latch_longer_than_a_tick_is_kept_closely),
        cmocka_unit_test(a_change_of_timing_puts_no_stray_pulse_on_any_lane),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
