#include "bench.h"

#include <string.h>

bench_t bench;

static bool begin(wave_sink_t *sink G_GNUC_UNUSED, const wave_info_t *info,
                  GError **error G_GNUC_UNUSED)
{
    for (size_t i = 0; i < info->channel_count; i++)
        bench.trace.first_levels |= (uint32_t)info->channels[i].starts_high << i;
    bench.trace.levels = bench.trace.first_levels;
    return true;
}

static wave_time_t last_time(void)
{
    return bench.trace.count ? bench.trace.changes[bench.trace.count - 1].time : 0;
}

static bool take(wave_sink_t *sink G_GNUC_UNUSED, const wave_change_t *changes, size_t count,
                 GError **error)
{
    if (bench.sink_fails) {
        g_set_error(error, WAVE_ERROR, WAVE_ERROR_IO, "the disk is full");
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        assert_true(changes[i].toggled && changes[i].time > last_time());
        assert_true(bench.trace.count < BENCH_MAX_CHANGES);
        bench.trace.changes[bench.trace.count++] = changes[i];
        bench.trace.levels ^= changes[i].toggled;
    }
    return true;
}

static bool end(wave_sink_t *sink G_GNUC_UNUSED, wave_time_t time, GError **error G_GNUC_UNUSED)
{
    assert_true(bench.end == -1 && time >= last_time());
    bench.end = time;
    return true;
}

void bench_use(const char *chip)
{
    bench.config = espsim_default_config(espsim_chip_find(chip));
    bench.config.time_limit = 10 * WAVE_S;
    bench.sink_fails = false;
    size_t count = 0;
    for (espsim_severity_t severity = ESPSIM_INFO; severity <= ESPSIM_WARNING; severity++)
        for (int gpio = 0; gpio < ESPSIM_MAX_GPIOS; gpio++)
            if (espsim_check_pin(bench.config.chip, bench.config.psram, gpio).severity == severity)
                bench.pins[count++] = gpio;
}

espsim_outcome_t bench_try(void (*function)(void *))
{
    bench.trace.first_levels = bench.trace.levels = 0;
    bench.trace.count = 0;
    bench.end = -1;
    return espsim_run(&bench.config, function, NULL, &bench.result);
}

void bench_run(void (*function)(void *))
{
    espsim_outcome_t outcome = bench_try(function);
    assert_string_equal(bench.result.message, "");
    assert_int_equal(outcome, ESPSIM_FINISHED);
}

void bench_run_on(const char *chip, void (*function)(void *))
{
    bench_use(chip);
    bench_run(function);
}

void bench_record(size_t count)
{
    static wave_sink_t sink = {begin, take, end, NULL};
    espsim_probe_t probes[WAVE_GROUP_CHANNELS];
    for (size_t i = 0; i < count; i++)
        probes[i] = (espsim_probe_t){bench.pins[i], "pin"};
    espsim_record(probes, count, &sink);
}

const espsim_note_t *bench_note(espsim_note_kind_t kind, const char *text)
{
    for (size_t i = 0; i < bench.result.note_count; i++)
        if (bench.result.notes[i].kind == kind && strstr(bench.result.notes[i].message, text))
            return &bench.result.notes[i];
    for (size_t i = 0; i < bench.result.note_count; i++)
        print_error("note: %s\n", bench.result.notes[i].message);
    fail_msg("no %s note says \"%s\"", espsim_note_kind_name(kind), text);
    abort();
}

void assert_holds(const char *text, const char *part)
{
    if (!strstr(text, part))
        fail_msg("\"%s\" lacks \"%s\"", text, part);
}

void assert_stops(void (*function)(void *), espsim_outcome_t outcome, const char *text)
{
    assert_int_equal(bench_try(function), outcome);
    assert_holds(bench.result.message, text);
}

void assert_no_note(espsim_note_kind_t kind)
{
    const espsim_note_t *note = espsim_find_note(&bench.result, kind);
    assert_string_equal(note ? note->message : "", "");
}

esp_lcd_i80_bus_config_t bench_i80_bus(size_t width, size_t max_bytes)
{
    esp_lcd_i80_bus_config_t config = {.dc_gpio_num = bench.pins[16],
                                       .wr_gpio_num = bench.pins[16],
                                       .clk_src = LCD_CLK_SRC_DEFAULT,
                                       .bus_width = width,
                                       .max_transfer_bytes = max_bytes};
    memcpy(config.data_gpio_nums, bench.pins, sizeof config.data_gpio_nums);
    return config;
}

