#include "outcome.h"

#include "report/chip_note.h"
#include "simulate/build/diagnosis.h"
#include "simulate/run/place.h"
#include "wave/quantity.h"

#include <signal.h>
#include <string.h>

/* Where the chips have their peripherals' registers. */
static const struct {
    uintptr_t first, last;
} register_ranges[] = {
    {0x3F400000, 0x3F4FFFFF}, /* ESP32-S2 */
    {0x3FF00000, 0x3FF7FFFF}, /* ESP32 */
    {0x50000000, 0x501FFFFF}, /* ESP32-P4 */
    {0x60000000, 0x600FFFFF}, /* the others */
};

static bool is_register(uintptr_t address)
{
    for (size_t i = 0; i < G_N_ELEMENTS(register_ranges); i++) {
        if (register_ranges[i].first <= address && address <= register_ranges[i].last)
            return true;
    }
    return false;
}

static bool was_stopped(const espsim_result_t *run)
{
    return run->outcome != ESPSIM_FINISHED && run->outcome != ESPSIM_TIME_LIMIT;
}

uint64_t child_sending_pins(const child_t *child)
{
    return child->result.run.sending_pins | child->result.banged_pins;
}

bool child_failed(const child_t *child)
{
    const espsim_result_t *run = &child->result.run;
    for (size_t i = 0; i < run->note_count; i++) {
        if (run->notes[i].severity == ESPSIM_ERROR)
            return true;
    }
    return was_stopped(run) || (child->result.parked_count && !child->pins.count);
}

static void add_stop(report_t *report, const child_t *child)
{
    const espsim_remote_result_t *result = &child->result;
    g_autofree char *place =
        find_place(child->program, (const void *const *)result->frames, result->frame_count);
    g_autofree char *message = shorten_paths(result->run.message);
    g_autofree char *prefix = place_as_prefix(place);
    g_autoptr(GString) text = g_string_new(prefix);
    g_string_append(text, message);
    const char *kind = result->run.outcome == ESPSIM_DEADLOCK ? "deadlock" : "crash";
    if (result->signal == SIGALRM)
        kind = "stuck";
    else if (result->signal)
        g_string_append_printf(text, " (%s)", g_strsignal(result->signal));
    if (is_register(result->bad_address))
        g_string_append_printf(text,
                               ": %#jx is a peripheral's register, and the simulator has none. It "
                               "runs only code that calls ESP-IDF's drivers",
                               (uintmax_t)result->bad_address);
    report_add_finding(report, kind, true, "At %s: %s.", wave_show_time(result->run.time).text,
                       text->str);
}

/* A compiler also makes an endless loop of `while (!done) {}`, if the flag is not volatile. So only
 * the source can show that the task was meant to stop there. */
static bool is_endless_as_written(const char *place)
{
    g_autofree char *line = place ? text_at_place(place) : NULL;
    const char *loop = "\\b(while|for)\\s*\\(";
    const char *loop_with_condition =
        "\\bwhile\\s*\\((?!\\s*(1|true)\\s*\\))|\\bfor\\s*\\((?!\\s*;\\s*;\\s*\\))";
    return line && g_regex_match_simple(loop, line, G_REGEX_RAW, 0) &&
           !g_regex_match_simple(loop_with_condition, line, G_REGEX_RAW, 0);
}

static void add_parking(report_t *report, const child_t *child, const espsim_parking_t *parking)
{
    g_autofree char *place = find_place(child->program, &parking->loop, 1);
    g_autofree char *prefix = place_as_prefix(place);
    bool is_meant = is_endless_as_written(place);
    bool is_harmless = is_meant && child_sending_pins(child);
    const char *words =
        !is_meant ? "nothing can end this loop, as it is compiled. If it waits for a flag, make "
                    "that volatile. In any case put vTaskDelay(1) or delay(1) in the loop"
        : is_harmless ? "the task stops in an endless loop, and the rest of the chip runs on. Put "
                        "vTaskDelay(1) or delay(1) in the loop, or a chip's task watchdog may fire"
                      : "the task stops in an endless loop, and nothing has been sent";
    report_add_finding(report, is_harmless ? "parked" : "stuck", !is_harmless, "At %s: %s%s.",
                       wave_show_time(parking->time).text, prefix, words);
}

