/* What a channel of driver/rmt_tx.h puts on its pin: refills, DMA, the queue, loops and sync. */
#include "rmt_bench.h"

#include "driver/gpio.h"
#include "esp_heap_caps.h"
#include "freertos/FreeRTOS.h"

#include <string.h>

#define FRAME_BITS 2400

static size_t ring_symbols;
static size_t bits;
static bool with_dma;
static int loops;

static rmt_channel_handle_t open_recorded(size_t lane)
{
    if (lane == 0)
        bench_record(2);
    rmt_tx_channel_config_t config = rmt_bench_config(lane, ring_symbols);
    config.flags.with_dma = with_dma;
    return rmt_bench_open(&config);
}

ON_CHIP(send_bits)
{
    rmt_bench_send(open_recorded(0), bits, loops);
}

static void use(const char *chip, size_t symbols, size_t bit_count)
{
    bench_use(chip);
    ring_symbols = symbols;
    bits = bit_count;
    with_dma = false;
    loops = 0;
}

static void run_late(wave_time_t latency)
{
    bench.config.assumed.irq_latency = latency;
    bench_run(send_bits);
}

TEST(lengths_round_each_half_of_the_ring_arrive_on_every_chip)
{
    const espsim_chip_t *chip;
    for (size_t i = 0; (chip = espsim_chip_at(i)); i++) {
        size_t block = chip->rmt.block_symbols;
        for (size_t step = 0; chip->rmt.channels && step < 3 * 4 * (1u + chip->rmt.has_dma);
             step++) {
            use(chip->name, block, (step / 3 % 4 + 1) * block / 2 + step % 3 - 1);
            with_dma = step >= 3 * 4;
            bench_run(send_bits);
            assert_sent_bits(0, bits);
            assert_int_equal(bench.result.note_count, 0);
        }
    }
}

TEST(one_block_survives_25_us_and_corrupts_the_frame_at_60)
{
    use("esp32s3", 48, FRAME_BITS);
    run_late(25 * WAVE_US);
    assert_sent_bits(0, FRAME_BITS);
    assert_no_note(ESPSIM_NOTE_LATE_REFILL);

    run_late(60 * WAVE_US);
    const espsim_note_t *note =
        bench_note(ESPSIM_NOTE_LATE_REFILL, "rmt0's refill came 30 us late, so old symbols were "
                                            "sent again: its deadline is 30 us after");
    assert_int_equal(note->severity, ESPSIM_ERROR);
    assert_int_equal(note->value, 30 * WAVE_US);
    /* The ring is sent again, as well-formed bits with no pause. */
    rmt_bench_pulses_t pulses = rmt_bench_read(0, 48);
    assert_true(pulses.correct >= 48 + 24 && pulses.count > FRAME_BITS);
    assert_int_equal(pulses.pauses, 0);
    assert_true(rmt_bench_read(0, FRAME_BITS).correct < 48 + 24);
    assert_int_equal(note->first_time, pulses.first + 48 * RMT_BENCH_BIT_TIME);
}

TEST(four_blocks_survive_100_us_and_their_deadline_is_120)
{
    use("esp32s3", 192, FRAME_BITS);
    run_late(100 * WAVE_US);
    assert_sent_bits(0, FRAME_BITS);
    run_late(120 * WAVE_US - 1);
    assert_sent_bits(0, FRAME_BITS);
    assert_no_note(ESPSIM_NOTE_LATE_REFILL);
    run_late(120 * WAVE_US);
    assert_int_equal(bench_note(ESPSIM_NOTE_LATE_REFILL, "deadline is 120 us")->value, 0);
}

TEST(a_marker_that_comes_late_costs_more_symbols_and_a_frame_that_fits_needs_none)
{
    use("esp32s3", 48, 47);
    run_late(WAVE_MS);
    assert_sent_bits(0, 47);
    bits = 48;
    run_late(31 * WAVE_US);
    assert_int_equal(rmt_bench_read(0, 48).correct, 96);
    bench_note(ESPSIM_NOTE_LATE_REFILL, "came 1 us late");
}

