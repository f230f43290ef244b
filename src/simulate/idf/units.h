/* Turns what CMake would compile into a recipe's units. */
#ifndef IDF_UNITS_H
#define IDF_UNITS_H

#include "cmake_run.h"

/* The run is of PASS_DESCRIBE. The components' public folders and macros also go to the files that
 * belong to no component. */
bool add_cmake_units(recipe_t *recipe, const cmake_run_t *run, GError **error);

#endif
