/* Runs one acquisition on an open device. */
#include "internal.h"

enum {
    POLL_INTERVAL_MS = 50
};

typedef struct {
    const sigrok_acquisition_t *request;
    struct sr_session *session;
    feed_t feed;
    bool stopping;
} run_t;

/* The rates that the device lists, as "; it offers ...", or nothing. Where it gives a range in
 * place of a list, these are the range's ends. */
static char *describe_rates(const sigrok_device_t *device)
{
    g_autoptr(GVariant) list = NULL;
    if (sr_config_list(device->driver, device->instance, NULL, SR_CONF_SAMPLERATE, &list) != SR_OK)
        return g_strdup("");
    g_autoptr(GVariant) each = g_variant_lookup_value(list, "samplerates", G_VARIANT_TYPE("at"));
    g_autoptr(GVariant) range =
        g_variant_lookup_value(list, "samplerate-steps", G_VARIANT_TYPE("at"));
    if (!each && !range)
        return g_strdup("");
    gsize count = 0;
    const uint64_t *rates = g_variant_get_fixed_array(each ? each : range, &count, sizeof *rates);
    const char *separator = each ? ", " : " to ";
    GString *text = g_string_new("; it offers ");
    for (gsize i = 0; i < (each ? count : MIN(count, 2)); i++) {
        g_autofree char *rate = sr_samplerate_string(rates[i]);
        g_string_append_printf(text, "%s%s", i ? separator : "", rate);
    }
    return g_string_free(text, FALSE);
}

/* Some drivers take any rate and use one near it, so the rate is read back. */
static bool set_samplerate(const sigrok_device_t *device, uint64_t samplerate_hz, GError **error)
{
    int code = sr_config_set(device->instance, NULL, SR_CONF_SAMPLERATE,
                             g_variant_new_uint64(samplerate_hz));
    g_autoptr(GVariant) used = NULL;
    bool known =
        sr_config_get(device->driver, device->instance, NULL, SR_CONF_SAMPLERATE, &used) == SR_OK;
    if (known ? g_variant_get_uint64(used) == samplerate_hz : code == SR_OK)
        return true;
    g_autofree char *rate = sr_samplerate_string(samplerate_hz);
    g_autofree char *offers = describe_rates(device);
    return SIGROK_FAIL(error, "--samplerate: %s cannot sample at %s%s", device->title, rate,
                       offers);
}

/* A device with no such limit runs until it is stopped. */
static bool set_length(const sigrok_device_t *device, uint64_t sample_count, GError **error)
{
    if (!sr_dev_has_option(device->instance, SR_CONF_LIMIT_SAMPLES))
        return true;
    int code = sr_config_set(device->instance, NULL, SR_CONF_LIMIT_SAMPLES,
                             g_variant_new_uint64(sample_count));
    return code == SR_OK ||
           SIGROK_FAIL(error, "--time: %s cannot take %" PRIu64 " samples: %s", device->title,
                       sample_count, log_take_reason(sr_strerror(code)));
}

static gboolean poll_for_stop(void *context)
{
    run_t *run = context;
    bool wanted = run->request->should_stop(run->request->context);
    /* A driver that has ended by itself complains if it is stopped. */
    if (!run->stopping && !run->feed.ended &&
        (wanted || run->feed.error || run->feed.frame_ended)) {
        run->stopping = true;
        sr_session_stop(run->session);
    }
    return G_SOURCE_CONTINUE;
}

static void quit_loop(void *loop)
{
    g_main_loop_quit(loop);
}

/* The session adds its sources to the context that is the thread's default when it starts. */
static int run_session(run_t *run)
{
    g_autoptr(GMainContext) context = g_main_context_new();
    g_autoptr(GMainLoop) loop = g_main_loop_new(context, FALSE);
    g_autoptr(GSource) timer = g_timeout_source_new(POLL_INTERVAL_MS);
    g_source_set_callback(timer, poll_for_stop, run, NULL);
    g_source_attach(timer, context);
    sr_session_stopped_callback_set(run->session, quit_loop, loop);

    g_main_context_push_thread_default(context);
    int code = sr_session_start(run->session);
    if (code == SR_OK)
        g_main_loop_run(loop);
    g_main_context_pop_thread_default(context);
    g_source_destroy(timer);
    return code;
}

bool device_acquire(sigrok_device_t *device, const sigrok_acquisition_t *acquisition,
                    sigrok_receiver_t *receiver, GError **error)
{
    if (!set_samplerate(device, acquisition->samplerate_hz, error) ||
        !set_length(device, acquisition->sample_count, error))
        return false;
    run_t run = {.request = acquisition,
                 .feed = {.receiver = receiver, .samplerate_hz = acquisition->samplerate_hz}};
    run.session = feed_open_session(device->library, &run.feed);
    log_take_reason("");
    log_listen(acquisition->warn, acquisition->context);
    int code = sr_session_dev_add(run.session, device->instance);
    if (code == SR_OK)
        code = run_session(&run);
    log_listen(NULL, NULL);
    return feed_close_session(run.session, &run.feed, error) &&
           (code == SR_OK || SIGROK_FAIL(error, "%s does not start to sample: %s", device->title,
                                         log_take_reason(sr_strerror(code))));
}
