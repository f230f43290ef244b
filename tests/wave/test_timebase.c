#include "stream/timebase.h"
#include "testing.h"
#include "wave/grid.h"

static const uint64_t rates_hz[] = {1,        3,         200000,     24000000,    16000000,
                                    12345677, 500000000, 1600000000, 128000000000};

static wave_time_t time_of(uint64_t sample, uint64_t rate_hz)
{
    wave_time_t time = -1;
    assert_true(wave_sample_time(sample, rate_hz, &time));
    return time;
}

TEST(sample_times_are_rounded_to_the_nearest_ps)
{
    assert_int_equal(time_of(1, 24000000), 41667);
    assert_int_equal(time_of(2, 24000000), 83333);
    assert_int_equal(time_of(24000000ull * 86400 + 1, 24000000), 86400 * WAVE_S + 41667);
    assert_int_equal(time_of(1, 16000000000), 63);
    wave_time_t time;
    assert_false(wave_sample_time(27 * 86400, 1, &time));
    assert_false(wave_sample_time(UINT64_MAX, 1000000000, &time));
}

TEST(the_clock_and_the_way_back_agree_with_sample_times)
{
    uint64_t seed = 1;
    for (size_t i = 0; i < 200; i++) {
        uint64_t rate_hz = rates_hz[i % COUNT_OF(rates_hz)];
        uint64_t first = random_between(&seed, 0, 2000000) * rate_hz + random_next(&seed) % rate_hz;
        wave_clock_t clock = wave_clock_at(first, rate_hz);
        for (uint32_t offset = 0; offset < WAVE_CLOCK_SPAN; offset += offset < 4000 ? 37 : 1) {
            wave_time_t time = time_of(first + offset, rate_hz);
            assert_int_equal(wave_clock_time(&clock, offset), time);
            assert_int_equal(wave_nearest_sample(time, rate_hz), first + offset);
            assert_int_equal(wave_next_sample(time, rate_hz), first + offset);
            assert_int_equal(wave_next_sample(time + 1, rate_hz), first + offset + 1);
        }
    }
}

/* Bursts of edges, so many samples apart, with their times printed to `digit`. */
static void add_edges(wave_grid_t *grid, uint64_t rate_hz, wave_time_t digit, uint64_t *sample,
                      uint32_t step)
{
    uint64_t seed = rate_hz;
    for (unsigned i = 0; i < 5000; i++) {
        *sample +=
            step * (i % 500 == 1 ? random_next(&seed) % rate_hz + 1 : random_between(&seed, 7, 23));
        wave_time_t time = time_of(*sample, rate_hz) + 12345;
        wave_grid_add(grid, (time + digit / 2) / digit * digit - 5 * WAVE_MS, digit);
    }
}

TEST(the_grid_is_the_sample_period_whatever_the_digits)
{
    static const uint64_t analysers_hz[] = {4000000,  6250000,   12000000,  16000000, 24000000,
                                            48000000, 100000000, 160000000, 500000000};
    static const wave_time_t digits[] = {1, 100, 1000};
    for (size_t i = 0; i < COUNT_OF(analysers_hz) * COUNT_OF(digits); i++) {
        uint64_t rate_hz = analysers_hz[i / COUNT_OF(digits)];
        g_autoptr(wave_grid_t) grid = wave_grid_new();
        uint64_t sample = 0;
        add_edges(grid, rate_hz, digits[i % COUNT_OF(digits)], &sample, 1);
        assert_int_equal(wave_grid_period(grid), wave_period(rate_hz));
    }
}

TEST(a_late_edge_off_the_grid_makes_it_finer)
{
    g_autoptr(wave_grid_t) grid = wave_grid_new();
    uint64_t sample = 0;
    add_edges(grid, 24000000, 1000, &sample, 5);
    assert_int_equal(wave_grid_period(grid), 208333);
    add_edges(grid, 24000000, 1000, &sample, 1);
    assert_int_equal(wave_grid_period(grid), 41667);
}

TEST(edges_on_no_grid_are_as_fine_as_their_digits)
{
    g_autoptr(wave_grid_t) grid = wave_grid_new();
    assert_int_equal(wave_grid_period(grid), 1);
    uint64_t seed = 1;
    wave_time_t time = 0;
    for (unsigned i = 0; i < 3000; i++)
        wave_grid_add(grid, time += WAVE_NS * random_between(&seed, 300, 900), WAVE_NS);
    assert_int_equal(wave_grid_period(grid), WAVE_NS);
}

TEST(multiples_are_those_that_leave_no_rest)
{
    uint64_t seed = 2;
    for (unsigned i = 0; i < 20000; i++) {
        wave_time_t divisor = (wave_time_t)random_between(&seed, 0, i) << i % 20;
        wave_time_t time = divisor * random_between(&seed, 0, 1000000) +
                           ((wave_time_t)random_between(&seed, 0, 1) << i % 23);
        wave_multiples_t multiples = wave_multiples_of(divisor);
        assert_int_equal(wave_is_multiple(&multiples, time),
                         (divisor ? time % divisor : time) == 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sample_times_are_rounded_to_the_nearest_ps),
        cmocka_unit_test(the_clock_and_the_way_back_agree_with_sample_times),
        cmocka_unit_test(the_grid_is_the_sample_period_whatever_the_digits),
        cmocka_unit_test(a_late_edge_off_the_grid_makes_it_finer),
        cmocka_unit_test(edges_on_no_grid_are_as_fine_as_their_digits),
        cmocka_unit_test(multiples_are_those_that_leave_no_rest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
