#include "formats/csv/layout.h"

#include "formats/csv/cell.h"
#include "formats/csv/setup.h"

#include <math.h>
#include <string.h>

#define NO_COLUMN SIZE_MAX

static const char *cell_of(const wave_row_t *row, size_t column)
{
    return row ? wave_row_cell(row, column) : "";
}

/* Reads a column's heading. A unit in the row of units overrides one in the row of names. */
static csv_heading_t heading_of(const csv_head_t *head, size_t column)
{
    csv_heading_t heading = csv_read_heading(cell_of(head->names, column));
    const char *unit_cell = cell_of(head->units, column);
    csv_heading_t unit = csv_read_heading(unit_cell);
    unit.has_other_unit |= *unit_cell && !unit.is_only_unit && !unit.has_time_unit;
    if (unit.has_time_unit || unit.has_other_unit || unit.names_index || unit.volts != 0) {
        unit.names_time = heading.names_time;
        return unit;
    }
    return heading;
}

/* What the first rows show of a column. */
typedef struct {
    bool has_timestamps;
    bool has_marks;
    bool is_whole; /* bare whole numbers only */
    bool is_logic;
    bool rises, falls;
} trend_t;

static trend_t trend_of(const csv_head_t *head, size_t column)
{
    trend_t trend = {.is_whole = true, .is_logic = head->row_count - head->first_data > 2};
    double last = NAN;
    for (size_t i = head->first_data; i < head->row_count; i++) {
        const char *cell = wave_row_cell(&head->rows[i], column);
        wave_number_t number;
        csv_timestamp_t timestamp;
        int decimals = 0;
        trend.has_timestamps |= csv_read_timestamp(cell, &timestamp, &decimals);
        if (!wave_number_parse(cell, &number))
            continue;
        double value = wave_number_value(&number);
        trend.has_marks |= number.mark != 0;
        trend.is_whole &= value == floor(value) && !*number.unit;
        trend.is_logic &= value == 0 || value == 1;
        trend.rises |= value > last;
        trend.falls |= value < last;
        last = value;
    }
    return trend;
}

/* Scores how likely a column is to be the time: 0 rules it out, and the highest score wins. */
static unsigned time_rank(const csv_head_t *head, size_t column)
{
    csv_heading_t heading = heading_of(head, column);
    /* Times that cannot be read must be refused, or a list of edges would pass for samples. */
    if (!csv_head_has_data(head, column))
        return heading.names_time && *wave_row_cell(&head->rows[head->first_data], column);
    trend_t trend = trend_of(head, column);
    if (trend.has_timestamps)
        return 5;
    if (trend.is_logic && !(heading.names_time && heading.has_time_unit))
        return 0;
    if (heading.names_time || heading.has_time_unit)
        return 2u + heading.names_time + heading.has_time_unit;
    if (heading.names_index)
        return 2;
    return column == strcspn(head->shape, "1") && head->shape[column + 1] && heading.volts == 0 &&
           trend.rises && !trend.falls;
}

static size_t find_time_column(const csv_head_t *head)
{
    size_t found = NO_COLUMN;
    unsigned best = 0;
    for (size_t column = 0; head->shape[column]; column++) {
        unsigned rank = time_rank(head, column);
        if (rank > best) {
            best = rank;
            found = column;
        }
    }
    return found;
}

/* sigrok counts in the largest unit that is no longer than a sample. */
static int sigrok_time_power(double period_ps)
{
    int power = 0;
    while (period_ps * (1 + 1e-12) < pow(10, power + 12))
        power -= 3;
    return power;
}

static bool is_all_logic(const csv_head_t *head)
{
    for (size_t column = 0; head->shape[column]; column++) {
        if (heading_of(head, column).volts != 0 || !trend_of(head, column).is_logic)
            return false;
    }
    return true;
}

static bool choose_time(wave_source_t *source, const csv_head_t *head, const csv_setup_t *setup,
                        csv_layout_t *layout, GError **error)
{
    size_t column = setup->is_beside_data ? CSV_BESIDE_TIME : find_time_column(head);
    layout->time_column = column;
    layout->time = CSV_TIME_NONE;
    if (column == NO_COLUMN) {
        layout->repeats_rows = is_all_logic(head);
        return true;
    }
    csv_heading_t heading = heading_of(head, column);
    trend_t trend = trend_of(head, column);
    bool counts = trend.is_whole && !trend.has_timestamps && !setup->is_beside_data &&
                  csv_head_has_data(head, column);
    layout->time = counts && !heading.has_time_unit ? CSV_TIME_INDEX : CSV_TIME_PRINTED;
    layout->time_power = heading.time_power;
    if (counts && setup->is_from_sigrok && !heading.names_index)
        layout->time = CSV_TIME_SIGROK;
    if (heading.has_other_unit && !heading.names_index && !trend.has_timestamps)
        return WAVE_FAIL(
            source, error, WAVE_ERROR_AMBIGUOUS,
            "the time's unit in '%.40s' is not known; write s, ms, us, ns or ps",
            cell_of(*cell_of(head->units, column) ? head->units : head->names, column));
    return true;
}

