#include "failure.h"

#include <stdint.h>
#include <string.h>

#define MAX_COMPARED_LENGTH 64
#define MAX_LISTED 10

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

/* The optimal string alignment distance: how many insertions, deletions, replacements and swaps of
 * two neighbours turn one text into the other. */
static size_t edit_distance(const char *a, const char *b)
{
    size_t a_length = strnlen(a, MAX_COMPARED_LENGTH);
    size_t b_length = strnlen(b, MAX_COMPARED_LENGTH);
    uint8_t cost[MAX_COMPARED_LENGTH + 1][MAX_COMPARED_LENGTH + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            int fewest = (int)(i + j);
            if (i && j) {
                fewest = MIN(cost[i - 1][j], cost[i][j - 1]) + 1;
                fewest = MIN(fewest, cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            }
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                fewest = MIN(fewest, cost[i - 2][j - 2] + 1);
            cost[i][j] = (uint8_t)fewest;
        }
    }
    return cost[a_length][b_length];
}

const char *nearest_name(const char *name, const char *const *known)
{
    g_autofree char *typed = g_ascii_strdown(name, -1);
    size_t length = strnlen(typed, MAX_COMPARED_LENGTH);
    const char *nearest = NULL;
    size_t best_distance = SIZE_MAX;
    for (; *known; known++) {
        g_autofree char *candidate = g_ascii_strdown(*known, -1);
        size_t distance = edit_distance(typed, candidate);
        bool abbreviates = length >= 2 && strstr(candidate, typed);
        if ((abbreviates || distance <= (length + 2) / 3) && distance < best_distance) {
            best_distance = distance;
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
        for (; known[count] && count < MAX_LISTED; count++)
            g_string_append_printf(hint, "%s%s", count ? ", " : "; choose from ", known[count]);
        if (known[count])
            g_string_append(hint, ", ...");
    }
    g_set_error(error, CALL_ERROR, 0, "unknown %s '%s'%s", kind, typed, hint->str);
}
