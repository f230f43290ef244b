/* The later passes over a capture: its rows as changes of level. */
#ifndef WAVE_CSV_EDGES_H
#define WAVE_CSV_EDGES_H

#include "formats/csv/first_pass.h"

typedef struct csv_edges csv_edges_t;

/* Starts at the first row. The arguments outlast it. */
csv_edges_t *csv_edges_new(wave_source_t *source, const csv_layout_t *layout,
                           const csv_contents_t *contents, GError **error);
void csv_edges_free(csv_edges_t *edges);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(csv_edges_t, csv_edges_free)

/* Reads a block of rows. With no builder it only measures. */
bool csv_edges_read(csv_edges_t *edges, wave_builder_t *builder, GError **error);

bool csv_edges_ended(const csv_edges_t *edges);

/* The longest time so far between an edge and the previous sample of its channel. */
wave_time_t csv_edges_widest_step(const csv_edges_t *edges);

#endif
