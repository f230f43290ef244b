/* Reads Kconfig files into a flat list of entries. */
#ifndef KCONFIG_ENTRIES_H
#define KCONFIG_ENTRIES_H

#include "simulate/build/recipe.h"

typedef enum {
    ENTRY_BLOCK, /* a menu, an `if` or a comment */
    ENTRY_CHOICE,
    ENTRY_OPTION,
} entry_kind_t;

typedef enum {
    TYPE_BOOL,
    TYPE_NUMBER,
    TYPE_HEX,
    TYPE_STRING,
} option_type_t;

typedef enum {
    PROPERTY_DEPENDS, /* has only a condition */
    PROPERTY_PROMPT,  /* likewise */
    PROPERTY_DEFAULT,
    PROPERTY_SELECT,
} property_kind_t;

typedef struct {
    property_kind_t kind;
    char *value, *condition; /* expressions, which may be empty */
} property_t;

typedef struct entry entry_t;
struct entry {
    entry_kind_t kind;
    option_type_t type;
    char *name; /* of an option, with CONFIG_ before it */
    entry_t *parent;
    GArray *properties; /* of property_t */
};

/* Returns an array of entry_t. A line that is not understood is passed over, and so is a sourced
 * file that is missing, since it is most likely one of ESP-IDF's own. */
GPtrArray *kconfig_read(const GPtrArray *paths, const recipe_t *recipe);

#endif
