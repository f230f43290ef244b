/* The bulk of most VCDs, read in one tight loop: whole time stamps, and a 0 or 1 for a one-bit
 * signal with a short identifier. It judges nothing: it stops at any other word, wrong or not. */
#ifndef WAVE_VCD_QUICK_H
#define WAVE_VCD_QUICK_H

#include "formats/vcd/clock.h"

typedef struct vcd_quick vcd_quick_t;

/* Free it with g_free. */
vcd_quick_t *vcd_quick_new(const vcd_signals_t *signals);

/* Gives the number of bytes taken. The builder has left the start, and `bytes` starts between
 * words. *ticks is the last stamp, before and after. */
size_t vcd_quick_read(const vcd_quick_t *quick, const vcd_clock_t *clock, wave_bytes_t bytes,
                      wave_builder_t *builder, uint64_t *ticks);

#endif
