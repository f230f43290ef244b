/* A folder in which CMake runs, and plain names for the paths that it is given.
 *
 * CMake splits a path at a semicolon, and many a CMakeLists.txt splits one at a space. So a path
 * with such characters is reached through links in the workspace. */
#ifndef IDF_WORKSPACE_H
#define IDF_WORKSPACE_H

#include "simulate/build/recipe.h"

typedef struct {
    char *folder;
} workspace_t;

bool workspace_open(workspace_t *workspace, cache_t *cache, GError **error);
void workspace_clear(workspace_t *workspace);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(workspace_t, workspace_clear)

/* A plain path for a folder. Relative paths lead from it where they do from the folder itself. */
char *workspace_alias(const workspace_t *workspace, const char *folder);

/* Undoes that, for a path that CMake gives back. */
char *workspace_real_path(const workspace_t *workspace, const char *path);

#endif
