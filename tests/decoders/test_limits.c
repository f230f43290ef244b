/* Times on either side of every limit. */
#include "lines.h"

typedef struct {
    const char *chipset;
    wave_time_t resolution;
    wave_time_t high, low; /* of one bit among healthy ones */
    const char *outcome;
} case_t;

static void run_cases(const case_t *cases, size_t count, ws_rules_t rules)
{
    for (const case_t *c = cases; c < cases + count; c++) {
        g_auto(line_t) line = line_new(c->chipset);
        put_idle(&line, LATCH);
        put_leds(&line, 1);
        put_bits(&line, 0x555555, 23);
        put_pulse(&line, c->high, c->low);
        put_frame(&line, 2);
        g_autoptr(ws_checker_t) checker =
            check_line(&line, (setup_t){.rules = rules, .resolution = c->resolution});
        g_autofree char *outcome = outcome_of(ws_checker_result(checker, 0));
        if (!g_str_equal(outcome, c->outcome))
            fail_msg("case %td gave '%s', not '%s'", c - cases, outcome, c->outcome);
    }
}

#define RUN(cases) run_cases(cases, COUNT_OF(cases), (ws_rules_t){0})

TEST(high_limits_are_inclusive_after_rounding)
{
    static const case_t cases[] = {
        {"ws2812", 0, 249499, NS(850), "fail t0h"},
        {"ws2812", 0, 249500, NS(850), "pass"},
        {"ws2812", 0, 550499, NS(850), "pass"},
        {"ws2812", 0, 550500, NS(850), "fail t0h"},
        {"ws2812", 0, NS(599), NS(850), "fail t0h"},
        {"ws2812", 0, NS(600), NS(450), "fail t1h"},
        {"ws2812", 0, NS(649), NS(450), "fail t1h"},
        {"ws2812", 0, NS(650), NS(450), "pass"},
        {"ws2812", 0, NS(950), NS(450), "pass"},
        {"ws2812", 0, NS(951), NS(450), "fail t1h"},
        {"ws2812", 0, NS(4999), NS(450), "fail t1h period"},
        {"ws2812", 0, NS(5000), NS(450), "fail stuck-high"},
        {"ucs8903", 0, NS(1), NS(1300), "pass"},
        {"ucs8903", 0, NS(4999), NS(450), "pass"},
        {"ucs8903", 0, NS(5000), NS(450), "fail stuck-high"},
    };
    RUN(cases);
}

TEST(a_sampled_time_is_an_open_range)
{
    static const case_t cases[] = {
        {"ws2812", NS(50), NS(200), NS(850), "fail t0h"},
        {"ws2812", NS(50), NS(201), NS(850), "inconclusive"},
        {"ws2812", NS(50), NS(299), NS(850), "inconclusive"},
        {"ws2812", NS(50), NS(300), NS(850), "pass"},
        {"ws2812", NS(50), NS(900), NS(450), "pass"},
        {"ws2812", NS(50), NS(901), NS(450), "inconclusive"},
        {"ws2812", NS(50), NS(999), NS(450), "inconclusive"},
        {"ws2812", NS(50), NS(1000), NS(450), "fail t1h"},
        /* Seven samples at 24 MHz, less one, are 250 ns exactly. */
        {"ws2812", 41667, 291666, NS(850), "pass"},
        /* A resolution that rounds to nothing leaves a point, which may lie on the limit. */
        {"ws2812", 100, NS(250), NS(850), "pass"},
        {"ws2812", 100, NS(249), NS(850), "fail t0h"},
        /* An unresolved low does not spoil a pass. */
        {"ws2812", NS(50), NS(400), NS(651), "pass"},
        {"ws2812", NS(50), NS(400), NS(650), "pass t0l"},
    };
    RUN(cases);
}

TEST(too_coarse_a_sample_gives_no_findings)
{
    static const case_t cases[] = {
        {"ws2812", NS(250), US(6), NS(450), "fail stuck-high"},
        {"ws2812", NS(251), US(6), NS(450), "inconclusive"},
        {"ws2816", NS(250), US(6), NS(700), "fail stuck-high"},
        {"tm1803", NS(500), US(6), NS(700), "fail stuck-high"},
        {"tm1803", NS(501), US(6), NS(700), "inconclusive"},
    };
    RUN(cases);
}

TEST(lows_and_periods_only_warn)
{
    static const case_t cases[] = {
        {"ws2812", 0, NS(400), NS(699), "pass t0l"},
        {"ws2812", 0, NS(400), NS(700), "pass"},
        {"ws2812", 0, NS(400), NS(1000), "pass"},
        {"ws2812", 0, NS(400), NS(1001), "pass t0l"},
        {"ws2812", 0, NS(800), NS(299), "pass t1l"},
        {"ws2812", 0, NS(800), NS(300), "pass"},
        {"ws2812", 0, NS(800), NS(600), "pass"},
        {"ws2812", 0, NS(800), NS(601), "pass t1l"},
        {"ws2812", 0, NS(800), NS(1050), "pass t1l"},
        {"ws2812", 0, NS(800), NS(1051), "pass t1l period"},
        {"ws2815-v2", 0, NS(300), NS(950), "pass"},
        {"ws2815-v2", 0, NS(300), NS(949), "pass period"},
    };
    RUN(cases);
}

