/* The search for headroom, on designs whose limits are known. */
#include "testing.h"

#include "encode/options/job_options.h"
#include "encode/run.h"
#include "headroom/headroom.h"
#include "headroom/ladder.h"

/* Fails from `from` up to `to`, survives again, and fails for good from `again`. */
typedef struct {
    int64_t from, to, again;
} failures_t;

static bool survives(void *context, int64_t amount)
{
    const failures_t *failures = context;
    return amount < failures->from || (amount > failures->to && amount < failures->again);
}

TEST(the_ladder_stops_within_five_percent_of_the_first_failure)
{
    uint64_t seed = 1;
    for (int i = 0; i < 2000; i++) {
        int64_t from = random_between(&seed, 1, 1u << random_between(&seed, 1, 22));
        bool is_monotonic = i % 2;
        failures_t failures = {from, from + MAX(from / 19, 1000), is_monotonic ? from : 3 * from};
        ladder_t ladder = {10000000, 1000, .is_monotonic = is_monotonic};
        ladder_limit_t limit = ladder_climb(&ladder, survives, &failures);
        assert_true(limit.survived < from && limit.fails >= from);
        assert_true(limit.fails - limit.survived <= MAX(limit.survived / 20, 1));
    }
}

TEST(the_ladder_tries_its_top)
{
    ladder_t ladder = {50000, 1000};
    ladder_limit_t limit = ladder_climb(&ladder, survives, &(failures_t){50001, 0, 0});
    assert_true(limit.survived == 50000 && limit.fails == 0);
    assert_true(ladder_climb(&ladder, survives, &(failures_t){50000, 0, 0}).fails == 50000);
}

/* Firmware that goes wrong with late interrupts, though every waveform is within its datasheet. */
typedef struct {
    job_t job;
    void (*go_wrong)(job_t *job);
} firmware_t;

static ws_lane_t any_lane(const void *context G_GNUC_UNUSED, size_t index G_GNUC_UNUSED)
{
    return (ws_lane_t){.chipset = ledsim_chipset_find("ws2812")};
}

static report_t *run_firmware(void *context, const headroom_trial_t *trial,
                              const ws_listener_t *listener, GError **error)
{
    const firmware_t *firmware = context;
    job_t job = firmware->job;
    if (trial->assumed.irq_latency > 30 * WAVE_US && trial->assumed.irq_latency < 33 * WAVE_US)
        firmware->go_wrong(&job);
    g_autoptr(ledsim_check_t) check =
        ws_check_new(&(ws_check_settings_t){.lane = any_lane, .rules.listener = *listener});
    run_t run;
    if (!run_job(&job, ledsim_check_sink(check), &run, error))
        return NULL;
    return report_new("test", "firmware", g_steal_pointer(&check));
}

/* The latency that it survives in nanoseconds, or 0 for null. */
static double latency_survived(void (*go_wrong)(job_t *job), bool is_timed)
{
    g_autoptr(options_t) options =
        options_new((const option_group_t *const[]){JOB_OPTION_GROUPS, NULL});
    assert_true(options_parse(options, (const char *[]){"--leds=1", "--frames=6", NULL}, NULL));
    g_auto(job_settings_t) settings = {0};
    firmware_t firmware = {.go_wrong = go_wrong};
    assert_true(job_settings_read(options, &settings, NULL));
    assert_true(job_init(&firmware.job, &settings, NULL));
    headroom_design_t design = {
        {.assumed = settings.board.chip.assumed}, run_firmware, &firmware, is_timed};
    g_autoptr(report_t) report = run_firmware(&firmware, &design.given, &(ws_listener_t){0}, NULL);
    assert_true(headroom_add(report, &design, NULL));
    return json_number_value(
        json_object_get(json_object_get(report->members, "headroom"), "irq_latency_ns"));
}

static void dim(job_t *job)
{
    job->picture.brightness = 254;
}

static void lose_a_frame(job_t *job)
{
    job_set_frames(job, 5);
}

static void give_up(job_t *job)
{
    job_set_frames(job, 1);
}

static void stop_running(job_t *job)
{
    job->board.chip.time_limit = WAVE_US;
}

TEST(other_pixels_or_a_broken_run_are_a_failure)
{
    assert_true(latency_survived(dim, true) == 30000);
    assert_true(latency_survived(stop_running, false) == 30000);
}

TEST(only_a_time_limit_excuses_fewer_frames)
{
    assert_true(latency_survived(lose_a_frame, false) == 30000);
    assert_true(latency_survived(lose_a_frame, true) == 0);
    assert_true(latency_survived(give_up, true) == 30000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_ladder_stops_within_five_percent_of_the_first_failure),
        cmocka_unit_test(the_ladder_tries_its_top),
        cmocka_unit_test(other_pixels_or_a_broken_run_are_a_failure),
        cmocka_unit_test(only_a_time_limit_excuses_fewer_frames),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
