/* Writes a list for --channels that chooses just the lanes, whatever the channels are called. */
#include "check.h"

static bool is_called(const wave_channel_t *channel, const char *name)
{
    return g_str_equal(channel->name, name) || g_str_equal(channel->full_name, name) ||
           (channel->aliases && g_strv_contains(channel->aliases, name));
}

static size_t count_called(const wave_info_t *info, const char *name)
{
    size_t count = 0;
    for (size_t i = 0; i < info->channel_count; i++)
        count += is_called(&info->channels[i], name);
    return count;
}

/* A report wraps its lines at spaces, and shows control characters as escapes. */
static bool can_be_typed(const char *name)
{
    for (const char *at = name; *at; at++) {
        if (!g_ascii_isgraph(*at) || *at == ',' || *at == '\\')
            return false;
    }
    return *name && *name != '-';
}

static void add_channel(GString *list, const wave_info_t *info, size_t index)
{
    const char *names[] = {info->channels[index].name, info->channels[index].full_name};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        if (can_be_typed(names[i]) && count_called(info, names[i]) == 1) {
            g_string_append(list, names[i]);
            return;
        }
    }
    /* A name is matched before an index, so leading zeros keep the two apart. */
    g_autoptr(GString) number = g_string_new(NULL);
    g_string_printf(number, "%zu", index);
    while (count_called(info, number->str))
        g_string_prepend_c(number, '0');
    g_string_append(list, number->str);
}

char *ws_channel_list(const wave_info_t *info, const GArray *channels)
{
    GString *list = g_string_new(NULL);
    for (guint i = 0; i < channels->len; i++) {
        g_string_append(list, i ? "," : "");
        add_channel(list, info, g_array_index(channels, size_t, i));
    }
    return g_string_free(list, FALSE);
}
