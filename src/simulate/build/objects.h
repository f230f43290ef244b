/* Compiles a recipe's units, or finds their objects in the cache. */
#ifndef BUILD_OBJECTS_H
#define BUILD_OBJECTS_H

#include "recipe.h"

typedef struct {
    const unit_t *unit;
    char *path;   /* NULL if it does not compile */
    char *output; /* the compiler's, if so */
    /* The rest is for objects.c. */
    GPtrArray *command, *key;
    char *scratch_object, *scratch_rule;
} object_t;

/* An object_t for each unit. A unit that does not compile is no error here. */
GArray *compile_units(const recipe_t *recipe, GError **error);

#endif
