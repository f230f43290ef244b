#include "libraries.h"

#include "folders.h"

#include <string.h>

#define INCLUDED_NAME "^[ \\t]*#[ \\t]*include[ \\t]*[\"<]([^\">\\n]+)[\">]"

/* The folder of a library's public headers. */
static char *code_folder(const char *library)
{
    g_autofree char *src = g_build_filename(library, "src", NULL);
    bool has_src = folder_has(library, "library.properties") ? folder_has(library, "src")
                                                             : folder_holds(src, HEADER_ENDINGS);
    return absolute_path(has_src ? src : library);
}

bool is_arduino_library(const char *folder)
{
    g_autofree char *code = code_folder(folder);
    return folder_has(folder, "library.properties") ||
           (folder_holds(code, HEADER_ENDINGS) && !folder_has(folder, "CMakeLists.txt"));
}

bool is_library_shelf(const char *folder)
{
    g_autoptr(GPtrArray) inside = list_folder(folder, NULL);
    bool has_library = false;
    for (guint i = 0; i < inside->len; i++)
        has_library = has_library || is_arduino_library(inside->pdata[i]);
    return has_library && !is_arduino_library(folder) && !folder_has(folder, "CMakeLists.txt");
}

/* The newer layout has a tree under src. The older has its files at the top and in utility. Those
 * files are added to `files`. */
static void add_library(recipe_t *recipe, const char *library, GPtrArray *files)
{
    g_autofree char *top = absolute_path(library);
    g_autofree char *code = code_folder(library);
    g_autofree char *utility = g_build_filename(top, "utility", NULL);
    bool is_flat = g_str_equal(code, top);
    const char *endings = CODE_ENDINGS " " HEADER_ENDINGS;
    g_autoptr(GPtrArray) own = is_flat ? list_folder(top, endings) : list_tree(code, endings);
    if (is_flat)
        g_ptr_array_extend_and_steal(own, list_folder(utility, endings));
    words_add(recipe->library_includes, code, NULL);
    words_add_all(files, own);
    for (guint i = 0; i < own->len; i++) {
        language_t language;
        if (!language_of(own->pdata[i], &language))
            continue;
        unit_t *unit = recipe_add_unit(recipe, own->pdata[i], language);
        unit->is_library = unit->is_on_demand = true;
        if (is_flat)
            words_add(unit->includes, utility, NULL);
    }
}

static const char *first_with(const GPtrArray *folders, const char *name)
{
    for (guint i = 0; i < folders->len; i++) {
        if (folder_has(folders->pdata[i], name))
            return folders->pdata[i];
    }
    return NULL;
}

/* Of several libraries with the header, the one that is named after it is chosen. */
static const char *library_with(const GPtrArray *shelved, const char *header)
{
    g_autofree char *stem = g_strndup(header, strcspn(header, "."));
    const char *chosen = NULL;
    for (guint i = 0; i < shelved->len; i++) {
        g_autofree char *code = code_folder(shelved->pdata[i]);
        g_autofree char *name = g_path_get_basename(shelved->pdata[i]);
        if (folder_has(code, header) && (!chosen || g_str_equal(name, stem)))
            chosen = shelved->pdata[i];
    }
    return chosen;
}

/* A header that the recipe already has is added to `files`, since it may include a library's. */
static void find_header(recipe_t *recipe, const GPtrArray *shelved, const char *own_folder,
                        const char *header, GPtrArray *files)
{
    const char *folder =
        folder_has(own_folder, header) ? own_folder : first_with(recipe->includes, header);
    if (folder) {
        g_autofree char *path = g_canonicalize_filename(header, folder);
        words_add(files, path, NULL);
    } else if (!strchr(header, '/') && !first_with(recipe->library_includes, header) &&
               !folder_has("/usr/include", header)) {
        const char *library = library_with(shelved, header);
        if (library)
            add_library(recipe, library, files);
    }
}

static void add_included(recipe_t *recipe, const GPtrArray *shelved, GPtrArray *files)
{
    g_autoptr(GRegex) pattern =
        g_regex_new(INCLUDED_NAME, G_REGEX_RAW | G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(GHashTable) read = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < files->len; i++) {
        g_autofree char *folder = g_path_get_dirname(files->pdata[i]);
        g_autofree char *text = NULL;
        if (!g_hash_table_add(read, files->pdata[i]) ||
            !g_file_get_contents(files->pdata[i], &text, NULL, NULL))
            continue;
        g_autoptr(GMatchInfo) match = NULL;
        for (g_regex_match(pattern, text, 0, &match); g_match_info_matches(match);
             g_match_info_next(match, NULL)) {
            g_autofree char *header = g_match_info_fetch(match, 1);
            find_header(recipe, shelved, folder, header, files);
        }
    }
}

void add_arduino_libraries(recipe_t *recipe, const GPtrArray *folders, const GPtrArray *files)
{
    g_autoptr(GPtrArray) to_read = words_new();
    g_autoptr(GPtrArray) shelved = words_new();
    words_add_all(to_read, files);
    for (guint i = 0; i < folders->len; i++) {
        if (is_arduino_library(folders->pdata[i]))
            add_library(recipe, folders->pdata[i], to_read);
        else
            g_ptr_array_extend_and_steal(shelved, list_folder(folders->pdata[i], NULL));
    }
    if (shelved->len)
        add_included(recipe, shelved, to_read);
}
