/* A kind of source knows some files or folders, and how to build them. */
#ifndef SOURCES_SOURCE_KIND_H
#define SOURCES_SOURCE_KIND_H

#include "simulate/build/recipe.h"

/* Paths as the user gave them. All of them exist. */
typedef struct {
    GPtrArray *sources;
    GPtrArray *libraries; /* folders, from --library */
} source_paths_t;

/* `configure` and `add` get all the paths that the kind has claimed, if there are any. */
typedef struct {
    const char *as_source, *as_library; /* what it claims, for a message; NULL for nothing */
    bool (*claims)(const char *path, bool is_library);
    /* Optional. Sets the recipe's options, of which CONFIG_IDF_TARGET chooses the chip. The
     * recipe's chip is NULL here unless the user or an earlier kind has chosen it. */
    bool (*configure)(recipe_t *recipe, const source_paths_t *paths, GError **error);
    /* Adds units, folders and flags, and may add options. The chip and its options are known. */
    bool (*add)(recipe_t *recipe, const source_paths_t *paths, GError **error);
} source_kind_t;

/* sources.c lists them. */
extern const source_kind_t plain_files, arduino_sketch, idf_project;

#endif
