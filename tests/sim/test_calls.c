/* The drivers' calls refuse what ESP-IDF 5.5.5's refuse, with the same codes. */
#include "bench.h"

#include "esp_cache.h"
#include "esp_pm.h"
#include "hal/hal_utils.h"

#define MHZ 1000000

static const uint8_t bytes[65536];
static const parlio_transmit_config_t plainly;

ON_CHIP(misuse_i80)
{
    esp_lcd_i80_bus_handle_t bus = NULL;
    esp_lcd_i80_bus_config_t config = bench_i80_bus(4, 100);
    assert_int_equal(esp_lcd_new_i80_bus(&config, &bus), ESP_ERR_INVALID_ARG);
    config.bus_width = 16;
    config.data_gpio_nums[15] = -1;
    assert_int_equal(esp_lcd_new_i80_bus(&config, &bus), ESP_ERR_INVALID_ARG);
    config.bus_width = 8;
    config.dma_burst_size = 128;
    assert_int_equal(esp_lcd_new_i80_bus(&config, &bus), ESP_ERR_INVALID_ARG);
    config.dma_burst_size = 48;
    assert_int_equal(esp_lcd_new_i80_bus(&config, &bus), ESP_ERR_INVALID_ARG);
    config.dma_burst_size = 64;
    assert_ok(esp_lcd_new_i80_bus(&config, &bus));
    assert_int_equal(esp_lcd_new_i80_bus(&config, &bus), ESP_ERR_NOT_FOUND);

    esp_lcd_panel_io_handle_t io = NULL;
    esp_lcd_panel_io_i80_config_t device = bench_i80_device(1230000);
    device.cs_gpio_num = bench.pins[17];
    assert_int_equal(esp_lcd_new_panel_io_i80(bus, &device, &io), ESP_ERR_NOT_SUPPORTED);
    device.pclk_hz = 81 * MHZ;
    assert_int_equal(esp_lcd_new_panel_io_i80(bus, &device, &io), ESP_ERR_NOT_SUPPORTED);
    device = bench_i80_device(6400000);
    assert_ok(esp_lcd_new_panel_io_i80(bus, &device, &io));
    assert_int_equal(esp_lcd_new_panel_io_i80(bus, &device, &io), ESP_ERR_INVALID_STATE);
    assert_int_equal(esp_lcd_del_i80_bus(bus), ESP_ERR_INVALID_STATE);
    assert_ok(esp_lcd_panel_io_del(io));
    assert_ok(esp_lcd_del_i80_bus(bus));

    esp_lcd_panel_io_tx_color(bench_open_i80(8, 100, 20 * MHZ), -1, bytes, 101);
}

TEST(i80_refusals)
{
    bench_use("esp32s3");
    assert_int_equal(bench_try(misuse_i80), ESPSIM_PANIC);
    assert_holds(bench.result.message, "101 bytes is over max_transfer_bytes");
    bench_note(ESPSIM_NOTE_CLOCK, "asked for 6.4 MHz, and its divider gives 6.666666 MHz");
}

ON_CHIP(reorder_on_i80)
{
    static const uint8_t data[] = {0x01, 0x03, 0, 0};
    esp_lcd_i80_bus_handle_t bus = NULL;
    esp_lcd_panel_io_handle_t io = NULL;
    esp_lcd_i80_bus_config_t config = bench_i80_bus(8, 100);
    esp_lcd_panel_io_i80_config_t device = bench_i80_device(20 * MHZ);
    device.lcd_cmd_bits = 16;
    device.flags.reverse_color_bits = device.flags.swap_color_bytes = true;
    assert_ok(esp_lcd_new_i80_bus(&config, &bus));
    assert_ok(esp_lcd_new_panel_io_i80(bus, &device, &io));
    bench_record(8);
    assert_ok(esp_lcd_panel_io_tx_color(io, 0x2C01, data, sizeof data));
}

static void assert_levels(const uint32_t *expected, size_t count)
{
    assert_int_equal(bench.trace.count, count);
    uint32_t level = 0;
    for (size_t i = 0; i < count; i++) {
        level ^= bench.trace.changes[i].toggled;
        assert_int_equal(level, expected[i]);
    }
}

TEST(i80_sends_its_command_on_the_data_pins_and_reorders_only_data)
{
    static const uint32_t expected[] = {0x2C, 0x01, 0xC0, 0x80, 0};
    bench_run_on("esp32s3", reorder_on_i80);
    assert_levels(expected, COUNT_OF(expected));
}

static size_t i80_width;

