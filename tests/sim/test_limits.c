/* The notes that say which limit was hit. */
#include "bench.h"

#include "freertos/semphr.h"

#include <string.h>

#define MHZ 1000000
#define FRAME_BYTES 200000

static const parlio_transmit_config_t plainly;

/* 5 ms at 20 MHz, whose first bit is word 100. */
ON_CHIP(send_frame_from_psram)
{
    esp_lcd_panel_io_handle_t io = bench_open_i80(16, FRAME_BYTES, 20 * MHZ);
    uint16_t *words = esp_lcd_i80_alloc_draw_buffer(io, FRAME_BYTES, MALLOC_CAP_SPIRAM);
    for (size_t i = 100; i < FRAME_BYTES / 2; i += 100)
        words[i] = 0xFFFF;
    bench_record(16);
    assert_ok(esp_lcd_panel_io_tx_color(io, -1, words, FRAME_BYTES));
    assert_ok(esp_lcd_panel_io_del(io));
}

TEST(octal_psram_feeds_i80_under_moderate_load_only)
{
    bench_use("esp32s3");
    for (bench.config.faults.seed = 0; bench.config.faults.seed < 20; bench.config.faults.seed++) {
        bench.config.faults.bus_load_percent = 40;
        bench_run(send_frame_from_psram);
        assert_no_note(ESPSIM_NOTE_UNDERRUN);
    }
    bench.config.faults.bus_load_percent = 80;
    bench_run(send_frame_from_psram);
    bench_note(ESPSIM_NOTE_UNDERRUN, "under a bus load of 80% octal PSRAM gives 24 MB/s");
    /* So the frame takes 40/24 of its time, after 200 us of writing it back. */
    assert_in_range(bench.result.time, 8400 * WAVE_US, 8650 * WAVE_US);

    wave_time_t time = bench.result.time;
    bench_run(send_frame_from_psram);
    assert_int_equal(bench.result.time, time);
    bench.config.faults.seed++;
    bench_run(send_frame_from_psram);
    assert_int_not_equal(bench.result.time, time);

    bench.config.faults.bus_load_percent = 100;
    bench_run(send_frame_from_psram);
    bench_note(ESPSIM_NOTE_UNDERRUN, "under a bus load of 100% octal PSRAM gives 1.2 MB/s");
}

TEST(quad_psram_starves_i80)
{
    bench_use("esp32s3");
    bench.config.psram = ESPSIM_MEMORY_QUAD;
    bench_run(send_frame_from_psram);
    const espsim_note_t *note =
        bench_note(ESPSIM_NOTE_UNDERRUN, "reads 40 MB/s, and quad PSRAM can give it only 30 MB/s");
    assert_int_equal(note->severity, ESPSIM_ERROR);
}

TEST(a_stall_counts_from_the_first_bit_and_the_fifo_bridges_a_short_one)
{
    bench_use("esp32s3");
    bench.config.faults.stall_after = WAVE_MS;
    bench.config.faults.stall_length = 3 * WAVE_US;
    bench_run(send_frame_from_psram);
    assert_no_note(ESPSIM_NOTE_UNDERRUN);

    bench.config.faults.stall_length = 50 * WAVE_US;
    bench_run(send_frame_from_psram);
    const espsim_note_t *note =
        bench_note(ESPSIM_NOTE_UNDERRUN, "stalled for 50 us, and the FIFO lasts 4 us");
    assert_int_equal(note->time - bench.trace.changes[0].time, 1004 * WAVE_US);
    assert_in_range(note->value, 46 * 20, 46 * 20 + 1);
}

static parlio_tx_unit_handle_t open_parlio(void)
{
    parlio_tx_unit_config_t config = bench_parlio(8, 8 * MHZ);
    parlio_tx_unit_handle_t unit = bench_open_parlio(&config);
    bench_record(8);
    return unit;
}

