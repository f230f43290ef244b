/* The rows of a pixel CSV, in the file's order. */
#ifndef PIXEL_ROWS_H
#define PIXEL_ROWS_H

#include "pixel_file.h"
#include "wave/source.h"

/* Appends a pixel_t for each row. A file with none is an error. */
bool pixel_rows_read(wave_source_t *source, GArray *pixels, GError **error);

#endif
