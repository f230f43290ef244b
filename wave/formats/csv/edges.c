#include "formats/csv/edges.h"

#include <math.h>
#include <string.h>

#define MOST_BLOCK_ROWS 4096u
#define MOST_BLOCK_CELLS (256u * 1024u)

typedef struct {
    float *volts;       /* a block's worth of each of these */
    wave_time_t *steps; /* back to the sample before */
    uint8_t *levels;
    wave_threshold_t threshold;
    float last_volts;
    wave_time_t last_sample;
    wave_level_t level;
    wave_time_t last_change;
} track_t;

struct csv_edges {
    const csv_survey_t *survey;
    csv_rows_t rows;
    csv_clock_t clock;
    bool rows_ended;
    size_t capacity; /* of a block; its last quarter is only looked ahead into */
    size_t count;
    wave_time_t times[MOST_BLOCK_ROWS];
    uint64_t lines[MOST_BLOCK_ROWS];
    wave_time_t widest_step;
    track_t tracks[];
};

csv_edges_t *csv_edges_new(wave_source_t *source, const csv_layout_t *layout,
                           const csv_survey_t *survey, GError **error)
{
    g_autoptr(csv_edges_t) edges =
        g_malloc0(sizeof *edges + survey->channel_count * sizeof(track_t));
    edges->survey = survey;
    edges->clock = survey->clock;
    edges->capacity = MIN(MOST_BLOCK_ROWS, MOST_BLOCK_CELLS / MAX(survey->channel_count, 1));
    for (size_t i = 0; i < survey->channel_count; i++) {
        edges->tracks[i] = (track_t){.volts = g_new(float, edges->capacity),
                                     .steps = g_new(wave_time_t, edges->capacity),
                                     .levels = g_new(uint8_t, edges->capacity),
                                     .threshold = survey->channels[i].threshold,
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
    for (size_t i = 0; i < edges->survey->channel_count; i++) {
        g_free(edges->tracks[i].volts);
        g_free(edges->tracks[i].steps);
        g_free(edges->tracks[i].levels);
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
    for (size_t i = 0; i < edges->survey->channel_count; i++) {
        const csv_channel_t *channel = &edges->survey->channels[i];
        track_t *track = &edges->tracks[i];
        float volts = 0;
        track->steps[row] = time - track->last_sample;
        if (csv_rows_value(&edges->rows, channel->column, &volts) == CSV_CELL_VALUE) {
            track->last_volts = volts;
            track->last_sample = time;
        } else if (edges->rows.index > channel->last_value) {
            track->last_volts = NAN;
        }
        track->volts[row] = track->last_volts;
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
    for (size_t i = 0; i < edges->survey->channel_count; i++) {
        track_t *track = &edges->tracks[i];
        wave_level_t level = isnan(track->volts[row]) ? WAVE_UNKNOWN : track->levels[row];
        if (level == track->level)
            continue;
        if (level != WAVE_UNKNOWN && track->level != WAVE_UNKNOWN) {
            if (track->last_change == edges->times[row])
                return WAVE_FAIL_AT(edges->rows.source, edges->lines[row], error,
                                    "a pulse begins and ends at one time, so the times have too "
                                    "few digits; use the file as exported, or save more decimals");
            track->last_change = edges->times[row];
            edges->widest_step = MAX(edges->widest_step, track->steps[row]);
        }
        track->level = level;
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
    for (size_t i = 0; marks && i < edges->survey->channel_count; i++)
        marks = isnan(edges->tracks[i].volts[row]);
    return marks;
}

static void drop_rows(csv_edges_t *edges, size_t count)
{
    size_t left = edges->count -= count;
    memmove(edges->times, edges->times + count, left * sizeof *edges->times);
    memmove(edges->lines, edges->lines + count, left * sizeof *edges->lines);
    for (size_t i = 0; i < edges->survey->channel_count; i++) {
        track_t *track = &edges->tracks[i];
        memmove(track->volts, track->volts + count, left * sizeof *track->volts);
        memmove(track->steps, track->steps + count, left * sizeof *track->steps);
    }
}

bool csv_edges_read(csv_edges_t *edges, wave_builder_t *builder, GError **error)
{
    if (!fill(edges, error))
        return false;
    size_t count = edges->rows_ended ? edges->count : edges->count - edges->count / 4;
    for (size_t i = 0; i < edges->survey->channel_count; i++) {
        track_t *track = &edges->tracks[i];
        wave_threshold_apply(&track->threshold, track->volts, count, edges->count, track->levels);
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
