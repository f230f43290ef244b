/* A capture as one line of text, for tests to compare. */
#ifndef CAPTURE_H
#define CAPTURE_H

#include "scratch.h"

#include "wave/reader.h"

#include <inttypes.h>

static inline bool describe_channel(wave_reader_t *reader, size_t index, GString *text,
                                    GError **error)
{
    const wave_info_t *info = wave_info(reader);
    const wave_channel_t *channel = &info->channels[index];
    g_string_append_printf(text, "; %s=%c", channel->name,
                           channel->starts_unknown ? 'x' : '0' + channel->starts_high);
    const wave_change_t *changes = NULL;
    size_t count = 0;
    bool read = wave_rewind(reader, error);
    while (read && (read = wave_read(reader, &changes, &count, error)) && count) {
        for (const wave_change_t *change = changes; change < changes + count; change++) {
            if (change->group == index / 32 && change->toggled >> index % 32 & 1)
                g_string_append_printf(text, " %s%.12g", change->plane ? "x" : "",
                                       (double)change->time / WAVE_NS);
        }
    }
    return read;
}

/* "START..END by RESOLUTION; NAME=LEVEL EDGE EDGE; ...", in ns. An inferred resolution has a ?,
 * and a change between known and unknown an x. NULL if the capture is refused. */
static inline char *describe(const char *path, const wave_read_options_t *options, GError **error)
{
    g_autoptr(wave_reader_t) reader = wave_open(&path, 1, options, error);
    if (!reader)
        return NULL;
    const wave_info_t *info = wave_info(reader);
    g_autoptr(GString) channels = g_string_new(NULL);
    for (size_t i = 0; i < info->channel_count; i++) {
        if (!describe_channel(reader, i, channels, error))
            return NULL;
    }
    return g_strdup_printf(
        "%.12g..%.12g by %.12g%s%s", (double)info->start / WAVE_NS,
        (double)wave_end_time(reader) / WAVE_NS, (double)info->resolution / WAVE_NS,
        info->resolution_source == WAVE_RESOLUTION_INFERRED ? "?" : "", channels->str);
}

static inline void assert_capture_with(const wave_read_options_t *options, const char *text,
                                       const char *expected)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *got = describe(scratch_text(text), options, &error);
    assert_string_equal(got ? got : error->message, expected);
}

static inline void assert_capture(const char *text, const char *expected)
{
    assert_capture_with(NULL, text, expected);
}

#endif
