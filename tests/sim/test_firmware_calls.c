/* What firmware calls around its LED driver: static and suspended tasks, timers and storage. */
#include "bench.h"

#include "driver/gpio.h"
#include "driver/gptimer.h"
#include "esp_mac.h"
#include "esp_timer.h"
#include "freertos/queue.h"
#include "freertos/timers.h"
#include "nvs_flash.h"

static unsigned count;
static int64_t last_us;

ON_CHIP(count_ticks)
{
    assert_string_equal(pcTaskGetName(NULL), "counter");
    for (;; count++)
        vTaskDelay(1);
}

ON_CHIP(suspend_and_resume)
{
    static StackType_t stack[2048];
    static StaticTask_t memory;
    TaskHandle_t task =
        xTaskCreateStatic(count_ticks, "counter", sizeof stack, NULL, 5, stack, &memory);
    vTaskDelay(3);
    vTaskSuspend(task);
    vTaskDelay(5);
    assert_int_equal(count, 3);
    vTaskResume(task);
    assert_int_equal(count, 4);
    vTaskSuspend(task);
    vTaskSuspend(NULL);
    fail();
}

TEST(a_suspended_task_stands_still_and_is_no_deadlock)
{
    count = 0;
    bench_run_on("esp32s3", suspend_and_resume);
    assert_int_equal(count, 4);
}

static void on_tick_timer(TimerHandle_t timer)
{
    ++*(unsigned *)pvTimerGetTimerID(timer);
    last_us = esp_timer_get_time();
}

ON_CHIP(use_tick_timers)
{
    count = 0;
    TimerHandle_t timer = xTimerCreate("frames", 2, pdTRUE, &count, on_tick_timer);
    esp_rom_delay_us(4000);
    xTimerStart(timer, 0);
    vTaskDelay(7);
    assert_int_equal(count, 3);
    assert_in_range(last_us, 60000, 60010);
    xTimerChangePeriod(timer, 5, 0);
    vTaskDelay(6);
    assert_in_range(last_us, 120000, 120010);
    xTimerStop(timer, 0);
    vTaskDelay(10);
    assert_int_equal(count, 4);
    xTimerDelete(timer, 0);

    timer = xTimerCreate("once", 1, pdFALSE, NULL, on_tick_timer);
    vTimerSetTimerID(timer, &count);
    xTimerStart(timer, 0);
    assert_true(xTimerIsTimerActive(timer));
    vTaskDelay(5);
    assert_false(xTimerIsTimerActive(timer));
    assert_int_equal(count, 5);
}

TEST(a_tick_timer_expires_on_ticks)
{
    bench_run_on("esp32c3", use_tick_timers);
}

static bool on_alarm(gptimer_handle_t timer G_GNUC_UNUSED, const gptimer_alarm_event_data_t *event,
                     void *user G_GNUC_UNUSED)
{
    assert_true(xPortInIsrContext());
    assert_int_equal(event->alarm_value, 500);
    count++;
    last_us = espsim_now() / WAVE_US;
    return false;
}

ON_CHIP(use_gptimer)
{
    count = 0;
    gptimer_handle_t timer = NULL;
    gptimer_config_t config = {.direction = GPTIMER_COUNT_UP, .resolution_hz = 500000};
    gptimer_alarm_config_t alarm = {500, 100, {.auto_reload_on_alarm = true}};
    assert_ok(gptimer_new_timer(&config, &timer));
    assert_ok(
        gptimer_register_event_callbacks(timer, &(gptimer_event_callbacks_t){on_alarm}, NULL));
    assert_ok(gptimer_set_alarm_action(timer, &alarm));
    assert_ok(gptimer_set_raw_count(timer, 400));
    assert_int_equal(gptimer_start(timer), ESP_ERR_INVALID_STATE);
    assert_ok(gptimer_enable(timer));
    assert_ok(gptimer_start(timer));
    esp_rom_delay_us(2000);
    assert_int_equal(count, 3);
    assert_int_equal(last_us, 200 + 2 * 800 + 2);
    portDISABLE_INTERRUPTS();
    portDISABLE_INTERRUPTS();
    esp_rom_delay_us(700);
    assert_int_equal(count, 3);
    portENABLE_INTERRUPTS();
    assert_int_equal(count, 4);
    esp_rom_delay_us(100);
    assert_ok(gptimer_stop(timer));
    esp_rom_delay_us(2000);
    uint64_t value = 0;
    assert_ok(gptimer_get_raw_count(timer, &value));
    assert_int_equal(value, 200);
    assert_int_equal(gptimer_del_timer(timer), ESP_ERR_INVALID_STATE);
    assert_ok(gptimer_disable(timer));
    assert_ok(gptimer_del_timer(timer));
}