ON_CHIP(send_two_chunks_and_a_later_one)
{
    static const uint8_t bytes[80] = {1};
    parlio_tx_unit_handle_t unit = open_parlio();
    for (int i = 0; i < 3; i++) {
        vTaskDelay(i == 2);
        assert_ok(parlio_tx_unit_transmit(unit, bytes, 8 * sizeof bytes, &plainly));
    }
}

TEST(a_late_interrupt_leaves_a_gap_between_chunks)
{
    bench_use("esp32p4");
    bench.config.assumed.irq_latency = 25 * WAVE_US;
    bench_run(send_two_chunks_and_a_later_one);
    const espsim_note_t *note = bench_note(ESPSIM_NOTE_GAP, "parlio pauses for 28 us");
    assert_int_equal(note->count, 1);
    assert_int_equal(note->value, 28 * WAVE_US);
    assert_int_equal(note->time, bench.trace.changes[0].time + 10 * WAVE_US);
}

static enum {
    DEFAULT_THRESHOLD,
    IGNORED_THRESHOLD,
    RAISED_THRESHOLD
} threshold;

ON_CHIP(send_on_uart)
{
    static const uint8_t bytes[300];
    uart_config_t config = bench_uart(4 * MHZ);
    bench_open_uart(UART_NUM_1, bench.pins[0], &config, 1000);
    if (threshold == IGNORED_THRESHOLD)
        assert_ok(uart_set_tx_empty_threshold(UART_NUM_1, 100));
    if (threshold == RAISED_THRESHOLD)
        assert_ok(uart_enable_tx_intr(UART_NUM_1, 1, 100));
    assert_int_equal(uart_write_bytes(UART_NUM_1, bytes, sizeof bytes), sizeof bytes);
    assert_ok(uart_wait_tx_done(UART_NUM_1, 10));
}

TEST(a_uart_runs_dry_unless_its_threshold_is_really_raised)
{
    bench_use("esp32s3");
    bench.config.assumed.irq_latency = 100 * WAVE_US;
    threshold = IGNORED_THRESHOLD;
    bench_run(send_on_uart);
    assert_int_equal(bench_note(ESPSIM_NOTE_LATE_REFILL, "ran dry for 75 us")->count, 2);
    bench_note(ESPSIM_NOTE_MISUSE, "uart_set_tx_empty_threshold does nothing");
    bench_note(ESPSIM_NOTE_MISUSE, "uart_wait_tx_done returned early");
    threshold = RAISED_THRESHOLD;
    bench_run(send_on_uart);
    assert_no_note(ESPSIM_NOTE_LATE_REFILL);

    bench.config.assumed.irq_latency = 24 * WAVE_US;
    threshold = DEFAULT_THRESHOLD;
    bench_run(send_on_uart);
    assert_no_note(ESPSIM_NOTE_LATE_REFILL);
}

static bool frees;

ON_CHIP(touch_buffer_in_flight)
{
    uint8_t *bytes = heap_caps_calloc(1, 800, MALLOC_CAP_DMA);
    assert_ok(parlio_tx_unit_transmit(open_parlio(), bytes, 8 * 800, &plainly));
    esp_rom_delay_us(50);
    if (frees)
        free(bytes);
    else
        bytes[0] = bytes[700] = 4;
}

TEST(a_buffer_written_while_it_streams_tears)
{
    frees = false;
    bench_run_on("esp32c6", touch_buffer_in_flight);
    bench_note(ESPSIM_NOTE_BUFFER_WRITTEN, "written while parlio");
    assert_int_equal(bench.trace.count, 2);
    assert_int_equal(bench.trace.changes[0].time, 3 * WAVE_US + 700 * 125 * WAVE_NS);
    frees = true;
    bench_run(touch_buffer_in_flight);
    bench_note(ESPSIM_NOTE_BUFFER_WRITTEN, "freed while parlio");
}

static struct {
    uint32_t h_res;
    bool writes_back;
    int refreshes;
    wave_time_t start, vsync, buffer_read;
} rgb;

