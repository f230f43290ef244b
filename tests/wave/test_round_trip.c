/* What is written reads back the same. */
#include "recording.h"
#include "testing.h"
#include "wave/sinks.h"

#include <glib/gstdio.h>

static const char *const endings[] = {".vcd", ".sr"};

static recording_t *through_file(const recording_t *recording, const char *ending)
{
    g_autofree char *folder = g_dir_make_tmp(NULL, NULL);
    g_autofree char *path = g_strconcat(folder, "/wave", ending, NULL);
    g_autoptr(wave_sink_t) writer = wave_writer_new(path, NULL);
    recording_play(recording, writer, 1000);
    recording_t *copy = recording_read(path);
    assert_int_equal(g_remove(path) + g_remove(folder), 0);
    return copy;
}

static void assert_survives(const recording_t *recording)
{
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        g_autoptr(recording_t) copy = through_file(recording, endings[i]);
        assert_same_stream(recording, copy);
        assert_true(copy->end >= recording->end);
        if (recording->info.samplerate_hz != 0)
            assert_int_equal(copy->info.samplerate_hz, recording->info.samplerate_hz);
    }
}

static recording_t *sampled(const recording_t *exact, uint64_t samplerate_hz)
{
    recording_t *recording = recording_new();
    g_autoptr(wave_sink_t) sampler = wave_sampler_new(&recording->sink, samplerate_hz);
    recording_play(exact, sampler, 100);
    return recording;
}

TEST(exact_streams_of_any_width)
{
    static const size_t widths[] = {1, 2, 7, 8, 9, 16, 24, 31, 32, 33, 40, 94, 95, 200};
    static const wave_time_t steps[] = {6250, 50000, 156250, 1000, 3000000, WAVE_S};
    uint64_t seed = 1;
    for (size_t i = 0; i < COUNT_OF(widths); i++) {
        g_autoptr(recording_t) recording =
            recording_random(&seed, widths[i], 6000, steps[i % COUNT_OF(steps)]);
        assert_survives(recording);
    }
}

TEST(sampled_streams_keep_their_rate_and_grid)
{
    static const uint64_t rates_hz[] = {24000000, 16000000, 5000000, 12500000, 1234567, 3};
    uint64_t seed = 2;
    for (size_t i = 0; i < COUNT_OF(rates_hz); i++) {
        g_autoptr(recording_t) exact =
            recording_random(&seed, 3, 5000, WAVE_S / (wave_time_t)rates_hz[i] / 3);
        g_autoptr(recording_t) recording = sampled(exact, rates_hz[i]);
        assert_survives(recording);
    }
}

TEST(many_members_and_long_idle_times)
{
    uint64_t seed = 3;
    g_autoptr(recording_t) recording = recording_random(&seed, 20, 40, 50000);
    for (guint i = 20; i < recording->edges->len; i++)
        g_array_index(recording->edges, wave_change_t, i).time += 150 * WAVE_MS;
    recording->end += 250 * WAVE_MS;
    assert_survives(recording);
}

TEST(stamps_of_every_length)
{
    uint64_t seed = 10;
    g_autoptr(recording_t) recording = recording_random(&seed, 1, 3 * 18, 1);
    wave_time_t power = 1;
    for (guint i = 0; i < recording->edges->len; i++) {
        power *= i % 3 ? 1 : 10;
        recording->end = power - 1 + i % 3;
        g_array_index(recording->edges, wave_change_t, i).time = recording->end;
    }
    g_autoptr(recording_t) copy = through_file(recording, ".vcd");
    assert_same_stream(recording, copy);
}

TEST(unknown_levels_survive_in_a_vcd)
{
    uint64_t seed = 11;
    g_autoptr(recording_t) recording = recording_random(&seed, 6, 5000, 1000);
    uint32_t unknown = 0;
    for (guint i = 0; i < recording->edges->len; i++) {
        wave_change_t *edge = &g_array_index(recording->edges, wave_change_t, i);
        edge->time = 1000 * (i + 1);
        if (edge->toggled & unknown || !random_between(&seed, 0, 9)) {
            edge->plane = WAVE_PLANE_UNKNOWN;
            unknown ^= edge->toggled;
        }
    }
    g_autoptr(recording_t) copy = through_file(recording, ".vcd");
    assert_same_stream(recording, copy);
}

TEST(a_stream_without_edges)
{
    uint64_t seed = 4;
    g_autoptr(recording_t) recording = recording_random(&seed, 2, 0, 3000000);
    assert_survives(recording);
}

