/* Times, pins, stalls and assumptions as users type them. */
#include "bench.h"

#include "espsim/parse.h"

TEST(an_assumed_time_is_spelt_as_any_other_time)
{
    static const struct {
        const char *text;
        wave_time_t time; /* negative: refused */
    } cases[] = {
        {"0", 0},
        {"0s", 0},
        {"500ps", 500},
        {"1.5ns", 1500},
        {"25US", 25 * WAVE_US},
        {"2\u00b5s", 2 * WAVE_US},
        {" +.5ms", 500 * WAVE_US},
        {"1e3us", WAVE_MS},
        {"3 us", 3 * WAVE_US},
        {"10s", 10 * WAVE_S},
        {"11s", -1},
        {"0x10us", -1},
        {"5", -1},
        {"-1us", -1},
        {"us", -1},
        {"nanus", -1},
        {"1e30s", -1},
        {"", -1},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        espsim_assumed_t assumed = espsim_default_config(espsim_chip_at(0)).assumed;
        g_autofree char *setting = g_strconcat("irq-latency=", cases[i].text, NULL);
        g_autoptr(GError) error = NULL;
        bool is_valid = cases[i].time >= 0;
        assert_int_equal(espsim_assume(&assumed, setting, &error), is_valid);
        assert_int_equal(assumed.irq_latency, is_valid ? cases[i].time : 2 * WAVE_US);
        if (!is_valid)
            assert_holds(error->message, "irq-latency");
    }
}

TEST(an_assumed_count_is_whole_and_in_range)
{
    espsim_assumed_t assumed = espsim_default_config(espsim_chip_at(0)).assumed;
    assert_true(espsim_assume(&assumed, "RGB-vsync-clocks=2147483647", NULL));
    assert_false(espsim_assume(&assumed, "rgb-vsync-clocks=2147483648", NULL));
    assert_false(espsim_assume(&assumed, "rgb-vsync-clocks=1.5", NULL));
    assert_int_equal(assumed.rgb_vsync_clocks, INT32_MAX);
    assert_false(espsim_assume(&assumed, "usable-bandwidth-percent=0", NULL));
    assert_false(espsim_assume(&assumed, "i80-idle=stale", NULL));
}

TEST(pins_are_numbers_and_ranges_that_run_either_way)
{
    static const int expected[] = {4, 5, 6, 15, 9, 8, 0, 999};
    g_autoptr(GArray) gpios = g_array_new(false, false, sizeof(int));
    assert_true(espsim_parse_pins("4-6, GPIO15,gpio9 - 8,0-0,999", gpios));
    assert_int_equal(gpios->len, COUNT_OF(expected));
    assert_memory_equal(gpios->data, expected, sizeof expected);

    static const char *const wrong[] = {"4,",   ",4",   "4-",  "-4", "1-2-3",
                                        "1000", "gpio", "0x4", "4;5"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        assert_false(espsim_parse_pins(wrong[i], gpios));
}

TEST(a_stall_is_a_length_and_a_start)
{
    espsim_faults_t faults = {.seed = 7};
    assert_true(espsim_parse_stall("20us@1ms", &faults));
    assert_true(faults.stall_length == 20 * WAVE_US && faults.stall_after == WAVE_MS);
    assert_true(espsim_parse_stall("500ps@0", &faults));
    assert_true(faults.stall_length == 500 && faults.stall_after == 0 && faults.seed == 7);
    assert_true(espsim_parse_stall("1us@start", &faults) && faults.stall_at_start);
    assert_true(espsim_parse_stall("1us@2us", &faults) && !faults.stall_at_start);

    static const char *const wrong[] = {"",       "@",        "5us",         "5us@",    "@5us",
                                        "-5us@0", "5us@-1us", "5us@1us@2us", "0x10us@0"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        assert_false(espsim_parse_stall(wrong[i], &faults));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_assumed_time_is_spelt_as_any_other_time),
        cmocka_unit_test(an_assumed_count_is_whole_and_in_range),
        cmocka_unit_test(pins_are_numbers_and_ranges_that_run_either_way),
        cmocka_unit_test(a_stall_is_a_length_and_a_start),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
