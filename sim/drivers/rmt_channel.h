/* A channel of driver/rmt_tx.h, as its set-up, its queue and its encoders share it. */
#ifndef ESPSIM_RMT_CHANNEL_H
#define ESPSIM_RMT_CHANNEL_H

#include "driver/rmt_tx.h"
#include "drivers/held.h"
#include "models/rmt.h"
#include "soc/dma.h"

/* The most that two DMA descriptors hold. No ring in RMT's own memory is as large. */
#define ESPSIM_RMT_MAX_RING_SYMBOLS 2046

typedef struct espsim_rmt_job {
    espsim_held_t encoder, payload;
    size_t payload_bytes;
    int loops_left; /* 0: it does not loop; negative: for ever */
    bool ends_high;
    wave_time_t hang;
    size_t symbols;   /* encoded so far, as the encoder counts them */
    size_t written;   /* put into the ring so far */
    size_t room_left; /* by an encoder that returned too soon from the last refill */
    bool is_encoded;
    bool has_marker;
    struct espsim_rmt_job *next;
} espsim_rmt_job_t;

struct rmt_channel_t {
    espsim_rmt_t *rmt; /* NULL while there is no such channel */
    unsigned blocks;   /* a bit for each that it takes */
    int gpio;
    espsim_dma_t dma;
    void *driver_memory; /* stands for what ESP-IDF allocates */
    bool enabled;
    rmt_tx_done_callback_t on_done;
    void *user;
    espsim_rmt_job_t *current;
    espsim_rmt_job_t *queue;
    size_t queue_depth;
    size_t in_flight;               /* submitted, and not yet waited for */
    size_t finished;                /* how many of those have ended */
    size_t write_offset, write_end; /* the part of the ring that the encoder may still fill */
};

/* Returns false for NULL, and stops the run for a channel that has been deleted. */
bool espsim_rmt_is_channel(rmt_channel_handle_t channel, const char *call);

/* Every channel, in use or not: ESPSIM_RMT_CHANNELS of them. */
struct rmt_channel_t *espsim_rmt_tx_channels(void);

/* The channel's interrupt handler. */
void espsim_rmt_handle(void *context, unsigned causes);

/* Frees the transactions that were never started. */
void espsim_rmt_drop_queue(rmt_channel_handle_t channel);

/* An encoder that has left room goes on where it stopped, which may be beyond `write_end`. */
static inline size_t espsim_rmt_room(const struct rmt_channel_t *channel)
{
    bool is_beyond = channel->write_offset > channel->write_end;
    return (is_beyond ? channel->rmt->settings.symbols : channel->write_end) -
           channel->write_offset;
}

/* Adds symbols to the ring, which must have room for them. */
static inline void espsim_rmt_append(rmt_channel_handle_t channel, const void *symbols,
                                     size_t count)
{
    espsim_rmt_write(channel->rmt, channel->write_offset, symbols, count);
    channel->write_offset += count;
    channel->current->written += count;
}

#endif
