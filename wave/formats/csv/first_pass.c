#include "formats/csv/first_pass.h"

#include <math.h>

#define MAX_ANALOG_COLUMNS 128u
#define PRECISION_ROWS 256u
#define FEW_CELLS 3u
#define MAX_LIST_SIZE 400u

/* The cells of one kind in a column. */
typedef struct {
    uint64_t count;
    uint64_t line; /* of the first */
    char text[44];
} tally_t;

/* What has been seen of one column. */
typedef struct {
    uint64_t values, unknowns;
    uint64_t counts[2]; /* of 0 and of 1 */
    float pair[2];      /* the first two different values, NaN until then */
    float last;
    bool has_third_value;
    bool is_measured; /* a value was negative or had a fraction, as no packed or decoded one does */
    bool is_row_counter; /* each value is one more than the last */
    bool has_gaps;       /* a cell without a value lay between two values */
    uint64_t last_value_row;
    tally_t words, empty, no_level;
    wave_levels_t *levels; /* made at the first value that is not 0 or 1 */
    wave_bus_t bus;        /* with the forms that all its cells fit */
    unsigned bus_bits;     /* as far as the highest that was set */
    guint bus_hash;        /* of the last cell */
} column_stats_t;

typedef struct {
    wave_capture_t *capture;
    const csv_layout_t *layout;
    csv_rows_t rows;
    csv_timing_t timing;
    column_stats_t *stats;
    unsigned analog_count;
    uint32_t bits[WAVE_MAX_COLUMNS]; /* for csv_rows_take_like: bit k for the layout's column k */
    wave_change_t like_rows[CSV_LIKE_ROWS];
} pass_t;

static void tally(tally_t *tally, const pass_t *pass, size_t index, uint64_t count)
{
    const wave_row_t *row = &pass->rows.row;
    if (!tally->count) {
        tally->line = row->line;
        g_strlcpy(tally->text, wave_row_cell(row, pass->layout->columns[index].column),
                  sizeof tally->text);
    }
    tally->count += count;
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

/* Records a value that the rows up to `row` have `count` times. Returns whether it is an edge, in a
 * column that has had only two different values. */
static bool record_value(column_stats_t *stats, float value, uint64_t row, uint64_t count)
{
    bool changes = stats->values && value != stats->last && !isnan(value) && !isnan(stats->last);
    stats->is_row_counter &= !stats->values || value == stats->last + 1 || fabsf(value) >= 1 << 24;
    stats->has_gaps |= stats->values && row > stats->last_value_row + count;
    if (isnan(stats->pair[0]))
        stats->pair[0] = value;
    else if (isnan(stats->pair[1]) && value != stats->pair[0])
        stats->pair[1] = value;
    else if (value != stats->pair[0] && value != stats->pair[1] && !isnan(value))
        stats->has_third_value = true;
    if (value == 0 || value == 1)
        stats->counts[value == 1] += count;
    stats->unknowns += isnan(value) ? count : 0;
    stats->values += count;
    stats->last = value;
    stats->last_value_row = row;
    return changes && !stats->has_third_value;
}

/* A bus is recorded as one level, which toggles whenever its cell changes. */
static csv_cell_t read_bus(column_stats_t *stats, const char *cell, float *value)
{
    uint8_t bits[WAVE_MAX_BUS_BITS];
    unsigned count = 0;
    unsigned forms = wave_bus_read(cell, &stats->bus, bits, &count);
    if (!forms)
        return *cell ? CSV_CELL_WORDS : CSV_CELL_EMPTY;
    stats->bus.forms = forms;
    guint hash = g_str_hash(cell);
    *value = count ? (float)((stats->last == 1) != (hash != stats->bus_hash)) : NAN;
    stats->bus_hash = hash;
    while (count > stats->bus_bits && !bits[count - 1])
        count--;
    stats->bus_bits = MAX(stats->bus_bits, count);
    return CSV_CELL_VALUE;
}

/* Records the row last read, as `count` rows. Sets *has_edge if it has one. */
static bool record_row(pass_t *pass, uint64_t count, uint32_t *has_edge, GError **error)
{
    const csv_rows_t *rows = &pass->rows;
    for (size_t i = 0; i < pass->layout->column_count; i++) {
        const csv_column_t *column = &pass->layout->columns[i];
        column_stats_t *stats = &pass->stats[i];
        if (column->is_marker)
            continue;
        float value = 0;
        csv_cell_t cell = column->bus.forms
                              ? read_bus(stats, wave_row_cell(&rows->row, column->column), &value)
                              : csv_rows_value(rows, column, &value);
        if (cell != CSV_CELL_VALUE) {
            tally(cell == CSV_CELL_EMPTY ? &stats->empty : &stats->words, pass, i, count);
            continue;
        }
        if (value != 0 && value != 1 && !isnan(value)) {
            tally(&stats->no_level, pass, i, count);
            stats->is_measured = stats->is_measured || value < 0 || value != floorf(value);
            if (!stats->levels && !make_analog(pass, stats, error))
                return false;
        }
        *has_edge |= record_value(stats, value, rows->index, count);
        if (stats->levels)
            wave_levels_add(stats->levels, &value, 1);
    }
    return true;
}

/* The rows count as copies of their model. A column that toggles in them is also given its other
 * level once, and ends on the right one. */
static bool record_like_rows(pass_t *pass, GError **error)
{
    csv_rows_t *rows = &pass->rows;
    uint64_t model = rows->index;
    size_t count = pass->analog_count ? 0 : csv_rows_take_like(rows, pass->bits, pass->like_rows);
    uint32_t has_edge = 0;
    if (!count || !record_row(pass, rows->index - model, &has_edge, error))
        return !count;
    csv_timing_add(&pass->timing, rows, pass->like_rows, count);
    uint32_t toggled = 0;
    uint32_t flipped = 0;
    for (size_t i = 0; i < count; i++) {
        toggled |= pass->like_rows[i].toggled;
        flipped ^= pass->like_rows[i].toggled;
    }
    for (; toggled; toggled &= toggled - 1) {
        column_stats_t *stats = &pass->stats[__builtin_ctz(toggled)];
        record_value(stats, 1 - stats->last, rows->index, 1);
        if (!(flipped & toggled & -toggled))
            stats->last = 1 - stats->last;
    }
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
        wave_change_t row = {.time = rows->time};
        if (!record_row(pass, 1, &row.toggled, error))
            return false;
        csv_timing_add(&pass->timing, rows, &row, 1);
        if (!record_like_rows(pass, error))
            return false;
        if (on_progress && count % 64 == 0)
            on_progress(wave_source_progress(rows->source));
    }
    return false;
}

