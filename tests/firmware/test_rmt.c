/* What only the RMT port has: its channels' memory, and the deadline for refilling it. */
#include "targets.h"

static const struct {
    const char *name;
    unsigned block_symbols;
    unsigned blocks_by_lanes[8]; /* the default for 1 lane, 2 lanes and so on */
} chips[] = {
    {"esp32", 64, {8, 4, 2, 2, 1, 1, 1, 1}},
    {"esp32s2", 64, {4, 2, 1, 1}},
    {"esp32s3", 48, {8, 3, 1, 1}},
    {"esp32p4", 48, {8, 3, 1, 1}},
    {"esp32c3", 48, {4, 1}},
    {"esp32c6", 48, {4, 1}},
    {"esp32c5", 48, {4, 1}},
    {"esp32h2", 48, {4, 1}},
};

static bench_t *rmt_bench(const char *chip, unsigned lanes, uint32_t leds, const char *chipset)
{
    return bench_of(&(target_t){chip, ledsim_esp_rmt_init, lanes}, lanes, leds, chipset);
}

static unsigned symbols_taken(const bench_t *bench)
{
    return ledsim_esp_state(&bench->buses[0].port).rmt_symbols;
}

TEST(by_default_the_lanes_share_as_much_memory_as_they_can)
{
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        for (unsigned lanes = 1; lanes <= 8 && chips[i].blocks_by_lanes[lanes - 1]; lanes++) {
            g_autoptr(bench_t) bench = rmt_bench(chips[i].name, lanes, 30, "ws2812");
            assert_round_trip(bench);
            assert_int_equal(symbols_taken(bench),
                             chips[i].blocks_by_lanes[lanes - 1] * chips[i].block_symbols);
            assert_string_equal(bench->log, "");
        }
    }
}

/* Half a block is one LED: of 24 bits where a block has 48 symbols, and of 32 where it has 64. */
TEST(frames_that_end_around_each_half_of_the_memory_pass_on_every_chip)
{
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        const char *part = chips[i].block_symbols == 48 ? "ws2812" : "sk6812-rgbw";
        for (unsigned blocks = 1; blocks <= chips[i].blocks_by_lanes[0]; blocks *= 2) {
            for (unsigned round = blocks == 1; round < 4 * 3; round++) {
                uint32_t leds = (round / 3 + 1) * blocks + round % 3 - 1;
                g_autoptr(bench_t) bench = rmt_bench(chips[i].name, 1, leds, part);
                bench->buses[0].wiring.rmt_symbols = blocks * chips[i].block_symbols;
                assert_round_trip(bench);
            }
        }
    }
}

/* A DMA buffer has any even size, so its halves end at every symbol of a byte, and at the latch. */
TEST(a_dma_buffer_of_any_size_passes)
{
    for (unsigned symbols = 48; symbols <= 102; symbols += 2) {
        for (uint32_t leds = 1; leds <= 5; leds++) {
            g_autoptr(bench_t) bench =
                rmt_bench(leds % 2 ? "esp32s3" : "esp32p4", 1, leds, "ws2812");
            bench->buses[0].wiring.rmt_dma = true;
            bench->buses[0].wiring.rmt_symbols = symbols;
            assert_round_trip(bench);
            assert_int_equal(symbols_taken(bench), symbols);
        }
    }
}

TEST(a_refill_may_be_late_by_half_the_memory_and_no_more)
{
    static const struct {
        unsigned asked;
        bool dma;
        unsigned taken;
    } cases[] = {{48, false, 48}, {50, false, 96}, {0, false, 384}, {0, true, 2046}};
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        g_autoptr(bench_t) bench = rmt_bench("esp32s3", 1, 200, "ws2812");
        bench->buses[0].wiring.rmt_symbols = cases[i / 2].asked;
        bench->buses[0].wiring.rmt_dma = cases[i / 2].dma;
        wave_time_t deadline = cases[i / 2].taken / 2 * 1250 * WAVE_NS;
        bench->sim.assumed.irq_latency = deadline + (i % 2 ? WAVE_US : -WAVE_US);
        bench_run(bench, bench_two_frames);
        assert_int_equal(symbols_taken(bench), cases[i / 2].taken);
        if (i % 2)
            assert_non_null(espsim_find_note(&bench->result, ESPSIM_NOTE_LATE_REFILL));
        else
            bench_assert_passes(bench);
    }
}

/* The buffer's size and the bit's length stay the same, so the port is not opened again. */
static void trade_lengths_and_retime(bench_t *bench)
{
    bench_bus_t *bus = &bench->buses[0];
    assert_int_equal(bench_show(bench), LEDSIM_OK);
    assert_int_equal(ledsim_wait(&bus->driver, 1000000), LEDSIM_OK);
    bench->sent_count = 0;
    *(wave_time_t *)bench->user = recording_now(&bench->recording) - 200 * WAVE_US;

    ledsim_strip_t first = bus->strips[0];
    bus->strips[0] = bus->strips[1];
    bus->strips[1] = first;
    bus->strips[0].timing = (ledsim_timing_t){LEDSIM_TIMING_CUSTOM, {400, 400, 450}};
    for (unsigned lane = 0; lane < 2; lane++)
        assert_int_equal(ledsim_attach(&bus->driver, lane, &bus->strips[lane]), LEDSIM_OK);
    bench_two_frames(bench);
    assert_memory_equal(&ledsim_current_plan(&bus->driver)->layout, &bus->plan.layout,
                        sizeof bus->plan.layout);
}

