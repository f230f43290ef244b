/* Transfers that fail, hang or starve: the driver must return, say so, and send the next frame
 * right. */
#include "targets.h"

#include "esp_err.h"

#define HANG (400 * WAVE_MS) /* longer than any driver waits by default */

static ledsim_driver_t *driver_of(bench_t *bench)
{
    return &bench->buses[0].driver;
}

static void show_and_wait(bench_t *bench)
{
    assert_int_equal(bench_show(bench), LEDSIM_OK);
    assert_int_equal(ledsim_wait(driver_of(bench), 1000000), LEDSIM_OK);
}

/* Leaves out all that was sent so far, which a fault has spoilt. */
static void start_afresh(bench_t *bench)
{
    bench->sent_count = 0;
    *(wave_time_t *)bench->user = recording_now(&bench->recording);
}

static void assert_lanes_pass_from(bench_t *bench, wave_time_t from)
{
    bench_check_from(bench, from);
    for (size_t lane = 0; lane < bench->recording.pin_count; lane++)
        assert_lane_passes(bench_lane(bench, lane), bench->sent_count);
}

/* The frame's last transfer is the one that cannot start. */
static void fail_to_start(bench_t *bench)
{
    const bench_bus_t *bus = &bench->buses[0];
    show_and_wait(bench);
    bool in_rows = bus->init == ledsim_esp_parlio_init;
    espsim_inject(ESPSIM_INJECT_FAIL, in_rows ? bus->plan.layout.rows - 1 : 0, 0);
    assert_int_equal(bench_show(bench), LEDSIM_ERR_TRANSFER);
    assert_false(ledsim_busy(driver_of(bench)));
    assert_int_equal(ledsim_counters(driver_of(bench)).failures, 1);
    assert_int_not_equal(ledsim_esp_state(&bus->port).last_error, ESP_OK);
    assert_non_null(ledsim_esp_state(&bus->port).failed_call);
    bench_two_frames(bench);
}

TEST(a_frame_that_cannot_start_sends_nothing)
{
    for (size_t i = 0; i < PERIPHERAL_COUNT; i++) {
        g_autoptr(bench_t) bench = bench_of(&targets[i], 9, 300, "ws2812");
        bench_run(bench, fail_to_start);
        assert_lanes_pass_from(bench, 0);
        assert_int_equal(bench->buses[0].frames_done, 3);
    }
}

static void overrun_a_wait(bench_t *bench)
{
    espsim_inject(ESPSIM_INJECT_HANG, 0, 20 * WAVE_MS);
    assert_int_equal(bench_show(bench), LEDSIM_OK);
    assert_int_equal(ledsim_wait(driver_of(bench), 10000), LEDSIM_ERR_TIMEOUT);
    assert_true(ledsim_busy(driver_of(bench)));
    bench_two_frames(bench);
}

TEST(a_late_frame_goes_out_whole_after_a_wait_has_timed_out)
{
    for (size_t i = 0; i < PERIPHERAL_COUNT; i++) {
        g_autoptr(bench_t) bench = bench_of(&targets[i], 2, 50, "ws2812");
        bench_run(bench, overrun_a_wait);
        assert_lanes_pass_from(bench, 0);
        assert_int_equal(bench->buses[0].frames_done, 3);
    }
}

static void hang_and_time_out(bench_t *bench, wave_time_t hang_time)
{
    show_and_wait(bench);
    espsim_inject(ESPSIM_INJECT_HANG, 0, hang_time);
    assert_int_equal(bench_show(bench), LEDSIM_OK);
    wave_time_t started = espsim_now();
    assert_int_equal(bench_show(bench), LEDSIM_ERR_TIMEOUT);
    assert_in_range(espsim_now() - started, 250 * WAVE_MS, 260 * WAVE_MS);
    assert_int_equal(ledsim_counters(driver_of(bench)).timeouts, 1);
}

static void hang_for_ever(bench_t *bench)
{
    hang_and_time_out(bench, 0);
    bench->sent_count--;
    assert_false(ledsim_busy(driver_of(bench)));
    bench_two_frames(bench);
}

static bool can_stop(const target_t *target)
{
    return target->init == ledsim_esp_rgb_init || target->init == ledsim_esp_parlio_init ||
           target->init == ledsim_esp_rmt_init;
}

TEST(rgb_parlio_and_rmt_stop_a_hung_frame)
{
    for (size_t i = 0; i < PERIPHERAL_COUNT; i++) {
        if (!can_stop(&targets[i]))
            continue;
        /* Only one of RMT's channels would hang, and the others would send the frame. */
        unsigned lanes = targets[i].init == ledsim_esp_rmt_init ? 1 : 9;
        g_autoptr(bench_t) bench = bench_of(&targets[i], lanes, 140, "ws2812");
        bench_run(bench, hang_for_ever);
        assert_lanes_pass_from(bench, 0);
        assert_int_equal(bench->buses[0].frames_done, 3);
    }
}

