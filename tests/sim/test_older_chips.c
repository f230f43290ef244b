/* Where the ESP32, the S2 and the C2 differ from the later chips. */
#define CONFIG_IDF_TARGET_ESP32 1
#include "bench.h"

#include "driver/gpio.h"
#include "esp_heap_caps.h"

static const uint8_t bytes[80] = {0x80};
static const spi_transaction_t plain = {.length = 8, .tx_buffer = bytes};

static bool is_chip(const char *name)
{
    return bench.config.chip == espsim_chip_find(name);
}

static void run_on_each(void (*function)(void *))
{
    static const char *const chips[] = {"esp32", "esp32s2", "esp32c2"};
    for (size_t i = 0; i < COUNT_OF(chips); i++)
        bench_run_on(chips[i], function);
}

ON_CHIP(drive_an_input)
{
    gpio_num_t pin = is_chip("esp32") ? GPIO_NUM_34 : GPIO_NUM_46;
    assert_true(GPIO_IS_VALID_GPIO(pin));
    assert_false(GPIO_IS_VALID_OUTPUT_GPIO(pin));
    assert_ok(gpio_set_direction(pin, GPIO_MODE_INPUT));
    assert_int_equal(gpio_set_direction(pin, GPIO_MODE_OUTPUT), ESP_ERR_INVALID_ARG);
    assert_int_equal(gpio_config(&(gpio_config_t){BIT64(pin), .mode = GPIO_MODE_OUTPUT}),
                     ESP_ERR_INVALID_ARG);
    assert_int_equal(gpio_set_level(pin, 1), ESP_ERR_INVALID_ARG);
    assert_int_equal(gpio_pullup_en(pin), ESP_ERR_INVALID_ARG);
    assert_int_equal(uart_set_pin(UART_NUM_1, pin, -1, -1, -1), ESP_FAIL);
    assert_ok(uart_set_pin(UART_NUM_1, -1, pin, -1, -1));

    spi_bus_config_t bus = bench_spi_bus(pin);
    assert_int_equal(spi_bus_initialize(SPI2_HOST, &bus, SPI_DMA_CH_AUTO), ESP_ERR_INVALID_ARG);
    bus.mosi_io_num = bench.pins[0];
    bus.miso_io_num = pin;
    assert_ok(spi_bus_initialize(SPI2_HOST, &bus, SPI_DMA_CH_AUTO));
}

TEST(some_pins_are_only_inputs)
{
    bench_run_on("esp32s2", drive_an_input);
    bench_run_on("esp32", drive_an_input);
    bench_note(ESPSIM_NOTE_REFUSED, "GPIO34 is only an input on the ESP32");
    assert_no_note(ESPSIM_NOTE_PIN);
}

TEST(psram_takes_two_pins_of_the_esp32_where_it_is_fitted)
{
    const espsim_chip_t *chip = espsim_chip_find("esp32");
    assert_int_equal(espsim_default_config(chip).psram, ESPSIM_MEMORY_SRAM);
    assert_int_equal(espsim_check_pin(chip, ESPSIM_MEMORY_SRAM, 16).severity, ESPSIM_WARNING);
    assert_int_equal(espsim_check_pin(chip, ESPSIM_MEMORY_QUAD, 16).severity, ESPSIM_ERROR);
}

ON_CHIP(choose_dma_channels)
{
    spi_bus_config_t bus = bench_spi_bus(-1);
    if (is_chip("esp32")) {
        assert_ok(spi_bus_initialize(VSPI_HOST, &bus, SPI_DMA_CH_AUTO));
        assert_int_equal(spi_bus_initialize(HSPI_HOST, &bus, SPI_DMA_CH1), ESP_ERR_NOT_FOUND);
        assert_ok(spi_bus_initialize(HSPI_HOST, &bus, SPI_DMA_CH2));
        assert_ok(spi_bus_free(SPI3_HOST));
        return;
    }
    assert_int_equal(spi_bus_initialize(SPI2_HOST, &bus, SPI_DMA_CH2), ESP_ERR_INVALID_ARG);
    assert_int_equal(spi_bus_initialize(SPI2_HOST, &bus, SPI_DMA_CH1),
                     is_chip("esp32s2") ? ESP_OK : ESP_ERR_INVALID_ARG);
}

TEST(each_chip_has_its_own_rule_for_spi_dma_channels)
{
    run_on_each(choose_dma_channels);
}

static size_t longest_transaction(spi_dma_chan_t dma)
{
    spi_bus_config_t bus = bench_spi_bus(-1);
    bus.max_transfer_sz = 3 << 20;
    spi_device_interface_config_t config = bench_spi_device(1000000);
    spi_device_handle_t device = NULL;
    size_t longest = 0;
    assert_ok(spi_bus_initialize(SPI2_HOST, &bus, dma));
    assert_ok(spi_bus_add_device(SPI2_HOST, &config, &device));
    assert_ok(spi_bus_get_max_transaction_len(SPI2_HOST, &longest));
    assert_ok(spi_bus_remove_device(device));
    assert_ok(spi_bus_free(SPI2_HOST));
    return longest;
}

ON_CHIP(find_spi_limits)
{
    size_t with_dma = is_chip("esp32") ? 2 << 20 : 1 << 20;
    assert_int_equal(longest_transaction(SPI_DMA_DISABLED), is_chip("esp32s2") ? 72 : 64);
    assert_int_equal(longest_transaction(SPI_DMA_CH_AUTO), is_chip("esp32c2") ? 32768 : with_dma);

    int khz = 0;
    assert_ok(spi_device_get_actual_freq(bench_open_spi(SPI2_HOST, -1, 10000), &khz));
    assert_int_equal(khz, is_chip("esp32c2") ? 39 : 10);
}

