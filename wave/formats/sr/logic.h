/* The logic samples of a .sr, as changes. */
#ifndef WAVE_SR_LOGIC_H
#define WAVE_SR_LOGIC_H

#include "formats/sr/layout.h"
#include "wave/builder.h"

typedef struct sr_logic sr_logic_t;

/* The layout must outlast it. */
sr_logic_t *sr_logic_new(wave_archive_t *archive, const sr_layout_t *layout);
void sr_logic_free(sr_logic_t *logic);

/* Works as a format's `read` does. Nothing else may add to this builder. */
bool sr_logic_read(sr_logic_t *logic, wave_builder_t *builder, GError **error);

double sr_logic_progress(const sr_logic_t *logic);

#endif
