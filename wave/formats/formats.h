/* The formats that are built in, and the choice among them. */
#ifndef WAVE_FORMATS_H
#define WAVE_FORMATS_H

#include "wave/format.h"

extern const wave_format_t wave_csv_format;
extern const wave_format_t wave_vcd_format;
extern const wave_format_t wave_zip_format;
extern const wave_format_t wave_saleae_format;

/* The format of a source that is at its start, or NULL with the reason. `other` may be NULL. */
const wave_format_t *wave_find_format(wave_source_t *source, const wave_format_t *other,
                                      GError **error);

#endif
