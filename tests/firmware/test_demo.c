/* The demo's own app_main, from its first frame to the first after it has switched a chipset. */
#include "bench.h"

enum {
    LANES = 17,
    RMT_LANE = 16,
    LEDS = 300,
    SWITCHED_LANE = 7,
    STRESS_FRAME = 3,
    SWITCH_FRAME = 4,
};
#define FRAME_PERIOD (250 * WAVE_MS)

void app_main(void);

static void record_demo(void *recording)
{
    static const int pins[LANES] = {1, 2, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 21};
    recording_start(recording, pins, LANES);
    app_main();
}

static bool is_16_bit(size_t lane)
{
    return lane >= 8 && lane != RMT_LANE;
}

typedef struct {
    unsigned first_frame;
    ws_pixel_t pixels[LANES][LEDS];
} scene_t;

static const ws_pixel_t *expected_frame(void *context, size_t lane, uint64_t frame, size_t *count)
{
    scene_t *scene = context;
    frame += scene->first_frame;
    uint64_t step = frame - (frame > STRESS_FRAME);
    for (uint32_t led = 0; led < LEDS; led++) {
        uint8_t along = (uint8_t)(led * 256 / LEDS + step * 16);
        uint8_t gradient[] = {along, (uint8_t)(lane * 16), (uint8_t)(255 - along)};
        uint8_t stress = lane % 2 ? 0xaa : 0x55;
        scene->pixels[lane][led].led = led;
        for (size_t i = 0; i < 3; i++) {
            scene->pixels[lane][led].color.channel[i] =
                (uint16_t)((frame == STRESS_FRAME ? stress : gradient[i]) *
                           (is_16_bit(lane) ? 257 : 1));
        }
    }
    *count = LEDS;
    return scene->pixels[lane];
}

/* Returns the switched lane's T1H. */
static wave_time_t check_frames(const recording_t *recording, unsigned first, unsigned count,
                                const char *switched_part)
{
    ws_lane_t lanes[LANES];
    for (size_t i = 0; i < LANES; i++) {
        const char *part = is_16_bit(i) ? "ws2816" : "ws2812";
        lanes[i] =
            (ws_lane_t){.channel = i,
                        .chipset = ledsim_chipset_find(i == SWITCHED_LANE ? switched_part : part),
                        .leds = LEDS,
                        .required = true,
                        .expected_frames = count};
    }
    g_autofree scene_t *scene = g_new0(scene_t, 1);
    scene->first_frame = first;
    ws_rules_t rules = {.expected = {expected_frame, scene, .exhaustive = true}};
    g_autoptr(ws_checker_t) checker = ws_checker_new(lanes, LANES, &rules);
    wave_time_t from = first ? first * FRAME_PERIOD - FRAME_PERIOD / 2 : 0;
    recording_replay(recording, from, (first + count) * FRAME_PERIOD - FRAME_PERIOD / 2,
                     ws_checker_sink(checker));
    for (size_t i = 0; i < LANES; i++) {
        assert_lane_passes(ws_checker_result(checker, i), count);
        assert_int_equal(ws_checker_result(checker, i)->pixels_compared, count * LEDS);
    }
    return ws_checker_result(checker, SWITCHED_LANE)->times[WS_TIME_T1H].max;
}

TEST(the_demo_verifies_before_and_after_its_switch)
{
    recording_t recording;
    g_autofree espsim_result_t *result = g_new(espsim_result_t, 1);
    espsim_config_t config = espsim_default_config(espsim_chip_find("esp32s3"));
    config.time_limit = (SWITCH_FRAME + 1) * FRAME_PERIOD - FRAME_PERIOD / 4;
    assert_int_equal(espsim_run(&config, record_demo, &recording, result), ESPSIM_TIME_LIMIT);
    if (result->note_count)
        fail_msg("%s", result->notes[0].message);

    wave_time_t before = check_frames(&recording, 0, SWITCH_FRAME, "ws2812");
    wave_time_t after = check_frames(&recording, SWITCH_FRAME, 1, "sk6812-early");
    assert_true(after < before);
    recording_clear(&recording);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_demo_verifies_before_and_after_its_switch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