TEST(a_glitch_is_surely_under_100_ns)
{
    static const case_t cases[] = {
        {"ws2812", 0, NS(800), NS(99), "fail glitch t1l"},
        {"ws2812", 0, NS(800), NS(100), "pass t1l"},
        {"ws2812", NS(40), NS(800), NS(60), "fail glitch t1l"},
        {"ws2812", NS(40), NS(800), NS(61), "pass t1l"},
        {"tm1809", 0, NS(800), NS(99), "fail glitch"},
    };
    RUN(cases);
}

TEST(a_pause_is_a_stall_then_a_gap_then_a_reset)
{
    static const case_t cases[] = {
        {"ws2812", 0, NS(400), NS(4999), "pass t0l period"},
        {"ws2812", 0, NS(400), NS(5000), "pass stall"},
        {"ws2812", 0, NS(400), NS(19999), "pass stall"},
        {"ws2812", 0, NS(400), NS(20000), "fail gap"},
        {"ws2812", NS(50), NS(400), NS(20049), "pass stall"},
        {"ws2812", NS(50), NS(400), NS(20050), "fail gap"},
        {"ws2812", 0, NS(400), NS(49999), "fail gap"},
        {"ws2812", 0, NS(400), NS(50000), "pass reset"},
        {"ws2812", NS(50), NS(400), NS(49949), "fail gap"},
        {"ws2812", NS(50), NS(400), NS(49950), "pass reset"},
        {"ws2812", 0, NS(400), NS(299999), "pass reset"},
        {"ws2812", 0, NS(400), NS(300000), "pass"},
        {"ws2812", NS(50), NS(400), NS(299950), "pass"},
        {"tm1803", 0, NS(700), NS(7999), "pass stall"},
        {"tm1803", 0, NS(700), NS(8000), "pass"},
    };
    RUN(cases);
}

TEST(only_a_printed_low_maximum_excuses_a_pause)
{
    static const case_t cases[] = {
        {"sk6812", 0, NS(300), NS(20000), "pass"},
        {"sk6812", 0, NS(300), NS(20001), "fail gap"},
        {"ws2813-2016", 0, NS(400), US(100), "pass period"},
        {"ws2813-2016", 0, NS(400), US(100) + NS(1), "fail gap"},
        {"ws2815-v2", 0, NS(300), NS(5000), "pass"},
        {"ws2815-v2", 0, NS(300), NS(5001), "pass stall"},
        {"tm1809", 0, NS(350), NS(4999), "pass"},
        {"tm1809", 0, NS(350), NS(5000), "pass stall"},
        {"tm1809", 0, NS(350), US(20), "fail gap"},
    };
    RUN(cases);
}

TEST(the_gap_limit_moves)
{
    static const case_t tight[] = {
        {"ws2812", 0, NS(400), NS(2999), "pass t0l period"},
        {"ws2812", 0, NS(400), NS(3000), "fail gap"},
    };
    static const case_t loose[] = {
        {"ws2812", 0, NS(400), NS(39999), "pass stall"},
        {"ws2812", 0, NS(400), NS(40000), "fail gap"},
    };
    run_cases(tight, COUNT_OF(tight), (ws_rules_t){.max_gap = US(3)});
    run_cases(loose, COUNT_OF(loose), (ws_rules_t){.max_gap = US(40)});
}

TEST(strict_makes_errors_of_warnings)
{
    static const case_t cases[] = {
        {"ws2812", 0, NS(400), NS(850), "pass"},
        {"ws2812", 0, NS(400), NS(1001), "fail t0l"},
        {"ws2812", 0, NS(400), US(7), "fail stall"},
        {"ws2812", 0, NS(400), US(60), "fail reset"},
    };
    run_cases(cases, COUNT_OF(cases), (ws_rules_t){.strict = true});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(high_limits_are_inclusive_after_rounding),
        cmocka_unit_test(a_sampled_time_is_an_open_range),
        cmocka_unit_test(too_coarse_a_sample_gives_no_findings),
        cmocka_unit_test(lows_and_periods_only_warn),
        cmocka_unit_test(a_glitch_is_surely_under_100_ns),
        cmocka_unit_test(a_pause_is_a_stall_then_a_gap_then_a_reset),
        cmocka_unit_test(only_a_printed_low_maximum_excuses_a_pause),
        cmocka_unit_test(the_gap_limit_moves),
        cmocka_unit_test(strict_makes_errors_of_warnings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
