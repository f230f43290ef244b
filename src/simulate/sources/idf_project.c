/* An ESP-IDF project, and components. */
#include "chip_config.h"
#include "cli/options.h"
#include "simulate/idf/kconfig/kconfig.h"
#include "simulate/idf/sdkconfig.h"
#include "simulate/idf/units.h"
#include "source_kind.h"

#define PROJECT_MARK "project\\.cmake"
#define COMPONENT_MARK "idf_component_register|register_component|ESP_PLATFORM|IDF_TARGET"

static bool lists_match(const char *folder, const char *pattern)
{
    g_autofree char *path = g_build_filename(folder, "CMakeLists.txt", NULL);
    g_autofree char *text = NULL;
    g_autofree char *outside_comments = g_strdup_printf("^[^#\\n]*(%s)", pattern);
    return g_file_get_contents(path, &text, NULL, NULL) &&
           g_regex_match_simple(outside_comments, text,
                                G_REGEX_RAW | G_REGEX_MULTILINE | G_REGEX_CASELESS, 0);
}

static bool claims(const char *path, bool is_library)
{
    if (lists_match(path, PROJECT_MARK) && !lists_match(path, "idf_component_register"))
        return !is_library;
    g_autofree char *manifest = g_build_filename(path, "idf_component.yml", NULL);
    return lists_match(path, COMPONENT_MARK) ||
           (lists_match(path, ".") && g_file_test(manifest, G_FILE_TEST_EXISTS));
}

static bool run_pass(cmake_run_t *run, const recipe_t *recipe, const source_paths_t *paths,
                     cmake_pass_t pass, GError **error)
{
    g_autoptr(GPtrArray) mains = words_new();
    idf_folders_t folders = {.mains = mains, .libraries = paths->libraries};
    for (guint i = 0; i < paths->sources->len; i++) {
        const char *path = paths->sources->pdata[i];
        if (!lists_match(path, PROJECT_MARK))
            words_add(mains, path, NULL);
        else if (folders.project)
            return FAIL(error, "%s and %s are both projects; give one", folders.project, path);
        else
            folders.project = path;
    }
    return cmake_run(run, recipe, &folders, pass, error);
}

/* As in ESP-IDF, each file of defaults is followed by its variant for the chip, and the sdkconfig
 * counts before all of them. */
static bool read_options(recipe_t *recipe, const cmake_run_t *run, GError **error)
{
    g_autoptr(GPtrArray) defaults = cmake_paths(run, "defaults");
    g_autoptr(GPtrArray) sdkconfig = cmake_paths(run, "sdkconfig");
    g_autoptr(GPtrArray) files = words_new();
    for (guint i = 0; i < defaults->len; i++) {
        words_add(files, defaults->pdata[i], NULL);
        if (recipe->chip)
            words_add_printf(files, "%s.%s", (char *)defaults->pdata[i], recipe->chip->name);
    }
    words_add_all(files, sdkconfig);
    for (guint i = 0; i < files->len; i++) {
        if (!sdkconfig_read(recipe, files->pdata[i], error))
            return false;
    }
    return true;
}

/* The options are read once to learn the chip, and again for that chip. */
static bool find_chip(recipe_t *recipe, const cmake_run_t *run, GError **error)
{
    if (!read_options(recipe, run, error))
        return false;
    g_autoptr(GPtrArray) target = cmake_texts(run, "target");
    if (target->len)
        recipe_set_option(recipe, "CONFIG_IDF_TARGET", target->pdata[0]);
    recipe->chip = configured_chip(recipe, error);
    g_hash_table_remove_all(recipe->config);
    return recipe->chip != NULL;
}

static bool configure(recipe_t *recipe, const source_paths_t *paths, GError **error)
{
    g_auto(cmake_run_t) run = {0};
    if (!run_pass(&run, recipe, paths, PASS_FIND, error))
        return false;
    g_autoptr(GPtrArray) kconfigs = cmake_paths(&run, "kconfig");
    words_add_all(recipe->kconfig_files, kconfigs);
    g_autoptr(GPtrArray) sdkconfig = cmake_texts(&run, "sdkconfig");
    if (!sdkconfig->len)
        return true;
    if ((!recipe->chip && !find_chip(recipe, &run, error)) || !read_options(recipe, &run, error))
        return false;
    recipe_default_option(recipe, "CONFIG_SPIRAM", "n");
    return true;
}

static void advise_of_missing(recipe_t *recipe, const cmake_run_t *run)
{
    g_autoptr(GPtrArray) missing = cmake_texts(run, "missing");
    if (!missing->len)
        return;
    g_ptr_array_add(missing, NULL);
    g_autofree char *names = g_strjoinv(", ", (char **)missing->pdata);
    recipe->header_advice = g_strdup_printf(
        "managed_components lacks %s: run 'idf.py reconfigure', or name a copy with --library",
        names);
}

static bool add(recipe_t *recipe, const source_paths_t *paths, GError **error)
{
    kconfig_apply(recipe, recipe->kconfig_files);
    g_auto(cmake_run_t) run = {0};
    if (!run_pass(&run, recipe, paths, PASS_DESCRIBE, error))
        return false;
    advise_of_missing(recipe, &run);
    return add_cmake_units(recipe, &run, error);
}

const source_kind_t idf_project = {
    .as_source = "an ESP-IDF project",
    .as_library = "an ESP-IDF component",
    .claims = claims,
    .configure = configure,
    .add = add,
};
