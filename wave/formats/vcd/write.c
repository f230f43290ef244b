/* Chooses a VCD's timescale, and writes its header. */
#include "formats/vcd/write.h"

#include "formats/common/annotations.h"
#include "formats/vcd/write_values.h"
#include "stream/timebase.h"
#include "wave/quantity.h"

#include <string.h>

/* Where a sample is not a whole number of ticks, it spans at least this many, so that reading can
 * undo the rounding. */
#define MIN_TICKS_PER_SAMPLE 100

typedef struct {
    FILE *stream;
    const wave_info_t *info;
    wave_time_t tick;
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
    char identifier[VCD_MAX_WRITTEN_IDENTIFIER + 1];
    *vcd_put_identifier(identifier, channel) = '\0';
    fprintf(stream, "$var wire 1 %s %s $end\n", identifier, plain);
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

bool vcd_write(wave_spool_t *spool, FILE *stream, const char *path, GError **error)
{
    (void)path;
    (void)error;
    writer_t writer = {stream, spool->info, choose_tick(spool)};
    put_header(&writer);
    vcd_write_values(spool, writer.tick, stream);
    return true;
}
