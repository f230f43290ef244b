/* Frames, their ends, their pixels and what is reported of them. */
#include "lines.h"
#include "plain_framing.h"

#include <string.h>

static const setup_t plain = {0};

static setup_t with_leds(uint32_t leds)
{
    return (setup_t){.lane.leds = leds};
}

static line_t rested_line(const char *chipset)
{
    line_t line = line_new(chipset);
    put_idle(&line, LATCH);
    return line;
}

static void assert_place(ws_place_t place, uint64_t frame, uint64_t led, unsigned bit)
{
    assert_int_equal(place.frame, frame);
    assert_int_equal(place.led, led);
    assert_int_equal(place.bit, bit);
}

#define FINDING(checker, kind) ws_finding(ws_checker_result(checker, 0), kind)

TEST(every_chipset_gives_back_its_colours)
{
    for (size_t i = 0; i < ledsim_chipset_count(); i++) {
        const ledsim_chipset_t *chipset = ledsim_chipset_at(i);
        g_auto(line_t) line = rested_line(chipset->name);
        unsigned depth = chipset->bits_per_channel;
        ws_color_t color = {0};
        for (unsigned k = 0; k < ledsim_head_bytes(chipset); k++)
            put_bits(&line, (uint64_t)plain_head_byte(chipset, k), 8);
        for (unsigned k = 0, whites = 0; chipset->order[k]; k++) {
            size_t channel = strcspn("RGB", (char[]){chipset->order[k], 0});
            channel += channel == 3 ? whites++ : 0;
            color.channel[channel] = (uint16_t)((0x1234u + 0x2b07u * k) >> (16 - depth));
            put_bits(&line, color.channel[channel], depth);
        }
        for (unsigned k = 0; k < ledsim_trailer_bytes(chipset); k++)
            put_bits(&line, chipset->trailer->bytes[k], 8);
        put_idle(&line, LATCH);
        g_autoptr(ws_checker_t) checker =
            check_line(&line, (setup_t){.lane.leds = 1, .rules.keeps_detail = true});
        const ws_result_t *lane = ws_checker_result(checker, 0);
        assert_int_equal(lane->verdict, WS_PASS);
        assert_int_equal(lane->pixels, 1);
        assert_memory_equal(lane->sample[0].colors, &color, sizeof color);
    }
}

TEST(lengths_are_held_to_the_strip_or_to_the_usual_one)
{
    g_auto(line_t) line = rested_line("ws2812");
    const unsigned lengths[] = {2, 5, 5, 4, 5, 1};
    for (size_t i = 0; i < COUNT_OF(lengths); i++)
        put_frame(&line, lengths[i]);
    assert_outcome(&line, with_leds(5), "fail frame-length");
    assert_outcome(&line, plain, "pass frame-length");
    assert_outcome(&line, (setup_t){.rules.strict = true}, "fail frame-length");
    g_autoptr(ws_checker_t) checker = check_line(&line, plain);
    const ws_finding_t *finding = FINDING(checker, WS_FRAME_LENGTH);
    assert_int_equal(ws_checker_result(checker, 0)->usual_leds, 5);
    assert_int_equal(finding->count, 3);
    assert_int_equal(finding->first.place.frame, 0);
    assert_int_equal(finding->worst.place.frame, 5);
}

TEST(more_lengths_than_are_kept_are_all_counted)
{
    g_auto(line_t) line = rested_line("ws2812");
    put_frame(&line, 1);
    for (unsigned leds = 1; leds <= 270; leds++)
        put_frame(&line, leds);
    g_autoptr(ws_checker_t) checker = check_line(&line, plain);
    assert_int_equal(FINDING(checker, WS_FRAME_LENGTH)->count, 269);
}

TEST(a_cut_frame_is_judged_only_for_being_too_long)
{
    for (unsigned cuts = 1; cuts <= 3; cuts++) {
        g_auto(line_t) line = line_new("ws2812");
        put_idle(&line, cuts & 1 ? US(19) : US(20));
        put_bits(&line, 5, 3);
        put_leds(&line, 3);
        put_idle(&line, cuts & 2 ? US(19) : US(20));
        assert_outcome(&line, plain, "pass");
        assert_outcome(&line, with_leds(4), "inconclusive");
        assert_outcome(&line, with_leds(3), "fail frame-length");
    }
}

