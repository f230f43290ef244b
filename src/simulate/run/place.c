#include "place.h"

#include "simulate/build/diagnosis.h"
#include "simulate/build/words.h"

#include <string.h>

char *find_place(const char *program, const void *const *addresses, int count)
{
    g_autoptr(GPtrArray) command = words_new();
    words_add(command, "addr2line", "--inlines", "-e", program, NULL);
    for (int i = 0; i < count; i++)
        words_add_printf(command, "%p", addresses[i]);
    g_autofree char *output = NULL;
    if (!count || !run_tool(command, &output))
        return NULL;
    g_auto(GStrv) lines = g_strsplit(output, "\n", -1);
    for (char **line = lines; *line; line++) {
        char *remark = strstr(*line, " (discriminator");
        if (remark)
            *remark = '\0';
        /* The simulator's own files have lines only in a build for debugging. */
        if (g_regex_match_simple("^/(?!usr/include/|.*/sim/\\w+/\\w+\\.c:).*:[1-9]\\d*$", *line,
                                 G_REGEX_RAW, 0))
            return g_strdup(*line);
    }
    return NULL;
}

char *place_as_prefix(const char *place)
{
    if (!place)
        return g_strdup("");
    g_autofree char *shortened = shorten_paths(place);
    return g_strconcat(shortened, ": ", NULL);
}

char *text_at_place(const char *place)
{
    const char *colon = strrchr(place, ':');
    g_autofree char *path = g_strndup(place, (gsize)(colon - place));
    guint64 number = g_ascii_strtoull(colon + 1, NULL, 10);
    g_autofree char *text = NULL;
    if (!g_file_get_contents(path, &text, NULL, NULL))
        return NULL;
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    return number <= g_strv_length(lines) ? g_strdup(lines[number - 1]) : NULL;
}
