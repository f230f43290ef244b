#include "scratch.h"

#include "input/pixels/file.h"

#define HEADER "frame,lane,led,color\n"

static pixel_set_t *read_set(const char *text)
{
    g_autoptr(GError) error = NULL;
    pixel_set_t *set = pixel_file_read(scratch_text(text), &error);
    if (!set)
        fail_msg("%s", error->message);
    return set;
}

TEST(resaved_files_give_the_same_pixel)
{
    static const char *const texts[] = {
        "frame,lane,led,color\n0,0,7,#ff8000\n",
        "\ufeffMy ring;;;\r\n;;;\r\nFrame;Lane;LED;Colour (hex);\r\n0;0,0;7;\"#FF8000\";\r\n",
        "color\tnote\tled\tlane\tframe\n#ff8000\tx\t7.0\t0\t0\n",
        "led,color\n# a comment\n７,0xff8000\n",
        "# no header\n0,0,7,ff8000",
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        g_autoptr(pixel_set_t) set = read_set(texts[i]);
        const pixel_color_t orange = {{0xff, 0x80, 0}, 3, 8};
        assert_memory_equal(&pixel_set_find(set, 0, 0, 7)->color, &orange, sizeof orange);
        assert_int_equal(pixel_set_lane_leds(set, 0), 8);
    }
}

TEST(a_set_knows_what_was_listed)
{
    g_autoptr(pixel_set_t) set = read_set(HEADER "1,2,9,#000001\n9999999,1023,999999,#000002\n"
                                                 "1,2,4,#000003\n0,2,5,#000004\n");
    assert_int_equal(pixel_set_frames(set), PIXEL_MAX_FRAMES);
    assert_int_equal(pixel_set_lanes(set), PIXEL_MAX_LANES);
    assert_int_equal(pixel_set_lane_frames(set, 2), 2);
    assert_int_equal(pixel_set_lane_leds(set, 2), 10);
    assert_int_equal(pixel_set_lane_leds(set, 1), 0);
    assert_int_equal(pixel_set_lane_leds(set, UINT32_MAX), 0);
    size_t count = 0;
    const pixel_t *strip = pixel_set_strip(set, 1, 2, &count);
    assert_int_equal(count, 2);
    assert_int_equal(strip[0].led, 4);
    assert_int_equal(strip[1].color.channel[2], 1);
    pixel_set_strip(set, UINT32_MAX, 1023, &count);
    assert_int_equal(count, 0);
    assert_null(pixel_set_find(set, 1, 2, 5));
    assert_null(pixel_set_find(set, 9999999, 1023, UINT32_MAX));
    assert_int_equal(pixel_set_find(set, 9999999, 1023, 999999)->line, 3);
}

static bool fits(const char *text, const char *as)
{
    pixel_color_t color = {0};
    pixel_color_t wanted = {0};
    pixel_color_t fitted;
    assert_true(pixel_color_parse(text, &color) && pixel_color_parse(as, &wanted));
    if (!pixel_color_fit(color, wanted.channel_count, wanted.bits, &fitted))
        return false;
    assert_memory_equal(&fitted, &wanted, sizeof wanted);
    return true;
}

TEST(a_colour_fits_a_part_if_nothing_is_lost)
{
    assert_true(fits("#ff8001", "#ffff80800101"));
    assert_true(fits("#ffff80800101", "#ff8001"));
    assert_true(fits("#010203", "#0102030000"));
    assert_true(fits("#01020300", "#010203"));
    assert_true(fits("#00010002000300040005", "#00010002000300040005"));
    assert_false(fits("#01020304", "#010203"));
    assert_false(fits("#ffff80000101", "#ff8001"));

    g_autoptr(pixel_set_t) set = read_set(HEADER "0,0,0,#010203\n0,1,0,#01020304\n");
    g_autoptr(GError) error = NULL;
    assert_true(pixel_set_check_lane(set, 0, 3, 8, NULL));
    assert_false(pixel_set_check_lane(set, 1, 3, 8, &error));
    assert_says(error, "line 3: the colour has 4 channels of 8 bits, and lane 1 takes 3 of 8");
}

TEST(mistakes_are_refused_by_line)
{
    static const refusal_t cases[] = {
        {"", "lists no pixels"},
        {HEADER, "lists no pixels"},
        {"Time,D0\n0,1\n", "no pixel CSV"},
        {"0,0,x,#ff800\n0,0,1,#ff8000\n", "no pixel CSV"},
        {"frame,lanes,led,color\n", "line 1: no column is headed 'lane'"},
        {"frame,lane,led\n", "no column is headed 'color'"},
        {"led,color,colour\n", "two columns are headed 'color'"},
        {HEADER "0,0,0,#ff8000\n\n0,0,0,#ff8000\n",
         "line 4: frame 0, lane 0, LED 0 is already on line 2"},
        {HEADER "0,0,-1,#ff8000\n", "line 2: the led is -1, and must be"},
        {HEADER "0.5,0,0,#ff8000\n", "the frame is 0.5"},
        {HEADER "0,0,1000000,#ff8000\n", "from 0 to 999999"},
        {HEADER "0,1e400,0,#ff8000\n", "from 0 to 1023"},
        {HEADER "0,0,1.000,#ff8000\n", "no thousands separator"},
        {HEADER "#N/A,0,0,#ff8000\n", "the frame is '#N/A'"},
        {HEADER "0,0,0\n", "'' is no colour"},
        {HEADER "0,0,0,#ff80001\n", "'#ff80001' is no colour"},
        {HEADER "0,0,0,112233\n", "'112233' is no colour"},
        {HEADER "0,0,0,#ff8000,#00ff00\n", "it has 5 cells, and the header has 4"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        g_autoptr(GError) error = NULL;
        assert_null(pixel_file_read(scratch_text(cases[i].text), &error));
        assert_says(error, cases[i].message);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(resaved_files_give_the_same_pixel),
        cmocka_unit_test(a_set_knows_what_was_listed),
        cmocka_unit_test(a_colour_fits_a_part_if_nothing_is_lost),
        cmocka_unit_test(mistakes_are_refused_by_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
