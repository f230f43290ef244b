#include "paper_port.h"
#include "testing.h"

typedef struct {
    ledsim_port_t port;
    ledsim_plan_options_t options;
    ledsim_strip_t strips[LEDSIM_MAX_LANES];
    ledsim_plan_t plan;
} job_t;

static job_t job_of(const char *chipset, unsigned lanes, uint32_t leds, uint32_t clock_hz)
{
    job_t job = {.port = paper_port(&ledsim_parallel_encoder, clock_hz)};
    for (unsigned i = 0; i < lanes; i++)
        job.strips[i] = (ledsim_strip_t){.leds = leds, .chipset = ledsim_chipset_find(chipset)};
    return job;
}

static ledsim_status_t plan(job_t *job)
{
    return ledsim_plan(&job->port, &job->options, job->strips, &job->plan);
}

static void assert_slots(job_t *job, unsigned zero, unsigned one, unsigned bit)
{
    assert_int_equal(plan(job), LEDSIM_OK);
    assert_int_equal(job->plan.lanes[0].zero_slots, zero);
    assert_int_equal(job->plan.lanes[0].one_slots, one);
    assert_int_equal(job->plan.bit_slots, bit);
}

TEST(auto_gives_the_documented_slots_for_ws2812)
{
    static const unsigned cases[][4] = {{20000000, 7, 17, 26},
                                        {6400000, 2, 5, 8},
                                        {8000000, 3, 7, 10},
                                        {2500000, 1, 2, 3},
                                        {3200000, 1, 3, 4}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        job_t job = job_of("ws2812", 1, 1, cases[i][0]);
        assert_slots(&job, cases[i][1], cases[i][2], cases[i][3]);
    }
}

TEST(a_triplet_rounds_up_then_to_nearest_then_up)
{
    job_t job = job_of("ws2812", 1, 1, 20000000);
    job.strips[0].timing = (ledsim_timing_t){LEDSIM_TIMING_CUSTOM, {350, 600, 350}};
    assert_slots(&job, 7, 19, 26);
    assert_int_equal(job.plan.lanes[0].margin_ps, 0);
    job.options.bit_slots = 25;
    assert_slots(&job, 7, 19, 25);
    job.options.bit_slots = 0;
    job.strips[0].timing.triplet = (ledsim_triplet_t){351, 624, 301};
    assert_slots(&job, 8, 20, 27);
    assert_int_equal(job.plan.lanes[0].margin_ps, -50000);
    job.strips[0].timing.mode = LEDSIM_TIMING_FASTLED;
    assert_slots(&job, 5, 18, 26);
    job.options.overclock_permille = 1250;
    assert_slots(&job, 4, 14, 20);
}

static void assert_strictly_inside(uint64_t time_ps, ledsim_window_t window)
{
    assert_true(time_ps > window.min_ns * 1000ull);
    assert_true(!window.max_ns || time_ps < window.max_ns * 1000ull);
}

TEST(auto_meets_every_chipsets_high_times_from_any_default_clock)
{
    static const uint32_t clocks_hz[] = {2500000, 3200000, 6400000, 8000000, 20000000};
    for (size_t i = 0; i < ledsim_chipset_count() * COUNT_OF(clocks_hz); i++) {
        const ledsim_chipset_t *chipset = ledsim_chipset_at(i / COUNT_OF(clocks_hz));
        job_t job = job_of(chipset->name, 1, 1, clocks_hz[i % COUNT_OF(clocks_hz)]);
        assert_int_equal(plan(&job), LEDSIM_OK);
        uint64_t slot_ps = job.plan.clock.cycles * 6250ull;
        assert_strictly_inside(job.plan.lanes[0].zero_slots * slot_ps, chipset->t0h);
        assert_strictly_inside(job.plan.lanes[0].one_slots * slot_ps, chipset->t1h);
        assert_true(job.plan.lanes[0].one_slots < job.plan.bit_slots);
    }
}