esp_lcd_panel_io_i80_config_t bench_i80_device(uint32_t hz)
{
    return (esp_lcd_panel_io_i80_config_t){
        .cs_gpio_num = -1, .pclk_hz = hz, .trans_queue_depth = 2, .lcd_cmd_bits = 8};
}

esp_lcd_panel_io_handle_t bench_open_i80(size_t width, size_t max_bytes, uint32_t hz)
{
    esp_lcd_i80_bus_config_t bus_config = bench_i80_bus(width, max_bytes);
    esp_lcd_panel_io_i80_config_t config = bench_i80_device(hz);
    esp_lcd_i80_bus_handle_t bus = NULL;
    esp_lcd_panel_io_handle_t io = NULL;
    assert_ok(esp_lcd_new_i80_bus(&bus_config, &bus));
    assert_ok(esp_lcd_new_panel_io_i80(bus, &config, &io));
    return io;
}

esp_lcd_rgb_panel_config_t bench_rgb(size_t width, uint32_t h_res, uint32_t v_res)
{
    esp_lcd_rgb_panel_config_t config = {
        .clk_src = LCD_CLK_SRC_DEFAULT,
        .timings = {6400000, h_res, v_res, .hsync_pulse_width = 1, .vsync_pulse_width = 1},
        .data_width = width,
        .hsync_gpio_num = -1,
        .vsync_gpio_num = -1,
        .de_gpio_num = -1,
        .pclk_gpio_num = -1,
        .disp_gpio_num = -1,
        .flags.refresh_on_demand = true,
    };
    memcpy(config.data_gpio_nums, bench.pins, sizeof config.data_gpio_nums);
    return config;
}

esp_lcd_panel_handle_t bench_open_rgb(const esp_lcd_rgb_panel_config_t *config, void **buffer)
{
    esp_lcd_panel_handle_t panel = NULL;
    assert_ok(esp_lcd_new_rgb_panel(config, &panel));
    assert_ok(esp_lcd_panel_init(panel));
    assert_ok(esp_lcd_rgb_panel_get_frame_buffer(panel, 1, buffer));
    return panel;
}

parlio_tx_unit_config_t bench_parlio(size_t width, uint32_t hz)
{
    parlio_tx_unit_config_t config = {.clk_src = PARLIO_CLK_SRC_DEFAULT,
                                      .clk_in_gpio_num = -1,
                                      .output_clk_freq_hz = hz,
                                      .data_width = width,
                                      .clk_out_gpio_num = -1,
                                      .valid_gpio_num = -1,
                                      .trans_queue_depth = 2,
                                      .max_transfer_size = 65535};
    for (size_t i = 0; i < COUNT_OF(config.data_gpio_nums); i++)
        config.data_gpio_nums[i] = bench.pins[i];
    return config;
}

parlio_tx_unit_handle_t bench_open_parlio(const parlio_tx_unit_config_t *config)
{
    parlio_tx_unit_handle_t unit = NULL;
    assert_ok(parlio_new_tx_unit(config, &unit));
    assert_ok(parlio_tx_unit_enable(unit));
    return unit;
}

spi_bus_config_t bench_spi_bus(int mosi)
{
    return (spi_bus_config_t){.mosi_io_num = mosi,
                              .miso_io_num = -1,
                              .sclk_io_num = -1,
                              .quadwp_io_num = -1,
                              .quadhd_io_num = -1,
                              .max_transfer_sz = 40000};
}

spi_device_interface_config_t bench_spi_device(int hz)
{
    return (spi_device_interface_config_t){
        .clock_speed_hz = hz, .spics_io_num = -1, .queue_size = 2};
}

spi_device_handle_t bench_open_spi(spi_host_device_t host, int mosi, int hz)
{
    spi_bus_config_t bus = bench_spi_bus(mosi);
    spi_device_interface_config_t config = bench_spi_device(hz);
    spi_device_handle_t device = NULL;
    assert_ok(spi_bus_initialize(host, &bus, SPI_DMA_CH_AUTO));
    assert_ok(spi_bus_add_device(host, &config, &device));
    return device;
}

uart_config_t bench_uart(int baud)
{
    return (uart_config_t){
        .baud_rate = baud, .data_bits = UART_DATA_8_BITS, .stop_bits = UART_STOP_BITS_1};
}

void bench_open_uart(uart_port_t port, int pin, const uart_config_t *config, int ring_bytes)
{
    assert_ok(uart_driver_install(port, 256, ring_bytes, 0, NULL, 0));
    assert_ok(uart_param_config(port, config));
    assert_ok(uart_set_pin(port, pin, -1, -1, -1));
}
