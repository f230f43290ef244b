/* A subcommand. Each file NAME.c in commands/ defines NAME_command, and the build lists them. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "options.h"

typedef enum {
    STATUS_PASS = 0,
    STATUS_FAIL = 1,
    STATUS_ERROR = 2, /* a wrong call or unreadable input */
    STATUS_INCONCLUSIVE = 3,
} exit_status_t;

typedef struct {
    const char *name;
    unsigned rank;        /* its place in the list of commands */
    const char *summary;  /* one line */
    const char *operands; /* as the usage line shows them, such as "FILE..."; NULL for none */
    const char *examples; /* lines, each ending in a newline */
    const option_group_t *const *groups; /* ends in NULL */
    /* Sets the error if, and only if, it returns STATUS_ERROR. The caller prints it. */
    exit_status_t (*run)(const options_t *options, GError **error);
} command_t;

#endif
