#include "kernel/timeline.h"

static struct {
    wave_time_t now;
    espsim_event_t *events; /* in order of time */
    unsigned mask_depth;
    bool in_interrupt;
} timeline;
ESPSIM_RUN_STATE(timeline);

wave_time_t espsim_now(void)
{
    return timeline.now;
}

void espsim_event_cancel(espsim_event_t *event)
{
    if (!event->pending)
        return;
    espsim_event_t **link = &timeline.events;
    while (*link != event)
        link = &(*link)->next;
    *link = event->next;
    event->pending = false;
}

void espsim_event_set(espsim_event_t *event, wave_time_t time)
{
    espsim_event_cancel(event);
    espsim_event_t **link = &timeline.events;
    while (*link && (*link)->time <= time)
        link = &(*link)->next;
    event->time = time;
    event->pending = true;
    event->next = *link;
    *link = event;
}

wave_time_t espsim_irq_latency(void)
{
    return espsim_config()->assumed.irq_latency;
}

void espsim_raise(espsim_event_t *interrupt)
{
    if (!interrupt->pending)
        espsim_event_set(interrupt, timeline.now + espsim_irq_latency());
}

void espsim_mask_interrupts(void)
{
    espsim_require_run();
    timeline.mask_depth++;
}

void espsim_unmask_interrupts(void)
{
    timeline.mask_depth--;
}

bool espsim_interrupts_masked(void)
{
    return timeline.mask_depth > 0 || timeline.in_interrupt;
}

bool espsim_in_interrupt(void)
{
    return timeline.in_interrupt;
}

static espsim_event_t *next_event(void)
{
    espsim_event_t *event = timeline.events;
    while (event && event->is_interrupt && espsim_interrupts_masked())
        event = event->next;
    return event;
}

wave_time_t espsim_next_event_time(void)
{
    const espsim_event_t *event = next_event();
    return event ? event->time : ESPSIM_NEVER;
}

bool espsim_only_endless_events(void)
{
    for (const espsim_event_t *event = timeline.events; event; event = event->next)
        if (!event->is_endless)
            return false;
    return true;
}

bool espsim_fire_event(void)
{
    espsim_event_t *event = next_event();
    if (!event || event->time > timeline.now)
        return false;
    espsim_event_cancel(event);
    bool was_in_interrupt = timeline.in_interrupt;
    timeline.in_interrupt |= event->is_interrupt;
    event->fire(event->context);
    timeline.in_interrupt = was_in_interrupt;
    return true;
}

void espsim_advance(wave_time_t time)
{
    timeline.now = time;
}
