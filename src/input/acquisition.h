/* Records from a logic analyser into a file, through the sigrok module. */
#ifndef INPUT_ACQUISITION_H
#define INPUT_ACQUISITION_H

#include "wave/stream.h"

typedef struct {
    const char *driver;   /* NAME[:KEY=VALUE]... */
    const char *channels; /* as --channels takes them; NULL for all */
    uint64_t samplerate_hz;
    wave_time_t duration;
    const char *path;
} acquisition_t;

typedef struct {
    char *device;
    uint64_t samples_wanted, samples;
    bool interrupted;    /* by Ctrl-C or SIGTERM */
    GPtrArray *warnings; /* of char: the driver's first few, without repeats */
    char *channels;      /* those chosen, in order, as --channels for the file; or NULL */
} acquired_t;

/* Keeps whatever came before an interruption or a failing device, and fails if nothing did. Clear
 * the result in either case. */
bool acquire(const acquisition_t *acquisition, acquired_t *acquired, GError **error);
void acquired_clear(acquired_t *acquired);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(acquired_t, acquired_clear)

#endif
