/* The transactions of driver/rmt_tx.h: the queue, and the interrupt that refills the ring. */
#include "drivers/inject.h"
#include "drivers/rmt_channel.h"
#include "kernel/run_notes.h"
#include "kernel/scheduler.h"
#include "models/rmt_notes.h"
#include "soc/chips.h"
#include "soc/sleep.h"

#define NAME "rmt"

static rmt_encoder_t *encoder_of(rmt_channel_handle_t channel)
{
    const espsim_held_t *held = &channel->current->encoder;
    if (held->copy)
        espsim_stop(ESPSIM_PANIC, "%s calls an encoder that has been deleted", channel->rmt->name);
    return (rmt_encoder_t *)held->pointer;
}

static void end_ring(rmt_channel_handle_t channel)
{
    espsim_rmt_job_t *job = channel->current;
    espsim_rmt_t *rmt = channel->rmt;
    rmt_symbol_word_t marker = {.level0 = job->ends_high, .level1 = job->ends_high};
    rmt->settings.causes &= ~(unsigned)ESPSIM_RMT_THRESHOLD;
    if (job->has_marker)
        return;
    if (!espsim_rmt_room(channel) && rmt->phase == ESPSIM_RMT_IDLE)
        ESPSIM_NOTE(MISUSE, ERROR, rmt->name, 0,
                    "%s's encoder filled the memory and left out RMT_ENCODING_MEM_FULL, so the end "
                    "marker overwrites the first symbol",
                    rmt->name);
    espsim_rmt_write(rmt, channel->write_offset % rmt->settings.symbols, &marker, 1);
    job->has_marker = true;
    job->symbols++;
}

static void note_room_left(rmt_channel_handle_t channel, bool did_harm)
{
    const char *name = channel->rmt->name;
    size_t room = channel->current->room_left;
    if (did_harm)
        ESPSIM_NOTE(MISUSE, ERROR, name, 0,
                    "%s's encoder returned with room for %zu more symbols, so old ones are sent in "
                    "their place: it must go on until it is complete or the memory is full",
                    name, room);
    else
        ESPSIM_NOTE(MISUSE, WARNING, name, 0,
                    "%s's encoder returned with room for %zu more symbols. The next refill made up "
                    "for it, but had less time than the others",
                    name, room);
    channel->current->room_left = 0;
}

/* Fills the ring up to `write_end`, and moves that on by a half. As in ESP-IDF, nothing looks at
 * where the hardware is reading. */
static void refill(rmt_channel_handle_t channel)
{
    espsim_rmt_job_t *job = channel->current;
    espsim_rmt_t *rmt = channel->rmt;
    rmt_encode_state_t state = RMT_ENCODING_RESET;
    if (job->room_left)
        note_room_left(channel,
                       rmt->settings.uses_dma || espsim_rmt_has_read_past(rmt, job->written));
    bool is_unbounded = channel->write_offset > channel->write_end;
    if (!job->is_encoded) {
        rmt_encoder_t *encoder = encoder_of(channel);
        const void *payload = espsim_held_buffer(&job->payload, rmt->name);
        job->symbols += encoder->encode(encoder, channel, payload, job->payload_bytes, &state);
        job->is_encoded = state & RMT_ENCODING_COMPLETE;
        job->has_marker = state & RMT_ENCODING_WITH_EOF;
    }
    if (job->is_encoded && !(state & RMT_ENCODING_MEM_FULL))
        end_ring(channel);
    else
        job->room_left = espsim_rmt_room(channel);
    if (is_unbounded && state & RMT_ENCODING_MEM_FULL)
        ESPSIM_NOTE(MISUSE, ERROR, rmt->name, 0,
                    "%s's encoder left room in one refill, so that ESP-IDF lets it write past the "
                    "end of the channel's memory in the next",
                    rmt->name);

    size_t half = rmt->settings.symbols / 2;
    channel->write_offset %= 2 * half;
    channel->write_end = channel->write_end == half ? 2 * half : half;
}

