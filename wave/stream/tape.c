#include "wave/tape.h"

#include "stream/spool.h"

typedef struct {
    wave_sink_t sink;
    wave_info_t info;
    wave_spool_t spool;
} tape_t;

static bool tape_begin(wave_sink_t *sink, const wave_info_t *info, GError **error)
{
    tape_t *tape = (tape_t *)sink;
    tape->info = *info;
    return wave_spool_open(&tape->spool, &tape->info, error);
}

static bool tape_write(wave_sink_t *sink, const wave_change_t *changes, size_t count,
                       GError **error)
{
    return wave_spool_write(&((tape_t *)sink)->spool, changes, count, error);
}

static bool tape_end(wave_sink_t *sink, wave_time_t end, GError **error)
{
    wave_spool_t *spool = &((tape_t *)sink)->spool;
    spool->end = MAX(end, spool->time);
    return wave_spool_check(spool, error);
}

static void tape_free(wave_sink_t *sink)
{
    wave_spool_close(&((tape_t *)sink)->spool);
    g_free(sink);
}

wave_sink_t *wave_tape_new(void)
{
    tape_t *tape = g_new(tape_t, 1);
    *tape = (tape_t){.sink = {tape_begin, tape_write, tape_end, tape_free}};
    return &tape->sink;
}

const wave_info_t *wave_tape_info(const wave_sink_t *tape)
{
    return &((const tape_t *)tape)->info;
}

bool wave_tape_play(wave_sink_t *tape, wave_sink_t *sink, GError **error)
{
    wave_spool_t *spool = &((tape_t *)tape)->spool;
    wave_spool_rewind(spool);
    if (!sink->begin(sink, spool->info, error))
        return false;
    const wave_change_t *changes;
    for (size_t count; (count = wave_spool_read(spool, &changes)) > 0;) {
        if (!sink->write(sink, changes, count, error))
            return false;
    }
    return wave_spool_check(spool, error) && sink->end(sink, spool->end, error);
}
