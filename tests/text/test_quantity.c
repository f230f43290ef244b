#include "testing.h"
#include "wave/quantity.h"

/* In these tables, 0 stands for a text that is refused. */
TEST(rates_as_typed_and_in_headers)
{
    static const struct {
        const char *text;
        uint64_t typed_hz, header_hz;
    } cases[] = {
        {"24 MHz", 24000000, 24000000},
        {"12.5MHz", 12500000, 12500000},
        {"2 mHz", 2000000, 2000000},
        {"1000", 1000, 1000},
        {"200 k", 200000, 200000},
        {"1 GHz\r\n", 1000000000, 1000000000},
        {"50 hz", 50, 50},
        {"24MS/s", 24000000, 0},
        {"1 THz", 0, WAVE_MAX_RATE_HZ},
        {"2 THz", 0, 0},
        {"0.6 Hz", 1, 0},
        {"fast", 0, 0},
        {"-1 MHz", 0, 0},
        {"nan", 0, 0},
        {"5 MHz x", 0, 0},
        {"1e30", 0, 0},
        {"MHz", 0, 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        uint64_t typed_hz = 0;
        uint64_t header_hz = 0;
        assert_int_equal(wave_parse_rate(cases[i].text, &typed_hz), cases[i].typed_hz != 0);
        assert_int_equal(wave_parse_samplerate(cases[i].text, &header_hz), cases[i].header_hz != 0);
        assert_int_equal(typed_hz, cases[i].typed_hz);
        assert_int_equal(header_hz, cases[i].header_hz);
    }
}

TEST(times_as_typed_and_as_timescales)
{
    static const struct {
        const char *text;
        wave_time_t typed_ps;
        uint64_t tick_fs;
    } cases[] = {
        {"1ns", 1000, 1000000},
        {"10 US", 10000000, 10000000000},
        {"500ps", 500, 500000},
        {"0.1 ns", 100, 100000},
        {"1 s", WAVE_S, 1000000000000000},
        {"100 fs", 0, 100},
        {"2\u00b5s", 2000000, 0},
        {"2\u03bcs", 2000000, 0},
        {"-3ms", -3 * WAVE_MS, 0},
        {"0.5 fs", 0, 0},
        {"5", 0, 0},
        {"5 m", 0, 0},
        {"5 seconds", 0, 0},
        {"ns", 0, 0},
        {"inf s", 0, 0},
        {"1e9 s", 0, 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        wave_time_t typed_ps = 0;
        uint64_t tick_fs = 0;
        assert_int_equal(wave_parse_time(cases[i].text, &typed_ps), cases[i].typed_ps != 0);
        assert_int_equal(wave_parse_timescale(cases[i].text, &tick_fs), cases[i].tick_fs != 0);
        assert_int_equal(typed_ps, cases[i].typed_ps);
        assert_int_equal(tick_fs, cases[i].tick_fs);
    }
    wave_time_t time = 1;
    assert_true(wave_parse_time("0", &time) && time == 0);
    assert_false(wave_parse_time("0x10us", &time));
}

static wave_number_t number_of(const char *text)
{
    wave_number_t number;
    assert_true(wave_number_parse(text, &number));
    return number;
}

TEST(times_and_rates_in_cells)
{
    static const struct {
        const char *text;
        double ps;
    } times[] = {{"2e-9", 2000},
                 {"0,5 \u00b5s", 500000},
                 {"3 nanoseconds", 3000},
                 {"1 msec", 1e9},
                 {"4 V", 0}};
    for (size_t i = 0; i < COUNT_OF(times); i++) {
        wave_number_t number = number_of(times[i].text);
        double ps = 0;
        assert_int_equal(wave_number_ps(&number, &ps), times[i].ps != 0);
        assert_true(ps == times[i].ps);
    }
    static const struct {
        const char *text;
        double hz;
    } rates[] = {
        {"24 MHz", 24e6}, {"1 GSa/s", 1e9}, {"2,5 kS/s", 2500}, {"50 Sa/s", 50}, {"1e6", 1e6}};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        wave_number_t number = number_of(rates[i].text);
        assert_true(wave_number_hz(&number) == rates[i].hz);
    }
}

TEST(what_is_written_in_a_header_reads_back)
{
    static const uint64_t rates_hz[] = {1, 999, 200000, 24000000, 12345677, 128000000000};
    for (size_t i = 0; i < COUNT_OF(rates_hz); i++) {
        g_autofree char *text = wave_format_samplerate(rates_hz[i]);
        uint64_t rate_hz = 0;
        assert_true(wave_parse_samplerate(text, &rate_hz));
        assert_int_equal(rate_hz, rates_hz[i]);
    }
    for (wave_time_t tick = 1; tick <= WAVE_S; tick *= 10) {
        g_autofree char *text = wave_format_timescale(tick);
        uint64_t tick_fs = 0;
        assert_true(g_regex_match_simple("^10{0,2} [pnum]?s$", text, 0, 0));
        assert_true(wave_parse_timescale(text, &tick_fs));
        assert_int_equal(tick_fs, tick * 1000);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rates_as_typed_and_in_headers),
        cmocka_unit_test(times_as_typed_and_as_timescales),
        cmocka_unit_test(times_and_rates_in_cells),
        cmocka_unit_test(what_is_written_in_a_header_reads_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
