/* A healthy signal never fails: whatever its part, its timing inside the windows, the analyser's
 * rate, crystal and trigger, and the signals beside it. */
#include "scenes.h"

static void darken(scene_t *scene)
{
    for (guint i = 0; i < scene->bits->len; i++) {
        ws_cycle_t *bit = bit_at(scene, 0, i);
        if (i % scene->frame_bits >= ws_head_of(scene->chipset).bits)
            *bit =
                (ws_cycle_t){scene->high[0], bit->low == scene->reset ? bit->low : scene->low[0]};
    }
}

static ledsim_verdict_t verdict_of(uint64_t seed)
{
    static const wave_time_t samples[] = {0,     NS(10), NS(20), NS(40), 41667,
                                          41667, NS(50), 62500,  83333,  NS(125)};
    g_auto(scene_t) scene = scene_new(seed, 0);
    if (!pick(&scene, 8))
        darken(&scene);
    line_t lines[2] = {line_of(&scene)};
    lines[1] = neighbour_of(&scene, lines[0].now);
    wave_time_t third = lines[0].now / 3;
    wave_time_t triggers[] = {0, scene.reset - pick_ns(&scene, 1, 60000),
                              third / 1000 * pick(&scene, 1000)};
    wave_time_t from = PICK(&scene, triggers);
    wave_time_t until = lines[0].now - third / 1000 * pick(&scene, 1000);
    take_t take = {lines,
                   1 + pick(&scene, 2),
                   PICK(&scene, samples),
                   {.chipset = scene.chipset, .leds = pick(&scene, 2) ? scene.leds : 0},
                   pick(&scene, 2)};
    double ppm = (double)pick(&scene, 201) - 100;
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        record(&lines[i], from, until, take.resolution, ppm);

    g_autoptr(ledsim_check_t) check = verify(&take);
    ledsim_verdict_t verdict = ledsim_check_verdict(check);
    if (verdict == LEDSIM_VERDICT_FAIL)
        print_message("seed %u, %s at %d ps:\n%.400s\n", (unsigned)seed, scene.chipset->name,
                      (int)take.resolution, ledsim_check_explain(check));
    assert_string_equal(ledsim_check_lane_name(check, 0), "D0");
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        line_clear(&lines[i]);
    return verdict;
}

TEST(healthy_signals_never_fail)
{
    unsigned verdicts[LEDSIM_VERDICT_INCONCLUSIVE + 1] = {0};
    for (uint64_t seed = 0; seed < rounds(400); seed++)
        verdicts[verdict_of(seed)]++;
    assert_int_equal(verdicts[LEDSIM_VERDICT_FAIL], 0);
    assert_true(verdicts[LEDSIM_VERDICT_PASS] > rounds(400) / 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(healthy_signals_never_fail)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
