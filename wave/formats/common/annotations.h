/* Annotations keep the facts about a stream that a file format has no place for. Each is KEY=VALUE:
 * a word of a VCD's "$comment ledsim", or a line of a .sr's [ledsim] section. */
#ifndef WAVE_ANNOTATIONS_H
#define WAVE_ANNOTATIONS_H

#include "wave/stream.h"

typedef struct {
    bool has_resolution;
    wave_resolution_source_t resolution_source;
    wave_time_t resolution;
    wave_time_t start; /* added to every time */
} wave_annotations_t;

/* Writes the annotations, each followed by `separator`. The text is empty where none is needed. */
char *wave_annotations_format(const wave_annotations_t *annotations, char separator);

/* False for a known key with a wrong value. Other keys are left for later versions. */
bool wave_annotations_parse(wave_annotations_t *annotations, const char *key, const char *value);

/* Gives the stream the annotated resolution, if there is one. */
void wave_annotations_apply(const wave_annotations_t *annotations, wave_info_t *info);

#endif
