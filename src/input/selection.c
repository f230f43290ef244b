#include "selection.h"

#include "cli/failure.h"

struct selection {
    uint32_t *masks;  /* the chosen channels of each group */
    uint32_t *places; /* each channel's new index */
    size_t group_count;
    wave_change_t *changes;
    size_t capacity;
};

typedef bool (*matcher_t)(const char *name, const char *typed);

static bool is_same(const char *name, const char *typed)
{
    return g_str_equal(name, typed);
}

static bool is_same_ignoring_case(const char *name, const char *typed)
{
    g_autofree char *folded_name = g_utf8_casefold(name, -1);
    g_autofree char *folded_typed = g_utf8_casefold(typed, -1);
    return g_str_equal(folded_name, folded_typed);
}

static bool is_scope_end(const char *name, const char *typed)
{
    size_t size = strlen(name);
    size_t typed_size = strlen(typed);
    return size > typed_size && name[size - typed_size - 1] == '.' &&
           g_ascii_strcasecmp(name + size - typed_size, typed) == 0;
}

static bool is_bit_of(const char *name, const char *typed)
{
    size_t size = strlen(typed);
    return g_ascii_strncasecmp(name, typed, size) == 0 && name + size == strrchr(name, '[');
}

static bool has_name(const wave_channel_t *channel, const char *typed, matcher_t matches)
{
    for (const char *const *alias = channel->aliases; alias && *alias; alias++)
        if (matches(*alias, typed))
            return true;
    return matches(channel->name, typed) || matches(channel->full_name, typed);
}

static void find_all(const wave_info_t *info, const char *typed, matcher_t matches, GArray *found)
{
    for (guint i = 0; i < info->channel_count; i++)
        if (has_name(&info->channels[i], typed, matches))
            g_array_append_val(found, i);
}

/* Lists the channels that a name or an index could mean. Names are tried first, because DSView
 * gives its probes names such as "2". */
static GArray *find_named(const wave_info_t *info, const char *typed)
{
    static const matcher_t matchers[] = {is_same, is_same_ignoring_case, is_scope_end};
    GArray *found = g_array_new(FALSE, FALSE, sizeof(guint));
    for (size_t i = 0; found->len == 0 && i < G_N_ELEMENTS(matchers); i++)
        find_all(info, typed, matchers[i], found);
    guint64 number;
    if (found->len == 0 &&
        g_ascii_string_to_unsigned(typed, 10, 0, info->channel_count - 1, &number, NULL))
        g_array_append_vals(found, &(guint){(guint)number}, 1);
    return found;
}

static void find_range(const wave_info_t *info, const char *typed, GArray *found)
{
    for (const char *dash = strchr(typed, '-'); dash && found->len == 0;
         dash = strchr(dash + 1, '-')) {
        g_autofree char *first_typed = g_strndup(typed, (size_t)(dash - typed));
        g_autoptr(GArray) first = find_named(info, first_typed);
        g_autoptr(GArray) last = find_named(info, dash + 1);
        if (first->len != 1 || last->len != 1)
            continue;
        guint from = g_array_index(first, guint, 0);
        guint to = g_array_index(last, guint, 0);
        for (; from != to; from = from < to ? from + 1 : from - 1)
            g_array_append_val(found, from);
        g_array_append_val(found, to);
    }
}

static bool fail_no_channel(const wave_info_t *info, const char *typed, GError **error)
{
    if (typed[strspn(typed, "0123456789-")] == '\0')
        return FAIL(error, "--channels: '%s' is no channel's index; they run from 0 to %zu", typed,
                    info->channel_count - 1);
    g_autofree const char **names = g_new0(const char *, info->channel_count + 1);
    bool is_scoped = strchr(typed, '.');
    for (size_t i = 0; i < info->channel_count; i++)
        names[i] = is_scoped ? info->channels[i].full_name : info->channels[i].name;
    fail_unknown(error, "channel", typed, names);
    return false;
}

