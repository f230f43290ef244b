#include "wave/ini.h"

#include "text/lines.h"

#include <string.h>

typedef struct {
    wave_source_t *source;
    wave_ini_t *ini;
    GHashTable *sections; /* the names so far */
    GHashTable *keys;     /* those of the last section */
    unsigned line;
} parser_t;

/* Makes room for one more item, in an array whose capacity is always a power of two. */
static void *grow(void *array, size_t count, size_t item_size)
{
    return count & (count - 1) ? array : g_realloc_n(array, MAX(2 * count, 1), item_size);
}

static char *fold_name(char *text)
{
    return g_strstrip(wave_text_fold(wave_text_trim(text)));
}

/* Whether nothing but a comment is left. */
static bool is_finished(const char *rest)
{
    rest += strspn(rest, " \t");
    return !*rest || *rest == ';' || *rest == '#';
}

static bool parse_section(parser_t *parser, char *line, GError **error)
{
    char *end = strchr(line, ']');
    if (!end || !is_finished(end + 1))
        return WAVE_FAIL_AT(parser->source, parser->line, error,
                            "a section's name stands alone between [ and ]");
    *end = '\0';
    wave_ini_t *ini = parser->ini;
    ini->sections = grow(ini->sections, ini->section_count, sizeof *ini->sections);
    wave_ini_section_t *section = &ini->sections[ini->section_count++];
    *section = (wave_ini_section_t){.name = fold_name(line + 1), .line = parser->line};
    g_hash_table_remove_all(parser->keys);
    if (!g_hash_table_add(parser->sections, section->name))
        return WAVE_FAIL_AT(parser->source, parser->line, error,
                            "[%.40s] is already on line %u; join the two, or rename one",
                            section->name, wave_ini_section(ini, section->name)->line);
    return true;
}

/* The text between a pair of quotes that span the whole value, or NULL. */
static char *unquoted(const char *value)
{
    static const char *const pairs[][2] = {{"\"", "\""}, {"'", "'"}, {"“", "”"}, {"„", "“"}};
    for (size_t i = 0; i < G_N_ELEMENTS(pairs); i++) {
        if (!g_str_has_prefix(value, pairs[i][0]))
            continue;
        const char *start = value + strlen(pairs[i][0]);
        const char *end = strstr(start, pairs[i][1]);
        if (end && is_finished(end + strlen(pairs[i][1])))
            return g_strndup(start, (size_t)(end - start));
    }
    return NULL;
}

/* Text from a datasheet or a word processor has a no-break space before a unit. */
static char *with_plain_spaces(const char *text)
{
    GString *plain = g_string_new(NULL);
    for (; *text; text = g_utf8_next_char(text)) {
        gunichar letter = g_utf8_get_char(text);
        g_string_append_unichar(plain, letter == 0xa0 || letter == 0x202f ? ' ' : letter);
    }
    return g_string_free(plain, false);
}

static char *parse_value(char *text)
{
    char *value = wave_text_trim(text);
    char *quoted = unquoted(value);
    if (quoted)
        return quoted;
    for (char *at = value; *at; at++) {
        bool is_mark = *at == ';' || (*at == '#' && (!at[1] || g_ascii_isspace(at[1])));
        if (is_mark && (at == value || g_ascii_isspace(at[-1]))) {
            *at = '\0';
            break;
        }
    }
    return with_plain_spaces(wave_text_trim(value));
}

