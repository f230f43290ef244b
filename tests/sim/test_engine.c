/* Runs, waits, tasks, memory, pins and the recording. */
#include "bench.h"

#include "driver/gpio.h"
#include "esp_cache.h"
#include "esp_check.h"
#include "esp_timer.h"
#include "freertos/semphr.h"
#include "soc/spi_periph.h"

#include <string.h>

static SemaphoreHandle_t semaphore;

ON_CHIP(wait_for_ever)
{
    bench_record(1);
    espsim_spend_time(WAVE_MS);
    xSemaphoreTake(xSemaphoreCreateBinary(), portMAX_DELAY);
}

ON_CHIP(poll_for_ever)
{
    semaphore = xSemaphoreCreateBinary();
    while (!xSemaphoreTake(semaphore, 0))
        continue;
}

ON_CHIP(fail_check)
{
    assert_non_null(heap_caps_malloc(100, MALLOC_CAP_DMA));
    ESP_ERROR_CHECK(gpio_set_level(GPIO_NUM_22, 1));
}

/* What assert() calls, whether or not this build has NDEBUG. */
_Noreturn void fail_assert(const char *test, const char *file, unsigned line,
                           const char *function) __asm__("__assert_fail");

ON_CHIP(fail_assertion)
{
    fail_assert("x > 0", "main.c", 7, "f");
}

ON_CHIP(block_while_critical)
{
    portMUX_TYPE lock = portMUX_INITIALIZER_UNLOCKED;
    portENTER_CRITICAL(&lock);
    vTaskDelay(1);
}

TEST(a_run_returns_instead_of_hanging_or_aborting)
{
    bench_use("esp32s3");
    bench.config.time_limit = 5 * WAVE_MS;
    assert_stops(wait_for_ever, ESPSIM_DEADLOCK, "\"main\" waits in xSemaphoreTake");
    assert_int_equal(bench.end, WAVE_MS);
    assert_stops(poll_for_ever, ESPSIM_TIME_LIMIT, "5 ms");
    assert_int_equal(bench.result.time, 5 * WAVE_MS);
    assert_stops(fail_check, ESPSIM_PANIC, "ESP_ERR_INVALID_ARG: gpio_set_level(GPIO_NUM_22, 1)");
    assert_int_equal(bench.result.leaked_bytes, 100);
    assert_stops(fail_assertion, ESPSIM_PANIC, "main.c:7: assert failed: x > 0");
    assert_stops(block_while_critical, ESPSIM_PANIC, "vTaskDelay blocks in a critical section");
}

TEST(a_bad_config_is_named)
{
    bench_use("ESP32-C3");
    bench.config.psram = ESPSIM_MEMORY_OCTAL;
    assert_stops(wait_for_ever, ESPSIM_BAD_CONFIG, "ESP32-C3 takes no octal PSRAM");
    bench_use("esp32s3");
    bench.config.faults.bus_load_percent = 101;
    assert_stops(wait_for_ever, ESPSIM_BAD_CONFIG, "bus load");
    assert_null(espsim_chip_find("esp8266"));
}

ON_CHIP(keep_time)
{
    espsim_spend_cycles(240 * 3000);
    assert_int_equal(espsim_now(), 3 * WAVE_MS);
    vTaskDelay(1);
    assert_int_equal(espsim_now(), 10 * WAVE_MS);
    esp_rom_delay_us(7);
    assert_false(xSemaphoreTake(xSemaphoreCreateBinary(), pdMS_TO_TICKS(25)));
    assert_int_equal(espsim_now(), 30 * WAVE_MS);
    TickType_t woken = 2;
    assert_true(xTaskDelayUntil(&woken, 3));
    assert_int_equal(espsim_now(), 50 * WAVE_MS);
    while (esp_timer_get_time() < 50010)
        continue;
    assert_int_equal(espsim_now(), 50010 * WAVE_US);
}

TEST(waits_end_on_ticks)
{
    bench_run_on("esp32s3", keep_time);
}

static QueueHandle_t queue;
static GString *story;

