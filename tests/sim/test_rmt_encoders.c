/* ESP-IDF's three RMT encoders, and users' own that are built from them. */
#include "rmt_bench.h"

#include <string.h>

#define RING_SYMBOLS 48

static size_t bytes;
static size_t chunk, spare;
static wave_time_t symbol_cost;

static void send_with(rmt_encoder_handle_t encoder, const void *payload, size_t times)
{
    rmt_tx_channel_config_t config = rmt_bench_config(0, RING_SYMBOLS);
    rmt_channel_handle_t channel = rmt_bench_open(&config);
    bench_record(1);
    while (times--)
        assert_ok(rmt_transmit(channel, encoder, payload, bytes, &(rmt_transmit_config_t){0}));
    assert_ok(rmt_tx_wait_all_done(channel, -1));
    assert_ok(rmt_disable(channel));
    assert_ok(rmt_del_channel(channel));
    assert_ok(rmt_del_encoder(encoder));
}

static void assert_sent_twice(size_t bits)
{
    rmt_bench_pulses_t pulses = rmt_bench_read(0, bits);
    assert_int_equal(pulses.count, 2 * bits);
    assert_int_equal(pulses.correct, 2 * bits);
    assert_int_equal(pulses.pauses, 1);
    assert_no_note(ESPSIM_NOTE_MISUSE);
    assert_int_equal(bench.result.leaked_bytes, 0);
}

ON_CHIP(send_lowest_bit_first)
{
    uint8_t reversed[RMT_BENCH_BYTES] = {0};
    for (size_t bit = 0; bit < 8 * bytes; bit++)
        reversed[bit / 8] |= (uint8_t)(rmt_bench_bit(bit) << bit % 8);
    rmt_encoder_handle_t encoder = rmt_bench_bytes_encoder();
    assert_ok(rmt_bytes_encoder_update_config(
        encoder, &(rmt_bytes_encoder_config_t){.bit0.val = RMT_BENCH_SYMBOL(0),
                                               .bit1.val = RMT_BENCH_SYMBOL(1)}));
    send_with(encoder, reversed, 2);
}

TEST(bytes_go_lowest_bit_first_unless_told)
{
    bytes = 100;
    bench_run_on("esp32s3", send_lowest_bit_first);
    assert_sent_twice(800);
}

/* Sends the first `chunk` bits as symbols, and then the payload, which holds the rest as bytes. */
typedef struct {
    rmt_encoder_t base;
    rmt_encoder_handle_t stages[2];
    size_t stage;
} staged_t;

static bool forgets_to_go_on;

static size_t encode_stages(rmt_encoder_t *base, rmt_channel_handle_t channel, const void *data,
                            size_t size, rmt_encode_state_t *state)
{
    staged_t *encoder = __containerof(base, staged_t, base);
    size_t count = 0;
    if (encoder->stage == 0) {
        count += encoder->stages[0]->encode(encoder->stages[0], channel, rmt_bench_symbols(),
                                            chunk * sizeof(uint32_t), state);
        encoder->stage = *state & RMT_ENCODING_COMPLETE;
        *state &= RMT_ENCODING_MEM_FULL;
        if (*state || forgets_to_go_on)
            return count;
    }
    return count + encoder->stages[1]->encode(encoder->stages[1], channel, data, size, state);
}

static esp_err_t reset_stages(rmt_encoder_t *base)
{
    __containerof(base, staged_t, base)->stage = 0;
    return ESP_OK;
}

static esp_err_t delete_stages(rmt_encoder_t *base)
{
    staged_t *encoder = __containerof(base, staged_t, base);
    assert_ok(rmt_del_encoder(encoder->stages[0]));
    assert_ok(rmt_del_encoder(encoder->stages[1]));
    free(encoder);
    return ESP_OK;
}

ON_CHIP(send_in_stages)
{
    uint8_t rest[RMT_BENCH_BYTES] = {0};
    for (size_t bit = 0; bit < 8 * bytes; bit++)
        rest[bit / 8] |= (uint8_t)(rmt_bench_bit(chunk + bit) << (7 - bit % 8));
    staged_t *encoder = rmt_alloc_encoder_mem(sizeof *encoder);
    *encoder = (staged_t){{encode_stages, reset_stages, delete_stages},
                          .stages = {rmt_bench_copy_encoder(), rmt_bench_bytes_encoder()}};
    send_with(&encoder->base, rest, 2);
}

TEST(an_encoder_of_stages_may_change_over_anywhere_in_the_ring_and_in_a_byte)
{
    for (chunk = 1; chunk <= 2 * RING_SYMBOLS + 1; chunk++) {
        bytes = 1 + chunk % 13;
        bench_run_on("esp32c3", send_in_stages);
        assert_sent_twice(chunk + 8 * bytes);
    }
}

TEST(an_encoder_that_stops_with_room_left_is_noted)
{
    chunk = 10;
    bytes = 20;
    forgets_to_go_on = true;
    bench_run_on("esp32c3", send_in_stages);
    forgets_to_go_on = false;
    bench_note(ESPSIM_NOTE_MISUSE, "returned with room for 38 more symbols");
}

