/* The rows of a pixel CSV, in the file's order. */
#ifndef PIXELS_ROWS_H
#define PIXELS_ROWS_H

#include "file.h"
#include "wave/source.h"

/* Appends a pixel_t for each row. A file with none is an error. */
bool pixel_rows_read(wave_source_t *source, GArray *pixels, GError **error);

#endif
