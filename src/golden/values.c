#include "values.h"

/* Blanks and commas belong to a value where they stand in quotes or brackets, as in F(a, b)="x y".
 */
#define WORD                                                                                       \
    "(?:\"(?:\\\\.|[^\"\\\\])*\"|'(?:\\\\.|[^'\\\\])*'|([({](?:[^(){}]|(?1))*[)}])|[^\\s,])+"

char *path_beside(const char *scenario_path, const char *name)
{
    /* A scenario written on Windows may be checked on Linux. */
    g_autofree char *slashed = g_strdelimit(g_strdup(name), "\\", '/');
    g_autofree char *folder = g_path_get_dirname(scenario_path);
    if (!*name || g_path_is_absolute(slashed))
        return g_steal_pointer(&slashed);
    return g_build_filename(folder, slashed, NULL);
}

static void add_words(GPtrArray *values, const char *list)
{
    g_autoptr(GRegex) word = g_regex_new(WORD, G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(word, list, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL))
        g_ptr_array_add(values, g_match_info_fetch(match, 0));
}

static bool is_beside(const char *scenario_path, const char *name)
{
    g_autofree char *path = path_beside(scenario_path, name);
    return g_file_test(path, G_FILE_TEST_EXISTS);
}

/* Text that names a file is one path, whatever separators it holds. */
static GStrv split_unless_path(const char *scenario_path, const char *text, const char *separators)
{
    return g_strsplit_set(text, separators, is_beside(scenario_path, text) ? 1 : -1);
}

static void add_paths(GPtrArray *values, const char *scenario_path, const char *list)
{
    g_auto(GStrv) items = split_unless_path(scenario_path, list, ",");
    for (char **item = items; *item; item++) {
        g_auto(GStrv) names = split_unless_path(scenario_path, g_strstrip(*item), " \t");
        for (char **name = names; *name; name++) {
            if (**name)
                g_ptr_array_add(values, path_beside(scenario_path, *name));
        }
    }
}

GPtrArray *split_values(const char *scenario_path, const option_t *option, const char *list)
{
    GPtrArray *values = g_ptr_array_new_with_free_func(g_free);
    if (is_one_of(option->value, "dir path"))
        add_paths(values, scenario_path, list);
    else
        add_words(values, list);
    return values;
}
