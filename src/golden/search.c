#include "search.h"

#include "wave/ini.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    GPtrArray *scenarios;
    GHashTable *seen; /* the scenarios' full paths */
    bool found;       /* a scenario in this tree, even one that was seen before */
} search_t;

static int by_name(const void *left, const void *right)
{
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

/* Only a valid chipset file is skipped, so that a typo such as [encod] cannot drop a test. */
static bool is_chipset_file(const char *path)
{
    g_autoptr(GError) ignored = NULL;
    g_autoptr(wave_ini_t) ini = wave_ini_read(path, &ignored);
    if (!ini || scenario_kind_of(ini))
        return false;
    g_autoptr(catalogue_t) catalogue = catalogue_new(path, &ignored);
    return catalogue != NULL;
}

static bool add_scenario(search_t *search, const char *path, GError **error)
{
    search->found = true;
    if (!g_hash_table_add(search->seen, g_canonicalize_filename(path, NULL)))
        return true;
    scenario_t *scenario = scenario_read(path, error);
    if (scenario)
        g_ptr_array_add(search->scenarios, scenario);
    return scenario != NULL;
}

/* Adds the scenarios in one folder, and queues its folders. */
static bool list_folder(search_t *search, const char *folder, GPtrArray *queue, GError **error)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, error);
    if (!listing)
        return false;
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    for (const char *name; (name = g_dir_read_name(listing));) {
        if (name[0] != '.')
            g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
    }
    g_ptr_array_sort(paths, by_name);
    for (guint i = 0; i < paths->len; i++) {
        const char *path = paths->pdata[i];
        if (g_file_test(path, G_FILE_TEST_IS_DIR))
            g_ptr_array_add(queue, g_strdup(path));
        else if (has_ending(path, SCENARIO_ENDING) && !is_chipset_file(path) &&
                 !add_scenario(search, path, error))
            return false;
    }
    return true;
}

static bool add_tree(search_t *search, const char *root, GError **error)
{
    g_autoptr(GHashTable) folders = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GPtrArray) queue = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(queue, g_strdup(root));
    search->found = false;
    for (guint i = 0; i < queue->len; i++) {
        /* Links may loop. */
        char *real = realpath(queue->pdata[i], NULL);
        bool is_new = g_hash_table_add(folders, g_strdup(real ? real : queue->pdata[i]));
        free(real);
        if (is_new && !list_folder(search, queue->pdata[i], queue, error))
            return false;
    }
    g_autofree char *sections = scenario_sections_text();
    return search->found ||
           FAIL(error, "%s holds no scenario: a NAME" SCENARIO_ENDING " with an %s section", root,
                sections);
}

static bool add_path(search_t *search, const char *path, GError **error)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return FAIL(error, "cannot read %s: %s", path, g_strerror(errno));
    return (S_ISDIR(status.st_mode) ? add_tree : add_scenario)(search, path, error);
}

static void free_scenario(void *scenario)
{
    scenario_free(scenario);
}

GPtrArray *find_scenarios(const char *const *paths, GError **error)
{
    g_autoptr(GPtrArray) scenarios = g_ptr_array_new_with_free_func(free_scenario);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    search_t search = {scenarios, seen, false};
    for (; *paths; paths++) {
        if (!add_path(&search, *paths, error))
            return NULL;
    }
    return g_steal_pointer(&scenarios);
}
