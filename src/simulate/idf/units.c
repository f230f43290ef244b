#include "units.h"

#include <jansson.h>
#include <string.h>

/* Flags that change what the code means. The rest are for the chip's compiler, or about warnings.
 */
#define KEPT_FLAG "^-([DU].|std=|f(no-)?(permissive|ms-extensions|(un)?signed-char|char8_t|rtti)$)"
#define STAND_IN "/ledsim_other_files.c"
#define GENERATED_ENDINGS ".h .hh .hpp .inc .c .cc .cpp .cxx"

typedef struct {
    recipe_t *recipe;
    const cmake_run_t *run;
    char *generated; /* the cache's copy of what CMake has written into its build folder */
} reader_t;

/* The build folder has a new name in each run, and the cache's copy keeps its name. */
static char *keep_generated_files(cache_t *cache, const char *build_folder, GError **error)
{
    g_autoptr(GPtrArray) pending = words_new();
    g_autoptr(GPtrArray) names = words_new();
    words_add(pending, ".", NULL);
    for (guint i = 0; i < pending->len; i++) {
        const char *name = pending->pdata[i];
        g_autofree char *path = g_build_filename(build_folder, name, NULL);
        g_autoptr(GDir) entries =
            g_file_test(path, G_FILE_TEST_IS_SYMLINK) ? NULL : g_dir_open(path, 0, NULL);
        if (!entries && has_ending(name, GENERATED_ENDINGS))
            words_add(names, name, NULL);
        for (const char *entry; entries && (entry = g_dir_read_name(entries));) {
            if (!g_str_equal(entry, "CMakeFiles"))
                words_add_printf(pending, "%s/%s", name, entry);
        }
    }
    words_sort(names);
    g_autoptr(GPtrArray) texts = words_new();
    for (guint i = 0; i < names->len; i++) {
        g_autofree char *path = g_build_filename(build_folder, names->pdata[i], NULL);
        char *text = NULL;
        if (!g_file_get_contents(path, &text, NULL, error))
            return NULL;
        g_ptr_array_add(texts, text);
    }
    return cache_put_files(cache, names, texts, error);
}

static char *real_path(const reader_t *reader, const char *path)
{
    const char *build_folder = reader->run->build_folder;
    if (g_str_has_prefix(path, build_folder))
        return g_strconcat(reader->generated, path + strlen(build_folder), NULL);
    return workspace_real_path(&reader->run->workspace, path);
}

static void add_flags(const reader_t *reader, const char *command, GPtrArray *includes,
                      GPtrArray *flags)
{
    g_autoptr(GString) line = g_string_new(command);
    g_string_replace(line, "\\$$", "\\$", 0); /* It is quoted for make, and then for a shell. */
    g_auto(GStrv) words = NULL;
    if (!g_shell_parse_argv(line->str, NULL, &words, NULL))
        return;
    for (char **word = words; *word; word++) {
        bool has_value = word[1] != NULL;
        if (has_value && g_regex_match_simple("^-(I|isystem|iquote|idirafter)$", *word, 0, 0)) {
            g_ptr_array_add(includes, real_path(reader, *++word));
        } else if (g_str_has_prefix(*word, "-I")) {
            g_ptr_array_add(includes, real_path(reader, *word + 2));
        } else if (has_value && g_regex_match_simple("^-([DU]|include)$", *word, 0, 0)) {
            words_add(flags, *word++, NULL);
            g_ptr_array_add(flags, **word == '/' ? real_path(reader, *word) : g_strdup(*word));
        } else if (g_regex_match_simple(KEPT_FLAG, *word, G_REGEX_RAW, 0)) {
            words_add(flags, *word, NULL);
        }
    }
}

/* The longest of the folders that holds the path, or NULL. */
static const char *folder_of(const GPtrArray *folders, const char *path)
{
    const char *found = NULL;
    for (guint i = 0; i < folders->len; i++) {
        if (is_inside(path, folders->pdata[i]) && (!found || is_inside(folders->pdata[i], found)))
            found = folders->pdata[i];
    }
    return found;
}

static void add_unit(const reader_t *reader, const json_t *entry)
{
    const char *file = json_string_value(json_object_get(entry, "file"));
    const char *command = json_string_value(json_object_get(entry, "command"));
    const char *build_folder = json_string_value(json_object_get(entry, "directory"));
    language_t language;
    if (!file || !command || !build_folder || !language_of(file, &language))
        return;
    recipe_t *recipe = reader->recipe;
    if (g_str_has_suffix(file, STAND_IN)) {
        add_flags(reader, command, recipe->library_includes, recipe->library_flags);
        return;
    }
    g_autofree char *path = real_path(reader, file);
    g_autoptr(GPtrArray) whole = cmake_texts(reader->run, "whole");
    g_autoptr(GPtrArray) components = cmake_paths(reader->run, "component");
    unit_t *unit = recipe_add_unit(recipe, path, language);
    unit->is_component = true;
    unit->is_library = !folder_of(whole, build_folder);
    unit->library_folder = g_strdup(folder_of(components, path));
    add_flags(reader, command, unit->includes, unit->flags);
}

/* The bytes get the symbols that ESP-IDF gives them. Text also gets a NUL at its end. */
static bool add_embedded_file(recipe_t *recipe, const char *path, bool is_text, GError **error)
{
    g_autofree char *bytes = NULL;
    size_t count = 0;
    if (!g_file_get_contents(path, &bytes, &count, error))
        return false;
    g_autofree char *name =
        g_strcanon(g_path_get_basename(path), G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS, '_');
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text,
                    "__asm__(\".pushsection .rodata\\n.balign 4\\n\"\n"
                    "\".globl _binary_%s_start, _binary_%s_end\\n_binary_%s_start:",
                    name, name, name);
    for (size_t i = 0; i < count + is_text; i++)
        g_string_append_printf(text, "%s%d", i % 32 ? "," : "\\n\"\n\".byte ", (guchar)bytes[i]);
    g_string_append_printf(text, "\\n_binary_%s_end:\\n.popsection\");\n", name);
    g_autofree char *source = cache_put_text(recipe->cache, "embedded.c", text->str, error);
    if (source)
        recipe_add_unit(recipe, source, LANGUAGE_C)->is_library = true;
    return source != NULL;
}

static bool add_embedded_files(const reader_t *reader, const char *key, GError **error)
{
    g_autoptr(GPtrArray) paths = cmake_paths(reader->run, key);
    for (guint i = 0; i < paths->len; i++) {
        /* A file that a build step would make is left out. The linker names it if it is used. */
        if (g_file_test(paths->pdata[i], G_FILE_TEST_IS_REGULAR) &&
            !add_embedded_file(reader->recipe, paths->pdata[i], g_str_equal(key, "text"), error))
            return false;
    }
    return true;
}

bool add_cmake_units(recipe_t *recipe, const cmake_run_t *run, GError **error)
{
    g_autofree char *generated = keep_generated_files(recipe->cache, run->build_folder, error);
    if (!generated)
        return false;
    g_autofree char *path = g_build_filename(run->build_folder, "compile_commands.json", NULL);
    json_error_t problem;
    json_t *entries = json_load_file(path, 0, &problem);
    if (!entries)
        return FAIL(error, "cannot read what CMake would compile: %s", problem.text);
    reader_t reader = {recipe, run, generated};
    for (size_t i = 0; i < json_array_size(entries); i++)
        add_unit(&reader, json_array_get(entries, i));
    json_decref(entries);
    return add_embedded_files(&reader, "binary", error) &&
           add_embedded_files(&reader, "text", error);
}