TEST(dma_moves_the_deadline_and_pauses_when_it_is_missed)
{
    use("esp32s3", 1024, FRAME_BITS);
    with_dma = true;
    run_late(600 * WAVE_US);
    assert_sent_bits(0, FRAME_BITS);
    run_late(700 * WAVE_US);
    bench_note(ESPSIM_NOTE_LATE_REFILL,
               "60 us late, so DMA ran out of symbols: its deadline is 640");
    assert_int_equal(rmt_bench_read(0, FRAME_BITS).correct, FRAME_BITS);
    assert_true(rmt_bench_read(0, FRAME_BITS).pauses > 0);
}

TEST(a_bus_stall_starves_dma_once_it_outlasts_what_was_read_ahead)
{
    use("esp32s3", 1024, FRAME_BITS);
    with_dma = true;
    bench.config.faults = (espsim_faults_t){.stall_length = 100 * WAVE_US, .stall_after = WAVE_MS};
    bench_run(send_bits);
    assert_sent_bits(0, FRAME_BITS);
    bench.config.faults.stall_length = 103 * WAVE_US;
    bench_run(send_bits);
    assert_int_equal(bench_note(ESPSIM_NOTE_UNDERRUN, "outlasts the 80")->count, 1);
    assert_int_equal(rmt_bench_read(0, FRAME_BITS).correct, FRAME_BITS);
    assert_int_equal(rmt_bench_read(0, FRAME_BITS).pauses, 1);
    /* By the first bit, DMA has read ahead. */
    bench.config.faults = (espsim_faults_t){.stall_length = 99 * WAVE_US};
    bench_run(send_bits);
    assert_no_note(ESPSIM_NOTE_UNDERRUN);
    bench.config.faults = (espsim_faults_t){.stall_length = 10 * WAVE_US, .stall_at_start = true};
    bench_run(send_bits);
    bench_note(ESPSIM_NOTE_UNDERRUN, "outlasts the 0 ");
    with_dma = false;
    ring_symbols = 48;
    bench_run(send_bits);
    assert_sent_bits(0, FRAME_BITS);
    assert_no_note(ESPSIM_NOTE_UNDERRUN);
}

/* The symbols take 3.2 MB/s of internal RAM's 240, and what is read ahead lasts 100 us. */
TEST(bus_load_starves_dma_if_it_leaves_too_little_or_comes_in_long_bursts)
{
    static const struct {
        double percent;
        wave_time_t burst_us;
        bool starves;
    } cases[] = {{98, 1, false}, {99, 1, true}, {10, 60, false}, {10, 70, true}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        use("esp32s3", 1024, FRAME_BITS);
        with_dma = true;
        bench.config.faults.bus_load_percent = cases[i].percent;
        bench.config.assumed.load_burst = cases[i].burst_us * WAVE_US;
        bench_run(send_bits);
        assert_int_equal(espsim_find_note(&bench.result, ESPSIM_NOTE_UNDERRUN) != NULL,
                         cases[i].starves);
    }
}

ON_CHIP(send_on_one_of_two)
{
    open_recorded(0);
    rmt_bench_send(open_recorded(1), bits, 0);
}

TEST(a_channel_that_stays_idle_does_not_count_as_sending)
{
    use("esp32s3", 48, 10);
    bench_run(send_on_one_of_two);
    assert_int_equal(bench.result.sending_pins, UINT64_C(1) << bench.pins[1]);
}

