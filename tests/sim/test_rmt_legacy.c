/* The legacy driver/rmt.h. */
#include "rmt_bench.h"

#include "driver/rmt.h"

static size_t bits;
static uint8_t blocks;
static size_t bytes_at_a_time;

static rmt_config_t config_for(rmt_channel_t channel)
{
    rmt_config_t config = RMT_DEFAULT_CONFIG_TX(bench.pins[channel], channel);
    config.clk_div = 10;
    config.mem_block_num = blocks;
    return config;
}

static void install(rmt_config_t config)
{
    if (config.channel == RMT_CHANNEL_0)
        bench_record(2);
    assert_ok(rmt_config(&config));
    assert_ok(rmt_driver_install(config.channel, 0, 0));
}

static const rmt_item32_t *items(void)
{
    return (const rmt_item32_t *)rmt_bench_symbols();
}

static void use(const char *chip, size_t bit_count)
{
    bench_use(chip);
    bits = bit_count;
    blocks = 1;
    bytes_at_a_time = 1;
}

ON_CHIP(write_items)
{
    install(config_for(0));
    assert_ok(rmt_write_items(0, items(), (int)bits, true));
    assert_ok(rmt_driver_uninstall(0));
}

static void translate(const void *samples, rmt_item32_t *out, size_t size, size_t wanted,
                      size_t *used, size_t *made)
{
    void *context = NULL;
    assert_ok(rmt_translator_get_context(made, &context));
    assert_ptr_equal(context, &bits);
    *used = MIN(size, wanted / 8 / bytes_at_a_time * bytes_at_a_time);
    *made = 8 * *used;
    for (size_t bit = 0; bit < *made; bit++)
        out[bit].val = RMT_BENCH_SYMBOL(((const uint8_t *)samples)[bit / 8] >> (7 - bit % 8) & 1);
}

ON_CHIP(write_samples)
{
    install(config_for(0));
    assert_ok(rmt_translator_init(0, translate));
    assert_ok(rmt_translator_set_context(0, &bits));
    assert_ok(rmt_write_sample(0, rmt_bench_bytes(), bits / 8, false));
    assert_ok(rmt_wait_tx_done(0, portMAX_DELAY));
}

TEST(items_of_any_length_arrive)
{
    for (size_t count = 1; count < 200; count++) {
        use(count % 2 ? "esp32" : "esp32c3", count / 2 + 1);
        bench_run(write_items);
        assert_sent_bits(0, bits);
        assert_int_equal(bench.result.note_count, 0);
    }
}

TEST(samples_arrive_but_go_twice_if_they_just_fill_the_memory)
{
    for (size_t bytes = 1; bytes <= 20; bytes++) {
        use("esp32", 8 * bytes);
        bench_run(write_samples);
        if (bits != 64) {
            assert_sent_bits(0, bits);
            assert_int_equal(bench.result.note_count, 0);
        } else {
            assert_int_equal(rmt_bench_read(0, 64).correct, 128);
            bench_note(ESPSIM_NOTE_MISUSE, "sends its data twice");
        }
    }
}

TEST(a_translator_that_makes_too_few_items_ends_the_frame)
{
    use("esp32", 240);
    bytes_at_a_time = 3;
    bench_run(write_samples);
    assert_sent_bits(0, 48);
    bench_note(ESPSIM_NOTE_MISUSE, "asked for 64 items and made 48");
}

TEST(a_late_refill_corrupts_the_frame_unless_there_are_more_blocks)
{
    use("esp32", 2400);
    bench.config.assumed.irq_latency = 50 * WAVE_US;
    bench_run(write_samples);
    bench_note(ESPSIM_NOTE_LATE_REFILL, "came 10 us late");
    assert_true(rmt_bench_read(0, bits).correct < bits);
    blocks = 2;
    bench_run(write_samples);
    assert_sent_bits(0, bits);
    assert_no_note(ESPSIM_NOTE_LATE_REFILL);
}

ON_CHIP(write_on_two_channels)
{
    install(config_for(0));
    install(config_for(1));
    assert_ok(rmt_write_items(0, items(), (int)bits, false));
    assert_ok(rmt_write_items(1, items(), (int)bits, true));
}

