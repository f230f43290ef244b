/* What ESP-IDF's calls do besides their job: to other pins, other buses and other tasks. */
#define CONFIG_LCD_RGB_ISR_IRAM_SAFE 1
#include "bench.h"

#include "driver/gpio.h"
#include "esp_cache.h"
#include "esp_heap_caps.h"
#include "esp_pm.h"
#include "espsim/parse.h"
#include "espsim_build.h"
#include "freertos/task.h"
#include "hal/gpio_ll.h"

#include <string.h>

#define KB ((size_t)1024)

static bool variant; /* which of two ways a function on the chip takes */
static wave_time_t measured;

static void run_variant(const char *chip, void (*function)(void *), bool which)
{
    variant = which;
    bench_run_on(chip, function);
}

static void *dirty_buffer(size_t bytes, uint32_t caps)
{
    return memset(heap_caps_calloc(1, bytes, caps), 0x80, bytes);
}

ON_CHIP(open_both_lcd_modes)
{
    esp_lcd_rgb_panel_config_t config = bench_rgb(8, 10, 1);
    esp_lcd_i80_bus_config_t bus_config = bench_i80_bus(8, 100);
    esp_lcd_panel_handle_t panel = NULL;
    esp_lcd_i80_bus_handle_t bus = NULL;
    assert_ok(esp_lcd_new_rgb_panel(&config, &panel));
    assert_int_equal(esp_lcd_new_i80_bus(&bus_config, &bus), ESP_ERR_NOT_FOUND);
    assert_ok(esp_lcd_panel_del(panel));
    assert_ok(esp_lcd_new_i80_bus(&bus_config, &bus));
    esp_lcd_new_rgb_panel(&config, &panel);
}

TEST(i80_and_rgb_share_one_slot_and_rgb_crashes_without_it)
{
    bench_use("esp32s3");
    assert_stops(open_both_lcd_modes, ESPSIM_PANIC, "writes through NULL");
}

ON_CHIP(delete_parlio_beside_gpio0)
{
    parlio_tx_unit_config_t config = bench_parlio(1, 8000000);
    config.data_gpio_nums[0] = 5;
    parlio_tx_unit_handle_t unit = NULL;
    gpio_io_config_t gpio0;
    assert_ok(gpio_set_direction(GPIO_NUM_0, GPIO_MODE_INPUT_OUTPUT));
    assert_ok(parlio_new_tx_unit(&config, &unit));
    assert_ok(parlio_del_tx_unit(unit));
    assert_ok(gpio_get_io_config(GPIO_NUM_0, &gpio0));
    assert_false(gpio0.oe);
    if (variant) {
        gpio_ll_output_enable(GPIO_LL_GET_HW(0), 0);
        gpio_ll_set_output_enable_ctrl(GPIO_LL_GET_HW(0), 0, false, false);
        gpio_ll_func_sel(GPIO_LL_GET_HW(0), 0, gpio0.fun_sel);
    }
    assert_ok(gpio_set_level(GPIO_NUM_0, 1));
    assert_int_equal(gpio_get_level(GPIO_NUM_0), variant);
}

TEST(deleting_a_parlio_unit_switches_gpio0_off)
{
    run_variant("esp32p4", delete_parlio_beside_gpio0, false);
    bench_note(ESPSIM_NOTE_PIN, "GPIO0 is no longer an output");
    run_variant("esp32p4", delete_parlio_beside_gpio0, true);
    assert_no_note(ESPSIM_NOTE_PIN);
}

ON_CHIP(count_free_ram)
{
    assert_in_range(heap_caps_get_free_size(MALLOC_CAP_INTERNAL), 530 * KB, 550 * KB);
}

TEST(the_p4s_cache_takes_part_of_its_ram)
{
    bench_run_on("esp32p4", count_free_ram);
}

ON_CHIP(send_8_lanes_from_psram)
{
    assert_int_equal(espsim_build().psram_mhz, variant ? 40 : 80);
    esp_lcd_panel_io_handle_t io = bench_open_i80(8, 8 * KB, 20000000);
    assert_ok(esp_lcd_panel_io_tx_color(io, -1, dirty_buffer(8 * KB, MALLOC_CAP_SPIRAM), 8 * KB));
}

TEST(psram_runs_at_the_speed_that_is_set)
{
    bench_use("esp32s3");
    bench.config.psram = ESPSIM_MEMORY_QUAD;
    variant = false;
    bench_run(send_8_lanes_from_psram);
    assert_no_note(ESPSIM_NOTE_UNDERRUN);
    assert_true(espsim_read_psram_speed("40", &bench.config, NULL));
    variant = true;
    bench_run(send_8_lanes_from_psram);
    bench_note(ESPSIM_NOTE_UNDERRUN, "15 MB/s");
    bench.config.psram_hz = 50000000;
    assert_stops(send_8_lanes_from_psram, ESPSIM_BAD_CONFIG, "runs no PSRAM at 50 MHz");
}

