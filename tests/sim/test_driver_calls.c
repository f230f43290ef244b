/* The drivers' callbacks, queries and setters do what ESP-IDF 5.5.5's do. */
#include "bench.h"

#include "esp_memory_utils.h"

#include <string.h>

#define MHZ 1000000

static const uint8_t zeros[1000];

static bool count_i80_transfer(esp_lcd_panel_io_handle_t io G_GNUC_UNUSED,
                               esp_lcd_panel_io_event_data_t *event G_GNUC_UNUSED, void *count)
{
    *(int *)count += xPortInIsrContext();
    return false;
}

ON_CHIP(change_i80_callback)
{
    int counts[2] = {0};
    const esp_lcd_panel_io_callbacks_t callbacks = {count_i80_transfer};
    esp_lcd_panel_io_handle_t io = bench_open_i80(8, 100, 20 * MHZ);
    assert_int_equal(esp_lcd_panel_io_register_event_callbacks(io, NULL, NULL),
                     ESP_ERR_INVALID_ARG);
    for (size_t i = 0; i < 2; i++) {
        assert_ok(esp_lcd_panel_io_register_event_callbacks(io, &callbacks, &counts[i]));
        assert_ok(esp_lcd_panel_io_tx_color(io, -1, zeros, 100));
    }
    assert_ok(esp_lcd_panel_io_del(io));
    assert_true(counts[0] == 1 && counts[1] == 1);
}

TEST(an_i80_transfer_keeps_the_callback_that_it_was_queued_with)
{
    bench_run_on("esp32s3", change_i80_callback);
}

static bool note_parlio_done(parlio_tx_unit_handle_t unit G_GNUC_UNUSED,
                             const parlio_tx_done_event_data_t *event G_GNUC_UNUSED, void *time)
{
    *(wave_time_t *)time = espsim_now();
    return false;
}

ON_CHIP(use_parlio_callback)
{
    wave_time_t done = 0;
    parlio_tx_unit_config_t config = bench_parlio(8, 8 * MHZ);
    parlio_tx_unit_handle_t unit = bench_open_parlio(&config);
    assert_int_equal(parlio_tx_unit_register_event_callbacks(unit, NULL, NULL),
                     ESP_ERR_INVALID_ARG);
    assert_ok(parlio_tx_unit_register_event_callbacks(
        unit, &(parlio_tx_event_callbacks_t){.on_trans_done = note_parlio_done}, &done));
    assert_ok(parlio_tx_unit_transmit(unit, zeros, 8 * 80, &(parlio_transmit_config_t){0}));
    assert_ok(parlio_tx_unit_wait_all_done(unit, -1));
    assert_int_equal(done, (3 + 10 + 2) * WAVE_US);
}

TEST(parlio_calls_back_after_its_restart_its_data_and_one_latency)
{
    bench_run_on("esp32p4", use_parlio_callback);
}

static esp_err_t gating_code, power_down_code;

ON_CHIP(ask_for_options)
{
    parlio_tx_unit_config_t parlio = bench_parlio(bench.config.chip->parlio_width, 8 * MHZ);
    parlio_tx_unit_handle_t unit = NULL;
    parlio.flags.clk_gate_en = true;
    gating_code = parlio_new_tx_unit(&parlio, &unit);
    esp_lcd_i80_bus_config_t i80 = bench_i80_bus(8, 100);
    esp_lcd_i80_bus_handle_t bus = NULL;
    i80.flags.allow_pd = true;
    power_down_code = esp_lcd_new_i80_bus(&i80, &bus);
}

TEST(only_some_chips_gate_parlio_or_power_i80_down)
{
    static const struct {
        const char *chip;
        esp_err_t gating, power_down;
    } cases[] = {
        {"esp32p4", ESP_OK, ESP_OK},
        {"esp32s3", ESP_ERR_NOT_SUPPORTED, ESP_ERR_NOT_SUPPORTED},
        {"esp32c5", ESP_OK, ESP_ERR_NOT_SUPPORTED},
        {"esp32h2", ESP_OK, ESP_ERR_NOT_SUPPORTED},
        {"esp32c6", ESP_ERR_NOT_SUPPORTED, ESP_ERR_NOT_SUPPORTED},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        bench_run_on(cases[i].chip, ask_for_options);
        assert_int_equal(gating_code, cases[i].gating);
        assert_int_equal(power_down_code, cases[i].power_down);
    }
    bench_note(ESPSIM_NOTE_REFUSED, "the ESP32-C6 cannot gate PARLIO's clock");
}