TEST(a_lane_takes_a_new_length_and_timing_on_an_open_port)
{
    wave_time_t from = 0;
    g_autoptr(bench_t) bench = rmt_bench("esp32s3", 2, 20, "ws2812");
    bench->user = &from;
    bench->buses[0].strips[1].leds = 7;
    bench_run(bench, trade_lengths_and_retime);
    bench_check_from(bench, from);
    for (size_t lane = 0; lane < 2; lane++)
        assert_lane_passes(bench_lane(bench, lane), 2);
    assert_int_equal(bench_lane(bench, 0)->times[WS_TIME_T0H].max, 400 * WAVE_NS);
}

TEST(two_ports_that_share_the_memory_have_their_own_bit_lengths)
{
    g_autoptr(bench_t) bench = rmt_bench("esp32s3", 1, 30, "ws2812");
    bench->buses[0].wiring.rmt_symbols = 96;
    bench_add(bench, ledsim_esp_rmt_init, 1, 30, "ucs1903")->wiring.rmt_symbols = 6 * 48;
    assert_round_trip(bench);
    assert_true(bench_lane(bench, 0)->times[WS_TIME_PERIOD].max <
                bench_lane(bench, 1)->times[WS_TIME_PERIOD].min);
}

typedef struct {
    ledsim_esp_port_t port;
    ledsim_driver_t driver;
    recording_t recording;
} sparse_t;

/* Lane 0 has a strip and no pin, and lane 1 a pin and no strip. */
static void send_on_sparse_lanes(void *user)
{
    static const uint8_t pixels[2][3] = {{0, 0, 0}, {0xff, 0xff, 0xff}};
    sparse_t *sparse = user;
    ledsim_esp_config_t wiring = {.pins = {-1, 4, 5}, .lanes = 3};
    ledsim_strip_t strip = {.pixels = pixels[0], .leds = 2, .chipset = &ledsim_chipset_ws2812b};
    assert_int_equal(ledsim_esp_rmt_init(&sparse->port, &wiring), LEDSIM_OK);
    ledsim_begin(&sparse->driver, &(ledsim_config_t){.port = &sparse->port.port});
    assert_int_equal(ledsim_attach(&sparse->driver, 0, &strip), LEDSIM_OK);
    assert_int_equal(ledsim_show(&sparse->driver), LEDSIM_OK);
    assert_int_equal(ledsim_wait(&sparse->driver, 10000), LEDSIM_OK);

    strip.leds = 1;
    assert_int_equal(ledsim_attach(&sparse->driver, 2, &strip), LEDSIM_OK);
    assert_int_equal(ledsim_prepare(&sparse->driver), LEDSIM_OK);
    recording_start(&sparse->recording, wiring.pins + 1, 2);
    assert_int_equal(ledsim_show(&sparse->driver), LEDSIM_OK);
    assert_int_equal(ledsim_end(&sparse->driver), LEDSIM_OK);
}

TEST(a_lane_that_is_not_wired_takes_no_channel)
{
    g_autofree sparse_t *sparse = g_new0(sparse_t, 1);
    g_autofree espsim_result_t *result = g_new(espsim_result_t, 1);
    espsim_config_t config = espsim_default_config(espsim_chip_find("esp32s3"));
    assert_int_equal(espsim_run(&config, send_on_sparse_lanes, sparse, result), ESPSIM_FINISHED);
    assert_int_equal(ledsim_esp_state(&sparse->port).rmt_symbols, 3 * 48);
    assert_int_equal(recording_count_edges(&sparse->recording, 0, 0, WAVE_MAX_TIME), 0);
    assert_int_equal(recording_count_edges(&sparse->recording, 1, 0, WAVE_MAX_TIME), 2 * 24);
    recording_clear(&sparse->recording);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(by_default_the_lanes_share_as_much_memory_as_they_can),
        cmocka_unit_test(frames_that_end_around_each_half_of_the_memory_pass_on_every_chip),
        cmocka_unit_test(a_dma_buffer_of_any_size_passes),
        cmocka_unit_test(a_refill_may_be_late_by_half_the_memory_and_no_more),
        cmocka_unit_test(a_lane_takes_a_new_length_and_timing_on_an_open_port),
        cmocka_unit_test(two_ports_that_share_the_memory_have_their_own_bit_lengths),
        cmocka_unit_test(a_lane_that_is_not_wired_takes_no_channel),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
