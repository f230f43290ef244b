/* FreeRTOS's tasks, delays, notifications and critical sections. */
#include "freertos/task.h"

#include "kernel/scheduler.h"

static espsim_task_t *task_or_self(TaskHandle_t task)
{
    return task ? task : espsim_current_task();
}

static UBaseType_t valid_priority(UBaseType_t priority)
{
    if (priority >= configMAX_PRIORITIES)
        espsim_stop(ESPSIM_PANIC, "assert failed: a task's priority is 0 to %d, not %u",
                    configMAX_PRIORITIES - 1, priority);
    return priority;
}

BaseType_t xTaskCreatePinnedToCore(TaskFunction_t code, const char *name,
                                   uint32_t stack_bytes G_GNUC_UNUSED, void *argument,
                                   UBaseType_t priority, TaskHandle_t *created, BaseType_t core)
{
    const espsim_chip_t *chip = espsim_config()->chip;
    if (core != tskNO_AFFINITY && (core < 0 || core >= chip->cores))
        espsim_stop(ESPSIM_PANIC, "assert failed: the %s has no core %d", chip->title, core);
    espsim_task_t *task = espsim_alloc(sizeof *task);
    g_strlcpy(task->name, name ? name : "", sizeof task->name);
    task->function = code;
    task->argument = argument;
    task->priority = valid_priority(priority);
    task->core = core == tskNO_AFFINITY ? 0 : core;
    task->is_unpinned = core == tskNO_AFFINITY;
    if (created)
        *created = task;
    espsim_start_task(task);
    /* This lets a new task of higher priority run before the call returns. */
    espsim_spend_time(0);
    return pdPASS;
}

BaseType_t xTaskCreate(TaskFunction_t code, const char *name, uint32_t stack_bytes, void *argument,
                       UBaseType_t priority, TaskHandle_t *created)
{
    return xTaskCreatePinnedToCore(code, name, stack_bytes, argument, priority, created,
                                   tskNO_AFFINITY);
}

// NOLINTBEGIN(readability-non-const-parameter): the signature is FreeRTOS's.
TaskHandle_t xTaskCreateStaticPinnedToCore(TaskFunction_t code, const char *name,
                                           uint32_t stack_bytes, void *argument,
                                           UBaseType_t priority, StackType_t *stack,
                                           StaticTask_t *memory, BaseType_t core)
{
    if (!stack || !memory)
        espsim_stop(ESPSIM_PANIC, "assert failed: a static task's stack or memory is NULL");
    TaskHandle_t task = NULL;
    xTaskCreatePinnedToCore(code, name, stack_bytes, argument, priority, &task, core);
    return task;
}
// NOLINTEND(readability-non-const-parameter)

void vTaskSuspend(TaskHandle_t task)
{
    task_or_self(task)->is_suspended = true;
    espsim_spin((espsim_wait_t){__func__, .deadline = espsim_now()});
}

void vTaskResume(TaskHandle_t task)
{
    task_or_self(task)->is_suspended = false;
    espsim_spend_time(0);
}

char *pcTaskGetName(TaskHandle_t task)
{
    return task_or_self(task)->name;
}

void vTaskDelete(TaskHandle_t task)
{
    espsim_delete_task(task_or_self(task));
}

TaskHandle_t xTaskGetCurrentTaskHandle(void)
{
    return espsim_current_task();
}

UBaseType_t uxTaskPriorityGet(TaskHandle_t task)
{
    return task_or_self(task)->priority;
}

void vTaskPrioritySet(TaskHandle_t task, UBaseType_t priority)
{
    task_or_self(task)->priority = valid_priority(priority);
    espsim_spend_time(0);
}

TickType_t xTaskGetTickCount(void)
{
    espsim_spend_time(ESPSIM_CLOCK_READ_TIME);
    return (TickType_t)(espsim_now() / ESPSIM_TICK);
}

void vTaskDelay(TickType_t ticks)
{
    /* Even the longest delay ends, so a task that parks in it is not in a deadlock. */
    espsim_block(__func__, NULL, NULL, MIN(ticks, portMAX_DELAY - 1));
}

BaseType_t xTaskDelayUntil(TickType_t *previous_wake, TickType_t increment)
{
    TickType_t elapsed = xTaskGetTickCount() - *previous_wake;
    *previous_wake += increment;
    if (elapsed >= increment)
        return pdFALSE;
    vTaskDelay(increment - elapsed);
    return pdTRUE;
}

void vPortYield(void)
{
    espsim_spend_time(ESPSIM_POLL_TIME);
}

BaseType_t xTaskNotifyFromISR(TaskHandle_t task, uint32_t value, eNotifyAction action,
                              BaseType_t *woken)
{
    if (!task)
        espsim_stop(ESPSIM_PANIC, "assert failed: the task to notify is NULL");
    if (action == eSetValueWithoutOverwrite && task->is_notified)
        return pdFAIL;
    if (action == eSetBits)
        task->notification |= value;
    else if (action == eIncrement)
        task->notification++;
    else if (action != eNoAction)
        task->notification = value;
    task->is_notified = true;
    if (woken && espsim_is_awaited(espsim_flag_is_set, &task->is_notified))
        *woken = pdTRUE;
    return pdPASS;
}

BaseType_t xTaskNotifyGive(TaskHandle_t task)
{
    return xTaskNotify(task, 0, eIncrement);
}

void vTaskNotifyGiveFromISR(TaskHandle_t task, BaseType_t *woken)
{
    xTaskNotifyFromISR(task, 0, eIncrement, woken);
}

BaseType_t xTaskNotifyWait(uint32_t clear_on_entry, uint32_t clear_on_exit, uint32_t *value,
                           TickType_t ticks)
{
    espsim_task_t *task = espsim_current_task();
    if (!task->is_notified)
        task->notification &= ~clear_on_entry;
    bool notified = espsim_block(__func__, espsim_flag_is_set, &task->is_notified, ticks);
    if (value)
        *value = task->notification;
    if (notified)
        task->notification &= ~clear_on_exit;
    task->is_notified = false;
    return notified;
}

uint32_t ulTaskNotifyTake(BaseType_t clear, TickType_t ticks)
{
    espsim_task_t *task = espsim_current_task();
    task->is_notified = task->notification > 0;
    espsim_block(__func__, espsim_flag_is_set, &task->is_notified, ticks);
    uint32_t count = task->notification;
    task->notification = clear || !count ? 0 : count - 1;
    task->is_notified = false;
    return count;
}

void espsim_enter_critical(portMUX_TYPE *mux)
{
    mux->count++;
    espsim_mask_interrupts();
}

void espsim_exit_critical(portMUX_TYPE *mux)
{
    if (!mux->count)
        espsim_stop(ESPSIM_PANIC, "assert failed: a critical section was left and never entered");
    mux->count--;
    espsim_unmask_interrupts();
    /* Interrupts that were held up run now. */
    espsim_spend_time(0);
}

void espsim_enable_interrupts(bool enabled)
{
    portMUX_TYPE *section = &espsim_current_task()->interrupts_off;
    if (enabled && section->count)
        espsim_exit_critical(section);
    else if (!enabled && !section->count)
        espsim_enter_critical(section);
}

BaseType_t xPortGetCoreID(void)
{
    return espsim_current_task()->core;
}

BaseType_t xPortInIsrContext(void)
{
    return espsim_in_interrupt();
}