TEST(the_start_and_a_coarse_resolution_survive)
{
    uint64_t seed = 5;
    g_autoptr(recording_t) recording = recording_random(&seed, 2, 500, 250000);
    recording->info.start = -5 * WAVE_MS;
    recording->info.resolution = 250000;
    recording->info.resolution_source = WAVE_RESOLUTION_INFERRED;
    assert_survives(recording);
    recording->info.resolution = 123456;
    recording->info.resolution_source = WAVE_RESOLUTION_STATED;
    assert_survives(recording);
}

TEST(names_stay_text)
{
    static const char *const names[] = {"Channel 0", "$end",       "a\nb=c",   " lead", "\\t",
                                        "żółć 光",   "data [3]",   "bus[0:0]", "100%",  "#1",
                                        "a.b",       "[device 1]", "tail "};
    uint64_t seed = 6;
    g_autoptr(recording_t) recording = recording_random(&seed, COUNT_OF(names), 50, 1000);
    for (size_t i = 0; i < COUNT_OF(names); i++)
        g_array_index(recording->channels, wave_channel_t, i).name = names[i];
    assert_survives(recording);
}

TEST(an_edge_list_gets_its_analysers_rate_back)
{
    uint64_t seed = 7;
    g_autoptr(recording_t) exact = recording_random(&seed, 1, 500, 100000);
    g_autoptr(recording_t) recording = sampled(exact, 24000000);
    for (guint i = 0; i < recording->edges->len; i++) {
        wave_time_t *time = &g_array_index(recording->edges, wave_change_t, i).time;
        *time = (*time + 20833 + WAVE_NS / 2) / WAVE_NS * WAVE_NS; /* half a sample out of step */
    }
    recording->info.samplerate_hz = 0;
    recording->info.resolution_source = WAVE_RESOLUTION_INFERRED;
    g_autoptr(recording_t) copy = through_file(recording, ".sr");
    assert_int_equal(copy->info.samplerate_hz, 24000000);
    assert_int_equal(copy->info.resolution_source, WAVE_RESOLUTION_INFERRED);
    assert_int_equal(copy->edges->len, recording->edges->len);
    for (guint i = 0; i < copy->edges->len; i++)
        assert_in_range(g_array_index(copy->edges, wave_change_t, i).time,
                        g_array_index(recording->edges, wave_change_t, i).time - WAVE_NS,
                        g_array_index(recording->edges, wave_change_t, i).time + WAVE_NS);
}

TEST(a_clock_with_no_whole_period_stays_exact)
{
    uint64_t seed = 8;
    g_autoptr(recording_t) exact = recording_random(&seed, 1, 500, 400000);
    g_autoptr(recording_t) recording = sampled(exact, 2400000);
    recording->info = exact->info;
    g_autoptr(recording_t) copy = through_file(recording, ".sr");
    assert_int_equal(copy->info.samplerate_hz, 2400000);
    assert_int_equal(copy->info.resolution_source, WAVE_RESOLUTION_EXACT);
}

TEST(edges_on_no_sane_grid_are_no_longer_called_exact)
{
    uint64_t seed = 9;
    g_autoptr(recording_t) recording = recording_random(&seed, 1, 500, 10000);
    for (guint i = 0; i < recording->edges->len; i++)
        g_array_index(recording->edges, wave_change_t, i).time += random_between(&seed, 0, 999);
    g_autoptr(recording_t) copy = through_file(recording, ".sr");
    assert_int_equal(copy->info.resolution_source, WAVE_RESOLUTION_STATED);
    assert_int_equal(copy->info.resolution, WAVE_NS);
    assert_int_equal(copy->edges->len, recording->edges->len);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(exact_streams_of_any_width),
        cmocka_unit_test(sampled_streams_keep_their_rate_and_grid),
        cmocka_unit_test(many_members_and_long_idle_times),
        cmocka_unit_test(stamps_of_every_length),
        cmocka_unit_test(unknown_levels_survive_in_a_vcd),
        cmocka_unit_test(a_stream_without_edges),
        cmocka_unit_test(the_start_and_a_coarse_resolution_survive),
        cmocka_unit_test(names_stay_text),
        cmocka_unit_test(an_edge_list_gets_its_analysers_rate_back),
        cmocka_unit_test(a_clock_with_no_whole_period_stays_exact),
        cmocka_unit_test(edges_on_no_sane_grid_are_no_longer_called_exact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
