/* Finds and opens a logic analyser. Only the driver that is named is ever started. */
#include "internal.h"

static bool holds_key(GArray *keys, uint32_t key)
{
    g_autoptr(GArray) owned = keys;
    for (guint i = 0; owned && i < owned->len; i++)
        if (g_array_index(owned, uint32_t, i) == key)
            return true;
    return false;
}

static char **analyser_drivers(const struct sr_context *library)
{
    GPtrArray *names = g_ptr_array_new();
    for (struct sr_dev_driver **driver = sr_driver_list(library); *driver; driver++)
        if (holds_key(sr_dev_options(*driver, NULL, NULL), SR_CONF_LOGIC_ANALYZER))
            g_ptr_array_add(names, g_strdup((*driver)->name));
    g_ptr_array_add(names, NULL);
    return (char **)g_ptr_array_free(names, FALSE);
}

char **device_list_drivers(GError **error)
{
    struct sr_context *library = feed_open_library(error);
    if (!library)
        return NULL;
    char **names = analyser_drivers(library);
    sr_exit(library);
    return names;
}

static bool start_driver(sigrok_device_t *device, const char *name, GError **error)
{
    struct sr_dev_driver **driver = sr_driver_list(device->library);
    while (*driver && g_ascii_strcasecmp((*driver)->name, name) != 0)
        driver++;
    if (!*driver)
        return SIGROK_FAIL(error, "libsigrok has no driver '%s'", name);
    device->driver = *driver;
    int code = sr_driver_init(device->library, device->driver);
    return code == SR_OK || SIGROK_FAIL(error, "the driver %s does not start: %s", name,
                                        log_take_reason(sr_strerror(code)));
}

static void free_setting(void *setting)
{
    g_variant_unref(((struct sr_config *)setting)->data);
    g_free(setting);
}

/* Some options say where to look for the device; the others set it up once it is open. */
static bool sort_options(const sigrok_device_t *device, const char *const *options,
                         GSList **for_scan, GSList **for_device, GError **error)
{
    for (; *options; options++) {
        struct sr_config setting;
        if (!driver_option_parse(*options, &setting, error))
            return false;
        bool scans = holds_key(sr_driver_scan_options_list(device->driver), setting.key);
        GSList **list = scans ? for_scan : for_device;
        *list = g_slist_append(*list, g_memdup2(&setting, sizeof setting));
    }
    return true;
}

static bool fail_absent(const sigrok_device_t *device, GError **error)
{
    const char *reason = log_take_reason("");
    if (*reason)
        return SIGROK_FAIL(error, "%s finds no device: %s", device->driver->name, reason);
    g_auto(GStrv) drivers = analyser_drivers(device->library);
    g_autofree char *list = g_strjoinv(", ", drivers);
    return SIGROK_FAIL(
        error, "%s finds no device: check the cable, and any conn= option. The drivers are: %s",
        device->driver->name, list);
}

static bool fail_ambiguous(const sigrok_device_t *device, GSList *found, GError **error)
{
    g_autoptr(GString) places = g_string_new(NULL);
    for (const GSList *item = found; item; item = item->next) {
        const char *place = sr_dev_inst_connid_get(item->data);
        g_string_append_printf(places, "%s%s", places->len ? ", " : "", place ? place : "?");
    }
    return SIGROK_FAIL(error, "%s finds %u devices, at %s; choose one with --driver %s:conn=...",
                       device->driver->name, g_slist_length(found), places->str,
                       device->driver->name);
}

static char *make_title(const struct sr_dev_inst *instance)
{
    const char *vendor = sr_dev_inst_vendor_get(instance);
    const char *model = sr_dev_inst_model_get(instance);
    return g_strstrip(g_strjoin(" ", vendor ? vendor : "", model ? model : "analyser", NULL));
}