TEST(a_clock_is_replaced_only_if_it_was_not_asked_for)
{
    job_t job = job_of("sk6812", 1, 1, 2500000);
    assert_int_equal(plan(&job), LEDSIM_OK);
    assert_int_not_equal(job.plan.request_hz, 2500000);
    job.options.clock_hz = 2500000;
    assert_int_equal(plan(&job), LEDSIM_ERR_WINDOWS);
    assert_int_equal(job.plan.failed_lane, 0);
}

TEST(a_limit_on_the_buffer_slows_the_clock_as_far_as_it_can)
{
    job_t job = job_of("ws2812", 8, 100, 20000000);
    assert_int_equal(plan(&job), LEDSIM_OK);
    job.options.max_buffer_bytes = job.plan.layout.buffer_bytes;
    assert_int_equal(plan(&job), LEDSIM_OK);
    assert_int_equal(job.plan.request_hz, 20000000);
    job.options.max_buffer_bytes /= 4;
    assert_int_equal(plan(&job), LEDSIM_OK);
    assert_in_range(job.plan.layout.buffer_bytes, 1, job.options.max_buffer_bytes);
    assert_true(job.plan.lanes[0].margin_ps > 0);
    job.options.max_buffer_bytes = 100 * 24 * 2; /* a bit takes at least three slots */
    assert_int_equal(plan(&job), LEDSIM_ERR_NO_MEMORY);
}

TEST(lanes_share_the_longest_bit_and_latch)
{
    job_t job = job_of("ws2812", 3, 1, 20000000);
    assert_int_equal(plan(&job), LEDSIM_OK);
    assert_int_equal(job.plan.latch_us, 300);
    job.strips[1].chipset = ledsim_chipset_find("ucs1903");
    job.strips[2].chipset = ledsim_chipset_find("ucs8903");
    assert_slots(&job, 7, 17, 50);
    assert_int_equal(job.plan.latch_us, 1000);
}

TEST(the_latch_is_whole_however_little_of_it_the_bus_sends)
{
    static const uint32_t latches_us[] = {1, 300, 1001, LEDSIM_MAX_LATCH_US};
    for (uint32_t i = 0; i < 2 * COUNT_OF(latches_us); i++) {
        job_t job = job_of("ws2812", 16, 136, 8000000);
        job.port.max_transfer_bytes = i % 2 ? 65535 : 0;
        job.options.latch_us = latches_us[i / 2];
        assert_int_equal(plan(&job), LEDSIM_OK);
        uint32_t idle_us = job.plan.layout.latch_slots / 8 + job.plan.pause_us;
        assert_in_range(idle_us, latches_us[i / 2], latches_us[i / 2] + 4);
    }
}

TEST(transfers_are_cut_only_where_every_lane_ends_an_led)
{
    job_t job = job_of("ws2812", 8, 682, 3200000);
    job.port.max_transfer_bytes = 65535;
    assert_int_equal(plan(&job), LEDSIM_OK);
    assert_int_equal(job.plan.layout.rows, 1);
    job.strips[3].leds = 683;
    assert_int_equal(plan(&job), LEDSIM_OK);
    assert_int_equal(job.plan.layout.rows, 2);
    assert_int_equal(job.plan.layout.row_wire_bytes, 682 * 3);
    job.strips[0].order = "GRBW";
    assert_int_equal(plan(&job), LEDSIM_OK);
    assert_int_equal(job.plan.layout.row_wire_bytes, 2040);
}

