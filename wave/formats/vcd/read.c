/* Reads a VCD's changes a word at a time. fast_path.c reads the common ones in bulk. */
#include "formats/vcd/fast_path.h"
#include "formats/vcd/words.h"
#include "formats/vcd/write.h"
#include "io/bounds.h"
#include "stream/builder_state.h"

/* The fast path's tables are worth making only for a file that is longer than this. */
#define FAST_PATH_OFFSET 8192u
#define PEEK_SIZE 64u

typedef struct {
    wave_source_t *source;
    vcd_header_t header;
    vcd_clock_t clock;
    vcd_fast_path_t *fast_path;
    GString *value, *identifier;
    bool has_time;
    uint64_t ticks; /* of the last stamp */
} vcd_t;

static bool vcd_open(void *state, wave_capture_t *capture, GError **error)
{
    vcd_t *vcd = state;
    vcd->source = capture->source;
    vcd->value = g_string_new(NULL);
    vcd->identifier = g_string_new(NULL);
    if (!vcd_read_header(&vcd->header, capture, error))
        return false;
    vcd->clock = vcd_clock_of(&vcd->header, capture);
    return true;
}

static bool vcd_start(void *state, GError **error)
{
    vcd_t *vcd = state;
    vcd->has_time = false;
    vcd->ticks = 0;
    return wave_source_seek(vcd->source, vcd->header.size, error);
}

static const char *copy_word(GString *copy, wave_bytes_t word, size_t from)
{
    g_string_truncate(copy, 0);
    return g_string_append_len(copy, (const char *)word.data + from, (gssize)(word.size - from))
        ->str;
}

static bool take_stamp(vcd_t *vcd, wave_bytes_t word, wave_builder_t *builder, GError **error)
{
    const char *next = copy_word(vcd->value, word, 1);
    uint64_t ticks = 0;
    bool overflows = false;
    for (; g_ascii_isdigit(*next); next++)
        overflows = overflows || __builtin_mul_overflow(ticks, 10u, &ticks) ||
                    __builtin_add_overflow(ticks, (unsigned)(*next - '0'), &ticks);
    bool has_fraction = *next == '.' && next[1 + strspn(next + 1, "0123456789")] == '\0';
    if (next == vcd->value->str || (*next != '\0' && !has_fraction))
        return VCD_FAIL(vcd->source, error, "'%.*s' is not a time stamp", VCD_QUOTE(word));
    wave_time_t time;
    if (overflows || !vcd_clock_time(&vcd->clock, ticks, g_ascii_strtod(next, NULL), &time))
        return VCD_FAIL_LIMIT(vcd->source, error, "%s: '%.*s'",
                              overflows ? "a time stamp overflows 64 bits" : WAVE_TOO_LATE,
                              VCD_QUOTE(word));
    if (ticks < vcd->ticks || !wave_builder_advance(builder, time))
        return VCD_FAIL(vcd->source, error,
                        "time runs backwards, from #%" G_GUINT64_FORMAT " to %.*s", vcd->ticks,
                        VCD_QUOTE(word));
    vcd->has_time = true;
    vcd->ticks = ticks;
    return true;
}

/* VHDL adds the weak levels L and H, and more kinds of unknown. */
static bool parse_level(char digit, wave_level_t *level)
{
    switch (g_ascii_tolower(digit)) {
    case '0':
    case 'l':
        *level = WAVE_LOW;
        return true;
    case '1':
    case 'h':
        *level = WAVE_HIGH;
        return true;
    case 'x':
    case 'z':
    case 'u':
    case 'w':
    case '-':
        *level = WAVE_UNKNOWN;
        return true;
    default:
        return false;
    }
}

static const vcd_signal_t *find_signal(vcd_t *vcd, wave_bytes_t word, size_t from, GError **error)
{
    const char *identifier = copy_word(vcd->identifier, word, from);
    const vcd_signal_t *signal = vcd_signals_find(vcd->header.signals, identifier);
    if (!signal && *identifier == '\0')
        vcd_error(vcd->source, error, WAVE_ERROR_DAMAGED, "a value is cut off from its identifier");
    else if (!signal)
        vcd_error(vcd->source, error, WAVE_ERROR_DAMAGED, "no $var declares the identifier '%.40s'",
                  identifier);
    return signal;
}

/* A value that is shorter than its signal is filled with 0, or with unknown if it starts so. */
static bool set_signal(vcd_t *vcd, const vcd_signal_t *signal, wave_builder_t *builder,
                       GError **error)
{
    const GString *value = vcd->value;
    if (signal->width == 0)
        return true;
    if (!vcd->has_time)
        wave_builder_advance(builder, vcd->clock.start);
    vcd->has_time = true;
    wave_level_t level = WAVE_LOW;
    bool ok = value->len > 0;
    for (size_t bit = 0; ok && bit < value->len; bit++) {
        ok = parse_level(value->str[value->len - 1 - bit], &level);
        if (bit < signal->width)
            wave_builder_set(builder, signal->first_channel + bit, level);
        else
            ok = ok && level != WAVE_HIGH;
    }
    wave_builder_set_range(builder, signal->first_channel + value->len,
                           signal->first_channel + signal->width,
                           level == WAVE_UNKNOWN ? WAVE_UNKNOWN : WAVE_LOW);
    return ok ||
           VCD_FAIL(vcd->source, error, "'%.40s' is not a value for the %u-bit signal '%.40s'",
                    value->str, signal->width, vcd->identifier->str);
}

