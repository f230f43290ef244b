/* CSV from any logic analyser or oscilloscope. Each step settles its questions for good:
 *
 *   head.c, settings.c   in the first rows: which are data, headings and settings
 *   layout.c             which column is the time, and how it counts
 *   first_pass.c         over all rows: which columns are levels, voltages, or no signal
 *   clock.c              the sampling clock behind the times
 *   this file            over all rows again: the edges
 *
 * Only the first three judge by likelihood, and they go by kinds of layout, never by makers. Both
 * passes take their rows from rows.c. */
#include "formats/csv/first_pass.h"
#include "stream/builder_state.h"
#include "text/encoding.h"

#include <math.h>
#include <string.h>

#define SNIFFED_SIZE 4096u
#define MAX_BLOCK_ROWS 4096u
#define MAX_BLOCK_CELLS (256u * 1024u)

typedef struct {
    float *volts;       /* this array and the next two have an entry per row of a block */
    wave_time_t *steps; /* the time since the channel's previous sample */
    uint8_t *levels;
    wave_threshold_t threshold;
    float last_volts;
    wave_time_t last_sample;
    wave_level_t level;
    wave_time_t last_change;
} trace_t;

/* Rows are read in blocks, since a threshold looks ahead. */
typedef struct {
    wave_source_t *source;
    csv_layout_t layout;
    csv_contents_t contents;
    size_t capacity; /* rows per block; the last quarter is only for looking ahead */
    trace_t *traces;
    uint32_t bits[WAVE_MAX_COLUMNS]; /* for csv_rows_take_like: bit k for channel k */

    csv_rows_t rows;
    csv_clock_t clock;
    bool rows_ended;
    size_t count;
    wave_time_t times[MAX_BLOCK_ROWS];
    uint64_t lines[MAX_BLOCK_ROWS];
    wave_change_t like_rows[CSV_LIKE_ROWS]; /* they follow the block */
    size_t like_count;
    wave_time_t widest_step; /* between an edge and the previous sample of its channel */
} csv_t;

/* Accepts any text with several lines or cells, because this reader explains a refusal better than
 * "unknown format" does. */
static bool sniff(wave_bytes_t head)
{
    g_autoptr(GString) text = g_string_new(NULL);
    head.size = MIN(head.size, SNIFFED_SIZE);
    wave_encoding_append(wave_encoding_detect(head), head, text);
    for (size_t i = 0; i < text->len; i++) {
        if ((uint8_t)text->str[i] < ' ' && !g_ascii_isspace(text->str[i]) && text->str[i] != 0x1a)
            return false;
    }
    return strpbrk(text->str, ",;\t") || (strpbrk(text->str, "\n\r") && strpbrk(text->str, "01"));
}

static bool start_csv(void *state, GError **error)
{
    csv_t *csv = state;
    for (size_t i = 0; i < csv->contents.channel_count; i++) {
        trace_t *trace = &csv->traces[i];
        *trace = (trace_t){trace->volts,
                           trace->steps,
                           trace->levels,
                           .threshold = csv->contents.channels[i].threshold,
                           .last_volts = NAN,
                           .level = WAVE_UNKNOWN,
                           .last_change = INT64_MIN};
    }
    csv->clock = csv->contents.clock;
    csv->rows_ended = false;
    csv->count = 0;
    return csv_rows_start(&csv->rows, csv->source, &csv->layout, error);
}

/* An empty cell belongs to a channel that was sampled more slowly, or has ended. */
static void take_row(csv_t *csv)
{
    size_t row = csv->count++;
    wave_time_t time = csv_clock_time(&csv->clock, csv->rows.index, csv->rows.time);
    uint8_t bits[WAVE_MAX_BUS_BITS];
    unsigned bit_count = 0;
    csv->times[row] = time;
    csv->lines[row] = csv->rows.row.line;
    for (size_t i = 0; i < csv->contents.channel_count; i++) {
        const csv_channel_t *channel = &csv->contents.channels[i];
        trace_t *trace = &csv->traces[i];
        float volts = 0;
        trace->steps[row] = time - trace->last_sample;
        if (channel->bus.forms) {
            if (channel->bit == 0)
                wave_bus_read(wave_row_cell(&csv->rows.row, channel->column->column), &channel->bus,
                              bits, &bit_count);
            trace->last_volts = channel->bit < bit_count ? (float)bits[channel->bit] : NAN;
        } else if (csv_rows_value(&csv->rows, channel->column, &volts) == CSV_CELL_VALUE) {
            trace->last_volts = volts;
            trace->last_sample = time;
        } else if (csv->rows.index > channel->last_value) {
            trace->last_volts = NAN;
        }
        trace->volts[row] = trace->last_volts;
    }
}

static bool fill(csv_t *csv, GError **error)
{
    csv->like_count = 0;
    while (!csv->rows_ended && csv->count < csv->capacity && !csv->like_count) {
        if (!csv_rows_next(&csv->rows, error))
            return false;
        csv->rows_ended = !csv->rows.row.count;
        if (csv->rows_ended)
            break;
        take_row(csv);
        if (!csv->contents.has_analog)
            csv->like_count = csv_rows_take_like(&csv->rows, csv->bits, csv->like_rows);
    }
    return true;
}

