#include "search.h"

#include "guard.h"
#include "other_files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    GPtrArray *scenarios;
    GPtrArray *waveforms;
    GHashTable *seen; /* the full paths of both */
    bool found;       /* a scenario in this tree, even one that was seen before */
} search_t;

static int by_name(const void *left, const void *right)
{
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

static bool is_unseen(search_t *search, const char *path)
{
    return g_hash_table_add(search->seen, g_canonicalize_filename(path, NULL));
}

static void add_scenario(search_t *search, const char *path)
{
    search->found = true;
    if (is_unseen(search, path))
        g_ptr_array_add(search->scenarios, scenario_read(path));
}

/* What encode writes by default, and what a failure leaves, was never a golden. */
static bool may_be_golden(const char *path)
{
    return g_str_has_suffix(path, GOLDEN_ENDING) &&
           !g_str_has_suffix(path, NEW_MARK GOLDEN_ENDING) &&
           !g_str_has_suffix(path, "/ledsim" GOLDEN_ENDING) && is_written_by_ledsim(path);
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
        else if (has_ending(path, SCENARIO_ENDING) && !is_other_ini_file(path))
            add_scenario(search, path);
        else if (may_be_golden(path) && is_unseen(search, path))
            g_ptr_array_add(search->waveforms, g_strdup(path));
    }
    return true;
}

static bool add_tree(search_t *search, const char *root, GError **error)
{
    g_autoptr(GHashTable) folders = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GPtrArray) queue = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(queue, g_strdup(root));
    search->found = false;
    guint first_waveform = search->waveforms->len;
    for (guint i = 0; i < queue->len; i++) {
        /* Each real folder is listed only once, since symbolic links may form a loop. */
        char *real = realpath(queue->pdata[i], NULL);
        bool is_new = g_hash_table_add(folders, g_strdup(real ? real : queue->pdata[i]));
        free(real);
        if (is_new && !list_folder(search, queue->pdata[i], queue, error))
            return false;
    }
    if (search->found)
        return true;
    if (first_waveform < search->waveforms->len)
        return FAIL(error, "%s holds no scenario, though %s looks like the golden of one", root,
                    (char *)search->waveforms->pdata[first_waveform]);
    g_autofree char *sections = scenario_sections_text();
    return FAIL(error, "%s holds no scenario: a NAME" SCENARIO_ENDING " with an %s section", root,
                sections);
}

static bool add_path(search_t *search, const char *path, GError **error)
{
    if (g_file_test(path, G_FILE_TEST_IS_DIR))
        return add_tree(search, path, error);
    if (has_ending(path, SCENARIO_ENDING)) {
        add_scenario(search, path);
        return true;
    }
    struct stat status;
    if (stat(path, &status) != 0)
        return FAIL(error, "cannot read %s: %s", path, g_strerror(errno));
    return FAIL(error, "%s: give a scenario, NAME" SCENARIO_ENDING ", or a folder of them", path);
}

static void find_orphans(const search_t *search, GPtrArray *orphans)
{
    g_autoptr(GHashTable) goldens = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < search->scenarios->len; i++) {
        const scenario_t *scenario = search->scenarios->pdata[i];
        g_autofree char *golden = g_strconcat(scenario->name, GOLDEN_ENDING, NULL);
        g_hash_table_add(goldens, g_canonicalize_filename(golden, NULL));
    }
    g_autoptr(guard_t) guard = NULL;
    for (guint i = 0; i < search->waveforms->len; i++) {
        const char *path = search->waveforms->pdata[i];
        g_autofree char *full_path = g_canonicalize_filename(path, NULL);
        if (g_hash_table_contains(goldens, full_path))
            continue;
        /* A guard reads every scenario again, and most trees have no stray waveform. */
        if (!guard)
            guard = guard_new(search->scenarios);
        if (!guard_reader_of(guard, path))
            g_ptr_array_add(orphans, g_strdup(path));
    }
}

static void free_scenario(void *scenario)
{
    scenario_free(scenario);
}

GPtrArray *find_scenarios(const char *const *paths, GPtrArray *orphans, GError **error)
{
    g_autoptr(GPtrArray) scenarios = g_ptr_array_new_with_free_func(free_scenario);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GPtrArray) waveforms = g_ptr_array_new_with_free_func(g_free);
    search_t search = {scenarios, waveforms, seen, false};
    for (; *paths; paths++) {
        if (!add_path(&search, *paths, error))
            return NULL;
    }
    find_orphans(&search, orphans);
    return g_steal_pointer(&scenarios);
}
