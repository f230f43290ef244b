/* The encoders that ESP-IDF supplies. Each is given the whole payload on every call, adds what the
 * ring has room for, and remembers how far it has come. */
#include "drivers/rmt_channel.h"
#include "esp_heap_caps.h"
#include "kernel/run_notes.h"
#include "kernel/scheduler.h"

#include <string.h>

#define NAME "rmt"
#define DEFAULT_CHUNK_SYMBOLS 64

typedef struct {
    rmt_encoder_t base;
    size_t position;   /* the symbols that it has made of this payload */
    uint8_t *snapshot; /* of a payload that takes more than one call, as it was at the first */
    size_t snapshot_bytes;
} encoder_t;

typedef struct {
    encoder_t common;
    bool msb_first;
    uint32_t nibbles[16][4]; /* the symbols of each four bits, in the order they are sent */
} bytes_encoder_t;

typedef struct {
    encoder_t common;
    rmt_simple_encoder_config_t config;
    size_t spare_sent, spare_count;
    bool ends_with_spare;
    rmt_symbol_word_t spare[]; /* for a chunk that the ring has no room for */
} simple_encoder_t;

static rmt_encode_state_t state_of(rmt_channel_handle_t channel, bool is_complete)
{
    return (is_complete ? RMT_ENCODING_COMPLETE : RMT_ENCODING_RESET) |
           (espsim_rmt_room(channel) ? RMT_ENCODING_RESET : RMT_ENCODING_MEM_FULL);
}

/* How many of a payload's `total` symbols go into the ring now. */
static size_t share_of(const encoder_t *encoder, rmt_channel_handle_t channel, size_t total)
{
    return MIN(total - MIN(encoder->position, total), espsim_rmt_room(channel));
}

static rmt_encode_state_t advance(encoder_t *encoder, rmt_channel_handle_t channel, size_t count,
                                  size_t total)
{
    bool is_complete = encoder->position + count >= total;
    encoder->position = is_complete ? 0 : encoder->position + count;
    return state_of(channel, is_complete);
}

/* Notes if the bytes from `first` to `end`, which are read now, have changed since the start. */
static void watch_payload(encoder_t *encoder, rmt_channel_handle_t channel, const uint8_t *data,
                          size_t bytes, size_t first, size_t end)
{
    if (!encoder->position) {
        espsim_free(encoder->snapshot);
        encoder->snapshot = end < bytes ? memcpy(espsim_alloc(bytes), data, bytes) : NULL;
        encoder->snapshot_bytes = encoder->snapshot ? bytes : 0;
    } else if (first < end && end <= encoder->snapshot_bytes &&
               memcmp(data + first, encoder->snapshot + first, end - first) != 0) {
        const char *name = channel->rmt->name;
        ESPSIM_NOTE(BUFFER_WRITTEN, WARNING, name, 0,
                    "a buffer was written while %s was sending it", name);
    }
}

static size_t encode_copy(rmt_encoder_t *base, rmt_channel_handle_t channel, const void *data,
                          size_t bytes, rmt_encode_state_t *state)
{
    encoder_t *encoder = (encoder_t *)base;
    size_t total = bytes / sizeof(uint32_t);
    size_t count = share_of(encoder, channel, total);
    size_t first = encoder->position * sizeof(uint32_t);
    watch_payload(encoder, channel, data, bytes, first, first + count * sizeof(uint32_t));
    espsim_rmt_append(channel, (const char *)data + first, count);
    *state = advance(encoder, channel, count, total);
    return count;
}

