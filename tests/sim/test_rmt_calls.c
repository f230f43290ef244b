/* What driver/rmt_tx.h accepts and refuses, and how its channels share the chip. */
#include "rmt_bench.h"

#include "driver/gpio.h"
#include "esp_clk_tree.h"

#define MHZ 1000000

static rmt_tx_channel_config_t config;
static esp_err_t code;
static size_t opened;

ON_CHIP(try_config)
{
    rmt_channel_handle_t channel;
    code = rmt_new_tx_channel(&config, &channel);
    if (code == ESP_OK)
        assert_ok(rmt_del_channel(channel));
}

#define assert_gives(chip, change, expected)                                                       \
    do {                                                                                           \
        bench_use(chip);                                                                           \
        config = rmt_bench_config(0, 64);                                                          \
        (change);                                                                                  \
        bench_run(try_config);                                                                     \
        assert_int_equal(code, expected);                                                          \
        assert_int_equal(bench.result.leaked_bytes, 0);                                            \
    } while (0)

TEST(bad_settings_get_the_codes_of_esp_idf)
{
    assert_gives("esp32s3", config.intr_priority = 3, ESP_OK);
    assert_gives("esp32s3", config.intr_priority = 4, ESP_ERR_INVALID_ARG);
    assert_gives("esp32s3", config.intr_priority = -1, ESP_ERR_INVALID_ARG);
    assert_gives("esp32s3", config.resolution_hz = 0, ESP_ERR_INVALID_ARG);
    assert_gives("esp32s3", config.resolution_hz = 161 * MHZ, ESP_ERR_INVALID_ARG);
    assert_gives("esp32s3", config.resolution_hz = 1000, ESP_ERR_INVALID_ARG);
    assert_gives("esp32s3", config.resolution_hz = 1300, ESP_OK);
    assert_gives("esp32s3", config.trans_queue_depth = 0, ESP_ERR_INVALID_ARG);
    assert_gives("esp32s3", config.trans_queue_depth = SIZE_MAX, ESP_ERR_NO_MEM);
    assert_gives("esp32s3", config.gpio_num = 22, ESP_ERR_INVALID_ARG);
    assert_gives("esp32s3", config.clk_src = 0, ESP_ERR_INVALID_ARG);
    assert_gives("esp32s3", config.mem_block_symbols = 46, ESP_ERR_INVALID_ARG);
    assert_gives("esp32s3", config.mem_block_symbols = 49, ESP_ERR_INVALID_ARG);
    assert_gives("esp32s3", config.mem_block_symbols = 384, ESP_OK);
    assert_gives("esp32s3", config.mem_block_symbols = 386, ESP_ERR_NOT_FOUND);
    assert_gives("esp32s3", (config.flags.with_dma = 1, config.mem_block_symbols = 2046), ESP_OK);
    assert_gives("esp32s3", (config.flags.with_dma = 1, config.mem_block_symbols = 2048),
                 ESP_ERR_INVALID_ARG);
    assert_gives("esp32s3", config.flags.allow_pd = 1, ESP_ERR_NOT_SUPPORTED);
    assert_gives("esp32c6", config.flags.allow_pd = 1, ESP_OK);
    assert_gives("esp32c6", config.flags.with_dma = 1, ESP_ERR_NOT_SUPPORTED);
    assert_gives("esp32h2", config.clk_src = RMT_CLK_SRC_PLL_F80M, ESP_ERR_INVALID_ARG);
    assert_gives("esp32", config.mem_block_symbols = 48, ESP_ERR_INVALID_ARG);
    assert_gives("esp32c2", config.intr_priority = 0, ESP_ERR_NOT_SUPPORTED);
}

TEST(a_divider_that_misses_is_noted_and_one_out_of_range_asserts_on_the_esp32)
{
    assert_gives("esp32h2", config.resolution_hz = 10 * MHZ, ESP_OK);
    bench_note(ESPSIM_NOTE_CLOCK, "gives 10.66667 MHz");
    bench_use("esp32");
    config = rmt_bench_config(0, 64);
    config.resolution_hz = 100000;
    assert_stops(try_config, ESPSIM_PANIC, "cannot make 0.1 MHz from 80 MHz");
}

