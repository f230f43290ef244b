/* What was measured, where, and how often. */
#include "placeholders.h"

#include <inttypes.h>

/* Whether a kind has at most one instance in a frame, so that its spacing says nothing. */
static bool is_once_a_frame(const ws_kind_info_t *kind)
{
    return kind->counts == WS_COUNTS_FRAMES ||
           (kind->counts == WS_COUNTS_TIMES && kind->time == WS_TIME_RESET);
}

static void say_count(const writer_t *writer)
{
    static const char *const nouns[WS_TIME_COUNT] = {"zero", "one", "zero", "one", "bit", "reset"};
    const ws_finding_t *finding = writer->finding;
    const ws_result_t *lane = writer->lane;
    const ws_kind_info_t *kind = ws_kind_info(finding->kind);
    uint64_t count = finding->count;
    if (kind->counts == WS_COUNTS_TIMES)
        SAY(writer, "\nIt affects %s",
            ws_show_share(count, lane->times[kind->time].count, nouns[kind->time]).text);
    else if (kind->counts == WS_COUNTS_FRAMES)
        SAY(writer, "\nIt affects %s", ws_show_share(count, lane->frames, "frame").text);
    else if (kind->counts == WS_COUNTS_PIXELS)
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
    const ws_kind_info_t *kind = ws_kind_info(finding->kind);
    if (is_once_a_frame(kind) || (kind->counts == WS_COUNTS_PIXELS && spacing->bits <= led_bits))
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
    if (worst->bits != first->bits) {
        SAY(writer, "\nThe worst is frame %" PRIu64 ", with %s.", worst->place.frame,
            ws_show_length(writer->lane, worst->bits).text);
    } else if (ABS(worst->value - first->value) >= WAVE_NS / 2) {
        g_autofree char *place = ws_place_words(worst);
        SAY(writer, "\nThe worst is %s, in %s.", wave_show_time(worst->value).text, place);
    }
}

char *ws_finding_lines(const ledsim_check_t *check, const ws_result_t *lane,
                       const ws_finding_t *finding)
{
    const ws_kind_info_t *kind = ws_kind_info(finding->kind);
    writer_t writer = {check, lane, finding, g_string_new(NULL)};
    ws_say_pattern(&writer, kind->what);
    if (finding->count > 1 && kind->counts != WS_COUNTS_NOTHING) {
        say_worst(&writer);
        say_count(&writer);
        say_spacing(&writer);
        SAY(&writer, ".");
    }
    return g_string_free(writer.text, FALSE);
}

char *ws_finding_what(const ledsim_check_t *check, const ws_result_t *lane,
                      const ws_finding_t *finding)
{
    return g_strdelimit(ws_finding_lines(check, lane, finding), "\n", ' ');
}

static bool is_short(const ws_result_t *lane, const ws_kind_info_t *kind,
                     const ws_instance_t *instance)
{
    if (kind->counts == WS_COUNTS_FRAMES)
        return instance->bits < ws_proper_leds(lane) * lane->led_bits;
    return instance->value < lane->times[kind->time].window.min_ns * WAVE_NS;
}

static bool is_forgiven(const ws_finding_t *finding)
{
    unsigned from_ns = ws_kind_info(finding->kind)->forgiven_from_ns;
    return from_ns && MIN(finding->first.value, finding->worst.value) >= from_ns * WAVE_NS;
}

static bool has_unforgiven_error(const ws_result_t *lane)
{
    for (size_t i = 0; i < lane->finding_count; i++) {
        if (lane->findings[i].is_error && !is_forgiven(&lane->findings[i]))
            return true;
    }
    return false;
}

char *ws_finding_effect(const ws_result_t *lane, const ws_finding_t *finding)
{
    const ws_kind_info_t *kind = ws_kind_info(finding->kind);
    if (is_forgiven(finding))
        return has_unforgiven_error(lane) ? NULL : g_strdup(kind->effect);
    bool has_two = kind->effect_if_short != NULL;
    return g_strdup(has_two && (kind->forgiven_from_ns || is_short(lane, kind, &finding->first))
                        ? kind->effect_if_short
                        : kind->effect);
}

static void add_sentences(GString *text, const char *sentences)
{
    if (sentences)
        g_string_append_printf(text, " %s", sentences);
}

char *ws_finding_message(const ledsim_check_t *check, const ws_result_t *lane,
                         const ws_finding_t *finding)
{
    g_autofree char *what = ws_finding_what(check, lane, finding);
    g_autofree char *effect = ws_finding_effect(lane, finding);
    g_auto(ws_cause_t) cause = ws_finding_cause(check, lane, finding);
    GString *text = g_string_new(what);
    add_sentences(text, effect);
    if (cause.root == finding->kind) {
        add_sentences(text, cause.why);
        add_sentences(text, cause.fix);
    } else {
        g_string_append_printf(text, " It follows from the %s finding.", ws_kind_name(cause.root));
    }
    return g_string_free(text, FALSE);
}
