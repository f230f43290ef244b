/* Reads a file through one of libsigrok's input modules. */
#include "internal.h"

enum {
    PIECE_SIZE = 1 << 20
};

/* An input module refuses a value whose type is not that of the option's default. */
static GVariant *parse_option(const struct sr_option **known, const char *key, const char *value)
{
    for (; known && *known; known++)
        if (strcmp((*known)->id, key) == 0)
            return g_variant_parse(g_variant_get_type((*known)->def), value, NULL, NULL, NULL);
    return NULL;
}

static struct sr_input *new_input(const sigrok_file_t *file)
{
    g_autofree char *format = g_strdup(file->format);
    const struct sr_input_module *module = sr_input_find(format);
    if (!module)
        return NULL;
    const struct sr_option **known = sr_input_options_get(module);
    g_autoptr(GHashTable) options =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_variant_unref);
    for (const char *const *option = file->options; *option; option++) {
        g_auto(GStrv) parts = g_strsplit(*option, "=", 2);
        GVariant *value = parse_option(known, parts[0], parts[1]);
        if (!value)
            return NULL;
        g_hash_table_insert(options, g_strdup(parts[0]), value);
    }
    return sr_input_new(module, options);
}

static bool check(int code, GError **error)
{
    return code == SR_OK || SIGROK_FAIL(error, "%s", log_take_reason(sr_strerror(code)));
}

static bool send_all(const sigrok_file_t *file, const struct sr_input *input,
                     struct sr_session *session, const feed_t *feed, GError **error)
{
    g_autoptr(GString) piece = g_string_sized_new(PIECE_SIZE);
    struct sr_dev_inst *instance = NULL;
    while (!feed->error) {
        size_t size = 0;
        if (!file->read(file->context, piece->str, PIECE_SIZE, &size, error))
            return false;
        if (!size)
            return check(sr_input_end(input), error);
        g_string_set_size(piece, size);
        if (!check(sr_input_send(input, piece), error))
            return false;
        /* A module sends nothing in the call that completes its header. */
        if (instance)
            continue;
        instance = sr_input_dev_inst_get(input);
        if (instance)
            sr_session_dev_add(session, instance);
    }
    return false;
}

/* The input is never freed, since libsigrok 0.5 frees a LogicPort file's channels twice. Files
 * are read in a process that ends afterwards. */
bool file_read(const sigrok_file_t *file, sigrok_receiver_t *receiver, GError **error)
{
    /* A session needs no library to read a file, so USB stays untouched. */
    sr_log_callback_set(log_message, NULL);
    const struct sr_input *input = new_input(file);
    if (!input)
        return SIGROK_FAIL(error, "%s", log_take_reason("this libsigrok lacks the format"));
    feed_t feed = {.receiver = receiver};
    struct sr_session *session = feed_open_session(NULL, &feed);
    bool sent = send_all(file, input, session, &feed, error);
    return feed_close_session(session, &feed, error) && sent &&
           (feed.begun || SIGROK_FAIL(error, "it ends before any sample"));
}
