/* What was measured, where, and how often. */
#include "words.h"

#include <inttypes.h>

typedef struct {
    const report_t *report;
    const ws_result_t *lane;
    const ws_finding_t *finding;
    GString *text;
} writer_t;

#define SAY(writer, ...) g_string_append_printf((writer)->text, __VA_ARGS__)

static const struct {
    const char *label;
    const char *noun; /* of what is measured */
    ws_time_kind_t time;
} windows[WS_KIND_COUNT] = {
    [WS_T0H] = {"T0H", "zero", WS_TIME_T0H},
    [WS_T1H] = {"T1H", "one", WS_TIME_T1H},
    [WS_T0L] = {"T0L", "zero", WS_TIME_T0L},
    [WS_T1L] = {"T1L", "one", WS_TIME_T1L},
    [WS_PERIOD] = {"The period", "bit", WS_TIME_PERIOD},
};

static void say_place(const writer_t *writer, const ws_instance_t *instance)
{
    g_autofree char *place = place_words(instance);
    g_string_append(writer->text, place);
}

static void say_first_place(const writer_t *writer)
{
    SAY(writer, "\n%s ", writer->finding->count > 1 ? "First in" : "Once, in");
    say_place(writer, &writer->finding->first);
    SAY(writer, ".");
}

static void say_frame_length(const writer_t *writer, const ws_instance_t *instance)
{
    unsigned led_bits = writer->lane->led_bits;
    SAY(writer, "%s", ws_show_counted(instance->bits / led_bits, "LED").text);
    if (instance->bits % led_bits)
        SAY(writer, " and %s", ws_show_counted(instance->bits % led_bits, "bit").text);
}

static void say_wrong_frame(const writer_t *writer, const ws_instance_t *first)
{
    const ws_result_t *lane = writer->lane;
    SAY(writer, "Frame %" PRIu64 ", whose last bit is at %s, has ", first->place.frame,
        ws_show_instant(first->time).text);
    say_frame_length(writer, first);
    if (writer->finding->kind == WS_PARTIAL_PIXEL)
        SAY(writer, ", at %u bits an LED.", lane->led_bits);
    else if (lane->leds)
        SAY(writer, " where the strip has %s.", wave_show_count(lane->leds).text);
    else
        SAY(writer, " where the usual number is %s.", wave_show_count(lane->usual_leds).text);
}

static void say_pixel(const writer_t *writer, const ws_instance_t *first)
{
    const ws_result_t *lane = writer->lane;
    bool was_sent = ws_checker_rules(writer->report->checker)->expected.exhaustive;
    const char *verb = was_sent ? "sent" : "expected";
    if (first->missing) {
        SAY(writer, "Frame %" PRIu64 ", LED %" PRIu64 " is missing: %s was %s, but ",
            first->place.frame, first->place.led, ws_show_color(lane, &first->wanted).text, verb);
        if (first->place.frame < lane->frames)
            SAY(writer, "the frame ends at %s.", ws_show_instant(first->time).text);
        else
            SAY(writer, "the lane has only %s.", ws_show_counted(lane->frames, "frame").text);
        return;
    }
    SAY(writer, "The colour is %s where %s was %s.", ws_show_color(lane, &first->found).text,
        first->surplus ? "no LED" : ws_show_color(lane, &first->wanted).text, verb);
    say_first_place(writer);
}

static void say_preamble(const writer_t *writer, const ws_instance_t *first)
{
    const ledsim_preamble_t *preamble = &writer->lane->chipset->preamble;
    if (first->bits < 16u * preamble->length) {
        SAY(writer, "The frame ends after %s", ws_show_counted(first->bits, "bit").text);
    } else {
        SAY(writer, "The frame opens with");
        for (uint64_t shift = first->bits; shift > 0; shift -= 8)
            SAY(writer, " %02X", (unsigned)(first->preamble >> (shift - 8) & 0xff));
    }
    SAY(writer, " where %s needs a preamble such as", writer->lane->chipset->name);
    for (unsigned i = 0; i < preamble->length; i++)
        SAY(writer, " %02X", preamble->bytes[i]);
    SAY(writer, " and then its complement");
}

