#include "chipset_profile.h"

#include "cli/failure.h"
#include "wave/quantity.h"

#include <string.h>

/* Below these a figure was surely given in the wrong unit. */
#define MIN_NS 10
#define MIN_US 5
#define MAX_HIGH_NS 4999 /* from 5 us on, a high counts as stuck */
#define MAX_LOW_NS 65000000

typedef struct key profile_key_t;

/* What a key's reader is given. */
typedef struct {
    const profile_key_t *key;
    const char *value;   /* after wave_text_fold() */
    const char *written; /* as the file has it */
    void *field;
    GStringChunk *strings;
} field_input_t;

struct key {
    const char *name;
    bool (*read)(const field_input_t *input, GError **error);
    size_t offset;     /* of its field in the profile */
    uint32_t max_time; /* in the key's unit */
};

/* A minimum is rounded up and a maximum down, so that no window grows. Empty means no limit. */
static bool read_time(const field_input_t *input, uint32_t *time, GError **error)
{
    const profile_key_t *key = input->key;
    bool in_us = g_str_has_suffix(key->name, "_us");
    int power = in_us ? -6 : -9;
    wave_number_t number = {0};
    if (*input->value && (!wave_number_parse(input->value, &number) ||
                          (*number.unit && !wave_time_unit(number.unit, &power))))
        return FAIL(error, "is no time; write one such as 350, 350 ns or 0.35 us");
    if (number.may_be_groups && number.mark == ',')
        return FAIL(error, "is ambiguous; write a decimal point, and no thousands separator");
    int64_t unit_ps = in_us ? WAVE_US : WAVE_NS;
    int64_t min_time = in_us ? MIN_US : MIN_NS;
    int64_t ps = 0;
    if (!wave_number_scale(&number, power + 12, &ps) || ps > key->max_time * unit_ps ||
        (number.digits && ps < min_time * unit_ps))
        return FAIL(error, "is not from %d to %u %s, the unit of a bare number here", (int)min_time,
                    key->max_time, in_us ? "us" : "ns");
    *time = (uint32_t)((ps + (g_str_has_suffix(key->name, "_max") ? 0 : unit_ps - 1)) / unit_ps);
    return true;
}

static bool read_limit(const field_input_t *input, GError **error)
{
    return read_time(input, input->field, error);
}

static bool read_short_time(const field_input_t *input, GError **error)
{
    uint32_t time = 0;
    if (!read_time(input, &time, error))
        return false;
    *(uint16_t *)input->field = (uint16_t)time;
    return true;
}

static bool read_order(const field_input_t *input, GError **error)
{
    uint8_t channel_of[LEDSIM_MAX_CHANNELS];
    if (!ledsim_order_parse(input->value, channel_of))
        return FAIL(error, "is no order; give R, G and B once each and up to three W, as in GRBW");
    g_autofree char *order = g_ascii_strup(input->value, -1);
    g_strlcpy(input->field, order, LEDSIM_MAX_CHANNELS + 1);
    return true;
}

static bool read_bits(const field_input_t *input, GError **error)
{
    wave_number_t number;
    double bits = wave_number_parse(input->value, &number) ? wave_number_value(&number) : 0;
    if (bits != 8 && bits != 16)
        return FAIL(error, "must be 8 or 16");
    *(uint8_t *)input->field = (uint8_t)bits;
    return true;
}

/* The words come in pairs: one for false, then one for true. */
static bool read_either(const field_input_t *input, const char *const *words, GError **error)
{
    for (size_t i = 0; words[i]; i++) {
        if (strcmp(input->value, words[i]) == 0) {
            *(bool *)input->field = i % 2;
            return true;
        }
    }
    return FAIL(error, "must be %s or %s", words[0], words[1]);
}

static bool read_level(const field_input_t *input, GError **error)
{
    return read_either(input, (const char *const[]){"low", "high", "0", "1", NULL}, error);
}

static bool read_flag(const field_input_t *input, GError **error)
{
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1", NULL};
    return read_either(input, words, error);
}

