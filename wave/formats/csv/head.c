/* Every maker puts something else above the data, so nothing here knows a maker. The data is the
 * longest run of rows that have numbers in the same columns, and the headings stand above it. */
#include "formats/csv/head.h"

#include "formats/csv/cell.h"
#include "wave/format.h"

#include <string.h>

#define MAX_BYTES ((size_t)2 << 20)
#define MAX_HEADING_ROWS 3u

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

/* A row's shape has a '1' for each cell that could be data, and a '0' for each other. */
static char *shape_of(const wave_row_t *row)
{
    char *shape = g_malloc0(row->count + 1);
    size_t end = 0;
    for (size_t i = 0; i < row->count && !wave_row_is_comment(row); i++) {
        shape[i] = csv_could_be_data(row->cells[i]) ? '1' : '0';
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

/* Finds the shape of the longest run of rows that have the same one. Wide rows weigh more, so that
 * a few rows of data outweigh a long list of settings. */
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

static bool is_time_heading(const char *cell)
{
    csv_heading_t heading = csv_read_heading(cell);
    return !heading.is_only_unit && (heading.names_time || heading.names_index) &&
           !csv_could_be_data(cell);
}

/* A setting such as "Time Base,5 us" has a time in it, and a header has none. */
static bool is_time(const char *cell)
{
    wave_number_t number;
    return wave_number_parse(cell, &number) && (number.mark || number.scientific || *number.unit);
}

static bool is_time_heading_with_unit(const char *cell)
{
    return is_time_heading(cell) && csv_read_heading(cell).has_time_unit;
}

/* Beside "Time [s]", a cell such as "5V" is a channel's name. */
static bool is_header(const csv_head_t *head, const wave_row_t *row)
{
    return count_cells(head, row, is_time_heading_with_unit) ||
           (count_cells(head, row, is_time_heading) && !count_cells(head, row, is_time));
}

static bool is_units_row(const csv_head_t *head, const wave_row_t *row)
{
    size_t units = count_cells(head, row, is_unit);
    /* The time's unit may be in another language, or misspelt. */
    size_t others = count_cells(head, row, is_volts) && !count_cells(head, row, csv_could_be_data);
    return units && units + others >= count_cells(head, row, is_filled);
}

static bool is_data_row(const csv_head_t *head, const wave_row_t *row)
{
    return count_cells(head, row, csv_could_be_data) == data_columns(head->shape) &&
           !is_header(head, row);
}

/* A damaged first row must be refused with the data, not passed over as a title. */
static bool is_damaged_data(const csv_head_t *head, const wave_row_t *row)
{
    return !wave_row_is_comment(row) && !is_header(head, row) &&
           (g_ascii_isdigit(*wave_row_cell(row, strcspn(head->shape, "1"))) ||
            2 * count_cells(head, row, csv_could_be_data) > data_columns(head->shape));
}

static void find_first_data(csv_head_t *head)
{
    size_t first_whole = 0;
    size_t after_header = 0;
    for (; first_whole < head->row_count && !is_data_row(head, &head->rows[first_whole]);
         first_whole++) {
        if (is_header(head, &head->rows[first_whole]) ||
            is_units_row(head, &head->rows[first_whole]))
            after_header = first_whole + 1;
    }
    size_t first = after_header ? after_header : first_whole;
    while (first < first_whole && !count_cells(head, &head->rows[first], csv_could_be_data))
        first++;
    while (first > after_header && is_damaged_data(head, &head->rows[first - 1]))
        first--;
    head->first_data = first;
}

static void find_headings(csv_head_t *head)
{
    for (size_t above = 1; above <= MIN(MAX_HEADING_ROWS, head->first_data); above++) {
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
    for (size_t size = 0; head->row_count < CSV_HEAD_ROWS && size < MAX_BYTES;) {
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
