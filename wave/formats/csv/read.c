/* CSV from any logic analyser or oscilloscope. The first rows give the layout, a pass over all of
 * them gives the levels and the time base, and the next pass gives the edges. */
#include "formats/csv/edges.h"
#include "text/encoding.h"

#include <string.h>

#define SNIFFED_SIZE 4096u

typedef struct {
    wave_source_t *source;
    csv_layout_t layout;
    csv_contents_t contents;
    csv_edges_t *edges;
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

static bool measure_steps(csv_t *csv, wave_capture_t *capture, GError **error)
{
    g_autoptr(csv_edges_t) edges = csv_edges_new(csv->source, &csv->layout, &csv->contents, error);
    if (!edges)
        return false;
    while (!csv_edges_ended(edges)) {
        if (!csv_edges_read(edges, NULL, error))
            return false;
        if (capture->options.on_progress)
            capture->options.on_progress(wave_source_progress(csv->source));
    }
    capture->info.resolution = MAX(csv_edges_widest_step(edges), 1) + csv->contents.clock.digit;
    capture->info.resolution_source = WAVE_RESOLUTION_INFERRED;
    return true;
}

static bool open_csv(void *state, wave_capture_t *capture, GError **error)
{
    csv_t *csv = state;
    csv->source = capture->source;
    if (!csv_layout_read(capture, &csv->layout, error) ||
        !csv_first_pass(capture, &csv->layout, &csv->contents, error))
        return false;
    for (size_t i = 0; i < csv->contents.channel_count; i++) {
        if (!wave_add_channel(capture, csv->contents.channels[i].column->name, error))
            return false;
    }
    capture->info.resolution = csv->contents.clock.resolution;
    capture->info.resolution_source = csv->contents.clock.resolution_source;
    capture->info.samplerate_hz = csv->contents.clock.samplerate_hz;
    return !csv->contents.is_uneven || measure_steps(csv, capture, error);
}

static bool start_csv(void *state, GError **error)
{
    csv_t *csv = state;
    csv_edges_free(csv->edges);
    csv->edges = csv_edges_new(csv->source, &csv->layout, &csv->contents, error);
    return csv->edges != NULL;
}

static bool read_csv(void *state, wave_builder_t *builder, GError **error)
{
    csv_t *csv = state;
    if (!csv_edges_read(csv->edges, builder, error))
        return false;
    if (csv_edges_ended(csv->edges))
        wave_builder_finish(builder);
    return true;
}

static void close_csv(void *state)
{
    csv_t *csv = state;
    csv_edges_free(csv->edges);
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
