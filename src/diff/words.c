/* A comparison's differences, in the terms of LEDs. */
#include "comparison.h"

#include "report/words.h"

#include <inttypes.h>

#define MAX_LANES_DESCRIBED 4

typedef struct {
    GString *text;
    const compared_lane_t *lane;
    const char *a, *b; /* the labels of captures A and B */
} sentence_t;

static void add_place(GString *text, ws_place_t place)
{
    g_string_append_printf(text, ", frame %" PRIu64, place.frame);
    if (place.region == WS_IN_LED)
        g_string_append_printf(text, ", LED %" PRIu64, place.led);
    else if (place.region == WS_IN_CUT_LED || place.region == WS_IN_NOTHING)
        g_string_append(text, ", before LED 0");
    else
        g_string_append_printf(text, ", %s", ws_region_name(place.region));
    g_string_append_printf(text, ", bit %u", place.bit);
}

static void add_times(GString *text, const int64_t times[2])
{
    wave_shown_t before = wave_show_time(times[0]);
    wave_shown_t after = wave_show_time(times[1]);
    if (g_str_equal(before.text, after.text))
        g_string_append_printf(text, "%.12g ns became %.12g ns", (double)times[0] / WAVE_NS,
                               (double)times[1] / WAVE_NS);
    else
        g_string_append_printf(text, "%s became %s", before.text, after.text);
}

wave_shown_t comparison_color(const ws_lane_diff_t *lane, const ws_color_t *color)
{
    ledsim_chipset_t depth = {.bits_per_channel = (uint8_t)(lane->led_bits / lane->channels)};
    return ws_show_color(&(ws_result_t){.chipset = &depth, .channels = lane->channels}, color);
}

static void add_count(GString *text, uint64_t count, const char *noun)
{
    g_string_append(text, ws_show_counted(count, noun).text);
}

static void add_length(GString *text, const ws_lane_diff_t *lane, int64_t bits)
{
    add_count(text, (uint64_t)bits / lane->led_bits, "LED");
    if (bits % lane->led_bits) {
        g_string_append(text, " and ");
        add_count(text, (uint64_t)bits % lane->led_bits, "bit");
    }
}

static void say_no_data(const sentence_t *sentence, const ws_difference_t *difference)
{
    g_string_append(sentence->text, ": ");
    for (unsigned side = 0; side < 2; side++) {
        const char *name = sentence->lane->names[side];
        const char *label = side ? sentence->b : sentence->a;
        g_string_append(sentence->text, side ? ", and " : "");
        if (!name) {
            g_string_append_printf(sentence->text, "%s has no such lane", label);
            continue;
        }
        g_string_append_printf(sentence->text, "%s of %s carries ", name, label);
        if (difference->value[side])
            add_count(sentence->text, (uint64_t)difference->value[side], "bit");
        else
            g_string_append(sentence->text, "no data");
    }
}

static void say_level(const sentence_t *sentence, const char *verb,
                      const ws_difference_t *difference)
{
    g_string_append_printf(sentence->text, ": the line %s %s in %s, and %s in %s", verb,
                           difference->value[0] ? "high" : "low", sentence->a,
                           difference->value[1] ? "high" : "low", sentence->b);
}

static void say_timing(const sentence_t *sentence, const ws_difference_t *difference)
{
    g_autofree char *measure = g_ascii_strup(ws_time_name(difference->measure), -1);
    add_place(sentence->text, difference->place);
    if (difference->measure == WS_TIME_PERIOD)
        g_string_append(sentence->text, " onwards: a mean period of ");
    else
        g_string_append_printf(sentence->text, ": %s ",
                               difference->measure == WS_TIME_RESET ? "a reset of" : measure);
    add_times(sentence->text, difference->value);
}

/* Frames are compared from their first bits, so one whose start is cut off is misaligned. */
static void add_cut_start(const sentence_t *sentence)
{
    const ws_lane_diff_t *lane = &sentence->lane->diff;
    for (size_t i = 0; i < lane->difference_count; i++) {
        const ws_difference_t *length = &lane->differences[i];
        unsigned shorter = length->value[1] < length->value[0];
        if (length->kind == WS_DIFF_FRAME_LENGTH && !length->place.frame &&
            lane->starts_cut[shorter])
            g_string_append_printf(sentence->text, " (%s may begin inside this frame)",
                                   shorter ? sentence->b : sentence->a);
    }
}

static void say_pixel(const sentence_t *sentence, const ws_difference_t *difference)
{
    add_place(sentence->text, difference->place);
    if (difference->has_colors)
        g_string_append_printf(sentence->text, ": pixel %s became %s",
                               comparison_color(&sentence->lane->diff, &difference->color[0]).text,
                               comparison_color(&sentence->lane->diff, &difference->color[1]).text);
    else
        g_string_append_printf(sentence->text, ": a %d became a %d", (int)difference->value[0],
                               (int)difference->value[1]);
    if (!difference->place.frame)
        add_cut_start(sentence);
}

