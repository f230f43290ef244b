/* The cache holds two files for a unit. One is named by the compiler and its arguments, and lists
 * the paths that the last compilation depended on. The other is the object, and is named by those
 * arguments and by what is at each of the paths now. So a stale list finds no object.
 *
 * A library's file that needs what is not simulated has the compiler's output in the object's
 * place, since the program may well link without it, run after run. */
#include "objects.h"

#include "cli/terminal.h"
#include "compiler.h"
#include "dependencies.h"
#include "diagnosis.h"

#include <string.h>

#define OBJECT ".o"
#define FAILURE ".log"

static void clear_object(void *data)
{
    object_t *object = data;
    g_free(object->path);
    g_free(object->output);
    g_free(object->scratch_object);
    g_free(object->scratch_rule);
    g_clear_pointer(&object->command, g_ptr_array_unref);
    g_clear_pointer(&object->key, g_ptr_array_unref);
}

static char *object_path(cache_t *cache, const object_t *object, char *const *dependencies,
                         const char *ending)
{
    g_autoptr(GPtrArray) key = words_new();
    words_add_all(key, object->key);
    for (; *dependencies; dependencies++)
        words_add(key, *dependencies, cache_digest_of(cache, *dependencies), NULL);
    return cache_path(cache, key, ending);
}

/* `used` is a set of the folders from which files have been included. */
static void add_used_folders(GHashTable *used, cache_t *cache, char *const *dependencies)
{
    for (; *dependencies; dependencies++) {
        if (*cache_digest_of(cache, *dependencies)) {
            g_autofree char *folder = g_path_get_dirname(*dependencies);
            g_hash_table_add(used, g_canonicalize_filename(folder, NULL));
        }
    }
}

/* Sets the object's path or its output, if the cache has either. */
static void find_cached(cache_t *cache, object_t *object, GHashTable *used)
{
    g_autofree char *list_path = cache_path(cache, object->key, ".list");
    g_autofree char *list = NULL;
    if (!cache_has(list_path) || !g_file_get_contents(list_path, &list, NULL, NULL))
        return;
    g_auto(GStrv) dependencies = g_strsplit(list, "\n", -1);
    g_autofree char *path = object_path(cache, object, dependencies, OBJECT);
    if (cache_has(path)) {
        add_used_folders(used, cache, dependencies);
        object->path = g_steal_pointer(&path);
        return;
    }
    g_autofree char *failure = object_path(cache, object, dependencies, FAILURE);
    if (cache_has(failure))
        g_file_get_contents(failure, &object->output, NULL, NULL);
}

static bool prepare(object_t *object, const recipe_t *recipe, GHashTable *used, GError **error)
{
    object->command = compiler_command(object->unit->language, error);
    if (!object->command)
        return false;
    object->key = words_new();
    add_tool_identity(object->key, object->command);
    add_compile_flags(object->command, recipe, object->unit);
    words_add(object->command, "-c", object->unit->path, NULL);
    words_add_all(object->key, object->command);
    find_cached(recipe->cache, object, used);
    if (!object->path && !object->output) {
        object->scratch_object = cache_scratch_path(recipe->cache, ".o");
        object->scratch_rule = cache_scratch_path(recipe->cache, ".d");
        words_add(object->command, "-o", object->scratch_object, "-MT", "object", "-MF",
                  object->scratch_rule, "-MD", NULL);
    }
    return true;
}

/* A compiler that fails may leave no rule, so the preprocessor is asked for one that lists the
 * missing headers too. */
static bool make_rule_of_failure(object_t *object)
{
    g_autofree char *cause = object->unit->is_library ? diagnose_build(object->output, NULL) : NULL;
    g_ptr_array_remove_index(object->command, object->command->len - 1);
    words_add(object->command, "-M", "-MG", NULL);
    g_autofree char *ignored = NULL;
    return cause && run_tool(object->command, &ignored);
}

static void compile(void *data, void *finished)
{
    object_t *object = data;
    if (run_tool(object->command, &object->output))
        g_clear_pointer(&object->output, g_free);
    else if (!make_rule_of_failure(object))
        g_clear_pointer(&object->scratch_rule, g_free);
    g_async_queue_push(finished, object);
}

static bool put_text(const char *path, const char *text, GError **error)
{
    return g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0600, error);
}