static size_t encode_bytes(rmt_encoder_t *base, rmt_channel_handle_t channel, const void *data,
                           size_t bytes, rmt_encode_state_t *state)
{
    bytes_encoder_t *encoder = (bytes_encoder_t *)base;
    size_t count = share_of(&encoder->common, channel, bytes * 8);
    size_t skipped = encoder->common.position % 8;
    const uint8_t *byte = (const uint8_t *)data + encoder->common.position / 8;
    watch_payload(&encoder->common, channel, data, bytes, encoder->common.position / 8,
                  (encoder->common.position + count + 7) / 8);
    const unsigned first_shift = encoder->msb_first ? 4 : 0;
    /* Whole bytes are expanded, of which the first and the last may be sent in part. */
    uint32_t symbols[ESPSIM_RMT_MAX_RING_SYMBOLS + 16];
    for (size_t made = 0; count && made < skipped + count; made += 8, byte++) {
        memcpy(symbols + made, encoder->nibbles[*byte >> first_shift & 15], 4 * sizeof *symbols);
        memcpy(symbols + made + 4, encoder->nibbles[*byte >> (4 - first_shift) & 15],
               4 * sizeof *symbols);
    }
    espsim_rmt_append(channel, symbols + skipped, count);
    *state = advance(&encoder->common, channel, count, bytes * 8);
    return count;
}

static size_t call_back(simple_encoder_t *encoder, const void *data, size_t bytes,
                        rmt_symbol_word_t *symbols, size_t room, bool *done)
{
    if (!encoder->config.callback)
        espsim_stop(ESPSIM_PANIC, "a simple encoder calls its callback, which is NULL");
    size_t count = encoder->config.callback(data, bytes, encoder->common.position, room, symbols,
                                            done, encoder->config.arg);
    if (count > room)
        espsim_stop(ESPSIM_PANIC, "a simple encoder's callback made %zu symbols, with room for %zu",
                    count, room);
    encoder->common.position += count;
    return count;
}

/* Gives the callback the spare buffer. Returns false if it can make nothing even there. */
static bool fill_spare(simple_encoder_t *encoder, const void *data, size_t bytes)
{
    size_t room = encoder->config.min_chunk_size;
    encoder->spare_sent = 0;
    encoder->spare_count =
        call_back(encoder, data, bytes, encoder->spare, room, &encoder->ends_with_spare);
    if (encoder->spare_count || encoder->ends_with_spare)
        return true;
    ESPSIM_NOTE(MISUSE, ERROR, NAME, 0,
                "a simple encoder's callback made nothing with room for %zu symbols, which ends "
                "the transaction: raise min_chunk_size",
                room);
    return false;
}

static size_t encode_simple(rmt_encoder_t *base, rmt_channel_handle_t channel, const void *data,
                            size_t bytes, rmt_encode_state_t *state)
{
    simple_encoder_t *encoder = (simple_encoder_t *)base;
    /* The callback may take time, so the ring gets its symbols only when it returns. */
    rmt_symbol_word_t symbols[ESPSIM_RMT_MAX_RING_SYMBOLS];
    const size_t first = channel->write_offset;
    bool done = false;
    while (!done && espsim_rmt_room(channel)) {
        size_t room = espsim_rmt_room(channel);
        size_t count = MIN(encoder->spare_count - encoder->spare_sent, room);
        if (count || encoder->ends_with_spare) {
            espsim_rmt_append(channel, encoder->spare + encoder->spare_sent, count);
            encoder->spare_sent += count;
            done = !count;
        } else {
            count = call_back(encoder, data, bytes, symbols, room, &done);
            espsim_rmt_append(channel, symbols, count);
            if (!count && !done)
                done = !fill_spare(encoder, data, bytes);
        }
    }
    if (done)
        encoder->common.position = 0;
    *state = state_of(channel, done);
    return channel->write_offset - first;
}

static esp_err_t reset_position(rmt_encoder_t *base)
{
    ((encoder_t *)base)->position = 0;
    return ESP_OK;
}

static esp_err_t reset_simple(rmt_encoder_t *base)
{
    simple_encoder_t *encoder = (simple_encoder_t *)base;
    encoder->spare_sent = encoder->spare_count = 0;
    encoder->ends_with_spare = false;
    return reset_position(base);
}

