#include "wave/table.h"

#include "text/like_rows.h"
#include "text/lines.h"
#include "text/separator.h"

#include <string.h>

/* An endless stream must not be searched for ever. This is twice the rows of a spreadsheet. */
#define MAX_BLANK_ROWS (1u << 21)

struct wave_table {
    wave_source_t *source;
    wave_lines_t *lines;
    char separator;
    const char *line; /* the one that the cells lie in; NULL if they were moved out of quotes */
    GString *joined;  /* a row whose quotes span lines */
    const char *cells[WAVE_MAX_COLUMNS];
};

wave_table_t *wave_table_new(wave_source_t *source, GError **error)
{
    char separator = 0;
    if (!wave_find_separator(source, &separator, error))
        return NULL;
    wave_lines_t *lines = wave_lines_new(source, error);
    if (!lines)
        return NULL;
    wave_table_t *table = g_new(wave_table_t, 1);
    table->source = source;
    table->lines = lines;
    table->separator = separator;
    table->joined = g_string_new(NULL);
    return table;
}

void wave_table_free(wave_table_t *table)
{
    if (!table)
        return;
    wave_lines_free(table->lines);
    g_string_free(table->joined, true);
    g_free(table);
}

bool wave_table_ends_in_row(const wave_table_t *table)
{
    return wave_lines_lacks_final_end(table->lines);
}

char wave_table_separator(const wave_table_t *table)
{
    return table->separator;
}

static bool is_comment(const char *text)
{
    if (*text == '#' || *text == '%')
        return text[1] == ' ' || text[1] == *text || !text[1];
    return *text == ';' || ((*text == '`' || *text == '/') && text[1] == *text);
}

bool wave_row_is_comment(const wave_row_t *row)
{
    return is_comment(wave_row_cell(row, 0));
}

/* Whether the separator would cut a comment's mark from its words. */
static bool is_one_comment(const char *line, char separator)
{
    if (separator == ';')
        return line[0] == ';' && line[1] == ' ' && g_ascii_isalpha(line[2]) &&
               !strchr(line + 1, ';');
    return separator == ' ' && is_comment(line);
}

/* Whether a line ends inside a quoted cell. A quote opens one only at a cell's start. */
static bool ends_quoted(const char *line, char separator, bool quoted)
{
    bool may_open = !quoted;
    for (; *line; line++) {
        if (*line == '"' && (quoted || may_open)) {
            quoted = !quoted;
            may_open = true; /* by the second of a doubled quote */
        } else if (!quoted && (*line == separator || *line != ' ')) {
            may_open = *line == separator;
        }
    }
    return quoted;
}

static bool join_quoted_lines(wave_table_t *table, char **line, GError **error)
{
    uint64_t first = wave_lines_number(table->lines);
    g_string_assign(table->joined, *line);
    do {
        if (!wave_lines_next(table->lines, line, error))
            return false;
        if (!*line || table->joined->len > WAVE_MAX_LINE_SIZE)
            return WAVE_FAIL_AT(table->source, first, error, "a quote is never closed");
        g_string_append_c(table->joined, ' ');
        g_string_append(table->joined, *line);
    } while (ends_quoted(*line, table->separator, true));
    *line = table->joined->str;
    return true;
}

/* Moves a quoted cell's text down over its quotes. Returns what follows, and sets its new end. */
static char *unquote(char *cell, char separator, char **end)
{
    char *in = cell + 1;
    for (; *in && (*in != '"' || in[1] == '"'); in++) {
        in += *in == '"';
        *cell++ = *in;
    }
    for (in += *in == '"'; *in && *in != separator; in++)
        *cell++ = *in;
    *end = cell;
    return in;
}

/* Ends the cell at *rest in place, and moves *rest to the next, or to NULL after the last. */
static const char *take_cell(char **rest, char separator)
{
    char *cell = *rest;
    while (*cell == ' ')
        cell++;
    char *end = cell;
    char *after = NULL;
    if (*cell == '"') {
        after = unquote(cell, separator, &end);
    } else {
        while (*end && *end != separator)
            end++;
        after = end;
    }
    *rest = *after ? after + 1 : NULL;
    *end = '\0';
    bool is_tight = end == cell || (g_ascii_isgraph(*cell) && g_ascii_isgraph(end[-1]));
    return is_tight ? cell : wave_text_trim(cell);
}

static bool split(wave_table_t *table, char *line, wave_row_t *row, GError **error)
{
    char separator = table->separator;
    if (separator != ',' && is_one_comment(line, separator))
        separator = '\0';
    for (size_t column = 0; line; column++) {
        const char *cell = take_cell(&line, separator);
        if (column < WAVE_MAX_COLUMNS)
            table->cells[column] = cell;
        if (*cell)
            row->count = column + 1;
    }
    return row->count <= WAVE_MAX_COLUMNS ||
           WAVE_FAIL(table->source, error, WAVE_ERROR_LIMIT,
                     "line %" PRIu64 " has more than the limit of %u columns", row->line,
                     WAVE_MAX_COLUMNS);
}

bool wave_table_next(wave_table_t *table, wave_row_t *row, GError **error)
{
    *row = (wave_row_t){.cells = table->cells};
    for (unsigned blanks = 0; !row->count; blanks++) {
        if (blanks > MAX_BLANK_ROWS)
            return WAVE_FAIL(table->source, error, WAVE_ERROR_LIMIT,
                             "it has more than the limit of %u blank rows in a run",
                             MAX_BLANK_ROWS);
        char *line = NULL;
        if (!wave_lines_next(table->lines, &line, error))
            return false;
        if (!line)
            return true;
        row->line = wave_lines_number(table->lines);
        if (row->line == 1 && wave_declared_separator(line))
            continue;
        table->line = strchr(line, '"') ? NULL : line;
        if (!table->line && ends_quoted(line, table->separator, false) &&
            !join_quoted_lines(table, &line, error))
            return false;
        if (!split(table, line, row, error))
            return false;
    }
    return true;
}

size_t wave_table_take_like_rows(wave_table_t *table, const wave_row_t *row,
                                 const wave_likeness_t *likeness, wave_change_t *changes,
                                 size_t capacity)
{
    wave_model_row_t model = {row, table->line, likeness, 0};
    wave_bytes_t text = wave_lines_ahead(table->lines, &model.size);
    size_t count = table->line ? wave_scan_like_rows(&model, text, changes, capacity) : 0;
    if (count)
        wave_lines_skip(table->lines, likeness->digits ? count : (size_t)changes[count - 1].time);
    return count;
}
