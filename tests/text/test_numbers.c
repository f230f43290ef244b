#include "testing.h"

#include "wave/quantity.h"
#include "wave/text.h"

TEST(numbers_are_exact_however_they_are_written)
{
    static const struct {
        const char *text;
        int64_t thousandths;
        const char *unit;
    } cases[] = {
        {"0", 0, ""},
        {"-1.5", -1500, ""},
        {"+1,5", 1500, ""},
        {".25", 250, ""},
        {"7.", 7000, ""},
        {"1.25E+02", 125000, ""},
        {"125e-5", 1, ""},
        {"0.0005", 1, ""},
        {"0.00049", 0, ""},
        {"1e-9999999", 0, ""},
        {"0e9999999", 0, ""},
        {"−３．５", -3500, ""},
        {"3 µs", 3000, "us"},
        {"3\u00a0MS", 3000, "ms"},
        {"1\u202f250,5", 1250500, ""},
        {"4.647 800 ms", 4648, "ms"},
        {"2e", 2000, "e"},
        {"0.12345678901234567890123456789", 123, ""},
        {"1234567890123456.789", 1234567890123456789, ""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        wave_number_t number;
        int64_t value = 0;
        assert_true(wave_number_parse(cases[i].text, &number));
        assert_true(wave_number_scale(&number, 3, &value));
        assert_int_equal(value, cases[i].thousandths);
        assert_string_equal(number.unit, cases[i].unit);
    }
}

TEST(what_is_not_one_number_is_refused)
{
    static const char *const texts[] = {
        "",     "-",    ".",    "e5",  "1.2.3", "1,234.5", "5-", "(0.5)",
        "1 00", "0x1f", "#N/A", "--1", "1?",    "1 a b",   "é",  "1 abcdefghijklmnopq"};
    wave_number_t number;
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        assert_false(wave_number_parse(texts[i], &number));
}

TEST(scaling_reports_an_overflow)
{
    static const char *const texts[] = {"1e19", "-5e18", "1e9999", "99999999999999999999999"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        wave_number_t number;
        int64_t value = 0;
        assert_true(wave_number_parse(texts[i], &number));
        assert_false(wave_number_scale(&number, 0, &value));
    }
}

TEST(only_three_digits_after_a_short_whole_may_be_thousands)
{
    static const char *const texts[] = {"1,250",  "999.000",  "0,250",
                                        "1,2500", "1000,250", "1.250e3"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        wave_number_t number;
        assert_true(wave_number_parse(texts[i], &number));
        assert_int_equal(number.may_be_groups, i < 2);
    }
}

TEST(units_of_time_are_known_short_and_long)
{
    int power = 1;
    assert_true(wave_time_unit("second", &power) && power == 0);
    assert_true(wave_time_unit("ms", &power) && power == -3);
    assert_true(wave_time_unit("usec", &power) && power == -6);
    assert_true(wave_time_unit("nanoseconds", &power) && power == -9);
    assert_false(wave_time_unit("m", &power));
    assert_false(wave_time_unit("", &power));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_exact_however_they_are_written),
        cmocka_unit_test(what_is_not_one_number_is_refused),
        cmocka_unit_test(scaling_reports_an_overflow),
        cmocka_unit_test(only_three_digits_after_a_short_whole_may_be_thousands),
        cmocka_unit_test(units_of_time_are_known_short_and_long),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