/* The object stays in the scratch folder if its sources may have changed under the compiler, or if
 * the rule could not be read, as when a path has a newline in it. */
static bool keep(cache_t *cache, object_t *object, GHashTable *used, GError **error)
{
    g_autofree char *rule = NULL;
    if (!g_file_get_contents(object->scratch_rule, &rule, NULL, error))
        return false;
    g_autoptr(GPtrArray) dependencies = list_dependencies(rule, object->command);
    bool is_sure = words_contain(dependencies, object->unit->path);
    for (guint i = 0; i < dependencies->len; i++) {
        cache_digest_of(cache, dependencies->pdata[i]);
        is_sure = is_sure && !cache_saw_change(cache, dependencies->pdata[i]);
    }
    g_ptr_array_add(dependencies, NULL);
    char **paths = (char **)dependencies->pdata;
    g_autofree char *path = object_path(cache, object, paths, object->output ? FAILURE : OBJECT);
    if (!object->output) {
        add_used_folders(used, cache, paths);
        object->path = g_strdup(is_sure ? path : object->scratch_object);
    }
    if (!is_sure)
        return true;
    g_autofree char *list_path = cache_path(cache, object->key, ".list");
    g_autofree char *list = g_strjoinv("\n", paths);
    return (object->output ? put_text(path, object->output, error)
                           : cache_put(object->scratch_object, path, error)) &&
           put_text(list_path, list, error);
}

static bool compile_together(const GPtrArray *objects, cache_t *cache, GHashTable *used,
                             GError **error)
{
    g_autoptr(GAsyncQueue) finished = g_async_queue_new();
    GThreadPool *pool =
        g_thread_pool_new(compile, finished, (int)g_get_num_processors(), FALSE, NULL);
    for (guint i = 0; i < objects->len; i++)
        g_thread_pool_push(pool, objects->pdata[i], NULL);
    for (guint i = 1; i <= objects->len; i++) {
        g_async_queue_pop(finished);
        progress_show("Compiling", (double)i / objects->len);
    }
    g_thread_pool_free(pool, FALSE, TRUE);
    progress_clear();
    for (guint i = 0; i < objects->len; i++) {
        object_t *object = objects->pdata[i];
        if (object->scratch_rule && !keep(cache, object, used, error))
            return false;
    }
    return true;
}

static gboolean is_in_library(void *folder, void *value G_GNUC_UNUSED, void *library_folder)
{
    return is_inside(folder, library_folder);
}

/* Each round may show that more libraries are used. */
static bool compile_in_rounds(GArray *objects, const recipe_t *recipe, bool wants_all,
                              GError **error)
{
    g_autoptr(GHashTable) used = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (bool has_grown = true; has_grown;) {
        has_grown = false;
        g_autoptr(GPtrArray) missing = g_ptr_array_new();
        for (guint i = 0; i < objects->len; i++) {
            object_t *object = &g_array_index(objects, object_t, i);
            char *folder = object->unit->is_library ? object->unit->library_folder : NULL;
            if (object->command ||
                !(wants_all || !folder || g_hash_table_find(used, is_in_library, folder)))
                continue;
            if (!prepare(object, recipe, used, error))
                return false;
            if (object->scratch_object && object->unit->is_on_demand && !object->is_demanded &&
                !wants_all) {
                /* Nothing has asked for this object, and it is not cached, so it is not built
                 * yet. */
                clear_object(object);
                *object = (object_t){object->unit};
                continue;
            }
            if (object->scratch_object)
                g_ptr_array_add(missing, object);
            has_grown = true;
        }
        if (!compile_together(missing, recipe->cache, used, error))
            return false;
    }
    return true;
}

GArray *objects_new(const recipe_t *recipe)
{
    GArray *objects = g_array_new(FALSE, FALSE, sizeof(object_t));
    g_array_set_clear_func(objects, clear_object);
    for (guint i = 0; i < recipe->units->len; i++)
        g_array_append_vals(objects, &(object_t){recipe->units->pdata[i]}, 1);
    return objects;
}

bool compile_used(GArray *objects, const recipe_t *recipe, GError **error)
{
    return compile_in_rounds(objects, recipe, false, error);
}

bool compile_all(GArray *objects, const recipe_t *recipe, GError **error)
{
    return compile_in_rounds(objects, recipe, true, error);
}
