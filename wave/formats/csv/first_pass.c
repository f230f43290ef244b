#include "formats/csv/first_pass.h"

#include <math.h>

#define MAX_ANALOG_COLUMNS 128u
#define PRECISION_ROWS 256u

typedef struct {
    uint64_t line; /* 0 if there is no such cell */
    char text[44];
} cell_record_t;

/* What has been seen of one column. */
typedef struct {
    uint64_t values;
    uint64_t counts[2]; /* of 0 and of 1 */
    float pair[2];      /* the first two different values, NaN until then */
    float last;
    bool has_third_value;
    bool is_row_counter;  /* each value is one more than the last */
    bool has_pending_gap; /* a cell without a value has come since the last value */
    bool has_gaps;        /* such a cell lay between two values */
    uint64_t last_value_row;
    cell_record_t words, empty, no_level;
    wave_levels_t *levels; /* made at the first value that is not 0 or 1 */
} column_stats_t;

typedef struct {
    const wave_capture_t *capture;
    const csv_layout_t *layout;
    csv_rows_t rows;
    csv_timing_t timing;
    column_stats_t *stats;
    unsigned analog_count;
} pass_t;

static void record_first_cell(cell_record_t *record, const csv_rows_t *rows,
                              const csv_column_t *column)
{
    if (record->line)
        return;
    record->line = rows->row.line;
    g_strlcpy(record->text, wave_row_cell(&rows->row, column->column), sizeof record->text);
}

static bool make_analog(pass_t *pass, column_stats_t *stats, GError **error)
{
    if (++pass->analog_count > MAX_ANALOG_COLUMNS)
        return WAVE_FAIL(pass->capture->source, error, WAVE_ERROR_LIMIT,
                         "it has more than the limit of %u analog channels", MAX_ANALOG_COLUMNS);
    stats->levels = wave_levels_new();
    for (unsigned level = 0; level < 2; level++) {
        for (uint64_t i = 0; i < stats->counts[level]; i++)
            wave_levels_add(stats->levels, &(float){(float)level}, 1);
    }
    return true;
}

/* Records a value. Returns whether it is an edge, in a column that has had only two different
 * values. */
static bool record_value(column_stats_t *stats, float value, uint64_t row)
{
    bool changes = stats->values && value != stats->last && !isnan(value) && !isnan(stats->last);
    stats->is_row_counter &= !stats->values || value == stats->last + 1 || fabsf(value) >= 1 << 24;
    stats->has_gaps |= stats->values && stats->has_pending_gap;
    stats->has_pending_gap = false;
    if (isnan(stats->pair[0]))
        stats->pair[0] = value;
    else if (isnan(stats->pair[1]) && value != stats->pair[0])
        stats->pair[1] = value;
    else if (value != stats->pair[0] && value != stats->pair[1] && !isnan(value))
        stats->has_third_value = true;
    stats->values++;
    stats->last = value;
    stats->last_value_row = row;
    return changes && !stats->has_third_value;
}

static bool record_row(pass_t *pass, GError **error)
{
    const csv_rows_t *rows = &pass->rows;
    bool has_edge = false;
    for (size_t i = 0; i < pass->layout->column_count; i++) {
        const csv_column_t *column = &pass->layout->columns[i];
        column_stats_t *stats = &pass->stats[i];
        float value = 0;
        csv_cell_t cell = csv_rows_value(rows, column, &value);
        if (cell != CSV_CELL_VALUE) {
            record_first_cell(cell == CSV_CELL_EMPTY ? &stats->empty : &stats->words, rows, column);
            stats->has_pending_gap = true;
            continue;
        }
        has_edge |= record_value(stats, value, rows->index);
        if (value == 0 || value == 1) {
            stats->counts[value == 1]++;
        } else if (!stats->levels && !isnan(value)) {
            record_first_cell(&stats->no_level, rows, column);
            if (!make_analog(pass, stats, error))
                return false;
        }
        if (stats->levels)
            wave_levels_add(stats->levels, &value, 1);
    }
    csv_timing_add(&pass->timing, rows, has_edge);
    return true;
}

/* Reads the first rows once beforehand, since judging even the first time needs to know how many
 * digits the times have. */
static bool measure_precision(pass_t *pass, GError **error)
{
    csv_rows_t *rows = &pass->rows;
    bool read = csv_rows_start(rows, pass->capture->source, pass->layout, error);
    for (unsigned i = 0; read && i < PRECISION_ROWS; i++)
        read = csv_rows_next(rows, error);
    return read && csv_rows_start(rows, pass->capture->source, pass->layout, error);
}