static bool emit_row(csv_t *csv, size_t row, wave_builder_t *builder, GError **error)
{
    for (size_t i = 0; i < csv->contents.channel_count; i++) {
        trace_t *trace = &csv->traces[i];
        wave_level_t level = isnan(trace->volts[row]) ? WAVE_UNKNOWN : trace->levels[row];
        if (level == trace->level)
            continue;
        if (level != WAVE_UNKNOWN && trace->level != WAVE_UNKNOWN) {
            if (trace->last_change == csv->times[row])
                return WAVE_FAIL_AT(csv->rows.source, csv->lines[row], error,
                                    "a pulse begins and ends at one time, so the times have too "
                                    "few digits; use the file as exported, or save more decimals");
            trace->last_change = csv->times[row];
            csv->widest_step = MAX(csv->widest_step, trace->steps[row]);
        }
        trace->level = level;
        if (builder) {
            wave_builder_advance(builder, csv->times[row]);
            wave_builder_set(builder, i, level);
        }
    }
    return true;
}

static void emit_like_rows(csv_t *csv, wave_builder_t *builder)
{
    uint64_t row = csv->rows.index - csv->like_count;
    uint32_t flipped = 0;
    wave_change_t *last = csv->like_rows + csv->like_count - 1;
    for (wave_change_t *change = csv->like_rows; change <= last; change++) {
        change->time = csv_clock_time(&csv->clock, ++row, change->time);
        flipped ^= change->toggled;
    }
    wave_builder_toggle_all(builder, csv->like_rows, csv->like_count);
    for (size_t i = 0; i < MIN(csv->contents.channel_count, WAVE_GROUP_CHANNELS); i++) {
        trace_t *trace = &csv->traces[i];
        if (flipped >> i & 1)
            trace->level = trace->level == WAVE_LOW ? WAVE_HIGH : WAVE_LOW;
        if (last->toggled >> i & 1)
            trace->last_change = last->time;
    }
}

/* Logic 2 marks a capture's end with a row that is all X. */
static bool marks_end(const csv_t *csv, size_t row)
{
    bool marks = csv->rows_ended && row + 1 == csv->count;
    for (size_t i = 0; marks && i < csv->contents.channel_count; i++)
        marks = isnan(csv->traces[i].volts[row]);
    return marks;
}

static void drop_rows(csv_t *csv, size_t count)
{
    size_t left = csv->count -= count;
    memmove(csv->times, csv->times + count, left * sizeof *csv->times);
    memmove(csv->lines, csv->lines + count, left * sizeof *csv->lines);
    for (size_t i = 0; i < csv->contents.channel_count; i++) {
        trace_t *trace = &csv->traces[i];
        memmove(trace->volts, trace->volts + count, left * sizeof *trace->volts);
        memmove(trace->steps, trace->steps + count, left * sizeof *trace->steps);
    }
}

/* With no builder it only measures the steps. */
static bool read_csv(void *state, wave_builder_t *builder, GError **error)
{
    csv_t *csv = state;
    if (!fill(csv, error))
        return false;
    size_t count = csv->rows_ended || csv->like_count ? csv->count : csv->count - csv->count / 4;
    for (size_t i = 0; i < csv->contents.channel_count; i++) {
        trace_t *trace = &csv->traces[i];
        wave_threshold_apply(&trace->threshold, trace->volts, count, csv->count, trace->levels);
    }
    if (builder && count)
        wave_builder_advance(builder, csv->times[0]);
    for (size_t row = 0; row < count && !marks_end(csv, row); row++) {
        if (!emit_row(csv, row, builder, error))
            return false;
    }
    if (builder && count)
        wave_builder_advance(builder, csv->times[count - 1]);
    drop_rows(csv, count);
    if (builder && csv->like_count)
        emit_like_rows(csv, builder);
    if (builder && csv->rows_ended)
        wave_builder_finish(builder);
    return true;
}

static bool open_csv(void *state, wave_capture_t *capture, GError **error)
{
    csv_t *csv = state;
    const csv_contents_t *contents = &csv->contents;
    csv->source = capture->source;
    if (!csv_layout_read(capture, &csv->layout, error) ||
        !csv_first_pass(capture, &csv->layout, &csv->contents, error))
        return false;
    csv->capacity = MIN(MAX_BLOCK_ROWS, MAX_BLOCK_CELLS / contents->channel_count);
    csv->traces = g_new(trace_t, contents->channel_count);
    for (size_t i = 0; i < contents->channel_count; i++) {
        const csv_column_t *column = contents->channels[i].column;
        csv->bits[column->column] = csv_column_bit(column, i);
        csv->traces[i] = (trace_t){.volts = g_new(float, csv->capacity),
                                   .steps = g_new(wave_time_t, csv->capacity),
                                   .levels = g_new(uint8_t, csv->capacity)};
    }
    capture->info.resolution = contents->clock.resolution;
    capture->info.resolution_source = contents->clock.resolution_source;
    capture->info.samplerate_hz = contents->clock.samplerate_hz;
    if (!contents->is_uneven)
        return true;
    bool read = start_csv(csv, error);
    while (read && !csv->rows_ended) {
        read = read_csv(csv, NULL, error);
        if (capture->options.on_progress)
            capture->options.on_progress(wave_source_progress(csv->source));
    }
    capture->info.resolution = MAX(csv->widest_step, 1) + contents->clock.digit;
    capture->info.resolution_source = WAVE_RESOLUTION_INFERRED;
    return read;
}

static void close_csv(void *state)
{
    csv_t *csv = state;
    for (size_t i = 0; csv->traces && i < csv->contents.channel_count; i++) {
        g_free(csv->traces[i].volts);
        g_free(csv->traces[i].steps);
        g_free(csv->traces[i].levels);
    }
    g_free(csv->traces);
    csv_rows_clear(&csv->rows);
    csv_layout_clear(&csv->layout);
}

const wave_format_t wave_csv_format = {
    .name = "csv",
    .endings = (const char *const[]){".csv", NULL},
    .sniff = sniff,
    .state_size = sizeof(csv_t),
    .open = open_csv,
    .start = start_csv,
    .read = read_csv,
    .close = close_csv,
};
