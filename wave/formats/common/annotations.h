/* What a written file says of its stream that its format has no place for. Each note is KEY=VALUE:
 * a word of a VCD's "$comment ledsim", or a line of a .sr's [ledsim] section. */
#ifndef WAVE_NOTES_H
#define WAVE_NOTES_H

#include "wave/stream.h"

typedef struct {
    bool has_resolution;
    wave_resolution_source_t resolution_source;
    wave_time_t resolution;
    wave_time_t start; /* added to every time */
} wave_notes_t;

/* Empty where there is nothing to note. Each note is followed by `separator`. */
char *wave_notes_format(const wave_notes_t *notes, char separator);

/* False for a known key with a wrong value. Other keys are left for later versions. */
bool wave_notes_parse(wave_notes_t *notes, const char *key, const char *value);

/* Gives the stream the resolution that was noted, if one was. */
void wave_notes_apply(const wave_notes_t *notes, wave_info_t *info);

#endif
