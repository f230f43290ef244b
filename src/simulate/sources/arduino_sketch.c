/* An Arduino sketch, its libraries, and the simulator's Arduino core. */
#include "simulate/arduino/folders.h"
#include "simulate/arduino/libraries.h"
#include "simulate/arduino/prototypes.h"
#include "source_kind.h"

#define DEFINES(function) "^\\s*void\\s+" function "\\s*\\(\\s*(void)?\\s*\\)[^;{]*\\{"

static bool file_matches(const char *path, const char *pattern)
{
    g_autofree char *text = NULL;
    return g_file_get_contents(path, &text, NULL, NULL) &&
           g_regex_match_simple(pattern, text, G_REGEX_RAW | G_REGEX_MULTILINE, 0);
}

static bool is_folder(const char *path)
{
    return g_file_test(path, G_FILE_TEST_IS_DIR);
}

/* PlatformIO keeps a sketch in a .cpp file. */
static bool claims(const char *path, bool is_library)
{
    if (is_library)
        return is_arduino_library(path) || is_library_shelf(path);
    if (is_folder(path))
        return folder_holds(path, SKETCH_ENDINGS);
    return has_ending(path, SKETCH_ENDINGS) ||
           (has_ending(path, ".cpp .cc .cxx") && file_matches(path, DEFINES("setup")) &&
            !file_matches(path, "void\\s+app_main\\s*\\("));
}

static bool configure(recipe_t *recipe, const source_paths_t *paths, GError **error)
{
    /* Any folder of headers may be a library, which is too weak a sign that Arduino is wanted. */
    for (guint i = 0; !paths->sources->len && i < paths->libraries->len; i++) {
        if (!folder_has(paths->libraries->pdata[i], "library.properties"))
            return FAIL(error,
                        "--library: %s is not an ESP-IDF component, and no source is a sketch",
                        (char *)paths->libraries->pdata[i]);
    }
    recipe_default_option(recipe, "CONFIG_FREERTOS_HZ", "1000");
    return true;
}

static void add_units(recipe_t *recipe, const GPtrArray *paths, const GPtrArray *includes)
{
    for (guint i = 0; i < paths->len; i++) {
        language_t language;
        if (language_of(paths->pdata[i], &language))
            words_add_all(recipe_add_unit(recipe, paths->pdata[i], language)->includes, includes);
    }
}

/* The macros are those that the IDE gives for the chip's "Dev Module" board. */
static void add_core(recipe_t *recipe)
{
    g_autofree char *board = g_ascii_strup(recipe->chip->name, -1);
    words_add(recipe->flags, "-DARDUINO=10607", "-DARDUINO_ARCH_ESP32", "-DESP32=ESP32", NULL);
    words_add_printf(recipe->flags, "-DARDUINO_%s_DEV", board);
    words_add_printf(recipe->flags, "-DARDUINO_BOARD=\"%s_DEV\"", board);
    words_add_printf(recipe->flags, "-DARDUINO_VARIANT=\"%s\"", recipe->chip->name);
    words_add_printf(recipe->flags, "-DF_CPU=%uL", recipe->chip->cpu_hz);
    if (recipe_option_is_on(recipe, "CONFIG_SPIRAM"))
        words_add(recipe->flags, "-DBOARD_HAS_PSRAM", NULL);

    words_add_printf(recipe->includes, "%s/arduino/include", recipe->kit);
    words_add_printf(recipe->includes, "%s/arduino/declared", recipe->kit);
    g_autofree char *core = g_build_filename(recipe->kit, "arduino/core", NULL);
    g_autoptr(GPtrArray) files = list_folder(core, CODE_ENDINGS);
    for (guint i = 0; i < files->len; i++) {
        language_t language;
        language_of(files->pdata[i], &language);
        unit_t *unit = recipe_add_unit(recipe, files->pdata[i], language);
        /* As a component it is compiled once, whichever libraries a sketch uses. */
        unit->is_library = unit->is_component = true;
    }
}

/* The IDE takes the file that is named after the folder first, and then the others in order. */
static GPtrArray *list_tabs(const char *folder)
{
    GPtrArray *tabs = list_folder(folder, SKETCH_ENDINGS);
    g_autofree char *name = g_path_get_basename(folder);
    g_autofree char *stem = g_strconcat(folder, "/", name, ".", NULL);
    guint main = 0;
    for (guint i = 0; i < tabs->len; i++) {
        bool is_named = g_str_has_prefix(tabs->pdata[i], stem);
        /* A folder is often renamed, as by a download that adds "-main". */
        if (is_named || file_matches(tabs->pdata[i], DEFINES("setup")))
            main = i;
        if (is_named)
            break;
    }
    g_ptr_array_insert(tabs, 0, g_ptr_array_steal_index(tabs, main));
    return tabs;
}