TEST(a_general_purpose_timer_reloads_and_interrupts)
{
    bench_run_on("esp32c3", use_gptimer);
}

ON_CHIP(use_storage)
{
    nvs_handle_t writer = 0;
    nvs_handle_t reader = 0;
    assert_int_equal(nvs_open("strip", NVS_READWRITE, &writer), ESP_ERR_NVS_NOT_INITIALIZED);
    assert_ok(nvs_flash_init());
    assert_int_equal(nvs_open("strip", NVS_READONLY, &reader), ESP_ERR_NVS_NOT_FOUND);
    assert_ok(nvs_open("strip", NVS_READWRITE, &writer));
    assert_ok(nvs_open("strip", NVS_READONLY, &reader));
    assert_ok(nvs_set_u16(writer, "leds", 1));
    assert_ok(nvs_set_u16(writer, "leds", 300));
    assert_ok(nvs_set_str(writer, "order", "GRB"));
    assert_ok(nvs_commit(writer));
    assert_int_equal(nvs_set_u8(reader, "leds", 1), ESP_ERR_NVS_READ_ONLY);
    assert_int_equal(nvs_set_u8(writer, "sixteen letters!", 1), ESP_ERR_NVS_KEY_TOO_LONG);

    uint16_t leds = 0;
    assert_ok(nvs_get_u16(reader, "leds", &leds));
    assert_int_equal(leds, 300);
    assert_int_equal(nvs_get_u8(reader, "leds", &(uint8_t){0}), ESP_ERR_NVS_NOT_FOUND);
    char order[4];
    size_t length = 3;
    assert_int_equal(nvs_get_str(reader, "order", order, &length), ESP_ERR_NVS_INVALID_LENGTH);
    assert_ok(nvs_get_str(reader, "order", order, &length));
    assert_string_equal(order, "GRB");

    assert_ok(nvs_erase_key(writer, "leds"));
    assert_int_equal(nvs_get_u16(reader, "leds", &leds), ESP_ERR_NVS_NOT_FOUND);
    assert_ok(nvs_erase_all(writer));
    assert_int_equal(nvs_get_str(reader, "order", NULL, &length), ESP_ERR_NVS_NOT_FOUND);
    nvs_close(writer);
    assert_int_equal(nvs_commit(writer), ESP_ERR_NVS_INVALID_HANDLE);
    assert_ok(nvs_flash_erase());
    assert_int_equal(nvs_commit(reader), ESP_ERR_NVS_INVALID_HANDLE);
}

TEST(storage_keeps_values_by_name_and_type)
{
    bench_run_on("esp32c3", use_storage);
}

ON_CHIP(allocate_and_restart)
{
    uint8_t *bytes = heap_caps_calloc_prefer(2, 8, 2, MALLOC_CAP_SPIRAM, MALLOC_CAP_INTERNAL);
    assert_int_equal(espsim_memory_of(bytes), espsim_fastest_psram(bench.config.chip));
    assert_int_equal(bytes[15], 0);
    esp_restart();
}

