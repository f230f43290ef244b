#include "dependencies.h"

#include <string.h>

/* Matches the name in #include "name", #include <name> and __has_include(<name>). */
#define INCLUDED_NAME "include\\w*[ \\t(]*[\"<]([^\">\\n]+)[\">]"

static void end_path(GPtrArray *paths, GString *path)
{
    if (path->len)
        words_add(paths, path->str, NULL);
    g_string_truncate(path, 0);
}

/* Make's quoting: "$$" is a dollar, "\#" a hash, and 2n+1 backslashes before a blank are n
 * backslashes and the blank. */
static GPtrArray *read_rule(const char *rule)
{
    GPtrArray *paths = words_new();
    g_autoptr(GString) path = g_string_new(NULL);
    const char *colon = strchr(rule, ':');
    for (const char *at = colon ? colon + 1 : ""; *at; at++) {
        size_t slashes = strspn(at, "\\");
        at += slashes;
        bool is_blank = *at == ' ' || *at == '\t';
        size_t kept = is_blank ? slashes / 2 : slashes - (slashes && (*at == '#' || *at == '\n'));
        while (kept--)
            g_string_append_c(path, '\\');
        if (!*at)
            break;
        if (*at == '\n' || (is_blank && slashes % 2 == 0))
            end_path(paths, path);
        else
            g_string_append_c(path, *at);
        at += at[0] == '$' && at[1] == '$';
    }
    end_path(paths, path);
    return paths;
}

static void add_rivals(GHashTable *paths, const char *file, const GRegex *pattern,
                       const GPtrArray *command)
{
    g_autofree char *text = NULL;
    /* The host's own headers include only each other. */
    if (g_str_has_prefix(file, "/usr/include/") || !g_file_get_contents(file, &text, NULL, NULL))
        return;
    g_autofree char *own_folder = g_path_get_dirname(file);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(pattern, text, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        g_autofree char *name = g_match_info_fetch(match, 1);
        g_hash_table_add(paths, g_build_filename(own_folder, name, NULL));
        for (guint i = 0; i + 1 < command->len; i++) {
            if (g_str_equal(command->pdata[i], "-I") || g_str_equal(command->pdata[i], "-isystem"))
                g_hash_table_add(paths, g_build_filename(command->pdata[i + 1], name, NULL));
        }
    }
}

GPtrArray *list_dependencies(const char *rule, const GPtrArray *command)
{
    g_autoptr(GPtrArray) files = read_rule(rule);
    g_autoptr(GRegex) pattern = g_regex_new(INCLUDED_NAME, G_REGEX_RAW, 0, NULL);
    g_autoptr(GHashTable) paths = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < files->len; i++) {
        g_hash_table_add(paths, g_strdup(files->pdata[i]));
        add_rivals(paths, files->pdata[i], pattern, command);
    }
    GPtrArray *listed = words_new();
    g_autoptr(GList) sorted = g_list_sort(g_hash_table_get_keys(paths), (GCompareFunc)strcmp);
    for (const GList *path = sorted; path; path = path->next)
        words_add(listed, path->data, NULL);
    return listed;
}