TEST(a_frame_cut_at_its_start_is_aligned_from_its_end)
{
    g_auto(line_t) line = line_new("ws2812");
    put_pulse(&line, US(30), NS(450));
    put_bits(&line, 0x55, 7);
    put_leds(&line, 1);
    put_pulse(&line, NS(200), NS(850));
    put_bits(&line, 0, 23);
    put_idle(&line, LATCH);
    g_autoptr(ws_checker_t) checker = check_line(&line, (setup_t){.rules.keeps_detail = true});
    const ws_result_t *lane = ws_checker_result(checker, 0);
    assert_int_equal(lane->bits, 55);
    assert_int_equal(lane->finding_count, 1);
    assert_place(FINDING(checker, WS_T0H)->first.place, 0, 1, 0);
    assert_memory_equal(lane->sample[0].colors, &((ws_color_t){{0xa5, 0x12, 0xc3}}),
                        sizeof(ws_color_t));
}

TEST(a_cut_frame_too_long_to_hold_is_still_checked)
{
    g_auto(line_t) line = line_new("ws2812");
    put_idle(&line, US(1));
    put_leds(&line, 11000);
    put_pulse(&line, NS(200), LATCH);
    g_autoptr(ws_checker_t) checker = check_line(&line, plain);
    assert_true(ws_checker_result(checker, 0)->unaligned);
    assert_place(FINDING(checker, WS_T0H)->first.place, 0, 11000, 0);
}

TEST(less_than_a_pixel_proves_nothing)
{
    g_auto(line_t) line = rested_line("ws2812");
    assert_outcome(&line, plain, "inconclusive");
    assert_outcome(&line, (setup_t){.lane.required = true}, "fail no-data");
    put_bits(&line, 0, 23);
    assert_outcome(&line, (setup_t){.lane.required = true}, "inconclusive");
    put_idle(&line, LATCH);
    assert_outcome(&line, plain, "fail partial-pixel");
}

TEST(a_line_is_inverted_only_if_it_never_rests_properly)
{
    g_auto(line_t) line = line_new("ws2812");
    put_pulse(&line, US(50), US(1));
    put_leds(&line, 2);
    assert_outcome(&line, plain, "fail inverted");
    put_idle(&line, US(50));
    assert_outcome(&line, plain, "pass");
    put_level(&line, true, NS(4999));
    assert_outcome(&line, plain, "pass reset");
    put_level(&line, true, NS(1));
    assert_outcome(&line, plain, "fail stuck-high reset");
}

TEST(a_preamble_is_checked_and_is_no_led)
{
    static const struct {
        const char *chipset;
        uint64_t preamble;
        unsigned bits;
        int wrong_bit;
    } cases[] = {
        {"tm1814", 0x003f0120ffc0fedf, 64, -1}, {"tm1814", 0x00400120ffbffedf, 64, 9},
        {"tm1814", 0x003f0120ffc0fede, 64, 63}, {"tm1914", 0xfffffa000005, 48, -1},
        {"tm1914", 0xfffeff000100, 48, 15},     {"tm1914", 0xffffff000080, 48, 40},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        g_auto(line_t) line = rested_line(cases[i].chipset);
        put_bits(&line, cases[i].preamble, cases[i].bits);
        put_bits(&line, 1, cases[i].bits / 2);
        put_idle(&line, LATCH);
        assert_outcome(&line, with_leds(1), cases[i].wrong_bit < 0 ? "pass" : "fail preamble");
        g_autoptr(ws_checker_t) checker = check_line(&line, plain);
        if (cases[i].wrong_bit >= 0)
            assert_place(FINDING(checker, WS_PREAMBLE)->first.place, 0, 0,
                         (unsigned)cases[i].wrong_bit);
    }
    g_auto(line_t) brief = rested_line("tm1914");
    put_frame(&brief, 1);
    assert_outcome(&brief, plain, "fail preamble");
}

TEST(a_cut_preamble_is_not_taken_for_leds)
{
    for (unsigned kept = 0; kept <= 48; kept += 6) {
        g_auto(line_t) line = line_new("tm1914");
        put_idle(&line, US(1));
        put_bits(&line, 0xffffff000000, kept);
        put_frame(&line, 3);
        g_autoptr(ws_checker_t) checker = check_line(&line, with_leds(3));
        assert_int_equal(ws_checker_result(checker, 0)->verdict, WS_PASS);
        assert_int_equal(ws_checker_result(checker, 0)->pixels, 3);
    }
}

