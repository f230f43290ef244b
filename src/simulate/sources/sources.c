#include "sources.h"

#include "chip_headers.h"
#include "cli/options.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

static const source_kind_t *const kinds[] = {&plain_files, &arduino_sketch, &idf_project};
#define KIND_COUNT G_N_ELEMENTS(kinds)

void source_settings_clear(source_settings_t *settings)
{
    g_clear_pointer(&settings->paths.sources, g_ptr_array_unref);
    g_clear_pointer(&settings->paths.libraries, g_ptr_array_unref);
    g_clear_pointer(&settings->includes, g_ptr_array_unref);
    g_clear_pointer(&settings->defines, g_ptr_array_unref);
}

static bool fail_unclaimed(const char *path, bool is_library, GError **error)
{
    const char *names[KIND_COUNT + 1] = {NULL};
    size_t count = 0;
    for (size_t i = 0; i < KIND_COUNT; i++) {
        names[count] = is_library ? kinds[i]->as_library : kinds[i]->as_source;
        count += names[count] != NULL;
    }
    g_autofree char *known = join_with_or(names);
    const char *advice =
        g_file_test(path, G_FILE_TEST_IS_DIR)
            ? "; for any other code, name its files, and its headers' folders with -I"
            : "";
    return FAIL(error, "%s%s is not %s%s", is_library ? "--library: " : "", path, known, advice);
}

static bool is_listed(const GPtrArray *paths, const char *path)
{
    g_autofree char *wanted = absolute_path(path);
    for (guint i = 0; i < paths->len; i++) {
        g_autofree char *listed = absolute_path(paths->pdata[i]);
        if (g_str_equal(listed, wanted))
            return true;
    }
    return false;
}

/* A path belongs to the last kind that claims it. But many a library serves Arduino and ESP-IDF
 * alike, so it goes with the sources if it can. KIND_COUNT means that none claims it. */
static size_t kind_of(const char *path, bool is_library, const source_paths_t *claimed)
{
    size_t last = KIND_COUNT;
    for (size_t kind = 0; kind < KIND_COUNT; kind++) {
        if (!kinds[kind]->claims(path, is_library))
            continue;
        if (is_library && claimed[kind].sources->len)
            return kind;
        last = kind;
    }
    return last;
}

static bool share_out(const GPtrArray *paths, bool is_library, source_paths_t *claimed,
                      GError **error)
{
    for (guint i = 0; i < paths->len; i++) {
        const char *path = paths->pdata[i];
        if (access(path, R_OK) != 0)
            return FAIL(error, "cannot read %s: %s", path, g_strerror(errno));
        size_t kind = kind_of(path, is_library, claimed);
        if (kind == KIND_COUNT)
            return fail_unclaimed(path, is_library, error);
        GPtrArray *share = is_library ? claimed[kind].libraries : claimed[kind].sources;
        if (!is_listed(share, path))
            words_add(share, path, NULL);
    }
    return true;
}

static bool add_includes(recipe_t *recipe, const GPtrArray *folders, GError **error)
{
    for (guint i = 0; i < folders->len; i++) {
        if (!g_file_test(folders->pdata[i], G_FILE_TEST_IS_DIR))
            return FAIL(error, "-I: %s is not a folder", (char *)folders->pdata[i]);
        g_ptr_array_add(recipe->includes, absolute_path(folders->pdata[i]));
    }
    return true;
}

/* -D CONFIG_NAME sets an option, in place of the project's value, so that the build's scripts and
 * the simulator see it too. */
static void set_defined_options(recipe_t *recipe, const GPtrArray *defines)
{
    for (guint i = 0; i < defines->len; i++) {
        g_auto(GStrv) parts = g_strsplit(defines->pdata[i], "=", 2);
        if (g_str_has_prefix(parts[0], "CONFIG_") && !strchr(parts[0], '(')) {
            recipe_set_option(recipe, parts[0], parts[1] ? parts[1] : "y");
            words_add(recipe->defined_options, parts[0], NULL);
        }
    }
}

/* A file that never includes sdkconfig.h still sees each of them. */
static void add_defines(recipe_t *recipe, const GPtrArray *defines)
{
    for (guint i = 0; i < defines->len; i++) {
        g_auto(GStrv) parts = g_strsplit(defines->pdata[i], "=", 2);
        const char *option = recipe_option(recipe, parts[0]);
        if (!option)
            words_add(recipe->flags, "-D", defines->pdata[i], NULL);
        else if (option_in_c(option))
            words_add_printf(recipe->flags, "-D%s=%s", parts[0], option_in_c(option));
    }
}

static bool has_paths(const source_paths_t *paths)
{
    return paths->sources->len || paths->libraries->len;
}

static bool fill(recipe_t *recipe, const source_settings_t *settings, source_paths_t *claimed,
                 espsim_config_t *config, GError **error)
{
    if (!share_out(settings->paths.sources, false, claimed, error) ||
        !share_out(settings->paths.libraries, true, claimed, error) ||
        !add_includes(recipe, settings->includes, error))
        return false;
    recipe->chip = settings->chip.chip;
    /* The options of -D are set before the kinds configure, since a kind may read them, and again
     * afterwards, since it may have replaced them. */
    set_defined_options(recipe, settings->defines);
    for (size_t i = 0; i < KIND_COUNT; i++) {
        if (has_paths(&claimed[i]) && kinds[i]->configure &&
            !kinds[i]->configure(recipe, &claimed[i], error))
            return false;
    }
    set_defined_options(recipe, settings->defines);
    if (!settle_chip(recipe, &settings->chip, config, error))
        return false;
    for (size_t i = 0; i < KIND_COUNT; i++) {
        if (has_paths(&claimed[i]) && !kinds[i]->add(recipe, &claimed[i], error))
            return false;
    }
    add_defines(recipe, settings->defines);
    return add_chip_headers(recipe, error);
}

recipe_t *recipe_from_sources(const source_settings_t *settings, espsim_config_t *config,
                              GError **error)
{
    source_paths_t claimed[KIND_COUNT];
    for (size_t i = 0; i < KIND_COUNT; i++)
        claimed[i] = (source_paths_t){words_new(), words_new()};
    recipe_t *recipe = recipe_new(error);
    if (recipe && !fill(recipe, settings, claimed, config, error))
        g_clear_pointer(&recipe, recipe_free);
    for (size_t i = 0; i < KIND_COUNT; i++) {
        g_ptr_array_unref(claimed[i].sources);
        g_ptr_array_unref(claimed[i].libraries);
    }
    return recipe;
}
