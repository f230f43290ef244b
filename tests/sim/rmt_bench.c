#include "rmt_bench.h"

static uint8_t bytes[RMT_BENCH_BYTES];
static uint32_t symbols[8 * RMT_BENCH_BYTES];

static void make_bits(void)
{
    uint64_t seed = 1;
    for (size_t i = 0; i < COUNT_OF(symbols); i++) {
        if (i % 8 == 0)
            bytes[i / 8] = (uint8_t)random_next(&seed);
        symbols[i] = RMT_BENCH_SYMBOL(bytes[i / 8] >> (7 - i % 8) & 1);
    }
}

const uint32_t *rmt_bench_symbols(void)
{
    if (!symbols[0])
        make_bits();
    return symbols;
}

const uint8_t *rmt_bench_bytes(void)
{
    rmt_bench_symbols();
    return bytes;
}

bool rmt_bench_bit(size_t index)
{
    return rmt_bench_symbols()[index] == RMT_BENCH_SYMBOL(1);
}

rmt_tx_channel_config_t rmt_bench_config(size_t lane, size_t ring_symbols)
{
    return (rmt_tx_channel_config_t){.gpio_num = bench.pins[lane],
                                     .clk_src = RMT_CLK_SRC_DEFAULT,
                                     .resolution_hz = RMT_BENCH_HZ,
                                     .mem_block_symbols = ring_symbols,
                                     .trans_queue_depth = 2};
}

rmt_channel_handle_t rmt_bench_open(const rmt_tx_channel_config_t *config)
{
    rmt_channel_handle_t channel = NULL;
    assert_ok(rmt_new_tx_channel(config, &channel));
    assert_ok(rmt_enable(channel));
    return channel;
}

rmt_encoder_handle_t rmt_bench_bytes_encoder(void)
{
    rmt_bytes_encoder_config_t config = {
        {.val = RMT_BENCH_SYMBOL(0)}, {.val = RMT_BENCH_SYMBOL(1)}, {.msb_first = true}};
    rmt_encoder_handle_t encoder = NULL;
    assert_ok(rmt_new_bytes_encoder(&config, &encoder));
    return encoder;
}

rmt_encoder_handle_t rmt_bench_copy_encoder(void)
{
    static rmt_copy_encoder_config_t config;
    rmt_encoder_handle_t encoder = NULL;
    assert_ok(rmt_new_copy_encoder(&config, &encoder));
    return encoder;
}

void rmt_bench_send(rmt_channel_handle_t channel, size_t count, int loops)
{
    assert_ok(rmt_transmit(channel, rmt_bench_copy_encoder(), rmt_bench_symbols(),
                           count * sizeof(uint32_t),
                           &(rmt_transmit_config_t){.loop_count = loops}));
}

rmt_bench_pulses_t rmt_bench_read(size_t lane, size_t period)
{
    rmt_bench_pulses_t pulses = {0};
    bool high = bench.trace.first_levels >> lane & 1;
    wave_time_t rise = 0;
    for (size_t i = 0; i < bench.trace.count; i++) {
        wave_change_t change = bench.trace.changes[i];
        if (!(change.toggled >> lane & 1))
            continue;
        high = !high;
        if (high) {
            pulses.pauses += pulses.count && change.time != rise + RMT_BENCH_BIT_TIME;
            pulses.first = pulses.count ? pulses.first : change.time;
            rise = change.time;
        } else {
            wave_time_t wanted = (rmt_bench_bit(pulses.count % period) ? 7 : 3) * RMT_BENCH_TICK;
            pulses.correct += pulses.correct == pulses.count && change.time - rise == wanted;
            pulses.count++;
        }
    }
    return pulses;
}

void assert_sent_bits(size_t lane, size_t count)
{
    rmt_bench_pulses_t pulses = rmt_bench_read(lane, COUNT_OF(symbols));
    assert_int_equal(pulses.count, count);
    assert_int_equal(pulses.correct, count);
    assert_int_equal(pulses.pauses, 0);
}