static char *column_title(const csv_column_t *column)
{
    return *column->name ? g_strdup_printf("%.40s", column->name)
                         : g_strdup_printf("column %zu", column->column + 1);
}

/* Fails if there is any such cell. */
static bool check_none(const pass_t *pass, size_t index, const tally_t *cells, const char *wanted,
                       GError **error)
{
    g_autofree char *name = column_title(&pass->layout->columns[index]);
    if (cells->count && !*cells->text)
        return WAVE_FAIL_AT(
            pass->capture->source, cells->line, error,
            "%s has no value, so the file was cut or edited; mend or remove the row", name);
    return !cells->count || WAVE_FAIL_AT(pass->capture->source, cells->line, error,
                                         "%s is '%s', which is no %s; mend or remove the row", name,
                                         cells->text, wanted);
}

static bool is_rare(const tally_t *cells, const column_stats_t *stats)
{
    return cells->count <= FEW_CELLS || cells->count < stats->values / 100;
}

typedef enum {
    NO_SIGNAL,
    LOGIC,
    ANALOG,
} kind_t;

/* A signal with a few odd cells is still a signal, so that it is refused and not passed over. */
static kind_t kind_of(const csv_column_t *column, const column_stats_t *stats, bool is_even,
                      bool is_edge_list)
{
    bool toggles = !column->bus.forms && stats->counts[0] && stats->counts[1] &&
                   2 * (stats->counts[0] + stats->counts[1]) > stats->values;
    bool has_unit = column->volts != 0;
    bool is_words = (stats->words.count && stats->words.count >= stats->values - stats->unknowns) ||
                    (!toggles && !has_unit && !is_rare(&stats->words, stats));
    if (!stats->values || is_words)
        return NO_SIGNAL;
    bool marks_few_rows = !toggles && stats->empty.count > stats->values;
    if (!stats->levels)
        return marks_few_rows ? NO_SIGNAL : LOGIC;
    if (toggles && !is_even && !has_unit && is_rare(&stats->no_level, stats))
        return LOGIC;
    bool numbers_rows = stats->has_third_value && stats->is_row_counter;
    bool is_decoded = (stats->unknowns || stats->words.count) && !stats->is_measured;
    bool is_formula = is_edge_list && stats->has_third_value;
    return numbers_rows || (!has_unit && (is_decoded || is_formula)) ? NO_SIGNAL : ANALOG;
}