/* A .ino stands for its folder if the IDE would open it so. One that lies loose is taken alone. */
static char *sketch_folder(const char *path)
{
    if (is_folder(path))
        return absolute_path(path);
    g_autofree char *file = absolute_path(path);
    g_autofree char *folder = g_path_get_dirname(file);
    g_autofree char *name = g_path_get_basename(folder);
    g_autofree char *main = g_strconcat(name, strrchr(file, '.'), NULL);
    return has_ending(path, SKETCH_ENDINGS) && folder_has(folder, main) ? g_steal_pointer(&folder)
                                                                        : NULL;
}

static void add_new(GPtrArray *paths, GPtrArray *more)
{
    for (guint i = 0; i < more->len; i++) {
        if (!words_contain(paths, more->pdata[i]))
            words_add(paths, more->pdata[i], NULL);
    }
    g_ptr_array_unref(more);
}

/* Sorts what a source stands for into .ino files and others, headers among them. Returns its
 * folder. */
static char *gather(const char *source, GPtrArray *tabs, GPtrArray *others)
{
    char *folder = sketch_folder(source);
    if (folder) {
        g_autofree char *src = g_build_filename(folder, "src", NULL);
        add_new(tabs, list_tabs(folder));
        add_new(others, list_folder(folder, CODE_ENDINGS " " HEADER_ENDINGS));
        add_new(others, list_tree(src, CODE_ENDINGS " " HEADER_ENDINGS));
    } else {
        char *file = absolute_path(source);
        g_ptr_array_add(has_ending(file, SKETCH_ENDINGS) ? tabs : others, file);
        folder = g_path_get_dirname(file);
    }
    return folder;
}

/* The IDE gives the compiler the words in this file. Those that define no macro are for the chip's
 * compiler. */
static bool add_build_options(recipe_t *recipe, const char *folder, GError **error)
{
    g_autofree char *path = g_build_filename(folder, "build_opt.h", NULL);
    g_autofree char *text = NULL;
    g_auto(GStrv) words = NULL;
    if (!g_file_get_contents(path, &text, NULL, NULL) || !*g_strstrip(text))
        return true;
    if (!g_shell_parse_argv(g_strdelimit(text, "\r\n", ' '), NULL, &words, NULL))
        return FAIL(error, "%s is not a list of the compiler's options", path);
    for (char **word = words; *word; word++) {
        if ((g_str_equal(*word, "-D") || g_str_equal(*word, "-U")) && word[1]) {
            words_add(recipe->flags, word[0], word[1], NULL);
            word++;
        } else if (g_regex_match_simple("^-[DU].", *word, G_REGEX_RAW, 0)) {
            words_add(recipe->flags, *word, NULL);
        } else {
            words_add_printf(recipe->notes,
                             "build_opt.h's %s is left out: only -D and -U are taken.", *word);
        }
    }
    return true;
}

static bool add(recipe_t *recipe, const source_paths_t *paths, GError **error)
{
    if (g_strcmp0(recipe_option(recipe, "CONFIG_FREERTOS_HZ"), "1000") != 0)
        return FAIL(error, "Arduino needs CONFIG_FREERTOS_HZ to be 1000");
    g_autoptr(GPtrArray) tabs = words_new();
    g_autoptr(GPtrArray) files = words_new();
    g_autoptr(GPtrArray) folders = words_new();
    g_autoptr(GPtrArray) named_beside = words_new();
    for (guint i = 0; i < recipe->units->len; i++)
        words_add(named_beside, ((unit_t *)recipe->units->pdata[i])->path, NULL);
    for (guint i = 0; i < paths->sources->len; i++)
        g_ptr_array_add(folders, gather(paths->sources->pdata[i], tabs, files));
    if (tabs->len) {
        g_autofree char *text = join_sketch(tabs, error);
        g_autofree char *joined =
            text ? cache_put_text(recipe->cache, "sketch.cpp", text, error) : NULL;
        if (!joined)
            return false;
        unit_t *unit = recipe_add_unit(recipe, joined, LANGUAGE_CPP);
        /* The joined file lies in the cache, and must still find the headers beside the sketch. */
        words_add_all(unit->includes, folders);
        for (guint i = 0; i < folders->len; i++)
            words_add(unit->flags, "-iquote", folders->pdata[i], NULL);
    }
    add_units(recipe, files, folders);
    add_core(recipe);
    if (tabs->len && !add_build_options(recipe, folders->pdata[0], error))
        return false;
    words_add_all(files, tabs);
    words_add_all(files, named_beside);
    add_arduino_libraries(recipe, paths->libraries, files);
    return true;
}

const source_kind_t arduino_sketch = {
    .as_source = "an Arduino sketch",
    .as_library = "an Arduino library",
    .claims = claims,
    .configure = configure,
    .add = add,
};
