/* A VCD's declarations. */
#ifndef WAVE_VCD_HEADER_H
#define WAVE_VCD_HEADER_H

#include "formats/common/annotations.h"
#include "formats/vcd/signals.h"

typedef struct {
    vcd_signals_t *signals; /* the caller frees it, even after a failure */
    uint64_t tick_fs;       /* 0 where there is no $timescale */
    uint64_t samplerate_hz; /* from sigrok's comment; else 0 */
    wave_annotations_t annotations;
    uint64_t size; /* the changes start at this offset */
} vcd_header_t;

/* Whether the bytes start as a VCD does. */
bool vcd_sniff(wave_bytes_t head);

/* Adds the channels to the capture too. */
bool vcd_read_header(vcd_header_t *header, wave_capture_t *capture, GError **error);

#endif