static void consume(void *main_task)
{
    char letter = 0;
    while (xQueueReceive(queue, &letter, 3))
        g_string_append_printf(story, "%c%" PRIu32 " ", letter, esp_log_timestamp());
    xTaskNotifyGive(main_task);
    vTaskDelete(NULL);
}

static void produce(void *next_letter)
{
    xQueueSend(queue, next_letter, portMAX_DELAY);
    ++*(char *)next_letter;
}

ON_CHIP(use_tasks)
{
    char letter = 'a';
    esp_timer_handle_t timer = NULL;
    queue = xQueueCreate(1, 1);
    assert_true(xTaskCreate(consume, "consumer", 2048, xTaskGetCurrentTaskHandle(), 5, NULL));
    assert_ok(
        esp_timer_create(&(esp_timer_create_args_t){.callback = produce, .arg = &letter}, &timer));
    assert_ok(esp_timer_start_periodic(timer, 6000));
    vTaskDelay(2);
    assert_int_equal(esp_timer_delete(timer), ESP_ERR_INVALID_STATE);
    assert_ok(esp_timer_stop(timer));
    assert_ok(esp_timer_delete(timer));
    assert_int_equal(ulTaskNotifyTake(pdTRUE, portMAX_DELAY), 1);
}

TEST(tasks_and_timers_take_turns)
{
    story = g_string_new("");
    bench_run_on("esp32s3", use_tasks);
    assert_string_equal(story->str, "a6 b12 c18 ");
    assert_int_equal(bench.result.time, 40 * WAVE_MS);
    g_string_free(story, true);
}

static void (*task_body)(void *);

ON_CHIP(start_task_and_return)
{
    xTaskCreate(task_body, "leds", 2048, NULL, 0, NULL);
}

ON_CHIP(delay_and_return)
{
    vTaskDelay(1);
}

TEST(a_task_outlives_main_and_can_end_the_run)
{
    bench_use("esp32s3");
    task_body = wait_for_ever;
    assert_stops(start_task_and_return, ESPSIM_DEADLOCK, "\"leds\" waits in xSemaphoreTake");
    task_body = fail_check;
    assert_stops(start_task_and_return, ESPSIM_PANIC, "ESP_ERROR_CHECK");
    task_body = delay_and_return;
    assert_stops(start_task_and_return, ESPSIM_PANIC, "\"leds\" returned");
}

ON_CHIP(fill_memory)
{
    const size_t sram = (480 - 96) * 1024;
    assert_int_equal(heap_caps_get_free_size(MALLOC_CAP_INTERNAL), sram);
    uint8_t *all = heap_caps_aligned_alloc(128, sram, MALLOC_CAP_DMA);
    assert_true(all && (uintptr_t)all % 128 == 0);
    assert_null(heap_caps_malloc(1, MALLOC_CAP_DMA));
    uint8_t *spilt = heap_caps_calloc(3, 4, MALLOC_CAP_DEFAULT);
    assert_int_equal(espsim_memory_of(spilt + 11), ESPSIM_MEMORY_OCTAL);
    free(all);
    spilt[11] = 5;
    uint8_t *moved = realloc(spilt, 100);
    assert_int_equal(moved[11], 5);
    assert_int_equal(heap_caps_get_free_size(MALLOC_CAP_INTERNAL), sram - 100);
    free(moved);
    assert_null(heap_caps_calloc(SIZE_MAX / 2, 4, MALLOC_CAP_SPIRAM));
}

TEST(memory_runs_out_and_plain_free_gives_it_back)
{
    bench_run_on("esp32s3", fill_memory);
    assert_int_equal(bench.result.leaked_bytes, 0);
    bench_note(ESPSIM_NOTE_MEMORY, "ESP32-S3's internal RAM, which has 0 free");
}

static esp_err_t check_and_log(int value)
{
    esp_err_t ret = ESP_OK;
    ESP_RETURN_ON_FALSE(value, ESP_ERR_INVALID_ARG, "tag", "value is %d", value);
    ESP_GOTO_ON_ERROR(value, done, "quiet", "not shown");
done:
    return ret;
}

