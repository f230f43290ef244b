/* Kconfig's words and expressions. */
#ifndef KCONFIG_EXPRESSION_H
#define KCONFIG_EXPRESSION_H

#include "simulate/build/recipe.h"

/* Splits a line into names, operators and strings, up to a comment. A string keeps double quotes.
 */
GPtrArray *kconfig_words(const char *line);

/* What one word stands for, without quotes: an option's value, or else the word itself. */
char *kconfig_text(const recipe_t *recipe, const char *word);

/* Whether a condition holds for the recipe's options. An empty one does. */
bool kconfig_holds(const recipe_t *recipe, const char *condition);

#endif
