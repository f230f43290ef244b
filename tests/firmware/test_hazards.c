/* The ports against the side effects of ESP-IDF's drivers, and the plans that they steer away from.
 */
#include "targets.h"

#include "esp_pm.h"
#include "freertos/task.h"

#include <string.h>

/* The bench ends each driver after the script, so this leaves one for it to end. */
static void close_port(bench_bus_t *bus)
{
    assert_int_equal(ledsim_end(&bus->driver), LEDSIM_OK);
    assert_int_equal(ledsim_begin(&bus->driver, &bus->config), LEDSIM_OK);
}

static void open_the_other_lcd_mode(bench_t *bench)
{
    static const uint8_t pixel[3];
    static ledsim_esp_port_t port;
    static ledsim_driver_t driver;
    ledsim_esp_config_t wiring = {.pins = {bench_take_pin(bench)}, .lanes = 1};
    ledsim_strip_t strip = {.pixels = pixel, .leds = 1, .chipset = &ledsim_chipset_ws2812b};
    assert_int_equal(ledsim_esp_rgb_init(&port, &wiring), LEDSIM_OK);
    assert_int_equal(ledsim_begin(&driver, &(ledsim_config_t){.port = &port.port}), LEDSIM_OK);
    assert_int_equal(ledsim_attach(&driver, 0, &strip), LEDSIM_OK);
    assert_int_equal(ledsim_prepare(&driver), LEDSIM_ERR_PERIPHERAL);
    assert_int_equal(ledsim_esp_state(&port).last_error, ESP_ERR_NOT_FOUND);
    bench_two_frames(bench);
    close_port(&bench->buses[0]);
    /* It is left open, which must not matter to the next run. */
    assert_int_equal(ledsim_prepare(&driver), LEDSIM_OK);
}

TEST(a_second_lcd_port_is_refused_until_the_first_has_closed)
{
    for (size_t i = 0; i < 2; i++) {
        g_autoptr(bench_t) bench = bench_of(&targets[i], 2, 10, "ws2812");
        bench->may_leak = true;
        bench_run(bench, open_the_other_lcd_mode);
        bench_assert_passes(bench);
    }
}

static void reopen_the_second_bus(bench_t *bench)
{
    bench_two_frames(bench);
    bench_bus_t *parlio = &bench->buses[1];
    assert_int_equal(ledsim_set_chipset(&parlio->driver, 0, &ledsim_chipset_ws2812b_v5), LEDSIM_OK);
    parlio->driver.config.options.clock_hz = 10000000;
    bench_two_frames(bench);
    assert_int_not_equal(ledsim_current_plan(&parlio->driver)->request_hz, parlio->plan.request_hz);
}

TEST(closing_parlio_leaves_another_bus_on_gpio0)
{
    g_autoptr(bench_t) bench = bench_new("esp32p4");
    assert_int_equal(bench_add(bench, ledsim_esp_uart_init, 1, 20, "ws2812")->wiring.pins[0], 0);
    bench_add(bench, ledsim_esp_parlio_init, 1, 20, "ws2812");
    bench_run(bench, reopen_the_second_bus);
    bench_check_from(bench, 0);
    assert_lane_passes(bench_lane(bench, 0), 4);
    assert_null(espsim_find_note(&bench->result, ESPSIM_NOTE_PIN));
}

static void sleep_after_frames(bench_t *bench)
{
    assert_int_equal(esp_pm_configure(&(esp_pm_config_t){80, 40, true}), ESP_OK);
    bench_two_frames(bench);
    assert_int_equal(ledsim_wait(&bench->buses[0].driver, 100000), LEDSIM_OK);
    vTaskDelay(10);
    close_port(&bench->buses[0]);
    vTaskDelay(10);
}

TEST(no_lane_floats_in_light_sleep)
{
    for (size_t i = 0; i < PERIPHERAL_COUNT; i++) {
        g_autoptr(bench_t) bench = bench_of(&targets[i], 8, 10, "ws2812");
        bench_run(bench, sleep_after_frames);
        assert_null(espsim_find_note(&bench->result, ESPSIM_NOTE_PIN));
    }
}

static bench_t *spi_from_psram(uint32_t leds)
{
    bench_t *bench = bench_new("esp32s3");
    bench_add(bench, ledsim_esp_spi_init, 1, leds, "ws2812")->wiring.memory =
        LEDSIM_ESP_MEMORY_PSRAM;
    return bench;
}