ON_CHIP(write_log)
{
    vTaskDelay(2);
    esp_log_level_set("quiet", ESP_LOG_NONE);
    ESP_LOGD("tag", "not shown");
    assert_int_equal(check_and_log(0), ESP_ERR_INVALID_ARG);
    assert_int_equal(check_and_log(ESP_ERR_TIMEOUT), ESP_ERR_TIMEOUT);
}

TEST(the_log_is_in_virtual_time)
{
    char text[100] = "";
    bench_use("esp32c3");
    bench.config.log = fmemopen(text, sizeof text, "w");
    bench_run(write_log);
    fclose(bench.config.log);
    assert_string_equal(text, "E (20) tag: value is 0\n");
}

TEST(pins_are_classed_by_chip)
{
    static const struct {
        const char *chip;
        espsim_memory_t psram;
        int gpio;
        espsim_pin_class_t pin_class;
        espsim_severity_t severity;
    } cases[] = {
        {"esp32s3", ESPSIM_MEMORY_QUAD, 33, ESPSIM_PIN_FREE, ESPSIM_INFO},
        {"esp32s3", ESPSIM_MEMORY_OCTAL, 33, ESPSIM_PIN_FLASH, ESPSIM_ERROR},
        {"esp32s3", ESPSIM_MEMORY_SRAM, 22, ESPSIM_PIN_MISSING, ESPSIM_ERROR},
        {"esp32s3", ESPSIM_MEMORY_SRAM, -1, ESPSIM_PIN_MISSING, ESPSIM_ERROR},
        {"esp32s3", ESPSIM_MEMORY_SRAM, 0, ESPSIM_PIN_STRAPPING, ESPSIM_WARNING},
        {"esp32p4", ESPSIM_MEMORY_HEX, 54, ESPSIM_PIN_FREE, ESPSIM_INFO},
        {"esp32p4", ESPSIM_MEMORY_HEX, 99, ESPSIM_PIN_MISSING, ESPSIM_ERROR},
        {"esp32c3", ESPSIM_MEMORY_SRAM, 18, ESPSIM_PIN_USB, ESPSIM_WARNING},
        {"esp32c6", ESPSIM_MEMORY_SRAM, 14, ESPSIM_PIN_PACKAGE, ESPSIM_WARNING},
        {"esp32c5", ESPSIM_MEMORY_SRAM, 11, ESPSIM_PIN_CONSOLE, ESPSIM_WARNING},
        {"esp32h2", ESPSIM_MEMORY_SRAM, 15, ESPSIM_PIN_FLASH, ESPSIM_ERROR},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        espsim_pin_check_t check =
            espsim_check_pin(espsim_chip_find(cases[i].chip), cases[i].psram, cases[i].gpio);
        assert_int_equal(check.pin_class, cases[i].pin_class);
        assert_int_equal(check.severity, cases[i].severity);
    }
}

static void assert_change(size_t index, wave_time_t time_ns, uint32_t toggled)
{
    assert_true(index < bench.trace.count);
    assert_int_equal(bench.trace.changes[index].time, time_ns * WAVE_NS);
    assert_int_equal(bench.trace.changes[index].toggled, toggled);
}

ON_CHIP(drive_pins)
{
    esp_rom_delay_us(5);
    bench_record(2);
    assert_ok(gpio_reset_pin(bench.pins[1]));
    esp_rom_delay_us(1);
    assert_ok(gpio_set_direction(bench.pins[0], GPIO_MODE_OUTPUT));
    assert_ok(gpio_set_level(bench.pins[0], 1));
    assert_ok(gpio_set_level(bench.pins[0], 0));
    esp_rom_gpio_connect_out_signal((uint32_t)bench.pins[0], SIG_GPIO_OUT_IDX, true, false);
    assert_ok(gpio_set_pull_mode(bench.pins[1], GPIO_PULLDOWN_ONLY));
    espsim_stop_recording();
    assert_ok(gpio_set_level(bench.pins[0], 1));
}

