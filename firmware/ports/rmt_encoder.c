#include "bus.h"

#if LEDSIM_ESP_HAS_RMT && !LEDSIM_IDF_RMT_IS_LEGACY

#include "rmt_encoder.h"

#include "esp_attr.h"
#include "esp_heap_caps.h"

#if LEDSIM_IDF_RMT_HAS_SIMPLE_ENCODER

static size_t IRAM_ATTR refill(const void *wire_bytes, size_t length, size_t written, size_t room,
                               rmt_symbol_word_t *out, bool *done, void *symbols)
{
    return ledsim_rmt_refill(symbols, wire_bytes, length, written, room, &out->val, done);
}

esp_err_t ledsim_esp_new_rmt_encoder(ledsim_rmt_symbols_t *symbols, rmt_encoder_handle_t *encoder)
{
    rmt_simple_encoder_config_t config = {
        .callback = refill, .arg = symbols, .min_chunk_size = LEDSIM_RMT_SYMBOLS_PER_BYTE};
    return rmt_new_simple_encoder(&config, encoder);
}

#else

/* Only ESP-IDF's own encoders can reach a channel's memory. So this one makes a chunk of symbols at
 * a time, and has the copy encoder move it. A chunk is no longer than the shortest refill. */
#define CHUNK_SYMBOLS 24

typedef struct {
    rmt_encoder_t base;
    rmt_encoder_handle_t copier;
    const ledsim_rmt_symbols_t *symbols;
    size_t made;          /* symbols of this frame, the chunk's included */
    size_t chunk_symbols; /* 0 once all of the chunk has been copied */
    bool is_last_chunk;
    uint32_t chunk[CHUNK_SYMBOLS];
} chunked_t;

static size_t IRAM_ATTR encode(rmt_encoder_t *base, rmt_channel_handle_t channel,
                               const void *wire_bytes, size_t length, rmt_encode_state_t *result)
{
    chunked_t *encoder = (chunked_t *)base;
    size_t copied = 0;
    bool frame_ends = false;
    rmt_encode_state_t state = RMT_ENCODING_RESET;
    while (!frame_ends && !(state & RMT_ENCODING_MEM_FULL)) {
        if (!encoder->chunk_symbols) {
            encoder->chunk_symbols =
                ledsim_rmt_refill(encoder->symbols, wire_bytes, length, encoder->made,
                                  CHUNK_SYMBOLS, encoder->chunk, &encoder->is_last_chunk);
            encoder->made += encoder->chunk_symbols;
        }
        copied += encoder->copier->encode(encoder->copier, channel, encoder->chunk,
                                          encoder->chunk_symbols * sizeof(uint32_t), &state);
        if (state & RMT_ENCODING_COMPLETE) {
            encoder->chunk_symbols = 0;
            frame_ends = encoder->is_last_chunk;
        }
    }
    /* The versions of ESP-IDF that need this encoder reset it only when they cut a frame short. */
    if (frame_ends)
        encoder->made = 0;
    *result = frame_ends ? state : RMT_ENCODING_MEM_FULL;
    return copied;
}

static esp_err_t reset(rmt_encoder_t *base)
{
    chunked_t *encoder = (chunked_t *)base;
    encoder->made = 0;
    encoder->chunk_symbols = 0;
    return rmt_encoder_reset(encoder->copier);
}

static esp_err_t destroy(rmt_encoder_t *base)
{
    esp_err_t error = rmt_del_encoder(((chunked_t *)base)->copier);
    heap_caps_free(base);
    return error;
}

esp_err_t ledsim_esp_new_rmt_encoder(ledsim_rmt_symbols_t *symbols, rmt_encoder_handle_t *encoder)
{
    static const rmt_copy_encoder_config_t no_options;
    chunked_t *chunked =
        heap_caps_calloc(1, sizeof *chunked, MALLOC_CAP_INTERNAL | MALLOC_CAP_8BIT);
    if (!chunked)
        return ESP_ERR_NO_MEM;
    chunked->base = (rmt_encoder_t){.encode = encode, .reset = reset, .del = destroy};
    chunked->symbols = symbols;
    esp_err_t error = rmt_new_copy_encoder(&no_options, &chunked->copier);
    if (error)
        heap_caps_free(chunked);
    else
        *encoder = &chunked->base;
    return error;
}

#endif
#endif
