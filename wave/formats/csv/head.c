/* Every maker puts something else above the data, so nothing here knows a maker. The data is the
 * longest run of rows that have numbers in the same columns, and the headings stand above it. */
#include "formats/csv/head.h"

#include "formats/csv/cell.h"
#include "wave/format.h"

#include <string.h>

#define MOST_BYTES ((size_t)2 << 20)
#define MOST_HEADING_ROWS 3u

static size_t keep_row(csv_head_t *head, const wave_row_t *row)
{
    char **cells = g_new0(char *, row->count + 1);
    size_t size = 0;
    for (size_t i = 0; i < row->count; i++) {
        cells[i] = g_strdup(row->cells[i]);
        size += strlen(cells[i]) + 32;
    }
    head->rows[head->row_count++] =
        (wave_row_t){(const char *const *)cells, row->count, row->line, 0};
    return size;
}

static char *shape_of(const wave_row_t *row)
{
    char *shape = g_malloc0(row->count + 1);
    size_t end = 0;
    for (size_t i = 0; i < row->count && !wave_row_is_comment(row); i++) {
        shape[i] = csv_is_datum(row->cells[i]) ? '1' : '0';
        end = shape[i] == '1' ? i + 1 : end;
    }
    shape[end] = '\0';
    return shape;
}

static size_t data_columns(const char *shape)
{
    size_t count = 0;
    for (; *shape; shape++)
        count += *shape == '1';
    return count;
}

/* Wide rows weigh more, so that a few of them beat a long list of settings. */
static char *usual_shape(const csv_head_t *head)
{
    char *usual = g_strdup("");
    char *last = g_strdup("");
    size_t heaviest = 1;
    size_t weight = 0;
    for (size_t i = 0; i < head->row_count; i++) {
        char *shape = shape_of(&head->rows[i]);
        size_t columns = data_columns(shape);
        weight = (strcmp(shape, last) == 0 ? weight : 0) + columns * columns;
        g_free(last);
        last = shape;
        if (weight >= heaviest) {
            heaviest = weight;
            g_free(usual);
            usual = g_strdup(shape);
        }
    }
    g_free(last);
    return usual;
}

bool csv_head_has_data(const csv_head_t *head, size_t column)
{
    return strnlen(head->shape, column + 1) > column && head->shape[column] == '1';
}

/* Counts the cells that pass a test, in the columns that usually have data. */
static size_t count_cells(const csv_head_t *head, const wave_row_t *row, bool (*test)(const char *))
{
    size_t count = 0;
    for (size_t i = 0; head->shape[i] && i < row->count && !wave_row_is_comment(row); i++)
        count += head->shape[i] == '1' && test(row->cells[i]);
    return count;
}

static bool is_filled(const char *cell)
{
    return *cell;
}

static bool is_unit(const char *cell)
{
    return csv_read_heading(cell).is_only_unit;
}

static bool is_volts(const char *cell)
{
    return is_unit(cell) && csv_read_heading(cell).volts != 0;
}

static bool heads_time(const char *cell)
{
    csv_heading_t heading = csv_read_heading(cell);
    return !heading.is_only_unit && (heading.names_time || heading.names_index) &&
           !csv_is_datum(cell);
}

/* A setting such as "Time Base,5 us" has a time in it, and a header has none. */
static bool is_time(const char *cell)
{
    wave_number_t number;
    return wave_number_parse(cell, &number) && (number.mark || number.scientific || *number.unit);
}

static bool heads_time_with_unit(const char *cell)
{
    return heads_time(cell) && csv_read_heading(cell).has_time_unit;
}

/* Beside "Time [s]", a cell such as "5V" is a channel's name. */
static bool is_header(const csv_head_t *head, const wave_row_t *row)
{
    return count_cells(head, row, heads_time_with_unit) ||
           (count_cells(head, row, heads_time) && !count_cells(head, row, is_time));
}

static bool is_units_row(const csv_head_t *head, const wave_row_t *row)
{
    size_t units = count_cells(head, row, is_unit);
    /* The time's unit may be in another language, or misspelt. */
    size_t others = count_cells(head, row, is_volts) && !count_cells(head, row, csv_is_datum);
    return units && units + others >= count_cells(head, row, is_filled);
}

static bool is_data_row(const csv_head_t *head, const wave_row_t *row)
{
    return count_cells(head, row, csv_is_datum) == data_columns(head->shape) &&
           !is_header(head, row);
}

/* A damaged first row must be refused with the data, not passed over as a title. */
static bool is_damaged_data(const csv_head_t *head, const wave_row_t *row)
{
    return !wave_row_is_comment(row) && !is_header(head, row) &&
           (g_ascii_isdigit(*wave_row_cell(row, strcspn(head->shape, "1"))) ||
            2 * count_cells(head, row, csv_is_datum) > data_columns(head->shape));
}

static void find_first_data(csv_head_t *head)
{
    size_t sound = 0;
    size_t after_header = 0;
    for (; sound < head->row_count && !is_data_row(head, &head->rows[sound]); sound++) {
        if (is_header(head, &head->rows[sound]) || is_units_row(head, &head->rows[sound]))
            after_header = sound + 1;
    }
    size_t first = after_header ? after_header : sound;
    while (first < sound && !count_cells(head, &head->rows[first], csv_is_datum))
        first++;
    while (first > after_header && is_damaged_data(head, &head->rows[first - 1]))
        first--;
    head->first_data = first;
}

static void find_headings(csv_head_t *head)
{
    for (size_t above = 1; above <= MIN(MOST_HEADING_ROWS, head->first_data); above++) {
        const wave_row_t *row = &head->rows[head->first_data - above];
        if (is_header(head, row) && (row->count > 1 || !head->shape[1])) {
            head->names = row;
            return;
        }
        if (!head->names && !head->units && is_units_row(head, row))
            head->units = row;
        else if (!head->names && row->count >= strlen(head->shape) && !wave_row_is_comment(row))
            head->names = row;
    }
}

static bool read_head(wave_source_t *source, csv_head_t *head, GError **error)
{
    g_autoptr(wave_table_t) table = wave_table_new(source, error);
    if (!table)
        return false;
    for (size_t size = 0; head->row_count < CSV_HEAD_ROWS && size < MOST_BYTES;) {
        wave_row_t row;
        if (!wave_table_next(table, &row, error))
            return false;
        if (!row.count)
            break;
        size += keep_row(head, &row);
    }
    head->shape = usual_shape(head);
    find_first_data(head);
    if (!*head->shape || head->first_data == head->row_count)
        return WAVE_FAIL(source, error, WAVE_ERROR_FORMAT,
                         "it is text, but no rows of samples begin in it; save the capture "
                         "as " WAVE_COMMON_FORMATS);
    find_headings(head);
    return true;
}

csv_head_t *csv_head_read(wave_source_t *source, GError **error)
{
    csv_head_t *head = g_new0(csv_head_t, 1);
    if (!read_head(source, head, error))
        g_clear_pointer(&head, csv_head_free);
    return head;
}

void csv_head_free(csv_head_t *head)
{
    if (!head)
        return;
    for (size_t i = 0; i < head->row_count; i++)
        g_strfreev((char **)head->rows[i].cells);
    g_free(head->shape);
    g_free(head);
}
