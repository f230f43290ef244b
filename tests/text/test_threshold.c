#include "testing.h"

#include "wave/threshold.h"

#include <math.h>

#define SAMPLES 100000u
#define BIT_SAMPLES 125u
#define HIGH_SAMPLES 40u

static float volts[SAMPLES];
static uint8_t high[SAMPLES];

/* Nearly Gaussian, with a deviation of 1. */
static float noise(uint64_t *seed)
{
    float sum = -6;
    for (int i = 0; i < 12; i++)
        sum += (float)random_between(seed, 0, 1000) / 1000;
    return sum;
}

static void make_pulses(unsigned pulses, float low, float top, float deviation)
{
    uint64_t seed = pulses;
    for (unsigned i = 0; i < SAMPLES; i++) {
        bool on =
            i / BIT_SAMPLES >= 1 && i / BIT_SAMPLES <= pulses && i % BIT_SAMPLES < HIGH_SAMPLES;
        volts[i] = (on ? top : low) + deviation * noise(&seed);
    }
}

static unsigned count_edges(wave_read_options_t options)
{
    g_autoptr(wave_levels_t) levels = wave_levels_new();
    wave_levels_add(levels, volts, SAMPLES);
    wave_threshold_t threshold = wave_levels_threshold(levels, &options);
    for (size_t at = 0; at < SAMPLES; at += 1000)
        wave_threshold_apply(&threshold, volts + at, 1000, SAMPLES - at, high + at);
    unsigned edges = 0;
    for (unsigned i = 1; i < SAMPLES; i++)
        edges += high[i] != high[i - 1];
    return edges;
}

static const wave_read_options_t automatic;

TEST(levels_are_found_at_any_height_and_for_any_share_of_pulses)
{
    static const float levels[][3] = {{0, 3.3f, 0.2f},   {0, 1.8f, 0.05f}, {-6, 6, 0.5f},
                                      {0, 0.33f, 0.01f}, {0, 0.33f, 0},    {1900, 3000, 30}};
    for (size_t i = 0; i < COUNT_OF(levels); i++) {
        for (unsigned pulses = 1; pulses < 799; pulses *= 28) {
            make_pulses(pulses, levels[i][0], levels[i][1], levels[i][2]);
            assert_int_equal(count_edges(automatic), 2 * pulses);
        }
    }
}

TEST(noise_alone_is_constant)
{
    static const float deviations[] = {0, 0.001f, 0.05f, 0.3f, 5};
    for (size_t i = 0; i < COUNT_OF(deviations); i++) {
        make_pulses(0, 3.3f, 0, deviations[i]);
        assert_int_equal(count_edges(automatic), 0);
        assert_true(high[0]);
    }
    for (unsigned spread = 1; spread < 8; spread++) {
        make_pulses(0, 0.03f, 0, 0.025f * (float)spread);
        for (unsigned i = 0; i < SAMPLES; i++)
            volts[i] = 0.2f * roundf(volts[i] / 0.2f); /* a scope's codes at 5 V a division */
        assert_int_equal(count_edges(automatic), 0);
        assert_false(high[0]);
    }
}

TEST(a_spike_does_not_hide_the_pulses)
{
    make_pulses(24, 0, 3.3f, 0.05f);
    volts[BIT_SAMPLES + 5] = 1000;
    volts[BIT_SAMPLES + 6] = INFINITY;
    volts[BIT_SAMPLES + 7] = NAN;
    volts[SAMPLES - 9] = -40;
    assert_int_equal(count_edges(automatic), 48);
}

TEST(a_slow_edge_is_timed_at_the_middle_and_wobbles_make_none)
{
    make_pulses(100, 0, 4, 0);
    for (unsigned i = 0; i < 400; i++)
        volts[49790 + i] = 0.01f * (float)i + 0.005f;
    for (unsigned i = 0; i < 100; i++)
        volts[60000 + i] = i % 2 ? 2.3f : 1.7f;
    assert_int_equal(count_edges(automatic), 202);
    assert_false(high[49788 + 200]);
    assert_true(high[49792 + 200]);
}

TEST(a_given_threshold_is_obeyed)
{
    make_pulses(10, 0, 0.05f, 0.001f);
    assert_int_equal(count_edges(automatic), 0);
    wave_read_options_t options = {.has_threshold = true, .threshold_volts = 0.025};
    assert_int_equal(count_edges(options), 20);
    make_pulses(10, 0, 3.3f, 0.01f);
    options.threshold_volts = 3.1;
    assert_int_equal(count_edges(options), 20);
    options.threshold_volts = 3.5;
    assert_int_equal(count_edges(options), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(levels_are_found_at_any_height_and_for_any_share_of_pulses),
        cmocka_unit_test(noise_alone_is_constant),
        cmocka_unit_test(a_spike_does_not_hide_the_pulses),
        cmocka_unit_test(a_slow_edge_is_timed_at_the_middle_and_wobbles_make_none),
        cmocka_unit_test(a_given_threshold_is_obeyed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
