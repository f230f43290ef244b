/* What a program is built from. Each kind of source adds its part, and then it is built. */
#ifndef BUILD_RECIPE_H
#define BUILD_RECIPE_H

#include "cache.h"
#include "espsim/chip.h"

typedef enum {
    LANGUAGE_C,
    LANGUAGE_CPP,
    LANGUAGES,
} language_t;

/* One file to compile. */
typedef struct {
    char *path; /* absolute */
    language_t language;
    /* A library's file is linked only if the program uses it, as from an archive. So it does no
     * harm that an unused one needs what is not simulated. */
    bool is_library;
    /* Optional, for a library's file. It is then compiled only once the program includes a header
     * from that folder, or does not link without it. */
    char *library_folder;
    /* For a library's file. It is then compiled only once the program lacks a symbol that it seems
     * to define, or does not link without it. */
    bool is_on_demand;
    bool is_component; /* its own lists are whole, so the recipe's for libraries are not added */
    GPtrArray *includes, *flags; /* its own, besides the recipe's */
} unit_t;

typedef struct {
    char *kit; /* the folder of the simulator's headers and libraries: see ../kit.cmake */
    cache_t *cache;
    const espsim_chip_t *chip;
    char *chip_headers; /* the folder of those that are generated, which is searched last */
    /* The options of sdkconfig.h by their full names, with values as an sdkconfig file has them: y,
     * n, a number, or a string in quotes. */
    GHashTable *config;
    GPtrArray *option_order;                     /* their names, each time that one was set */
    GPtrArray *defined_options;                  /* the names of those that -D sets */
    GPtrArray *kconfig_files;                    /* that may declare more */
    GPtrArray *units;                            /* of unit_t */
    GPtrArray *includes, *flags;                 /* for every unit; folders are absolute */
    GPtrArray *library_includes, *library_flags; /* what a file needs to use the components */
    GPtrArray *archives;                         /* to link ahead of the simulator's own */
    GPtrArray *link_flags;
    GPtrArray *notes;    /* sentences for the report */
    char *header_advice; /* what to do about a header that is not found; may be NULL */
} recipe_t;

recipe_t *recipe_new(GError **error);
void recipe_free(recipe_t *recipe);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(recipe_t, recipe_free)

/* By the file's ending. False if it is neither C nor C++. */
bool language_of(const char *path, language_t *language);

/* The recipe owns the unit, which the caller may go on to fill in. */
unit_t *recipe_add_unit(recipe_t *recipe, const char *path, language_t language);

/* NULL where the option has no value. */
const char *recipe_option(const recipe_t *recipe, const char *name);
bool recipe_option_is_on(const recipe_t *recipe, const char *name);
void recipe_set_option(recipe_t *recipe, const char *name, const char *value);
/* Sets an option only if it has no value yet. */
void recipe_default_option(recipe_t *recipe, const char *name, const char *value);

/* An absolute path that leads where this one does, even through a link and then "..". */
char *absolute_path(const char *path);

bool is_inside(const char *path, const char *folder);

#endif