TEST(loops_are_counted_in_batches_and_overshoot_where_an_interrupt_stops_them)
{
    use("esp32s3", 48, 5);
    loops = 1030;
    bench_run(send_bits);
    assert_int_equal(rmt_bench_read(0, 5).correct, 5 * 1030);
    assert_int_equal(rmt_bench_read(0, 5).count, 5 * 1030);
    assert_int_equal(rmt_bench_read(0, 5).pauses, 1);

    use("esp32c3", 48, 5);
    loops = 3;
    run_late(2 * RMT_BENCH_BIT_TIME - 1);
    assert_int_equal(rmt_bench_read(0, 5).correct, 3 * 5 + 2);

    use("esp32s3", 48, 47);
    loops = 2;
    bench_run(send_bits);
    assert_no_note(ESPSIM_NOTE_MISUSE);
    bits = 48;
    bench_run(send_bits);
    bench_note(ESPSIM_NOTE_MISUSE, "must fit its 48 symbols");
}

TEST(a_run_with_no_time_limit_does_not_wait_for_an_endless_loop)
{
    use("esp32", 64, 5);
    loops = -1;
    bench.config.time_limit = WAVE_MS;
    assert_stops(send_bits, ESPSIM_TIME_LIMIT, "time limit");
    assert_in_range(rmt_bench_read(0, 5).correct, 790, 800);
    bench.config.time_limit = 0;
    bench_run(send_bits);
}

static size_t symbols_done[4];
static size_t done_count;

static bool count_done(rmt_channel_handle_t channel G_GNUC_UNUSED,
                       const rmt_tx_done_event_data_t *event, void *user)
{
    assert_true(xPortInIsrContext() && user == symbols_done);
    symbols_done[done_count++] = event->num_symbols;
    return false;
}

ON_CHIP(fill_the_queue)
{
    rmt_channel_handle_t channel = open_recorded(0);
    rmt_transmit_config_t no_wait = {.flags.queue_nonblocking = true};
    done_count = 0;
    assert_ok(rmt_tx_register_event_callbacks(channel, &(rmt_tx_event_callbacks_t){count_done},
                                              symbols_done));
    rmt_bench_send(channel, 100, 0);
    rmt_bench_send(channel, 100, 1);
    assert_int_equal(rmt_transmit(channel, rmt_bench_bytes_encoder(), "a", 1, &no_wait),
                     ESP_ERR_INVALID_STATE);
    assert_int_equal(rmt_tx_wait_all_done(channel, 0), ESP_ERR_TIMEOUT);
    rmt_bench_send(channel, 96, 0);
    assert_int_equal(done_count, 1);
    assert_ok(rmt_tx_wait_all_done(channel, 10));
    assert_int_equal(done_count, 3);
}

TEST(the_queue_counts_the_running_transaction_and_leaves_a_gap)
{
    use("esp32s3", 48, 0);
    bench_run(fill_the_queue);
    assert_int_equal(symbols_done[0], 101);
    assert_int_equal(symbols_done[2], 97);
    assert_int_equal(rmt_bench_read(0, 100).correct, 296);
    assert_int_equal(bench_note(ESPSIM_NOTE_GAP, "rmt0 pauses for 5.125 us")->count, 2);
}

ON_CHIP(disable_in_mid_frame)
{
    rmt_channel_handle_t channel = open_recorded(0);
    rmt_bench_send(channel, 400, 0);
    rmt_bench_send(channel, 10, 0);
    espsim_spend_time(bench.config.assumed.rmt_restart + 100 * RMT_BENCH_BIT_TIME + 250 * WAVE_NS);
    wave_time_t cut = espsim_now();
    assert_ok(rmt_disable(channel));
    bits = (size_t)((espsim_now() - cut) / RMT_BENCH_TICK);
    espsim_spend_time(WAVE_MS);
    assert_ok(rmt_enable(channel));
    assert_ok(rmt_tx_wait_all_done(channel, -1));
}

