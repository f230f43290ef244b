/* Tells which of libsigrok's input modules a file is for, and with what options.
 *
 * libsigrok's own detection is not used: it takes any file of a certain size for a ChronoVu
 * capture, assumes sample rates, and lets a cut file through. */
#ifndef SIGROK_FORMATS_H
#define SIGROK_FORMATS_H

#include "wave/format.h"

typedef struct {
    const char *name;   /* as `info` shows it */
    const char *module; /* libsigrok's name for it */
    GPtrArray *options; /* KEY=VALUE, ending in NULL */
    uint64_t size;      /* how many bytes the module gets */
    bool is_analog;
    /* Trace32's records, whose time stamps are put on the sample grid before libsigrok sees them:
     * it rounds each interval down, so that a pulse would shrink with every record inside it. */
    struct {
        uint64_t offset;
        uint64_t size;
        uint64_t count;
    } records;
} foreign_file_t;

/* Whether a file with these first bytes may be in one of those formats. */
bool foreign_file_sniff(wave_bytes_t head);

/* Fails for a file that is in none of them, or is damaged. Clear the result in either case. */
bool foreign_file_identify(const wave_capture_t *capture, foreign_file_t *file, GError **error);
void foreign_file_clear(foreign_file_t *file);

/* Corrects bytes that were read from `offset`, before libsigrok gets them: see `records`. */
void foreign_file_patch(const foreign_file_t *file, uint64_t offset, uint8_t *bytes, size_t size);

#endif
