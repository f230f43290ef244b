#include "other_files.h"

#include "scenario.h"

#include <string.h>

/* A section is taken for a misspelt one of ours if its name begins with this many of the same
 * letters, as [simulation] and [encode left] do. */
#define TELLING_LETTERS 5

static bool is_chipset_file(const char *path)
{
    g_autoptr(GError) ignored = NULL;
    g_autoptr(catalogue_t) catalogue = catalogue_new(path, &ignored);
    return catalogue != NULL;
}

static bool resembles(const char *name, const char *section)
{
    return strncmp(name, section, TELLING_LETTERS) == 0 ||
           nearest_name(name, (const char *[]){section, NULL});
}

static size_t count_known_keys(const wave_ini_section_t *section, const scenario_kind_t *kind)
{
    g_autoptr(options_t) options = options_new(kind->groups);
    size_t count = 0;
    for (size_t i = 0; i < section->entry_count; i++) {
        g_autofree char *key = scenario_key(&section->entries[i]);
        count += options_know(options, key);
    }
    return count;
}

static bool may_be_of_scenario(const wave_ini_section_t *section)
{
    const scenario_kind_t *kind;
    for (size_t i = 0; (kind = scenario_kind_at(i)); i++) {
        if (resembles(section->name, kind->section) ||
            2 * count_known_keys(section, kind) > section->entry_count)
            return true;
    }
    return resembles(section->name, GOLDEN_SECTION);
}

static bool has_golden(const char *path)
{
    g_autofree char *name = g_strndup(path, strlen(path) - strlen(SCENARIO_ENDING));
    g_autofree char *golden = g_strconcat(name, GOLDEN_ENDING, NULL);
    return g_file_test(golden, G_FILE_TEST_EXISTS);
}

bool is_other_ini_file(const char *path)
{
    g_autoptr(GError) ignored = NULL;
    g_autoptr(wave_ini_t) ini = wave_ini_read_loosely(path, &ignored);
    if (!ini || scenario_kind_of(ini))
        return false;
    if (is_chipset_file(path))
        return true;
    bool has_content = ini->section_count > 1 || ini->sections[0].entry_count;
    for (size_t i = 0; i < ini->section_count; i++) {
        if (may_be_of_scenario(&ini->sections[i]))
            return false;
    }
    return has_content && !has_golden(path);
}