ON_CHIP(invert_and_reset_rgb)
{
    esp_lcd_rgb_panel_config_t config = bench_rgb(8, 1000, 1);
    void *frame = NULL;
    esp_lcd_panel_handle_t panel = bench_open_rgb(&config, &frame);
    uint8_t *line = esp_lcd_rgb_alloc_draw_buffer(panel, 1000, MALLOC_CAP_SPIRAM);
    assert_true(esp_ptr_external_ram(line) && line[999] == 0);
    assert_ok(esp_lcd_panel_draw_bitmap(panel, 0, 0, 1000, 1, memset(line, 1, 1000)));
    assert_ok(esp_lcd_panel_invert_color(panel, true));
    bench_record(2);
    assert_ok(esp_lcd_rgb_panel_refresh(panel));
    esp_rom_delay_us(200);
    assert_ok(esp_lcd_panel_reset(panel));
    esp_rom_delay_us(1);
    assert_ok(esp_lcd_panel_invert_color(panel, false));
}

TEST(an_rgb_panel_inverts_its_idle_lines_too_and_a_reset_stops_it)
{
    bench_run_on("esp32s3", invert_and_reset_rgb);
    const wave_change_t *changes = bench.trace.changes;
    assert_int_equal(bench.trace.first_levels, 3);
    assert_int_equal(bench.trace.count, 3);
    assert_true(changes[0].toggled == 1 && changes[1].toggled == 1 && changes[2].toggled == 3);
    assert_int_equal(changes[1].time, 200 * WAVE_US);
    bench_note(ESPSIM_NOTE_ABORTED, "esp_lcd_panel_reset cut a transfer short");
}

ON_CHIP(ask_spi)
{
    uint8_t *buffer = spi_bus_dma_memory_alloc(SPI2_HOST, sizeof zeros, MALLOC_CAP_INTERNAL);
    assert_true(esp_ptr_dma_capable(buffer));
    assert_memory_equal(buffer, zeros, sizeof zeros);
    assert_true(esp_ptr_external_ram(spi_bus_dma_memory_alloc(SPI2_HOST, 1, MALLOC_CAP_SPIRAM)));

    size_t max_bytes = 0;
    spi_bus_config_t bus = bench_spi_bus(bench.pins[0]);
    spi_device_interface_config_t config = bench_spi_device(MHZ);
    spi_device_handle_t device = NULL;
    bus.max_transfer_sz = 5000;
    assert_ok(spi_bus_initialize(SPI2_HOST, &bus, SPI_DMA_CH_AUTO));
    assert_int_equal(spi_bus_get_max_transaction_len(SPI2_HOST, &max_bytes), ESP_ERR_INVALID_ARG);
    assert_ok(spi_bus_add_device(SPI2_HOST, &config, &device));
    assert_ok(spi_bus_get_max_transaction_len(SPI2_HOST, &max_bytes));
    assert_int_equal(max_bytes, 2 * 4092);
    bench_open_spi(SPI3_HOST, bench.pins[1], MHZ);
    assert_ok(spi_bus_get_max_transaction_len(SPI3_HOST, &max_bytes));
    assert_int_equal(max_bytes, 32768);
}

TEST(spi_gives_zeroed_memory_and_its_longest_transaction)
{
    bench_run_on("esp32s3", ask_spi);
}

ON_CHIP(share_spi_bus)
{
    spi_device_handle_t owner = bench_open_spi(SPI2_HOST, bench.pins[0], MHZ);
    spi_device_handle_t other = NULL;
    spi_device_interface_config_t config = bench_spi_device(MHZ);
    spi_transaction_t transaction = {.length = 8, .tx_buffer = zeros};
    spi_transaction_t *done = NULL;
    assert_ok(spi_bus_add_device(SPI2_HOST, &config, &other));
    assert_ok(spi_device_acquire_bus(owner, portMAX_DELAY));
    assert_ok(spi_device_queue_trans(other, &transaction, 0));
    assert_int_equal(spi_device_get_trans_result(other, &done, 1), ESP_ERR_TIMEOUT);
    spi_device_release_bus(owner);
    assert_ok(spi_device_get_trans_result(other, &done, 1));
    spi_device_release_bus(owner);
}

TEST(other_spi_devices_wait_until_the_bus_is_released)
{
    bench_use("esp32s3");
    assert_stops(share_spi_bus, ESPSIM_PANIC, "released by a device that does not hold it");
}

