/* FreeRTOS's queues, and its semaphores, which are queues of empty items. */
#include "freertos/semphr.h"

#include "kernel/scheduler.h"

#include <string.h>

typedef struct QueueDefinition {
    size_t length, item_bytes;
    size_t first, count;
    TaskHandle_t holder; /* the task that holds a recursive mutex */
    unsigned depth;      /* how many times it has taken it */
    uint8_t items[];
} queue_t;

QueueHandle_t xQueueCreate(UBaseType_t length, UBaseType_t item_bytes)
{
    if (!length)
        espsim_stop(ESPSIM_PANIC, "assert failed: a queue's length is 0");
    size_t bytes = (size_t)length * item_bytes;
    if (bytes > heap_caps_get_largest_free_block(MALLOC_CAP_INTERNAL))
        return NULL;
    queue_t *queue = espsim_alloc(sizeof *queue + bytes);
    queue->length = length;
    queue->item_bytes = item_bytes;
    return queue;
}

SemaphoreHandle_t xSemaphoreCreateCounting(UBaseType_t max, UBaseType_t initial)
{
    queue_t *queue = xQueueCreate(max, 0);
    queue->count = MIN(initial, max);
    return queue;
}

static queue_t *non_null(QueueHandle_t queue)
{
    if (!queue)
        espsim_stop(ESPSIM_PANIC, "assert failed: a queue or semaphore is NULL");
    return queue;
}

static bool has_item(const void *queue)
{
    return ((const queue_t *)queue)->count > 0;
}

static bool has_room(const void *context)
{
    const queue_t *queue = context;
    return queue->count < queue->length;
}

static void check_item(QueueHandle_t queue, const void *item)
{
    if (non_null(queue)->item_bytes && !item)
        espsim_stop(ESPSIM_PANIC, "assert failed: a queue's item is NULL");
}

/* As in FreeRTOS, a task that waits on the queue goes on waiting. The run frees such a queue. */
void vQueueDelete(QueueHandle_t queue)
{
    if (!espsim_is_awaited(has_item, non_null(queue)) && !espsim_is_awaited(has_room, queue))
        espsim_free(queue);
}

UBaseType_t uxQueueMessagesWaiting(QueueHandle_t queue)
{
    espsim_spend_time(ESPSIM_CLOCK_READ_TIME);
    return (UBaseType_t)non_null(queue)->count;
}

UBaseType_t uxQueueSpacesAvailable(QueueHandle_t queue)
{
    UBaseType_t count = uxQueueMessagesWaiting(queue);
    return (UBaseType_t)queue->length - count;
}

BaseType_t xQueueReset(QueueHandle_t queue)
{
    non_null(queue)->count = 0;
    return pdPASS;
}

static uint8_t *slot(queue_t *queue, size_t offset)
{
    return queue->items + (queue->first + offset) % queue->length * queue->item_bytes;
}

BaseType_t xQueueSendFromISR(QueueHandle_t queue, const void *item, BaseType_t *woken)
{
    check_item(queue, item);
    if (!has_room(queue))
        return pdFALSE;
    if (item)
        memcpy(slot(queue, queue->count), item, queue->item_bytes);
    queue->count++;
    if (woken && espsim_is_awaited(has_item, queue))
        *woken = pdTRUE;
    return pdTRUE;
}

BaseType_t xQueueReceiveFromISR(QueueHandle_t queue, void *item, BaseType_t *woken)
{
    check_item(queue, item);
    if (!has_item(queue))
        return pdFALSE;
    if (item)
        memcpy(item, slot(queue, 0), queue->item_bytes);
    queue->first = (queue->first + 1) % queue->length;
    queue->count--;
    if (woken && espsim_is_awaited(has_room, queue))
        *woken = pdTRUE;
    return pdTRUE;
}

BaseType_t xQueueSend(QueueHandle_t queue, const void *item, TickType_t ticks)
{
    return espsim_block(__func__, has_room, non_null(queue), ticks) &&
           xQueueSendFromISR(queue, item, NULL);
}

BaseType_t xQueueSendToFrontFromISR(QueueHandle_t queue, const void *item, BaseType_t *woken)
{
    if (!xQueueSendFromISR(queue, item, woken))
        return pdFALSE;
    queue->first = (queue->first + queue->length - 1) % queue->length;
    if (item)
        memcpy(slot(queue, 0), item, queue->item_bytes);
    return pdTRUE;
}

BaseType_t xQueueSendToFront(QueueHandle_t queue, const void *item, TickType_t ticks)
{
    return espsim_block(__func__, has_room, non_null(queue), ticks) &&
           xQueueSendToFrontFromISR(queue, item, NULL);
}

BaseType_t xQueueReceive(QueueHandle_t queue, void *item, TickType_t ticks)
{
    return espsim_block(__func__, has_item, non_null(queue), ticks) &&
           xQueueReceiveFromISR(queue, item, NULL);
}

BaseType_t xSemaphoreTake(SemaphoreHandle_t semaphore, TickType_t ticks)
{
    return espsim_block(__func__, has_item, non_null(semaphore), ticks) &&
           xQueueReceiveFromISR(semaphore, NULL, NULL);
}

BaseType_t xQueuePeek(QueueHandle_t queue, void *item, TickType_t ticks)
{
    if (!espsim_block(__func__, has_item, non_null(queue), ticks))
        return pdFALSE;
    if (item)
        memcpy(item, slot(queue, 0), queue->item_bytes);
    return pdTRUE;
}

BaseType_t xQueueOverwriteFromISR(QueueHandle_t queue, const void *item, BaseType_t *woken)
{
    if (non_null(queue)->length != 1)
        espsim_stop(ESPSIM_PANIC, "assert failed: only a queue of length 1 can be overwritten");
    xQueueReset(queue);
    return xQueueSendFromISR(queue, item, woken);
}

BaseType_t xSemaphoreTakeRecursive(SemaphoreHandle_t mutex, TickType_t ticks)
{
    if (non_null(mutex)->holder != espsim_current_task() && !xSemaphoreTake(mutex, ticks))
        return pdFALSE;
    mutex->holder = espsim_current_task();
    mutex->depth++;
    return pdTRUE;
}

BaseType_t xSemaphoreGiveRecursive(SemaphoreHandle_t mutex)
{
    if (non_null(mutex)->holder != espsim_current_task())
        return pdFALSE;
    if (--mutex->depth)
        return pdTRUE;
    mutex->holder = NULL;
    return xSemaphoreGive(mutex);
}
