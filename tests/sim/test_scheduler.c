/* Which task or event goes first, and what an interrupt handler may call. */
#include "bench.h"

#include "esp_timer.h"
#include "freertos/event_groups.h"
#include "freertos/semphr.h"

#include <string.h>

static char order[16];

static void append(void *letter)
{
    g_strlcat(order, letter, sizeof order);
}

static void assert_order(void (*function)(void *), const char *expected)
{
    order[0] = '\0';
    bench_run_on("esp32s3", function);
    assert_string_equal(order, expected);
}

static void append_after_a_tick(void *letter)
{
    vTaskDelay(1);
    append(letter);
    vTaskDelete(NULL);
}

ON_CHIP(wake_three_priorities)
{
    xTaskCreate(append_after_a_tick, "middle", 2048, "m", 5, NULL);
    xTaskCreate(append_after_a_tick, "high", 2048, "h", 9, NULL);
    xTaskCreate(append_after_a_tick, "low", 2048, "l", 3, NULL);
}

TEST(the_highest_priority_runs_first)
{
    assert_order(wake_three_priorities, "hml");
}

static void append_and_yield(void *letter)
{
    for (int i = 0; i < 3; i++) {
        append(letter);
        taskYIELD();
    }
    vTaskDelete(NULL);
}

ON_CHIP(yield_between_equals)
{
    vTaskPrioritySet(NULL, 9);
    xTaskCreate(append_and_yield, "a", 2048, "a", 5, NULL);
    xTaskCreate(append_and_yield, "b", 2048, "b", 5, NULL);
    append("-");
}

TEST(equal_priorities_take_turns)
{
    assert_order(yield_between_equals, "-ababab");
}

static esp_timer_handle_t interrupt_after(uint64_t time_us, esp_timer_cb_t handler, void *argument)
{
    esp_timer_handle_t timer = NULL;
    assert_ok(esp_timer_create(
        &(esp_timer_create_args_t){handler, argument, .dispatch_method = ESP_TIMER_ISR}, &timer));
    assert_false(esp_timer_is_active(timer));
    assert_ok(esp_timer_start_once(timer, time_us));
    assert_true(esp_timer_is_active(timer));
    return timer;
}

ON_CHIP(set_simultaneous_events)
{
    interrupt_after(100, append, "a");
    interrupt_after(100, append, "b");
    interrupt_after(99, append, "-");
    esp_timer_handle_t last = interrupt_after(100, append, "c");
    vTaskDelay(1);
    assert_false(esp_timer_is_active(last) || esp_timer_is_active(NULL));
}

TEST(simultaneous_events_fire_in_the_order_they_were_set)
{
    assert_order(set_simultaneous_events, "-abc");
}

static QueueHandle_t queue;

ON_CHIP(fill_queue_from_interrupt)
{
    BaseType_t woken = pdFALSE;
    assert_true(xPortInIsrContext());
    assert_true(xQueueSendFromISR(queue, "a", &woken) && woken);
    assert_true(xQueueSendFromISR(queue, "b", NULL));
    assert_false(xQueueSendFromISR(queue, "c", NULL));
}

ON_CHIP(drain_queue_from_interrupt)
{
    BaseType_t woken = pdFALSE;
    char letter[2] = "";
    while (xQueueReceiveFromISR(queue, letter, &woken))
        append(letter);
    assert_true(woken);
}

ON_CHIP(share_queue_with_interrupts)
{
    char letter[2] = "";
    queue = xQueueCreate(2, 1);
    assert_false(xPortInIsrContext());
    interrupt_after(100, fill_queue_from_interrupt, NULL);
    assert_true(xQueueReceive(queue, letter, 1));
    append(letter);
    assert_int_equal(uxQueueMessagesWaiting(queue), 1);

    BaseType_t woken = pdFALSE;
    assert_true(xQueueSendFromISR(queue, "d", &woken) && !woken);
    interrupt_after(100, drain_queue_from_interrupt, NULL);
    assert_true(xQueueSend(queue, "e", 1));
    assert_true(xQueueReceiveFromISR(queue, letter, &woken) && !woken);
    append(letter);
    vQueueDelete(queue);
}

TEST(an_interrupt_uses_a_queue_and_learns_if_it_woke_a_task)
{
    assert_order(share_queue_with_interrupts, "abde");
}

static void notify_twice(void *task)
{
    BaseType_t woken = pdFALSE;
    vTaskNotifyGiveFromISR(task, &woken);
    vTaskNotifyGiveFromISR(task, NULL);
    append(woken ? "w" : "-");
}

static void set_bits(void *group)
{
    BaseType_t woken = pdFALSE;
    assert_true(xEventGroupSetBitsFromISR(group, 6, &woken) && woken);
}

ON_CHIP(signal_from_interrupts)
{
    interrupt_after(100, notify_twice, xTaskGetCurrentTaskHandle());
    assert_int_equal(ulTaskNotifyTake(pdTRUE, 1), 2);
    assert_int_equal(espsim_now(), 102 * WAVE_US);
    interrupt_after(100, notify_twice, xTaskGetCurrentTaskHandle());
    vTaskDelay(3);
    assert_int_equal(xTaskGetTickCount(), 3);

    EventGroupHandle_t group = xEventGroupCreate();
    interrupt_after(100, set_bits, group);
    assert_int_equal(xEventGroupWaitBits(group, 3, pdTRUE, pdFALSE, 1), 6);
    assert_int_equal(xEventGroupGetBits(group), 4);
}

