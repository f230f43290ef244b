/* Builds a recipe into a program that runs on the simulator. */
#ifndef BUILD_PROGRAM_H
#define BUILD_PROGRAM_H

#include "recipe.h"

/* Returns the program's path, which lasts as long as the recipe. Where the code has a mistake, the
 * compiler's own words go to standard error as well. */
char *build_program(recipe_t *recipe, GError **error);

#endif
