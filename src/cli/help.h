#ifndef CLI_HELP_H
#define CLI_HELP_H

#include <stdio.h>

#include "command.h"

/* `commands` ends in NULL. */
void print_overview(FILE *stream, const command_t *const *commands);

void print_help(const command_t *command);

#endif
