/* Converts a VCD's time stamps to times. */
#ifndef WAVE_VCD_CLOCK_H
#define WAVE_VCD_CLOCK_H

#include "formats/vcd/header.h"

typedef struct {
    uint64_t tick_fs;
    wave_time_t start;
    uint64_t tick_rate_hz; /* where the ticks are samples at the caller's rate; else 0 */
    uint64_t snap_rate_hz; /* where the stamps are sample times that were rounded; else 0 */

    /* Stamps under `plain_limit` are only multiplied by `tick_ps`. */
    uint64_t plain_limit, tick_ps;
} vcd_clock_t;

/* Makes the clock that the header describes, and sets the capture's resolution. */
vcd_clock_t vcd_clock_of(const vcd_header_t *header, wave_capture_t *capture);

/* `fraction` is the part of a tick after a decimal point. False past WAVE_MAX_TIME. */
bool vcd_clock_time(const vcd_clock_t *clock, uint64_t ticks, double fraction, wave_time_t *time);

#endif
