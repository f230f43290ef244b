/* Watches the lows inside a frame that are longer than a whole bit, whether the datasheet allows
 * them or not. Where they recur, they may be the ends of frames that never latch. */
#ifndef PAUSES_H
#define PAUSES_H

#include "wave/stream.h"

#define PAUSES_CALIBRATION_BITS 7

/* The pauses of one frame. Places count bits from the frame's start. */
typedef struct {
    uint64_t last_place; /* 0 before the first pause */
    wave_time_t last_time, last_length;
    unsigned close_run; /* pauses in a row that came within an LED of the one before */
    /* The commonest distance between two, by Boyer and Moore's majority vote. */
    uint64_t step, step_lead, step_count;
} frame_pauses_t;

typedef struct {
    wave_time_t from; /* the shortest pause; 0 until the lane's first bits have been measured */
    unsigned period_count;
    wave_time_t periods[PAUSES_CALIBRATION_BITS]; /* in order of length */
    frame_pauses_t frame;
    /* Of those, the ones of two bits or more. The data may decide which shorter lows count. */
    frame_pauses_t long_ones;
} pauses_t;

/* Takes one of the lane's first periods, while `from` is 0. */
void ws_pauses_calibrate(pauses_t *pauses, wave_time_t period, wave_time_t resolution);

/* Takes a low of `from` or more. */
void ws_pauses_add(pauses_t *pauses, uint64_t place, wave_time_t time, wave_time_t length,
                   unsigned led_bits);

/* The bits between the pauses of a frame so long, if they recur through most of it; else 0. */
uint64_t ws_pauses_step(const pauses_t *pauses, uint64_t frame_bits);

#endif
