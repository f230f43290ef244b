/* Compiles a recipe's units, or finds their objects in the cache. */
#ifndef BUILD_OBJECTS_H
#define BUILD_OBJECTS_H

#include "recipe.h"

typedef struct {
    const unit_t *unit;
    char *path;   /* NULL if it is not compiled */
    char *output; /* the compiler's, if it failed */
    bool is_demanded;
    /* The rest is for objects.c. */
    GPtrArray *command, *key; /* NULL until it is wanted */
    char *scratch_object, *scratch_rule;
} object_t;

/* An object_t for each unit, none of them compiled. */
GArray *objects_new(const recipe_t *recipe);

/* Compiles all but the libraries that the program shows no sign of using, or all. A unit that does
 * not compile is no error here. */
bool compile_used(GArray *objects, const recipe_t *recipe, GError **error);
bool compile_all(GArray *objects, const recipe_t *recipe, GError **error);

#endif
