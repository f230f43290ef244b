#include "main/ending.h"

#include "espsim/remote.h"
#include "kernel/state.h"
#include "main/watchdog.h"

/* The shortest stillness of all the pins that counts as a pause. */
#define PAUSE (50 * WAVE_US)

static bool begin(wave_sink_t *sink, const wave_info_t *info, GError **error)
{
    wave_sink_t *next = ((espsim_ending_t *)sink)->next;
    return next->begin(next, info, error);
}

static bool write_changes(wave_sink_t *sink, const wave_change_t *changes, size_t count,
                          GError **error)
{
    espsim_ending_t *ending = (espsim_ending_t *)sink;
    espsim_feed_watchdog();
    size_t kept = 0;
    for (; kept < count && !ending->end; kept++) {
        wave_time_t time = changes[kept].time;
        if (time > ending->limit && ending->last_change && time - ending->last_change >= PAUSE) {
            ending->end = (time - 1) / WAVE_US * WAVE_US;
            espsim_limit_time(ending->end);
            break;
        }
        ending->last_change = time;
    }
    return !kept || ending->next->write(ending->next, changes, kept, error);
}

static bool end(wave_sink_t *sink, wave_time_t time, GError **error)
{
    espsim_ending_t *ending = (espsim_ending_t *)sink;
    espsim_stop_watchdog();
    espsim_outcome_t outcome = espsim_result()->outcome;
    bool nothing_more_comes = outcome == ESPSIM_FINISHED || outcome == ESPSIM_DEADLOCK ||
                              (outcome == ESPSIM_PANIC && time - ending->last_change >= PAUSE);
    if (!ending->end)
        ending->end = nothing_more_comes ? time + ESPSIM_MARGIN : time;
    return ending->next->end(ending->next, ending->end, error);
}

espsim_ending_t espsim_ending_before(wave_sink_t *next, espsim_config_t *config)
{
    wave_time_t limit = config->time_limit + ESPSIM_MARGIN;
    config->time_limit = next ? limit + ESPSIM_MARGIN : limit;
    config->still_time = ESPSIM_MARGIN;
    return (espsim_ending_t){{begin, write_changes, end, NULL}, next, .limit = limit};
}
