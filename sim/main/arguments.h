/* The command line of a program that has app_main and no main of its own. */
#ifndef ESPSIM_ARGUMENTS_H
#define ESPSIM_ARGUMENTS_H

#include "espsim/parse.h"

typedef struct {
    espsim_config_t config;
    char *output; /* the caller frees it */
    espsim_pins_t pins;
} espsim_arguments_t;

bool espsim_read_arguments(char **argv, espsim_arguments_t *arguments, GError **error);

#endif
