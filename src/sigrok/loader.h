/* Opens the sigrok module, so that only the calls that need its libraries pay for loading them. */
#ifndef SIGROK_LOADER_H
#define SIGROK_LOADER_H

#include "sigrok/module/module.h"

/* The module stays open until the process ends. */
const sigrok_module_t *sigrok_load(GError **error);

#endif