static void say_no_data(const writer_t *writer)
{
    const ws_result_t *lane = writer->lane;
    if (!lane->has_channel)
        SAY(writer, "This lane is called for, but no further channel carries LED data.");
    else if (!lane->edges && lane->ends_unknown)
        SAY(writer, "The lane has no bits: its level is unknown (x, z or missing data).");
    else if (!lane->edges)
        SAY(writer, "The lane has no bits: it stays %s.", lane->ends_high ? "high" : "low");
    else
        SAY(writer, "The lane has no bits, only %s.", ws_show_counted(lane->edges, "edge").text);
}

static void say_reset(const writer_t *writer, wave_time_t reset)
{
    const ledsim_chipset_t *chipset = writer->lane->chipset;
    const ledsim_chipset_t *slowest = chipset;
    const ledsim_chipset_t *other = NULL;
    const ws_rules_t *rules = ws_checker_rules(writer->report->checker);
    for (size_t i = 0; (other = ws_known_chipset(rules, i)); i++) {
        if (ws_same_family(chipset, other) && other->reset_min_us > slowest->reset_min_us)
            slowest = other;
    }
    SAY(writer, "A reset of %s suits %s (%u us), but other revisions need up to %u us (%s)",
        wave_show_time(reset).text, chipset->name, chipset->reset_min_us, slowest->reset_min_us,
        slowest->name);
}

static void say_fault(const writer_t *writer, const ws_instance_t *first)
{
    const ws_result_t *lane = writer->lane;
    const ledsim_chipset_t *chipset = lane->chipset;
    ws_kind_t kind = writer->finding->kind;
    wave_shown_t value = wave_show_time(first->value);
    if (windows[kind].label) {
        SAY(writer, "%s is %s where %s allows %s", windows[kind].label, value.text, chipset->name,
            ws_show_window(lane->times[windows[kind].time].window).text);
    } else if (kind == WS_STUCK_HIGH && first->never_ends) {
        SAY(writer, "The line goes %s, and stays so for the last %s of the capture",
            ws_pulse_level(lane), value.text);
    } else if (kind == WS_STUCK_HIGH) {
        SAY(writer, "The line stays %s for %s where %s allows %s for a 1", ws_pulse_level(lane),
            value.text, chipset->name, ws_show_window(chipset->t1h).text);
    } else if (kind == WS_GLITCH) {
        SAY(writer, "The line is %s for only %s between two pulses, under the 100 ns limit",
            ws_idle_level(lane), value.text);
    } else if (kind == WS_GAP) {
        SAY(writer,
            "A pause of %s is too long for a bit (limit %s) and too short for a reset (%u us)",
            value.text, wave_show_time(ws_checker_rules(writer->report->checker)->max_gap).text,
            chipset->reset_min_us);
    } else if (kind == WS_STALL) {
        SAY(writer, "The data pauses for %s inside a frame, where under 5 us is safe", value.text);
    } else if (kind == WS_RESET) {
        say_reset(writer, first->value);
    } else if (kind == WS_PREAMBLE) {
        say_preamble(writer, first);
    } else if (kind == WS_RESERVED_BYTE) {
        SAY(writer, "The colour %s puts FF first on the wire, which %s reserves",
            ws_show_color(lane, &first->found).text, chipset->name);
    } else {
        SAY(writer, "The level is unknown (x, z or missing data)");
    }
}

static void say_first(const writer_t *writer)
{
    const ws_instance_t *first = &writer->finding->first;
    switch (writer->finding->kind) {
    case WS_NO_DATA:
        say_no_data(writer);
        break;
    case WS_INVERTED:
        SAY(writer, "The line rests %s, for up to %s, and is never %s for a reset's %u us.",
            ws_pulse_level(writer->lane), wave_show_time(writer->finding->worst.value).text,
            ws_idle_level(writer->lane), writer->lane->chipset->reset_min_us);
        break;
    case WS_PARTIAL_PIXEL:
    case WS_FRAME_LENGTH:
        say_wrong_frame(writer, first);
        break;
    case WS_PIXEL:
        say_pixel(writer, first);
        break;
    default:
        say_fault(writer, first);
        SAY(writer, ".");
        say_first_place(writer);
    }
}

static bool is_once_a_frame(ws_kind_t kind)
{
    return kind == WS_PARTIAL_PIXEL || kind == WS_FRAME_LENGTH || kind == WS_PREAMBLE ||
           kind == WS_RESET;
}

