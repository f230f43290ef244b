#include "formats/vcd/header.h"

#include "formats/vcd/words.h"
#include "wave/quantity.h"

#define BYTE_ORDER_MARK "\xef\xbb\xbf"
#define MAX_SCOPE_SIZE 65536u

typedef struct {
    vcd_header_t *header;
    wave_source_t *source;
    GString *text;       /* of the current section */
    GString *scope;      /* each level followed by a dot */
    GArray *scope_sizes; /* before each level was entered */
    char *true_name;     /* of the next variable, or NULL */
} parser_t;

/* sigrok-cli and Icarus print log lines before a VCD that goes to standard output. */
static bool is_log_line(const uint8_t *line)
{
    return g_str_has_prefix((const char *)line, "META ") ||
           g_str_has_prefix((const char *)line, "VCD info: ");
}

/* The size of any byte-order mark and log lines before the VCD itself. */
static size_t preamble_size(wave_bytes_t head)
{
    size_t size = memcmp(head.data, BYTE_ORDER_MARK, 3) == 0 ? 3 : 0;
    const uint8_t *line_end;
    while (is_log_line(head.data + size) &&
           (line_end = memchr(head.data + size, '\n', head.size - size)))
        size = (size_t)(line_end + 1 - head.data);
    return size;
}

bool vcd_sniff(wave_bytes_t head)
{
    static const char *const openings[] = {"$date",  "$version", "$timescale", "$comment",
                                           "$scope", "$var",     "$attrbegin", "$enddefinitions"};
    size_t start = preamble_size(head);
    while (start < head.size && vcd_is_space(head.data[start]))
        start++;
    for (size_t i = 0; i < G_N_ELEMENTS(openings); i++) {
        size_t size = strlen(openings[i]);
        if (memcmp(head.data + start, openings[i], size) == 0 &&
            vcd_is_space(head.data[start + size]))
            return true;
    }
    return false;
}

static bool take_timescale(parser_t *parser, GError **error)
{
    return wave_parse_timescale(parser->text->str, &parser->header->tick_fs) ||
           VCD_FAIL(parser->source, error, "the timescale '%.40s' is not a time such as 1 ns",
                    parser->text->str);
}

static bool take_scope(parser_t *parser, GError **error)
{
    const char *space = strchr(parser->text->str, ' ');
    g_array_append_val(parser->scope_sizes, parser->scope->len);
    if (space)
        g_string_append_printf(parser->scope, "%s.", space + 1);
    return parser->scope->len + parser->scope_sizes->len <= MAX_SCOPE_SIZE ||
           VCD_FAIL_LIMIT(parser->source, error, "a scope is longer than the limit of %u bytes",
                          MAX_SCOPE_SIZE);
}

static bool take_upscope(parser_t *parser, GError **error)
{
    (void)error;
    GArray *sizes = parser->scope_sizes;
    if (sizes->len > 0) {
        g_string_truncate(parser->scope, g_array_index(sizes, gsize, sizes->len - 1));
        g_array_set_size(sizes, sizes->len - 1);
    }
    return true;
}

static bool take_variable(parser_t *parser, GError **error)
{
    g_autofree char *true_name = g_steal_pointer(&parser->true_name);
    return vcd_signals_declare(parser->header->signals, parser->scope->str, parser->text->str,
                               true_name, error);
}

static bool take_annotation(parser_t *parser, const char *key, const char *value)
{
    if (!g_str_equal(key, "name"))
        return wave_annotations_parse(&parser->header->annotations, key, value);
    g_free(parser->true_name);
    parser->true_name = g_uri_unescape_string(value, NULL);
    return parser->true_name != NULL;
}

static bool take_annotations(parser_t *parser, GError **error)
{
    g_auto(GStrv) words = g_strsplit(parser->text->str, " ", -1);
    for (char **word = words; *word; word++) {
        char *equals = strchr(*word, '=');
        if (!equals)
            continue;
        *equals = '\0';
        if (!take_annotation(parser, *word, equals + 1))
            return VCD_FAIL(parser->source, error, "%s cannot be '%.40s'", *word, equals + 1);
    }
    return true;
}

static bool take_comment(parser_t *parser, GError **error)
{
    const char *text = parser->text->str;
    if (g_str_has_prefix(text, "ledsim "))
        return take_annotations(parser, error);
    const char *at = g_str_has_prefix(text, "Acquisition with ") ? strstr(text, " at ") : NULL;
    if (!at)
        return true;
    g_autofree char *rate = g_strdup(at + 4);
    char *unit = strstr(rate, "Hz"); /* someone's remarks may follow */
    if (unit)
        *unit = '\0';
    return wave_parse_samplerate(rate, &parser->header->samplerate_hz) ||
           VCD_FAIL(parser->source, error, "'%.40s' is not a sample rate", at + 4);
}

static bool take_section(parser_t *parser, wave_bytes_t keyword, GError **error)
{
    static const struct {
        const char *keyword;
        bool (*take)(parser_t *parser, GError **error);
    } sections[] = {
        {"$var", take_variable},    {"$scope", take_scope},         {"$upscope", take_upscope},
        {"$comment", take_comment}, {"$timescale", take_timescale},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(sections); i++)
        if (vcd_word_is(keyword, sections[i].keyword))
            return vcd_read_section(parser->source, parser->text, error) &&
                   sections[i].take(parser, error);
    return vcd_word_is(keyword, "$end") || vcd_read_section(parser->source, NULL, error);
}

static bool take_sections(parser_t *parser, GError **error)
{
    for (;;) {
        wave_bytes_t word;
        if (!vcd_next_word(parser->source, &word, error))
            return false;
        if (word.size == 0)
            return VCD_FAIL(parser->source, error, "the file is cut short in its declarations");
        parser->header->size = wave_source_offset(parser->source) - word.size;
        /* Migen goes on to the changes with no $enddefinitions. */
        if (vcd_word_is(word, "$enddefinitions") || vcd_word_is(word, "$dumpvars") ||
            word.data[0] == '#')
            return true;
        if (word.data[0] != '$')
            return VCD_FAIL(parser->source, error, "'%.*s' is not a declaration", VCD_QUOTE(word));
        if (!take_section(parser, word, error))
            return false;
    }
}

bool vcd_read_header(vcd_header_t *header, wave_capture_t *capture, GError **error)
{
    header->signals = vcd_signals_new(capture);
    wave_bytes_t head;
    if (!wave_source_peek(capture->source, WAVE_SNIFF_SIZE, &head, error))
        return false;
    wave_source_skip(capture->source, preamble_size(head));
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GString) scope = g_string_new(NULL);
    g_autoptr(GArray) scope_sizes = g_array_new(FALSE, FALSE, sizeof(gsize));
    parser_t parser = {header, capture->source, text, scope, scope_sizes, NULL};
    bool ok = take_sections(&parser, error);
    g_free(parser.true_name);
    return ok && vcd_signals_name_channels(header->signals, error);
}
