/* The fast path for the bulk of most VCDs: whole time stamps, and a 0 or 1 for a one-bit signal
 * with a short identifier. It reports no errors. It stops at any other word, and leaves that to the
 * general parser in read.c. */
#ifndef WAVE_VCD_FAST_PATH_H
#define WAVE_VCD_FAST_PATH_H

#include "formats/vcd/clock.h"

typedef struct vcd_fast_path vcd_fast_path_t;

/* Free it with g_free. */
vcd_fast_path_t *vcd_fast_path_new(const vcd_signals_t *signals);

/* Returns the number of bytes read. The builder must have left the start, and `bytes` must begin
 * between words. *ticks holds the last time stamp, and is updated. */
size_t vcd_fast_path_read(const vcd_fast_path_t *fast_path, const vcd_clock_t *clock,
                          wave_bytes_t bytes, wave_builder_t *builder, uint64_t *ticks);

#endif
