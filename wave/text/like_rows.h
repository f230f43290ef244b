/* The inner loop of wave_table_take_like_rows. */
#ifndef WAVE_TEXT_LIKE_ROWS_H
#define WAVE_TEXT_LIKE_ROWS_H

#include "wave/table.h"

typedef struct {
    const wave_row_t *row;
    const char *line; /* the copy of its text that the cells lie in, each at its own offset */
    const wave_likeness_t *likeness;
    size_t size; /* with the line end */
} wave_model_row_t;

/* `text` begins with the model's line. */
size_t wave_scan_like_rows(const wave_model_row_t *model, wave_bytes_t text, wave_change_t *changes,
                           size_t capacity);

#endif
