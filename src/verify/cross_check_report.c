#include "cross_check_report.h"

#include "report/output/json_out.h"
#include "report/words.h"

static const struct {
    const char *kind;
    const char *what; /* a count follows it */
    const char *why;
} causes[STOCK_CAUSE_COUNT] = {
    [STOCK_DUTY_CYCLE] = {"duty-cycle", "The stock decoder misreads",
                          "It goes by the duty cycle, and calls a bit 1 only when the high is over "
                          "half of the period. Coarse sampling, a long low or a pause misleads "
                          "that rule. An LED goes by the high time alone, as ledsim does."},
    [STOCK_LAST_BIT] = {"last-bit", "Before a reset, the stock decoder misreads",
                        "There it calls a bit 1 from 625 ns, whatever the part's datasheet says."},
    [STOCK_FALSE_RESET] = {"false-reset", "The stock decoder sees a reset in",
                           "It does so wherever a pulse ends over 50 us after the one before it "
                           "with no reset yet seen, and then calls that pulse 0."},
    [STOCK_UNREAD_BIT] = {"unread-bit", "The stock decoder gives no value for",
                          "It reads a bit only once the next one begins or 50 us have passed, so "
                          "it loses the last of a capture that ends sooner."},
    [STOCK_MISALIGNED] = {"misaligned", "The stock decoder draws other borders for",
                          "It counts off 24 bits from the capture's start and from every low over "
                          "50 us. ledsim uses the part's own reset time, and aligns a frame that "
                          "the capture's start cuts from its end."},
    [STOCK_UNEXPLAINED] = {"unexplained", "The two decoders differ, for no known reason, on",
                           "A pulse may be shorter than the samples that the stock decoder was "
                           "given, or this release of it may have other rules. Look at the trace."},
};

static char *describe_cause(const stock_tally_t *tally, stock_cause_t cause, const char *lane)
{
    const ws_bit_t *bit = &tally->causes[cause].first;
    g_autoptr(GString) text = g_string_new(NULL);
    g_autofree char *place =
        ws_place_words(&(ws_instance_t){.place = bit->place, .time = bit->start});
    g_string_printf(text, "%s, %s", lane, place);
    if (cause == STOCK_DUTY_CYCLE)
        g_string_append_printf(text, ": a %d of %s in a period of %s", bit->value,
                               wave_show_time(bit->high).text,
                               wave_show_time(bit->high + bit->low).text);
    else if (cause == STOCK_LAST_BIT)
        g_string_append_printf(text, ": a %d of %s", bit->value, wave_show_time(bit->high).text);
    return g_string_free(g_steal_pointer(&text), FALSE);
}

/* One note for each cause, however many lanes it is found on. */
static void note_cause(report_t *report, const stock_tally_t *tallies, stock_cause_t cause)
{
    uint64_t count = 0;
    g_autofree char *first = NULL;
    for (guint i = 0; i < report->lanes->len; i++) {
        const ws_result_t *lane = report->lanes->pdata[i];
        count += tallies[i].causes[cause].count;
        if (count && !first)
            first = describe_cause(&tallies[i], cause, lane->name);
    }
    if (count)
        report_add_note(report, "%s %s, first on %s. %s", causes[cause].what,
                        ws_show_counted(count, cause == STOCK_MISALIGNED ? "pixel" : "bit").text,
                        first, causes[cause].why);
}

static bool lane_agrees(const stock_tally_t *tally)
{
    for (stock_cause_t cause = 0; cause < STOCK_CAUSE_COUNT; cause++)
        if (tally->causes[cause].count)
            return false;
    return tally->pixels_alike == tally->pixels;
}

static json_t *lane_json(const ws_result_t *lane, const stock_tally_t *tally)
{
    json_t *differences = json_array();
    for (stock_cause_t cause = 0; cause < STOCK_CAUSE_COUNT; cause++) {
        const ws_bit_t *bit = &tally->causes[cause].first;
        if (!tally->causes[cause].count)
            continue;
        json_t *first = json_pack("{so so si so so}", "frame", json_count(bit->place.frame), "led",
                                  json_count(bit->place.led), "bit", (int)bit->place.bit, "time_ns",
                                  json_ns(bit->start), "value_ns", json_ns(bit->high));
        json_array_append_new(differences,
                              json_pack("{ss so ss so}", "kind", causes[cause].kind, "count",
                                        json_count(tally->causes[cause].count), "message",
                                        causes[cause].why, "first", first));
    }
    return json_pack("{so sb so so so so}", "name", json_text(lane->name), "agrees",
                     lane_agrees(tally), "bits", json_count(tally->bits), "pixels",
                     json_count(tally->pixels), "pixels_alike", json_count(tally->pixels_alike),
                     "differences", differences);
}

static void note_summary(report_t *report, const stock_tally_t *total, bool agrees)
{
    const char *opening = "Cross-check: sigrok's stock " STOCK_DECODER " decoder";
    if (!total->bits)
        report_add_note(report, "%s has no bits to read.", opening);
    else if (agrees && total->pixels)
        report_add_note(report, "%s agrees on all %s pixels.", opening,
                        wave_show_count(total->pixels).text);
    else if (agrees)
        report_add_note(report, "%s agrees on all %s bits.", opening,
                        wave_show_count(total->bits).text);
    else if (total->pixels_alike < total->pixels)
        report_add_note(report, "%s differs on %s of %s pixels. The verdict does not rest on it.",
                        opening, wave_show_count(total->pixels - total->pixels_alike).text,
                        wave_show_count(total->pixels).text);
    else
        report_add_note(report, "%s differs on %s of %s. The verdict does not rest on it.", opening,
                        wave_show_count(total->bits - total->bits_alike).text,
                        ws_show_counted(total->bits, "bit").text);
}

void report_cross_check(report_t *report, const stock_tally_t *tallies, uint64_t samplerate_hz)
{
    stock_tally_t total = {0};
    bool agrees = true;
    const ws_result_t *wide = NULL;
    json_t *lanes = json_array();
    for (guint i = 0; i < report->lanes->len; i++) {
        const ws_result_t *lane = report->lanes->pdata[i];
        total.bits += tallies[i].bits;
        total.bits_alike += tallies[i].bits_alike;
        total.pixels += tallies[i].pixels;
        total.pixels_alike += tallies[i].pixels_alike;
        agrees &= lane_agrees(&tallies[i]);
        if (!wide && lane->led_bits != STOCK_PIXEL_BITS)
            wide = lane;
        json_array_append_new(lanes, lane_json(lane, &tallies[i]));
    }
    note_summary(report, &total, agrees);
    for (stock_cause_t cause = 0; cause < STOCK_CAUSE_COUNT; cause++)
        note_cause(report, tallies, cause);
    if (wide)
        report_add_note(
            report,
            "The stock decoder knows only 24-bit pixels, so on a lane such as %s, with %u bits an "
            "LED, only the bits were compared.",
            wide->name, wide->led_bits);
    report_add_member(report, "cross_check",
                      json_pack("{ss so sb so}", "decoder", STOCK_DECODER, "samplerate_hz",
                                json_count(samplerate_hz), "agrees", agrees && total.bits, "lanes",
                                lanes));
}

void report_cross_check_failure(report_t *report, const char *reason)
{
    report_add_note(report, "The cross-check could not be made: %s.", reason);
    report_add_member(report, "cross_check",
                      json_pack("{ss so}", "decoder", STOCK_DECODER, "error", json_text(reason)));
}
