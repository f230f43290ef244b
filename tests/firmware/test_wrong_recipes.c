/* Recipes that circulate in design notes, and are wrong. Each goes through the simulated
 * peripheral, beside its nearest right form, and the checker must tell them apart. */
#include "targets.h"

#include "driver/parlio_tx.h"
#include "driver/uart.h"
#include "esp_heap_caps.h"
#include "esp_lcd_panel_io.h"
#include "esp_lcd_panel_ops.h"
#include "esp_lcd_panel_rgb.h"

enum {
    LANES = 8,
    SPARE_PIN = 13,
    MOST_LEDS = 43,
    SLOT_HZ = 3200000, /* at which a 0 is 1000 and a 1 is 1110 */
};
static const int pins[LANES] = {5, 6, 7, 8, 9, 10, 11, 12};

typedef struct recipe recipe_t;
struct recipe {
    const char *chip;
    void (*send)(recipe_t *recipe);
    size_t lanes;
    uint32_t leds;
    bool wrong;
    bool inverted; /* UART only */

    recording_t recording;
    espsim_result_t result;
    ws_pixel_t expected[LANES][MOST_LEDS];
};

/* Every channel of every LED on a lane holds this. */
static uint8_t shade_of(size_t lane)
{
    return (uint8_t)(0x1b + 0x21 * lane);
}

/* Lane k's wire bit, in bit k. */
static uint8_t plane_of(size_t bit)
{
    unsigned plane = 0;
    for (size_t lane = 0; lane < LANES; lane++)
        plane |= ((unsigned)shade_of(lane) >> (7 - bit % 8) & 1u) << lane;
    return (uint8_t)plane;
}

static size_t frame_slots(const recipe_t *recipe)
{
    return recipe->leds * 24 * 4;
}

static uint8_t *make_slots(const recipe_t *recipe)
{
    uint8_t *slots = heap_caps_calloc(frame_slots(recipe), 1, MALLOC_CAP_DMA);
    for (size_t i = 0; i < frame_slots(recipe); i += 4) {
        slots[i] = 0xff;
        slots[i + 1] = slots[i + 2] = plane_of(i / 4);
    }
    return slots;
}

static void start_recording(recipe_t *recipe)
{
    recording_start(&recipe->recording, pins, recipe->lanes);
    espsim_spend_time(WAVE_MS);
}

static void run_recipe(void *user)
{
    recipe_t *recipe = user;
    recipe->send(recipe);
    espsim_spend_time(10 * WAVE_MS);
}

static const ws_pixel_t *expected_frame(void *context, size_t lane, uint64_t frame, size_t *count)
{
    recipe_t *recipe = context;
    uint16_t shade = shade_of(lane);
    *count = frame ? 0 : recipe->leds;
    for (uint32_t led = 0; led < *count; led++)
        recipe->expected[lane][led] = (ws_pixel_t){led, {{shade, shade, shade}}};
    return recipe->expected[lane];
}

static ws_checker_t *follow(recipe_t *recipe)
{
    espsim_config_t config = espsim_default_config(espsim_chip_find(recipe->chip));
    assert_int_equal(espsim_run(&config, run_recipe, recipe, &recipe->result), ESPSIM_FINISHED);
    ws_lane_t lanes[LANES];
    for (size_t i = 0; i < LANES; i++)
        lanes[i] = (ws_lane_t){.channel = i,
                               .chipset = ledsim_chipset_find("ws2812b"),
                               .leds = recipe->leds,
                               .required = true,
                               .expected_frames = 1};
    ws_rules_t rules = {.expected = {expected_frame, recipe, .exhaustive = true}};
    ws_checker_t *checker = ws_checker_new(lanes, recipe->lanes, &rules);
    recording_replay(&recipe->recording, 0, recipe->recording.end, ws_checker_sink(checker));
    recording_clear(&recipe->recording);
    return checker;
}

