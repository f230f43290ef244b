#include "formats/vcd/signals.h"

#include "formats/common/capture.h"
#include "formats/vcd/words.h"
#include "io/bounds.h"

#include <stdlib.h>

/* The bytes that keeping a name takes, beside its characters. */
#define NAME_OVERHEAD 32u

typedef struct {
    const char *full;
    uint32_t scope_size; /* the name alone starts here */
    uint32_t channel;
} name_t;

struct vcd_signals {
    wave_capture_t *capture;
    GHashTable *by_identifier; /* of vcd_signal_t */
    uint32_t channel_count;
    GArray *names;
    GStringChunk *texts;
    size_t names_size;
};

/* How a variable numbers its bits. */
typedef struct {
    bool is_indexed;
    int64_t last_index; /* of its last digit */
    int64_t step;
} numbering_t;

vcd_signals_t *vcd_signals_new(wave_capture_t *capture)
{
    vcd_signals_t *signals = g_new0(vcd_signals_t, 1);
    signals->capture = capture;
    signals->by_identifier = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    signals->names = g_array_new(FALSE, FALSE, sizeof(name_t));
    signals->texts = g_string_chunk_new(4096);
    return signals;
}

void vcd_signals_free(vcd_signals_t *signals)
{
    if (!signals)
        return;
    g_hash_table_unref(signals->by_identifier);
    g_array_unref(signals->names);
    g_string_chunk_free(signals->texts);
    g_free(signals);
}

const vcd_signal_t *vcd_signals_find(const vcd_signals_t *signals, const char *identifier)
{
    return g_hash_table_lookup(signals->by_identifier, identifier);
}

static bool has_levels(const char *type)
{
    static const char *const others[] = {
        "real", "realtime", "real_parameter", "shortreal", "string", "event", NULL};
    return !g_strv_contains(others, type);
}

static bool parse_range(const char *text, int64_t *first, int64_t *last)
{
    char *rest;
    *first = g_ascii_strtoll(text + 1, &rest, 10);
    if (*rest != ':')
        return false;
    *last = g_ascii_strtoll(rest + 1, &rest, 10);
    return g_str_equal(rest, "]") && MIN(*first, *last) > INT32_MIN &&
           MAX(*first, *last) < INT32_MAX;
}

/* Takes "[7:0]" off the name's end, and the space before "[3]". */
static numbering_t take_range(char *name, uint32_t width)
{
    numbering_t numbering = {.is_indexed = width > 1, .step = 1};
    char *bracket = strrchr(name, '[');
    if (!bracket || bracket == name)
        return numbering;
    if (bracket[-1] == ' ')
        bracket = memmove(bracket - 1, bracket, strlen(bracket) + 1);
    int64_t first;
    int64_t last;
    if (!parse_range(bracket, &first, &last) || llabs(first - last) + 1 != width)
        return numbering;
    *bracket = '\0';
    return (numbering_t){true, last, first >= last ? 1 : -1};
}

static bool count_name_bytes(vcd_signals_t *signals, size_t size, GError **error)
{
    signals->names_size += size + NAME_OVERHEAD;
    return signals->names_size <= (size_t)WAVE_MAX_NAMES_MIB << 20 ||
           VCD_FAIL_LIMIT(signals->capture->source, error,
                          "the names take more than the limit of %u MiB; dump fewer signals",
                          WAVE_MAX_NAMES_MIB);
}

static bool add_names(vcd_signals_t *signals, const vcd_signal_t *signal, const char *scope,
                      const char *base, numbering_t numbering, GError **error)
{
    for (uint32_t bit = 0; bit < signal->width; bit++) {
        g_autofree char *full = numbering.is_indexed
                                    ? g_strdup_printf("%s%s[%" G_GINT64_FORMAT "]", scope, base,
                                                      numbering.last_index + bit * numbering.step)
                                    : g_strconcat(scope, base, NULL);
        if (!count_name_bytes(signals, strlen(full), error))
            return false;
        name_t name = {g_string_chunk_insert(signals->texts, full), (uint32_t)strlen(scope),
                       signal->first_channel + bit};
        g_array_append_val(signals->names, name);
    }
    return true;
}

