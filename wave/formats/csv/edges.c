#include "formats/csv/edges.h"

#include <math.h>
#include <string.h>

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

struct csv_edges {
    const csv_contents_t *contents;
    csv_rows_t rows;
    csv_clock_t clock;
    bool rows_ended;
    size_t capacity; /* rows per block; the last quarter is only for looking ahead */
    size_t count;
    wave_time_t times[MAX_BLOCK_ROWS];
    uint64_t lines[MAX_BLOCK_ROWS];
    wave_time_t widest_step;
    trace_t traces[];
};

csv_edges_t *csv_edges_new(wave_source_t *source, const csv_layout_t *layout,
                           const csv_contents_t *contents, GError **error)
{
    g_autoptr(csv_edges_t) edges =
        g_malloc0(sizeof *edges + contents->channel_count * sizeof(trace_t));
    edges->contents = contents;
    edges->clock = contents->clock;
    edges->capacity = MIN(MAX_BLOCK_ROWS, MAX_BLOCK_CELLS / MAX(contents->channel_count, 1));
    for (size_t i = 0; i < contents->channel_count; i++) {
        edges->traces[i] = (trace_t){.volts = g_new(float, edges->capacity),
                                     .steps = g_new(wave_time_t, edges->capacity),
                                     .levels = g_new(uint8_t, edges->capacity),
                                     .threshold = contents->channels[i].threshold,
                                     .last_volts = NAN,
                                     .level = WAVE_UNKNOWN,
                                     .last_change = INT64_MIN};
    }
    return csv_rows_start(&edges->rows, source, layout, error) ? g_steal_pointer(&edges) : NULL;
}

void csv_edges_free(csv_edges_t *edges)
{
    if (!edges)
        return;
    for (size_t i = 0; i < edges->contents->channel_count; i++) {
        g_free(edges->traces[i].volts);
        g_free(edges->traces[i].steps);
        g_free(edges->traces[i].levels);
    }
    csv_rows_clear(&edges->rows);
    g_free(edges);
}

/* An empty cell belongs to a channel that was sampled more slowly, or has ended. */
static void take_row(csv_edges_t *edges)
{
    size_t row = edges->count++;
    wave_time_t time = csv_clock_time(&edges->clock, &edges->rows);
    edges->times[row] = time;
    edges->lines[row] = edges->rows.row.line;
    for (size_t i = 0; i < edges->contents->channel_count; i++) {
        const csv_channel_t *channel = &edges->contents->channels[i];
        trace_t *trace = &edges->traces[i];
        float volts = 0;
        trace->steps[row] = time - trace->last_sample;
        if (csv_rows_value(&edges->rows, channel->column, &volts) == CSV_CELL_VALUE) {
            trace->last_volts = volts;
            trace->last_sample = time;
        } else if (edges->rows.index > channel->last_value) {
            trace->last_volts = NAN;
        }
        trace->volts[row] = trace->last_volts;
    }
}

static bool fill(csv_edges_t *edges, GError **error)
{
    while (!edges->rows_ended && edges->count < edges->capacity) {
        if (!csv_rows_next(&edges->rows, error))
            return false;
        edges->rows_ended = !edges->rows.row.count;
        if (!edges->rows_ended)
            take_row(edges);
    }
    return true;
}

static bool emit_row(csv_edges_t *edges, size_t row, wave_builder_t *builder, GError **error)
{
    for (size_t i = 0; i < edges->contents->channel_count; i++) {
        trace_t *trace = &edges->traces[i];
        wave_level_t level = isnan(trace->volts[row]) ? WAVE_UNKNOWN : trace->levels[row];
        if (level == trace->level)
            continue;
        if (level != WAVE_UNKNOWN && trace->level != WAVE_UNKNOWN) {
            if (trace->last_change == edges->times[row])
                return WAVE_FAIL_AT(edges->rows.source, edges->lines[row], error,
                                    "a pulse begins and ends at one time, so the times have too "
                                    "few digits; use the file as exported, or save more decimals");
            trace->last_change = edges->times[row];
            edges->widest_step = MAX(edges->widest_step, trace->steps[row]);
        }
        trace->level = level;
        if (builder) {
            wave_builder_advance(builder, edges->times[row]);
            wave_builder_set(builder, i, level);
        }
    }
    return true;
}

/* Logic 2 marks a capture's end with a row that is all X. */
static bool marks_end(const csv_edges_t *edges, size_t row)
{
    bool marks = edges->rows_ended && row + 1 == edges->count;
    for (size_t i = 0; marks && i < edges->contents->channel_count; i++)
        marks = isnan(edges->traces[i].volts[row]);
    return marks;
}

static void drop_rows(csv_edges_t *edges, size_t count)
{
    size_t left = edges->count -= count;
    memmove(edges->times, edges->times + count, left * sizeof *edges->times);
    memmove(edges->lines, edges->lines + count, left * sizeof *edges->lines);
    for (size_t i = 0; i < edges->contents->channel_count; i++) {
        trace_t *trace = &edges->traces[i];
        memmove(trace->volts, trace->volts + count, left * sizeof *trace->volts);
        memmove(trace->steps, trace->steps + count, left * sizeof *trace->steps);
    }
}

bool csv_edges_read(csv_edges_t *edges, wave_builder_t *builder, GError **error)
{
    if (!fill(edges, error))
        return false;
    size_t count = edges->rows_ended ? edges->count : edges->count - edges->count / 4;
    for (size_t i = 0; i < edges->contents->channel_count; i++) {
        trace_t *trace = &edges->traces[i];
        wave_threshold_apply(&trace->threshold, trace->volts, count, edges->count, trace->levels);
    }
    if (builder && count)
        wave_builder_advance(builder, edges->times[0]);
    for (size_t row = 0; row < count && !marks_end(edges, row); row++) {
        if (!emit_row(edges, row, builder, error))
            return false;
    }
    if (builder && count)
        wave_builder_advance(builder, edges->times[count - 1]);
    drop_rows(edges, count);
    return true;
}

bool csv_edges_ended(const csv_edges_t *edges)
{
    return edges->rows_ended;
}

wave_time_t csv_edges_widest_step(const csv_edges_t *edges)
{
    return edges->widest_step;
}
