#include "internal.h"

struct sr_context *feed_open_library(GError **error)
{
    struct sr_context *library = NULL;
    sr_log_callback_set(log_message, NULL);
    int code = sr_init(&library);
    if (code != SR_OK)
        g_set_error(error, SIGROK_ERROR, 0, "libsigrok does not start: %s",
                    log_take_reason(sr_strerror(code)));
    return library;
}

static bool begin(feed_t *feed, const struct sr_dev_inst *instance, int channel_type)
{
    if (feed->begun)
        return true;
    feed->begun = true;
    g_autoptr(GArray) channels = g_array_new(FALSE, FALSE, sizeof(sigrok_channel_t));
    for (const GSList *item = sr_dev_inst_channels_get(instance); item; item = item->next) {
        const struct sr_channel *channel = item->data;
        sigrok_channel_t entry = {channel->name, (unsigned)channel->index};
        if (channel->enabled && channel->type == channel_type)
            g_array_append_val(channels, entry);
    }
    if (!channels->len)
        return SIGROK_FAIL(&feed->error, "no channel is switched on");
    if (!feed->samplerate_hz)
        return SIGROK_FAIL(&feed->error, "the samples come with no sample rate");
    sigrok_layout_t layout = {feed->samplerate_hz, channels->len,
                              &g_array_index(channels, sigrok_channel_t, 0)};
    return feed->receiver->begin(feed->receiver, &layout, &feed->error);
}

static void take_settings(feed_t *feed, const struct sr_datafeed_meta *meta)
{
    for (const GSList *item = meta->config; item; item = item->next) {
        const struct sr_config *setting = item->data;
        if (setting->key != SR_CONF_SAMPLERATE)
            continue;
        uint64_t samplerate_hz = g_variant_get_uint64(setting->data);
        if (feed->begun && samplerate_hz != feed->samplerate_hz && !feed->error)
            g_set_error(&feed->error, SIGROK_ERROR, 0, "the sample rate changes part of the way");
        feed->samplerate_hz = samplerate_hz;
    }
}

static void take_logic(feed_t *feed, const struct sr_dev_inst *instance,
                       const struct sr_datafeed_logic *logic)
{
    if (logic->unitsize && logic->length >= logic->unitsize &&
        begin(feed, instance, SR_CHANNEL_LOGIC))
        feed->receiver->logic(feed->receiver, logic->data, logic->unitsize,
                              logic->length / logic->unitsize, &feed->error);
}

static void take_analog(feed_t *feed, const struct sr_dev_inst *instance,
                        const struct sr_datafeed_analog *analog)
{
    if (!feed->receiver->analog || !analog->num_samples ||
        !begin(feed, instance, SR_CHANNEL_ANALOG))
        return;
    size_t channel_count = g_slist_length(analog->meaning->channels);
    float *values = g_new(float, channel_count * analog->num_samples);
    if (sr_analog_to_float(analog, values) == SR_OK)
        feed->receiver->analog(feed->receiver, values, analog->num_samples, &feed->error);
    else
        g_set_error(&feed->error, SIGROK_ERROR, 0, "%s", log_take_reason("unreadable samples"));
    g_free(values);
}

static void take_packet(const struct sr_dev_inst *instance, const struct sr_datafeed_packet *packet,
                        void *context)
{
    feed_t *feed = context;
    feed->ended |= packet->type == SR_DF_END;
    if (feed->error || feed->frame_ended)
        return;
    if (packet->type == SR_DF_META)
        take_settings(feed, packet->payload);
    else if (packet->type == SR_DF_LOGIC)
        take_logic(feed, instance, packet->payload);
    else if (packet->type == SR_DF_ANALOG)
        take_analog(feed, instance, packet->payload);
    else if (packet->type == SR_DF_FRAME_END)
        feed->frame_ended = feed->begun;
}

struct sr_session *feed_open_session(struct sr_context *library, feed_t *feed)
{
    struct sr_session *session = NULL;
    sr_session_new(library, &session);
    sr_session_datafeed_callback_add(session, take_packet, feed);
    return session;
}

bool feed_close_session(struct sr_session *session, feed_t *feed, GError **error)
{
    sr_session_destroy(session);
    if (!feed->error)
        return true;
    g_clear_error(error);
    g_propagate_error(error, feed->error);
    return false;
}
