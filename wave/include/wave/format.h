/* What a capture format implements. Each built-in one is a descriptor, listed in formats/formats.c.
 */
#ifndef WAVE_FORMAT_H
#define WAVE_FORMAT_H

#include "wave/builder.h"
#include "wave/reader.h"
#include "wave/source.h"

#include <stdio.h>

/* A format's `sniff` is shown this many bytes, or the whole file if that is shorter. */
#define WAVE_SNIFF_SIZE 65536u

/* What a format is given, and what it tells of the capture. It outlasts the format's state. */
typedef struct {
    wave_source_t *source;         /* the first of `sources`; at offset 0 when a format opens it */
    wave_source_t *const *sources; /* several only for a format that takes them */
    size_t source_count;
    wave_read_options_t options;
    /* The format's open sets the resolution, its source and the sample rate, and may refine the
     * format's name. The rest is filled in for it. */
    wave_info_t info;
    GPtrArray *notes; /* of char; a format adds to those that wave_notes gives */
} wave_capture_t;

/* A whole stream that waits to be written. See stream/spool.h. */
typedef struct wave_spool wave_spool_t;

struct wave_format {
    const char *name;
    /* The usual endings of its files, in lower case, then NULL. They choose the format to write,
     * and appear in help and messages. The format to read is never chosen by them. */
    const char *const *endings;
    bool takes_several_files;
    /* Set for text that is parsed byte by byte. A file in UTF-16 or UTF-32 is converted first. */
    bool needs_utf8;

    /* Whether the file's first bytes are of this format. */
    bool (*sniff)(wave_bytes_t head);
    /* ZIP archives all start alike, so such a format has no `sniff`. It names a member that only
     * its archives hold. See formats/common/zipped.h. */
    const char *zip_member;

    /* Set for a format that is read as a VCD, and has none of the calls below. It leaves the source
     * at the start of that VCD. */
    bool (*convert_to_vcd)(wave_source_t *source, GError **error);

    /* The size of the state that the calls below get. It starts as zeros. */
    size_t state_size;
    /* Reads the header and adds the channels. It may read ahead as far as it likes. */
    bool (*open)(void *state, wave_capture_t *capture, GError **error);
    /* Goes to the first sample: after open, and at each rewind. */
    bool (*start)(void *state, GError **error);
    /* Does a bounded piece of work, such as filling the builder, and is called until it has called
     * wave_builder_finish. It need not add anything. */
    bool (*read)(void *state, wave_builder_t *builder, GError **error);
    /* How much has been read, from 0 to 1. If it is NULL, the position in the source is used. */
    double (*progress)(const void *state);
    /* Frees what the state holds, even after a failed open. May be NULL. */
    void (*close)(void *state);

    /* NULL for a format that is only read. `path` is for messages. */
    bool (*write)(wave_spool_t *spool, FILE *stream, const char *path, GError **error);
};

/* The built-in formats, in the order in which they are tried, then NULL. */
extern const wave_format_t *const wave_formats[];

/* The format whose ending the path has, in any letter case, or NULL. */
const wave_format_t *wave_format_by_ending(const char *path);

/* The endings of the formats that are written, each after `prefix`: "-o .vcd or -o .sr". */
char *wave_list_written_endings(const char *prefix);

/* For advice on a file that cannot be read: the formats that nearly every tool can save. */
#define WAVE_COMMON_FORMATS "VCD, .sr or CSV"

/* Adds the next channel. The name is copied, and made UTF-8 and unique; an empty one becomes "D"
 * and the channel's index. Fails past WAVE_MAX_CHANNELS. */
bool wave_add_channel(wave_capture_t *capture, const char *name, GError **error);

/* Says that the capture was sampled at this rate, from 1 Hz to WAVE_MAX_RATE_HZ. */
void wave_set_samplerate(wave_capture_t *capture, uint64_t samplerate_hz);

/* The time of a sample from the start, to the nearest ps. False past WAVE_MAX_TIME. */
bool wave_sample_time(uint64_t sample, uint64_t samplerate_hz, wave_time_t *time);

#endif