static void hang_for_a_while(bench_t *bench)
{
    hang_and_time_out(bench, HANG);
    assert_true(ledsim_busy(driver_of(bench)));
    bench_two_frames(bench);
}

TEST(the_others_leave_a_hung_frame_and_its_buffer_alone_until_it_ends)
{
    for (size_t i = 0; i < 2 * PERIPHERAL_COUNT; i++) {
        if (can_stop(&targets[i / 2]))
            continue;
        g_autoptr(bench_t) bench = bench_of(&targets[i / 2], 2, 50, "ws2812");
        bench->buses[0].config.single_buffer = i % 2;
        bench_run(bench, hang_for_a_while);
        assert_lanes_pass_from(bench, 0);
        assert_null(espsim_find_note(&bench->result, ESPSIM_NOTE_BUFFER_WRITTEN));
    }
}

static void end_during_a_hang(bench_t *bench)
{
    espsim_inject(ESPSIM_INJECT_HANG, 0, HANG);
    assert_int_equal(bench_show(bench), LEDSIM_OK);
    assert_int_equal(ledsim_end(driver_of(bench)), LEDSIM_ERR_TIMEOUT);
}

TEST(end_keeps_the_buffers_of_a_frame_that_it_cannot_stop)
{
    g_autoptr(bench_t) bench = bench_of(&targets[0], 2, 50, "ws2812");
    bench_run(bench, end_during_a_hang);
    assert_lanes_pass_from(bench, 0);
    assert_null(espsim_find_note(&bench->result, ESPSIM_NOTE_BUFFER_WRITTEN));
}

static void give_up_in_mid_frame(bench_t *bench)
{
    assert_int_equal(bench_show(bench), LEDSIM_OK);
    assert_int_equal(bench_show(bench), LEDSIM_ERR_TIMEOUT);
    espsim_spend_time(WAVE_US);
    start_afresh(bench);
    show_and_wait(bench);
}

TEST(a_frame_that_is_stopped_half_way_is_followed_by_a_latch_and_a_right_frame)
{
    static const char *const parts[] = {"ws2812", "tm1814"};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        wave_time_t from = 0;
        g_autoptr(bench_t) bench = bench_of(&targets[2], 9, 300, parts[i]);
        bench->user = &from;
        bench->buses[0].config.timeout_us = 2000;
        bench_run(bench, give_up_in_mid_frame);
        assert_int_equal(bench->buses[0].frames_done, 1);
        /* A new PARLIO unit drops a lane that idles high, before the latch. */
        assert_lanes_pass_from(bench, from + (i ? 350 * WAVE_US : 0));
    }
}

static void time_out_and_go_on(bench_t *bench)
{
    assert_int_equal(bench_show(bench), LEDSIM_OK);
    assert_int_equal(bench_show(bench), LEDSIM_ERR_TIMEOUT);
    show_and_wait(bench);
}

TEST(rgb_is_never_stopped_in_mid_frame_where_its_pins_might_stay_high)
{
    g_autoptr(bench_t) bench = bench_of(&targets[1], 9, 300, "ws2812");
    bench->sim.assumed.rgb_blanking = ESPSIM_FILL_HOLD;
    bench->buses[0].config.timeout_us = 2000;
    bench_run(bench, time_out_and_go_on);
    assert_lanes_pass_from(bench, 0);
    assert_int_equal(bench->sent_count, 2);
}

static void fail_a_polled_row(bench_t *bench)
{
    espsim_inject(ESPSIM_INJECT_FAIL, 1, 0);
    assert_int_equal(bench_show(bench), LEDSIM_ERR_TRANSFER);
    start_afresh(bench);
    show_and_wait(bench);
}

static void hang_a_polled_row(bench_t *bench)
{
    espsim_inject(ESPSIM_INJECT_HANG, 1, 2 * HANG);
    assert_int_equal(bench_show(bench), LEDSIM_OK);
    assert_true(ledsim_busy(driver_of(bench)));
    assert_int_equal(ledsim_wait(driver_of(bench), 1000000), LEDSIM_ERR_TRANSFER);
    start_afresh(bench);
    show_and_wait(bench);
}

TEST(a_polled_spi_frame_that_breaks_off_is_an_error_and_the_next_is_right)
{
    for (int hangs = 0; hangs <= 1; hangs++) {
        wave_time_t from = 0;
        g_autoptr(bench_t) bench = bench_of(&targets[3], 1, 3700, "ws2812");
        bench->user = &from;
        bench_run(bench, hangs ? hang_a_polled_row : fail_a_polled_row);
        assert_lanes_pass_from(bench, from);
        assert_int_equal(bench->buses[0].frames_done, 1);
    }
}

