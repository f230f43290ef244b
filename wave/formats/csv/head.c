/* Every maker puts something else above the data, so nothing here knows a maker. The data is the
 * longest run of rows that have numbers in the same columns, and the headings stand above it. */
#include "formats/csv/head.h"

#include "formats/csv/cell.h"
#include "wave/format.h"

#include <string.h>

#define MAX_BYTES ((size_t)2 << 20)
#define MAX_HEADING_ROWS 3u
#define MAX_SETTINGS_BESIDE 32u

static size_t keep_row(csv_head_t *head, const wave_row_t *row)
{
    char **cells = g_new0(char *, row->count + 1);
    size_t size = 0;
    for (size_t i = 0; i < row->count; i++) {
        cells[i] = g_strdup(row->cells[i]);
        size += strlen(cells[i]) + 32;
    }
    head->rows[head->row_count++] = (wave_row_t){(const char *const *)cells, row->count, row->line};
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

static bool is_time_heading(const char *cell)
{
    csv_heading_t heading = csv_read_heading(cell);
    return !heading.is_only_unit && (heading.names_time || heading.names_index) &&
           !csv_could_be_data(cell);
}

/* A measure such as "5 us", or a date. A channel's name may be a plain whole number. */
static bool is_quantity(const char *cell)
{
    wave_number_t number;
    if (wave_number_parse(cell, &number))
        return number.mark || number.scientific || *number.unit;
    return g_ascii_isdigit(*cell) && g_regex_match_simple("^\\d+[-:/]\\w+[-:/]\\d", cell, 0, 0);
}

/* The key of a setting is mostly several words, such as "Time Base" or "Sample Mode". */
static bool is_key(const char *cell)
{
    const char *space = strchr(cell, ' ');
    return space && g_ascii_isalpha(space[1]) &&
           (!csv_read_heading(cell).has_time_unit || g_str_has_suffix(cell, ":") ||
            g_str_has_suffix(cell, "="));
}

/* The row's cell over the first column of data, or one that follows it. */
static const char *leading_cell(const csv_head_t *head, const wave_row_t *row, size_t offset)
{
    return wave_row_cell(row, strcspn(head->shape, "1") + offset);
}

static bool is_pair(const csv_head_t *head, const wave_row_t *row)
{
    return row->count == strcspn(head->shape, "1") + 2;
}

/* Whether a row heads a column of times. Beside "Time [s]", "5V" is a channel's name. */
static bool is_header(const csv_head_t *head, const wave_row_t *row)
{
    bool has_unit = false;
    for (size_t i = 0; head->shape[i] && i < row->count; i++)
        has_unit |= is_time_heading(row->cells[i]) && csv_read_heading(row->cells[i]).has_time_unit;
    return count_cells(head, row, is_time_heading) &&
           (has_unit || !count_cells(head, row, is_quantity)) &&
           !(is_pair(head, row) && is_key(leading_cell(head, row, 0)));
}

static bool is_units_row(const csv_head_t *head, const wave_row_t *row)
{
    /* Beside volts, the time's unit may be a word in another language, or misspelt. */
    const char *first = leading_cell(head, row, 0);
    size_t units = count_cells(head, row, is_unit);
    size_t others = !is_unit(first) && !is_key(first) && !strcasestr(first, "unit") &&
                    !csv_could_be_data(first) &&
                    csv_read_heading(leading_cell(head, row, 1)).volts != 0;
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
    const char *first = leading_cell(head, row, 0);
    return !wave_row_is_comment(row) && !is_header(head, row) &&
           ((g_ascii_isdigit(*first) && !strpbrk(first, "([")) ||
            2 * count_cells(head, row, csv_could_be_data) > data_columns(head->shape));
}

static void find_first_data(csv_head_t *head)
{
    size_t first = 0;
    size_t after_header = 0; /* 0 unless every row since a header has had some data */
    for (; first < head->row_count && !is_data_row(head, &head->rows[first]); first++) {
        const wave_row_t *row = &head->rows[first];
        if (is_header(head, row) || is_units_row(head, row))
            after_header = first + 1;
        else if (!count_cells(head, row, csv_could_be_data) && after_header == first)
            after_header = after_header && wave_row_is_comment(row) ? first + 1 : 0;
    }
    while (!after_header && first > 0 && is_damaged_data(head, &head->rows[first - 1]))
        first--;
    head->first_data = head->settings_end = after_header ? after_header : first;
}

/* Whether a row that stands where the names might is the last of a list of settings. */
static bool is_setting(const csv_head_t *head, const wave_row_t *row)
{
    const char *key = leading_cell(head, row, 0);
    const char *value = leading_cell(head, row, 1);
    bool ends_list = !head->units && row - head->rows >= 2 && row[-2].line + 2 == row->line &&
                     row[-1].count > 1 && !wave_row_is_comment(&row[-1]);
    if (is_key(key))
        return ends_list || csv_could_be_data(value) || is_quantity(value);
    bool is_over_times = is_quantity(leading_cell(head, &head->rows[head->first_data], 0));
    return ends_list && is_pair(head, row) && is_over_times && strlen(key) > 1;
}

static void find_headings(csv_head_t *head)
{
    bool is_adjacent = true;
    for (size_t above = 1; above <= MIN(MAX_HEADING_ROWS, head->first_data); above++) {
        const wave_row_t *row = &head->rows[head->first_data - above];
        bool heads_all = row->count >= strlen(head->shape);
        /* Further up, "Time" with no channel's name beside it is the key of a setting. */
        bool has_names =
            count_cells(head, row, is_filled) > count_cells(head, row, is_time_heading);
        if (is_header(head, row) &&
            (is_adjacent ? heads_all || row->count > 1 : heads_all && has_names)) {
            head->names = row;
            return;
        }
        if (!is_adjacent || wave_row_is_comment(row))
            continue;
        is_adjacent = !head->units && is_units_row(head, row);
        if (is_adjacent)
            head->units = row;
        else if (heads_all && !is_setting(head, row))
            head->names = row;
    }
}

/* Settings beside the data are a column of keys and one of values, which end after a few rows. Any
 * columns from there to the next one of data belong to them. */
static void find_settings_beside(csv_head_t *head)
{
    const wave_row_t *first = &head->rows[head->first_data];
    const wave_row_t *last = &head->rows[head->row_count - 1];
    for (size_t column = 0; column < first->count; column++) {
        const char *key = first->cells[column];
        bool begins = *key && !csv_could_be_data(key) && *wave_row_cell(first, column + 1) &&
                      !*wave_row_cell(last, column) && !*wave_row_cell(last, column + 1);
        head->holds_settings[column] = !csv_head_has_data(head, column) &&
                                       (begins || (column && head->holds_settings[column - 1]));
        if (head->holds_settings[column])
            head->settings_end = head->first_data + MAX_SETTINGS_BESIDE;
    }
}

/* Refuses the tables that are known by a heading to be no raw capture. */
static bool check_kind(wave_source_t *source, const csv_head_t *head, GError **error)
{
    static const char *const decoded[] = {"start_time",
                                          "start time",
                                          "packet id",
                                          "identifier",
                                          "parity error",
                                          "analyzer name",
                                          "decoded protocol result",
                                          NULL};
    const wave_row_t *row = head->names ? head->names : head->rows;
    unsigned pixel_columns = 0;
    for (size_t i = 0; i < row->count; i++) {
        g_autofree char *cell = wave_text_fold(row->cells[i]);
        pixel_columns += g_str_equal(cell, "led") || g_str_equal(cell, "color");
        if (g_strv_contains(decoded, cell))
            return WAVE_FAIL(source, error, WAVE_ERROR_FORMAT, CSV_DECODED_MESSAGE);
    }
    return pixel_columns < 2 || csv_read_heading(row->cells[0]).names_time ||
           WAVE_FAIL(source, error, WAVE_ERROR_FORMAT,
                     "it lists pixels, and is no capture; give it to --pixels or --expect");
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
    bool has_data = *head->shape && head->first_data < head->row_count;
    if (has_data) {
        find_headings(head);
        find_settings_beside(head);
    }
    return check_kind(source, head, error) &&
           (has_data ||
            WAVE_FAIL(source, error, WAVE_ERROR_FORMAT,
                      "it is text, but no rows of samples begin in it; save the capture "
                      "as " WAVE_COMMON_FORMATS));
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