TEST(gpio_is_recorded_from_the_chosen_moment)
{
    bench_run_on("esp32c3", drive_pins);
    assert_int_equal(bench.trace.first_levels, 2);
    assert_int_equal(bench.trace.count, 3);
    assert_change(0, 1000, 1);
    assert_change(1, 1100, 1);
    assert_change(2, 1200, 3);
    assert_int_equal(bench.end, 2 * WAVE_US);
}

static unsigned chosen_units;

/* Unit k sends on pins[k]. The third inverts, and also shows on pins[4]. */
ON_CHIP(send_on_several_units)
{
    static uint8_t bytes[1500];
    static spi_transaction_t transactions[2];
    uint64_t seed = 1;
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)random_next(&seed);
    parlio_tx_unit_config_t config = bench_parlio(1, 2500000);
    parlio_tx_unit_handle_t unit = bench_open_parlio(&config);
    uart_config_t uart = bench_uart(4000000);
    bench_open_uart(UART_NUM_1, bench.pins[1], &uart, 2000);
    spi_device_handle_t devices[] = {bench_open_spi(SPI2_HOST, bench.pins[2], 2500000),
                                     bench_open_spi(SPI3_HOST, bench.pins[3], 2500000)};
    esp_rom_gpio_connect_out_signal((uint32_t)bench.pins[4], spi_periph_signal[SPI2_HOST].spid_out,
                                    true, false);
    assert_ok(esp_cache_msync(bytes, sizeof bytes, ESP_CACHE_MSYNC_FLAG_UNALIGNED));
    bench_record(5);
    if (chosen_units & 1)
        assert_ok(
            parlio_tx_unit_transmit(unit, bytes, 8 * sizeof bytes, &(parlio_transmit_config_t){0}));
    for (size_t i = 0; i < 2; i++) {
        transactions[i] = (spi_transaction_t){.length = 8000, .tx_buffer = bytes + i};
        if (chosen_units & 4u << i)
            assert_ok(spi_device_queue_trans(devices[i], &transactions[i], 0));
    }
    /* This comes last, since it takes time. */
    if (chosen_units & 2)
        assert_int_equal(uart_write_bytes(UART_NUM_1, bytes, sizeof bytes), sizeof bytes);
}

TEST(units_that_send_at_once_give_the_edges_they_give_alone)
{
    static const uint32_t channels[] = {1, 2, 4 | 16, 8};
    static trace_t together;
    chosen_units = 15;
    bench_run_on("esp32p4", send_on_several_units);
    together = bench.trace;
    assert_int_equal(together.first_levels, 2 | 16);
    for (size_t unit = 0; unit < COUNT_OF(channels); unit++) {
        chosen_units = 1u << unit;
        bench_run(send_on_several_units);
        size_t count = 0;
        for (size_t i = 0; i < together.count; i++) {
            if (together.changes[i].toggled & channels[unit]) {
                assert_int_equal(together.changes[i].toggled & channels[unit], channels[unit]);
                assert_int_equal(together.changes[i].time, bench.trace.changes[count++].time);
            }
        }
        assert_true(count == bench.trace.count && count > 3000);
    }
}

TEST(a_sink_that_fails_ends_the_run)
{
    bench_use("esp32p4");
    bench.sink_fails = true;
    chosen_units = 15;
    assert_stops(send_on_several_units, ESPSIM_SINK_FAILED, "the disk is full");
    assert_int_equal(bench.end, -1);
    assert_stops(drive_pins, ESPSIM_SINK_FAILED, "the disk is full");
}

static uint32_t toggle_count;

/* Changes a pin every 100 us, from 100 us on. */
ON_CHIP(toggle_and_rest)
{
    bench_record(1);
    for (uint32_t i = 1; i <= toggle_count; i++) {
        esp_rom_delay_us(100);
        esp_rom_gpio_connect_out_signal((uint32_t)bench.pins[0], SIG_GPIO_OUT_IDX, i & 1, false);
    }
    vTaskDelay(portMAX_DELAY);
}

