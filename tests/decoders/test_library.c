/* ledsim/check.h, the installed face of the checker. */
#include "ledsim/check.h"
#include "lines.h"
#include "wave/sinks.h"

#include <glib/gstdio.h>

static const uint8_t sent[2][3] = {{0xa5, 0x12, 0xc3}, {0xa5, 0x12, 0xc3}};

static line_t healthy_line(const char *chipset)
{
    line_t line = line_new(chipset);
    put_idle(&line, LATCH);
    put_frame(&line, 2);
    return line;
}

static ledsim_check_t *new_check(ledsim_check_lane_t lane)
{
    return ledsim_check_new(&(ledsim_check_options_t){.lanes = &lane, .lane_count = 1}, NULL);
}

TEST(a_check_with_no_stream_does_not_pass)
{
    g_autoptr(ledsim_check_t) check = ledsim_check_new(NULL, NULL);
    assert_int_equal(ledsim_check_verdict(check), LEDSIM_VERDICT_INCONCLUSIVE);
    assert_int_equal(ledsim_check_lane_count(check), 0);
    assert_null(ledsim_check_lane_name(check, 0));
    assert_null(ledsim_check_finding(check, 0, 0));
    assert_int_equal(ledsim_check_lane_verdict(check, 0), LEDSIM_VERDICT_FAIL);
    assert_string_equal(ledsim_check_explain(check), "No stream has been checked.\n");
}

TEST(a_wrong_order_is_refused_by_name)
{
    g_autoptr(GError) error = NULL;
    ledsim_check_lane_t lane = {.order = "GRX"};
    assert_null(ledsim_check_new(&(ledsim_check_options_t){&lane, 1, 0, false}, &error));
    assert_non_null(strstr(error->message, "'GRX' is no colour order"));
}

TEST(every_channel_of_a_sink_is_a_required_lane)
{
    g_auto(line_t) strip = healthy_line("ws2812");
    g_auto(line_t) dead = line_new("ws2812");
    g_autoptr(ledsim_check_t) check = ledsim_check_new(NULL, NULL);
    play((line_t[]){strip, dead}, (const char *[]){"strip", "de\033ad"}, 2, 0,
         ledsim_check_sink(check));
    assert_int_equal(ledsim_check_verdict(check), LEDSIM_VERDICT_FAIL);
    assert_int_equal(ledsim_check_lane_verdict(check, 0), LEDSIM_VERDICT_PASS);
    assert_string_equal(ledsim_check_lane_name(check, 0), "strip");
    assert_string_equal(ledsim_check_finding(check, 1, 0)->kind, "no-data");
    assert_null(ledsim_check_finding(check, 1, 1));
    assert_non_null(strstr(ledsim_check_explain(check), "de\\x1bad: fail\n  error no-data"));
}

TEST(a_check_takes_one_stream)
{
    g_auto(line_t) strip = healthy_line("ws2812");
    g_autoptr(ledsim_check_t) check = ledsim_check_new(NULL, NULL);
    wave_sink_t *sink = ledsim_check_sink(check);
    play(&strip, (const char *[]){"strip"}, 1, 0, sink);
    g_autoptr(GError) error = NULL;
    assert_false(sink->begin(sink, &(wave_info_t){0}, &error));
    assert_non_null(error);
    assert_int_equal(ledsim_check_verdict(check), LEDSIM_VERDICT_PASS);
}

TEST(expected_pixels_are_converted_and_compared)
{
    g_auto(line_t) strip = healthy_line("ws2812");
    put_frame(&strip, 2);
    const uint16_t wide[2][4] = {{0xa5a5, 0x1200, 0xc3ff, 7}, {0xa5a5, 0x1300, 0xc3ff, 7}};
    g_autoptr(ledsim_check_t) check = new_check((ledsim_check_lane_t){.leds = 2});
    ledsim_check_expect(check, 0, sent, 2, LEDSIM_RGB8);
    ledsim_check_expect(check, 0, wide, 2, LEDSIM_RGBW16);
    play(&strip, (const char *[]){"strip"}, 1, 0, ledsim_check_sink(check));
    const ledsim_finding_t *finding = ledsim_check_finding(check, 0, 0);
    assert_string_equal(finding->kind, "pixel");
    assert_true(finding->is_error);
    assert_int_equal(finding->count, 1);
    assert_int_equal(finding->frame, 1);
    assert_int_equal(finding->led, 1);
    assert_int_equal(finding->bit, 7);
    assert_non_null(strstr(finding->message, "#a512c3 where #a513c3 was expected"));
}

TEST(a_lane_that_has_expected_pixels_is_required)
{
    g_auto(line_t) strip = healthy_line("ws2812");
    g_autoptr(ledsim_check_t) check = ledsim_check_new(NULL, NULL);
    ledsim_check_expect(check, 1, sent, 2, LEDSIM_RGB8);
    play(&strip, (const char *[]){"strip"}, 1, 0, ledsim_check_sink(check));
    assert_int_equal(ledsim_check_lane_verdict(check, 0), LEDSIM_VERDICT_PASS);
    assert_string_equal(ledsim_check_finding(check, 1, 0)->kind, "no-data");
}

TEST(the_lanes_of_a_file_are_found_among_its_channels)
{
    g_auto(line_t) unused = line_new("ws2812");
    g_auto(line_t) strip = healthy_line("sk6812");
    g_autofree char *folder = g_dir_make_tmp(NULL, NULL);
    g_autofree char *path = g_build_filename(folder, "two.vcd", NULL);
    g_autoptr(wave_sink_t) writer = wave_writer_new(path, NULL);
    play((line_t[]){unused, strip}, (const char *[]){"unused", "strip"}, 2, 0, writer);
    g_autoptr(wave_reader_t) reader =
        wave_open((const char *[]){path}, 1, &(wave_read_options_t){0}, NULL);

    g_autoptr(ledsim_check_t) check =
        new_check((ledsim_check_lane_t){.chipset = strip.chipset, .leds = 2});
    assert_true(ledsim_check_read(check, reader, NULL));
    assert_string_equal(ledsim_check_explain(check),
                        "strip: pass\nnote: Skipped unused: constant.\n");
    g_autoptr(ledsim_check_t) longer = new_check((ledsim_check_lane_t){.leds = 3});
    assert_true(ledsim_check_read(longer, reader, NULL));
    assert_int_equal(ledsim_check_verdict(longer), LEDSIM_VERDICT_FAIL);
    g_remove(path);
    g_rmdir(folder);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_check_with_no_stream_does_not_pass),
        cmocka_unit_test(a_wrong_order_is_refused_by_name),
        cmocka_unit_test(every_channel_of_a_sink_is_a_required_lane),
        cmocka_unit_test(a_check_takes_one_stream),
        cmocka_unit_test(expected_pixels_are_converted_and_compared),
        cmocka_unit_test(a_lane_that_has_expected_pixels_is_required),
        cmocka_unit_test(the_lanes_of_a_file_are_found_among_its_channels),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