ON_CHIP(ask_uart)
{
    uint32_t value = 0;
    size_t free_bytes = 0;
    assert_ok(uart_get_sclk_freq(UART_SCLK_DEFAULT, &value));
    assert_int_equal(value, 80 * MHZ);
    assert_ok(uart_get_baudrate(UART_NUM_0, &value));
    assert_int_equal(value, 115201);
    assert_int_equal(uart_get_baudrate(UART_NUM_1, &value), ESP_FAIL);
    assert_int_equal(uart_get_tx_buffer_free_size(UART_NUM_1, &free_bytes), ESP_ERR_INVALID_ARG);
    assert_false(uart_is_driver_installed(UART_NUM_1) || uart_is_driver_installed(UART_NUM_4));

    uart_config_t config = bench_uart(9600);
    bench_open_uart(UART_NUM_1, bench.pins[0], &config, 1000);
    assert_true(uart_is_driver_installed(UART_NUM_1));
    assert_int_equal(uart_set_baudrate(UART_NUM_1, 50), ESP_FAIL);
    assert_ok(uart_set_baudrate(UART_NUM_1, 3 * MHZ));
    assert_ok(uart_get_baudrate(UART_NUM_1, &value));
    assert_int_equal(value, 16 * 80 * MHZ / 426);

    assert_ok(uart_get_tx_buffer_free_size(UART_NUM_1, &free_bytes));
    assert_int_equal(free_bytes, 1000 - 28);
    assert_int_equal(uart_write_bytes(UART_NUM_1, zeros, 500), 500);
    assert_ok(uart_get_tx_buffer_free_size(UART_NUM_1, &free_bytes));
    assert_int_equal(free_bytes, 500 - 28 + SOC_UART_FIFO_LEN); /* the FIFO has been filled */
    assert_ok(uart_driver_delete(UART_NUM_1));
    assert_false(uart_is_driver_installed(UART_NUM_1));
}

TEST(a_uart_tells_its_real_rate_and_its_room)
{
    bench_run_on("esp32s3", ask_uart);
}

ON_CHIP(change_uart_format)
{
    uart_config_t config = bench_uart(MHZ);
    bench_open_uart(UART_NUM_1, bench.pins[0], &config, 0);
    assert_int_equal(uart_set_word_length(UART_NUM_1, UART_DATA_BITS_MAX), ESP_FAIL);
    assert_int_equal(uart_set_stop_bits(UART_NUM_1, UART_STOP_BITS_MAX), ESP_FAIL);
    assert_int_equal(uart_set_parity(UART_NUM_4, UART_PARITY_ODD), ESP_FAIL);
    assert_int_equal(uart_wait_tx_idle_polling(UART_NUM_4), ESP_ERR_INVALID_ARG);
    assert_ok(uart_set_word_length(UART_NUM_1, UART_DATA_5_BITS));
    assert_ok(uart_set_stop_bits(UART_NUM_1, UART_STOP_BITS_1_5));
    assert_ok(uart_set_parity(UART_NUM_1, UART_PARITY_EVEN));
    bench_record(1);
    assert_int_equal(uart_write_bytes(UART_NUM_1, zeros, 2), 2);
    assert_ok(uart_wait_tx_idle_polling(UART_NUM_1));
    assert_int_equal(espsim_now(), (1 + 17) * WAVE_US);
}

/* The start, five data and parity bits are low for 7 us, and the stop bits high for 1.5 us. */
TEST(a_uart_format_can_be_set_a_part_at_a_time)
{
    bench_run_on("esp32s3", change_uart_format);
    const wave_change_t *changes = bench.trace.changes;
    assert_int_equal(bench.trace.count, 4);
    assert_int_equal(changes[1].time - changes[0].time, 7 * WAVE_US);
    assert_int_equal(changes[2].time - changes[1].time, 1500 * WAVE_NS);
}

ON_CHIP(overfill_queues)
{
    esp_lcd_panel_io_handle_t io = bench_open_i80(8, 1000, 10 * MHZ);
    for (int i = 0; i < 2; i++)
        assert_ok(esp_lcd_panel_io_tx_color(io, -1, zeros, 1000));
    assert_int_equal(espsim_now(), 0);
    assert_ok(esp_lcd_panel_io_tx_color(io, -1, zeros, 1000));
    assert_in_range(espsim_now(), 100 * WAVE_US, 110 * WAVE_US);

    /* With no ring, all but a FIFO's worth must leave first, at 10 us a byte. */
    uart_config_t config = bench_uart(MHZ);
    bench_open_uart(UART_NUM_1, bench.pins[17], &config, 0);
    wave_time_t start = espsim_now();
    assert_int_equal(uart_write_bytes(UART_NUM_1, zeros, 1000), 1000);
    assert_in_range(espsim_now() - start, (1000 - 129) * 10 * WAVE_US, 1000 * 10 * WAVE_US);
}

