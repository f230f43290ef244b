/* Reads a capture of any known format, told apart by content, as an edge stream. */
#ifndef WAVE_READER_H
#define WAVE_READER_H

#include "wave/stream.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct wave_reader wave_reader_t;
typedef struct wave_format wave_format_t;

/* Zero is the default for every field. */
typedef struct {
    uint64_t samplerate_hz; /* of a file that has no time base */
    uint32_t raw_channels;  /* of a file of bare samples, for other_format */
    bool has_threshold;
    double threshold_volts; /* the logic level of an analog trace */
    /* Tried on a file that is of no built-in format. See format.h. */
    const wave_format_t *other_format;
    /* Told how far a long pass over the file has come, from 0 to 1, while wave_open runs. */
    void (*on_progress)(double fraction);
} wave_read_options_t;

/* Several paths are the channels of one Saleae binary export. "-" is standard input. */
wave_reader_t *wave_open(const char *const *paths, size_t path_count,
                         const wave_read_options_t *options, GError **error);

/* Whether the file may be one channel of such an export. A pipe may, since to look would use it up.
 */
bool wave_may_be_one_channel(const char *path);

const wave_info_t *wave_info(const wave_reader_t *reader);

/* Sentences on what was passed over or assumed in reading the file, then NULL. They last as long as
 * the reader. */
const char *const *wave_notes(const wave_reader_t *reader);

/* The next batch, which lasts until the next call. The stream has ended when *count is 0. */
bool wave_read(wave_reader_t *reader, const wave_change_t **changes, size_t *count, GError **error);

/* Where the capture stops. Known once the stream has ended. */
wave_time_t wave_end_time(const wave_reader_t *reader);

/* How much has been read, from 0 to 1. */
double wave_progress(const wave_reader_t *reader);

/* Starts the stream again, whatever its source. */
bool wave_rewind(wave_reader_t *reader, GError **error);

void wave_close(wave_reader_t *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(wave_reader_t, wave_close)

#ifdef __cplusplus
}
#endif

#endif
