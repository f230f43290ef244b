/* The capture formats that libsigrok reads for us. */
#ifndef SIGROK_INPUT_H
#define SIGROK_INPUT_H

#include "wave/format.h"

/* For wave_read_options_t's other_format. It loads the sigrok module only to read a file. */
extern const wave_format_t sigrok_input_format;

#endif
