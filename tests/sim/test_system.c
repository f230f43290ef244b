/* What drivers call around the peripherals: FreeRTOS's signals, the C library, and small calls. */
#include "bench.h"

#include "driver/gpio.h"
#include "esp_log.h"
#include "esp_psram.h"
#include "esp_random.h"
#include "esp_timer.h"
#include "freertos/event_groups.h"
#include "freertos/semphr.h"

#include <sys/time.h>
#include <time.h>
#include <unistd.h>

ON_CHIP(notify_self)
{
    TaskHandle_t self = xTaskGetCurrentTaskHandle();
    uint32_t value = 0;
    assert_true(xTaskNotify(self, 1, eSetBits));
    assert_true(xTaskNotify(self, 4, eSetBits));
    assert_false(xTaskNotify(self, 9, eSetValueWithoutOverwrite));
    assert_true(xTaskNotifyWait(UINT32_MAX, 1, &value, 0));
    assert_int_equal(value, 5);
    assert_false(xTaskNotifyWait(0, 0, &value, 1));
    assert_int_equal(value, 4);
    assert_int_equal(ulTaskNotifyTake(pdFALSE, 0), 4);
    assert_int_equal(ulTaskNotifyTake(pdTRUE, 0), 3);
    assert_int_equal(ulTaskNotifyTake(pdFALSE, 1), 0);

    assert_true(xTaskNotify(self, 7, eSetValueWithOverwrite));
    assert_true(xTaskNotifyWait(0, 0, NULL, 0));
    assert_false(xTaskNotifyWait(2, 0, &value, 0));
    assert_int_equal(value, 5);
}

TEST(a_notification_has_a_value_and_is_pending_once)
{
    bench_run_on("esp32s3", notify_self);
    assert_int_equal(bench.result.time, 20 * WAVE_MS + WAVE_US);
}

static EventGroupHandle_t group;
static unsigned released;

ON_CHIP(await_both_bits)
{
    released += xEventGroupWaitBits(group, 3, pdTRUE, pdTRUE, portMAX_DELAY) == 7;
    vTaskDelete(NULL);
}

ON_CHIP(use_event_group)
{
    group = xEventGroupCreate();
    for (int i = 0; i < 2; i++)
        xTaskCreate(await_both_bits, "waiter", 2048, NULL, 5, NULL);
    xEventGroupSetBits(group, 5);
    assert_int_equal(xEventGroupWaitBits(group, 2, pdTRUE, pdFALSE, 1), 5);
    assert_int_equal(released, 0);
    xEventGroupSetBits(group, 2);
    assert_int_equal(xEventGroupGetBits(group), 4);
    vEventGroupDelete(group);
}

TEST(event_bits_release_every_waiter_before_they_are_cleared)
{
    bench_run_on("esp32s3", use_event_group);
    assert_int_equal(released, 2);
}

static void take_and_tell(void *mutex)
{
    assert_false(xSemaphoreGiveRecursive(mutex));
    released = (unsigned)xSemaphoreTakeRecursive(mutex, portMAX_DELAY);
    vTaskDelete(NULL);
}

ON_CHIP(use_mutex_and_mailbox)
{
    SemaphoreHandle_t mutex = xSemaphoreCreateRecursiveMutex();
    released = 0;
    assert_true(xSemaphoreTakeRecursive(mutex, 0) && xSemaphoreTakeRecursive(mutex, 0));
    xTaskCreate(take_and_tell, "rival", 2048, mutex, 5, NULL);
    for (unsigned gives = 1; gives <= 2; gives++) {
        assert_true(xSemaphoreGiveRecursive(mutex));
        vTaskDelay(1);
        assert_int_equal(released, gives - 1);
    }

    QueueHandle_t mailbox = xQueueCreate(1, 1);
    char letter = 0;
    assert_true(xQueueOverwrite(mailbox, "a") && xQueueOverwrite(mailbox, "b"));
    assert_true(xQueuePeek(mailbox, &letter, 0));
    assert_int_equal(letter, 'b');
    assert_int_equal(uxQueueSpacesAvailable(mailbox), 0);
    xQueueReset(mailbox);
    assert_false(xQueuePeek(mailbox, &letter, 0));
}

TEST(a_recursive_mutex_counts_and_a_mailbox_keeps_the_latest)
{
    bench_run_on("esp32s3", use_mutex_and_mailbox);
}

/* What std::chrono's clocks call. */
int64_t steady_clock_ns(void) __asm__("_ZNSt6chrono3_V212steady_clock3nowEv");
int64_t system_clock_ns(void) __asm__("_ZNSt6chrono3_V212system_clock3nowEv");

