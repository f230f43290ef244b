/* Runs a built program once, in a process of its own. This is the command's end of
 * espsim/remote.h. */
#ifndef RUN_CHILD_H
#define RUN_CHILD_H

#include "espsim/remote.h"

typedef struct {
    const char *program;
    espsim_config_t config;
    espsim_pins_t pins;
    bool is_silent; /* drops the program's output, which otherwise goes to standard error */

    /* The stream's channels, which a sink may keep pointers to. */
    char names[WAVE_GROUP_CHANNELS][16];
    wave_channel_t channels[WAVE_GROUP_CHANNELS];

    /* A program that died without a word has the outcome ESPSIM_PANIC. */
    espsim_remote_result_t result;
} child_t;

/* The sink gets a whole stream however the program ends, with no channels if there are no pins. It
 * is an error if the program cannot start, if it refuses the configuration, or if the sink fails.
 */
bool child_run(child_t *child, wave_sink_t *sink, GError **error);

#endif