TEST(an_interrupt_notifies_a_task_and_sets_event_bits)
{
    assert_order(signal_from_interrupts, "w-");
}

ON_CHIP(wait_on_queue)
{
    char letter = 0;
    append(xQueueReceive(queue, &letter, 2) ? "received" : "timed out");
    vTaskDelete(NULL);
}

ON_CHIP(delete_awaited_queue)
{
    queue = xQueueCreate(1, 1);
    xTaskCreate(wait_on_queue, "waiter", 2048, NULL, 5, NULL);
    vQueueDelete(queue);
}

TEST(a_wait_on_a_deleted_queue_times_out)
{
    assert_order(delete_awaited_queue, "timed out");
}

ON_CHIP(create_above_top_priority)
{
    xTaskCreate(append_after_a_tick, "top", 2048, "t", configMAX_PRIORITIES - 1, NULL);
    xTaskCreate(append_after_a_tick, "over", 2048, "o", configMAX_PRIORITIES, NULL);
}

ON_CHIP(rise_above_top_priority)
{
    vTaskPrioritySet(NULL, 30);
}

ON_CHIP(send_null_item)
{
    xQueueSend(xQueueCreate(1, 4), NULL, 0);
}

TEST(freertos_asserts_are_kept)
{
    bench_use("esp32s3");
    assert_stops(create_above_top_priority, ESPSIM_PANIC, "priority is 0 to 24, not 25");
    assert_stops(rise_above_top_priority, ESPSIM_PANIC, "priority is 0 to 24, not 30");
    assert_stops(send_null_item, ESPSIM_PANIC, "a queue's item is NULL");
}

ON_CHIP(nest_critical_sections)
{
    portMUX_TYPE locks[2] = {portMUX_INITIALIZER_UNLOCKED, portMUX_INITIALIZER_UNLOCKED};
    xTaskCreate(append_after_a_tick, "task", 2048, "t", 9, NULL);
    interrupt_after(100, append, "i");
    portENTER_CRITICAL(&locks[0]);
    portENTER_CRITICAL(&locks[1]);
    esp_rom_delay_us(20000);
    portEXIT_CRITICAL(&locks[1]);
    append("(");
    portEXIT_CRITICAL(&locks[0]);
    append(")");
}

TEST(tasks_and_interrupts_wait_for_the_outermost_critical_section)
{
    assert_order(nest_critical_sections, "(it)");
}

static void take_long(void *letter)
{
    esp_rom_delay_us(50);
    append(letter);
}

ON_CHIP(overlap_interrupts)
{
    interrupt_after(100, take_long, "a");
    interrupt_after(110, append, "b");
}

ON_CHIP(block_in_interrupt)
{
    interrupt_after(100, append_after_a_tick, "a");
}

TEST(a_handler_is_not_interrupted_and_must_not_block)
{
    assert_order(overlap_interrupts, "ab");
    assert_stops(block_in_interrupt, ESPSIM_PANIC, "vTaskDelay blocks in an interrupt handler");
}

static void note_time(void *time)
{
    *(wave_time_t *)time = espsim_now();
}

ON_CHIP(keep_periods)
{
    wave_time_t fired = 0;
    portMUX_TYPE lock = portMUX_INITIALIZER_UNLOCKED;
    esp_timer_handle_t timer = interrupt_after(1, note_time, &fired);
    assert_ok(esp_timer_stop(timer));
    /* ESP-IDF raises a period to 50 us. */
    assert_ok(esp_timer_start_periodic(timer, 1));
    portENTER_CRITICAL(&lock);
    esp_rom_delay_us(80);
    portEXIT_CRITICAL(&lock);
    assert_int_equal(fired, 80 * WAVE_US);
    esp_rom_delay_us(60);
    assert_int_equal(fired, 102 * WAVE_US);
    assert_ok(esp_timer_stop(timer));

    TickType_t woken = 0;
    for (int i = 0; i < 3; i++) {
        esp_rom_delay_us(15000);
        assert_true(xTaskDelayUntil(&woken, 2));
    }
    assert_int_equal(espsim_now(), 60 * WAVE_MS);
}

TEST(periods_do_not_drift)
{
    bench_run_on("esp32s3", keep_periods);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_highest_priority_runs_first),
        cmocka_unit_test(equal_priorities_take_turns),
        cmocka_unit_test(simultaneous_events_fire_in_the_order_they_were_set),
        cmocka_unit_test(an_interrupt_uses_a_queue_and_learns_if_it_woke_a_task),
        cmocka_unit_test(an_interrupt_notifies_a_task_and_sets_event_bits),
        cmocka_unit_test(a_wait_on_a_deleted_queue_times_out),
        cmocka_unit_test(freertos_asserts_are_kept),
        cmocka_unit_test(tasks_and_interrupts_wait_for_the_outermost_critical_section),
        cmocka_unit_test(a_handler_is_not_interrupted_and_must_not_block),
        cmocka_unit_test(periods_do_not_drift),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
