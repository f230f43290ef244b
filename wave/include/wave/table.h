/* Reads CSV and similar tables row by row, in any encoding and with any usual separator. */
#ifndef WAVE_TABLE_H
#define WAVE_TABLE_H

#include "wave/text.h"

#define WAVE_MAX_COLUMNS 4096u

typedef struct wave_table wave_table_t;

/* Cells are UTF-8, unquoted and trimmed. Empty ones at the end of the row are left off. */
typedef struct {
    const char *const *cells;
    size_t count;
    uint64_t line;
    size_t repeats; /* identical rows that follow and are skipped; 0 unless joined */
} wave_row_t;

/* Reads from the source's start, and does not own it. */
wave_table_t *wave_table_new(wave_source_t *source, GError **error);
void wave_table_free(wave_table_t *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(wave_table_t, wave_table_free)

/* The next row that is not blank, which lasts until the next call. Its count is 0 at the end. */
bool wave_table_next(wave_table_t *table, wave_row_t *row, GError **error);

/* From now on, a run of rows that are the same may be given as one. */
void wave_table_join_repeats(wave_table_t *table);

/* Whether the file stops in the row last given, with no line end. */
bool wave_table_ends_in_row(const wave_table_t *table);

char wave_table_separator(const wave_table_t *table);

/* A cell of the row, or "" for a column past its end. */
static inline const char *wave_row_cell(const wave_row_t *row, size_t column)
{
    return column < row->count ? row->cells[column] : "";
}

/* Whether it begins with ";", "# ", "% ", "//" or "```". "#ff8000" and "#N/A" are values. */
bool wave_row_is_comment(const wave_row_t *row);

#endif