static bool choose_period(const wave_capture_t *capture, const csv_setup_t *setup,
                          csv_layout_t *layout, GError **error)
{
    layout->period_ps = setup->period_ps;
    layout->start_ps = setup->start_ps;
    if (layout->time == CSV_TIME_PRINTED)
        return true;
    if (capture->options.samplerate_hz)
        layout->period_ps = (double)WAVE_S / (double)capture->options.samplerate_hz;
    if (layout->period_ps == 0)
        return WAVE_FAIL(capture->source, error, WAVE_ERROR_AMBIGUOUS,
                         "it states no sample rate, and %s; give --samplerate",
                         layout->time == CSV_TIME_NONE    ? "has no column of times"
                         : layout->time == CSV_TIME_INDEX ? "its times are counts with no unit"
                                                          : "sigrok's times are not exact");
    layout->time_power = sigrok_time_power(layout->period_ps);
    return true;
}

static bool may_be_channel(const csv_head_t *head, const csv_setup_t *setup,
                           const csv_layout_t *layout, size_t column)
{
    if (setup->is_beside_data)
        return column >= CSV_BESIDE_VOLTS && csv_setup_begins_at(head, column - CSV_BESIDE_VOLTS);
    const char *name = cell_of(head->names, column);
    bool marks_trigger =
        setup->is_from_sigrok && column + 1 == layout->width && setup->names &&
        g_strv_length(setup->names) == layout->column_count &&
        strcmp(cell_of(head->names ? head->names : head->units, column), "Trigger") == 0;
    if (column == layout->time_column || marks_trigger)
        return false;
    csv_heading_t heading = heading_of(head, column);
    if (!heading.has_time_unit && !heading.names_time)
        return true;
    /* "Trigger [s]" and "Width (ns)" are times, while "LED_S" and "DIN (s)" may be channels. */
    trend_t trend = trend_of(head, column);
    if (heading.has_time_unit && strpbrk(name, "(["))
        return trend.is_logic && !trend.has_marks;
    return trend.is_logic || trend.falls || !trend.rises;
}

/* Whether the column just before a channel gives that channel times of its own. */
static bool is_extra_time(const csv_head_t *head, const csv_setup_t *setup,
                          const csv_layout_t *layout, size_t column)
{
    return layout->time != CSV_TIME_NONE && column > layout->time_column + 1 &&
           (setup->is_beside_data ||
            (heading_of(head, column).names_time && !may_be_channel(head, setup, layout, column)));
}

static bool choose_columns(wave_source_t *source, const csv_head_t *head, const csv_setup_t *setup,
                           csv_layout_t *layout, GError **error)
{
    const wave_row_t *widest = head->names ? head->names : &head->rows[head->first_data];
    layout->width = MAX(strlen(head->shape), widest->count);
    for (size_t column = 0; column < layout->width; column++) {
        if (!may_be_channel(head, setup, layout, column))
            continue;
        if (layout->column_count == CSV_MAX_CHANNELS)
            return WAVE_FAIL(source, error, WAVE_ERROR_LIMIT,
                             "it has more than the limit of %u channels", CSV_MAX_CHANNELS);
        if (column > 0 && csv_head_has_data(head, column) &&
            is_extra_time(head, setup, layout, column - 1))
            layout->extra_time_columns[layout->extra_time_count++] = column - 1;
        layout->columns[layout->column_count++] = (csv_column_t){
            column, g_strdup(cell_of(head->names, column)), heading_of(head, column).volts};
    }
    bool listed = setup->names && g_strv_length(setup->names) == layout->column_count;
    for (size_t i = 0;
         listed && (!head->names || setup->is_beside_data) && i < layout->column_count; i++) {
        g_free(layout->columns[i].name);
        layout->columns[i].name = g_strdup(setup->names[i]);
    }
    return true;
}

static bool row_has(const wave_row_t *row, const char *word)
{
    for (size_t i = 0; row && i < row->count; i++) {
        if (g_ascii_strcasecmp(row->cells[i], word) == 0)
            return true;
    }
    return false;
}

/* Refuses the kinds of table that are no raw capture, but would be read as one without an error. */
static bool check_kind(wave_source_t *source, const csv_head_t *head, GError **error)
{
    if (row_has(head->names, "led") && row_has(head->names, "color") &&
        !heading_of(head, 0).names_time)
        return WAVE_FAIL(source, error, WAVE_ERROR_FORMAT,
                         "it lists pixels, and is no capture; give it to --pixels or --expect");
    if (head->names && head->names->count < strlen(head->shape))
        return WAVE_FAIL_AT(source, head->rows[head->first_data].line, error,
                            "it has more cells than the header; head each column, or, if the "
                            "numbers have decimal commas, separate the cells with semicolons");
    if (row_has(head->names, "start_time") || row_has(head->names, "packet id"))
        return WAVE_FAIL(source, error, WAVE_ERROR_FORMAT,
                         "it holds a protocol analyser's results; export the raw data");
    if (row_has(head->names, "data[hex]") || row_has(head->names, "data[dec]") ||
        row_has(head->names, "data[bin]"))
        return WAVE_FAIL(source, error, WAVE_ERROR_FORMAT,
                         "its channels are packed in one column; export a column for each");
    return true;
}

bool csv_layout_read(const wave_capture_t *capture, csv_layout_t *layout, GError **error)
{
    wave_source_t *source = capture->source;
    g_autoptr(csv_head_t) head = csv_head_read(source, error);
    if (!head || !check_kind(source, head, error))
        return false;
    layout->first_line = head->rows[head->first_data].line;
    csv_setup_t setup = csv_setup_read(head);
    bool read = choose_time(source, head, &setup, layout, error) &&
                choose_period(capture, &setup, layout, error) &&
                choose_columns(source, head, &setup, layout, error);
    g_strfreev(setup.names);
    return read;
}

void csv_layout_clear(csv_layout_t *layout)
{
    for (size_t i = 0; i < layout->column_count; i++)
        g_free(layout->columns[i].name);
}