static bool on_vsync(esp_lcd_panel_handle_t panel G_GNUC_UNUSED,
                     const esp_lcd_rgb_panel_event_data_t *event G_GNUC_UNUSED,
                     void *user G_GNUC_UNUSED)
{
    rgb.vsync = espsim_now();
    return false;
}

static bool on_buffer_read(esp_lcd_panel_handle_t panel G_GNUC_UNUSED,
                           const esp_lcd_rgb_panel_event_data_t *event G_GNUC_UNUSED,
                           void *user G_GNUC_UNUSED)
{
    rgb.buffer_read = espsim_now();
    return false;
}

/* One line that is all high, and two lines of front porch. */
ON_CHIP(send_rgb_line)
{
    esp_lcd_rgb_panel_config_t config = bench_rgb(8, rgb.h_res, 1);
    config.timings.vsync_front_porch = 2;
    void *buffer = NULL;
    esp_lcd_panel_handle_t panel = bench_open_rgb(&config, &buffer);
    assert_ok(esp_lcd_rgb_panel_register_event_callbacks(
        panel,
        &(esp_lcd_rgb_panel_event_callbacks_t){.on_vsync = on_vsync,
                                               .on_frame_buf_complete = on_buffer_read},
        NULL));
    memset(buffer, 1, rgb.h_res);
    if (rgb.writes_back)
        assert_ok(esp_lcd_panel_draw_bitmap(panel, 0, 0, (int)rgb.h_res, 1, buffer));
    rgb.start = (espsim_now() + WAVE_US - 1) / WAVE_US * WAVE_US;
    bench_record(1);
    for (int i = 0; i < rgb.refreshes; i++) {
        assert_ok(esp_lcd_rgb_panel_refresh(panel));
        esp_rom_delay_us(rgb.h_res / 5);
    }
}

static void run_rgb(uint32_t h_res, bool writes_back, int refreshes)
{
    rgb.h_res = h_res;
    rgb.writes_back = writes_back;
    rgb.refreshes = refreshes;
    bench_run(send_rgb_line);
}

TEST(a_long_rgb_line_wraps_its_register)
{
    const wave_time_t pixel = 156250;
    bench_use("esp32p4");
    run_rgb(4095, true, 1);
    assert_int_equal(bench.result.note_count, 0);
    assert_int_equal(bench.trace.changes[1].time - bench.trace.changes[0].time, 4095 * pixel);
    run_rgb(4096 + 32, true, 1);
    bench_note(ESPSIM_NOTE_WRAPPED, "line length is 4128, and its register takes 1 to 4096");
    assert_int_equal(bench.trace.changes[1].time - bench.trace.changes[0].time, 32 * pixel);
}

TEST(rgb_interrupts_come_where_they_are_assumed_to)
{
    const wave_time_t pixel = 156250;
    bench_use("esp32p4");
    run_rgb(999, true, 1);
    wave_time_t last_pixel = rgb.start + bench.trace.changes[1].time + 2 * WAVE_US;
    assert_int_equal(rgb.vsync, last_pixel + 2000 * pixel);
    assert_int_equal(rgb.buffer_read, last_pixel - (128 + 8) * pixel);
    bench.config.assumed.rgb_vsync_clocks = 3;
    run_rgb(999, true, 1);
    assert_int_equal(rgb.vsync, last_pixel + 3 * pixel);
}

TEST(rgb_misuse_is_noted)
{
    bench_use("esp32p4");
    run_rgb(1000, false, 1);
    bench_note(ESPSIM_NOTE_MISUSE, "not written back from the cache");
    run_rgb(1000, true, 2);
    bench_note(ESPSIM_NOTE_ABORTED, "esp_lcd_rgb_panel_refresh cut a transfer short");
    bench_use("esp32s3");
    run_rgb(1000, false, 1);
    assert_no_note(ESPSIM_NOTE_MISUSE);
}

