/* Lets CMake read a project's and its components' CMakeLists.txt. The folder cmake/ gives it
 * ESP-IDF's commands, and its project.cmake says what each pass answers. */
#ifndef IDF_CMAKE_RUN_H
#define IDF_CMAKE_RUN_H

#include "workspace.h"

typedef enum {
    PASS_FIND,     /* needs no chip and no options */
    PASS_DESCRIBE, /* needs both */
} cmake_pass_t;

/* Any of them may be NULL or empty. */
typedef struct {
    const char *project;
    const GPtrArray *mains; /* components that are sources, and so are always built and linked */
    const GPtrArray *libraries;
} idf_folders_t;

typedef struct {
    workspace_t workspace;
    char *build_folder;
    char **answers; /* lines of KEY, a space and a value */
} cmake_run_t;

bool cmake_run(cmake_run_t *run, const recipe_t *recipe, const idf_folders_t *folders,
               cmake_pass_t pass, GError **error);
void cmake_run_clear(cmake_run_t *run);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(cmake_run_t, cmake_run_clear)

/* The values of a key, in order: as they are, or as paths outside the workspace. */
GPtrArray *cmake_texts(const cmake_run_t *run, const char *key);
GPtrArray *cmake_paths(const cmake_run_t *run, const char *key);

#endif