TEST(the_time_limit_waits_up_to_a_second_for_still_pins)
{
    bench_use("esp32s3");
    bench.config.time_limit = WAVE_MS;
    bench.config.still_time = 150 * WAVE_US;
    toggle_count = 20;
    assert_int_equal(bench_try(toggle_and_rest), ESPSIM_TIME_LIMIT);
    assert_int_equal(bench.result.time, 2150 * WAVE_US);
    toggle_count = 30000;
    assert_int_equal(bench_try(toggle_and_rest), ESPSIM_TIME_LIMIT);
    assert_int_equal(bench.result.time, WAVE_MS + WAVE_S);
}

ON_CHIP(glitch_and_release_pin)
{
    const int gpio = bench.pins[0];
    bench_record(1);
    esp_rom_delay_us(1);
    esp_rom_gpio_connect_out_signal((uint32_t)gpio, SIG_GPIO_OUT_IDX, true, false);
    esp_rom_gpio_connect_out_signal((uint32_t)gpio, SIG_GPIO_OUT_IDX, false, false);
    esp_rom_delay_us(1);
    assert_ok(gpio_set_level(gpio, 1));
    assert_ok(gpio_set_direction(gpio, GPIO_MODE_INPUT));
}

TEST(a_pulse_of_no_width_and_a_released_pin_make_no_edge)
{
    bench_run_on("esp32s3", glitch_and_release_pin);
    assert_int_equal(bench.trace.count, 1);
    assert_change(0, 2000, 1);
}

ON_CHIP(clash_and_start_again)
{
    const uint32_t gpio = (uint32_t)bench.pins[0];
    esp_rom_gpio_connect_out_signal(gpio, FSPID_OUT_IDX, false, false);
    esp_rom_gpio_connect_out_signal(gpio, U1TXD_OUT_IDX, false, false);
    assert_ok(gpio_reset_pin(bench.pins[0]));
    esp_rom_gpio_connect_out_signal(gpio, U1TXD_OUT_IDX, false, false);
    bench_record(1);
}

TEST(resetting_a_pin_forgets_a_clash_on_it)
{
    bench_run_on("esp32s3", clash_and_start_again);
    assert_no_note(ESPSIM_NOTE_PIN);
}

TEST(the_result_names_every_pin_that_sent)
{
    chosen_units = 1 | 8;
    bench_run_on("esp32p4", send_on_several_units);
    assert_int_equal(bench.result.sending_pins, BIT64(bench.pins[0]) | BIT64(bench.pins[3]));
}

ON_CHIP(free_middle_of_block)
{
    heap_caps_free((uint8_t *)heap_caps_malloc(100, MALLOC_CAP_DMA) + 4);
}

TEST(freeing_the_middle_of_a_block_is_a_crash)
{
    bench_use("esp32s3");
    assert_stops(free_middle_of_block, ESPSIM_PANIC, "the middle of a block");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_run_returns_instead_of_hanging_or_aborting),
        cmocka_unit_test(a_bad_config_is_named),
        cmocka_unit_test(waits_end_on_ticks),
        cmocka_unit_test(tasks_and_timers_take_turns),
        cmocka_unit_test(a_task_outlives_main_and_can_end_the_run),
        cmocka_unit_test(memory_runs_out_and_plain_free_gives_it_back),
        cmocka_unit_test(the_log_is_in_virtual_time),
        cmocka_unit_test(pins_are_classed_by_chip),
        cmocka_unit_test(gpio_is_recorded_from_the_chosen_moment),
        cmocka_unit_test(units_that_send_at_once_give_the_edges_they_give_alone),
        cmocka_unit_test(a_sink_that_fails_ends_the_run),
        cmocka_unit_test(the_time_limit_waits_up_to_a_second_for_still_pins),
        cmocka_unit_test(a_pulse_of_no_width_and_a_released_pin_make_no_edge),
        cmocka_unit_test(resetting_a_pin_forgets_a_clash_on_it),
        cmocka_unit_test(the_result_names_every_pin_that_sent),
        cmocka_unit_test(freeing_the_middle_of_a_block_is_a_crash),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