TEST(channels_whose_blocks_overlap_spoil_each_other)
{
    use("esp32", 500);
    bench_run(write_on_two_channels);
    assert_sent_bits(0, bits);
    assert_sent_bits(1, bits);
    assert_no_note(ESPSIM_NOTE_MISUSE);
    blocks = 2;
    bench_run(write_on_two_channels);
    bench_note(ESPSIM_NOTE_MISUSE, "rmt0 and rmt1 overwrite each other's symbols");
    assert_true(rmt_bench_read(0, bits).correct < bits);
    bits = 63;
    bench_run(write_on_two_channels);
    assert_sent_bits(0, bits);
    assert_no_note(ESPSIM_NOTE_MISUSE);
}

static void count_end(rmt_channel_t channel, void *ends)
{
    ((unsigned *)ends)[channel]++;
}

ON_CHIP(write_in_a_group)
{
    unsigned ends[2] = {0};
    rmt_channel_status_result_t all;
    assert_null(rmt_register_tx_end_callback(count_end, ends).function);
    for (rmt_channel_t channel = 0; channel < 2; channel++) {
        install(config_for(channel));
        assert_ok(rmt_add_channel_to_group(channel));
    }
    assert_ok(rmt_write_items(0, items(), 100, false));
    assert_int_equal(rmt_wait_tx_done(0, 2), ESP_ERR_TIMEOUT);
    assert_ok(rmt_get_channel_status(&all));
    assert_int_equal(all.status[0], RMT_CHANNEL_BUSY);
    assert_int_equal(all.status[1], RMT_CHANNEL_IDLE);
    assert_int_equal(all.status[2], RMT_CHANNEL_UNINIT);
    assert_ok(rmt_write_items(1, items(), 100, true));
    assert_ok(rmt_remove_channel_from_group(1));
    assert_ok(rmt_write_items(1, items(), 100, true));
    assert_true(ends[0] == 1 && ends[1] == 2);
}

TEST(a_group_starts_together_and_each_end_calls_back)
{
    use("esp32s3", 0);
    bench_run(write_in_a_group);
    assert_int_equal(rmt_bench_read(0, 100).first, rmt_bench_read(1, 100).first);
    assert_int_equal(rmt_bench_read(1, 100).correct, 200);
}

ON_CHIP(loop_and_stop)
{
    install(config_for(0));
    assert_ok(rmt_set_tx_loop_mode(0, true));
    assert_ok(rmt_write_items(0, items(), 5, false));
    espsim_spend_time(bench.config.assumed.rmt_restart + 23 * RMT_BENCH_BIT_TIME);
    assert_ok(rmt_tx_stop(0));
    assert_int_equal(rmt_wait_tx_done(0, 1), bits ? ESP_OK : ESP_ERR_TIMEOUT);
}

TEST(a_loop_runs_until_it_is_stopped_and_only_the_esp32_counts_that_as_done)
{
    for (size_t is_esp32 = 0; is_esp32 < 2; is_esp32++) {
        use(is_esp32 ? "esp32" : "esp32s3", is_esp32);
        bench_run(loop_and_stop);
        assert_int_equal(rmt_bench_read(0, 5).count, 23);
        assert_int_equal(rmt_bench_read(0, 5).correct, 23);
    }
}

ON_CHIP(change_settings)
{
    uint32_t hz;
    uint8_t value;
    rmt_config_t config = config_for(0);
    config.flags = RMT_CHANNEL_FLAGS_AWARE_DFS | RMT_CHANNEL_FLAGS_INVERT_SIG;
    config.tx_config.idle_level = RMT_IDLE_LEVEL_HIGH;
    install(config);
    assert_ok(rmt_set_clk_div(0, 2));
    assert_ok(rmt_get_clk_div(0, &value));
    assert_int_equal(value, 2);
    assert_ok(rmt_set_mem_block_num(0, 3));
    assert_ok(rmt_get_mem_block_num(0, &value));
    assert_int_equal(value, 3);
    assert_ok(rmt_get_counter_clock(0, &hz));
    assert_int_equal(hz, bits);
    assert_ok(rmt_write_items(0, &(rmt_item32_t){{{7, 0, 1, 1}}}, 1, true));
    assert_ok(rmt_set_source_clk(0, RMT_BASECLK_APB));
    assert_ok(rmt_set_idle_level(0, false, RMT_IDLE_LEVEL_HIGH));
    assert_ok(rmt_write_items(0, &(rmt_item32_t){{{7, 1, 0, 0}}}, 1, true));
    assert_ok(rmt_set_gpio(0, RMT_MODE_TX, bench.pins[1], true));
}

