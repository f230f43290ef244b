/* The user's cache folder, where each file is named by a digest of all that went into it.
 *
 * So a file never changes once it has its name, and runs can share the folder with no locks: each
 * makes a file under a name of its own, and then renames it. */
#ifndef BUILD_CACHE_H
#define BUILD_CACHE_H

#include "words.h"

typedef struct cache cache_t;

/* Where the user's folder cannot be written, the cache is a temporary one. */
cache_t *cache_open(GError **error);
/* Removes this run's scratch files, and now and then whatever has long gone unused. */
void cache_free(cache_t *cache);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(cache_t, cache_free)

/* The path of what is made from these words. */
char *cache_path(const cache_t *cache, const GPtrArray *key, const char *ending);

/* Whether that path exists. If so it counts as used now. */
bool cache_has(const char *path);

/* A new path in a folder that is this run's alone. */
char *cache_scratch_path(cache_t *cache, const char *ending);

/* Moves a scratch file or folder to its path in the cache. */
bool cache_put(const char *scratch_path, const char *path, GError **error);

/* Keeps generated files, whose names may have folders in them, and returns their folder. */
char *cache_put_files(cache_t *cache, const GPtrArray *names, const GPtrArray *texts,
                      GError **error);

/* Keeps a generated file, alone in its folder, and returns its path. */
char *cache_put_text(cache_t *cache, const char *name, const char *text, GError **error);

/* A digest of a file's content, or "" if it cannot be read. Each file is read once in a run. */
const char *cache_digest_of(cache_t *cache, const char *path);

/* Whether the file has changed since the cache was opened, so that its digest may be stale. */
bool cache_saw_change(const cache_t *cache, const char *path);

/* Links are removed, and never followed. */
void remove_tree(const char *path);

#endif
