#include "cycles.h"

#define MOST_CYCLES 512
#define LONGEST_RUN 32
/* At first an odd low ends a run too. Later only an odd high does, so that the resets between black
 * frames cannot fill the sample. */
#define LOWS_COUNT_FOR_CYCLES 192
#define LOWS_COUNT_FOR_SEEN 4096

static size_t sample_size(const cycles_t *cycles)
{
    return cycles->sample ? cycles->sample->len : 0;
}

static bool is_alike(const cycles_t *cycles, wave_time_t width, wave_time_t model)
{
    return ABS(width - model) <= cycles->resolution + model / 16;
}

static bool lows_count(const cycles_t *cycles)
{
    return sample_size(cycles) < LOWS_COUNT_FOR_CYCLES && cycles->seen < LOWS_COUNT_FOR_SEEN;
}

static void add_cycle(cycles_t *cycles, ws_cycle_t cycle)
{
    if (!is_alike(cycles, cycle.high, cycles->run.high) ||
        (lows_count(cycles) && !is_alike(cycles, cycle.low, cycles->run.low))) {
        cycles->run = cycle;
        cycles->run_length = 0;
    }
    cycles->seen++;
    if (++cycles->run_length > LONGEST_RUN || sample_size(cycles) == MOST_CYCLES)
        return;
    if (!cycles->sample)
        cycles->sample = g_array_new(FALSE, FALSE, sizeof(ws_cycle_t));
    g_array_append_val(cycles->sample, cycle);
}

void ws_cycles_edge(cycles_t *cycles, wave_time_t time, bool rises)
{
    wave_time_t length = time - cycles->last_edge;
    cycles->last_edge = time;
    if (!cycles->has_edge)
        cycles->lead_in[!rises] = length;
    else if (!rises)
        cycles->high = length;
    else if (cycles->high)
        add_cycle(cycles, (ws_cycle_t){cycles->high, length});
    cycles->has_edge = true;
}

void ws_cycles_edges(cycles_t *cycles, wave_time_t base, const int32_t *edges, size_t count,
                     bool first_rises, wave_time_t shortest, wave_time_t longest)
{
    bool run_goes_on = cycles->run_length > LONGEST_RUN && !lows_count(cycles) &&
                       is_alike(cycles, shortest, cycles->run.high) &&
                       is_alike(cycles, longest, cycles->run.high);
    size_t at = 0;
    /* None of these cycles would be kept, so only the last edges matter. */
    if (count > 2 && (run_goes_on || sample_size(cycles) == MOST_CYCLES)) {
        at = count - 1;
        cycles->last_edge = base + edges[at - 1];
        cycles->high = 0;
    }
    for (; at < count; at++)
        ws_cycles_edge(cycles, base + edges[at], first_rises == (at % 2 == 0));
}

void ws_cycles_end(cycles_t *cycles, wave_time_t end, bool is_high)
{
    cycles->tail[is_high] = end - cycles->last_edge;
}

void ws_cycles_clear(cycles_t *cycles)
{
    if (cycles->sample)
        g_array_unref(cycles->sample);
}
