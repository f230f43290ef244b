/* FreeRTOS's event groups. Setting bits releases every task that waits for them, before any of
 * those clears them. */
#include "freertos/event_groups.h"

#include "kernel/scheduler.h"

typedef struct waiter {
    EventBits_t wanted;
    bool wants_all;
    bool clears;
    bool released;
    EventBits_t seen;
    struct waiter *next;
} waiter_t;

typedef struct EventGroupDef_t {
    EventBits_t bits;
    waiter_t *waiters;
} group_t;

EventGroupHandle_t xEventGroupCreate(void)
{
    return espsim_alloc(sizeof(group_t));
}

static group_t *non_null(EventGroupHandle_t group)
{
    if (!group)
        espsim_stop(ESPSIM_PANIC, "assert failed: an event group is NULL");
    return group;
}

void vEventGroupDelete(EventGroupHandle_t group)
{
    if (non_null(group)->waiters)
        espsim_not_simulated("deleting an event group that a task waits for");
    espsim_free(group);
}

EventBits_t xEventGroupSetBits(EventGroupHandle_t group, EventBits_t bits)
{
    bits |= non_null(group)->bits;
    group->bits = bits;
    for (waiter_t *waiter = group->waiters; waiter; waiter = waiter->next) {
        EventBits_t found = bits & waiter->wanted;
        if (waiter->released || !found || (waiter->wants_all && found != waiter->wanted))
            continue;
        waiter->released = true;
        waiter->seen = bits;
        if (waiter->clears)
            group->bits &= ~waiter->wanted;
    }
    return group->bits;
}

/* FreeRTOS leaves the work to its timer task, so this always wakes a task. */
BaseType_t xEventGroupSetBitsFromISR(EventGroupHandle_t group, EventBits_t bits, BaseType_t *woken)
{
    xEventGroupSetBits(group, bits);
    if (woken)
        *woken = pdTRUE;
    return pdPASS;
}

EventBits_t xEventGroupClearBits(EventGroupHandle_t group, EventBits_t bits)
{
    espsim_spend_time(ESPSIM_CLOCK_READ_TIME);
    EventBits_t before = non_null(group)->bits;
    group->bits &= ~bits;
    return before;
}

EventBits_t xEventGroupWaitBits(EventGroupHandle_t group, EventBits_t bits,
                                BaseType_t clear_on_exit, BaseType_t wait_for_all, TickType_t ticks)
{
    /* This is not on the stack, because the task may be deleted while it waits. */
    waiter_t *waiter = espsim_alloc(sizeof *waiter);
    *waiter = (waiter_t){bits, wait_for_all, clear_on_exit, .next = non_null(group)->waiters};
    group->waiters = waiter;
    xEventGroupSetBits(group, 0);
    bool released = espsim_block(__func__, espsim_flag_is_set, &waiter->released, ticks);
    EventBits_t seen = released ? waiter->seen : group->bits;

    waiter_t **link = &group->waiters;
    while (*link != waiter)
        link = &(*link)->next;
    *link = waiter->next;
    espsim_free(waiter);
    return seen;
}
