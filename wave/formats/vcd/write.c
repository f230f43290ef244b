/* Each stamp and each value has a line of its own: vcd2fst drops a value that shares a stamp's. */
#include "formats/vcd/write.h"

#include "formats/common/annotations.h"
#include "formats/vcd/words.h"
#include "stream/builder_state.h"
#include "stream/timebase.h"
#include "wave/quantity.h"

/* Where a sample is not a whole number of ticks, it spans at least this many, so that reading can
 * undo the rounding. */
#define MIN_TICKS_PER_SAMPLE 100

typedef struct {
    FILE *stream;
    const wave_info_t *info;
    wave_time_t tick;
    wave_builder_t *builder; /* holds the levels */
} writer_t;

/* Chooses the coarsest timescale in which every time is exact, up to a second. */
static wave_time_t choose_tick(const wave_spool_t *spool)
{
    const wave_info_t *info = spool->info;
    wave_time_t divisor = spool->common_divisor ? spool->common_divisor : spool->end - info->start;
    wave_time_t finest = 1;
    if (info->samplerate_hz != 0) {
        wave_time_t period = wave_period(info->samplerate_hz);
        divisor = wave_gcd(divisor, period);
        if ((uint64_t)WAVE_S % info->samplerate_hz != 0) {
            divisor = 1;
            finest = period / MIN_TICKS_PER_SAMPLE;
        }
    }
    wave_time_t tick = 1;
    while (tick < WAVE_S && (divisor % (10 * tick) == 0 || 10 * tick <= finest))
        tick *= 10;
    return tick;
}

static void put_timescale(const writer_t *writer)
{
    g_autofree char *timescale = wave_format_timescale(writer->tick);
    fprintf(writer->stream, "$timescale %s $end\n", timescale);
}

static void put_resolution(const writer_t *writer)
{
    const wave_info_t *info = writer->info;
    wave_annotations_t annotations = {info->resolution_source != WAVE_RESOLUTION_EXACT,
                                      info->resolution_source, info->resolution, info->start};
    if (info->samplerate_hz != 0) {
        g_autofree char *rate = wave_format_samplerate(info->samplerate_hz);
        fprintf(writer->stream, "$comment Acquisition with %zu/%zu channels at %s $end\n",
                info->channel_count, info->channel_count, rate);
        annotations.has_resolution = info->resolution_source != WAVE_RESOLUTION_STATED ||
                                     info->resolution != wave_period(info->samplerate_hz);
    }
    g_autofree char *text = wave_annotations_format(&annotations, ' ');
    if (*text)
        fprintf(writer->stream, "$comment ledsim %s$end\n", text);
}

static void put_identifier(FILE *stream, size_t channel)
{
    do {
        putc_unlocked((int)(VCD_FIRST_CODE + channel % VCD_CODE_COUNT), stream);
        channel /= VCD_CODE_COUNT;
    } while (channel > 0);
}

/* A name that other tools could misread is made plain, and an annotation keeps the true one. */
static void put_variable(FILE *stream, size_t channel, const char *name)
{
    g_autofree char *plain = g_strdup(*name ? name : "_");
    for (char *next = plain; *next;) {
        gunichar character = g_utf8_get_char_validated(next, -1);
        bool is_plain = g_unichar_validate(character) && g_unichar_isgraph(character) &&
                        !g_unichar_isspace(character) && !strchr("$\\:", *next);
        if (is_plain)
            next = g_utf8_next_char(next);
        else
            *next++ = '_';
    }
    if (!g_str_equal(plain, name)) {
        g_autofree char *escaped = g_uri_escape_string(name, NULL, FALSE);
        fprintf(stream, "$comment ledsim name=%s $end\n", escaped);
    }
    fputs("$var wire 1 ", stream);
    put_identifier(stream, channel);
    fprintf(stream, " %s $end\n", plain);
}

static void put_header(const writer_t *writer)
{
    fputs("$version ledsim $end\n", writer->stream);
    put_resolution(writer);
    put_timescale(writer);
    fputs("$scope module ledsim $end\n", writer->stream);
    for (size_t i = 0; i < writer->info->channel_count; i++)
        put_variable(writer->stream, i, writer->info->channels[i].name);
    fputs("$upscope $end\n$enddefinitions $end\n", writer->stream);
}

static void put_stamp(FILE *stream, wave_time_t ticks)
{
    char text[24];
    char *first = text + sizeof text;
    do {
        *--first = (char)('0' + ticks % 10);
        ticks /= 10;
    } while (ticks > 0);
    *--first = '#';
    fwrite_unlocked(first, 1, (size_t)(text + sizeof text - first), stream);
}

static void put_value(FILE *stream, size_t channel, wave_planes_t planes)
{
    uint32_t bit = wave_channel_bit(channel);
    putc_unlocked('\n', stream);
    putc_unlocked(planes.unknown & bit ? 'x' : '0' + ((planes.level & bit) != 0), stream);
    put_identifier(stream, channel);
}

/* Writes the channels that changed since the last stamp. */
static void put_time(const writer_t *writer, wave_time_t ticks)
{
    wave_builder_t *builder = writer->builder;
    put_stamp(writer->stream, ticks);
    for (size_t i = 0; i < builder->touched_count; i++) {
        const wave_group_t *group = &builder->groups[builder->touched[i]];
        uint32_t changed =
            (group->pending.unknown ^ group->emitted.unknown) |
            ((group->pending.level ^ group->emitted.level) & ~group->pending.unknown);
        for (; changed != 0; changed &= changed - 1)
            put_value(writer->stream, wave_first_channel(builder->touched[i], changed),
                      group->pending);
    }
    putc_unlocked('\n', writer->stream);
    wave_builder_flush(builder);
    builder->count = 0;
}

static void put_changes(const writer_t *writer, wave_spool_t *spool)
{
    const wave_time_t start = writer->info->start;
    wave_time_t ticks = 0;
    wave_change_t change;
    wave_spool_rewind(spool);
    while (wave_spool_next(spool, &change) && !ferror_unlocked(writer->stream)) {
        wave_time_t next_ticks = (change.time - start + writer->tick / 2) / writer->tick;
        if (next_ticks > ticks && writer->builder->touched_count > 0)
            put_time(writer, ticks);
        ticks = next_ticks;
        wave_builder_toggle(writer->builder, &change);
    }
    if (writer->builder->touched_count > 0)
        put_time(writer, ticks);
    wave_time_t round_up = writer->info->samplerate_hz ? writer->tick / 2 : writer->tick - 1;
    wave_time_t end_ticks = (spool->end - start + round_up) / writer->tick;
    if (end_ticks > ticks)
        put_time(writer, end_ticks);
}

bool vcd_write(wave_spool_t *spool, FILE *stream, const char *path, GError **error)
{
    (void)path;
    (void)error;
    writer_t writer = {stream, spool->info, choose_tick(spool),
                       wave_builder_new_at_start(spool->info)};
    put_header(&writer);
    wave_builder_flush(writer.builder);
    put_stamp(stream, 0);
    for (size_t i = 0; i < writer.info->channel_count; i++)
        put_value(stream, i, writer.builder->groups[i / WAVE_GROUP_CHANNELS].at_start);
    putc_unlocked('\n', stream);
    put_changes(&writer, spool);
    wave_builder_free(writer.builder);
    return true;
}
