/* The first rows of a capture, kept whole, and which of their cells are data, headings
 * and settings. */
#ifndef WAVE_CSV_HEAD_H
#define WAVE_CSV_HEAD_H

#include "wave/table.h"

#define CSV_HEAD_ROWS 500u
#define CSV_DECODED_MESSAGE "it holds a protocol analyser's results; export the raw data"

/* The instrument's settings, as they are stated above or beside the data. */
typedef struct {
    double period_ps; /* of a sample, or 0 */
    double start_ps;  /* the time of sample 0 */
    bool is_from_sigrok;
    char **names; /* of the channels, or NULL; the caller frees them */
} csv_settings_t;

typedef struct {
    wave_row_t rows[CSV_HEAD_ROWS];
    size_t row_count;
    size_t first_data;       /* the rows before it are titles, settings and headings */
    const wave_row_t *names; /* each is NULL where the file has none */
    const wave_row_t *units;
    char *shape; /* for each column, '1' where a usual row has data, and else '0' */
    bool holds_settings[WAVE_MAX_COLUMNS]; /* the columns in which they stand beside the data */
    size_t settings_end;                   /* the rows from here on hold none */
} csv_head_t;

/* Fails if the rows hold no data. */
csv_head_t *csv_head_read(wave_source_t *source, GError **error);
void csv_head_free(csv_head_t *head);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(csv_head_t, csv_head_free)

bool csv_head_has_data(const csv_head_t *head, size_t column);

csv_settings_t csv_settings_read(const csv_head_t *head);

#endif
