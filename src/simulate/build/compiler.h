/* The host's compilers. */
#ifndef BUILD_COMPILER_H
#define BUILD_COMPILER_H

#include "recipe.h"

/* The words that start the compiler: $CC or $CXX, or else the first usual name on the PATH. */
GPtrArray *compiler_command(language_t language, GError **error);

/* Adds to a key of the cache whatever changes when the tools in a command do. */
void add_tool_identity(GPtrArray *key, const GPtrArray *tool);

/* Adds the flags with which the unit is compiled, up to the names of its files. */
void add_compile_flags(GPtrArray *command, const recipe_t *recipe, const unit_t *unit);

#endif
