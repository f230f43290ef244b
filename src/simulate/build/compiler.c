#include "compiler.h"

#include <sys/stat.h>

static const struct {
    const char *title, *variable, *package, *x_name, *standard;
    const char *programs[4];
} languages[LANGUAGES] = {
    [LANGUAGE_C] = {"C", "CC", "gcc", "c", "-std=gnu17", {"cc", "gcc", "clang"}},
    [LANGUAGE_CPP] = {"C++", "CXX", "g++", "c++", "-std=gnu++2b", {"c++", "g++", "clang++"}},
};

static bool is_program(const char *name)
{
    g_autofree char *path = g_find_program_in_path(name);
    return path != NULL;
}

GPtrArray *compiler_command(language_t language, GError **error)
{
    g_autoptr(GPtrArray) command = words_new();
    const char *variable = languages[language].variable;
    const char *chosen = g_getenv(variable);
    if (chosen && *chosen) {
        g_auto(GStrv) words = NULL;
        if (is_program(chosen))
            words_add(command, chosen, NULL);
        else if (g_shell_parse_argv(chosen, NULL, &words, NULL) && is_program(words[0]))
            for (char **word = words; *word; word++)
                words_add(command, *word, NULL);
        if (command->len)
            return g_steal_pointer(&command);
        g_set_error(error, CALL_ERROR, 0, "the %s compiler '%s', which %s names, is not installed",
                    languages[language].title, chosen, variable);
        return NULL;
    }
    for (const char *const *name = languages[language].programs; *name; name++) {
        if (is_program(*name)) {
            words_add(command, *name, NULL);
            return g_steal_pointer(&command);
        }
    }
    g_set_error(error, CALL_ERROR, 0,
                "simulate needs a %s compiler, and %s is not on the PATH; install %s, or name one "
                "in %s",
                languages[language].title, languages[language].programs[0],
                languages[language].package, variable);
    return NULL;
}

void add_tool_identity(GPtrArray *key, const GPtrArray *tool)
{
    for (guint i = 0; i < tool->len; i++) {
        g_autofree char *path = g_find_program_in_path(tool->pdata[i]);
        struct stat status;
        if (path && stat(path, &status) == 0)
            words_add_printf(key, "%s %jd %jd", path, (intmax_t)status.st_size,
                             (intmax_t)status.st_mtime);
    }
    static const char *const variables[] = {"CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH"};
    for (size_t i = 0; i < G_N_ELEMENTS(variables); i++)
        words_add(key, variables[i], g_getenv(variables[i]), NULL);
}

static void add_includes(GPtrArray *command, const GPtrArray *folders)
{
    for (guint i = 0; i < folders->len; i++)
        words_add(command, "-I", folders->pdata[i], NULL);
}

void add_compile_flags(GPtrArray *command, const recipe_t *recipe, const unit_t *unit)
{
    words_add(command, "-x", languages[unit->language].x_name, languages[unit->language].standard,
              "-Og", "-fdiagnostics-color=never", NULL);
    /* With DWARF 5, binutils put a header's lines down to the file that includes it. */
    words_add(command, "-gdwarf-4", NULL);
    /* As on the chip, `char` is unsigned, and a function that nothing calls is not linked. */
    words_add(command, "-funsigned-char", "-ffunction-sections", "-fdata-sections", NULL);
    if (unit->language == LANGUAGE_C)
        words_add(command, "-Werror=implicit-function-declaration", NULL);
    else /* A cast from a pointer to 32 bits is right on the chip. */
        words_add(command, "-fpermissive", NULL);
    /* Portable libraries must take their ESP32 branch, and not the one for a PC. */
    words_add(command, "-DESP_PLATFORM", "-D_GNU_SOURCE", "-U_FORTIFY_SOURCE", "-Ulinux",
              "-U__linux", "-U__linux__", "-Uunix", "-U__unix", "-U__unix__", NULL);
    add_includes(command, recipe->includes);
    add_includes(command, unit->includes);
    if (!unit->is_component)
        add_includes(command, recipe->library_includes);
    words_add(command, "-isystem", NULL);
    words_add_printf(command, "%s/idf", recipe->kit);
    words_add(command, "-isystem", recipe->chip_headers, NULL);
    if (!unit->is_component)
        words_add_all(command, recipe->library_flags);
    words_add_all(command, unit->flags);
    words_add_all(command, recipe->flags);
}