TEST(disabling_cuts_a_frame_and_keeps_the_queue_and_the_esp32_ends_its_symbol)
{
    use("esp32s2", 64, 0);
    bench_run(disable_in_mid_frame);
    bench_note(ESPSIM_NOTE_ABORTED, "rmt_disable cut a transmission short, after 101 symbols");
    assert_int_equal(bits, 0);
    assert_int_equal(rmt_bench_read(0, 101).correct, 100);
    assert_int_equal(rmt_bench_read(0, 101).count, 111);
    bench_run_on("esp32", disable_in_mid_frame);
    assert_int_equal(bits, 9);
    assert_int_equal(rmt_bench_read(0, 101).correct, 111);
}

ON_CHIP(change_levels)
{
    rmt_tx_channel_config_t config = rmt_bench_config(0, 48);
    config.flags.invert_out = true;
    rmt_channel_handle_t channel = rmt_bench_open(&config);
    bench_record(2);
    assert_ok(rmt_transmit(channel, rmt_bench_bytes_encoder(), "a", 1,
                           &(rmt_transmit_config_t){.flags.eot_level = 1}));
    assert_ok(rmt_tx_wait_all_done(channel, -1));
    assert_ok(rmt_disable(channel));
    assert_ok(rmt_tx_switch_gpio(channel, bench.pins[1], false));
}

TEST(inversion_takes_in_the_idle_levels_and_a_channel_can_move)
{
    bench_run_on("esp32s3", change_levels);
    assert_int_equal(bench.trace.first_levels, 1);
    assert_int_equal(bench.trace.levels, 2);
    assert_int_equal(bench.trace.count, 2 * 8 + 1 + 1);
}

ON_CHIP(send_two_rounds)
{
    rmt_channel_handle_t channels[] = {open_recorded(0), open_recorded(1)};
    rmt_sync_manager_handle_t manager;
    assert_ok(rmt_new_sync_manager(&(rmt_sync_manager_config_t){channels, 2}, &manager));
    for (size_t round = 0; round < 2; round++) {
        assert_ok(rmt_sync_reset(manager));
        rmt_bench_send(channels[round], 100, 0);
        assert_int_equal(rmt_tx_wait_all_done(channels[round], 20), ESP_ERR_TIMEOUT);
        rmt_bench_send(channels[!round], 100, 0);
        assert_ok(rmt_tx_wait_all_done(channels[0], -1));
        assert_ok(rmt_tx_wait_all_done(channels[1], -1));
    }
}

TEST(synced_channels_wait_for_each_other)
{
    use("esp32s3", 48, 0);
    bench_run(send_two_rounds);
    assert_int_equal(bench.trace.count, 2 * 200);
    for (size_t i = 0; i < bench.trace.count; i++)
        assert_int_equal(bench.trace.changes[i].toggled, 3);
    assert_int_equal(rmt_bench_read(1, 100).correct, 200);
}

ON_CHIP(fail_and_hang)
{
    rmt_channel_handle_t channel = open_recorded(0);
    espsim_inject(ESPSIM_INJECT_FAIL, 0, 0);
    assert_int_equal(
        rmt_transmit(channel, rmt_bench_bytes_encoder(), "a", 1, &(rmt_transmit_config_t){0}),
        ESP_FAIL);
    espsim_inject(ESPSIM_INJECT_HANG, 0, 0);
    rmt_bench_send(channel, 100, 0);
    assert_int_equal(rmt_tx_wait_all_done(channel, 50), ESP_ERR_TIMEOUT);
    assert_ok(rmt_disable(channel));
    assert_ok(rmt_enable(channel));
    espsim_inject(ESPSIM_INJECT_HANG, 0, 30 * WAVE_MS);
    rmt_bench_send(channel, 100, 0);
}

TEST(a_transaction_can_be_made_to_fail_or_hang)
{
    use("esp32", 64, 0);
    bench_run(fail_and_hang);
    assert_sent_bits(0, 100);
    assert_true(rmt_bench_read(0, 100).first > 80 * WAVE_MS);
}

static size_t written_byte;

