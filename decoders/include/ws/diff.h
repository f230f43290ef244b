/* Compares two edge streams lane by lane, as LED data, in bounded memory. docs/diff.md gives the
 * rules. In every array of two, the first is of stream A and the second of stream B. */
#ifndef WS_DIFF_H
#define WS_DIFF_H

#include "ws/checker.h"

/* A stream that can be read more than once. The calls are those of wave/reader.h. */
typedef struct {
    const wave_info_t *info;
    bool channels_chosen; /* every channel is a lane, whatever it seems to carry */
    bool (*read)(void *context, const wave_change_t **changes, size_t *count, GError **error);
    bool (*rewind)(void *context, GError **error);
    wave_time_t (*end_time)(void *context);
    void *context;
} ws_stream_t;

/* Zero is the default for every field. */
typedef struct {
    wave_time_t tolerance; /* in each high and each low, beyond the two resolutions */
    bool pixels_only;
    bool any_reset;   /* the length of a reset does not count */
    bool skew_counts; /* a lane must start as long after the first as it does in the other stream */
    bool common_frames;  /* one stream may end sooner, even inside a frame after the first */
    bool pairs_in_order; /* the n-th lane of A goes with the n-th of B, whatever their names */
    /* The chipset and order of each lane. Where this is NULL they are those of a WS2812, but for an
     * idle level and a border between 0 and 1 that the pulses plainly call for. */
    ws_lane_t (*lane)(const void *context, size_t index);
    const void *context;
} ws_diff_rules_t;

/* What `value` holds follows each. */
typedef enum {
    WS_DIFF_NO_DATA,      /* bits, of which one side has none */
    WS_DIFF_IDLE_LEVEL,   /* the level on the wire */
    WS_DIFF_START_LEVEL,  /* likewise */
    WS_DIFF_SKEW,         /* from the stream's first pulse to the lane's */
    WS_DIFF_TIMING,       /* the time that `measure` names */
    WS_DIFF_PIXEL,        /* the bit */
    WS_DIFF_FRAME_LENGTH, /* the frame's bits, less head and trailer */
    WS_DIFF_FRAME_COUNT,  /* frames */
    WS_DIFF_END_LEVEL,    /* the level on the wire */
    WS_DIFF_KIND_COUNT,
} ws_diff_kind_t;

/* The first difference of a kind on a lane. */
typedef struct {
    ws_diff_kind_t kind;
    uint64_t count; /* of bits for timing, LEDs for a pixel, and frames for a length; else 1 */
    ws_place_t place;
    wave_time_t time[2]; /* where the bit begins, or the last before it that the stream has */
    int64_t value[2];
    ws_time_kind_t measure; /* a period is the mean of `count` bits */
    bool has_colors;        /* a pixel that is whole in both streams */
    ws_color_t color[2];
} ws_difference_t;

/* Why a lane with no difference may still not be the same. */
typedef enum {
    WS_DOUBT_NONE,
    WS_DOUBT_TOO_COARSE,    /* pulses may be missing altogether */
    WS_DOUBT_UNKNOWN_LEVEL, /* x, z or missing data */
    WS_DOUBT_UNSURE_BIT,    /* a pulse that could be a 0 or a 1 */
    WS_DOUBT_NO_BORDER,     /* with no chipset that fits, unlike pulses all read as one value */
} ws_doubt_t;

typedef struct {
    size_t channel[2]; /* WS_NO_CHANNEL where a stream has none for the lane */
    unsigned led_bits, channels;
    uint64_t frames[2], bits[2];
    bool starts_cut[2], ends_cut[2];
    ws_verdict_t verdict; /* WS_PASS for the same */
    ws_doubt_t doubt;
    bool pulses_vary;           /* some level is not measured alike, though it may be the same */
    wave_time_t skew;           /* how much later it starts in B, if that is past the allowance */
    wave_time_t largest_change; /* of the times that differ */
    size_t difference_count;    /* in the order in which they occur */
    ws_difference_t differences[WS_DIFF_KIND_COUNT];
} ws_lane_diff_t;

/* An array of ws_lane_diff_t, which is empty if neither stream has a lane. NULL if reading fails.
 */
GArray *ws_diff(const ws_stream_t streams[2], const ws_diff_rules_t *rules, GError **error);

/* The most by which two times may differ and be the same. */
wave_time_t ws_diff_allowance(const ws_stream_t streams[2], const ws_diff_rules_t *rules);

/* As reports spell it: "pixel", "frame-count". */
const char *ws_diff_kind_name(ws_diff_kind_t kind);

#endif
