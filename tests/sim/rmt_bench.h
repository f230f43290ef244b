/* Sends bits through RMT as an LED driver would, and reads them back from the recorded pins. */
#ifndef RMT_BENCH_H
#define RMT_BENCH_H

#include "bench.h"
#include "driver/rmt_tx.h"

#define RMT_BENCH_HZ 8000000
#define RMT_BENCH_TICK (125 * WAVE_NS)
/* Each bit takes 10 ticks, which is 1.25 us. */
#define RMT_BENCH_BIT_TIME (10 * RMT_BENCH_TICK)
#define RMT_BENCH_SYMBOL(bit) ((bit) ? 0x00038007u : 0x00078003u)
#define RMT_BENCH_BYTES 600

/* Seeded random bytes. */
const uint8_t *rmt_bench_bytes(void);

/* Their bits, each byte's highest first, and a symbol for each of those. */
bool rmt_bench_bit(size_t index);
const uint32_t *rmt_bench_symbols(void);

/* Settings that work, on pins[lane], with a queue of two. */
rmt_tx_channel_config_t rmt_bench_config(size_t lane, size_t symbols);

/* Makes a channel, and enables it. */
rmt_channel_handle_t rmt_bench_open(const rmt_tx_channel_config_t *config);

rmt_encoder_handle_t rmt_bench_bytes_encoder(void);
rmt_encoder_handle_t rmt_bench_copy_encoder(void);

/* Sends so many of the symbols, through a copy encoder that is left allocated. */
void rmt_bench_send(rmt_channel_handle_t channel, size_t count, int loops);

typedef struct {
    size_t count;   /* of high pulses */
    size_t correct; /* how many of them, from the first, carry the bench's bits */
    size_t pauses;  /* pulses that do not begin one bit time after the last */
    wave_time_t first;
} rmt_bench_pulses_t;

/* The bits start again from the first after each `period` of them. */
rmt_bench_pulses_t rmt_bench_read(size_t lane, size_t period);

/* Requires that the lane carries the first so many bits, with no pause and nothing more. */
void assert_sent_bits(size_t lane, size_t count);

#endif
