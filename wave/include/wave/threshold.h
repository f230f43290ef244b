/* Turns an analog trace into logic levels: one pass finds the levels, and a second the edges. */
#ifndef WAVE_THRESHOLD_H
#define WAVE_THRESHOLD_H

#include "wave/reader.h"

/* What the first pass has seen of one channel. It takes 64 kB, however long the trace. */
typedef struct wave_levels wave_levels_t;

wave_levels_t *wave_levels_new(void);
void wave_levels_free(wave_levels_t *levels);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(wave_levels_t, wave_levels_free)

/* Takes the samples in order. An infinite one is past the range, and NaN is passed over. */
void wave_levels_add(wave_levels_t *levels, const float *volts, size_t count);

/* An edge lies where the trace crosses `middle`, and counts once it has gone on past `low` or
 * `high`. So noise and ringing make no edges, and the hysteresis does not move those that count. */
typedef struct {
    float low, middle, high;
    bool started;
    bool is_high;
    float swing; /* from the lowest sample to the highest, in a trace that has no two levels */
} wave_threshold_t;

/* Chooses a threshold midway between the two levels, or the one in the options. A trace whose swing
 * is only noise gets one that it never crosses. Each pass over the trace starts from a fresh
 * copy. */
wave_threshold_t wave_levels_threshold(const wave_levels_t *seen,
                                       const wave_read_options_t *options);

/* Adds a note if the trace is read as constant although it swings as far as logic does. */
void wave_threshold_add_note(const wave_threshold_t *threshold, const char *name, GPtrArray *notes);

/* Sets high[i] to 0 or 1 for the next `count` samples. It looks ahead as far as `available`, which
 * is at least `count`. A sample that is NaN keeps the level. */
void wave_threshold_apply(wave_threshold_t *threshold, const float *volts, size_t count,
                          size_t available, uint8_t *high);

#endif