static bool scan_and_open(sigrok_device_t *device, GSList *settings, GError **error)
{
    g_autoptr(GSList) found = sr_driver_scan(device->driver, settings);
    if (!found)
        return fail_absent(device, error);
    if (found->next)
        return fail_ambiguous(device, found, error);
    device->title = make_title(found->data);
    int code = sr_dev_open(found->data);
    if (code != SR_OK)
        return SIGROK_FAIL(error, "cannot open %s: %s", device->title,
                           log_take_reason(sr_strerror(code)));
    device->instance = found->data;
    return true;
}

static bool can_set(const sigrok_device_t *device, const struct sr_channel_group *group,
                    uint32_t key)
{
    return holds_key(sr_dev_options(device->driver, device->instance, group), key);
}

/* An option of channel groups, such as a threshold, is given to each group of logic channels. */
static bool apply_setting(const sigrok_device_t *device, const struct sr_config *setting,
                          GError **error)
{
    int code = SR_ERR_NA;
    if (can_set(device, NULL, setting->key))
        code = sr_config_set(device->instance, NULL, setting->key, setting->data);
    for (const GSList *item = sr_dev_inst_channel_groups_get(device->instance);
         item && (code == SR_OK || code == SR_ERR_NA); item = item->next) {
        const struct sr_channel_group *group = item->data;
        const struct sr_channel *first = group->channels ? group->channels->data : NULL;
        if (first && first->type == SR_CHANNEL_LOGIC && can_set(device, group, setting->key))
            code = sr_config_set(device->instance, group, setting->key, setting->data);
    }
    return code == SR_OK ||
           SIGROK_FAIL(error, "--driver: %s refuses the option %s: %s", device->title,
                       sr_key_info_get(SR_KEY_CONFIG, setting->key)->id,
                       log_take_reason(sr_strerror(code)));
}

static bool keep_logic_channels(sigrok_device_t *device, GError **error)
{
    for (const GSList *item = sr_dev_inst_channels_get(device->instance); item; item = item->next) {
        struct sr_channel *channel = item->data;
        sr_dev_channel_enable(channel, channel->type == SR_CHANNEL_LOGIC);
        if (channel->type != SR_CHANNEL_LOGIC)
            continue;
        g_ptr_array_add(device->channels, channel);
        g_ptr_array_add(device->names, channel->name);
    }
    g_ptr_array_add(device->names, NULL);
    return device->channels->len || SIGROK_FAIL(error, "%s has no logic channels", device->title);
}

sigrok_device_t *device_open(const char *driver, const char *const *options, GError **error)
{
    sigrok_device_t *device = g_new0(sigrok_device_t, 1);
    device->channels = g_ptr_array_new();
    device->names = g_ptr_array_new();
    device->library = feed_open_library(error);

    GSList *for_scan = NULL;
    GSList *for_device = NULL;
    bool ok = device->library && start_driver(device, driver, error) &&
              sort_options(device, options, &for_scan, &for_device, error) &&
              scan_and_open(device, for_scan, error);
    for (const GSList *item = for_device; ok && item; item = item->next)
        ok = apply_setting(device, item->data, error);
    g_slist_free_full(for_scan, free_setting);
    g_slist_free_full(for_device, free_setting);
    if (ok && keep_logic_channels(device, error))
        return device;
    device_close(device);
    return NULL;
}

const char *device_title(const sigrok_device_t *device)
{
    return device->title;
}

const char *const *device_channels(const sigrok_device_t *device)
{
    return (const char *const *)device->names->pdata;
}

bool device_disable(sigrok_device_t *device, size_t channel, GError **error)
{
    int code = sr_dev_channel_enable(device->channels->pdata[channel], FALSE);
    return code == SR_OK ||
           SIGROK_FAIL(error, "%s cannot switch off %s: %s", device->title,
                       device_channels(device)[channel], log_take_reason(sr_strerror(code)));
}

void device_close(sigrok_device_t *device)
{
    if (device->instance)
        sr_dev_close(device->instance);
    if (device->library)
        sr_exit(device->library);
    g_ptr_array_unref(device->channels);
    g_ptr_array_unref(device->names);
    g_free(device->title);
    g_free(device);
}