static void poll_two_rows(bool acquires, bool writes_back)
{
    spi_device_handle_t device = bench_open_spi(SPI2_HOST, bench.pins[0], 2500000);
    uint8_t *rows = dirty_buffer(8 * KB, MALLOC_CAP_SPIRAM);
    if (acquires)
        assert_ok(spi_device_acquire_bus(device, portMAX_DELAY));
    if (writes_back)
        assert_ok(esp_cache_msync(rows, 8 * KB, ESP_CACHE_MSYNC_FLAG_DIR_C2M));
    for (size_t row = 0; row < 2; row++) {
        spi_transaction_t transaction = {SPI_TRANS_DMA_USE_PSRAM, .length = 4 * KB * 8,
                                         .tx_buffer = rows + row * 4 * KB};
        assert_ok(spi_device_polling_transmit(device, &transaction));
    }
}

ON_CHIP(poll_with_or_without_the_lock)
{
    poll_two_rows(variant, true);
}

ON_CHIP(poll_without_a_write_back)
{
    poll_two_rows(true, false);
}

static void assert_gap_near(wave_time_t time)
{
    assert_in_range(bench_note(ESPSIM_NOTE_GAP, "spi2")->value, time, time + 400 * WAVE_NS);
}

TEST(a_polled_gap_includes_the_bus_lock_and_the_write_back)
{
    run_variant("esp32s3", poll_with_or_without_the_lock, true);
    assert_gap_near(11 * WAVE_US);
    run_variant("esp32s3", poll_with_or_without_the_lock, false);
    assert_gap_near(13 * WAVE_US);
    bench_run(poll_without_a_write_back);
    assert_gap_near(11 * WAVE_US + 25600 * WAVE_NS); /* 4 KB at 160 MB/s */
}

static bool note_time(parlio_tx_unit_handle_t unit G_GNUC_UNUSED,
                      const parlio_tx_done_event_data_t *event G_GNUC_UNUSED,
                      void *user G_GNUC_UNUSED)
{
    measured = espsim_now();
    return false;
}

ON_CHIP(copy_while_an_interrupt_is_due)
{
    parlio_tx_unit_config_t config = bench_parlio(8, 8000000);
    parlio_tx_unit_handle_t unit = bench_open_parlio(&config);
    uart_config_t uart = bench_uart(4000000);
    bench_open_uart(UART_NUM_1, bench.pins[9], &uart, 100000);
    void *buffer = dirty_buffer(1024 * KB, MALLOC_CAP_SPIRAM);
    assert_ok(parlio_tx_unit_register_event_callbacks(
        unit, &(parlio_tx_event_callbacks_t){.on_trans_done = note_time}, NULL));
    assert_ok(parlio_tx_unit_transmit(unit, heap_caps_calloc(1, 8, MALLOC_CAP_DMA), 64,
                                      &(parlio_transmit_config_t){0}));
    if (variant)
        assert_int_equal(uart_write_bytes(UART_NUM_1, buffer, 80000), 80000);
    else
        assert_ok(esp_cache_msync(buffer, 1024 * KB, ESP_CACHE_MSYNC_FLAG_DIR_C2M));
    assert_int_equal(espsim_now(), measured);
}

TEST(a_write_back_and_a_ring_copy_each_hold_interrupts_up)
{
    /* Both run at 800 MB/s, and only 128 KB can be in the cache. */
    run_variant("esp32p4", copy_while_an_interrupt_is_due, false);
    assert_int_equal(measured, 163840 * WAVE_NS);
    run_variant("esp32p4", copy_while_an_interrupt_is_due, true);
    assert_int_equal(measured, 100 * WAVE_US);
}

ON_CHIP(sleep_between_frames)
{
    static const uint8_t byte = 0x80;
    esp_pm_config_t power = {160, 40, .light_sleep_enable = true};
    assert_int_equal(esp_pm_configure(&(esp_pm_config_t){240, 40, true}), ESP_ERR_INVALID_ARG);
    assert_ok(esp_pm_configure(&power));
    spi_device_handle_t device = bench_open_spi(SPI2_HOST, bench.pins[0], 2500000);
    uart_config_t uart = bench_uart(4000000);
    bench_open_uart(UART_NUM_1, bench.pins[1], &uart, 0);
    assert_ok(variant ? gpio_sleep_sel_dis(bench.pins[0]) : gpio_sleep_sel_en(bench.pins[0]));
    assert_ok(spi_device_transmit(device, &(spi_transaction_t){.length = 8, .tx_buffer = &byte}));
    assert_int_equal(uart_write_bytes(UART_NUM_1, &byte, 1), 1);

    /* None of these lets the chip sleep. */
    esp_pm_lock_handle_t lock = NULL;
    esp_rom_delay_us(50000);
    vTaskDelay(2);
    assert_ok(esp_pm_lock_create(ESP_PM_NO_LIGHT_SLEEP, 0, "", &lock));
    assert_ok(esp_pm_lock_acquire(lock));
    vTaskDelay(5);
    assert_ok(esp_pm_lock_release(lock));

    measured = espsim_now();
    vTaskDelay(5);
}

