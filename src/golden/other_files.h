#ifndef GOLDEN_OTHER_FILES_H
#define GOLDEN_OTHER_FILES_H

#include <stdbool.h>

/* Whether an INI file that a search has met is plainly no scenario. One that might be a scenario
 * with a slip is not, since passing over it would drop a test unseen. */
bool is_other_ini_file(const char *path);

#endif