static const ws_pixel_t *listed(void *pixel, size_t lane G_GNUC_UNUSED,
                                uint64_t frame G_GNUC_UNUSED, size_t *count)
{
    *count = 1;
    return pixel;
}

static setup_t expecting(const ws_pixel_t *pixel, uint64_t frames, bool exhaustive)
{
    return (setup_t){
        .lane.expected_frames = frames,
        .rules.expected = {.frame = listed, .context = (void *)pixel, .exhaustive = exhaustive}};
}

TEST(expected_pixels_must_be_there_and_be_right)
{
    g_auto(line_t) line = rested_line("ws2812");
    put_frame(&line, 3);
    ws_pixel_t pixel = {2, {{0xa5, 0x12, 0xc3}}};
    assert_outcome(&line, expecting(&pixel, 1, false), "pass");
    assert_outcome(&line, expecting(&pixel, 1, true), "fail pixel");
    assert_outcome(&line, expecting(&pixel, 2, false), "fail pixel");
    pixel.led = 3;
    assert_outcome(&line, expecting(&pixel, 1, false), "fail pixel");

    pixel = (ws_pixel_t){1, {{0xa4, 0x12, 0xc2}}};
    g_autoptr(ws_checker_t) checker = check_line(&line, expecting(&pixel, 1, false));
    const ws_instance_t *first = &FINDING(checker, WS_PIXEL)->first;
    assert_place(first->place, 0, 1, 15);
    assert_int_equal(first->time, LATCH + 39 * NS(1250));
}

TEST(a_reserved_byte_fails_and_its_stand_in_passes)
{
    ws_pixel_t pixel = {0, {{0xff, 0xff, 0}}};
    for (uint64_t red = 0xfe; red <= 0xff; red++) {
        g_auto(line_t) line = rested_line("tm1829");
        put_bits(&line, red << 16 | 0xff00, 24);
        put_idle(&line, LATCH);
        assert_outcome(&line, expecting(&pixel, 1, true),
                       red == 0xfe ? "pass" : "fail reserved-byte");
    }
}

TEST(a_bit_that_slow_sampling_may_have_misread_is_no_error)
{
    /* At 4 MHz a 0 of 320 ns measures 250 or 500 ns, and 500 ns reads as a 1. */
    for (wave_time_t high = NS(500); high <= NS(750); high += NS(250)) {
        g_auto(line_t) line = rested_line("ws2812b-v5");
        line.high[0] = NS(250);
        line.high[1] = high;
        put_bits(&line, 1, 24);
        put_idle(&line, LATCH);
        setup_t setup = expecting(&(ws_pixel_t){0}, 1, true);
        setup.resolution = NS(250);
        assert_outcome(&line, setup, high == NS(500) ? "inconclusive" : "fail pixel");
    }
}

TEST(an_unknown_level_is_never_data)
{
    g_auto(line_t) line = line_new("ws2812");
    put_unknown(&line, US(70));
    put_idle(&line, US(1));
    put_frame(&line, 2);
    assert_outcome(&line, with_leds(2), "pass");
    put_unknown(&line, US(1));
    assert_outcome(&line, plain, "pass unknown-level");
    put_bits(&line, 0, 5);
    put_unknown(&line, NS(10));
    put_bits(&line, 0, 19);
    assert_outcome(&line, plain, "fail unknown-level");
}

static ws_spacing_t spacing_of_stalls(unsigned frames, unsigned leds, unsigned every)
{
    g_auto(line_t) line = rested_line("ws2812");
    for (unsigned i = 0; i < frames * leds; i++) {
        put_leds(&line, 1);
        if (i % leds == leds - 1)
            put_idle(&line, LATCH + US(100) * i);
        else if (i % leds % every == every - 1)
            put_idle(&line, US(10));
    }
    g_autoptr(ws_checker_t) checker = check_line(&line, plain);
    return FINDING(checker, WS_STALL)->spacing;
}