/* The hardware counts only so many loops, so the driver starts it again for the rest. */
static void start_hardware(rmt_channel_handle_t channel, wave_time_t hang)
{
    espsim_rmt_job_t *job = channel->current;
    espsim_rmt_settings_t *settings = &channel->rmt->settings;
    int loops = CLAMP(job->loops_left, 0, ESPSIM_RMT_MAX_LOOPS);
    job->loops_left -= loops;
    settings->loop_count = (uint32_t)loops;
    espsim_rmt_start(channel->rmt, hang);
}

static void check_encoder_is_free(rmt_channel_handle_t channel)
{
    for (size_t i = 0; i < ESPSIM_RMT_CHANNELS; i++) {
        const struct rmt_channel_t *other = &espsim_rmt_tx_channels()[i];
        if (other != channel && other->current && !other->current->is_encoded &&
            other->current->encoder.pointer == channel->current->encoder.pointer)
            ESPSIM_NOTE(MISUSE, ERROR, NAME, 0,
                        "%s and %s use one encoder at once, and it holds only one position: give "
                        "each channel its own",
                        other->rmt->name, channel->rmt->name);
    }
}

static void start_next(rmt_channel_handle_t channel)
{
    if (!channel->enabled || channel->current || !channel->queue)
        return;
    espsim_rmt_job_t *job = channel->current = channel->queue;
    espsim_rmt_t *rmt = channel->rmt;
    channel->queue = job->next;
    check_encoder_is_free(channel);
    rmt_encoder_reset(encoder_of(channel));

    rmt->settings.idles_high = job->ends_high;
    rmt->settings.loops = job->loops_left != 0;
    rmt->settings.causes =
        job->loops_left ? ESPSIM_RMT_LOOPS_DONE : ESPSIM_RMT_THRESHOLD | ESPSIM_RMT_DONE;
    channel->write_offset = 0;
    channel->write_end = rmt->settings.symbols;
    refill(channel);
    size_t limit =
        (size_t)__builtin_popcount(channel->blocks) * espsim_soc()->facts.rmt.block_symbols;
    if (job->loops_left && (job->symbols > limit || !job->has_marker))
        ESPSIM_NOTE(MISUSE, ERROR, rmt->name, 0,
                    "a loop on %s must fit its %zu symbols of memory, with the end marker",
                    rmt->name, limit);
    start_hardware(channel, job->hang);
}

static void free_job(espsim_rmt_job_t *job)
{
    espsim_let_go(&job->encoder);
    espsim_let_go(&job->payload);
    espsim_free(job);
}

static void finish_current(rmt_channel_handle_t channel)
{
    free_job(channel->current);
    channel->current = NULL;
    channel->finished++;
}

void espsim_rmt_drop_queue(rmt_channel_handle_t channel)
{
    while (channel->queue) {
        espsim_rmt_job_t *job = channel->queue;
        channel->queue = job->next;
        free_job(job);
    }
}

static void end_transaction(rmt_channel_handle_t channel)
{
    rmt_tx_done_event_data_t event = {channel->current->symbols};
    if (channel->current->room_left)
        note_room_left(channel, true);
    finish_current(channel);
    if (channel->on_done)
        channel->on_done(channel, &event, channel->user);
    start_next(channel);
}

void espsim_rmt_handle(void *context, unsigned causes)
{
    rmt_channel_handle_t channel = context;
    espsim_rmt_t *rmt = channel->rmt;
    if (causes & ESPSIM_RMT_THRESHOLD)
        refill(channel);
    if (!(causes & (ESPSIM_RMT_DONE | ESPSIM_RMT_LOOPS_DONE)))
        return;
    espsim_rmt_stop(rmt);
    if (channel->current->loops_left > 0)
        start_hardware(channel, 0);
    else
        end_transaction(channel);
    espsim_rmt_note_gap(rmt);
}

esp_err_t rmt_tx_register_event_callbacks(rmt_channel_handle_t tx_channel,
                                          const rmt_tx_event_callbacks_t *cbs, void *user_data)
{
    if (!espsim_rmt_is_channel(tx_channel, __func__) || !cbs)
        return ESP_ERR_INVALID_ARG;
    tx_channel->on_done = cbs->on_trans_done;
    tx_channel->user = user_data;
    return ESP_OK;
}

