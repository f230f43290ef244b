#include "recording.h"
#include "stream/builder_state.h"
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

/* The shift that release 0.1.0 gave an edge. Goldens with jitter depend on it. */
static wave_time_t released_shift(uint64_t seed, size_t channel, wave_time_t time,
                                  wave_time_t steps)
{
    const uint64_t parts[] = {seed, channel, (uint64_t)time};
    uint64_t hash = 0;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        hash += parts[i] + UINT64_C(0x9e3779b97f4a7c15);
        hash = (hash ^ hash >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
        hash = (hash ^ hash >> 27) * UINT64_C(0x94d049bb133111eb);
        hash ^= hash >> 31;
    }
    return (wave_time_t)(hash % (uint64_t)(2 * steps + 1)) - steps;
}

TEST(jitter_moves_each_edge_as_if_it_were_alone)
{
    static const wave_time_t limits[] = {2, 9999, 20 * WAVE_NS, 900500, 100 * WAVE_US, WAVE_S};
    for (uint64_t round = 0; round < 3 * COUNT_OF(limits); round++) {
        uint64_t seed = round;
        wave_time_t limit = limits[round / 3];
        wave_time_t step = limit < 10 * WAVE_NS ? 1 : WAVE_NS;
        g_autoptr(recording_t) exact = recording_random(&seed, 3 + round % 3 * 29, 1500, 6250);
        g_autoptr(recording_t) moved = jittered(exact, limit, round, 700);
        for (size_t channel = 0; channel < exact->info.channel_count; channel++) {
            g_autoptr(GArray) before = recording_times(exact, channel);
            g_autoptr(GArray) after = recording_times(moved, channel);
            assert_int_equal(after->len, before->len);
            wave_time_t last = 0;
            wave_time_t last_moved = 0;
            for (guint k = 0; k < after->len; k++) {
                wave_time_t time = g_array_index(before, wave_time_t, k);
                last_moved = MAX(time + step * released_shift(round, channel, time, limit / step),
                                 last_moved + MIN(step, time - last));
                last = time;
                assert_int_equal(g_array_index(after, wave_time_t, k), last_moved);
            }
        }
    }
}

TEST(a_builder_takes_many_changes_as_it_takes_one)
{
    for (uint64_t round = 0; round < 50; round++) {
        uint64_t seed = round;
        g_autoptr(recording_t) empty = recording_random(&seed, 40, 0, 1);
        wave_builder_t *singly = wave_builder_new_at_start(&empty->info);
        wave_builder_t *at_once = wave_builder_new_at_start(&empty->info);
        wave_change_t changes[400];
        wave_time_t time = 0;
        for (size_t i = 0; i < COUNT_OF(changes); i++) {
            time += random_between(&seed, 0, 1);
            changes[i] =
                (wave_change_t){time, !random_between(&seed, 0, 15), !random_between(&seed, 0, 63),
                                1u << random_between(&seed, 0, 8) >> 1};
            wave_builder_advance(singly, time);
            wave_builder_toggle(singly, &changes[i]);
        }
        wave_builder_toggle_all(at_once, changes, round);
        wave_builder_toggle_all(at_once, changes + round, COUNT_OF(changes) - round);
        wave_builder_finish(singly);
        wave_builder_finish(at_once);
        assert_int_equal(at_once->count, singly->count);
        assert_memory_equal(at_once->changes, singly->changes, singly->count * sizeof *changes);
        wave_builder_free(singly);
        wave_builder_free(at_once);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tee_feeds_both),
        cmocka_unit_test(a_sampler_shows_what_each_sample_would),
        cmocka_unit_test(jitter_keeps_every_edge_in_order_and_within_its_limit),
        cmocka_unit_test(jitter_depends_on_the_seed_alone),
        cmocka_unit_test(jitter_moves_each_edge_as_if_it_were_alone),
        cmocka_unit_test(a_builder_takes_many_changes_as_it_takes_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