ON_CHIP(send_parameters)
{
    static const uint8_t colors[] = {9, 0};
    static const uint8_t parameters[] = {1, 2, 3, 4};
    esp_lcd_i80_bus_handle_t bus = NULL;
    esp_lcd_panel_io_handle_t io = NULL;
    esp_lcd_i80_bus_config_t config = bench_i80_bus(i80_width, 100);
    esp_lcd_panel_io_i80_config_t device = bench_i80_device(20 * MHZ);
    device.lcd_cmd_bits = 8;
    device.lcd_param_bits = i80_width == 8 ? 16 : 8;
    assert_ok(esp_lcd_new_i80_bus(&config, &bus));
    assert_ok(esp_lcd_new_panel_io_i80(bus, &device, &io));
    bench_record(i80_width);
    assert_ok(esp_lcd_panel_io_tx_color(io, -1, colors, sizeof colors));
    assert_ok(esp_lcd_panel_io_tx_param(io, -1, NULL, 0));
    assert_ok(esp_lcd_panel_io_tx_param(io, 0x36, parameters, sizeof parameters));
    espsim_stop_recording();
}

TEST(i80_parameters_wait_their_turn_and_take_whole_cycles)
{
    static const uint32_t swapped[] = {9, 0, 0x36, 2, 1, 4, 3};
    static const uint32_t widened[] = {9, 0x36, 1, 2, 3, 4};
    i80_width = 8;
    bench_run_on("esp32s3", send_parameters);
    assert_levels(swapped, COUNT_OF(swapped));
    i80_width = 16;
    bench_run_on("esp32s3", send_parameters);
    assert_levels(widened, COUNT_OF(widened));
}

ON_CHIP(vary_spi_phases)
{
    spi_device_handle_t device = bench_open_spi(SPI2_HOST, bench.pins[0], MHZ);
    spi_transaction_ext_t transaction = {
        .base = {SPI_TRANS_VARIABLE_CMD | SPI_TRANS_VARIABLE_DUMMY | SPI_TRANS_USE_TXDATA |
                     SPI_TRANS_CS_KEEP_ACTIVE,
                 .cmd = 7, .addr = 1, .length = 8, .tx_data = {0x80}},
        .command_bits = 3,
        .address_bits = 8,
        .dummy_bits = 5};
    bench_record(1);
    assert_int_equal(spi_device_transmit(device, &transaction.base), ESP_ERR_INVALID_ARG);
    assert_ok(spi_device_acquire_bus(device, portMAX_DELAY));
    assert_ok(spi_device_transmit(device, &transaction.base));
}

TEST(an_spi_transaction_can_set_its_own_phases)
{
    bench_run_on("esp32s3", vary_spi_phases);
    const wave_change_t *edges = bench.trace.changes;
    assert_int_equal(bench.trace.count, 4);
    assert_int_equal(edges[1].time - edges[0].time, 3 * WAVE_US);
    assert_int_equal(edges[2].time - edges[1].time, 5 * WAVE_US);
}

ON_CHIP(misuse_rgb)
{
    esp_lcd_panel_handle_t panel = NULL;
    void *buffers[2] = {NULL};
    esp_lcd_rgb_panel_config_t config = bench_rgb(24, 1000, 1000);
    assert_int_equal(esp_lcd_new_rgb_panel(&config, &panel), ESP_ERR_INVALID_ARG);
    config.data_width = 16;
    assert_int_equal(esp_lcd_new_rgb_panel(&config, &panel), ESP_ERR_NO_MEM);
    config.flags.fb_in_psram = true;
    config.num_fbs = 4;
    assert_int_equal(esp_lcd_new_rgb_panel(&config, &panel), ESP_ERR_INVALID_ARG);
    config.num_fbs = 2;
    assert_ok(esp_lcd_new_rgb_panel(&config, &panel));
    assert_int_equal(esp_lcd_rgb_panel_get_frame_buffer(panel, 3, buffers), ESP_ERR_INVALID_ARG);
    assert_ok(esp_lcd_rgb_panel_get_frame_buffer(panel, 2, &buffers[0], &buffers[1]));
    assert_int_equal(espsim_memory_of(buffers[1]), ESPSIM_MEMORY_OCTAL);
    assert_int_equal(esp_cache_msync(buffers[1], 33, 0), ESP_ERR_INVALID_ARG);
    assert_ok(esp_cache_msync(buffers[1], 33, ESP_CACHE_MSYNC_FLAG_UNALIGNED));
    assert_int_equal(esp_lcd_panel_disp_on_off(panel, true), ESP_ERR_NOT_SUPPORTED);
    assert_ok(esp_lcd_panel_del(panel));

    config.bounce_buffer_size_px = 1000;
    esp_lcd_new_rgb_panel(&config, &panel);
}

