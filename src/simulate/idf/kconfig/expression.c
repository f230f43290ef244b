#include "expression.h"

#include <string.h>

#define WORD "\"(?:[^\"\\\\]|\\\\.)*\"|'[^']*'|&&|\\|\\||[!<>]=|[!<>=()#]|[^\\s\"'&|!<>=()#]+"

GPtrArray *kconfig_words(const char *line)
{
    static GRegex *pattern;
    if (!pattern)
        pattern = g_regex_new(WORD, G_REGEX_RAW, 0, NULL);
    GPtrArray *words = words_new();
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(pattern, line, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        g_autofree char *word = g_match_info_fetch(match, 0);
        if (*word == '#')
            break;
        if (*word == '\'')
            word[0] = word[strlen(word) - 1] = '"';
        words_add(words, word, NULL);
    }
    return words;
}

char *kconfig_text(const recipe_t *recipe, const char *word)
{
    g_autofree char *name = g_strconcat("CONFIG_", word, NULL);
    const char *value = recipe_option(recipe, name);
    if (!value)
        value = word;
    size_t length = strlen(value);
    return length >= 2 && *value == '"' ? g_strndup(value + 1, length - 2) : g_strdup(value);
}

static bool read_number(const char *text, gint64 *number)
{
    if (g_str_equal(text, "y") || g_str_equal(text, "n")) {
        *number = *text == 'y';
        return true;
    }
    char *end = NULL;
    *number = g_ascii_strtoll(text, &end, g_ascii_strncasecmp(text, "0x", 2) ? 10 : 16);
    return *text && !*end;
}

static bool compare(const recipe_t *recipe, const char *left, const char *relation,
                    const char *right)
{
    g_autofree char *a = kconfig_text(recipe, left);
    g_autofree char *b = kconfig_text(recipe, right);
    gint64 x = 0;
    gint64 y = 0;
    /* One of ESP-IDF's own options may be missing here, and then counts as off. */
    bool is_number = read_number(a, &x) || (g_str_equal(a, left) && g_str_equal(right, "n"));
    int order = is_number && read_number(b, &y) ? (x > y) - (x < y) : strcmp(a, b);
    if (*relation == '!')
        return order != 0;
    return strchr(relation, order == 0 ? '=' : "><"[order < 0]) != NULL;
}

static bool is_relation(const char *word)
{
    return is_one_of(word, "= != < <= > >=");
}

/* One pair of brackets, as a sum of products. */
typedef struct {
    bool any_term, this_term, negates;
} level_t;

static void take_value(GArray *levels, bool value)
{
    level_t *level = &g_array_index(levels, level_t, levels->len - 1);
    level->this_term &= value != level->negates;
    level->negates = false;
}

bool kconfig_holds(const recipe_t *recipe, const char *condition)
{
    static const level_t fresh = {.this_term = true};
    g_autoptr(GPtrArray) list = kconfig_words(condition);
    const char **words = (const char **)list->pdata;
    g_autoptr(GArray) levels = g_array_new(FALSE, FALSE, sizeof(level_t));
    g_array_append_val(levels, fresh);
    for (guint i = 0; i < list->len; i++) {
        level_t *level = &g_array_index(levels, level_t, levels->len - 1);
        bool value = level->any_term || level->this_term;
        if (g_str_equal(words[i], "(")) {
            g_array_append_val(levels, fresh);
        } else if (g_str_equal(words[i], ")") && levels->len > 1) {
            take_value(g_array_set_size(levels, levels->len - 1), value);
        } else if (g_str_equal(words[i], "!")) {
            level->negates ^= true;
        } else if (g_str_equal(words[i], "||")) {
            *level = (level_t){.any_term = value, .this_term = true};
        } else if (i + 2 < list->len && is_relation(words[i + 1])) {
            take_value(levels, compare(recipe, words[i], words[i + 1], words[i + 2]));
            i += 2;
        } else if (!g_str_equal(words[i], "&&")) {
            take_value(levels, compare(recipe, words[i], "=", "y"));
        }
    }
    const level_t *outer = &g_array_index(levels, level_t, 0);
    return outer->any_term || outer->this_term;
}
