#include "faults.h"

#include "report/output/json_out.h"

#define US 1000
#define MS 1000000
#define PERCENT 1000

static double in_percent(int64_t amount)
{
    return (double)amount / PERCENT;
}

static void delay_interrupts(headroom_trial_t *trial, int64_t amount)
{
    trial->assumed.irq_latency = amount * WAVE_NS;
}

static void stall_bus(headroom_trial_t *trial, int64_t amount)
{
    trial->faults.stall_length = amount * WAVE_NS;
}

static void load_bus(headroom_trial_t *trial, int64_t amount)
{
    trial->faults.bus_load_percent = in_percent(amount);
}

static void slow_clock(headroom_trial_t *trial, int64_t amount)
{
    trial->faults.clock_error_percent = -in_percent(amount);
}

static void speed_clock(headroom_trial_t *trial, int64_t amount)
{
    trial->faults.clock_error_percent = in_percent(amount);
}

static const fault_t faults[] = {
    {"irq_latency_ns", "", " of interrupt latency", "irq-latency", .is_time = true,
     .ladder = {10L * MS, US}, delay_interrupts,
     .report = "50 us and more has been reported under Wi-Fi"},
    /* A longer stall holds all of a shorter one that starts at the same time. */
    {"bus_stall_ns", "", " of bus stall", "bus-stall", .is_time = true, .has_start = true,
     .ladder = {10L * MS, 1, .is_monotonic = true}, stall_bus},
    {"bus_load_percent", "", " of bus load", "bus-load",
     .ladder = {100L * PERCENT, PERCENT, PERCENT}, load_bus},
    {"clock_slow_percent", "a clock that is ", " slow", "clock-error",
     .ladder = {50L * PERCENT, PERCENT, PERCENT}, slow_clock},
    {"clock_fast_percent", "a clock that is ", " fast", "clock-error",
     .ladder = {50L * PERCENT, PERCENT, PERCENT}, speed_clock},
};

const fault_t *fault_at(size_t index)
{
    return index < G_N_ELEMENTS(faults) ? &faults[index] : NULL;
}

/* It keeps every digit, so that it can be typed in again. */
static wave_shown_t exact_time(wave_time_t time, const char *space)
{
    bool is_long = time >= WAVE_MS;
    wave_shown_t shown;
    g_snprintf(shown.text, sizeof shown.text, "%.15g%s%s",
               (double)time / (double)(is_long ? WAVE_MS : WAVE_US), space, is_long ? "ms" : "us");
    return shown;
}

static wave_shown_t typed_time(wave_time_t time)
{
    return exact_time(time, "");
}

wave_shown_t show_fault_time(wave_time_t time)
{
    return exact_time(time, " ");
}

wave_shown_t fault_show(const fault_t *fault, int64_t amount)
{
    if (fault->is_time)
        return show_fault_time(amount * WAVE_NS);
    wave_shown_t shown;
    g_snprintf(shown.text, sizeof shown.text, "%g%%", in_percent(amount));
    return shown;
}

json_t *fault_json(const fault_t *fault, int64_t amount)
{
    return fault->is_time ? json_ns(amount * WAVE_NS) : json_rounded(in_percent(amount));
}

#define MEMBER(name) offsetof(espsim_assumed_t, name)

static const assumption_t assumptions[] = {
    {"parlio-restart", MEMBER(parlio_restart), true, WAVE_S},
    {"load-burst", MEMBER(load_burst), true, WAVE_S},
    {"dma-fifo-bytes", MEMBER(dma_fifo_bytes), false, 65536},
    {"usable-bandwidth-percent", MEMBER(usable_bandwidth_percent), false, 100},
};

const assumption_t *assumption_at(size_t index)
{
    return index < G_N_ELEMENTS(assumptions) ? &assumptions[index] : NULL;
}

static int64_t assumed_value(const assumption_t *assumption, const espsim_assumed_t *assumed)
{
    const void *member = (const char *)assumed + assumption->offset;
    return assumption->is_time ? *(const wave_time_t *)member : *(const uint32_t *)member;
}

void assumption_scale(const assumption_t *assumption, espsim_assumed_t *assumed, double factor)
{
    int64_t value = (int64_t)((double)assumed_value(assumption, assumed) * factor);
    value = MIN(value, assumption->max);
    void *member = (char *)assumed + assumption->offset;
    if (assumption->is_time)
        *(wave_time_t *)member = value;
    else
        *(uint32_t *)member = (uint32_t)value;
}

char *assumption_setting(const assumption_t *assumption, const espsim_assumed_t *assumed)
{
    int64_t value = assumed_value(assumption, assumed);
    return assumption->is_time ? g_strconcat(assumption->name, "=", typed_time(value).text, NULL)
                               : g_strdup_printf("%s=%u", assumption->name, (unsigned)value);
}

char *trial_option_value(const headroom_trial_t *trial, const fault_t *fault)
{
    const espsim_faults_t *set = &trial->faults;
    if (fault->has_start)
        return g_strconcat(typed_time(set->stall_length).text, "@",
                           set->stall_at_start ? "start" : typed_time(set->stall_after).text, NULL);
    if (fault->is_time)
        return g_strdup(typed_time(trial->assumed.irq_latency).text);
    return g_strdup_printf("%g", fault->apply == load_bus ? set->bus_load_percent
                                                          : set->clock_error_percent);
}
