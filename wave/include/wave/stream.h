/* The edge stream: what every reader gives, and every writer and checker takes. */
#ifndef WAVE_STREAM_H
#define WAVE_STREAM_H

#include <glib.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Picoseconds. */
typedef int64_t wave_time_t;

#define WAVE_NS INT64_C(1000)
#define WAVE_US INT64_C(1000000)
#define WAVE_MS INT64_C(1000000000)
#define WAVE_S INT64_C(1000000000000)
/* 26 days either side of zero, so that sums and differences of two times cannot overflow. */
#define WAVE_MAX_TIME (INT64_MAX / 4)

/* Channel k is bit k % 32 of group k / 32. */
#define WAVE_GROUP_CHANNELS 32u
#define WAVE_MAX_CHANNELS 524288u

/* One sample per picosecond. */
#define WAVE_MAX_RATE_HZ UINT64_C(1000000000000)

typedef enum {
    WAVE_PLANE_LEVEL,
    /* Set while the level is not known (x, z, missing data). The level plane holds still then. */
    WAVE_PLANE_UNKNOWN,
} wave_plane_t;

/* Changes come in order of time. `toggled` is never 0, and a channel toggles at most once in each
 * plane at one time, and never at the stream's start. */
typedef struct {
    wave_time_t time;
    uint16_t group;
    uint16_t plane;
    uint32_t toggled;
} wave_change_t;

typedef struct {
    const char *name;           /* UTF-8, and unique in its stream */
    const char *full_name;      /* with its scope; `name` where there is none */
    const char *const *aliases; /* other names that it answers to, ending in NULL; may be NULL */
    bool starts_high;
    bool starts_unknown;
} wave_channel_t;

typedef enum {
    WAVE_RESOLUTION_EXACT,    /* a simulator's times */
    WAVE_RESOLUTION_STATED,   /* one sample, at the rate that the file or the caller states */
    WAVE_RESOLUTION_INFERRED, /* the coarsest grid that the edges lie on */
} wave_resolution_source_t;

/* Strings and channels last as long as the reader or producer that gave them. */
typedef struct {
    const char *format; /* such as "vcd" */
    size_t channel_count;
    const wave_channel_t *channels;
    wave_time_t start; /* may be negative, as before a trigger */
    wave_time_t resolution;
    wave_resolution_source_t resolution_source;
    uint64_t samplerate_hz; /* where sample k lies at start + k / rate, to the nearest ps; else 0 */
    bool is_assumed_exact;  /* the file does not say whether its edges were sampled */
} wave_info_t;

/* Takes a stream: begin, any number of writes, then end. A sink embeds this as its first member.
 * After an error only free may be called; freeing before the end leaves no output behind. */
typedef struct wave_sink wave_sink_t;
struct wave_sink {
    bool (*begin)(wave_sink_t *sink, const wave_info_t *info, GError **error);
    bool (*write)(wave_sink_t *sink, const wave_change_t *changes, size_t count, GError **error);
    bool (*end)(wave_sink_t *sink, wave_time_t end, GError **error);
    void (*free)(wave_sink_t *sink);
};

/* A message is one line that names the file, the place, the cause, and what to do. */
#define WAVE_ERROR (g_quark_from_static_string("wave-error"))
typedef enum {
    WAVE_ERROR_IO,
    WAVE_ERROR_FORMAT,  /* not one that is read or written here */
    WAVE_ERROR_DAMAGED, /* the format is known, and the content breaks it */
    WAVE_ERROR_LIMIT,
    WAVE_ERROR_AMBIGUOUS, /* the caller must say more, such as the sample rate */
} wave_error_t;

#ifdef __cplusplus
}
#endif

#endif