TEST(rgb_refusals)
{
    bench_use("esp32s3");
    assert_int_equal(bench_try(misuse_rgb), ESPSIM_PANIC);
    assert_holds(bench.result.message, "bounce buffer is not simulated");
    assert_int_equal(bench.result.leaked_bytes, 0);
}

ON_CHIP(misuse_parlio)
{
    parlio_tx_unit_handle_t unit = NULL;
    parlio_tx_unit_config_t config = bench_parlio(3, 8 * MHZ);
    assert_int_equal(parlio_new_tx_unit(&config, &unit), ESP_ERR_INVALID_ARG);
    config.data_width = 2u * bench.config.chip->parlio_width;
    assert_int_equal(parlio_new_tx_unit(&config, &unit), ESP_ERR_INVALID_ARG);
    config.data_width = 8;
    config.clk_in_gpio_num = 0;
    assert_int_equal(parlio_new_tx_unit(&config, &unit), ESP_ERR_INVALID_ARG);
    config.clk_in_gpio_num = -1;

    config.max_transfer_size = 65536;
    unit = bench_open_parlio(&config);
    bool counts_bits = bench.config.chip != espsim_chip_find("esp32c5");
    assert_int_equal(parlio_tx_unit_transmit(unit, bytes, 64, &plainly),
                     counts_bits ? ESP_ERR_INVALID_ARG : ESP_OK);
    assert_int_equal(parlio_new_tx_unit(&config, &unit), ESP_ERR_NOT_FOUND);
    assert_int_equal(parlio_del_tx_unit(unit), ESP_ERR_INVALID_STATE);
    assert_ok(parlio_tx_unit_disable(unit));
    assert_int_equal(parlio_tx_unit_disable(unit), ESP_ERR_INVALID_STATE);
    assert_ok(parlio_del_tx_unit(unit));

    config.max_transfer_size = 65535;
    unit = bench_open_parlio(&config);
    const parlio_transmit_config_t at_once = {.flags.queue_nonblocking = true};
    assert_int_equal(parlio_tx_unit_transmit(unit, bytes, 12, &at_once), ESP_ERR_INVALID_ARG);
    assert_int_equal(parlio_tx_unit_transmit(unit, bytes, 8 * 65536, &at_once),
                     ESP_ERR_INVALID_ARG);
    for (int i = 0; i < 3; i++)
        assert_int_equal(parlio_tx_unit_transmit(unit, bytes, 8 * 65535, &at_once),
                         i < 2 ? ESP_OK : ESP_ERR_INVALID_STATE);
    /* Under a tick is no wait at all. */
    wave_time_t before = espsim_now();
    assert_int_equal(parlio_tx_unit_wait_all_done(unit, 9), ESP_ERR_TIMEOUT);
    assert_true(espsim_now() - before < 10 * WAVE_US);
}

TEST(parlio_refusals)
{
    static const char *const chips[] = {"esp32p4", "esp32c5", "esp32h2", "esp32c6"};
    for (size_t i = 0; i < COUNT_OF(chips); i++)
        bench_run_on(chips[i], misuse_parlio);
    bench_note(ESPSIM_NOTE_MISUSE, "not a multiple of 32");
}

static size_t spi_max_bytes;

