#include "recording.h"
#include "testing.h"
#include "wave/sinks.h"

static recording_t *jittered(const recording_t *recording, wave_time_t limit, uint64_t seed,
                             size_t batch_size)
{
    recording_t *moved = recording_new();
    g_autoptr(wave_sink_t) jitter = wave_jitter_new(&moved->sink, limit, seed);
    recording_play(recording, jitter, batch_size);
    return moved;
}

TEST(a_tee_feeds_both)
{
    uint64_t seed = 1;
    g_autoptr(recording_t) recording = recording_random(&seed, 3, 100, 1000);
    g_autoptr(recording_t) first = recording_new();
    g_autoptr(recording_t) second = recording_new();
    g_autoptr(wave_sink_t) tee = wave_tee_new(&first->sink, &second->sink);
    recording_play(recording, tee, 7);
    assert_same_stream(recording, first);
    assert_same_stream(recording, second);
    assert_int_equal(second->end, recording->end);
}

TEST(a_sampler_shows_what_each_sample_would)
{
    const wave_time_t period = 40 * WAVE_NS;
    uint64_t seed = 2;
    g_autoptr(recording_t) exact = recording_random(&seed, 34, 3000, WAVE_NS);
    g_autoptr(recording_t) sampled = recording_new();
    g_autoptr(wave_sink_t) sampler = wave_sampler_new(&sampled->sink, 25000000);
    recording_play(exact, sampler, 13);
    assert_int_equal(sampled->info.resolution, period);
    assert_int_equal(sampled->info.resolution_source, WAVE_RESOLUTION_STATED);
    assert_true(sampled->edges->len < exact->edges->len); /* some pulses fell between samples */
    for (size_t channel = 0; channel < exact->info.channel_count; channel++) {
        g_autoptr(GArray) before = recording_times(exact, channel);
        g_autoptr(GArray) after = recording_times(sampled, channel);
        guint passed = 0;
        guint shown = 0;
        for (wave_time_t time = 0; time <= sampled->end; time += period) {
            while (passed < before->len && g_array_index(before, wave_time_t, passed) <= time)
                passed++;
            shown += shown < after->len && g_array_index(after, wave_time_t, shown) == time;
            assert_int_equal(passed % 2, shown % 2);
        }
        assert_int_equal(shown, after->len);
    }
}

TEST(jitter_keeps_every_edge_in_order_and_within_its_limit)
{
    static const wave_time_t limits[] = {700, 20 * WAVE_NS, 900 * WAVE_NS};
    uint64_t seed = 3;
    g_autoptr(recording_t) exact = recording_random(&seed, 5, 2000, 6250);
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        g_autoptr(recording_t) moved = jittered(exact, limits[i], 1, 50);
        wave_time_t least = 0;
        wave_time_t most = 0;
        for (size_t channel = 0; channel < exact->info.channel_count; channel++) {
            g_autoptr(GArray) before = recording_times(exact, channel);
            g_autoptr(GArray) after = recording_times(moved, channel);
            assert_int_equal(after->len, before->len);
            for (guint k = 0; k < after->len; k++) {
                wave_time_t shift =
                    g_array_index(after, wave_time_t, k) - g_array_index(before, wave_time_t, k);
                least = MIN(least, shift);
                most = MAX(most, shift);
            }
        }
        assert_in_range(most, limits[i] * 9 / 10, limits[i]);
        assert_in_range(-least, 1, limits[i]);
    }
}

TEST(jitter_depends_on_the_seed_alone)
{
    uint64_t seed = 4;
    g_autoptr(recording_t) exact = recording_random(&seed, 2, 500, 50000);
    g_autoptr(recording_t) first = jittered(exact, 30000, 1, 1);
    g_autoptr(recording_t) again = jittered(exact, 30000, 1, 400);
    g_autoptr(recording_t) other = jittered(exact, 30000, 2, 400);
    assert_same_stream(first, again);
    assert_memory_not_equal(first->edges->data, other->edges->data, 500 * sizeof(wave_change_t));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tee_feeds_both),
        cmocka_unit_test(a_sampler_shows_what_each_sample_would),
        cmocka_unit_test(jitter_keeps_every_edge_in_order_and_within_its_limit),
        cmocka_unit_test(jitter_depends_on_the_seed_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
