/* Chooses the format of a file from its content. */
#ifndef WAVE_FORMATS_DETECT_H
#define WAVE_FORMATS_DETECT_H

#include "wave/format.h"

/* The format of a source that is at its start, or NULL with the reason. `other` may be NULL. */
const wave_format_t *wave_find_format(wave_source_t *source, const wave_format_t *other,
                                      GError **error);

#endif