ON_CHIP(write_too_soon)
{
    rmt_channel_handle_t channel = open_recorded(0);
    uint8_t bytes[100] = {0};
    assert_ok(rmt_transmit(channel, rmt_bench_bytes_encoder(), bytes, sizeof bytes,
                           &(rmt_transmit_config_t){0}));
    bytes[written_byte] = 1;
    assert_ok(rmt_tx_wait_all_done(channel, -1));
}

TEST(a_write_to_the_part_of_a_payload_that_is_still_to_be_read_is_reported)
{
    use("esp32s3", 48, 800);
    written_byte = 5;
    bench_run(write_too_soon);
    assert_int_equal(bench.result.note_count, 0);
    written_byte = 6;
    bench_run(write_too_soon);
    bench_note(ESPSIM_NOTE_BUFFER_WRITTEN, "written while rmt0 was sending it");
}

ON_CHIP(free_too_soon)
{
    rmt_channel_handle_t channel = open_recorded(0);
    rmt_encoder_handle_t encoder = rmt_bench_bytes_encoder();
    void *bytes = memcpy(heap_caps_malloc(100, MALLOC_CAP_INTERNAL), rmt_bench_bytes(), 100);
    assert_ok(rmt_transmit(channel, encoder, bytes, bits / 8, &(rmt_transmit_config_t){0}));
    heap_caps_free(bytes);
    assert_ok(rmt_tx_wait_all_done(channel, -1));
    assert_ok(rmt_transmit(open_recorded(1), encoder, rmt_bench_bytes(), bits / 8,
                           &(rmt_transmit_config_t){0}));
    assert_ok(rmt_del_encoder(encoder));
}

TEST(a_payload_or_encoder_that_goes_while_it_is_needed_is_reported)
{
    use("esp32s3", 48, 800);
    assert_stops(free_too_soon, ESPSIM_PANIC, "rmt1 calls an encoder that has been deleted");
    bench_note(ESPSIM_NOTE_BUFFER_WRITTEN, "freed while rmt0 was sending it");
    assert_sent_bits(0, 800);
    bits = 40;
    bench_run(free_too_soon);
    assert_int_equal(bench.result.note_count, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lengths_round_each_half_of_the_ring_arrive_on_every_chip),
        cmocka_unit_test(one_block_survives_25_us_and_corrupts_the_frame_at_60),
        cmocka_unit_test(four_blocks_survive_100_us_and_their_deadline_is_120),
        cmocka_unit_test(
            a_marker_that_comes_late_costs_more_symbols_and_a_frame_that_fits_needs_none),
        cmocka_unit_test(dma_moves_the_deadline_and_pauses_when_it_is_missed),
        cmocka_unit_test(a_bus_stall_starves_dma_once_it_outlasts_what_was_read_ahead),
        cmocka_unit_test(bus_load_starves_dma_if_it_leaves_too_little_or_comes_in_long_bursts),
        cmocka_unit_test(a_channel_that_stays_idle_does_not_count_as_sending),
        cmocka_unit_test(loops_are_counted_in_batches_and_overshoot_where_an_interrupt_stops_them),
        cmocka_unit_test(a_run_with_no_time_limit_does_not_wait_for_an_endless_loop),
        cmocka_unit_test(the_queue_counts_the_running_transaction_and_leaves_a_gap),
        cmocka_unit_test(disabling_cuts_a_frame_and_keeps_the_queue_and_the_esp32_ends_its_symbol),
        cmocka_unit_test(inversion_takes_in_the_idle_levels_and_a_channel_can_move),
        cmocka_unit_test(synced_channels_wait_for_each_other),
        cmocka_unit_test(a_transaction_can_be_made_to_fail_or_hang),
        cmocka_unit_test(a_write_to_the_part_of_a_payload_that_is_still_to_be_read_is_reported),
        cmocka_unit_test(a_payload_or_encoder_that_goes_while_it_is_needed_is_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
