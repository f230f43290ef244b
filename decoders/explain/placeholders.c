#include "placeholders.h"

#include <inttypes.h>
#include <string.h>

static const ws_instance_t *first_of(const writer_t *writer)
{
    return &writer->finding->first;
}

static void say_value(const writer_t *writer)
{
    SAY(writer, "%s", wave_show_time(first_of(writer)->value).text);
}

static void say_worst(const writer_t *writer)
{
    SAY(writer, "%s", wave_show_time(writer->finding->worst.value).text);
}

static void say_chipset(const writer_t *writer)
{
    SAY(writer, "%s", writer->lane->chipset->name);
}

static void say_window(const writer_t *writer)
{
    ws_time_kind_t time = ws_kind_info(writer->finding->kind)->time;
    SAY(writer, "%s", ws_show_window(writer->lane->times[time].window).text);
}

static void say_pulse(const writer_t *writer)
{
    SAY(writer, "%s", ws_pulse_level(writer->lane));
}

static void say_idle(const writer_t *writer)
{
    SAY(writer, "%s", ws_idle_level(writer->lane));
}

static void say_reset(const writer_t *writer)
{
    SAY(writer, "%u us", writer->lane->chipset->reset_min_us);
}

static void say_longest_reset(const writer_t *writer)
{
    const ledsim_chipset_t *slowest =
        ws_slowest_to_latch(&writer->check->settings.rules, writer->lane->chipset);
    SAY(writer, "%u us (%s)", slowest->reset_min_us, slowest->name);
}

static void say_max_gap(const writer_t *writer)
{
    SAY(writer, "%s", wave_show_time(writer->check->settings.rules.max_gap).text);
}

static void say_color(const writer_t *writer)
{
    SAY(writer, "%s", ws_show_color(writer->lane, &first_of(writer)->found).text);
}

static void say_place(const writer_t *writer)
{
    g_autofree char *place = ws_place_words(first_of(writer));
    SAY(writer, "\n%s %s.", writer->finding->count > 1 ? "First in" : "Once, in", place);
}

static void say_frame(const writer_t *writer)
{
    SAY(writer, "Frame %" PRIu64 ", whose last bit is at %s,", first_of(writer)->place.frame,
        ws_show_instant(first_of(writer)->time).text);
}

static void say_frame_length(const writer_t *writer)
{
    SAY(writer, "%s", ws_show_length(writer->lane, first_of(writer)->bits).text);
}

static void say_proper_length(const writer_t *writer)
{
    const ws_result_t *lane = writer->lane;
    SAY(writer, "%s %s", lane->leds ? "the strip has" : "the usual number is",
        wave_show_count(ws_proper_leds(lane)).text);
}

static void say_led_bits(const writer_t *writer)
{
    SAY(writer, "%u", writer->lane->led_bits);
}

static const ws_framing_t *framing_of(const writer_t *writer)
{
    return writer->finding->kind == WS_TRAILER ? &writer->lane->trailer : &writer->lane->head;
}

static void say_bytes(const writer_t *writer, const uint8_t *bytes, uint64_t count)
{
    for (uint64_t i = 0; i < count; i++)
        SAY(writer, "%s%02X", i ? " " : "", bytes[i]);
}

static void say_framing_sent(const writer_t *writer)
{
    const ws_instance_t *first = first_of(writer);
    if (first->bits == framing_of(writer)->bits) {
        SAY(writer, "%s with ", writer->finding->kind == WS_TRAILER ? "ends" : "opens");
        say_bytes(writer, first->sent, first->bits / 8);
    } else if (first->bits) {
        SAY(writer, "ends after %s", ws_show_counted(first->bits, "bit").text);
    } else {
        SAY(writer, "ends with its last LED");
    }
}

static void say_framing(const writer_t *writer)
{
    const ledsim_framing_t *model = &framing_of(writer)->model;
    say_bytes(writer, model->bytes, model->length);
}

static void say_why_no_data(const writer_t *writer)
{
    const ws_result_t *lane = writer->lane;
    if (!lane->has_channel)
        SAY(writer, "This lane is required, but no further channel carries LED data.");
    else if (!lane->edges && lane->ends_unknown)
        SAY(writer, "The lane has no bits: its level is unknown (x, z or missing data).");
    else if (!lane->edges)
        SAY(writer, "The lane has no bits: it stays %s.", lane->ends_high ? "high" : "low");
    else
        SAY(writer, "The lane has no bits, only %s.", ws_show_counted(lane->edges, "edge").text);
}