TEST(memory_comes_from_the_first_kind_that_has_it_and_a_restart_ends_the_run)
{
    bench_use("esp32s3");
    assert_stops(allocate_and_restart, ESPSIM_PANIC, "esp_restart is not simulated");
    bench_use("esp32c3");
    assert_stops(allocate_and_restart, ESPSIM_PANIC, "esp_restart is not simulated");
}

static gpio_config_t button;

ON_CHIP(fail_if_called)
{
    fail();
}

static void set_up_button(void)
{
    assert_ok(gpio_config(&button));
    assert_int_equal(gpio_isr_handler_add(5, fail_if_called, NULL), ESP_ERR_INVALID_STATE);
    assert_ok(gpio_install_isr_service(0));
    assert_int_equal(gpio_install_isr_service(0), ESP_ERR_INVALID_STATE);
    assert_ok(gpio_isr_handler_add(5, fail_if_called, NULL));
}

static unsigned way_to_disarm;

ON_CHIP(await_button)
{
    set_up_button();
    if (way_to_disarm == 1)
        assert_ok(gpio_isr_handler_remove(5));
    if (way_to_disarm == 2)
        assert_ok(gpio_set_intr_type(5, GPIO_INTR_DISABLE));
    if (way_to_disarm == 3)
        gpio_uninstall_isr_service();
    assert_ok(gpio_intr_disable(5));
    if (way_to_disarm != 4)
        assert_ok(gpio_intr_enable(5));
    ulTaskNotifyTake(pdTRUE, portMAX_DELAY);
}

TEST(a_wait_for_a_button_is_no_deadlock_while_its_interrupt_could_come)
{
    button = (gpio_config_t){BIT(5), GPIO_MODE_INPUT, GPIO_PULLUP_ENABLE,
                             .intr_type = GPIO_INTR_LOW_LEVEL};
    way_to_disarm = 0;
    bench_run_on("esp32c3", await_button);
    bench_note(ESPSIM_NOTE_PIN, "ulTaskNotifyTake: only an input such as GPIO5");
    for (way_to_disarm = 1; way_to_disarm <= 4; way_to_disarm++)
        assert_stops(await_button, ESPSIM_DEADLOCK, "ulTaskNotifyTake");

    button.intr_type = GPIO_INTR_HIGH_LEVEL;
    assert_stops(await_button, ESPSIM_PANIC, "the level that an unconnected pin has");
    button.mode = GPIO_MODE_INPUT_OUTPUT;
    assert_stops(await_button, ESPSIM_PANIC, "the chip itself drives");
}

ON_CHIP(jump_the_queue)
{
    QueueHandle_t queue = xQueueCreate(3, 1);
    xQueueSend(queue, "c", 0);
    xQueueSendToFront(queue, "b", 0);
    xQueueSendToFrontFromISR(queue, "a", NULL);
    assert_false(xQueueSendToFront(queue, "x", 1));
    char order[4] = "";
    for (char *next = order; xQueueReceive(queue, next, 0);)
        next++;
    assert_string_equal(order, "abc");
}

TEST(an_item_may_go_to_the_front_of_a_queue)
{
    bench_run_on("esp32c3", jump_the_queue);
}

TEST(addresses_count_up_from_the_base)
{
    uint8_t mac[6];
    assert_ok(esp_read_mac(mac, ESP_MAC_BT));
    assert_memory_equal(mac, "\2\0\0\0\0\2", sizeof mac);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_suspended_task_stands_still_and_is_no_deadlock),
        cmocka_unit_test(a_tick_timer_expires_on_ticks),
        cmocka_unit_test(a_general_purpose_timer_reloads_and_interrupts),
        cmocka_unit_test(storage_keeps_values_by_name_and_type),
        cmocka_unit_test(memory_comes_from_the_first_kind_that_has_it_and_a_restart_ends_the_run),
        cmocka_unit_test(a_wait_for_a_button_is_no_deadlock_while_its_interrupt_could_come),
        cmocka_unit_test(an_item_may_go_to_the_front_of_a_queue),
        cmocka_unit_test(addresses_count_up_from_the_base),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