static void say_count(const writer_t *writer)
{
    const ws_finding_t *finding = writer->finding;
    const ws_result_t *lane = writer->lane;
    ws_kind_t kind = finding->kind;
    uint64_t count = finding->count;
    if (windows[kind].label)
        SAY(writer, "\nIt affects %s",
            ws_show_share(count, lane->times[windows[kind].time].count, windows[kind].noun).text);
    else if (kind == WS_RESET)
        SAY(writer, "\nIt affects %s",
            ws_show_share(count, lane->times[WS_TIME_RESET].count, "reset").text);
    else if (is_once_a_frame(kind))
        SAY(writer, "\nIt affects %s", ws_show_share(count, lane->frames, "frame").text);
    else if (kind == WS_PIXEL)
        SAY(writer, "\nIt affects %s", ws_show_counted(count, "pixel").text);
    else
        SAY(writer, "\nIt happens %s", ws_show_counted(count, "time").text);
    if (!is_once_a_frame(kind) && lane->frames > 1 && finding->frames <= lane->frames)
        SAY(writer, ", in %s", ws_show_share(finding->frames, lane->frames, "frame").text);
}

static void say_spacing(const writer_t *writer)
{
    const ws_finding_t *finding = writer->finding;
    const ws_spacing_t *spacing = &finding->spacing;
    unsigned led_bits = writer->lane->led_bits;
    bool ends_led = finding->first.place.bit == led_bits - 1;
    if (is_once_a_frame(finding->kind) || (finding->kind == WS_PIXEL && spacing->bits <= led_bits))
        return;
    if (spacing->bits == led_bits)
        SAY(writer, ", %s every LED", ends_led ? "after" : "in");
    else if (spacing->bits && spacing->bits % led_bits == 0)
        SAY(writer, ", %severy %s", ends_led ? "after " : "",
            ws_show_counted(spacing->bits / led_bits, "LED").text);
    else if (spacing->bits)
        SAY(writer, ", every %s", ws_show_counted(spacing->bits, "bit").text);
    else if (spacing->same_place)
        SAY(writer, ", always at the same place");
    else if (spacing->same_bit)
        SAY(writer, ", always at bit %u of an LED", finding->first.place.bit);

    if (spacing->time >= WAVE_MS * 9 / 10)
        SAY(writer, ", every %.3f ms", (double)spacing->time / WAVE_MS);
    else if (spacing->time)
        SAY(writer, ", every %s", wave_show_time(spacing->time).text);
}

static void say_worst(const writer_t *writer)
{
    const ws_instance_t *first = &writer->finding->first;
    const ws_instance_t *worst = &writer->finding->worst;
    if (worst->time == first->time)
        return;
    if (writer->finding->kind == WS_FRAME_LENGTH) {
        SAY(writer, "\nThe worst is frame %" PRIu64 ", with ", worst->place.frame);
        say_frame_length(writer, worst);
        SAY(writer, ".");
    } else if (ABS(worst->value - first->value) >= WAVE_NS / 2) {
        SAY(writer, "\nThe worst is %s, in ", wave_show_time(worst->value).text);
        say_place(writer, worst);
        SAY(writer, ".");
    }
}

char *finding_lines(const report_t *report, const ws_result_t *lane, const ws_finding_t *finding)
{
    writer_t writer = {report, lane, finding, g_string_new(NULL)};
    say_first(&writer);
    if (finding->count > 1 && finding->kind != WS_INVERTED) {
        say_worst(&writer);
        say_count(&writer);
        say_spacing(&writer);
        SAY(&writer, ".");
    }
    return g_string_free(writer.text, FALSE);
}

char *finding_what(const report_t *report, const ws_result_t *lane, const ws_finding_t *finding)
{
    return g_strdelimit(finding_lines(report, lane, finding), "\n", ' ');
}

finding_words_t finding_words(const report_t *report, const ws_result_t *lane,
                              const ws_finding_t *finding)
{
    return (finding_words_t){finding_what(report, lane, finding), finding_effect(lane, finding),
                             finding_cause(report, lane, finding)};
}

void finding_words_clear(finding_words_t *words)
{
    g_free(words->what);
    g_free(words->effect);
    g_free(words->cause);
}

char *finding_message(const report_t *report, const ws_result_t *lane, const ws_finding_t *finding)
{
    g_auto(finding_words_t) words = finding_words(report, lane, finding);
    GString *text = g_string_new(words.what);
    if (words.effect)
        g_string_append_printf(text, " %s", words.effect);
    if (words.cause)
        g_string_append_printf(text, " %s", words.cause);
    return g_string_free(text, FALSE);
}
