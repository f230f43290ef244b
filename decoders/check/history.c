#include "history.h"

#define MOST_STARTS 256

static void halve_starts(history_t *history)
{
    wave_time_t *starts = (void *)history->starts->data;
    for (guint i = 0; i < MOST_STARTS / 2; i++)
        starts[i] = starts[2 * i];
    g_array_set_size(history->starts, MOST_STARTS / 2);
    history->stride *= 2;
}

void ws_history_add(history_t *history, const past_frame_t *frame)
{
    if (!history->starts) {
        history->starts = g_array_new(FALSE, FALSE, sizeof(wave_time_t));
        history->stride = 1;
    }
    if (history->frames < HISTORY_FIRST_FRAMES)
        history->first[history->frames] = *frame;
    history->last_starts[history->frames % HISTORY_LAST_FRAMES] = frame->start;
    if (history->frames++ % history->stride)
        return;
    if (history->starts->len == MOST_STARTS)
        halve_starts(history);
    g_array_append_val(history->starts, frame->start);
}

void ws_history_clear(history_t *history)
{
    if (history->starts)
        g_array_unref(history->starts);
}

bool ws_history_had_sent(const history_t *history, uint64_t frames, wave_time_t time)
{
    guint before = 0;
    while (history->starts && before < history->starts->len &&
           g_array_index(history->starts, wave_time_t, before) <= time)
        before++;
    uint64_t most = before * history->stride;
    return before && frames <= most + 1 && frames + history->stride >= most;
}

bool ws_history_goes_on(const history_t *history, wave_time_t time)
{
    return history->frames >= HISTORY_LAST_FRAMES &&
           history->last_starts[history->frames % HISTORY_LAST_FRAMES] > time;
}