TEST(regular_spacing_is_found)
{
    ws_spacing_t spacing = spacing_of_stalls(2, 140, 33);
    assert_int_equal(spacing.bits, 33 * 24);
    assert_int_equal(spacing.time, US(1000));
    spacing = spacing_of_stalls(3, 40, 33);
    assert_true(spacing.same_place && !spacing.bits && !spacing.time);
    spacing = spacing_of_stalls(1, 40, 33);
    assert_true(!spacing.same_place && !spacing.bits && !spacing.time);
}

TEST(excerpts_surround_the_first_and_the_worst)
{
    g_auto(line_t) line = rested_line("tm1829");
    for (wave_time_t high = NS(140); high >= NS(100); high -= NS(20)) {
        put_leds(&line, 5);
        put_pulse(&line, high, NS(1100));
    }
    put_leds(&line, 1);
    g_autoptr(ws_checker_t) checker = check_line(&line, (setup_t){.rules.keeps_detail = true});
    const ws_finding_t *finding = FINDING(checker, WS_T0H);
    const ws_instance_t *instances[] = {&finding->first, &finding->worst};
    for (size_t i = 0; i < COUNT_OF(instances); i++) {
        const ws_excerpt_t *excerpt = instances[i]->excerpt;
        assert_int_equal(excerpt->count, WS_EXCERPT_EDGES);
        assert_true(excerpt->starts_high);
        assert_int_equal(excerpt->edges[22], instances[i]->time);
        assert_int_equal(excerpt->edges[23] - excerpt->edges[22], i ? NS(100) : NS(140));
    }
}

static ws_signal_t signal_of(wave_time_t zero, wave_time_t one, wave_time_t period)
{
    g_auto(line_t) line = rested_line("ws2812");
    for (unsigned i = 0; period && i < 64; i++) {
        wave_time_t high = i % 3 ? zero : one;
        put_pulse(&line, high, period - high + (i % 8 == 7 ? US(2) : 0));
    }
    g_autoptr(ws_checker_t) checker = check_line(&line, plain);
    return ws_checker_result(checker, 0)->signal;
}

TEST(whatever_might_be_led_data_counts_as_that)
{
    assert_int_equal(signal_of(0, 0, 0), WS_SIGNAL_CONSTANT);
    assert_int_equal(signal_of(NS(25), NS(25), NS(50)), WS_SIGNAL_CLOCK);
    assert_int_equal(signal_of(NS(200), NS(200), NS(400)), WS_SIGNAL_CLOCK);
    assert_int_equal(signal_of(US(5), US(100), US(1000)), WS_SIGNAL_SLOW);
    /* Eight times too fast; black, three times too fast; ten times too slow; runts alone. */
    assert_int_equal(signal_of(NS(44), NS(100), NS(156)), WS_SIGNAL_LED);
    assert_int_equal(signal_of(NS(117), NS(117), NS(417)), WS_SIGNAL_LED);
    assert_int_equal(signal_of(NS(3500), NS(8000), NS(12500)), WS_SIGNAL_LED);
    assert_int_equal(signal_of(NS(10), NS(10), US(1000)), WS_SIGNAL_LED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_chipset_gives_back_its_colours),
        cmocka_unit_test(lengths_are_held_to_the_strip_or_to_the_usual_one),
        cmocka_unit_test(more_lengths_than_are_kept_are_all_counted),
        cmocka_unit_test(a_cut_frame_is_judged_only_for_being_too_long),
        cmocka_unit_test(a_frame_cut_at_its_start_is_aligned_from_its_end),
        cmocka_unit_test(a_cut_frame_too_long_to_hold_is_still_checked),
        cmocka_unit_test(less_than_a_pixel_proves_nothing),
        cmocka_unit_test(a_line_is_inverted_only_if_it_never_rests_properly),
        cmocka_unit_test(a_preamble_is_checked_and_is_no_led),
        cmocka_unit_test(a_cut_preamble_is_not_taken_for_leds),
        cmocka_unit_test(expected_pixels_must_be_there_and_be_right),
        cmocka_unit_test(a_reserved_byte_fails_and_its_stand_in_passes),
        cmocka_unit_test(a_bit_that_slow_sampling_may_have_misread_is_no_error),
        cmocka_unit_test(an_unknown_level_is_never_data),
        cmocka_unit_test(regular_spacing_is_found),
        cmocka_unit_test(excerpts_surround_the_first_and_the_worst),
        cmocka_unit_test(whatever_might_be_led_data_counts_as_that),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