ON_CHIP(read_default_clock)
{
    uint32_t hz = 0;
    assert_ok(esp_clk_tree_src_get_freq_hz((soc_module_clk_t)RMT_CLK_SRC_DEFAULT,
                                           ESP_CLK_TREE_SRC_FREQ_PRECISION_CACHED, &hz));
    assert_int_equal(hz, bench.config.chip == espsim_chip_find("esp32h2") ? 32 * MHZ : 80 * MHZ);
}

ON_CHIP(open_all)
{
    rmt_channel_handle_t channel;
    opened = 0;
    while ((code = rmt_new_tx_channel(&config, &channel)) == ESP_OK)
        config.gpio_num = bench.pins[++opened];
    assert_int_equal(code, ESP_ERR_NOT_FOUND);
}

TEST(each_chip_has_its_clock_and_a_borrowed_block_costs_a_channel)
{
    static const struct {
        const char *chip;
        size_t symbols, channels;
    } cases[] = {
        {"esp32", 64, 8},    {"esp32", 66, 4},   {"esp32", 512, 1},  {"esp32s2", 64, 4},
        {"esp32s2", 128, 2}, {"esp32s3", 48, 4}, {"esp32s3", 96, 2}, {"esp32s3", 144, 2},
        {"esp32s3", 192, 1}, {"esp32p4", 48, 4}, {"esp32c3", 48, 2}, {"esp32c3", 96, 1},
        {"esp32c5", 48, 2},  {"esp32c6", 48, 2}, {"esp32h2", 48, 2}, {"esp32h2", 194, 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        bench_run_on(cases[i].chip, read_default_clock);
        config = rmt_bench_config(0, cases[i].symbols);
        bench_run(open_all);
        assert_int_equal(opened, cases[i].channels);
    }
}

ON_CHIP(share_the_group)
{
    rmt_channel_handle_t first;
    rmt_channel_handle_t second;
    config = rmt_bench_config(0, 48);
    config.intr_priority = 1;
    assert_ok(rmt_new_tx_channel(&config, &first));
    config.intr_priority = 2;
    assert_int_equal(rmt_new_tx_channel(&config, &second), ESP_ERR_INVALID_ARG);
    config.intr_priority = 0;
    config.clk_src = RMT_CLK_SRC_XTAL;
    assert_int_equal(rmt_new_tx_channel(&config, &second), ESP_ERR_INVALID_ARG);
    config.clk_src = RMT_CLK_SRC_APB;
    config.resolution_hz = 100000;
    assert_int_equal(rmt_new_tx_channel(&config, &second), ESP_ERR_INVALID_ARG);

    /* Once the last channel has gone, the next chooses afresh. */
    assert_ok(rmt_del_channel(first));
    config.clk_src = RMT_CLK_SRC_XTAL;
    config.flags.with_dma = true;
    assert_ok(rmt_new_tx_channel(&config, &first));
    assert_int_equal(rmt_new_tx_channel(&config, &second), ESP_ERR_NOT_FOUND);
}

TEST(the_first_channel_fixes_the_clock_and_the_priority)
{
    bench_run_on("esp32s3", share_the_group);
    bench_note(ESPSIM_NOTE_REFUSED, "only RMT channel 3 has DMA");
}

ON_CHIP(call_out_of_turn)
{
    rmt_channel_handle_t channel;
    rmt_sync_manager_handle_t manager;
    rmt_sync_manager_config_t members = {&channel, 1};
    rmt_encoder_handle_t encoder = rmt_bench_bytes_encoder();
    rmt_transmit_config_t once = {0};
    config = rmt_bench_config(0, 48);
    assert_int_equal(rmt_new_tx_channel(&config, NULL), ESP_ERR_INVALID_ARG);
    assert_ok(rmt_new_tx_channel(&config, &channel));
    assert_int_equal(rmt_disable(channel), ESP_ERR_INVALID_STATE);
    assert_int_equal(rmt_new_sync_manager(&members, &manager), ESP_ERR_INVALID_STATE);
    assert_ok(rmt_enable(channel));
    assert_int_equal(rmt_enable(channel), ESP_ERR_INVALID_STATE);
    assert_int_equal(rmt_del_channel(channel), ESP_ERR_INVALID_STATE);
    assert_int_equal(rmt_tx_switch_gpio(channel, bench.pins[1], false), ESP_ERR_INVALID_STATE);
    assert_ok(rmt_new_sync_manager(&members, &manager));
    assert_int_equal(rmt_new_sync_manager(&members, &manager), ESP_ERR_NOT_FOUND);
    assert_ok(rmt_sync_reset(manager));
    assert_ok(rmt_del_sync_manager(manager));
    assert_ok(rmt_apply_carrier(channel, NULL));

    assert_int_equal(rmt_transmit(channel, NULL, "a", 1, &once), ESP_ERR_INVALID_ARG);
    assert_int_equal(rmt_transmit(channel, encoder, NULL, 1, &once), ESP_ERR_INVALID_ARG);
    assert_int_equal(rmt_transmit(channel, encoder, "a", 0, &once), ESP_ERR_INVALID_ARG);
    assert_int_equal(rmt_transmit(channel, encoder, "a", 1, NULL), ESP_ERR_INVALID_ARG);
    assert_int_equal(rmt_tx_wait_all_done(NULL, 0), ESP_ERR_INVALID_ARG);
    assert_int_equal(rmt_tx_register_event_callbacks(channel, NULL, NULL), ESP_ERR_INVALID_ARG);
    assert_int_equal(rmt_bytes_encoder_update_config(encoder, NULL), ESP_ERR_INVALID_ARG);
    assert_int_equal(rmt_new_simple_encoder(NULL, &encoder), ESP_ERR_INVALID_ARG);
    assert_int_equal(rmt_encoder_reset(NULL), ESP_ERR_INVALID_ARG);
    assert_ok(rmt_del_encoder(encoder));
    assert_ok(rmt_disable(channel));
    assert_ok(rmt_del_channel(channel));
    rmt_enable(channel);
}

TEST(calls_out_of_turn_are_refused)
{
    bench_use("esp32s3");
    assert_stops(call_out_of_turn, ESPSIM_PANIC, "rmt_enable was given a channel that has been");
}

ON_CHIP(ask_too_much_of_the_esp32)
{
    config = rmt_bench_config(0, 64);
    rmt_channel_handle_t channel = rmt_bench_open(&config);
    rmt_sync_manager_handle_t manager;
    assert_int_equal(rmt_new_sync_manager(&(rmt_sync_manager_config_t){&channel, 1}, &manager),
                     ESP_ERR_NOT_SUPPORTED);
    assert_int_equal(rmt_transmit(channel, rmt_bench_bytes_encoder(), "a", 1,
                                  &(rmt_transmit_config_t){.loop_count = 2}),
                     ESP_ERR_NOT_SUPPORTED);
    rmt_apply_carrier(channel, &(rmt_carrier_config_t){.frequency_hz = 38000});
}

TEST(the_esp32_cannot_sync_or_count_loops_and_no_chip_has_a_carrier)
{
    bench_use("esp32");
    assert_stops(ask_too_much_of_the_esp32, ESPSIM_PANIC, "RMT's carrier is not simulated");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_settings_get_the_codes_of_esp_idf),
        cmocka_unit_test(a_divider_that_misses_is_noted_and_one_out_of_range_asserts_on_the_esp32),
        cmocka_unit_test(each_chip_has_its_clock_and_a_borrowed_block_costs_a_channel),
        cmocka_unit_test(the_first_channel_fixes_the_clock_and_the_priority),
        cmocka_unit_test(calls_out_of_turn_are_refused),
        cmocka_unit_test(the_esp32_cannot_sync_or_count_loops_and_no_chip_has_a_carrier),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