static bool read_all(pass_t *pass, GError **error)
{
    csv_rows_t *rows = &pass->rows;
    void (*on_progress)(double) = pass->capture->options.on_progress;
    for (unsigned count = 0; csv_rows_next(rows, error); count++) {
        if (!rows->row.count)
            return true;
        if (!record_row(pass, error))
            return false;
        if (on_progress && count % 1024 == 0)
            on_progress(wave_source_progress(rows->source));
    }
    return false;
}

static bool fail_cell(const pass_t *pass, size_t index, const cell_record_t *record,
                      const char *wanted, GError **error)
{
    const csv_column_t *column = &pass->layout->columns[index];
    g_autofree char *name = *column->name ? g_strdup_printf("%.40s", column->name)
                                          : g_strdup_printf("column %zu", column->column + 1);
    if (!*record->text)
        return WAVE_FAIL_AT(
            pass->capture->source, record->line, error,
            "%s has no value, so the file was cut or edited; mend or remove the row", name);
    return WAVE_FAIL_AT(pass->capture->source, record->line, error,
                        "%s is '%s', which is no %s; mend or remove the row", name, record->text,
                        wanted);
}

/* A column of levels with a stray value in it must not pass for a voltage. */
static bool is_logic(const pass_t *pass, size_t index, bool is_even)
{
    const column_stats_t *stats = &pass->stats[index];
    return !stats->levels ||
           (!is_even && pass->layout->columns[index].volts == 0 && stats->counts[0] &&
            stats->counts[1] && 2 * (stats->counts[0] + stats->counts[1]) > stats->values);
}

static bool check_column(const pass_t *pass, size_t index, bool logic, GError **error)
{
    const column_stats_t *stats = &pass->stats[index];
    if (stats->words.line)
        return fail_cell(pass, index, &stats->words, logic ? "logic level" : "voltage", error);
    if (logic && stats->no_level.line)
        return fail_cell(pass, index, &stats->no_level, "logic level", error);
    return !logic || !stats->empty.line || fail_cell(pass, index, &stats->empty, "", error);
}

static bool lists_logic_edges(const pass_t *pass)
{
    for (size_t i = 0; i < pass->layout->column_count; i++) {
        const column_stats_t *stats = &pass->stats[i];
        if (!stats->levels && stats->counts[0] && stats->counts[1])
            return true;
    }
    return false;
}

static bool choose_channels(pass_t *pass, csv_contents_t *contents, GError **error)
{
    static const wave_threshold_t between_0_and_1 = {.low = 0.5f, .middle = 0.5f, .high = 0.5f};
    bool is_even = csv_timing_is_even(&pass->timing);
    bool is_edge_list = !is_even && lists_logic_edges(pass);
    bool is_sampled = false;
    for (size_t i = 0; i < pass->layout->column_count; i++) {
        const column_stats_t *stats = &pass->stats[i];
        const csv_column_t *column = &pass->layout->columns[i];
        bool logic = is_logic(pass, i, is_even);
        /* These are no channels: remarks, row numbers, and formulas that someone added beside a
         * list of edges. */
        if (!stats->values || (stats->is_row_counter && stats->has_third_value) ||
            (is_edge_list && !logic && stats->has_third_value && column->volts == 0))
            continue;
        if (!check_column(pass, i, logic, error))
            return false;
        is_sampled |= !logic;
        contents->is_uneven |= !logic && (stats->has_gaps || (!is_even && stats->has_third_value));
        contents->channels[contents->channel_count++] = (csv_channel_t){
            column,
            logic ? between_0_and_1 : wave_levels_threshold(stats->levels, &pass->capture->options),
            stats->last_value_row};
    }
    contents->clock = csv_timing_clock(&pass->timing, &pass->rows, is_sampled);
    return true;
}

bool csv_first_pass(const wave_capture_t *capture, const csv_layout_t *layout,
                    csv_contents_t *contents, GError **error)
{
    pass_t pass = {.capture = capture, .layout = layout, .timing = csv_timing_new()};
    pass.stats = g_new(column_stats_t, layout->column_count + 1);
    for (size_t i = 0; i < layout->column_count; i++)
        pass.stats[i] = (column_stats_t){.pair = {NAN, NAN}, .is_row_counter = true};
    bool read = measure_precision(&pass, error) && read_all(&pass, error) &&
                choose_channels(&pass, contents, error);
    for (size_t i = 0; i < layout->column_count; i++)
        wave_levels_free(pass.stats[i].levels);
    g_free(pass.stats);
    csv_timing_clear(&pass.timing);
    csv_rows_clear(&pass.rows);
    return read;
}