/* A bit for each lane that does not pass. */
static unsigned failing_lanes(recipe_t recipe)
{
    g_autoptr(ws_checker_t) checker = follow(&recipe);
    unsigned lanes = 0;
    for (size_t i = 0; i < recipe.lanes; i++) {
        assert_int_not_equal(ws_checker_result(checker, i)->verdict, WS_INCONCLUSIVE);
        lanes |= (unsigned)(ws_checker_result(checker, i)->verdict == WS_FAIL) << i;
    }
    return lanes;
}

static void send_uart(recipe_t *recipe)
{
    static const uint8_t tables[2][4] = {{0x37, 0x07, 0x34, 0x04}, {0x88, 0x8c, 0xc8, 0xcc}};
    uart_config_t config = {.baud_rate = SLOT_HZ,
                            .data_bits = recipe->wrong ? UART_DATA_8_BITS : UART_DATA_6_BITS,
                            .stop_bits = UART_STOP_BITS_1};
    ESP_ERROR_CHECK(uart_driver_install(UART_NUM_1, 256, 0, 0, NULL, 0));
    ESP_ERROR_CHECK(uart_param_config(UART_NUM_1, &config));
    ESP_ERROR_CHECK(uart_set_line_inverse(UART_NUM_1, recipe->inverted ? UART_SIGNAL_TXD_INV : 0));
    ESP_ERROR_CHECK(uart_set_pin(UART_NUM_1, pins[0], -1, -1, -1));
    uint8_t characters[MOST_LEDS * 12];
    for (size_t i = 0; i < sizeof characters; i++)
        characters[i] = tables[recipe->wrong][shade_of(0) >> (6 - i % 4 * 2) & 3];
    start_recording(recipe);
    uart_write_bytes(UART_NUM_1, characters, recipe->leds * 12);
}

TEST(uart_bytes_88_8c_c8_cc_fail_inverted_or_not)
{
    recipe_t recipe = {
        .chip = "esp32s3", .send = send_uart, .lanes = 1, .leds = 8, .inverted = true};
    assert_int_equal(failing_lanes(recipe), 0);
    recipe.wrong = true;
    assert_int_equal(failing_lanes(recipe), 1);
    recipe.inverted = false;
    g_autoptr(ws_checker_t) checker = follow(&recipe);
    assert_int_equal(ws_checker_result(checker, 0)->verdict, WS_FAIL);
    assert_true(ws_checker_result(checker, 0)->ends_high);
}

static void send_one_rgb_line(recipe_t *recipe)
{
    esp_lcd_rgb_panel_config_t config = {
        .clk_src = LCD_CLK_SRC_DEFAULT,
        .timings = {.pclk_hz = SLOT_HZ,
                    .h_res = (uint32_t)frame_slots(recipe),
                    .v_res = 1,
                    .hsync_pulse_width = 1,
                    .vsync_pulse_width = 1},
        .data_width = LANES,
        .hsync_gpio_num = -1,
        .vsync_gpio_num = -1,
        .de_gpio_num = -1,
        .pclk_gpio_num = -1,
        .disp_gpio_num = -1,
        .flags.refresh_on_demand = true,
    };
    for (size_t i = 0; i < LANES; i++)
        config.data_gpio_nums[i] = pins[i];
    esp_lcd_panel_handle_t panel;
    ESP_ERROR_CHECK(esp_lcd_new_rgb_panel(&config, &panel));
    ESP_ERROR_CHECK(esp_lcd_panel_init(panel));
    ESP_ERROR_CHECK(
        esp_lcd_panel_draw_bitmap(panel, 0, 0, (int)frame_slots(recipe), 1, make_slots(recipe)));
    start_recording(recipe);
    ESP_ERROR_CHECK(esp_lcd_rgb_panel_refresh(panel));
}

TEST(a_whole_strip_on_one_rgb_line_fails_past_42_leds)
{
    recipe_t recipe = {.chip = "esp32p4", .send = send_one_rgb_line, .lanes = LANES, .leds = 42};
    assert_int_equal(failing_lanes(recipe), 0);
    recipe.leds++;
    assert_int_equal(failing_lanes(recipe), 0xff);
    ws_checker_free(follow(&recipe));
    assert_non_null(espsim_find_note(&recipe.result, ESPSIM_NOTE_WRAPPED));
}