static void add_note(report_t *report, const espsim_note_t *note)
{
    g_autofree char *words = chip_note_words(note);
    if (!report_add_chip_note(report, note) && note->kind == ESPSIM_NOTE_REFUSED)
        report_add_note(report, "A call was refused: %s", words);
}

/* Whether a lane lacks what more time might have brought. A first frame often only clears it. */
static bool lacks_frames(const report_t *report)
{
    for (guint i = 0; i < report->lanes->len; i++) {
        const ws_result_t *lane = report->lanes->pdata[i];
        const ws_finding_t *pixel = ws_finding(lane, WS_PIXEL);
        if (lane->uncut_frames < 2 || (pixel && pixel->first.missing))
            return true;
    }
    return false;
}

/* As "GPIO4, GPIO5". */
static char *name_pins(uint64_t pins)
{
    GString *names = g_string_new(NULL);
    for (; pins; pins &= pins - 1)
        g_string_append_printf(names, "%sGPIO%d", names->len ? ", " : "", __builtin_ctzll(pins));
    return g_string_free(names, false);
}

void report_add_unused_pins(report_t *report, const child_t *child)
{
    uint64_t unused = child->result.data_pins & ~child_sending_pins(child);
    if (!unused || was_stopped(&child->result.run))
        return;
    g_autofree char *names = name_pins(unused);
    report_add_finding(report, "pin", false,
                       "A peripheral is set up on %s, and sent nothing there in this run. To have "
                       "a silent strip fail, name the strips' --pins.",
                       names);
}

void explain_silence(const child_t *child, GError **error)
{
    const espsim_result_t *run = &child->result.run;
    g_autoptr(GString) text = g_string_new("no peripheral sent anything ");
    if (run->outcome == ESPSIM_TIME_LIMIT)
        g_string_append_printf(text, "in %s; give more --time, or name the --pins",
                               wave_show_time(child->config.time_limit).text);
    else
        g_string_append(text, "before the program ended");
    g_autofree char *names = name_pins(child->result.data_pins);
    if (*names)
        g_string_append_printf(
            text, ". One is set up on %s: see that it is enabled, and is given a frame", names);
    for (size_t i = 0; i < run->note_count; i++) {
        if (run->notes[i].kind == ESPSIM_NOTE_REFUSED)
            g_string_append_printf(text, ". A call was refused: %s", run->notes[i].message);
    }
    g_set_error_literal(error, CALL_ERROR, 0, text->str);
}

static void add_banged_pins(report_t *report, const child_t *child)
{
    uint64_t recorded = 0;
    for (size_t i = 0; i < child->pins.count; i++)
        recorded |= (uint64_t)1 << child->pins.gpios[i];
    g_autofree char *names = name_pins(child->result.banged_pins & recorded);
    if (*names)
        report_add_finding(report, "bit-banged", false,
                           "Software makes the pulses on %s. Code takes no time here, and "
                           "gpio_set_level a nominal one, so a chip's widths will differ. Capture "
                           "them on a board, or send with RMT or SPI.",
                           names);
}

void report_add_outcome(report_t *report, const child_t *child)
{
    const espsim_result_t *run = &child->result.run;
    if (was_stopped(run))
        add_stop(report, child);
    for (int i = 0; i < child->result.parked_count; i++)
        add_parking(report, child, &child->result.parked[i]);
    add_banged_pins(report, child);
    if (run->outcome == ESPSIM_TIME_LIMIT && lacks_frames(report))
        report_add_note(report, "The program was still running when --time %s ended the run.",
                        wave_show_time(child->config.time_limit).text);
    for (size_t i = 0; i < run->note_count; i++)
        add_note(report, &run->notes[i]);
}
