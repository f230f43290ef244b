/* For a format that is read byte by byte, from a file that Windows saved as UTF-16. */
#ifndef WAVE_NARROW_H
#define WAVE_NARROW_H

#include "text/encoding.h"

/* From now on the source holds its text as UTF-8, and is at its start. */
bool wave_source_narrow(wave_source_t *source, wave_encoding_t encoding, GError **error);

#endif