/* The first stage ends 10 symbols into one half of the ring, and then into the other. */
TEST(room_that_the_next_refill_fills_in_time_does_no_harm)
{
    forgets_to_go_on = true;
    bytes = 1;
    for (chunk = RING_SYMBOLS + 10; chunk < 2 * RING_SYMBOLS; chunk += RING_SYMBOLS / 2) {
        bench_run_on("esp32c3", send_in_stages);
        assert_int_equal(rmt_bench_read(0, chunk + 8).correct, 2 * (chunk + 8));
        assert_int_equal(bench_note(ESPSIM_NOTE_MISUSE, "room for 14")->severity, ESPSIM_WARNING);
        bench_use("esp32c3");
        bench.config.assumed.irq_latency = 20 * WAVE_US;
        bench_run(send_in_stages);
        bench_note(ESPSIM_NOTE_MISUSE, "room for 14 more symbols, so old ones are sent");
    }
    chunk = 2 * RING_SYMBOLS - 14;
    bytes = 3;
    bench_run_on("esp32c3", send_in_stages);
    forgets_to_go_on = false;
    bench_note(ESPSIM_NOTE_MISUSE, "write past the end");
}

static size_t make_chunk(const void *data, size_t size, size_t written, size_t room,
                         rmt_symbol_word_t *symbols, bool *done, void *arg)
{
    size_t count = MIN(chunk, 8 * size - written);
    assert_ptr_equal(arg, &chunk);
    if (room < count)
        return 0;
    if (written >= RING_SYMBOLS)
        espsim_spend_time((wave_time_t)count * symbol_cost);
    memcpy(symbols, (const uint32_t *)data + written, count * sizeof *symbols);
    *done = written + count == 8 * size;
    return count;
}

ON_CHIP(send_in_chunks)
{
    rmt_encoder_handle_t encoder;
    assert_ok(rmt_new_simple_encoder(&(rmt_simple_encoder_config_t){make_chunk, &chunk, spare},
                                     &encoder));
    send_with(encoder, rmt_bench_symbols(), 2);
}

TEST(a_simple_encoder_takes_any_chunk_that_its_spare_buffer_holds)
{
    spare = 0;
    for (chunk = 1; chunk <= 64; chunk++) {
        bytes = 15 + chunk % 7;
        bench_run_on("esp32c3", send_in_chunks);
        assert_sent_twice(8 * bytes);
    }
    chunk = 32;
    spare = 31;
    bench_run(send_in_chunks);
    bench_note(ESPSIM_NOTE_MISUSE, "made nothing with room for 31 symbols");
    assert_int_equal(rmt_bench_read(0, 32).count, 2 * 32);
}

TEST(an_encoder_that_takes_time_must_keep_ahead_of_the_wire)
{
    chunk = 1;
    spare = 0;
    bytes = 60;
    bench_use("esp32c3");
    /* Each refill then ends after its deadline, but each symbol is there before it is read. */
    bench.config.assumed.irq_latency = 20 * WAVE_US;
    symbol_cost = 400 * WAVE_NS;
    bench_run(send_in_chunks);
    assert_sent_twice(8 * bytes);
    assert_no_note(ESPSIM_NOTE_LATE_REFILL);
    symbol_cost = 4 * WAVE_US;
    bench_run(send_in_chunks);
    symbol_cost = 0;
    bench_note(ESPSIM_NOTE_LATE_REFILL, "old symbols were sent again");
    assert_true(rmt_bench_read(0, 8 * bytes).correct < 8 * bytes);
}

ON_CHIP(share_an_encoder)
{
    rmt_encoder_handle_t encoder = rmt_bench_bytes_encoder();
    for (size_t lane = 0; lane < 2; lane++) {
        rmt_tx_channel_config_t config = rmt_bench_config(lane, RING_SYMBOLS);
        assert_ok(rmt_transmit(rmt_bench_open(&config), encoder, rmt_bench_bytes(), bytes,
                               &(rmt_transmit_config_t){0}));
    }
}

TEST(two_channels_may_share_an_encoder_only_if_the_first_is_done_with_it)
{
    bytes = 5;
    bench_run_on("esp32c3", share_an_encoder);
    assert_no_note(ESPSIM_NOTE_MISUSE);
    bytes = 30;
    bench_run(share_an_encoder);
    bench_note(ESPSIM_NOTE_MISUSE, "rmt0 and rmt1 use one encoder at once");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bytes_go_lowest_bit_first_unless_told),
        cmocka_unit_test(an_encoder_of_stages_may_change_over_anywhere_in_the_ring_and_in_a_byte),
        cmocka_unit_test(an_encoder_that_stops_with_room_left_is_noted),
        cmocka_unit_test(room_that_the_next_refill_fills_in_time_does_no_harm),
        cmocka_unit_test(a_simple_encoder_takes_any_chunk_that_its_spare_buffer_holds),
        cmocka_unit_test(an_encoder_that_takes_time_must_keep_ahead_of_the_wire),
        cmocka_unit_test(two_channels_may_share_an_encoder_only_if_the_first_is_done_with_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