ON_CHIP(stream_rgb)
{
    esp_lcd_rgb_panel_config_t config = bench_rgb(8, 31, 1);
    config.flags.refresh_on_demand = false;
    void *buffer = NULL;
    bench_record(1);
    esp_lcd_panel_handle_t panel = bench_open_rgb(&config, &buffer);
    assert_ok(esp_lcd_panel_draw_bitmap(panel, 30, 0, 31, 1, "\1"));
    assert_int_equal(esp_lcd_rgb_panel_refresh(panel), ESP_ERR_INVALID_STATE);
    esp_rom_delay_us(105);
}

ON_CHIP(loop_parlio)
{
    static const uint8_t buffers[2][80] = {{1}, {2}};
    const parlio_transmit_config_t loop = {.flags.loop_transmission = true};
    parlio_tx_unit_handle_t unit = open_parlio();
    for (size_t i = 0; i < 2; i++) {
        assert_ok(parlio_tx_unit_transmit(unit, buffers[i], 8 * sizeof buffers[i], &loop));
        esp_rom_delay_us(50);
    }
    assert_ok(parlio_tx_unit_disable(unit));
}

static void assert_ten_pulses_10_us_apart(void)
{
    assert_int_equal(bench.trace.count, 20);
    for (size_t i = 2; i < 20; i++)
        assert_int_equal(bench.trace.changes[i].time - bench.trace.changes[i - 2].time,
                         10 * WAVE_US);
}

TEST(endless_modes_repeat_with_no_gap)
{
    bench_use("esp32p4");
    bench.config.time_limit = 0;
    bench_run(stream_rgb);
    assert_ten_pulses_10_us_apart();
    bench_run(loop_parlio);
    assert_ten_pulses_10_us_apart();
    assert_int_equal(bench.trace.changes[8].toggled, 1);
    assert_int_equal(bench.trace.changes[10].toggled, 2);
}

ON_CHIP(misplace_pins)
{
    parlio_tx_unit_config_t config = bench_parlio(4, 8 * MHZ);
    config.data_gpio_nums[1] = bench.pins[0];
    config.data_gpio_nums[3] = GPIO_NUM_24;
    config.clk_out_gpio_num = bench.pins[1];
    config.valid_gpio_num = GPIO_NUM_4;
    bench_open_parlio(&config);
    bench_record(3);
}

TEST(bad_pins_are_noted)
{
    bench_run_on("esp32c6", misplace_pins);
    assert_int_equal(
        bench_note(ESPSIM_NOTE_PIN,
                   "GPIO0 is used twice: parlio data line 1 takes it from parlio data line 0")
            ->severity,
        ESPSIM_ERROR);
    assert_int_equal(
        bench_note(ESPSIM_NOTE_PIN, "GPIO24 belongs to the ESP32-C6's flash")->severity,
        ESPSIM_ERROR);
    assert_int_equal(bench_note(ESPSIM_NOTE_PIN, "GPIO4 is a strapping pin")->severity,
                     ESPSIM_WARNING);
    bench_note(ESPSIM_NOTE_PIN, "GPIO1 carries parlio clock");
    assert_int_equal(bench.result.note_count, 4);

    /* WR and DC share a pin that is not recorded. */
    bench_run_on("esp32s3", send_frame_from_psram);
    assert_int_equal(bench.result.note_count, 0);
}

ON_CHIP(spoil_transfers)
{
    static const uint8_t pulse[8] = {1};
    parlio_tx_unit_handle_t unit = open_parlio();
    espsim_inject(ESPSIM_INJECT_FAIL, 1, 0);
    assert_ok(parlio_tx_unit_transmit(unit, pulse, 64, &plainly));
    assert_int_equal(parlio_tx_unit_transmit(unit, pulse, 64, &plainly), ESP_FAIL);
    vTaskDelay(1);

    espsim_inject(ESPSIM_INJECT_HANG, 0, 0);
    assert_ok(parlio_tx_unit_transmit(unit, pulse, 64, &plainly));
    assert_int_equal(parlio_tx_unit_wait_all_done(unit, 10), ESP_ERR_TIMEOUT);
    assert_ok(parlio_tx_unit_disable(unit));
    assert_ok(parlio_tx_unit_enable(unit));

    espsim_inject(ESPSIM_INJECT_HANG, 0, 5 * WAVE_MS);
    assert_ok(parlio_tx_unit_transmit(unit, pulse, 64, &plainly));
    assert_ok(parlio_tx_unit_wait_all_done(unit, -1));
}