static void send_i80(recipe_t *recipe)
{
    esp_lcd_i80_bus_config_t bus_config = {.clk_src = LCD_CLK_SRC_DEFAULT,
                                           .dc_gpio_num = SPARE_PIN,
                                           .wr_gpio_num = SPARE_PIN,
                                           .bus_width = LANES,
                                           .max_transfer_bytes = frame_slots(recipe)};
    for (size_t i = 0; i < LANES; i++)
        bus_config.data_gpio_nums[i] = pins[i];
    esp_lcd_panel_io_i80_config_t io_config = {.cs_gpio_num = -1,
                                               .pclk_hz = SLOT_HZ,
                                               .trans_queue_depth = 1,
                                               .lcd_cmd_bits = 8,
                                               .lcd_param_bits = 8};
    esp_lcd_i80_bus_handle_t bus;
    esp_lcd_panel_io_handle_t io;
    ESP_ERROR_CHECK(esp_lcd_new_i80_bus(&bus_config, &bus));
    ESP_ERROR_CHECK(esp_lcd_new_panel_io_i80(bus, &io_config, &io));
    start_recording(recipe);
    ESP_ERROR_CHECK(esp_lcd_panel_io_tx_color(io, recipe->wrong ? 0x2c : -1, make_slots(recipe),
                                              frame_slots(recipe)));
}

TEST(a_dummy_i80_command_of_2c_spoils_lanes_2_3_and_5)
{
    recipe_t recipe = {.chip = "esp32s3", .send = send_i80, .lanes = LANES, .leds = 8};
    assert_int_equal(failing_lanes(recipe), 0);
    recipe.wrong = true;
    assert_int_equal(failing_lanes(recipe), 0x2c);
}

static void send_parlio(recipe_t *recipe, uint32_t clock_hz, const uint8_t *slots, size_t count)
{
    parlio_tx_unit_config_t config = {.clk_src = PARLIO_CLK_SRC_DEFAULT,
                                      .clk_in_gpio_num = -1,
                                      .output_clk_freq_hz = clock_hz,
                                      .data_width = LANES,
                                      .clk_out_gpio_num = -1,
                                      .valid_gpio_num = -1,
                                      .trans_queue_depth = 1,
                                      .max_transfer_size = count};
    for (size_t i = 0; i < LANES; i++)
        config.data_gpio_nums[i] = pins[i];
    parlio_tx_unit_handle_t unit;
    parlio_tx_unit_handle_t second;
    ESP_ERROR_CHECK(parlio_new_tx_unit(&config, &unit));
    assert_int_equal(parlio_new_tx_unit(&config, &second), ESP_ERR_NOT_FOUND);
    ESP_ERROR_CHECK(parlio_tx_unit_enable(unit));
    start_recording(recipe);
    ESP_ERROR_CHECK(
        parlio_tx_unit_transmit(unit, slots, 8 * count, &(parlio_transmit_config_t){0}));
}

static void send_parlio_one_sample_a_bit(recipe_t *recipe)
{
    uint8_t *samples = make_slots(recipe);
    for (size_t bit = 0; bit < frame_slots(recipe) / 4; bit++)
        samples[bit] = plane_of(bit);
    send_parlio(recipe, SLOT_HZ / 4, samples, frame_slots(recipe) / 4);
}

static void send_parlio_in_either_order(recipe_t *recipe)
{
    uint8_t *slots = make_slots(recipe);
    for (size_t i = 0; recipe->wrong && i < frame_slots(recipe); i++) {
        unsigned mirrored = 0;
        for (unsigned lane = 0; lane < LANES; lane++)
            mirrored = mirrored << 1 | ((unsigned)slots[i] >> lane & 1u);
        slots[i] = (uint8_t)mirrored;
    }
    send_parlio(recipe, SLOT_HZ, slots, frame_slots(recipe));
}

