/* Reads an sdkconfig or sdkconfig.defaults file. */
#ifndef IDF_SDKCONFIG_H
#define IDF_SDKCONFIG_H

#include "simulate/build/recipe.h"

/* Sets the recipe's options. A file that does not exist sets none. If the file was made for another
 * chip than the recipe's, the options that describe that chip are passed over. */
bool sdkconfig_read(recipe_t *recipe, const char *path, GError **error);

#endif