static bool add_channels(pass_t *pass, size_t index, kind_t kind, csv_contents_t *contents,
                         GError **error)
{
    const column_stats_t *stats = &pass->stats[index];
    const csv_column_t *column = &pass->layout->columns[index];
    const char *wanted = kind == ANALOG      ? "voltage"
                         : column->bus.forms ? "value of that bus"
                                             : "logic level";
    if (!check_none(pass, index, &stats->words, wanted, error) ||
        (kind == LOGIC && (!check_none(pass, index, &stats->no_level, wanted, error) ||
                           !check_none(pass, index, &stats->empty, wanted, error))))
        return false;
    csv_channel_t channel = {
        column, stats->bus, 0, {.low = 0.5f, .middle = 0.5f, .high = 0.5f}, stats->last_value_row};
    g_autofree char *title = column_title(column);
    if (kind == ANALOG) {
        channel.threshold = wave_levels_threshold(stats->levels, &pass->capture->options);
        wave_threshold_add_note(&channel.threshold, title, pass->capture->notes);
        if (column->volts == 0 && stats->has_third_value && !stats->is_measured &&
            !pass->capture->options.has_threshold)
            g_ptr_array_add(pass->capture->notes,
                            g_strdup_printf("%s holds whole numbers, and is read as one analog "
                                            "trace. If they pack several channels, end its "
                                            "heading with their range, such as [15:0].",
                                            title));
    }
    const char *range = column->bus.forms ? strrchr(column->name, '[') : NULL;
    g_autofree char *stem =
        g_strndup(column->name, range ? (size_t)(range - column->name) : strlen(column->name));
    for (; channel.bit < MAX(stats->bus_bits, 1); channel.bit++) {
        int number = stats->bus.last_index + (int)channel.bit * (stats->bus.counts_up ? -1 : 1);
        g_autofree char *name = g_strdup_printf("%s[%d]", stem, number);
        if (!wave_add_channel(pass->capture, column->bus.forms ? name : stem, error))
            return false;
        contents->channels[contents->channel_count++] = channel;
    }
    return true;
}

static bool choose_channels(pass_t *pass, csv_contents_t *contents, GError **error)
{
    const csv_layout_t *layout = pass->layout;
    bool is_even = csv_timing_is_even(&pass->timing);
    bool is_edge_list = false;
    for (const column_stats_t *stats = pass->stats; stats < pass->stats + layout->column_count;
         stats++)
        is_edge_list |= !is_even && !stats->levels && stats->counts[0] && stats->counts[1];
    g_autoptr(GString) passed_over = g_string_new(NULL);
    for (size_t i = 0; i < layout->column_count; i++) {
        const column_stats_t *stats = &pass->stats[i];
        kind_t kind = kind_of(&layout->columns[i], stats, is_even, is_edge_list);
        /* A wide bus must leave room for a channel in each later column. */
        size_t room = CSV_MAX_CHANNELS - contents->channel_count - (layout->column_count - i - 1);
        if (kind == NO_SIGNAL || stats->bus_bits > room) {
            g_autofree char *title = column_title(&layout->columns[i]);
            if (passed_over->len < MAX_LIST_SIZE)
                g_string_append_printf(passed_over, "%s%s%s", passed_over->len ? ", " : "", title,
                                       kind == NO_SIGNAL ? "" : " (too wide)");
        } else if (!add_channels(pass, i, kind, contents, error)) {
            return false;
        }
        contents->has_analog |= kind == ANALOG;
        contents->is_uneven |=
            kind == ANALOG && (stats->has_gaps || (!is_even && stats->has_third_value));
    }
    const char *more = passed_over->len < MAX_LIST_SIZE ? "" : " and any later ones";
    if (!contents->channel_count)
        return WAVE_FAIL(pass->capture->source, error, WAVE_ERROR_FORMAT,
                         "no column holds levels or voltages; if these are a protocol analyser's "
                         "results, export the raw data");
    if (passed_over->len)
        g_ptr_array_add(pass->capture->notes,
                        g_strdup_printf("Columns that were passed over as no signal: %s%s.",
                                        passed_over->str, more));
    contents->clock = csv_timing_clock(&pass->timing, &pass->rows, contents->has_analog);
    return true;
}

bool csv_first_pass(wave_capture_t *capture, const csv_layout_t *layout, csv_contents_t *contents,
                    GError **error)
{
    g_autofree pass_t *pass = g_new(pass_t, 1);
    *pass = (pass_t){.capture = capture, .layout = layout, .timing = csv_timing_new()};
    pass->stats = g_new(column_stats_t, layout->column_count + 1);
    for (size_t i = 0; i < layout->column_count; i++) {
        const csv_column_t *column = &layout->columns[i];
        pass->stats[i] = (column_stats_t){.pair = {NAN, NAN},
                                          .is_row_counter = true,
                                          .bus = column->bus,
                                          .bus_bits = column->bus.width};
        pass->bits[column->column] = csv_column_bit(column, i);
    }
    bool read = measure_precision(pass, error) && read_all(pass, error) &&
                choose_channels(pass, contents, error);
    for (size_t i = 0; i < layout->column_count; i++)
        wave_levels_free(pass->stats[i].levels);
    g_free(pass->stats);
    csv_timing_clear(&pass->timing);
    csv_rows_clear(&pass->rows);
    return read;
}
