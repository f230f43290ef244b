#include <string.h>

#include "cli/options.h"
#include "cli/terminal.h"
#include "testing.h"
#include "wave/quantity.h"

static const option_group_t group = {"Options", (const option_t[]){{"output", 'o', "FILE", ""},
                                                                   {"clock-error", 0, "N", ""},
                                                                   {"lanes", 0, "N", ""},
                                                                   {"json", 0, NULL, ""},
                                                                   {0}}};
static const option_group_t *const groups[] = {&group, NULL};

static void assert_refused(const char *line, const char *message)
{
    g_auto(GStrv) words = g_strsplit(line, " ", -1);
    g_autoptr(options_t) options = options_new(groups);
    g_autoptr(GError) error = NULL;
    uint32_t lanes = 0;
    assert_false(options_parse(options, (const char *const *)words, &error) &&
                 option_count(options, "lanes", 1, 16, &lanes, &error));
    assert_string_equal(error ? error->message : "", message);
}

TEST(options_and_operands_mix_in_any_order)
{
    const char *words[] = {"a",  "--LANES=4", "-",  "--clock-error", "-5",
                           "-o", "x",         "--", "--json",        NULL};
    g_autoptr(options_t) options = options_new(groups);
    assert_true(options_parse(options, words, NULL));
    assert_string_equal(option_text(options, "lanes"), "4");
    assert_string_equal(option_text(options, "clock-error"), "-5");
    assert_string_equal(option_text(options, "output"), "x");
    assert_false(option_given(options, "json"));
    g_autofree char *operands = g_strjoinv(" ", (char **)options_operands(options, NULL));
    assert_string_equal(operands, "a - --json");
}

TEST(a_flag_can_be_set_and_cleared_by_name)
{
    g_autoptr(options_t) options = options_new(groups);
    assert_true(options_set(options, "json", "Yes", NULL));
    assert_true(option_given(options, "json"));
    assert_true(options_set(options, "json", "off", NULL));
    assert_false(option_given(options, "json"));
}

TEST(a_wrong_call_is_explained)
{
    assert_refused("--lnaes 4", "unknown option '--lnaes'; did you mean '--lanes'?");
    assert_refused("--zzz", "unknown option '--zzz'; --help lists the options");
    assert_refused("--lanes", "--lanes needs a value: N");
    assert_refused("--lanes --json", "--lanes needs a value: N");
    assert_refused("--json=maybe", "--json is on or off, and takes no value such as 'maybe'");
    assert_refused("--lanes 17", "--lanes takes a whole number from 1 to 16, not '17'");
    assert_refused("--lanes 4x", "--lanes takes a whole number from 1 to 16, not '4x'");
}

TEST(times_need_a_unit)
{
    static const struct {
        const char *text;
        wave_time_t time;
    } good[] = {{"0", 0},         {"312.5ns", 312500}, {"25 US", 25000000},
                {"2µs", 2000000}, {"1e-3s", WAVE_MS},  {"1.5ms", 1500000000}};
    static const char *const bad[] = {"", "5", "us", "5 parsecs", "nanus", "0x10ns", "1e30s"};
    wave_time_t time = -1;
    for (size_t i = 0; i < COUNT_OF(good); i++) {
        assert_true(wave_parse_time(good[i].text, &time));
        assert_int_equal(time, good[i].time);
    }
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(wave_parse_time(bad[i], &time));
}

TEST(rates_take_any_spelling)
{
    static const char *const same[] = {"6.4MHz", "6.4 mhz", "6.4M", "6400k", "6400000", "6.4e6Hz"};
    uint64_t rate_hz = 0;
    for (size_t i = 0; i < COUNT_OF(same); i++) {
        assert_true(wave_parse_rate(same[i], &rate_hz));
        assert_int_equal(rate_hz, 6400000);
    }
    assert_false(wave_parse_rate("-1M", &rate_hz));
    assert_false(wave_parse_rate("fast", &rate_hz));
}

TEST(quantities_print_briefly)
{
    assert_string_equal(wave_show_time(0).text, "0 ns");
    assert_string_equal(wave_show_time(781250).text, "781.25 ns");
    assert_string_equal(wave_show_time(-1300000).text, "-1300 ns");
    assert_string_equal(wave_show_time(300 * WAVE_US).text, "300 us");
    assert_string_equal(wave_show_rate(2e7).text, "20 MHz");
    assert_string_equal(wave_show_bytes(1260000).text, "1.3 MB");
    assert_string_equal(wave_show_count(1234567).text, "1,234,567");
    assert_string_equal(wave_show_count(UINT64_MAX).text, "18,446,744,073,709,551,615");
}

TEST(names_cannot_drive_the_terminal)
{
    g_autofree char *safe = printable("a\033[2J\n\xff\xc2\x9b é");
    assert_string_equal(safe, "a\\x1b[2J\\x0a\\xff\\u009b é");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(options_and_operands_mix_in_any_order),
        cmocka_unit_test(a_flag_can_be_set_and_cleared_by_name),
        cmocka_unit_test(a_wrong_call_is_explained),
        cmocka_unit_test(times_need_a_unit),
        cmocka_unit_test(rates_take_any_spelling),
        cmocka_unit_test(quantities_print_briefly),
        cmocka_unit_test(names_cannot_drive_the_terminal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