TEST(an_injection_spoils_one_transfer)
{
    bench_run_on("esp32c6", spoil_transfers);
    assert_int_equal(bench.trace.count, 4);
    assert_int_equal(bench.trace.changes[2].time, 25003 * WAVE_US);
}

ON_CHIP(hold_interrupts_off)
{
    static const uint8_t pulse[8] = {1};
    portMUX_TYPE lock = portMUX_INITIALIZER_UNLOCKED;
    parlio_tx_unit_handle_t unit = open_parlio();
    for (int i = 0; i < 2; i++)
        assert_ok(parlio_tx_unit_transmit(unit, pulse, 64, &plainly));
    portENTER_CRITICAL(&lock);
    esp_rom_delay_us(100);
    portEXIT_CRITICAL(&lock);
}

TEST(a_critical_section_holds_up_the_next_chunk)
{
    bench_run_on("esp32c6", hold_interrupts_off);
    assert_int_equal(bench.trace.changes[0].time, 3 * WAVE_US);
    assert_int_equal(bench.trace.changes[2].time, 103 * WAVE_US);
}

ON_CHIP(poll_spi_from_psram)
{
    spi_device_handle_t device = bench_open_spi(SPI2_HOST, bench.pins[0], 2500000);
    spi_transaction_t transaction = {.length = 8 * 12000,
                                     .tx_buffer = heap_caps_calloc(1, 12000, MALLOC_CAP_SPIRAM)};
    assert_ok(spi_device_acquire_bus(device, portMAX_DELAY));
    for (int i = 0; i < 2; i++)
        assert_ok(spi_device_polling_transmit(device, &transaction));
}

TEST(the_spi_driver_takes_time_to_copy_from_psram)
{
    bench_run_on("esp32s3", poll_spi_from_psram);
    assert_in_range(bench_note(ESPSIM_NOTE_GAP, "spi2 pauses")->value, 111 * WAVE_US,
                    111400 * WAVE_NS);
}

ON_CHIP(ask_for_an_odd_clock)
{
    parlio_tx_unit_config_t config = bench_parlio(1, 12500000);
    bench_open_parlio(&config);
}

TEST(a_clock_that_comes_out_slow_is_noted)
{
    bench_run_on("esp32c6", ask_for_an_odd_clock);
    bench_note(ESPSIM_NOTE_CLOCK, "asked for 12.5 MHz, and its divider gives 12 MHz");
}

ON_CHIP(read_psram_twice_at_once)
{
    void *buffer = heap_caps_calloc(1, 10000, MALLOC_CAP_SPIRAM);
    spi_transaction_t transaction = {SPI_TRANS_DMA_USE_PSRAM, .length = 8000, .tx_buffer = buffer};
    assert_ok(esp_lcd_panel_io_tx_color(bench_open_i80(8, 10000, 20 * MHZ), -1, buffer, 10000));
    spi_device_handle_t device = bench_open_spi(SPI2_HOST, bench.pins[17], 80 * MHZ);
    assert_int_equal(spi_device_transmit(device, &transaction), ESP_ERR_INVALID_STATE);
}

TEST(a_later_transfer_gets_the_bandwidth_that_an_earlier_one_leaves)
{
    bench_use("esp32s3");
    bench.config.psram = ESPSIM_MEMORY_QUAD;
    bench.config.assumed.usable_bandwidth_percent = 60;
    bench_run(read_psram_twice_at_once);
    bench_note(ESPSIM_NOTE_UNDERRUN, "reads 10 MB/s, and quad PSRAM can give it only 4 MB/s");
}