static void say_how_stuck(const writer_t *writer)
{
    const ws_result_t *lane = writer->lane;
    wave_shown_t length = wave_show_time(first_of(writer)->value);
    if (first_of(writer)->never_ends)
        SAY(writer, "The line goes %s, and stays so for the last %s of the capture.",
            ws_pulse_level(lane), length.text);
    else
        SAY(writer, "The line stays %s for %s where %s allows %s for a 1.", ws_pulse_level(lane),
            length.text, lane->chipset->name, ws_show_window(lane->chipset->t1h).text);
}

static void say_how_pixel_differs(const writer_t *writer)
{
    const ws_result_t *lane = writer->lane;
    const ws_instance_t *first = first_of(writer);
    const char *verb = writer->check->settings.rules.expected.exhaustive ? "sent" : "expected";
    wave_shown_t wanted = ws_show_color(lane, &first->wanted);
    if (!first->missing) {
        SAY(writer, "The colour is %s where %s was %s.", ws_show_color(lane, &first->found).text,
            first->surplus ? "no LED" : wanted.text, verb);
        say_place(writer);
        return;
    }
    SAY(writer, "Frame %" PRIu64 ", LED %" PRIu64 " is missing: %s was %s, but ",
        first->place.frame, first->place.led, wanted.text, verb);
    if (first->place.frame < lane->frames)
        SAY(writer, "the frame ends at %s.", ws_show_instant(first->time).text);
    else
        SAY(writer, "the lane has only %s.", ws_show_counted(lane->frames, "frame").text);
}

static void say_time(const writer_t *writer)
{
    SAY(writer, "%s", ws_show_instant(first_of(writer)->time).text);
}

static void say_frames(const writer_t *writer)
{
    SAY(writer, "%s", ws_show_counted(writer->lane->frames, "frame").text);
}

static void say_outlasted_by(const writer_t *writer)
{
    SAY(writer, "%s", writer->lane->outlasted_by->name);
}

static void say_how_unlatched(const writer_t *writer)
{
    const ws_result_t *lane = writer->lane;
    SAY(writer, "From %s the data runs for %s, to the capture's end, with no reset of %u us.",
        ws_show_instant(first_of(writer)->time).text, wave_show_time(first_of(writer)->value).text,
        lane->chipset->reset_min_us);
    if (lane->pause_every_bits && lane->pause_every_bits % lane->led_bits == 0)
        SAY(writer, "\nA shorter pause comes after every %s.",
            ws_show_counted(lane->pause_every_bits / lane->led_bits, "LED").text);
}

static const struct {
    const char *name;
    void (*say)(const writer_t *writer);
} placeholders[] = {
    {"{value}", say_value},
    {"{worst}", say_worst},
    {"{chipset}", say_chipset},
    {"{window}", say_window},
    {"{pulse}", say_pulse},
    {"{idle}", say_idle},
    {"{reset}", say_reset},
    {"{longest_reset}", say_longest_reset},
    {"{max_gap}", say_max_gap},
    {"{color}", say_color},
    {"{place}", say_place},
    {"{frame}", say_frame},
    {"{frame_length}", say_frame_length},
    {"{proper_length}", say_proper_length},
    {"{led_bits}", say_led_bits},
    {"{framing_sent}", say_framing_sent},
    {"{framing}", say_framing},
    {"{time}", say_time},
    {"{frames}", say_frames},
    {"{outlasted_by}", say_outlasted_by},
    {"{how_unlatched}", say_how_unlatched},
    {"{why_no_data}", say_why_no_data},
    {"{how_stuck}", say_how_stuck},
    {"{how_pixel_differs}", say_how_pixel_differs},
};

/* Says what the placeholder at the text's start stands for, and gives its length. */
static size_t say_placeholder(const writer_t *writer, const char *text)
{
    for (size_t i = 0; i < G_N_ELEMENTS(placeholders); i++) {
        if (g_str_has_prefix(text, placeholders[i].name)) {
            placeholders[i].say(writer);
            return strlen(placeholders[i].name);
        }
    }
    g_error("no placeholder is named as in \"%s\"", text);
}

void ws_say_pattern(const writer_t *writer, const char *pattern)
{
    while (*pattern) {
        if (*pattern == '{')
            pattern += say_placeholder(writer, pattern);
        else
            g_string_append_c(writer->text, *pattern++);
    }
}
