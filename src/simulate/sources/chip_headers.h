/* The headers that depend on the chip or the options, and so are generated. */
#ifndef SOURCES_CHIP_HEADERS_H
#define SOURCES_CHIP_HEADERS_H

#include "simulate/build/recipe.h"

/* The recipe's options must be final. */
bool add_chip_headers(recipe_t *recipe, GError **error);

#endif