static bool parse_entry(parser_t *parser, char *line, GError **error)
{
    char *equals = strpbrk(line, "=:");
    if (!equals || equals == line)
        return WAVE_FAIL_AT(
            parser->source, parser->line, error,
            "'%.40s' is neither a [section] nor KEY = VALUE; begin a comment with #", line);
    if (!parser->ini->section_count)
        return WAVE_FAIL_AT(parser->source, parser->line, error,
                            "'%.40s' needs a [section] above it", line);
    *equals = '\0';
    wave_ini_section_t *section = &parser->ini->sections[parser->ini->section_count - 1];
    section->entries = grow(section->entries, section->entry_count, sizeof *section->entries);
    wave_ini_entry_t *entry = &section->entries[section->entry_count++];
    *entry = (wave_ini_entry_t){fold_name(line), parse_value(equals + 1), parser->line};
    if (!g_hash_table_add(parser->keys, entry->key))
        return WAVE_FAIL_AT(parser->source, parser->line, error,
                            "%.40s is already set on line %u; remove one", entry->key,
                            wave_ini_entry(section, entry->key)->line);
    return true;
}

static bool parse_line(parser_t *parser, char *line, GError **error)
{
    line = wave_text_trim(line);
    if (is_finished(line) || g_str_has_prefix(line, "```"))
        return true;
    return *line == '[' ? parse_section(parser, line, error) : parse_entry(parser, line, error);
}

static bool parse(wave_source_t *source, wave_ini_t *ini, bool is_loose, GError **error)
{
    g_autoptr(wave_lines_t) lines = wave_lines_new(source, error);
    g_autoptr(GHashTable) sections = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) keys = g_hash_table_new(g_str_hash, g_str_equal);
    parser_t parser = {.source = source, .ini = ini, .sections = sections, .keys = keys};
    if (is_loose)
        parse_section(&parser, (char[]){"[]"}, NULL);
    char *line = NULL;
    while (lines && wave_lines_next(lines, &line, error)) {
        if (!line)
            return true;
        if (wave_source_offset(source) > WAVE_MAX_INI_SIZE)
            return WAVE_FAIL(source, error, WAVE_ERROR_LIMIT,
                             "it is larger than the limit of 4 MB for an INI file");
        parser.line = (unsigned)wave_lines_number(lines);
        if (!parse_line(&parser, line, is_loose ? NULL : error) && !is_loose)
            break;
    }
    return false;
}

static wave_ini_t *read_ini(const char *path, bool is_loose, GError **error)
{
    g_autoptr(wave_source_t) source = wave_source_open(path, error);
    if (!source)
        return NULL;
    wave_ini_t *ini = g_new0(wave_ini_t, 1);
    ini->name = g_strdup(wave_source_name(source));
    if (!parse(source, ini, is_loose, error))
        g_clear_pointer(&ini, wave_ini_free);
    return ini;
}

wave_ini_t *wave_ini_read(const char *path, GError **error)
{
    return read_ini(path, false, error);
}

wave_ini_t *wave_ini_read_loosely(const char *path, GError **error)
{
    return read_ini(path, true, error);
}

void wave_ini_free(wave_ini_t *ini)
{
    if (!ini)
        return;
    for (size_t i = 0; i < ini->section_count; i++) {
        wave_ini_section_t *section = &ini->sections[i];
        for (size_t k = 0; k < section->entry_count; k++) {
            g_free(section->entries[k].key);
            g_free(section->entries[k].value);
        }
        g_free(section->entries);
        g_free(section->name);
    }
    g_free(ini->sections);
    g_free(ini->name);
    g_free(ini);
}

const wave_ini_section_t *wave_ini_section(const wave_ini_t *ini, const char *name)
{
    for (size_t i = 0; i < ini->section_count; i++) {
        if (strcmp(ini->sections[i].name, name) == 0)
            return &ini->sections[i];
    }
    return NULL;
}

const wave_ini_entry_t *wave_ini_entry(const wave_ini_section_t *section, const char *key)
{
    for (size_t i = 0; i < section->entry_count; i++) {
        if (strcmp(section->entries[i].key, key) == 0)
            return &section->entries[i];
    }
    return NULL;
}

void wave_ini_place_error(const wave_ini_t *ini, unsigned line, GError **error)
{
    g_prefix_error(error, "%s: line %u: ", ini->name, line);
}