static const vcd_signal_t *find_or_add(vcd_signals_t *signals, const char *identifier,
                                       uint32_t width, GError **error)
{
    wave_source_t *source = signals->capture->source;
    vcd_signal_t *signal = g_hash_table_lookup(signals->by_identifier, identifier);
    if (signal && signal->width != width) {
        vcd_error(source, error, WAVE_ERROR_DAMAGED, "'%.40s' is declared with two widths",
                  identifier);
        return NULL;
    }
    if (signal)
        return signal;
    if (width > WAVE_MAX_CHANNELS - signals->channel_count) {
        vcd_error(source, error, WAVE_ERROR_LIMIT,
                  "the signals have more than the limit of %u bits; dump fewer of them",
                  WAVE_MAX_CHANNELS);
        return NULL;
    }
    if (!count_name_bytes(signals, strlen(identifier) + NAME_OVERHEAD, error))
        return NULL;
    signal = g_new(vcd_signal_t, 1);
    *signal = (vcd_signal_t){signals->channel_count, width};
    signals->channel_count += width;
    g_hash_table_insert(signals->by_identifier, g_strdup(identifier), signal);
    return signal;
}

bool vcd_signals_declare(vcd_signals_t *signals, const char *scope, const char *declaration,
                         const char *true_name, GError **error)
{
    enum {
        TYPE,
        WIDTH,
        IDENTIFIER,
        NAME,
        PARTS
    };
    g_auto(GStrv) parts = g_strsplit(declaration, " ", PARTS);
    guint64 width;
    if (g_strv_length(parts) < PARTS ||
        !g_ascii_string_to_unsigned(parts[WIDTH], 10, 0, UINT32_MAX, &width, NULL))
        return VCD_FAIL(signals->capture->source, error,
                        "'$var %.60s' should have a type, a width, an identifier and a name",
                        declaration);
    const vcd_signal_t *signal = find_or_add(signals, parts[IDENTIFIER],
                                             has_levels(parts[TYPE]) ? (uint32_t)width : 0, error);
    if (!signal)
        return false;
    numbering_t numbering = take_range(parts[NAME], signal->width);
    /* A backslash starts an escaped identifier in Verilog, and is no part of it. */
    const char *name = parts[NAME] + (parts[NAME][0] == '\\');
    return add_names(signals, signal, scope, true_name ? true_name : name, numbering, error);
}

static const char *short_name(const name_t *name)
{
    return name->full + name->scope_size;
}

/* Maps each name without its scope to a name that has it, or to NULL if two channels share it. */
static GHashTable *find_owners(const GArray *names)
{
    GHashTable *owners = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < names->len; i++) {
        name_t *name = &g_array_index(names, name_t, i);
        void *owner;
        if (!g_hash_table_lookup_extended(owners, short_name(name), NULL, &owner))
            owner = name;
        if (owner && ((name_t *)owner)->channel != name->channel)
            owner = NULL;
        g_hash_table_insert(owners, (char *)short_name(name), owner);
    }
    return owners;
}

static int compare_channels(const void *a, const void *b)
{
    return (int)((const name_t *)a)->channel - (int)((const name_t *)b)->channel;
}

bool vcd_signals_name_channels(vcd_signals_t *signals, GError **error)
{
    GArray *names = signals->names;
    g_array_sort(names, compare_channels); /* stable, so each channel's first name stays first */
    g_autoptr(GHashTable) owners = find_owners(names);
    g_autoptr(GPtrArray) aliases = g_ptr_array_new();
    for (guint i = 0; i < names->len;) {
        const name_t *first = &g_array_index(names, name_t, i);
        g_ptr_array_set_size(aliases, 0);
        for (i++; i < names->len; i++) {
            const name_t *other = &g_array_index(names, name_t, i);
            if (other->channel != first->channel)
                break;
            g_ptr_array_add(aliases, (char *)other->full);
            if (g_hash_table_lookup(owners, short_name(other)) == other && other->scope_size > 0)
                g_ptr_array_add(aliases, (char *)short_name(other));
        }
        g_ptr_array_add(aliases, NULL);
        bool is_unambiguous = g_hash_table_lookup(owners, short_name(first));
        if (!wave_add_scoped_channel(signals->capture,
                                     is_unambiguous ? short_name(first) : first->full, first->full,
                                     (const char *const *)aliases->pdata, error))
            return false;
    }
    return true;
}