TEST(spi_has_each_chips_longest_transaction_and_slowest_clock)
{
    run_on_each(find_spi_limits);
}

static esp_err_t add_device(spi_host_device_t host, spi_device_interface_config_t config)
{
    spi_device_handle_t device = NULL;
    return spi_bus_add_device(host, &config, &device);
}

ON_CHIP(misuse_esp32_spi)
{
    spi_bus_config_t bus = bench_spi_bus(bench.pins[0]);
    bus.data_io_default_level = true;
    assert_int_equal(spi_bus_initialize(HSPI_HOST, &bus, SPI_DMA_CH_AUTO), ESP_ERR_INVALID_ARG);
    bus.data_io_default_level = false;
    assert_ok(spi_bus_initialize(HSPI_HOST, &bus, SPI_DMA_CH_AUTO));
    assert_int_equal(gpio_get_level(bench.pins[0]), 0);

    spi_device_interface_config_t config = bench_spi_device(40000000);
    assert_int_equal(add_device(HSPI_HOST, config), ESP_ERR_NOT_SUPPORTED);
    bus.mosi_io_num = 23;
    assert_ok(spi_bus_initialize(VSPI_HOST, &bus, SPI_DMA_CH_AUTO));
    assert_ok(add_device(VSPI_HOST, config));

    config.flags = SPI_DEVICE_NO_DUMMY;
    for (int i = 1; i <= 4; i++) {
        config.spics_io_num = bench.pins[i];
        assert_int_equal(add_device(HSPI_HOST, config), i <= 3 ? ESP_OK : ESP_ERR_NOT_FOUND);
    }
    config = bench_spi_device(1000000);
    config.clock_source = SPI_CLK_SRC_XTAL;
    assert_int_equal(add_device(VSPI_HOST, config), ESP_ERR_INVALID_ARG);
}

TEST(the_esp32s_spi_rests_low_and_is_slow_through_the_matrix)
{
    bench_run_on("esp32", misuse_esp32_spi);
}

ON_CHIP(send_from_psram)
{
    bool is_s2 = is_chip("esp32s2");
    void *for_dma = heap_caps_malloc(8, MALLOC_CAP_SPIRAM | MALLOC_CAP_DMA);
    assert_int_equal(for_dma != NULL, is_s2);
    spi_transaction_t transaction = plain;
    transaction.tx_buffer = heap_caps_calloc(1, 8, MALLOC_CAP_SPIRAM);
    for (spi_host_device_t host = SPI2_HOST; host <= SPI3_HOST; host++) {
        spi_device_handle_t device = bench_open_spi(host, -1, 1000000);
        transaction.flags = 0;
        assert_ok(spi_device_transmit(device, &transaction));
        transaction.flags = SPI_TRANS_DMA_USE_PSRAM;
        esp_err_t on_s2 = host == SPI2_HOST ? ESP_OK : ESP_ERR_NOT_SUPPORTED;
        esp_err_t code = spi_device_transmit(device, &transaction);
        assert_int_equal(code, is_s2 ? on_s2 : ESP_ERR_NO_MEM);
        assert_int_equal(espsim_spi_reads_psram(bench.config.chip, (int)host), code == ESP_OK);
    }
}

TEST(only_the_s2s_spi2_reads_psram)
{
    bench_run_on("esp32s2", send_from_psram);
    bench_use("esp32");
    bench.config.psram = ESPSIM_MEMORY_QUAD;
    bench_run(send_from_psram);
    bench_note(ESPSIM_NOTE_MEMORY, "for DMA, which cannot read it on the ESP32");
}

ON_CHIP(set_uart_clocks)
{
    uart_config_t config = bench_uart(77);
    /* The C2's prescaler takes it lower than the others' long divider does. */
    assert_ok(uart_param_config(UART_NUM_1, &config));
    assert_int_equal(uart_set_baudrate(UART_NUM_1, 76), is_chip("esp32c2") ? ESP_OK : ESP_FAIL);
    config = bench_uart(4000000);
    config.source_clk = UART_SCLK_XTAL;
    assert_int_equal(uart_param_config(UART_NUM_1, &config),
                     is_chip("esp32c2") ? ESP_OK : ESP_ERR_INVALID_ARG);
}

TEST(uarts_have_each_chips_divider_sources_and_rating)
{
    run_on_each(set_uart_clocks);
    bench_note(ESPSIM_NOTE_CLOCK, "4 Mbaud is over the 2.5 Mbaud");
}

ON_CHIP(open_i80)
{
    bench_open_i80(8, 100, 2000000);
}

TEST(the_i80_bus_that_is_built_on_i2s_is_refused_by_name)
{
    bench_use("esp32");
    assert_stops(open_i80, ESPSIM_PANIC, "ESP32 builds its I80 bus on I2S, which is not simulated");
    bench_use("esp32s2");
    assert_stops(open_i80, ESPSIM_PANIC, "ESP32-S2 builds its I80 bus on I2S");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(some_pins_are_only_inputs),
        cmocka_unit_test(psram_takes_two_pins_of_the_esp32_where_it_is_fitted),
        cmocka_unit_test(each_chip_has_its_own_rule_for_spi_dma_channels),
        cmocka_unit_test(spi_has_each_chips_longest_transaction_and_slowest_clock),
        cmocka_unit_test(the_esp32s_spi_rests_low_and_is_slow_through_the_matrix),
        cmocka_unit_test(only_the_s2s_spi2_reads_psram),
        cmocka_unit_test(uarts_have_each_chips_divider_sources_and_rating),
        cmocka_unit_test(the_i80_bus_that_is_built_on_i2s_is_refused_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
