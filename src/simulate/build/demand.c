#include "demand.h"

#include <string.h>

#define MISSING "undefined (?:reference to [`']|symbol: )(?:\\w+ for )?([^'\\n]+)"
/* Matches what decorates a C++ name: nested template arguments, ABI tags and parameters. */
#define DECORATION "(<(?:[^<>]|(?1))*>)|\\[abi:\\w+\\]|\\(.*"
#define LAST_NAMES "(?:(\\w+)::)?~?(\\w+)[^\\w\\s]*$"

/* How a file may show that it defines a name, from the surest sign to the weakest. */
enum {
    AS_MEMBER,
    AT_FILE_SCOPE,
    ANYWHERE,
    SIGNS,
};

static char *pattern_for(int sign, const char *scope, const char *name)
{
    if (sign == AS_MEMBER)
        return g_strdup_printf("^(?:\\w.*\\b)?%s::~?%s\\b", *scope ? scope : name, name);
    return g_strdup_printf("%s\\b%s\\b", sign == AT_FILE_SCOPE ? "^(?:\\w.*)?" : "", name);
}

/* `texts` has each object's source, or NULL for one that is not to be demanded. */
static bool demand_symbol(GArray *objects, const GPtrArray *texts, const char *scope,
                          const char *name)
{
    bool has_found = false;
    for (int sign = 0; !has_found && sign < SIGNS; sign++) {
        g_autofree char *pattern = pattern_for(sign, scope, name);
        g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW | G_REGEX_MULTILINE, 0, NULL);
        for (guint i = 0; i < objects->len; i++) {
            const char *text = texts->pdata[i];
            if (text && strstr(text, name) && g_regex_match(regex, text, 0, NULL))
                has_found = g_array_index(objects, object_t, i).is_demanded = true;
        }
    }
    return has_found;
}

bool demand_definers(GArray *objects, const char *link_output)
{
    g_autoptr(GPtrArray) texts = words_new();
    for (guint i = 0; i < objects->len; i++) {
        const object_t *object = &g_array_index(objects, object_t, i);
        char *text = NULL;
        if (object->unit->is_on_demand && !object->is_demanded && !object->path)
            g_file_get_contents(object->unit->path, &text, NULL, NULL);
        g_ptr_array_add(texts, text);
    }
    g_autoptr(GRegex) missing = g_regex_new(MISSING, G_REGEX_RAW, 0, NULL);
    g_autoptr(GRegex) decoration = g_regex_new(DECORATION, G_REGEX_RAW, 0, NULL);
    g_autoptr(GRegex) last_names = g_regex_new(LAST_NAMES, G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) line = NULL;
    bool has_found = false;
    for (g_regex_match(missing, link_output, 0, &line); g_match_info_matches(line);
         g_match_info_next(line, NULL)) {
        g_autofree char *symbol = g_match_info_fetch(line, 1);
        g_autofree char *bare = g_regex_replace_literal(decoration, symbol, -1, 0, "", 0, NULL);
        g_autoptr(GMatchInfo) names = NULL;
        if (!bare || !g_regex_match(last_names, bare, 0, &names))
            continue;
        g_autofree char *scope = g_match_info_fetch(names, 1);
        g_autofree char *name = g_match_info_fetch(names, 2);
        has_found |= demand_symbol(objects, texts, scope, name);
    }
    return has_found;
}