/* The simulator would complain of that handler. */
TEST(spi_asks_for_no_iram_handler_with_psram)
{
    g_autoptr(bench_t) bench = spi_from_psram(10);
    assert_round_trip(bench);
}

TEST(spi_keeps_the_bus_lock_and_the_write_back_out_of_its_gaps)
{
    g_autoptr(bench_t) bench = spi_from_psram(5000);
    assert_round_trip(bench);
    const espsim_note_t *gap = espsim_find_note(&bench->result, ESPSIM_NOTE_GAP);
    assert_in_range(gap->value, 11 * WAVE_US, 11400 * WAVE_NS);
}

/* RGB's frame is encoded at a time that sweeps across the first cut in PARLIO's. */
TEST(a_write_back_does_not_hold_up_parlios_next_transfer)
{
    for (wave_time_t time = 3900 * WAVE_US; time <= 4100 * WAVE_US; time += 50 * WAVE_US) {
        g_autoptr(bench_t) bench = bench_new("esp32p4");
        bench_add(bench, ledsim_esp_parlio_init, 9, 150, "ws2812");
        bench_add(bench, ledsim_esp_rgb_init, 9, 200, "ws2812");
        bench->encode_time = time;
        bench_run(bench, bench_two_frames);
        bench_assert_passes(bench);
    }
}

TEST(a_long_copy_to_one_uarts_ring_does_not_starve_the_other)
{
    g_autoptr(bench_t) bench = bench_new("esp32c6");
    bench_add(bench, ledsim_esp_uart_init, 1, 300, "ws2812")->wiring.unit = 0;
    bench_add(bench, ledsim_esp_uart_init, 1, 5000, "ws2812");
    bench_run(bench, bench_two_frames);
    assert_null(espsim_find_note(&bench->result, ESPSIM_NOTE_LATE_REFILL));
}

TEST(parlio_on_the_p4_needs_no_cut_on_esp_idf_6)
{
    g_autoptr(bench_t) bench = bench_of(&targets[2], 16, 200, "ws2812");
    bench->sim.assumed.idf_major = 6;
    assert_round_trip(bench);
    assert_int_equal(bench->buses[0].plan.layout.rows, 1);
}

static bench_t *eight_lanes_on_quad_psram(uint32_t psram_hz, ledsim_esp_memory_t memory)
{
    bench_t *bench = bench_of(&targets[0], 8, 400, "ws2812");
    bench->sim.psram = ESPSIM_MEMORY_QUAD;
    bench->sim.psram_hz = psram_hz;
    bench->buses[0].wiring.memory = memory;
    bench_run(bench, bench_two_frames);
    return bench;
}

TEST(slow_psram_gets_a_warning_if_it_was_asked_for_and_else_a_slower_clock)
{
    g_autoptr(bench_t) fast = eight_lanes_on_quad_psram(80000000, LEDSIM_ESP_MEMORY_AUTO);
    bench_assert_passes(fast);
    assert_int_equal(fast->buses[0].plan.request_hz, 20000000);
    assert_string_equal(fast->log, "");

    g_autoptr(bench_t) asked = eight_lanes_on_quad_psram(40000000, LEDSIM_ESP_MEMORY_PSRAM);
    assert_non_null(strstr(asked->log, "reads 20 MB/s, and PSRAM as it is set gives about 15"));
    assert_non_null(espsim_find_note(&asked->result, ESPSIM_NOTE_UNDERRUN));

    g_autoptr(bench_t) slow = eight_lanes_on_quad_psram(40000000, LEDSIM_ESP_MEMORY_AUTO);
    bench_assert_passes(slow);
    assert_string_equal(slow->log, "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_second_lcd_port_is_refused_until_the_first_has_closed),
        cmocka_unit_test(closing_parlio_leaves_another_bus_on_gpio0),
        cmocka_unit_test(no_lane_floats_in_light_sleep),
        cmocka_unit_test(spi_asks_for_no_iram_handler_with_psram),
        cmocka_unit_test(spi_keeps_the_bus_lock_and_the_write_back_out_of_its_gaps),
        cmocka_unit_test(a_write_back_does_not_hold_up_parlios_next_transfer),
        cmocka_unit_test(a_long_copy_to_one_uarts_ring_does_not_starve_the_other),
        cmocka_unit_test(parlio_on_the_p4_needs_no_cut_on_esp_idf_6),
        cmocka_unit_test(slow_psram_gets_a_warning_if_it_was_asked_for_and_else_a_slower_clock),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
