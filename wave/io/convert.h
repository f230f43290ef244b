/* Replaces a source's bytes with converted ones, such as UTF-16 text with UTF-8. */
#ifndef WAVE_IO_CONVERT_H
#define WAVE_IO_CONVERT_H

#include "wave/source.h"

/* Appends the conversion of the whole characters in `bytes`, and returns how many bytes it used. */
typedef size_t wave_convert_t(const void *context, wave_bytes_t bytes, GString *converted);

/* Converts the whole source into a scratch file. From then on the source reads that file, and it
 * is at its start. */
bool wave_source_convert(wave_source_t *source, wave_convert_t *convert, const void *context,
                         GError **error);

/* From now on the source reads this file, from its start, and owns it. */
void wave_source_replace(wave_source_t *source, int file);

#endif
