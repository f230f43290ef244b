/* Limits on what is read. docs/formats.md states them. */
#ifndef WAVE_BOUNDS_H
#define WAVE_BOUNDS_H

#include <stdint.h>

#define WAVE_MAX_UNPACKED_BYTES ((uint64_t)256 << 30)
#define WAVE_TOO_LARGE "it comes to more than the limit of 256 GiB; save a shorter capture"

/* The limit on all of a capture's channel names together, with their scopes. */
#define WAVE_MAX_NAMES_MIB 64u

/* The limit on channels that are stored apart, since each needs a buffer of its own. */
#define WAVE_MAX_TRACKS 256u
#define WAVE_TOO_MANY_TRACKS "it has more than the limit of 256 channels; save only those you need"

#define WAVE_TOO_LATE "a time lies more than 26 days from zero, which is the limit"

#endif