static void say_length(const sentence_t *sentence, const ws_difference_t *difference)
{
    const ws_lane_diff_t *lane = &sentence->lane->diff;
    uint64_t frame = difference->place.frame;
    g_string_append_printf(sentence->text, ", frame %" PRIu64 ": ", frame);
    add_length(sentence->text, lane, difference->value[0]);
    g_string_append(sentence->text, " became ");
    add_length(sentence->text, lane, difference->value[1]);
    unsigned shorter = difference->value[1] < difference->value[0];
    if (frame == 0 && lane->starts_cut[shorter])
        add_cut_start(sentence);
    else if (frame + 1 == lane->frames[shorter] && lane->ends_cut[shorter])
        g_string_append_printf(sentence->text, " (%s may end inside this frame)",
                               shorter ? sentence->b : sentence->a);
}

char *comparison_describe(const comparison_t *comparison, size_t lane, size_t difference)
{
    const sentence_t sentence = {g_string_new(NULL), &comparison->lanes[lane],
                                 comparison->files[0].label, comparison->files[1].label};
    const ws_difference_t *found = &sentence.lane->diff.differences[difference];
    g_string_printf(sentence.text, "lane %zu", lane);
    switch (found->kind) {
    case WS_DIFF_NO_DATA:
        say_no_data(&sentence, found);
        break;
    case WS_DIFF_IDLE_LEVEL:
        say_level(&sentence, "idles", found);
        break;
    case WS_DIFF_START_LEVEL:
        say_level(&sentence, "starts", found);
        break;
    case WS_DIFF_END_LEVEL:
        say_level(&sentence, "ends", found);
        break;
    case WS_DIFF_SKEW:
        g_string_append(sentence.text, ": its delay after the earliest lane of ");
        add_times(sentence.text, found->value);
        break;
    case WS_DIFF_TIMING:
        say_timing(&sentence, found);
        break;
    case WS_DIFF_PIXEL:
        say_pixel(&sentence, found);
        break;
    case WS_DIFF_FRAME_LENGTH:
        say_length(&sentence, found);
        break;
    default:
        g_string_append(sentence.text, ": ");
        add_count(sentence.text, (uint64_t)found->value[0], "frame");
        g_string_append_printf(sentence.text, " became %s",
                               wave_show_count((uint64_t)found->value[1]).text);
    }
    return g_string_free(sentence.text, FALSE);
}

char *comparison_describe_lane(const comparison_t *comparison, size_t lane)
{
    static const char *const doubts[] = {
        [WS_DOUBT_TOO_COARSE] = "the pulses differ, but a capture is sampled so slowly that some "
                                "may be missing; sample at 8 MHz or more",
        [WS_DOUBT_UNKNOWN_LEVEL] =
            "the level is unknown (x, z or missing data) for part of a capture",
        [WS_DOUBT_UNSURE_BIT] = "at this sample rate a 0 and a 1 can measure the same, so a "
                                "bit may differ; sample faster",
        [WS_DOUBT_NO_BORDER] = "every bit reads alike, yet some pulses differ as a 0 and a 1 "
                               "would; give the right --chipset",
    };
    const ws_lane_diff_t *diff = &comparison->lanes[lane].diff;
    GString *text = g_string_new(NULL);
    if (diff->verdict == WS_INCONCLUSIVE)
        g_string_printf(text, "lane %zu: %s", lane, doubts[diff->doubt]);
    for (size_t i = 0; i < diff->difference_count; i++) {
        g_autofree char *line = comparison_describe(comparison, lane, i);
        g_string_append_printf(text, "%s%s", i ? "\n" : "", line);
    }
    return g_string_free(text, FALSE);
}

char *comparison_describe_all(const comparison_t *comparison)
{
    GString *text = g_string_new(NULL);
    size_t count = 0;
    for (size_t lane = 0; lane < comparison->lane_count; lane++) {
        if (comparison->lanes[lane].diff.verdict == WS_PASS || count++ >= MAX_LANES_DESCRIBED)
            continue;
        g_autofree char *lines = comparison_describe_lane(comparison, lane);
        g_string_append_printf(text, "%s%s", text->len ? "\n" : "", lines);
    }
    if (count > MAX_LANES_DESCRIBED) {
        g_string_append(text, "\nand ");
        add_count(text, count - MAX_LANES_DESCRIBED, "more lane");
    }
    return g_string_free(text, FALSE);
}