TEST(a_send_blocks_until_the_driver_has_room)
{
    bench_run_on("esp32s3", overfill_queues);
}

ON_CHIP(queue_while_disabled)
{
    parlio_tx_unit_config_t config = bench_parlio(8, 8 * MHZ);
    parlio_tx_unit_handle_t unit = NULL;
    assert_ok(parlio_new_tx_unit(&config, &unit));
    bench_record(1);
    assert_ok(parlio_tx_unit_transmit(unit, "\1", 8, &(parlio_transmit_config_t){0}));
    esp_rom_delay_us(100);
    assert_ok(parlio_tx_unit_enable(unit));
}

TEST(parlio_sends_nothing_until_it_is_enabled)
{
    bench_run_on("esp32c6", queue_while_disabled);
    assert_int_equal(bench.trace.count, 2);
    assert_int_equal(bench.trace.changes[0].time, 103 * WAVE_US);
}

ON_CHIP(flip_frame_buffers)
{
    esp_lcd_rgb_panel_config_t config = bench_rgb(8, 10, 1);
    config.flags.double_fb = true;
    void *buffers[2] = {NULL};
    esp_lcd_panel_handle_t panel = bench_open_rgb(&config, buffers);
    assert_ok(esp_lcd_rgb_panel_get_frame_buffer(panel, 2, &buffers[0], &buffers[1]));
    memset(buffers[0], 1, 10);
    assert_ok(esp_lcd_panel_draw_bitmap(panel, 0, 0, 10, 1, memset(buffers[1], 2, 10)));
    bench_record(2);
    assert_ok(esp_lcd_rgb_panel_refresh(panel));
}

TEST(drawing_a_frame_buffer_makes_it_the_one_that_is_sent)
{
    bench_run_on("esp32s3", flip_frame_buffers);
    assert_int_equal(bench.trace.count, 2);
    assert_int_equal(bench.trace.changes[0].toggled, 2);
}

static void note_spi_start(spi_transaction_t *transaction)
{
    ((wave_time_t *)transaction->user)[0] = espsim_now();
}

static void note_spi_end(spi_transaction_t *transaction)
{
    ((wave_time_t *)transaction->user)[1] = espsim_now();
}

ON_CHIP(use_spi_callbacks)
{
    wave_time_t times[2] = {0};
    spi_bus_config_t bus = bench_spi_bus(bench.pins[0]);
    spi_device_interface_config_t config = bench_spi_device(MHZ);
    spi_device_handle_t device = NULL;
    config.pre_cb = note_spi_start;
    config.post_cb = note_spi_end;
    assert_ok(spi_bus_initialize(SPI2_HOST, &bus, SPI_DMA_CH_AUTO));
    assert_ok(spi_bus_add_device(SPI2_HOST, &config, &device));
    assert_ok(spi_device_transmit(
        device, &(spi_transaction_t){.length = 80, .user = times, .tx_buffer = zeros}));
    assert_int_equal(times[0], 2 * WAVE_US);
    assert_int_equal(times[1], (26 + 80) * WAVE_US);
}

TEST(spi_calls_back_before_and_after_a_transaction)
{
    bench_run_on("esp32s3", use_spi_callbacks);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_i80_transfer_keeps_the_callback_that_it_was_queued_with),
        cmocka_unit_test(parlio_calls_back_after_its_restart_its_data_and_one_latency),
        cmocka_unit_test(only_some_chips_gate_parlio_or_power_i80_down),
        cmocka_unit_test(an_rgb_panel_inverts_its_idle_lines_too_and_a_reset_stops_it),
        cmocka_unit_test(spi_gives_zeroed_memory_and_its_longest_transaction),
        cmocka_unit_test(other_spi_devices_wait_until_the_bus_is_released),
        cmocka_unit_test(a_uart_tells_its_real_rate_and_its_room),
        cmocka_unit_test(a_uart_format_can_be_set_a_part_at_a_time),
        cmocka_unit_test(a_send_blocks_until_the_driver_has_room),
        cmocka_unit_test(parlio_sends_nothing_until_it_is_enabled),
        cmocka_unit_test(drawing_a_frame_buffer_makes_it_the_one_that_is_sent),
        cmocka_unit_test(spi_calls_back_before_and_after_a_transaction),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