ON_CHIP(write_and_free_buffer_in_flight)
{
    uint8_t *bytes = heap_caps_calloc(1, 800, MALLOC_CAP_DMA);
    bytes[600] = 1;
    assert_ok(parlio_tx_unit_transmit(open_parlio(), bytes, 8 * 800, &plainly));
    bytes[600] = 2;
    heap_caps_free(bytes);
}

TEST(a_freed_buffer_is_sent_as_it_was_given)
{
    bench_run_on("esp32c6", write_and_free_buffer_in_flight);
    assert_int_equal(bench.trace.count, 2);
    assert_int_equal(bench.trace.changes[0].toggled, 1);
}

/* Characters leave the FIFO at 1, 11, 21 us and so on. At 95 us it holds the threshold of 10. */
ON_CHIP(write_at_the_threshold)
{
    static const char bytes[20];
    uart_config_t config = bench_uart(MHZ);
    bench_open_uart(UART_NUM_1, bench.pins[0], &config, 1000);
    assert_int_equal(uart_tx_chars(UART_NUM_1, bytes, sizeof bytes), sizeof bytes);
    espsim_spend_time(95 * WAVE_US - espsim_now());
    assert_int_equal(uart_write_bytes(UART_NUM_1, bytes, 1), 1);
}

TEST(a_uart_interrupts_only_below_its_threshold)
{
    bench_use("esp32s3");
    bench.config.assumed.irq_latency = 130 * WAVE_US;
    bench_run(write_at_the_threshold);
    bench_note(ESPSIM_NOTE_LATE_REFILL, "ran dry for 30 us");
}

/* A frame lasts 10 us, and the first ends at 11 us. */
ON_CHIP(stream_with_late_vsync)
{
    esp_lcd_rgb_panel_config_t config = bench_rgb(8, 31, 1);
    config.flags.refresh_on_demand = false;
    void *buffer = NULL;
    assert_ok(esp_lcd_rgb_panel_register_event_callbacks(
        bench_open_rgb(&config, &buffer),
        &(esp_lcd_rgb_panel_event_callbacks_t){.on_vsync = on_vsync}, NULL));
    rgb.vsync = 0;
    esp_rom_delay_us(55);
    assert_in_range(rgb.vsync, 36 * WAVE_US, 36200 * WAVE_NS);
}

TEST(an_interrupt_raised_again_while_pending_fires_once_on_time)
{
    bench_use("esp32p4");
    bench.config.time_limit = 0;
    bench.config.assumed.irq_latency = 25 * WAVE_US;
    bench_run(stream_with_late_vsync);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(octal_psram_feeds_i80_under_moderate_load_only),
        cmocka_unit_test(quad_psram_starves_i80),
        cmocka_unit_test(a_stall_counts_from_the_first_bit_and_the_fifo_bridges_a_short_one),
        cmocka_unit_test(a_late_interrupt_leaves_a_gap_between_chunks),
        cmocka_unit_test(a_uart_runs_dry_unless_its_threshold_is_really_raised),
        cmocka_unit_test(a_buffer_written_while_it_streams_tears),
        cmocka_unit_test(a_long_rgb_line_wraps_its_register),
        cmocka_unit_test(rgb_interrupts_come_where_they_are_assumed_to),
        cmocka_unit_test(rgb_misuse_is_noted),
        cmocka_unit_test(endless_modes_repeat_with_no_gap),
        cmocka_unit_test(bad_pins_are_noted),
        cmocka_unit_test(an_injection_spoils_one_transfer),
        cmocka_unit_test(a_critical_section_holds_up_the_next_chunk),
        cmocka_unit_test(the_spi_driver_takes_time_to_copy_from_psram),
        cmocka_unit_test(a_clock_that_comes_out_slow_is_noted),
        cmocka_unit_test(a_later_transfer_gets_the_bandwidth_that_an_earlier_one_leaves),
        cmocka_unit_test(a_freed_buffer_is_sent_as_it_was_given),
        cmocka_unit_test(a_uart_interrupts_only_below_its_threshold),
        cmocka_unit_test(an_interrupt_raised_again_while_pending_fires_once_on_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