static esp_err_t delete_encoder(rmt_encoder_t *encoder)
{
    espsim_free(((encoder_t *)encoder)->snapshot);
    heap_caps_free(encoder);
    return ESP_OK;
}

void *rmt_alloc_encoder_mem(size_t size)
{
    return heap_caps_calloc(1, size, MALLOC_CAP_INTERNAL);
}

static esp_err_t new_encoder(rmt_encoder_t calls, size_t bytes, rmt_encoder_handle_t *ret_encoder)
{
    if (!ret_encoder)
        return ESP_ERR_INVALID_ARG;
    rmt_encoder_t *encoder = rmt_alloc_encoder_mem(bytes);
    if (!encoder)
        return ESP_ERR_NO_MEM;
    *encoder = calls;
    *ret_encoder = encoder;
    return ESP_OK;
}

esp_err_t rmt_new_copy_encoder(const rmt_copy_encoder_config_t *config,
                               rmt_encoder_handle_t *ret_encoder)
{
    if (!config)
        return ESP_ERR_INVALID_ARG;
    return new_encoder((rmt_encoder_t){encode_copy, reset_position, delete_encoder},
                       sizeof(encoder_t), ret_encoder);
}

esp_err_t rmt_bytes_encoder_update_config(rmt_encoder_handle_t bytes_encoder,
                                          const rmt_bytes_encoder_config_t *config)
{
    if (!bytes_encoder || !config)
        return ESP_ERR_INVALID_ARG;
    if (bytes_encoder->encode != encode_bytes)
        espsim_stop(ESPSIM_PANIC, "%s was given another kind of encoder", __func__);
    bytes_encoder_t *encoder = (bytes_encoder_t *)bytes_encoder;
    encoder->msb_first = config->flags.msb_first;
    for (unsigned nibble = 0; nibble < 16; nibble++)
        for (unsigned i = 0; i < 4; i++)
            encoder->nibbles[nibble][i] = nibble >> (encoder->msb_first ? 3 - i : i) & 1
                                              ? config->bit1.val
                                              : config->bit0.val;
    return ESP_OK;
}

esp_err_t rmt_new_bytes_encoder(const rmt_bytes_encoder_config_t *config,
                                rmt_encoder_handle_t *ret_encoder)
{
    if (!config)
        return ESP_ERR_INVALID_ARG;
    esp_err_t code = new_encoder((rmt_encoder_t){encode_bytes, reset_position, delete_encoder},
                                 sizeof(bytes_encoder_t), ret_encoder);
    return code == ESP_OK ? rmt_bytes_encoder_update_config(*ret_encoder, config) : code;
}

esp_err_t rmt_new_simple_encoder(const rmt_simple_encoder_config_t *config,
                                 rmt_encoder_handle_t *ret_encoder)
{
    if (!config)
        return ESP_ERR_INVALID_ARG;
    size_t chunk = config->min_chunk_size ? config->min_chunk_size : DEFAULT_CHUNK_SYMBOLS;
    size_t bytes = sizeof(simple_encoder_t) + MIN(chunk, INT32_MAX) * sizeof(rmt_symbol_word_t);
    esp_err_t code = new_encoder((rmt_encoder_t){encode_simple, reset_simple, delete_encoder},
                                 bytes, ret_encoder);
    if (code != ESP_OK)
        return code;
    simple_encoder_t *encoder = (simple_encoder_t *)*ret_encoder;
    encoder->config = *config;
    encoder->config.min_chunk_size = chunk;
    return ESP_OK;
}

esp_err_t rmt_del_encoder(rmt_encoder_handle_t encoder)
{
    return encoder ? encoder->del(encoder) : ESP_ERR_INVALID_ARG;
}

esp_err_t rmt_encoder_reset(rmt_encoder_handle_t encoder)
{
    return encoder ? encoder->reset(encoder) : ESP_ERR_INVALID_ARG;
}
