/* The command line of a program that has app_main and no main of its own. */
#ifndef ESPSIM_ARGUMENTS_H
#define ESPSIM_ARGUMENTS_H

#include "espsim/espsim.h"

typedef struct {
    espsim_config_t config;
    char *output;     /* the caller frees it */
    size_t pin_count; /* 0: none were named */
    int pins[WAVE_GROUP_CHANNELS];
} espsim_arguments_t;

bool espsim_read_arguments(char **argv, espsim_arguments_t *arguments, GError **error);

bool espsim_add_pin(espsim_arguments_t *arguments, int gpio, GError **error);

#endif
