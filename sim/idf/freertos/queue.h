#pragma once

#include "freertos/task.h"

ESPSIM_BEGIN_C

QueueHandle_t xQueueCreate(UBaseType_t length, UBaseType_t item_bytes);
void vQueueDelete(QueueHandle_t queue);
BaseType_t xQueueSend(QueueHandle_t queue, const void *item, TickType_t ticks);
BaseType_t xQueueSendFromISR(QueueHandle_t queue, const void *item, BaseType_t *woken);
BaseType_t xQueueReceive(QueueHandle_t queue, void *item, TickType_t ticks);
BaseType_t xQueueReceiveFromISR(QueueHandle_t queue, void *item, BaseType_t *woken);
UBaseType_t uxQueueMessagesWaiting(QueueHandle_t queue);
UBaseType_t uxQueueSpacesAvailable(QueueHandle_t queue);
BaseType_t xQueuePeek(QueueHandle_t queue, void *item, TickType_t ticks);
BaseType_t xQueueReset(QueueHandle_t queue);
BaseType_t xQueueOverwriteFromISR(QueueHandle_t queue, const void *item, BaseType_t *woken);
#define xQueueOverwrite(queue, item) xQueueOverwriteFromISR(queue, item, NULL)
BaseType_t xQueueSendToFront(QueueHandle_t queue, const void *item, TickType_t ticks);
BaseType_t xQueueSendToFrontFromISR(QueueHandle_t queue, const void *item, BaseType_t *woken);
#define xQueueSendToBack xQueueSend
#define xQueueSendToBackFromISR xQueueSendFromISR
#define xQueueCreateStatic(length, item_bytes, items, memory)                                      \
    ((void)(items), (void)(memory), xQueueCreate(length, item_bytes))
#define xQueueCreateWithCaps(length, item_bytes, caps) xQueueCreate(length, item_bytes)
#define vQueueDeleteWithCaps vQueueDelete
#define uxQueueMessagesWaitingFromISR uxQueueMessagesWaiting

ESPSIM_END_C
