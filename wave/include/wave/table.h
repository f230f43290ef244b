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
} wave_row_t;

/* Reads from the source's start, and does not own it. */
wave_table_t *wave_table_new(wave_source_t *source, GError **error);
void wave_table_free(wave_table_t *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(wave_table_t, wave_table_free)

/* The next row that is not blank, which lasts until the next call. Its count is 0 at the end. */
bool wave_table_next(wave_table_t *table, wave_row_t *row, GError **error);

/* In a long capture nearly every row is like the one before: it has the same bytes, but for the
 * last digits of its time and some cells of 0 or 1. Such rows are read without being split into
 * cells. This says where they may differ. */
typedef struct {
    const char *digits;   /* in a cell of the row last given; NULL if a row has no time */
    unsigned digit_count; /* from 1 to 8 */
    bool counts_down;     /* as in a negative time */
    const uint32_t *bits; /* for each cell, the bit that stands for its level, or 0 */
} wave_likeness_t;

/* Takes the rows that follow `row`, the one last given, for as long as they are like it, and
 * returns how many changes it made of them. A change's `toggled` has the levels that differ from
 * the row before, and may be 0. Its `time` is how far the digits have counted on from `row`; it
 * always grows. With no digits it is the count of rows, and only the last change has no toggles. */
size_t wave_table_take_like_rows(wave_table_t *table, const wave_row_t *row,
                                 const wave_likeness_t *likeness, wave_change_t *changes,
                                 size_t capacity);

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
