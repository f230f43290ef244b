#include "formats/csv/layout.h"

#include "formats/csv/head.h"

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
    if (heading.bus.forms) {
        heading.bus.forms = unit.bus.forms ? unit.bus.forms : heading.bus.forms;
        return (csv_heading_t){.bus = heading.bus};
    }
    unit.has_other_unit |= *unit_cell && !unit.is_only_unit && !unit.has_time_unit;
    if (unit.has_time_unit || unit.has_other_unit || unit.names_index || unit.volts != 0) {
        unit.names_time = heading.names_time;
        unit.bus = heading.bus;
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
    bool is_hex; /* every cell is marked as hexadecimal, as in "h3C" */
    bool rises, falls;
    bool skips; /* a number is not one more than the last */
} trend_t;

static trend_t trend_of(const csv_head_t *head, size_t column)
{
    trend_t trend = {
        .is_whole = true, .is_hex = true, .is_logic = head->row_count - head->first_data > 2};
    double last = NAN;
    for (size_t i = head->first_data; i < head->row_count; i++) {
        const char *cell = wave_row_cell(&head->rows[i], column);
        wave_number_t number;
        wave_timestamp_t timestamp;
        int decimals = 0;
        trend.has_timestamps |= wave_parse_timestamp(cell, &timestamp, &decimals);
        trend.is_hex &=
            (cell[0] == 'h' && g_ascii_isxdigit(cell[1])) || g_str_has_prefix(cell, "0x");
        if (!wave_number_parse(cell, &number))
            continue;
        double value = wave_number_value(&number);
        trend.has_marks |= number.mark != 0;
        trend.is_whole &= value == floor(value) && !*number.unit;
        trend.is_logic &= value == 0 || value == 1;
        trend.rises |= value > last;
        trend.falls |= value < last;
        trend.skips |= !isnan(last) && value != last + 1;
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
    if (heading.bus.forms)
        return 0;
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

/* A protocol analyser's results have a row for each decoded word, as an I2S export has in
 * "Time,Channel,Value". They state no rate, and have no column of levels or voltages. A list of a
 * bus's values looks the same, so the table is refused only if a field sorts its rows into kinds.
 * Without one, values that would be read as a bus get a note. */
static bool check_not_decoded(const wave_capture_t *capture, const csv_head_t *head,
                              const csv_layout_t *layout, GError **error)
{
    bool has_field = false;
    bool has_words = false;
    bool has_hex = false;
    for (size_t column = 0; head->names && column < head->names->count; column++) {
        if (column == layout->time_column)
            continue;
        csv_heading_t heading = heading_of(head, column);
        trend_t trend = trend_of(head, column);
        bool has_data = csv_head_has_data(head, column);
        if (heading.bus.forms || heading.volts != 0 || (has_data && !trend.is_whole))
            return true;
        if (heading.names_field && trend.falls)
            has_field = true;
        else if (has_data && trend.is_logic)
            return true;
        else
            has_words |= trend.is_hex || (has_data && trend.falls);
        has_hex |= trend.is_hex;
    }
    if (has_words && has_field)
        return WAVE_FAIL(capture->source, error, WAVE_ERROR_FORMAT, CSV_DECODED_MESSAGE);
    if (has_hex)
        g_ptr_array_add(
            capture->notes,
            g_strdup("The hexadecimal values are read as a bus, with a channel for each "
                     "bit. If they are a protocol analyser's results, export the raw data."));
    return true;
}

/* sigrok counts in the largest unit that is no longer than a sample. */
static int sigrok_time_power(double period_ps)
{
    int power = 0;
    while (period_ps * (1 + 1e-12) < pow(10, power + 12))
        power -= 3;
    return power;
}

/* Some tools head a count of samples as if it were a time. Whole seconds, or times that go up by
 * one, are therefore sample numbers if the caller gives a rate. */
static bool counts_samples(const wave_capture_t *capture, csv_heading_t heading, trend_t trend)
{
    if (!heading.has_time_unit)
        return true;
    uint64_t rate_hz = capture->options.samplerate_hz;
    bool is_seconds = heading.time_power == 0;
    bool is_by_one = trend.rises && !trend.skips;
    if (trend.has_marks ? !is_seconds || !is_by_one : !is_seconds && !is_by_one)
        return false;
    if (!rate_hz)
        g_ptr_array_add(capture->notes, g_strdup("The times are whole numbers. If they count "
                                                 "samples, give --samplerate."));
    else if ((double)rate_hz != pow(10, -heading.time_power))
        g_ptr_array_add(capture->notes,
                        g_strdup("The times are whole numbers, so with --samplerate "
                                 "they count samples, whatever their heading."));
    return rate_hz != 0;
}

static bool choose_time(const wave_capture_t *capture, const csv_head_t *head,
                        const csv_settings_t *settings, csv_layout_t *layout, GError **error)
{
    size_t column = layout->time_column = find_time_column(head);
    layout->time = CSV_TIME_NONE;
    if (column == NO_COLUMN)
        return true;
    csv_heading_t heading = heading_of(head, column);
    trend_t trend = trend_of(head, column);
    bool is_whole = trend.is_whole && !trend.has_timestamps && csv_head_has_data(head, column);
    layout->time_power = heading.time_power;
    if (is_whole && settings->is_from_sigrok && !heading.names_index)
        layout->time = CSV_TIME_SIGROK;
    else if (is_whole && counts_samples(capture, heading, trend))
        layout->time = CSV_TIME_INDEX;
    else
        layout->time = CSV_TIME_PRINTED;
    return !heading.has_other_unit || heading.names_index || trend.has_timestamps ||
           WAVE_FAIL(capture->source, error, WAVE_ERROR_AMBIGUOUS,
                     "the time's unit in '%.40s' is not known; write s, ms, us, ns or ps",
                     cell_of(*cell_of(head->units, column) ? head->units : head->names, column));
}

static bool choose_period(const wave_capture_t *capture, const csv_settings_t *settings,
                          csv_layout_t *layout, GError **error)
{
    layout->period_ps = settings->period_ps;
    layout->start_ps = settings->start_ps;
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
    if (settings->period_ps != 0 && fabs(settings->period_ps / layout->period_ps - 1) > 1e-6)
        g_ptr_array_add(
            capture->notes,
            g_strdup_printf("The file states %s, and --samplerate is used in its place.",
                            wave_show_rate((double)WAVE_S / settings->period_ps).text));
    layout->time_power = sigrok_time_power(layout->period_ps);
    return true;
}

/* "Trigger [s]" and "Width (ns)" are times, while "LED_S" and "DIN (s)" may be channels. A column
 * with no heading is a time if it repeats the first, or follows settings as that does. */
static bool holds_times(const csv_head_t *head, const csv_layout_t *layout, size_t column)
{
    csv_heading_t heading = heading_of(head, column);
    const char *name = cell_of(head->names, column);
    const wave_row_t *last = &head->rows[head->row_count - 1];
    bool is_unheaded_time =
        !*name && layout->time != CSV_TIME_NONE && column > layout->time_column + 1 &&
        (head->holds_settings[column - 1] ||
         g_str_equal(cell_of(last, column), cell_of(last, layout->time_column)));
    if (!heading.has_time_unit && !heading.names_time && !is_unheaded_time)
        return false;
    trend_t trend = trend_of(head, column);
    if (heading.has_time_unit && strpbrk(name, "(["))
        return !trend.is_logic || trend.has_marks;
    return !trend.is_logic && trend.rises && !trend.falls;
}

/* Beside a count of samples, a second count is no signal, nor is the mark of the trigger that
 * follows it. sigrok puts that mark after the channels that it lists. */
static bool is_marker(const csv_head_t *head, const csv_settings_t *settings,
                      const csv_layout_t *layout, size_t column)
{
    size_t count = layout->column_count;
    if (g_ascii_strcasecmp(cell_of(head->names ? head->names : head->units, column), "trigger") ==
        0)
        return (count && layout->columns[count - 1].is_marker) ||
               (settings->is_from_sigrok && settings->names &&
                g_strv_length(settings->names) == count);
    return layout->time == CSV_TIME_INDEX && heading_of(head, column).names_index &&
           !trend_of(head, column).is_logic;
}

/* Whether a bus has a column for each of its bits too, judging by the first. */
static bool has_own_bits(const csv_head_t *head, size_t column)
{
    const char *name = cell_of(head->names, column);
    const char *range = strrchr(name, '[') + 1;
    g_autofree char *bit =
        g_strdup_printf("%.*s]", (int)(range + strspn(range, "0123456789") - name), name);
    return head->names && g_strv_contains(head->names->cells, bit);
}

static wave_bus_t bus_of(const csv_head_t *head, size_t column)
{
    wave_bus_t bus = heading_of(head, column).bus;
    if (!bus.forms && trend_of(head, column).is_hex)
        return (wave_bus_t){.forms = wave_bus_forms_named("hex")};
    return bus.width == 1 || !strchr(cell_of(head->names, column), '[') ? (wave_bus_t){0} : bus;
}

/* A column with no cells may hold a setting, whose value stands under its key. */
static bool is_blank(const csv_head_t *head, size_t column)
{
    bool is_blank =
        !*cell_of(head->names, column) || csv_could_be_data(cell_of(head->units, column));
    for (size_t i = head->first_data; is_blank && i < head->row_count; i++)
        is_blank = !*wave_row_cell(&head->rows[i], column);
    return is_blank;
}

static bool choose_columns(wave_source_t *source, const csv_head_t *head,
                           const csv_settings_t *settings, csv_layout_t *layout, GError **error)
{
    if (head->names && head->names->count < strlen(head->shape))
        return WAVE_FAIL_AT(source, layout->first_line, error,
                            "it has more cells than the header; head each column, or, if the "
                            "numbers have decimal commas, separate the cells with semicolons");
    bool first_row_is_widest = !head->names || head->settings_end > head->first_data;
    layout->width = MAX(strlen(head->shape), head->names ? head->names->count : 0);
    layout->width =
        MAX(layout->width, first_row_is_widest ? head->rows[head->first_data].count : 0);
    for (size_t column = 0; column < layout->width; column++) {
        csv_heading_t heading = heading_of(head, column);
        if (column == layout->time_column || head->holds_settings[column] ||
            is_blank(head, column) || (heading.bus.width && has_own_bits(head, column)))
            continue;
        if (layout->column_count == CSV_MAX_CHANNELS)
            return WAVE_FAIL(source, error, WAVE_ERROR_LIMIT,
                             "it has more than the limit of %u channels", CSV_MAX_CHANNELS);
        if (!holds_times(head, layout, column)) {
            csv_column_t found = {column, g_strdup(cell_of(head->names, column)), heading.volts,
                                  bus_of(head, column), is_marker(head, settings, layout, column)};
            found.is_marker |= found.bus.width > WAVE_MAX_BUS_BITS;
            layout->columns[layout->column_count++] = found;
        } else if ((heading.names_time || !head->names) && layout->time != CSV_TIME_NONE &&
                   column > layout->time_column + 1 && csv_head_has_data(head, column + 1)) {
            layout->extra_time_columns[layout->extra_time_count++] = column;
        }
    }
    return true;
}

/* Names the channels from the settings, if those list them all. */
static void name_columns(char **names, csv_layout_t *layout)
{
    size_t count = layout->column_count;
    count -= count && layout->columns[count - 1].is_marker;
    for (size_t i = 0; g_strv_length(names) == count && i < count; i++) {
        g_free(layout->columns[i].name);
        layout->columns[i].name = g_strdup(names[i]);
    }
}

bool csv_layout_read(const wave_capture_t *capture, csv_layout_t *layout, GError **error)
{
    g_autoptr(csv_head_t) head = csv_head_read(capture->source, error);
    if (!head)
        return false;
    layout->first_line = head->rows[head->first_data].line;
    csv_settings_t settings = csv_settings_read(head);
    bool read = choose_time(capture, head, &settings, layout, error) &&
                (layout->time != CSV_TIME_PRINTED || settings.period_ps != 0 ||
                 check_not_decoded(capture, head, layout, error)) &&
                choose_period(capture, &settings, layout, error) &&
                choose_columns(capture->source, head, &settings, layout, error);
    if (read && settings.names && !head->names)
        name_columns(settings.names, layout);
    g_strfreev(settings.names);
    return read;
}

void csv_layout_clear(csv_layout_t *layout)
{
    for (size_t i = 0; i < layout->column_count; i++)
        g_free(layout->columns[i].name);
}
