#include "formats/csv/first_pass.h"

#include <math.h>

#define MAX_ANALOG_COLUMNS 128u
#define PRIMING_ROWS 256u

typedef struct {
    uint64_t line; /* 0 if there is no such cell */
    char text[44];
} place_t;

/* What has been seen of one column. */
typedef struct {
    uint64_t values;
    uint64_t counts[2]; /* of 0 and of 1 */
    float pair[2];      /* the first two different values, NaN until then */
    float last;
    bool has_third_value;
    bool counts_rows; /* each value is one more than the last */
    bool is_lacking;  /* since its last value */
    bool has_gaps;    /* between two values */
    uint64_t last_value_row;
    place_t words, empty, no_level;
    wave_levels_t *levels; /* from the first value that is no level */
} seen_t;

typedef struct {
    const wave_capture_t *capture;
    const csv_layout_t *layout;
    csv_rows_t rows;
    csv_timing_t timing;
    seen_t *seen;
    unsigned analog_count;
} surveyor_t;

static void note_place(place_t *place, const csv_rows_t *rows, const csv_column_t *column)
{
    if (place->line)
        return;
    place->line = rows->row.line;
    g_strlcpy(place->text, wave_row_cell(&rows->row, column->column), sizeof place->text);
}

static bool turn_analog(surveyor_t *surveyor, seen_t *seen, GError **error)
{
    if (++surveyor->analog_count > MAX_ANALOG_COLUMNS)
        return WAVE_FAIL(surveyor->capture->source, error, WAVE_ERROR_LIMIT,
                         "it has more than the limit of %u analog channels", MAX_ANALOG_COLUMNS);
    seen->levels = wave_levels_new();
    for (unsigned level = 0; level < 2; level++) {
        for (uint64_t i = 0; i < seen->counts[level]; i++)
            wave_levels_add(seen->levels, &(float){(float)level}, 1);
    }
    return true;
}

/* Whether the value makes an edge in a column that has only two. */
static bool note_value(seen_t *seen, float value, uint64_t row)
{
    bool changes = seen->values && value != seen->last && !isnan(value) && !isnan(seen->last);
    seen->counts_rows &= !seen->values || value == seen->last + 1 || fabsf(value) >= 1 << 24;
    seen->has_gaps |= seen->values && seen->is_lacking;
    seen->is_lacking = false;
    if (isnan(seen->pair[0]))
        seen->pair[0] = value;
    else if (isnan(seen->pair[1]) && value != seen->pair[0])
        seen->pair[1] = value;
    else if (value != seen->pair[0] && value != seen->pair[1] && !isnan(value))
        seen->has_third_value = true;
    seen->values++;
    seen->last = value;
    seen->last_value_row = row;
    return changes && !seen->has_third_value;
}

static bool note_row(surveyor_t *surveyor, GError **error)
{
    const csv_rows_t *rows = &surveyor->rows;
    bool has_edge = false;
    for (size_t i = 0; i < surveyor->layout->column_count; i++) {
        const csv_column_t *column = &surveyor->layout->columns[i];
        seen_t *seen = &surveyor->seen[i];
        float value = 0;
        csv_cell_t cell = csv_rows_value(rows, column, &value);
        if (cell != CSV_CELL_VALUE) {
            note_place(cell == CSV_CELL_EMPTY ? &seen->empty : &seen->words, rows, column);
            seen->is_lacking = true;
            continue;
        }
        has_edge |= note_value(seen, value, rows->index);
        if (value == 0 || value == 1) {
            seen->counts[value == 1]++;
        } else if (!seen->levels && !isnan(value)) {
            note_place(&seen->no_level, rows, column);
            if (!turn_analog(surveyor, seen, error))
                return false;
        }
        if (seen->levels)
            wave_levels_add(seen->levels, &value, 1);
    }
    csv_timing_add(&surveyor->timing, rows, has_edge);
    return true;
}

/* Learns how finely the times are printed, which the very first rows need to know. */
static bool prime(surveyor_t *surveyor, GError **error)
{
    csv_rows_t *rows = &surveyor->rows;
    bool read = csv_rows_start(rows, surveyor->capture->source, surveyor->layout, error);
    for (unsigned i = 0; read && i < PRIMING_ROWS; i++)
        read = csv_rows_next(rows, error);
    return read && csv_rows_start(rows, surveyor->capture->source, surveyor->layout, error);
}

