/* Gives the options that Kconfig files declare their values, as ESP-IDF's configuration step does.
 */
#ifndef KCONFIG_KCONFIG_H
#define KCONFIG_KCONFIG_H

#include "simulate/build/recipe.h"

/* An option keeps the recipe's value if a user could set it, and otherwise takes its default. */
void kconfig_apply(recipe_t *recipe, const GPtrArray *paths);

#endif