static bool read_bytes(const char *text, uint8_t *bytes, size_t size, uint8_t *count,
                       GError **error)
{
    memset(bytes, 0, size);
    for (*count = 0; *text; text += strspn(text, " ,")) {
        text += g_str_has_prefix(text, "0x") ? 2 : 0;
        if (*count == size || !g_ascii_isxdigit(text[0]) || !g_ascii_isxdigit(text[1]))
            return FAIL(error, "must be up to %zu bytes in hex, as in ff ff 00", size);
        bytes[(*count)++] =
            (uint8_t)(g_ascii_xdigit_value(text[0]) << 4 | g_ascii_xdigit_value(text[1]));
        text += 2;
    }
    return true;
}

static bool read_preamble(const field_input_t *input, GError **error)
{
    ledsim_preamble_t *preamble = input->field;
    return read_bytes(input->value, preamble->bytes, sizeof preamble->bytes, &preamble->length,
                      error);
}

static bool read_preamble_mask(const field_input_t *input, GError **error)
{
    ledsim_preamble_t *preamble = input->field;
    uint8_t count = 0;
    return read_bytes(input->value, preamble->free_bits, sizeof preamble->free_bits, &count, error);
}

static bool read_framing(const field_input_t *input, GError **error)
{
    ledsim_framing_t *framing = input->field;
    return read_bytes(input->value, framing->bytes, sizeof framing->bytes, &framing->length, error);
}

static bool read_framing_mask(const field_input_t *input, GError **error)
{
    ledsim_framing_t *framing = input->field;
    uint8_t count = 0;
    return read_bytes(input->value, framing->free_bits, sizeof framing->free_bits, &count, error);
}

/* Each number is the count of a header's bytes that come before a pause. */
static bool read_pauses(const field_input_t *input, GError **error)
{
    ledsim_framing_t *header = input->field;
    g_auto(GStrv) words = g_strsplit_set(input->value, " \t,", -1);
    header->pauses = 0;
    for (char **word = words; *word; word++) {
        guint64 count = 0;
        if (!**word)
            continue;
        if (!g_ascii_string_to_unsigned(*word, 10, 1, LEDSIM_MAX_FRAMING_BYTES, &count, NULL))
            return FAIL(error, "must be counts of bytes from 1 to %d, as in 8 15",
                        LEDSIM_MAX_FRAMING_BYTES);
        header->pauses |= (uint16_t)(1u << (count - 1));
    }
    return true;
}

static bool keep(const field_input_t *input, const char *text)
{
    if (*text)
        *(const char **)input->field = g_string_chunk_insert(input->strings, text);
    return true;
}

static bool read_text(const field_input_t *input, GError **error G_GNUC_UNUSED)
{
    g_autofree char *composed = g_utf8_normalize(input->written, -1, G_NORMALIZE_NFC);
    return keep(input, composed);
}

static bool read_word(const field_input_t *input, GError **error G_GNUC_UNUSED)
{
    return keep(input, input->value);
}

static bool read_words(const field_input_t *input, GError **error G_GNUC_UNUSED)
{
    g_auto(GStrv) words = g_strsplit_set(input->value, " \t,", -1);
    g_autoptr(GString) joined = g_string_new(NULL);
    for (char **word = words; *word; word++)
        g_string_append_printf(joined, "%s%s", joined->len && **word ? " " : "", *word);
    return keep(input, joined->str);
}

static bool read_source_kind(const field_input_t *input, GError **error)
{
    static const char *const kinds[] = {"user",      "datasheet", "datasheet_derived",
                                        "secondary", "",          NULL};
    if (!g_strv_contains(kinds, input->value))
        return FAIL(error, "must be user, datasheet, datasheet_derived or secondary");
    return keep(input, input->value);
}

#define AT(field) offsetof(chipset_profile_t, chipset.field)