TEST(light_sleep_lets_a_data_pin_float_unless_it_opts_out)
{
    run_variant("esp32c3", sleep_between_frames, false);
    assert_int_equal(bench_note(ESPSIM_NOTE_PIN, "GPIO0 floats")->first_time, measured);
    assert_int_equal(bench.result.note_count, 2); /* the other is the refusal */
    run_variant("esp32c3", sleep_between_frames, true);
    assert_no_note(ESPSIM_NOTE_PIN);
}

ON_CHIP(send_with_iram_handlers)
{
    spi_bus_config_t bus = bench_spi_bus(-1);
    bus.intr_flags = ESP_INTR_FLAG_IRAM;
    spi_device_interface_config_t config = bench_spi_device(1000000);
    spi_device_handle_t device = NULL;
    assert_ok(spi_bus_initialize(SPI2_HOST, &bus, SPI_DMA_CH_AUTO));
    assert_ok(spi_bus_add_device(SPI2_HOST, &config, &device));
    spi_transaction_t transaction = {
        SPI_TRANS_DMA_USE_PSRAM, .length = 8,
        .tx_buffer = dirty_buffer(1, variant ? MALLOC_CAP_SPIRAM : MALLOC_CAP_DMA)};
    assert_ok(spi_device_transmit(device, &transaction));

    esp_lcd_rgb_panel_config_t rgb = bench_rgb(8, 10, 1);
    rgb.flags.fb_in_psram = variant;
    esp_lcd_panel_handle_t panel = NULL;
    assert_ok(esp_lcd_new_rgb_panel(&rgb, &panel));
}

TEST(two_iram_handlers_read_flash_when_psram_starves)
{
    run_variant("esp32p4", send_with_iram_handlers, true);
    bench_note(ESPSIM_NOTE_MISUSE, "leave out ESP_INTR_FLAG_IRAM");
    bench_note(ESPSIM_NOTE_MISUSE, "turn CONFIG_LCD_RGB_ISR_IRAM_SAFE off");
    run_variant("esp32p4", send_with_iram_handlers, false);
    assert_no_note(ESPSIM_NOTE_MISUSE);
}

ON_CHIP(send_a_long_parlio_transfer)
{
    parlio_tx_unit_config_t config = bench_parlio(8, 8000000);
    config.max_transfer_size = 70000;
    assert_int_equal(parlio_tx_unit_transmit(bench_open_parlio(&config),
                                             dirty_buffer(70000, MALLOC_CAP_DMA), (size_t)8 * 70000,
                                             &(parlio_transmit_config_t){0}),
                     variant ? ESP_OK : ESP_ERR_INVALID_ARG);
}

TEST(esp_idf_6_lifts_parlios_limit_on_the_p4_only)
{
    run_variant("esp32p4", send_a_long_parlio_transfer, false);
    for (int is_p4 = 0; is_p4 < 2; is_p4++) {
        bench_use(is_p4 ? "esp32p4" : "esp32c6");
        assert_true(espsim_assume(&bench.config.assumed, "esp-idf=6", NULL));
        variant = is_p4;
        bench_run(send_a_long_parlio_transfer);
    }
}

static void note_first_turn(void *argument G_GNUC_UNUSED)
{
    measured = espsim_now();
    vTaskDelete(NULL);
}

ON_CHIP(write_more_than_the_ring_holds)
{
    uart_config_t uart = bench_uart(1000000);
    bench_open_uart(UART_NUM_1, bench.pins[0], &uart, variant ? 256 : 0);
    assert_int_equal(xTaskCreate(note_first_turn, "idle", 2048, NULL, 0, NULL), pdPASS);
    uart_write_bytes(UART_NUM_1, dirty_buffer(2000, MALLOC_CAP_DMA), 2000);
}

TEST(a_write_spins_while_the_ring_is_full_and_blocks_without_a_ring)
{
    run_variant("esp32c3", write_more_than_the_ring_holds, true);
    assert_true(measured > 16 * WAVE_MS);
    bench_note(ESPSIM_NOTE_MISUSE, "uart_write_bytes spins");
    run_variant("esp32s3", write_more_than_the_ring_holds, true); /* it has another core */
    assert_true(measured < 10 * WAVE_US);
    run_variant("esp32c3", write_more_than_the_ring_holds, false);
    assert_true(measured < 10 * WAVE_US);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(i80_and_rgb_share_one_slot_and_rgb_crashes_without_it),
        cmocka_unit_test(deleting_a_parlio_unit_switches_gpio0_off),
        cmocka_unit_test(the_p4s_cache_takes_part_of_its_ram),
        cmocka_unit_test(psram_runs_at_the_speed_that_is_set),
        cmocka_unit_test(a_polled_gap_includes_the_bus_lock_and_the_write_back),
        cmocka_unit_test(a_write_back_and_a_ring_copy_each_hold_interrupts_up),
        cmocka_unit_test(light_sleep_lets_a_data_pin_float_unless_it_opts_out),
        cmocka_unit_test(two_iram_handlers_read_flash_when_psram_starves),
        cmocka_unit_test(esp_idf_6_lifts_parlios_limit_on_the_p4_only),
        cmocka_unit_test(a_write_spins_while_the_ring_is_full_and_blocks_without_a_ring),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
