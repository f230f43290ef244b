#include "failure.h"

#include <stdint.h>
#include <string.h>

#define LONGEST_COMPARED 64
#define MOST_LISTED 10

bool is_one_of(const char *name, const char *words)
{
    g_autofree char *lower = g_ascii_strdown(name, -1);
    g_auto(GStrv) list = g_strsplit(words, " ", -1);
    return g_strv_contains((const char *const *)list, lower);
}

bool has_ending(const char *path, const char *endings)
{
    const char *ending = strrchr(path, '.');
    return ending && is_one_of(ending, endings);
}

/* Edits that turn one into the other, where swapping two neighbours is one edit. */
static size_t edit_distance(const char *a, const char *b)
{
    size_t a_length = strnlen(a, LONGEST_COMPARED);
    size_t b_length = strnlen(b, LONGEST_COMPARED);
    uint8_t cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            int least = (int)(i + j);
            if (i && j) {
                least = MIN(cost[i - 1][j], cost[i][j - 1]) + 1;
                least = MIN(least, cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            }
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                least = MIN(least, cost[i - 2][j - 2] + 1);
            cost[i][j] = (uint8_t)least;
        }
    }
    return cost[a_length][b_length];
}

const char *nearest_name(const char *name, const char *const *known)
{
    g_autofree char *typed = g_ascii_strdown(name, -1);
    size_t length = strnlen(typed, LONGEST_COMPARED);
    const char *nearest = NULL;
    size_t least = SIZE_MAX;
    for (; *known; known++) {
        g_autofree char *candidate = g_ascii_strdown(*known, -1);
        size_t distance = edit_distance(typed, candidate);
        bool abbreviates = length >= 2 && strstr(candidate, typed);
        if ((abbreviates || distance <= (length + 2) / 3) && distance < least) {
            least = distance;
            nearest = *known;
        }
    }
    return nearest;
}

void fail_unknown(GError **error, const char *kind, const char *typed, const char *const *known)
{
    g_autoptr(GString) hint = g_string_new(NULL);
    const char *nearest = nearest_name(typed, known);
    if (nearest) {
        g_string_printf(hint, "; did you mean '%s'?", nearest);
    } else {
        size_t count = 0;
        for (; known[count] && count < MOST_LISTED; count++)
            g_string_append_printf(hint, "%s%s", count ? ", " : "; choose from ", known[count]);
        if (known[count])
            g_string_append(hint, ", ...");
    }
    g_set_error(error, CALL_ERROR, 0, "unknown %s '%s'%s", kind, typed, hint->str);
}