/* A vector, a real or a string: the identifier is the next word. */
static bool take_long_value(vcd_t *vcd, wave_bytes_t word, wave_builder_t *builder, GError **error)
{
    bool is_binary = g_ascii_tolower((char)word.data[0]) == 'b';
    bool has_prefix = memcmp(word.data, "b0b", 3) == 0; /* PyMTL leaves Python's 0b in */
    copy_word(vcd->value, word, has_prefix ? 3 : 1);
    if (!vcd_next_word(vcd->source, &word, error))
        return false;
    const vcd_signal_t *signal = find_signal(vcd, word, 0, error);
    if (signal && !is_binary) /* MyHDL gives a state's name to a variable that has bits */
        g_string_assign(vcd->value, "x");
    return signal && set_signal(vcd, signal, builder, error);
}

static bool take_scalar(vcd_t *vcd, wave_bytes_t word, wave_builder_t *builder, GError **error)
{
    copy_word(vcd->value, (wave_bytes_t){word.data, 1}, 0);
    bool stands_apart = word.size == 1;
    if (stands_apart && !vcd_next_word(vcd->source, &word, error))
        return false;
    const vcd_signal_t *signal = find_signal(vcd, word, stands_apart ? 0 : 1, error);
    return signal && set_signal(vcd, signal, builder, error);
}

static bool take_keyword(vcd_t *vcd, wave_bytes_t word, wave_builder_t *builder, GError **error)
{
    static const char *const around_values[] = {"$enddefinitions", "$dumpvars", "$dumpall",
                                                "$dumpon",         "$end",      NULL};
    static const char *const declarations[] = {"$var", "$timescale", NULL};
    const char *keyword = copy_word(vcd->value, word, 0);
    if (g_strv_contains(declarations, keyword))
        return VCD_FAIL(vcd->source, error, "%s comes after the declarations have ended", keyword);
    if (!g_str_equal(keyword, "$dumpoff"))
        return g_strv_contains(around_values, keyword) ||
               vcd_read_section(vcd->source, NULL, error);
    /* Not every writer lists the x's that this stands for. */
    wave_builder_set_range(builder, 0, builder->channel_count, WAVE_UNKNOWN);
    return true;
}

static bool take_word(vcd_t *vcd, wave_builder_t *builder, GError **error)
{
    wave_bytes_t word;
    if (!vcd_next_word(vcd->source, &word, error))
        return false;
    if (word.size == 0) {
        wave_builder_finish(builder);
        return true;
    }
    char first = (char)word.data[0];
    wave_level_t level;
    if (first == '#')
        return take_stamp(vcd, word, builder, error);
    if (first == '$')
        return take_keyword(vcd, word, builder, error);
    if (parse_level(first, &level))
        return take_scalar(vcd, word, builder, error);
    if (strchr("bBrRsS", first))
        return take_long_value(vcd, word, builder, error);
    return VCD_FAIL(vcd->source, error, "'%.*s' is neither a time stamp nor a value",
                    VCD_QUOTE(word));
}

static bool take_common_words(vcd_t *vcd, wave_builder_t *builder, GError **error)
{
    if (!builder->has_left_start || wave_source_offset(vcd->source) < FAST_PATH_OFFSET)
        return true;
    if (!vcd->fast_path)
        vcd->fast_path = vcd_fast_path_new(vcd->header.signals);
    wave_bytes_t bytes;
    if (!wave_source_peek(vcd->source, PEEK_SIZE, &bytes, error))
        return false;
    wave_source_skip(vcd->source,
                     vcd_fast_path_read(vcd->fast_path, &vcd->clock, bytes, builder, &vcd->ticks));
    return true;
}

static bool vcd_read(void *state, wave_builder_t *builder, GError **error)
{
    bool ok = true;
    while (ok && !wave_builder_is_full(builder) && !builder->is_finished)
        ok = take_common_words(state, builder, error) && take_word(state, builder, error);
    return ok;
}

static void vcd_close(void *state)
{
    vcd_t *vcd = state;
    vcd_signals_free(vcd->header.signals);
    g_free(vcd->fast_path);
    g_string_free(vcd->value, TRUE);
    g_string_free(vcd->identifier, TRUE);
}

const wave_format_t wave_vcd_format = {
    .name = "vcd",
    .endings = (const char *const[]){".vcd", NULL},
    .needs_utf8 = true,
    .sniff = vcd_sniff,
    .state_size = sizeof(vcd_t),
    .open = vcd_open,
    .start = vcd_start,
    .read = vcd_read,
    .close = vcd_close,
    .write = vcd_write,
};