static const profile_key_t keys[] = {
    {"base", NULL, 0, 0},
    {"t0h_min", read_limit, AT(t0h.min_ns), MAX_HIGH_NS},
    {"t0h_max", read_limit, AT(t0h.max_ns), MAX_HIGH_NS},
    {"t1h_min", read_limit, AT(t1h.min_ns), MAX_HIGH_NS},
    {"t1h_max", read_limit, AT(t1h.max_ns), MAX_LOW_NS},
    {"reset_min_us", read_short_time, AT(reset_min_us), UINT16_MAX},
    {"order", read_order, AT(order), 0},
    {"t0l_min", read_limit, AT(t0l.min_ns), MAX_HIGH_NS},
    {"t0l_max", read_limit, AT(t0l.max_ns), MAX_LOW_NS},
    {"t1l_min", read_limit, AT(t1l.min_ns), MAX_HIGH_NS},
    {"t1l_max", read_limit, AT(t1l.max_ns), MAX_LOW_NS},
    {"period_min", read_limit, AT(period.min_ns), 2 * MAX_HIGH_NS},
    {"period_max", read_limit, AT(period.max_ns), MAX_LOW_NS},
    {"bits_per_channel", read_bits, AT(bits_per_channel), 0},
    {"idle_level", read_level, AT(idles_high), 0},
    {"fastled_t1", read_short_time, AT(fastled.t1_ns), MAX_HIGH_NS},
    {"fastled_t2", read_short_time, AT(fastled.t2_ns), MAX_HIGH_NS},
    {"fastled_t3", read_short_time, AT(fastled.t3_ns), MAX_HIGH_NS},
    {"fastled_reset_us", read_short_time, AT(fastled_reset_us), UINT16_MAX},
    {"preamble", read_preamble, AT(preamble), 0},
    {"preamble_free_bits", read_preamble_mask, AT(preamble), 0},
    {"header", read_framing, offsetof(chipset_profile_t, header), 0},
    {"header_free_bits", read_framing_mask, offsetof(chipset_profile_t, header), 0},
    {"header_pauses", read_pauses, offsetof(chipset_profile_t, header), 0},
    {"trailer", read_framing, offsetof(chipset_profile_t, trailer), 0},
    {"trailer_free_bits", read_framing_mask, offsetof(chipset_profile_t, trailer), 0},
    {"reserves_ff", read_flag, AT(reserves_ff), 0},
    {"aliases", read_words, AT(aliases), 0},
    {"family", read_word, AT(family), 0},
    {"source_kind", read_source_kind, offsetof(chipset_profile_t, source.kind), 0},
    {"source", read_text, offsetof(chipset_profile_t, source.reference), 0},
};

static const profile_key_t *find_key(const char *name, GError **error)
{
    const char *names[G_N_ELEMENTS(keys) + 1] = {NULL};
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        if (strcmp(name, keys[i].name) == 0)
            return &keys[i];
        names[i] = keys[i].name;
    }
    fail_unknown(error, "key", name, names);
    return NULL;
}

static bool read_entry(const wave_ini_entry_t *entry, GStringChunk *strings,
                       chipset_profile_t *profile, GError **error)
{
    const profile_key_t *key = find_key(entry->key, error);
    if (!key || !key->read)
        return key != NULL;
    g_autofree char *value = wave_text_fold(entry->value);
    field_input_t input = {key, value, entry->value, (char *)profile + key->offset, strings};
    if (key->read(&input, error))
        return true;
    g_prefix_error(error, "%s = '%.40s' ", key->name, entry->value);
    return false;
}

static bool check_required(const ledsim_chipset_t *chipset, GError **error)
{
    const struct {
        const char *key;
        bool is_set;
    } required[] = {{"t0h_max", chipset->t0h.max_ns},
                    {"t1h_min", chipset->t1h.min_ns},
                    {"reset_min_us", chipset->reset_min_us},
                    {"order", *chipset->order}};
    for (size_t i = 0; i < G_N_ELEMENTS(required); i++) {
        if (!required[i].is_set)
            return FAIL(error, "has no %s; set it, or take it from a part with base = NAME",
                        required[i].key);
    }
    return true;
}

static bool check_windows(const ledsim_chipset_t *chipset, GError **error)
{
    const struct {
        const char *name;
        ledsim_window_t window;
    } times[] = {{"t0h", chipset->t0h},
                 {"t1h", chipset->t1h},
                 {"t0l", chipset->t0l},
                 {"t1l", chipset->t1l},
                 {"period", chipset->period}};
    for (size_t i = 0; i < G_N_ELEMENTS(times); i++) {
        ledsim_window_t window = times[i].window;
        if (window.max_ns && window.min_ns > window.max_ns)
            return FAIL(error, "has a %s_min of %u ns, above its %s_max of %u ns", times[i].name,
                        window.min_ns, times[i].name, window.max_ns);
    }
    if (chipset->t0h.max_ns >= chipset->t1h.min_ns)
        return FAIL(error,
                    "cannot tell a 0 from a 1: its t0h_max of %u ns reaches its t1h_min of %u ns",
                    chipset->t0h.max_ns, chipset->t1h.min_ns);
    return true;
}