static bool choose(const wave_info_t *info, const char *typed, GArray *chosen, GError **error)
{
    g_autoptr(GArray) found = find_named(info, typed);
    if (found->len > 1)
        return FAIL(error, "--channels: '%s' could be %s or %s; give the full name or the index",
                    typed, info->channels[g_array_index(found, guint, 0)].full_name,
                    info->channels[g_array_index(found, guint, 1)].full_name);
    if (found->len == 0)
        find_all(info, typed, is_bit_of, found);
    if (found->len == 0)
        find_range(info, typed, found);
    g_array_append_vals(chosen, found->data, found->len);
    return found->len > 0 || fail_no_channel(info, typed, error);
}

static bool check_no_repeats(const wave_info_t *info, const GArray *chosen, GError **error)
{
    g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < chosen->len; i++) {
        const char *name = info->channels[g_array_index(chosen, guint, i)].name;
        if (!g_hash_table_add(taken, (char *)name))
            return FAIL(error, "--channels gives %s twice", name);
    }
    return true;
}

GArray *selection_parse(const char *list, const wave_info_t *info, GError **error)
{
    g_autofree char *valid = g_utf8_make_valid(list, -1);
    g_autoptr(GArray) chosen = g_array_new(FALSE, FALSE, sizeof(guint));
    find_all(info, valid, is_same, chosen); /* a name may hold a comma */
    if (chosen->len == 1)
        return g_steal_pointer(&chosen);
    g_array_set_size(chosen, 0);
    g_auto(GStrv) items = g_strsplit(*valid ? valid : " ", ",", -1);
    bool ok = true;
    for (char **item = items; ok && *item; item++)
        ok = *g_strstrip(*item) ? choose(info, *item, chosen, error)
                                : FAIL(error, "--channels has an empty item");
    return ok && check_no_repeats(info, chosen, error) ? g_steal_pointer(&chosen) : NULL;
}

selection_t *selection_new(const GArray *chosen, size_t channel_count)
{
    selection_t *selection = g_new0(selection_t, 1);
    selection->masks = g_new0(uint32_t, channel_count / WAVE_GROUP_CHANNELS + 1);
    selection->places = g_new0(uint32_t, channel_count);
    selection->group_count = (chosen->len + WAVE_GROUP_CHANNELS - 1) / WAVE_GROUP_CHANNELS;
    for (guint place = 0; place < chosen->len; place++) {
        guint channel = g_array_index(chosen, guint, place);
        selection->masks[channel / WAVE_GROUP_CHANNELS] |= 1u << channel % WAVE_GROUP_CHANNELS;
        selection->places[channel] = place;
    }
    return selection;
}

void selection_free(selection_t *selection)
{
    if (!selection)
        return;
    g_free(selection->masks);
    g_free(selection->places);
    g_free(selection->changes);
    g_free(selection);
}

void selection_apply(selection_t *selection, const wave_change_t **changes, size_t *count)
{
    size_t needed = *count * MIN(selection->group_count, WAVE_GROUP_CHANNELS);
    if (needed > selection->capacity) {
        selection->capacity = needed;
        selection->changes = g_renew(wave_change_t, selection->changes, needed);
    }
    size_t kept = 0;
    for (const wave_change_t *change = *changes; change < *changes + *count; change++) {
        const uint32_t *places = selection->places + (size_t)change->group * WAVE_GROUP_CHANNELS;
        size_t first = kept;
        for (uint32_t bits = change->toggled & selection->masks[change->group]; bits != 0;
             bits &= bits - 1) {
            uint32_t place = places[__builtin_ctz(bits)];
            uint16_t group = (uint16_t)(place / WAVE_GROUP_CHANNELS);
            size_t at = first;
            while (at < kept && selection->changes[at].group != group)
                at++;
            if (at == kept)
                selection->changes[kept++] = (wave_change_t){change->time, group, change->plane, 0};
            selection->changes[at].toggled |= 1u << place % WAVE_GROUP_CHANNELS;
        }
    }
    *changes = selection->changes;
    *count = kept;
}
