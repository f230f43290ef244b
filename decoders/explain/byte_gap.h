/* Recognises LED bits that a serial port makes of its slots, with a pause after each byte. */
#ifndef EXPLAIN_BYTE_GAP_H
#define EXPLAIN_BYTE_GAP_H

#include "ws/results.h"

typedef struct {
    wave_time_t slot, pause;
} byte_gap_t;

bool ws_find_byte_gap(const ws_result_t *lane, byte_gap_t *found);

#endif
