/* Reads any ZIP archive, by handing it to the format whose `zip_member` it holds. */
#ifndef WAVE_FORMATS_ZIP_H
#define WAVE_FORMATS_ZIP_H

#include "wave/format.h"

extern const wave_format_t wave_zip_format;

#endif
