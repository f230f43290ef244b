/* Opens a capture with options that differ a little from the command's own. */
#ifndef INPUT_OVERRIDE_H
#define INPUT_OVERRIDE_H

#include "input.h"

typedef struct {
    const char *name;  /* one of input_options; NULL ends a list */
    const char *value; /* as option_text() gives it: "" for a flag that is on, NULL for not given */
} override_t;

input_t *input_open_overriding(const char *path, const options_t *options,
                               const override_t *overrides, GError **error);

#endif