static bool read_all(surveyor_t *surveyor, GError **error)
{
    csv_rows_t *rows = &surveyor->rows;
    void (*on_progress)(double) = surveyor->capture->options.on_progress;
    for (unsigned count = 0; csv_rows_next(rows, error); count++) {
        if (!rows->row.count)
            return true;
        if (!note_row(surveyor, error))
            return false;
        if (on_progress && count % 1024 == 0)
            on_progress(wave_source_progress(rows->source));
    }
    return false;
}

static bool fail_cell(const surveyor_t *surveyor, size_t index, const place_t *place,
                      const char *wanted, GError **error)
{
    const csv_column_t *column = &surveyor->layout->columns[index];
    g_autofree char *name = *column->name ? g_strdup_printf("%.40s", column->name)
                                          : g_strdup_printf("column %zu", column->column + 1);
    if (!*place->text)
        return WAVE_FAIL_AT(
            surveyor->capture->source, place->line, error,
            "%s has no value, so the file was cut or edited; mend or remove the row", name);
    return WAVE_FAIL_AT(surveyor->capture->source, place->line, error,
                        "%s is '%s', which is no %s; mend or remove the row", name, place->text,
                        wanted);
}

/* A column of levels with a stray value in it must not pass for a voltage. */
static bool is_logic(const surveyor_t *surveyor, size_t index, bool is_even)
{
    const seen_t *seen = &surveyor->seen[index];
    return !seen->levels ||
           (!is_even && surveyor->layout->columns[index].volts == 0 && seen->counts[0] &&
            seen->counts[1] && 2 * (seen->counts[0] + seen->counts[1]) > seen->values);
}

static bool check_column(const surveyor_t *surveyor, size_t index, bool logic, GError **error)
{
    const seen_t *seen = &surveyor->seen[index];
    if (seen->words.line)
        return fail_cell(surveyor, index, &seen->words, logic ? "logic level" : "voltage", error);
    if (logic && seen->no_level.line)
        return fail_cell(surveyor, index, &seen->no_level, "logic level", error);
    return !logic || !seen->empty.line || fail_cell(surveyor, index, &seen->empty, "", error);
}

static bool lists_logic_edges(const surveyor_t *surveyor)
{
    for (size_t i = 0; i < surveyor->layout->column_count; i++) {
        const seen_t *seen = &surveyor->seen[i];
        if (!seen->levels && seen->counts[0] && seen->counts[1])
            return true;
    }
    return false;
}

static bool choose_channels(surveyor_t *surveyor, csv_survey_t *survey, GError **error)
{
    static const wave_threshold_t between_0_and_1 = {.low = 0.5f, .middle = 0.5f, .high = 0.5f};
    bool is_even = csv_timing_is_even(&surveyor->timing);
    bool is_edge_list = !is_even && lists_logic_edges(surveyor);
    bool is_sampled = false;
    for (size_t i = 0; i < surveyor->layout->column_count; i++) {
        const seen_t *seen = &surveyor->seen[i];
        const csv_column_t *column = &surveyor->layout->columns[i];
        bool logic = is_logic(surveyor, i, is_even);
        /* Notes, row numbers, and sums that someone added beside a list of edges. */
        if (!seen->values || (seen->counts_rows && seen->has_third_value) ||
            (is_edge_list && !logic && seen->has_third_value && column->volts == 0))
            continue;
        if (!check_column(surveyor, i, logic, error))
            return false;
        is_sampled |= !logic;
        survey->is_uneven |= !logic && (seen->has_gaps || (!is_even && seen->has_third_value));
        survey->channels[survey->channel_count++] = (csv_channel_t){
            column,
            logic ? between_0_and_1
                  : wave_levels_threshold(seen->levels, &surveyor->capture->options),
            seen->last_value_row};
    }
    survey->clock = csv_timing_clock(&surveyor->timing, &surveyor->rows, is_sampled);
    return true;
}

bool csv_survey(const wave_capture_t *capture, const csv_layout_t *layout, csv_survey_t *survey,
                GError **error)
{
    surveyor_t surveyor = {.capture = capture, .layout = layout, .timing = csv_timing_new()};
    surveyor.seen = g_new(seen_t, layout->column_count + 1);
    for (size_t i = 0; i < layout->column_count; i++)
        surveyor.seen[i] = (seen_t){.pair = {NAN, NAN}, .counts_rows = true};
    bool read = prime(&surveyor, error) && read_all(&surveyor, error) &&
                choose_channels(&surveyor, survey, error);
    for (size_t i = 0; i < layout->column_count; i++)
        wave_levels_free(surveyor.seen[i].levels);
    g_free(surveyor.seen);
    csv_timing_clear(&surveyor.timing);
    csv_rows_clear(&surveyor.rows);
    return read;
}
