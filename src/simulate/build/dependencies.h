/* The paths on which an object file depends. */
#ifndef BUILD_DEPENDENCIES_H
#define BUILD_DEPENDENCIES_H

#include "words.h"

/* Lists the files in a compiler's Makefile rule (-MD), and every path where a new file would be
 * included in place of one of them. `command` is the one that compiled it. */
GPtrArray *list_dependencies(const char *rule, const GPtrArray *command);

#endif