TEST(parlio_fails_with_lane_0_in_the_top_bit_or_one_sample_a_bit)
{
    recipe_t recipe = {
        .chip = "esp32p4", .send = send_parlio_in_either_order, .lanes = LANES, .leds = 8};
    assert_int_equal(failing_lanes(recipe), 0);
    recipe.wrong = true;
    g_autoptr(ws_checker_t) checker = follow(&recipe);
    const ws_finding_t *pixel = ws_finding(ws_checker_result(checker, 0), WS_PIXEL);
    assert_non_null(pixel);
    assert_int_equal(pixel->first.found.channel[0], shade_of(LANES - 1));

    recipe.send = send_parlio_one_sample_a_bit;
    assert_int_equal(failing_lanes(recipe), 0xff);
}

/* The rest need no ESP-IDF calls of their own: a port will send any triplet. */
static bench_t *send_triplet(const target_t *target, uint32_t clock_hz, ledsim_triplet_t triplet,
                             const char *chipset)
{
    bench_t *bench = bench_of(target, 1, 10, chipset);
    bench->buses[0].config.options.clock_hz = clock_hz;
    bench->buses[0].strips[0].timing = (ledsim_timing_t){LEDSIM_TIMING_CUSTOM, triplet};
    bench_run(bench, bench_two_frames);
    bench_check_from(bench, 0);
    return bench;
}

TEST(rgb_with_1_and_2_high_slots_of_4_suits_only_the_original)
{
    ledsim_triplet_t triplet = {312, 312, 625};
    g_autoptr(bench_t) original = send_triplet(&targets[1], SLOT_HZ, triplet, "ws2812-original");
    assert_lane_passes(bench_lane(original, 0), 2);
    g_autoptr(bench_t) later = send_triplet(&targets[1], SLOT_HZ, triplet, "ws2812b");
    const ws_finding_t *t1h = ws_finding(bench_lane(later, 0), WS_T1H);
    assert_true(t1h && t1h->is_error);
    assert_int_equal(t1h->first.value, 625 * WAVE_NS);
}

TEST(spi_symbols_100_and_110_suit_only_some_revisions)
{
    ledsim_triplet_t triplet = {400, 400, 400};
    g_autoptr(bench_t) suited = send_triplet(&targets[3], 2500000, triplet, "ws2812b");
    assert_int_equal(bench_lane(suited, 0)->finding_count, 0);
    g_autoptr(bench_t) original = send_triplet(&targets[3], 2500000, triplet, "ws2812-original");
    assert_non_null(ws_finding(bench_lane(original, 0), WS_T1L));
    g_autoptr(bench_t) v5 = send_triplet(&targets[3], 2500000, triplet, "ws2812b-v5");
    assert_non_null(ws_finding(bench_lane(v5, 0), WS_T0H));
    assert_int_equal(bench_lane(v5, 0)->verdict, WS_FAIL);
}

/* At 20 MHz, 8 lanes read 20 MB/s, and 16 lanes twice that. */
TEST(quad_psram_feeds_8_i80_lanes_and_not_16)
{
    for (unsigned lanes = 8; lanes <= 16; lanes += 8) {
        g_autoptr(bench_t) bench = bench_of(&targets[0], lanes, 30, "ws2812");
        bench->sim.psram = ESPSIM_MEMORY_QUAD;
        bench->buses[0].wiring.memory = LEDSIM_ESP_MEMORY_PSRAM;
        bench_run(bench, bench_two_frames);
        bench_check_from(bench, 0);
        assert_int_equal(bench_lane(bench, 0)->verdict, lanes == 8 ? WS_PASS : WS_FAIL);
        assert_int_equal(espsim_find_note(&bench->result, ESPSIM_NOTE_UNDERRUN) != NULL,
                         lanes == 16);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(uart_bytes_88_8c_c8_cc_fail_inverted_or_not),
        cmocka_unit_test(a_whole_strip_on_one_rgb_line_fails_past_42_leds),
        cmocka_unit_test(a_dummy_i80_command_of_2c_spoils_lanes_2_3_and_5),
        cmocka_unit_test(parlio_fails_with_lane_0_in_the_top_bit_or_one_sample_a_bit),
        cmocka_unit_test(rgb_with_1_and_2_high_slots_of_4_suits_only_the_original),
        cmocka_unit_test(spi_symbols_100_and_110_suit_only_some_revisions),
        cmocka_unit_test(quad_psram_feeds_8_i80_lanes_and_not_16),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