ON_CHIP(sleep_and_read_clocks)
{
    usleep(300);
    assert_int_equal(espsim_now(), 300 * WAVE_US);
    nanosleep(&(struct timespec){0, 15000000}, NULL);
    assert_int_equal(espsim_now(), 20 * WAVE_MS);
    sleep(2);
    struct timespec precise;
    struct timeval coarse;
    clock_gettime(CLOCK_MONOTONIC, &precise);
    gettimeofday(&coarse, NULL);
    assert_int_equal(precise.tv_nsec, 20000000);
    assert_int_equal(coarse.tv_usec, 20000);
    assert_int_equal(time(NULL), 2);
    assert_int_equal(steady_clock_ns(), 2020000000);
    assert_int_equal(system_clock_ns(), 2020000000);
}

TEST(the_c_library_keeps_virtual_time)
{
    bench_run_on("esp32s3", sleep_and_read_clocks);
    assert_true(time(NULL) > 1000000000);
}

static void *use_host_library(void *seconds)
{
    void *volatile block = realloc(malloc(10), 1000000);
    free(block);
    usleep(1);
    *(time_t *)seconds = time(NULL);
    return NULL;
}

ON_CHIP(start_host_thread)
{
    time_t seconds = 0;
    g_thread_join(g_thread_new("host", use_host_library, &seconds));
    assert_true(seconds > 1000000000);
    assert_int_equal(espsim_now(), 0);
}

TEST(a_host_thread_keeps_the_host_library_during_a_run)
{
    bench_run_on("esp32s3", start_host_thread);
}

ON_CHIP(place_memory)
{
    static EXT_RAM_BSS_ATTR uint8_t outside[100];
    static uint8_t inside[100];
    espsim_memory_t psram = bench.config.psram;
    assert_int_equal(espsim_memory_of(outside + 99), psram);
    assert_int_equal(espsim_memory_of(inside), ESPSIM_MEMORY_SRAM);
    assert_int_equal(esp_psram_is_initialized(), psram != ESPSIM_MEMORY_SRAM);
    void *block = heap_caps_malloc_prefer(100, 2, MALLOC_CAP_SPIRAM, MALLOC_CAP_INTERNAL);
    assert_non_null(block);
    assert_int_equal(espsim_memory_of(block), psram);
}

TEST(psram_is_used_where_it_is_fitted)
{
    bench_run_on("esp32s3", place_memory);
    bench_run_on("esp32c3", place_memory);
}

static void note_time(void *when)
{
    *(uint32_t *)when = esp_log_timestamp();
}

ON_CHIP(make_small_calls)
{
    uint32_t fired_ms = 0;
    esp_timer_handle_t timer = NULL;
    assert_ok(esp_timer_create(&(esp_timer_create_args_t){note_time, .arg = &fired_ms}, &timer));
    assert_int_equal(esp_timer_restart(timer, 1), ESP_ERR_INVALID_STATE);
    assert_ok(esp_timer_start_once(timer, 1000));
    assert_ok(esp_timer_restart(timer, 3000));
    vTaskDelay(1);
    assert_int_equal(fired_ms, 3);

    uint64_t noise = 0;
    esp_fill_random(&noise, sizeof noise);
    assert_true(noise > UINT32_MAX);
    vTaskPrioritySet(NULL, 7);
    assert_int_equal(uxTaskPriorityGet(NULL), 7);
    assert_int_equal(uart_flush(UART_NUM_1), ESP_FAIL);
    assert_int_equal(gpio_set_drive_capability(GPIO_NUM_4, GPIO_DRIVE_CAP_MAX),
                     ESP_ERR_INVALID_ARG);
    assert_ok(gpio_set_drive_capability(GPIO_NUM_4, GPIO_DRIVE_CAP_3));
    ESP_LOG_BUFFER_HEX(esp_get_idf_version(), "0123456789abcdefg", 17);
}

TEST(small_calls_do_what_they_say)
{
    char log[256] = "";
    bench_use("esp32s3");
    bench.config.log = fmemopen(log, sizeof log - 1, "w");
    bench_run(make_small_calls);
    fclose(bench.config.log);
    assert_holds(log, "64 65 66\nI (10) v5.5.5: 67\n");
    bench_note(ESPSIM_NOTE_PIN, "drive strength");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_notification_has_a_value_and_is_pending_once),
        cmocka_unit_test(event_bits_release_every_waiter_before_they_are_cleared),
        cmocka_unit_test(a_recursive_mutex_counts_and_a_mailbox_keeps_the_latest),
        cmocka_unit_test(the_c_library_keeps_virtual_time),
        cmocka_unit_test(a_host_thread_keeps_the_host_library_during_a_run),
        cmocka_unit_test(psram_is_used_where_it_is_fitted),
        cmocka_unit_test(small_calls_do_what_they_say),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
