/* Reads a file of analog samples through libsigrok as logic, thresholded like a scope's CSV. */
#ifndef SIGROK_ANALOG_H
#define SIGROK_ANALOG_H

#include "sigrok/module/module.h"
#include "wave/reader.h"

/* Reads the file twice: once for its levels, and once for the receiver. */
bool sigrok_read_analog(const sigrok_module_t *sigrok, const sigrok_file_t *file,
                        const wave_read_options_t *options, sigrok_receiver_t *receiver,
                        GError **error);

#endif