ON_CHIP(misuse_spi)
{
    spi_bus_config_t bus = bench_spi_bus(60);
    assert_int_equal(spi_bus_initialize(SPI1_HOST, &bus, SPI_DMA_CH_AUTO), ESP_ERR_INVALID_ARG);
    assert_int_equal(spi_bus_initialize(SPI2_HOST, &bus, SPI_DMA_CH_AUTO), ESP_ERR_INVALID_ARG);
    spi_device_handle_t device = bench_open_spi(SPI2_HOST, bench.pins[0], 2500000);
    assert_int_equal(spi_bus_initialize(SPI2_HOST, &bus, SPI_DMA_CH_AUTO), ESP_ERR_INVALID_STATE);
    int khz = 0;
    assert_ok(spi_device_get_actual_freq(device, &khz));
    assert_int_equal(khz, 2500);

    spi_transaction_t transaction = {.length = 8 * spi_max_bytes + 8, .tx_buffer = bytes};
    spi_transaction_t *done = NULL;
    assert_int_equal(spi_device_transmit(device, &transaction), ESP_ERR_INVALID_ARG);
    transaction.length -= 8;
    assert_int_equal(spi_device_polling_start(device, &transaction, 1), ESP_ERR_INVALID_ARG);
    assert_ok(spi_device_polling_start(device, &transaction, portMAX_DELAY));
    assert_int_equal(spi_device_queue_trans(device, &transaction, 0), ESP_ERR_INVALID_STATE);
    assert_int_equal(spi_device_polling_end(device, 0), ESP_ERR_TIMEOUT);
    assert_int_equal(espsim_now(), 10 * WAVE_MS);
    assert_ok(spi_device_polling_end(device, portMAX_DELAY));

    assert_ok(spi_device_queue_trans(device, &transaction, 0));
    assert_int_equal(spi_device_get_trans_result(device, &done, 1), ESP_ERR_TIMEOUT);
    assert_int_equal(spi_bus_remove_device(device), ESP_ERR_INVALID_STATE);
    assert_ok(spi_device_get_trans_result(device, &done, portMAX_DELAY));
    assert_int_equal(spi_bus_free(SPI2_HOST), ESP_ERR_INVALID_STATE);
    assert_ok(spi_bus_remove_device(device));
    assert_ok(spi_bus_free(SPI2_HOST));

    bus = bench_spi_bus(bench.pins[0]);
    spi_device_interface_config_t config = bench_spi_device(81 * MHZ);
    assert_ok(spi_bus_initialize(SPI2_HOST, &bus, SPI_DMA_DISABLED));
    assert_int_equal(spi_bus_add_device(SPI2_HOST, &config, &device), ESP_ERR_INVALID_ARG);
    config.clock_speed_hz = MHZ;
    assert_ok(spi_bus_add_device(SPI2_HOST, &config, &device));
    transaction.length = 8 * 65;
    assert_int_equal(spi_device_transmit(device, &transaction), ESP_ERR_INVALID_ARG);
    transaction.length = 8 * 64;
    assert_ok(spi_device_transmit(device, &transaction));
}

TEST(spi_refusals)
{
    spi_max_bytes = 32768;
    bench_run_on("esp32s3", misuse_spi);
    bench_run_on("esp32c3", misuse_spi);
    spi_max_bytes = 32767;
    bench_run_on("esp32p4", misuse_spi);
    assert_int_equal(bench.result.leaked_bytes, 0);
}

ON_CHIP(misuse_uart)
{
    uart_config_t config = bench_uart(0);
    assert_int_equal(uart_driver_install(UART_NUM_2, 256, 0, 0, NULL, 0), ESP_FAIL);
    assert_int_equal(uart_driver_install(UART_NUM_1, 128, 0, 0, NULL, 0), ESP_FAIL);
    assert_int_equal(uart_driver_install(UART_NUM_1, 256, 128, 0, NULL, 0), ESP_FAIL);
    assert_int_equal(uart_write_bytes(UART_NUM_1, bytes, 1), -1);
    assert_int_equal(uart_param_config(UART_NUM_1, &config), ESP_FAIL);
    assert_int_equal(uart_set_pin(UART_NUM_1, 22, -1, -1, -1), ESP_FAIL);
    config.baud_rate = 9600;
    bench_open_uart(UART_NUM_1, bench.pins[0], &config, 0);
    assert_int_equal(uart_driver_install(UART_NUM_1, 256, 0, 0, NULL, 0), ESP_FAIL);
    assert_int_equal(uart_tx_chars(UART_NUM_1, (const char *)bytes, 200), 128);
    assert_int_equal(uart_wait_tx_done(UART_NUM_1, 13), ESP_ERR_TIMEOUT);
    assert_ok(uart_wait_tx_done(UART_NUM_1, 1));
    assert_int_equal(uart_write_bytes(UART_NUM_1, bytes, 1), 1);
    assert_ok(uart_driver_delete(UART_NUM_1));
}

TEST(uart_refusals)
{
    bench_run_on("esp32c3", misuse_uart);
    bench_note(ESPSIM_NOTE_ABORTED, "uart_driver_delete was called while uart1 was sending");
    assert_int_equal(bench.result.leaked_bytes, 0);
}

ON_CHIP(open_four_dma_users)
{
    parlio_tx_unit_config_t config = bench_parlio(1, 8 * MHZ);
    spi_bus_config_t bus = bench_spi_bus(bench.pins[20]);
    bench_open_parlio(&config);
    bench_open_i80(8, 100, 20 * MHZ);
    bench_open_spi(SPI2_HOST, bench.pins[19], MHZ);
    assert_int_equal(spi_bus_initialize(SPI3_HOST, &bus, SPI_DMA_CH_AUTO), ESP_ERR_NOT_FOUND);
}