esp_err_t rmt_enable(rmt_channel_handle_t channel)
{
    if (!espsim_rmt_is_channel(channel, __func__))
        return ESP_ERR_INVALID_ARG;
    if (channel->enabled)
        return espsim_refuse(NAME, ESP_ERR_INVALID_STATE, "the channel is enabled already");
    channel->enabled = true;
    espsim_stay_awake(true);
    start_next(channel);
    return ESP_OK;
}

static bool is_not_sending(const void *context)
{
    const espsim_rmt_t *rmt = context;
    return rmt->phase != ESPSIM_RMT_SENDING;
}

/* As in ESP-IDF, what is still queued stays so, and is sent when the channel is next enabled. */
esp_err_t rmt_disable(rmt_channel_handle_t channel)
{
    if (!espsim_rmt_is_channel(channel, __func__))
        return ESP_ERR_INVALID_ARG;
    if (!channel->enabled)
        return espsim_refuse(NAME, ESP_ERR_INVALID_STATE, "the channel is not enabled");
    channel->enabled = false;
    espsim_stay_awake(false);
    if (!channel->current)
        return ESP_OK;
    espsim_rmt_note_abort(channel->rmt, __func__);
    if (!espsim_soc()->rmt.can_stop) {
        channel->rmt->settings.causes = 0;
        espsim_rmt_run_into_marker(channel->rmt);
        espsim_spin(
            (espsim_wait_t){__func__, is_not_sending, channel->rmt, .deadline = ESPSIM_NEVER});
    }
    espsim_rmt_stop(channel->rmt);
    finish_current(channel);
    return ESP_OK;
}

static bool has_finished(const void *context)
{
    const struct rmt_channel_t *channel = context;
    return channel->finished > 0;
}

static bool collect(rmt_channel_handle_t channel, const char *call, TickType_t ticks)
{
    if (!espsim_block(call, has_finished, channel, ticks))
        return false;
    channel->finished--;
    channel->in_flight--;
    return true;
}

esp_err_t rmt_tx_wait_all_done(rmt_channel_handle_t tx_channel, int timeout_ms)
{
    if (!espsim_rmt_is_channel(tx_channel, __func__))
        return ESP_ERR_INVALID_ARG;
    TickType_t ticks = timeout_ms < 0 ? portMAX_DELAY : pdMS_TO_TICKS(timeout_ms);
    for (size_t left = tx_channel->in_flight; left > 0; left--)
        if (!collect(tx_channel, __func__, ticks))
            return ESP_ERR_TIMEOUT;
    return ESP_OK;
}

esp_err_t rmt_transmit(rmt_channel_handle_t tx_channel, rmt_encoder_handle_t encoder,
                       const void *payload, size_t payload_bytes,
                       const rmt_transmit_config_t *config)
{
    if (!espsim_rmt_is_channel(tx_channel, __func__) || !encoder || !payload || !payload_bytes ||
        !config)
        return ESP_ERR_INVALID_ARG;
    if (config->loop_count > 1 && !espsim_soc()->rmt.counts_loops)
        return espsim_refuse(NAME, ESP_ERR_NOT_SUPPORTED, "the %s's RMT cannot count loops",
                             espsim_soc()->facts.title);
    wave_time_t hang;
    esp_err_t code = espsim_apply_injection(NAME, &hang);
    if (code != ESP_OK)
        return code;
    if (tx_channel->in_flight == tx_channel->queue_depth &&
        !collect(tx_channel, __func__, config->flags.queue_nonblocking ? 0 : portMAX_DELAY))
        return espsim_refuse(NAME, ESP_ERR_INVALID_STATE,
                             "the queue is full; raise trans_queue_depth");

    espsim_rmt_job_t *job = espsim_alloc(sizeof *job);
    *job = (espsim_rmt_job_t){.payload_bytes = payload_bytes,
                              .loops_left = config->loop_count == 1 ? 0 : config->loop_count,
                              .ends_high = config->flags.eot_level,
                              .hang = hang};
    espsim_hold(&job->encoder, encoder);
    espsim_hold(&job->payload, payload);
    espsim_rmt_job_t **link = &tx_channel->queue;
    while (*link)
        link = &(*link)->next;
    *link = job;
    tx_channel->in_flight++;
    start_next(tx_channel);
    return ESP_OK;
}