TEST(what_cannot_be_sent_is_refused_by_name)
{
    const job_t good = job_of("ws2812", 2, 10, 20000000);
    job_t jobs[11];
    for (size_t i = 0; i < COUNT_OF(jobs); i++)
        jobs[i] = good;
    jobs[0].strips[1].timing = (ledsim_timing_t){LEDSIM_TIMING_CUSTOM, {350, 10, 350}};
    jobs[1].strips[1].timing = (ledsim_timing_t){LEDSIM_TIMING_CUSTOM, {350, 600, 350}};
    jobs[1].options.bit_slots = 19;
    jobs[2].options.bit_slots = 256;
    jobs[3].options.clock_hz = 200000000;
    jobs[4].strips[1].order = "RGX";
    jobs[5].strips[1].chipset = ledsim_chipset_find("ws2805");
    jobs[5].strips[1].timing.mode = LEDSIM_TIMING_FASTLED;
    jobs[6].strips[1].chipset = ledsim_chipset_find("tm1814");
    jobs[6].port.can_idle_high = false;
    jobs[7].port.max_lanes = 1;
    jobs[8].port.max_transfer_bytes = 100;
    jobs[8].options.clock_hz = 20000000;
    jobs[9].options.overclock_permille = 1;
    jobs[10].strips[1].timing = (ledsim_timing_t){LEDSIM_TIMING_CUSTOM, {65535, 65535, 65535}};
    static const ledsim_status_t expected[COUNT_OF(jobs)] = {
        LEDSIM_ERR_BITS_ALIKE, LEDSIM_ERR_NO_LOW_TIME, LEDSIM_ERR_SLOTS,     LEDSIM_ERR_CLOCK,
        LEDSIM_ERR_ORDER,      LEDSIM_ERR_NO_TRIPLET,  LEDSIM_ERR_IDLE_HIGH, LEDSIM_ERR_LANE,
        LEDSIM_ERR_TOO_LONG,   LEDSIM_ERR_ARGUMENT,    LEDSIM_ERR_SLOTS};
    for (size_t i = 0; i < COUNT_OF(jobs); i++)
        assert_int_equal(plan(&jobs[i]), expected[i]);
    assert_int_equal(jobs[6].plan.failed_lane, 1);
}

TEST(the_latch_is_at_least_fastleds)
{
    job_t job = job_of("tm1829", 1, 1, 20000000);
    assert_int_equal(plan(&job), LEDSIM_OK);
    assert_int_equal(job.plan.latch_us, 500);
}

TEST(a_buffer_holds_at_most_a_millisecond_of_the_latch)
{
    job_t job = job_of("ws2812", 16, 1, 8000000);
    job.options.latch_us = 50000;
    assert_int_equal(plan(&job), LEDSIM_OK);
    assert_in_range(job.plan.layout.latch_slots, 8000, 8000 + LEDSIM_BUFFER_ALIGN / 2);
}

TEST(a_latch_that_the_transfer_limit_cuts_short_ends_on_a_whole_word)
{
    job_t job = job_of("ws2812", 16, 1, 8000000);
    job.port.max_transfer_bytes = 1023;
    assert_int_equal(plan(&job), LEDSIM_OK);
    assert_int_equal(job.plan.layout.last_row_bytes, 1020);
}

TEST(a_strip_that_has_ended_does_not_move_the_cut)
{
    job_t job = job_of("ws2812", 8, 683, 3200000);
    job.port.max_transfer_bytes = 65535;
    job.strips[0].order = "GRBW";
    job.strips[0].leds = 10;
    assert_int_equal(plan(&job), LEDSIM_OK);
    assert_int_equal(job.plan.layout.row_wire_bytes, 682 * 3);
}

TEST(a_triplet_is_lengthened_to_the_encoders_shortest_bit)
{
    job_t job = job_of("ws2812", 1, 1, 2500000);
    job.port.encoder = &ledsim_uart_encoder;
    job.strips[0].timing = (ledsim_timing_t){LEDSIM_TIMING_CUSTOM, {400, 400, 400}};
    assert_slots(&job, 1, 2, 4);
}

TEST(options_are_taken_up_to_their_limits_and_no_further)
{
    static const struct {
        ledsim_plan_options_t options;
        ledsim_status_t status;
    } cases[] = {
        {{.overclock_permille = 99}, LEDSIM_ERR_ARGUMENT},
        {{.overclock_permille = 100}, LEDSIM_OK},
        {{.overclock_permille = 10000}, LEDSIM_OK},
        {{.overclock_permille = 10001}, LEDSIM_ERR_ARGUMENT},
        {{.latch_us = LEDSIM_MAX_LATCH_US + 1}, LEDSIM_ERR_ARGUMENT},
        {{.clock_hz = LEDSIM_MIN_CLOCK_HZ - 1}, LEDSIM_ERR_CLOCK},
        {{.clock_hz = LEDSIM_MIN_CLOCK_HZ}, LEDSIM_ERR_WINDOWS},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        job_t job = job_of("ws2812", 1, 1, 20000000);
        job.options = cases[i].options;
        assert_int_equal(plan(&job), cases[i].status);
    }
}