ON_CHIP(ask_for_what_the_chip_lacks)
{
    parlio_tx_unit_config_t parlio = bench_parlio(1, 8 * MHZ);
    esp_lcd_i80_bus_config_t i80 = bench_i80_bus(8, 100);
    spi_bus_config_t spi = bench_spi_bus(0);
    parlio_tx_unit_handle_t unit = NULL;
    esp_lcd_i80_bus_handle_t bus = NULL;
    assert_int_equal(parlio_new_tx_unit(&parlio, &unit), ESP_ERR_NOT_SUPPORTED);
    assert_int_equal(esp_lcd_new_i80_bus(&i80, &bus), ESP_ERR_NOT_SUPPORTED);
    assert_int_equal(spi_bus_initialize(SPI3_HOST, &spi, SPI_DMA_CH_AUTO), ESP_ERR_INVALID_ARG);
    assert_int_equal(esp_ipc_call_blocking(1, NULL, NULL), ESP_ERR_INVALID_ARG);
    assert_null(heap_caps_malloc(1, MALLOC_CAP_SPIRAM));

    esp_pm_lock_handle_t lock = NULL;
    assert_ok(esp_pm_lock_create(ESP_PM_NO_LIGHT_SLEEP, 0, "test", &lock));
    assert_int_equal(esp_pm_lock_release(lock), ESP_ERR_INVALID_STATE);
    assert_ok(esp_pm_lock_acquire(lock));
    assert_int_equal(esp_pm_lock_delete(lock), ESP_ERR_INVALID_STATE);
}

TEST(a_chip_has_only_so_much)
{
    bench_run_on("esp32p4", open_four_dma_users);
    bench_note(ESPSIM_NOTE_REFUSED, "all 3 DMA channels");
    bench_run_on("esp32c3", ask_for_what_the_chip_lacks);
    bench_note(ESPSIM_NOTE_REFUSED, "the ESP32-C3 has no PARLIO");
}

TEST(dividers_round_as_esp_idf_does)
{
    hal_utils_clk_div_t divider = {0};
    hal_utils_clk_info_t info = {160 * MHZ, 12500000, 256, 1, .max_fract = 256};
    assert_int_equal(hal_utils_calc_clk_div_frac_accurate(&info, &divider), 12500000);
    assert_true(divider.integer == 12 && divider.numerator == 4 && divider.denominator == 5);
    info.exp_freq_hz = 625000;
    assert_int_equal(hal_utils_calc_clk_div_frac_accurate(&info, &divider), 0);

    /* 160 / 12.34 is 12 596/617, which is cut down to 59/61. */
    info = (hal_utils_clk_info_t){160 * MHZ, 12340000, 256, 2, .max_fract = 64};
    assert_int_equal(hal_utils_calc_clk_div_frac_fast(&info, &divider), 12338812);
    assert_true(divider.integer == 12 && divider.numerator == 59 && divider.denominator == 61);

    info = (hal_utils_clk_info_t){240 * MHZ, 23900000, 65536, 1, .round_opt = HAL_DIV_ROUND_UP};
    assert_int_equal(hal_utils_calc_clk_div_integer(&info, &divider.integer), 240 * MHZ / 11);

    /* 19.2 gives 20. */
    info = (hal_utils_clk_info_t){240 * MHZ, 12500000, 65536, 1, .round_opt = HAL_DIV_ROUND};
    assert_int_equal(hal_utils_calc_clk_div_integer(&info, &divider.integer), 12 * MHZ);
}

ON_CHIP(reopen_spi)
{
    for (int i = 0; i < 10; i++) {
        assert_ok(spi_bus_remove_device(bench_open_spi(SPI2_HOST, bench.pins[0], MHZ)));
        assert_ok(spi_bus_free(SPI2_HOST));
    }
}

TEST(closing_a_bus_gives_its_dma_channel_back)
{
    bench_run_on("esp32c3", reopen_spi);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(i80_refusals),
        cmocka_unit_test(i80_sends_its_command_on_the_data_pins_and_reorders_only_data),
        cmocka_unit_test(i80_parameters_wait_their_turn_and_take_whole_cycles),
        cmocka_unit_test(an_spi_transaction_can_set_its_own_phases),
        cmocka_unit_test(rgb_refusals),
        cmocka_unit_test(parlio_refusals),
        cmocka_unit_test(spi_refusals),
        cmocka_unit_test(uart_refusals),
        cmocka_unit_test(a_chip_has_only_so_much),
        cmocka_unit_test(dividers_round_as_esp_idf_does),
        cmocka_unit_test(closing_a_bus_gives_its_dma_channel_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