static void stall_the_first_frame(bench_t *bench)
{
    assert_int_equal(bench_show(bench), LEDSIM_OK);
    ledsim_status_t status = ledsim_wait(driver_of(bench), 1000000);
    /* Only SPI's driver tells of an underrun, and only in PSRAM. */
    bool is_spi = bench->buses[0].init == ledsim_esp_spi_init;
    assert_int_equal(status, is_spi ? LEDSIM_ERR_TRANSFER : LEDSIM_OK);
    assert_int_equal(bench->buses[0].frames_done, !is_spi);
    start_afresh(bench);
    espsim_spend_time(WAVE_MS);
    bench_two_frames(bench);
}

TEST(a_bus_stall_spoils_one_frame_only)
{
    for (size_t i = 0; targets[i].init != ledsim_esp_uart_init; i++) {
        wave_time_t from = 0;
        g_autoptr(bench_t) bench = bench_of(&targets[i], 9, 130, "ws2812");
        bench->user = &from;
        bench->buses[0].wiring.memory = LEDSIM_ESP_MEMORY_PSRAM;
        bench->sim.faults.stall_after = WAVE_MS;
        bench->sim.faults.stall_length = WAVE_MS;
        bench_run(bench, stall_the_first_frame);
        assert_non_null(espsim_find_note(&bench->result, ESPSIM_NOTE_UNDERRUN));
        assert_lanes_pass_from(bench, from + 500 * WAVE_US);
    }
}

TEST(a_late_interrupt_opens_a_gap_at_the_parlio_cut)
{
    g_autoptr(bench_t) bench = bench_of(&targets[2], 16, 137, "ws2812");
    bench->sim.assumed.irq_latency = 25 * WAVE_US;
    bench_run(bench, bench_two_frames);
    bench_check_from(bench, 0);
    const ws_finding_t *gap = ws_finding(bench_lane(bench, 15), WS_GAP);
    assert_non_null(gap);
    assert_int_equal(gap->first.place.led, 135);
    assert_int_equal(gap->first.place.bit, 23);
}

TEST(a_uart_bears_an_interrupt_that_is_200_us_late)
{
    g_autoptr(bench_t) bench = bench_of(&targets[4], 1, 100, "ws2812");
    bench->sim.assumed.irq_latency = 200 * WAVE_US;
    bench_run(bench, bench_two_frames);
    assert_lanes_pass_from(bench, 0);
    assert_null(espsim_find_note(&bench->result, ESPSIM_NOTE_LATE_REFILL));
}

TEST(a_starved_uart_splits_the_frame_yet_is_not_taken_for_finished)
{
    g_autoptr(bench_t) bench = bench_of(&targets[4], 1, 100, "ws2812");
    bench->sim.assumed.irq_latency = 700 * WAVE_US;
    bench_run(bench, show_and_wait);
    bench_check_from(bench, 0);
    assert_int_equal(bench_lane(bench, 0)->verdict, WS_FAIL);
    assert_true(bench_lane(bench, 0)->frames > 1);
    assert_int_equal(bench_lane(bench, 0)->bits, 100 * 24);
    wave_time_t done = bench->buses[0].last_done - bench->recording.began;
    assert_int_equal(recording_count_edges(&bench->recording, 0, done, WAVE_MAX_TIME), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_frame_that_cannot_start_sends_nothing),
        cmocka_unit_test(a_late_frame_goes_out_whole_after_a_wait_has_timed_out),
        cmocka_unit_test(rgb_parlio_and_rmt_stop_a_hung_frame),
        cmocka_unit_test(the_others_leave_a_hung_frame_and_its_buffer_alone_until_it_ends),
        cmocka_unit_test(end_keeps_the_buffers_of_a_frame_that_it_cannot_stop),
        cmocka_unit_test(a_frame_that_is_stopped_half_way_is_followed_by_a_latch_and_a_right_frame),
        cmocka_unit_test(rgb_is_never_stopped_in_mid_frame_where_its_pins_might_stay_high),
        cmocka_unit_test(a_polled_spi_frame_that_breaks_off_is_an_error_and_the_next_is_right),
        cmocka_unit_test(a_bus_stall_spoils_one_frame_only),
        cmocka_unit_test(a_late_interrupt_opens_a_gap_at_the_parlio_cut),
        cmocka_unit_test(a_uart_bears_an_interrupt_that_is_200_us_late),
        cmocka_unit_test(a_starved_uart_splits_the_frame_yet_is_not_taken_for_finished),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
