/* The edges of up to 32 pins, kept so that the checker can judge any stretch of them. */
#ifndef RECORDING_H
#define RECORDING_H

#include "espsim/espsim.h"
#include "ws/checker.h"

#define RECORDING_MAX_PINS WAVE_GROUP_CHANNELS

typedef struct {
    wave_sink_t sink;
    espsim_probe_t probes[RECORDING_MAX_PINS];
    size_t pin_count;
    uint32_t first_levels;
    GArray *changes;
    wave_time_t began; /* since the chip started; every other time counts from here */
    wave_time_t end;
} recording_t;

/* Inside a run. Pin k becomes channel k. */
void recording_start(recording_t *recording, const int *pins, size_t count);
wave_time_t recording_now(const recording_t *recording);

void recording_clear(recording_t *recording);

/* The channel's edges from `from` up to `to`. */
size_t recording_count_edges(const recording_t *recording, size_t channel, wave_time_t from,
                             wave_time_t to);

/* Gives that stretch to a sink, as a whole stream. */
void recording_replay(const recording_t *recording, wave_time_t from, wave_time_t to,
                      wave_sink_t *sink);

#endif
