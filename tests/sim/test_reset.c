/* Each run starts on a fresh chip, however the run before it ended. */
#include "bench.h"

#include "driver/gpio.h"
#include "esp_log.h"
#include "esp_random.h"
#include "esp_timer.h"

#include <string.h>

#define MHZ 1000000

static GString *answers;

ON_CHIP(tick)
{
    g_string_append_printf(answers, "tick %" PRId64 "\n", espsim_now());
}

static void send_on_lcd(bool as_rgb, const uint8_t *bytes)
{
    if (as_rgb) {
        esp_lcd_rgb_panel_config_t config = bench_rgb(8, 100, 2);
        void *buffer = NULL;
        esp_lcd_panel_handle_t panel = bench_open_rgb(&config, &buffer);
        assert_ok(esp_lcd_panel_draw_bitmap(panel, 0, 0, 100, 2, bytes));
        assert_ok(esp_lcd_rgb_panel_refresh(panel));
    } else {
        assert_ok(esp_lcd_panel_io_tx_color(bench_open_i80(8, 1000, 5 * MHZ), -1, bytes, 1000));
    }
}

static bool uses_rgb;

/* Reads every part of the chip, changes it, and then crashes with all of it in use. */
ON_CHIP(use_everything_and_crash)
{
    static uint8_t bytes[1000];
    static spi_transaction_t transaction = {.length = 8000, .tx_buffer = bytes};
    g_string_append_printf(answers, "%" PRIu32 " %d %zu %d\n", esp_random(),
                           esp_log_level_get("tag"), heap_caps_get_free_size(MALLOC_CAP_INTERNAL),
                           gpio_get_level(bench.pins[19]));
    esp_fill_random(bytes, sizeof bytes);
    esp_log_level_set("tag", ESP_LOG_NONE);
    assert_ok(gpio_pullup_en(bench.pins[19]));
    bench_record(13);

    send_on_lcd(uses_rgb, bytes);
    parlio_tx_unit_config_t parlio = bench_parlio(1, 8 * MHZ);
    parlio.data_gpio_nums[0] = bench.pins[10];
    assert_ok(parlio_tx_unit_transmit(bench_open_parlio(&parlio), bytes, 8000,
                                      &(parlio_transmit_config_t){0}));
    assert_ok(spi_device_queue_trans(bench_open_spi(SPI2_HOST, bench.pins[11], 8 * MHZ),
                                     &transaction, 0));
    uart_config_t uart = bench_uart(4 * MHZ);
    bench_open_uart(UART_NUM_1, bench.pins[12], &uart, 2000);
    assert_int_equal(uart_write_bytes(UART_NUM_1, bytes, sizeof bytes), sizeof bytes);
    esp_timer_handle_t timer = NULL;
    assert_ok(esp_timer_create(&(esp_timer_create_args_t){.callback = tick}, &timer));
    assert_ok(esp_timer_start_periodic(timer, 60));
    esp_rom_delay_us(150);

    espsim_inject(ESPSIM_INJECT_FAIL, 0, 0);
    portMUX_TYPE lock = portMUX_INITIALIZER_UNLOCKED;
    portENTER_CRITICAL(&lock);
    vTaskDelay(1);
}

/* All that can be seen of a run. */
static char *describe_run(bool as_rgb)
{
    answers = g_string_new(NULL);
    uses_rgb = as_rgb;
    bench_use("esp32p4");
    bench.config.faults =
        (espsim_faults_t){.stall_length = 50 * WAVE_US, .stall_after = 5 * WAVE_US};
    assert_stops(use_everything_and_crash, ESPSIM_PANIC, "blocks in a critical section");
    const espsim_result_t *result = &bench.result;
    g_string_append_printf(answers, "%" PRId64 " %zu %" PRIx64 " %" PRIx32 "\n", result->time,
                           result->leaked_bytes, result->sending_pins, bench.trace.first_levels);
    for (size_t i = 0; i < result->note_count; i++)
        g_string_append_printf(answers, "%s x%" PRIu64 "\n", result->notes[i].message,
                               result->notes[i].count);
    for (size_t i = 0; i < bench.trace.count; i++)
        g_string_append_printf(answers, "%" PRId64 ":%" PRIx32 " ", bench.trace.changes[i].time,
                               bench.trace.changes[i].toggled);
    assert_true(bench.trace.count > 500);
    bench_note(ESPSIM_NOTE_UNDERRUN, "memory stalled");
    return g_string_free(answers, false);
}

TEST(nothing_leaks_from_one_run_into_the_next)
{
    g_autofree char *first_i80 = describe_run(false);
    g_autofree char *first_rgb = describe_run(true);
    g_autofree char *second_rgb = describe_run(true);
    g_autofree char *second_i80 = describe_run(false);
    assert_string_equal(second_i80, first_i80);
    assert_string_equal(second_rgb, first_rgb);
    assert_int_equal(espsim_now(), 0);
}

ON_CHIP(do_nothing)
{
}

TEST(a_call_between_runs_leaves_no_note)
{
    assert_int_equal(spi_device_polling_start(NULL, NULL, 1), ESP_ERR_INVALID_ARG);
    bench_run_on("esp32s3", do_nothing);
    assert_int_equal(bench.result.note_count, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nothing_leaks_from_one_run_into_the_next),
        cmocka_unit_test(a_call_between_runs_leaves_no_note),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