TEST(a_strip_that_makes_no_sense_is_refused)
{
    ledsim_chipset_t overlapping = ledsim_chipset_ws2812b;
    overlapping.t0h.max_ns = overlapping.t1h.min_ns + 1;
    const struct {
        ledsim_strip_t strip;
        ledsim_status_t status;
    } cases[] = {
        {{.leds = LEDSIM_MAX_LEDS + 1, .chipset = &ledsim_chipset_ws2812b}, LEDSIM_ERR_ARGUMENT},
        {{.leds = 1, .chipset = &overlapping}, LEDSIM_ERR_ARGUMENT},
        {{.leds = 1, .chipset = &ledsim_chipset_tm1814, .order = "RGB"}, LEDSIM_ERR_ORDER},
        {{.leds = 1,
          .chipset = &ledsim_chipset_ws2812b,
          .timing = {LEDSIM_TIMING_CUSTOM, {350, 600, 0}}},
         LEDSIM_ERR_ARGUMENT},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        job_t job = job_of("ws2812", 1, 1, 20000000);
        job.strips[0] = cases[i].strip;
        assert_int_equal(plan(&job), cases[i].status);
    }
}

TEST(a_frame_whose_bytes_or_time_would_overflow_is_refused)
{
    job_t wide = job_of("ws2812", 16, LEDSIM_MAX_LEDS, 20000000);
    wide.options.clock_hz = 20000000;
    assert_int_equal(plan(&wide), LEDSIM_ERR_TOO_LONG);

    job_t slow = job_of("ws2812", 1, LEDSIM_MAX_LEDS, LEDSIM_MIN_CLOCK_HZ);
    slow.strips[0].timing = (ledsim_timing_t){LEDSIM_TIMING_CUSTOM, {10000, 10000, 20000}};
    assert_int_equal(plan(&slow), LEDSIM_OK);
    slow.options.bit_slots = 5;
    assert_int_equal(plan(&slow), LEDSIM_ERR_TOO_LONG);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(auto_gives_the_documented_slots_for_ws2812),
        cmocka_unit_test(a_triplet_rounds_up_then_to_nearest_then_up),
        cmocka_unit_test(auto_meets_every_chipsets_high_times_from_any_default_clock),
        cmocka_unit_test(a_clock_is_replaced_only_if_it_was_not_asked_for),
        cmocka_unit_test(a_limit_on_the_buffer_slows_the_clock_as_far_as_it_can),
        cmocka_unit_test(lanes_share_the_longest_bit_and_latch),
        cmocka_unit_test(the_latch_is_whole_however_little_of_it_the_bus_sends),
        cmocka_unit_test(transfers_are_cut_only_where_every_lane_ends_an_led),
        cmocka_unit_test(what_cannot_be_sent_is_refused_by_name),
        cmocka_unit_test(the_latch_is_at_least_fastleds),
        cmocka_unit_test(a_buffer_holds_at_most_a_millisecond_of_the_latch),
        cmocka_unit_test(a_latch_that_the_transfer_limit_cuts_short_ends_on_a_whole_word),
        cmocka_unit_test(a_strip_that_has_ended_does_not_move_the_cut),
        cmocka_unit_test(a_triplet_is_lengthened_to_the_encoders_shortest_bit),
        cmocka_unit_test(options_are_taken_up_to_their_limits_and_no_further),
        cmocka_unit_test(a_strip_that_makes_no_sense_is_refused),
        cmocka_unit_test(a_frame_whose_bytes_or_time_would_overflow_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
