#include "text/separator.h"

#include "text/lines.h"

#include <string.h>

#define SAMPLE_LINES 200

/* In order of precedence: commas come late, since they may be decimal ones. */
static const char candidates[] = "\t;|, ";
#define CANDIDATE_COUNT (sizeof candidates - 1)

char wave_declared_separator(const char *line)
{
    if (g_ascii_strncasecmp(line, "sep=", 4) == 0 && line[4] && strchr(candidates, line[4]))
        return line[4];
    return 0;
}

/* Spaces and tabs also pad cells, so they count only between two values. */
static bool separates(const char *line, const char *at)
{
    if (*at != ' ' && *at != '\t')
        return true;
    const char *next = at + strspn(at, " \t");
    if (at == line || !*next || strchr(",;| ", at[-1]) || strchr(",;|", *next))
        return false;
    return *at == '\t' || (g_ascii_isdigit(at[-1]) && strchr("0123456789+-.", *next));
}

/* A bit for each candidate that the line uses outside quotes. */
static unsigned candidates_in(const char *line)
{
    unsigned found = 0;
    bool quoted = false;
    for (const char *at = line; *at; at++) {
        quoted ^= *at == '"';
        const char *candidate = strchr(candidates, *at);
        if (quoted || !candidate)
            continue;
        if (separates(line, at))
            found |= 1u << (candidate - candidates);
        if (*at == '\t' || *at == ' ')
            at += strspn(at + 1, *at == ' ' ? " " : " \t");
    }
    return found;
}

/* The weight of a line's vote. Titles and comments are poor evidence, so a line of data outweighs
 * many of them. */
static unsigned weight_of(const char *line)
{
    if (!*line || *line == ';' || g_str_has_prefix(line, "# "))
        return 0;
    line += strspn(line, " \"+-.");
    return g_ascii_isdigit(*line) ? 16 : 1;
}

bool wave_find_separator(wave_source_t *source, char *separator, GError **error)
{
    g_autoptr(wave_lines_t) lines = wave_lines_new(source, error);
    if (!lines)
        return false;
    unsigned votes[CANDIDATE_COUNT] = {0};
    unsigned total = 0;
    for (unsigned count = 0; count < SAMPLE_LINES; count++) {
        char *line = NULL;
        if (!wave_lines_next(lines, &line, error))
            return false;
        if (!line)
            break;
        *separator = wave_declared_separator(line);
        if (*separator)
            return true;
        unsigned found = candidates_in(line);
        unsigned weight = line[strspn(line, candidates)] ? weight_of(line) : 0;
        total += weight;
        for (size_t i = 0; i < CANDIDATE_COUNT; i++)
            votes[i] += (found >> i & 1u) * weight;
    }
    size_t best = 0;
    while (best < CANDIDATE_COUNT && 2 * votes[best] <= total)
        best++;
    *separator = *(best < CANDIDATE_COUNT ? &candidates[best] : ",");
    return true;
}
