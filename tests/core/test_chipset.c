#include <string.h>

#include "ledsim/chipset.h"
#include "testing.h"

TEST(names_and_aliases_are_found_whole_in_any_case)
{
    const ledsim_chipset_t *chipset = ledsim_chipset_find("ws2812b");
    assert_non_null(chipset);
    assert_ptr_equal(ledsim_chipset_find("WS2812"), chipset);
    assert_ptr_equal(ledsim_chipset_find("NeoPixel"), chipset);
    static const char *const unknown[] = {"",         "ws281", "ws2812 neopixel",
                                          "ws2812bb", "pixel", NULL};
    for (size_t i = 0; i < COUNT_OF(unknown); i++)
        assert_null(ledsim_chipset_find(unknown[i]));
}

TEST(every_row_is_consistent_and_has_a_source)
{
    for (size_t i = 0; i < ledsim_chipset_count(); i++) {
        const ledsim_chipset_t *chipset = ledsim_chipset_at(i);
        uint8_t channel_of[LEDSIM_MAX_CHANNELS];
        assert_ptr_equal(ledsim_chipset_find(chipset->name), chipset);
        assert_true(chipset->t0h.min_ns < chipset->t0h.max_ns);
        assert_true(chipset->t0h.max_ns <= chipset->t1h.min_ns);
        assert_true(chipset->reset_min_us > 0);
        assert_true(ledsim_framing_is_valid(chipset));
        assert_int_equal(ledsim_order_parse(chipset->order, channel_of), strlen(chipset->order));
        assert_true(strlen(ledsim_chipset_source(chipset)->reference) > 0);
    }
    assert_null(ledsim_chipset_at(ledsim_chipset_count()));
    assert_null(ledsim_chipset_source(&(ledsim_chipset_t){.name = "mine"}));
}

TEST(each_parts_constant_is_the_row_of_that_name)
{
    static const struct {
        const char *id;
        const ledsim_chipset_t *chipset;
    } constants[] = {
#define LEDSIM_CHIPSET_ROW(id, ...) {#id, &ledsim_chipset_##id},
#include "ledsim/chipsets.def"
#undef LEDSIM_CHIPSET_ROW
    };
    assert_int_equal(COUNT_OF(constants), ledsim_chipset_count());
    for (size_t i = 0; i < COUNT_OF(constants); i++) {
        char name[32] = "";
        for (size_t k = 0; constants[i].id[k] && k + 1 < sizeof name; k++)
            name[k] = (char)(constants[i].id[k] == '_' ? '-' : constants[i].id[k]);
        assert_string_equal(constants[i].chipset->name, name);
        assert_ptr_equal(ledsim_chipset_find(name), constants[i].chipset);
    }
    assert_null(ledsim_chipset_ws2816.aliases);
}

TEST(an_order_has_each_colour_once_and_up_to_three_whites)
{
    uint8_t channel_of[LEDSIM_MAX_CHANNELS];
    assert_int_equal(ledsim_order_parse("wGbWrw", channel_of), 6);
    assert_memory_equal(channel_of, ((uint8_t[]){3, 1, 2, 4, 0, 5}), 6);
    static const char *const wrong[] = {"", "RG", "RGW", "RGBB", "RGBX", "RGBWWWW", NULL};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        assert_int_equal(ledsim_order_parse(wrong[i], channel_of), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_and_aliases_are_found_whole_in_any_case),
        cmocka_unit_test(every_row_is_consistent_and_has_a_source),
        cmocka_unit_test(each_parts_constant_is_the_row_of_that_name),
        cmocka_unit_test(an_order_has_each_colour_once_and_up_to_three_whites),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
