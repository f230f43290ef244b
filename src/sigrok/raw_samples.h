/* Raw logic samples have no header, so any file could be read as some. This keeps out the others:
 * a damaged capture or an unknown format must be refused, and never be given a verdict. */
#ifndef SIGROK_RAW_SAMPLES_H
#define SIGROK_RAW_SAMPLES_H

#include "wave/format.h"

/* False for text and for an empty file. */
bool raw_samples_sniff(wave_bytes_t head);

/* Whether the call and the file's first changes both say that it is raw samples. */
bool raw_samples_check(const wave_capture_t *capture, GError **error);

/* Fails if the file's `size` bytes are no whole number of samples. */
bool raw_samples_count_channels(const wave_capture_t *capture, uint64_t size,
                                unsigned *channel_count, GError **error);

#endif
