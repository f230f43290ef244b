/* The channels that --channels chooses, and a stream cut down to them. */
#ifndef INPUT_SELECTION_H
#define INPUT_SELECTION_H

#include "wave/stream.h"

/* Indexes of channels, as guint, in the order given; or NULL. The list holds names, full scopes or
 * their ends, aliases, vectors, indexes from 0 and ranges (0-3, D0-D3), with commas between. */
GArray *selection_parse(const char *list, const wave_info_t *info, GError **error);

typedef struct selection selection_t;

selection_t *selection_new(const GArray *chosen, size_t channel_count);
void selection_free(selection_t *selection);

/* Replaces a batch by the chosen channels' changes, which last until the next call. */
void selection_apply(selection_t *selection, const wave_change_t **changes, size_t *count);

#endif
