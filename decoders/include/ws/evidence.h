/* What the checker notices about a lane besides its findings. The choice of lanes and the search
 * for causes both reason from it. */
#ifndef WS_EVIDENCE_H
#define WS_EVIDENCE_H

#include "wave/stream.h"
#include "ws/histogram.h"

/* A high, and the low after it. */
typedef struct {
    wave_time_t high, low;
} ws_cycle_t;

/* Which edges come at a steady rate while the widths change with the data. */
typedef enum {
    WS_BEAT_UNKNOWN, /* neither, or there is only one width */
    WS_BEAT_LEADING, /* as in proper LED data */
    WS_BEAT_TRAILING,
} ws_beat_t;

/* The widths that nearly all pulses have, each with a steady period. */
typedef struct {
    unsigned count;                  /* 1 or 2; 0 if there are more, or too few pulses to tell */
    wave_time_t width[2], period[2]; /* means, the shorter width first; alike if there is one */
} ws_widths_t;

/* What the signal looks like, whatever the part and whatever the speed. */
typedef struct {
    const ws_cycle_t *cycles; /* a sample, in order, with long runs of like pulses shortened */
    size_t cycle_count;
    wave_time_t median_period, median_high;
    bool has_steady_period; /* nearly every period is near the median */
    bool rests_high;
    ws_beat_t beat;
    ws_widths_t upright;
    ws_widths_t inverted; /* with the lows taken for the pulses */
} ws_shape_t;

/* How the frames compare with the proper length. Each frame counts under one heading. */
typedef struct {
    uint64_t whole;
    uint64_t split;  /* pieces that add up to a whole frame */
    uint64_t stray;  /* a few pulses beside a whole frame */
    uint64_t joined; /* whole frames with no reset between them */
    uint64_t other;
    uint64_t other_min_bits, other_max_bits; /* less head and trailer */
    wave_time_t split_pause;                 /* the first one between two pieces */
    wave_time_t stray_from, stray_until;     /* the first stray pulses, and the pause before them */
} ws_lengths_t;

/* The high times of one bit value, as the histogram has them: to the nanosecond, and without stuck
 * highs. With a count of 0 the figures mean nothing. */
typedef struct {
    uint64_t count;
    wave_time_t min, max, mean;
    wave_time_t low_decile, median, high_decile;
    wave_time_t widest_hole; /* between two neighbouring readings, inside those deciles */
    unsigned width_count;    /* of distinct readings; those a nanosecond apart may count as one */
    /* There are many, and they read as just two widths a sample apart. A steady width does that,
     * and it then lies between the two. */
    bool is_steady;
} ws_readings_t;

/* Of the histogram's bins from `first_bin` up to, but not including, `end_bin`. */
ws_readings_t ws_readings(const ws_histogram_t *histogram, unsigned first_bin, unsigned end_bin,
                          wave_time_t resolution);

#endif
