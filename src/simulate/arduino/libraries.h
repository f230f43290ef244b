/* Arduino libraries, and shelves of them such as ~/Arduino/libraries. */
#ifndef ARDUINO_LIBRARIES_H
#define ARDUINO_LIBRARIES_H

#include "simulate/build/recipe.h"

bool is_arduino_library(const char *folder);
bool is_library_shelf(const char *folder);

/* Adds each library that is named. From a shelf it takes, as the IDE does, those whose headers are
 * included by one of `files` or by a library that it has taken, and are in none of the recipe's
 * folders so far. */
void add_arduino_libraries(recipe_t *recipe, const GPtrArray *folders, const GPtrArray *files);

#endif
