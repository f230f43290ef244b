/* The files that come with the command. */
#ifndef CLI_OWN_FILES_H
#define CLI_OWN_FILES_H

#include "failure.h"

/* Finds a file or folder that lies beside the command in a build tree, and in PREFIX/lib/ledsim
 * once installed. `title` names it in the error. */
char *find_own_file(const char *name, const char *title, GError **error);

#endif