TEST(settings_reach_the_pin)
{
    for (size_t is_esp32 = 0; is_esp32 < 2; is_esp32++) {
        use(is_esp32 ? "esp32" : "esp32s3", is_esp32 ? 500000 : 20000000);
        bench_run(change_settings);
        const wave_change_t *changes = bench.trace.changes;
        assert_int_equal(bench.trace.first_levels, 0);
        assert_int_equal(changes[1].time - changes[0].time, 7 * WAVE_S / (wave_time_t)bits);
        /* With no idle level of its own, the line stays at the end marker's. */
        assert_int_equal(bench.trace.levels, 3);
    }
}

#define assert_config_refused(change)                                                              \
    do {                                                                                           \
        rmt_config_t config = config_for(1);                                                       \
        (change);                                                                                  \
        assert_int_equal(rmt_config(&config), ESP_ERR_INVALID_ARG);                                \
    } while (0)

ON_CHIP(call_wrongly)
{
    assert_config_refused(config.channel = 2);
    assert_config_refused(config.gpio_num = 22);
    assert_config_refused(config.clk_div = 0);
    assert_config_refused(config.mem_block_num = 0);
    assert_config_refused(config.mem_block_num = 4);
    assert_int_equal(rmt_write_items(0, items(), 1, true), ESP_FAIL);
    assert_int_equal(rmt_wait_tx_done(0, 0), ESP_FAIL);
    assert_int_equal(rmt_translator_init(0, translate), ESP_FAIL);
    assert_int_equal(rmt_driver_install(4, 0, 0), ESP_ERR_INVALID_ARG);
    assert_int_equal(rmt_driver_uninstall(4), ESP_ERR_INVALID_ARG);
    assert_ok(rmt_driver_uninstall(0));
    install(config_for(0));
    assert_int_equal(rmt_driver_install(0, 0, 0), ESP_ERR_INVALID_STATE);
    assert_int_equal(rmt_write_items(2, items(), 1, true), ESP_ERR_INVALID_ARG);
    assert_int_equal(rmt_write_items(0, NULL, 1, true), ESP_FAIL);
    assert_int_equal(rmt_write_items(0, items(), 0, true), ESP_ERR_INVALID_ARG);
    assert_int_equal(rmt_write_sample(0, rmt_bench_bytes(), 1, true), ESP_FAIL);
    assert_int_equal(rmt_translator_init(0, NULL), ESP_ERR_INVALID_ARG);
    assert_ok(rmt_write_items(0, items(), 10, false));
    assert_ok(rmt_driver_uninstall(0));
    rmt_tx_channel_config_t config = rmt_bench_config(1, 48);
    rmt_bench_open(&config);
}

TEST(wrong_calls_get_the_codes_of_esp_idf_and_the_two_drivers_do_not_mix)
{
    use("esp32c3", 0);
    assert_stops(call_wrongly, ESPSIM_PANIC, "both driver/rmt.h and driver/rmt_tx.h");
    bench_note(ESPSIM_NOTE_ABORTED, "rmt_driver_uninstall cut a transmission short");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(items_of_any_length_arrive),
        cmocka_unit_test(samples_arrive_but_go_twice_if_they_just_fill_the_memory),
        cmocka_unit_test(a_translator_that_makes_too_few_items_ends_the_frame),
        cmocka_unit_test(a_late_refill_corrupts_the_frame_unless_there_are_more_blocks),
        cmocka_unit_test(channels_whose_blocks_overlap_spoil_each_other),
        cmocka_unit_test(a_group_starts_together_and_each_end_calls_back),
        cmocka_unit_test(a_loop_runs_until_it_is_stopped_and_only_the_esp32_counts_that_as_done),
        cmocka_unit_test(settings_reach_the_pin),
        cmocka_unit_test(wrong_calls_get_the_codes_of_esp_idf_and_the_two_drivers_do_not_mix),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