static bool check_shape(const ledsim_chipset_t *chipset, GError **error)
{
    ledsim_triplet_t triplet = chipset->fastled;
    if (!triplet.t1_ns != !triplet.t2_ns || !triplet.t1_ns != !triplet.t3_ns)
        return FAIL(error, "needs all of fastled_t1, fastled_t2 and fastled_t3, or none");
    size_t led_bytes = strlen(chipset->order) * chipset->bits_per_channel / 8;
    if (chipset->preamble.length && chipset->preamble.length != led_bytes)
        return FAIL(error, "has a preamble of %u bytes, which must be as long as an LED's %zu",
                    chipset->preamble.length, led_bytes);
    if (chipset->preamble.length && chipset->header)
        return FAIL(error, "has both a preamble and a header; leave one of them empty");
    return true;
}

/* A mask or a pause that has no byte is likely a slip. One that a base gave does no harm. */
static bool check_framing(const wave_ini_section_t *section, const char *name,
                          const ledsim_framing_t *framing, GError **error)
{
    g_autofree char *mask_key = g_strconcat(name, "_free_bits", NULL);
    g_autofree char *pauses_key = g_strconcat(name, "_pauses", NULL);
    const char *too_long = NULL;
    for (unsigned i = framing->length; i < LEDSIM_MAX_FRAMING_BYTES; i++) {
        if (framing->free_bits[i] && wave_ini_entry(section, mask_key))
            too_long = mask_key;
        if (framing->pauses >> i & 1u && wave_ini_entry(section, pauses_key))
            too_long = pauses_key;
    }
    return !too_long || FAIL(error, "has %s past the end of its %s of %u bytes", too_long, name,
                             framing->length);
}

static bool moves_high_times(const wave_ini_section_t *section)
{
    return wave_ini_entry(section, "t0h_min") || wave_ini_entry(section, "t0h_max") ||
           wave_ini_entry(section, "t1h_min") || wave_ini_entry(section, "t1h_max");
}

bool chipset_profile_read(const wave_ini_t *ini, const wave_ini_section_t *section,
                          const ledsim_chipset_t *base, GStringChunk *strings,
                          chipset_profile_t *profile, GError **error)
{
    ledsim_chipset_t *chipset = &profile->chipset;
    *chipset = base ? *base : (ledsim_chipset_t){.bits_per_channel = 8};
    chipset->name = g_string_chunk_insert(strings, section->name);
    chipset->family = base ? base->family : chipset->name;
    chipset->aliases = NULL;
    /* The base's triplets were chosen for the base's windows. */
    if (moves_high_times(section))
        chipset->fastled = chipset->recommended = (ledsim_triplet_t){0};
    profile->header = chipset->header ? *chipset->header : (ledsim_framing_t){0};
    profile->trailer = chipset->trailer ? *chipset->trailer : (ledsim_framing_t){0};
    profile->source = (ledsim_source_t){"user", g_string_chunk_insert_const(strings, ini->name)};

    for (size_t i = 0; i < section->entry_count; i++) {
        if (!read_entry(&section->entries[i], strings, profile, error)) {
            wave_ini_place_error(ini, section->entries[i].line, error);
            return false;
        }
    }
    chipset->header = profile->header.length ? &profile->header : NULL;
    chipset->trailer = profile->trailer.length ? &profile->trailer : NULL;
    if (check_required(chipset, error) && check_windows(chipset, error) &&
        check_shape(chipset, error) && check_framing(section, "header", &profile->header, error) &&
        check_framing(section, "trailer", &profile->trailer, error))
        return true;
    g_prefix_error(error, "[%s] ", section->name);
    wave_ini_place_error(ini, section->line, error);
    return false;
}
