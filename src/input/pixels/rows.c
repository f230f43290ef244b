#include "rows.h"

#include "wave/table.h"

#include <string.h>

#define ABSENT SIZE_MAX
#define MAX_TITLE_ROWS 1000

enum {
    FRAME,
    LANE,
    LED,
    COLOR,
    FIELDS
};

static const char *const field_names[FIELDS] = {"frame", "lane", "led", "color"};
static const uint32_t index_limits[COLOR] = {PIXEL_MAX_FRAMES, PIXEL_MAX_LANES, PIXEL_MAX_LEDS};

typedef struct {
    size_t column_of[FIELDS];
    size_t width;
} layout_t;

/* Returns FIELDS for an unknown heading. A note in brackets, as in "Colour (hex)", does not count.
 */
static unsigned field_of(const char *heading)
{
    g_autofree char *folded = wave_text_fold(heading);
    char *word = folded + strspn(folded, "# ");
    word[strcspn(word, "([#")] = '\0';
    g_strchomp(word);
    unsigned field = 0;
    while (field < FIELDS && strcmp(word, field_names[field]) != 0)
        field++;
    return strcmp(word, "colour") == 0 ? COLOR : field;
}

static bool is_header(const wave_row_t *row)
{
    unsigned known = 0;
    for (size_t column = 0; column < row->count; column++)
        known += field_of(row->cells[column]) != FIELDS;
    return known >= 2;
}

static bool read_header(wave_source_t *source, const wave_row_t *row, layout_t *layout,
                        GError **error)
{
    *layout = (layout_t){{ABSENT, ABSENT, ABSENT, ABSENT}, row->count};
    bool has_others = false;
    for (size_t column = 0; column < row->count; column++) {
        unsigned field = field_of(row->cells[column]);
        if (field == FIELDS)
            has_others = true;
        else if (layout->column_of[field] == ABSENT)
            layout->column_of[field] = column;
        else
            return WAVE_FAIL_AT(source, row->line, error, "two columns are headed '%s'",
                                field_names[field]);
    }
    for (unsigned field = 0; field < FIELDS; field++) {
        /* Frame and lane may be left out, unless another column could be a misspelling of them. */
        if (layout->column_of[field] == ABSENT && (field >= LED || has_others))
            return WAVE_FAIL_AT(source, row->line, error,
                                "no column is headed '%s'; the header is frame,lane,led,color",
                                field_names[field]);
    }
    return true;
}

static bool read_index(wave_source_t *source, const wave_row_t *row, const layout_t *layout,
                       unsigned field, uint32_t *index, GError **error)
{
    if (layout->column_of[field] == ABSENT)
        return true;
    const char *cell = wave_row_cell(row, layout->column_of[field]);
    wave_number_t number;
    if (!wave_number_parse(cell, &number) || *number.unit)
        return WAVE_FAIL_AT(source, row->line, error, "the %s is '%.40s', which is no number",
                            field_names[field], cell);
    if (number.may_be_groups)
        return WAVE_FAIL_AT(source, row->line, error,
                            "write the %s '%.40s' with no thousands separator or decimals",
                            field_names[field], cell);
    double value = wave_number_value(&number);
    if (value < 0 || value >= index_limits[field] || value != (uint32_t)value)
        return WAVE_FAIL_AT(source, row->line, error,
                            "the %s is %.40s, and must be a whole number from 0 to %u",
                            field_names[field], cell, index_limits[field] - 1);
    *index = (uint32_t)value;
    return true;
}

static bool parse_color(const char *cell, pixel_color_t *color)
{
    if (pixel_color_parse(cell, color))
        return true;
    g_autofree char *folded = wave_text_fold(cell);
    return pixel_color_parse(folded, color);
}

static bool read_pixel(wave_source_t *source, const wave_row_t *row, const layout_t *layout,
                       GArray *pixels, GError **error)
{
    if (pixels->len == PIXEL_MAX_ROWS || row->line > UINT32_MAX)
        return WAVE_FAIL(source, error, WAVE_ERROR_LIMIT, "it has more than the limit of %u rows",
                         PIXEL_MAX_ROWS);
    if (row->count > layout->width)
        return WAVE_FAIL_AT(source, row->line, error, "it has %zu cells, and the header has %zu",
                            row->count, layout->width);
    pixel_t pixel = {.line = (uint32_t)row->line};
    if (!read_index(source, row, layout, FRAME, &pixel.frame, error) ||
        !read_index(source, row, layout, LANE, &pixel.lane, error) ||
        !read_index(source, row, layout, LED, &pixel.led, error))
        return false;
    const char *cell = wave_row_cell(row, layout->column_of[COLOR]);
    if (!parse_color(cell, &pixel.color))
        return WAVE_FAIL_AT(source, row->line, error,
                            "'%.40s' is no colour; write # and 2 or 4 hex digits for each of 3 to "
                            "6 channels, as in #ff8000",
                            cell);
    g_array_append_val(pixels, pixel);
    return true;
}

static bool is_bare_pixel(const wave_row_t *row)
{
    pixel_color_t color;
    return row->count == FIELDS && g_ascii_isdigit(*row->cells[FRAME]) &&
           parse_color(row->cells[COLOR], &color);
}

/* Skips the title rows, and leaves the first row of pixels in `row`. Without a header there can
 * be no title either, since a damaged first pixel would look like one. */
static bool find_layout(wave_source_t *source, wave_table_t *table, layout_t *layout,
                        wave_row_t *row, GError **error)
{
    bool has_title = false;
    for (unsigned count = 0; count < MAX_TITLE_ROWS; count++) {
        if (!wave_table_next(table, row, error))
            return false;
        if (is_header(row))
            return read_header(source, row, layout, error) && wave_table_next(table, row, error);
        if (!has_title && (!row->count || is_bare_pixel(row))) {
            *layout = (layout_t){{FRAME, LANE, LED, COLOR}, FIELDS};
            return true;
        }
        if (!row->count || is_bare_pixel(row))
            break;
        has_title |= !wave_row_is_comment(row);
    }
    return WAVE_FAIL(source, error, WAVE_ERROR_FORMAT,
                     "it is no pixel CSV, which has the header frame,lane,led,color");
}

bool pixel_rows_read(wave_source_t *source, GArray *pixels, GError **error)
{
    g_autoptr(wave_table_t) table = wave_table_new(source, error);
    layout_t layout;
    wave_row_t row;
    if (!table || !find_layout(source, table, &layout, &row, error))
        return false;
    while (row.count) {
        if (!wave_row_is_comment(&row) && !read_pixel(source, &row, &layout, pixels, error))
            return false;
        if (!wave_table_next(table, &row, error))
            return false;
    }
    return pixels->len || WAVE_FAIL(source, error, WAVE_ERROR_DAMAGED, "it lists no pixels");
}
