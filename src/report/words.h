/* What a report says, in whichever form. Every string is the caller's to free. */
#ifndef REPORT_WORDS_H
#define REPORT_WORDS_H

#include "report.h"
#include "wave/quantity.h"

/* Sentences about a finding. */
typedef struct {
    char *what;   /* measured against allowed, where, how often and how regularly */
    char *effect; /* on the LEDs; may be NULL */
    char *cause;  /* and what to try; may be NULL */
} finding_words_t;

finding_words_t finding_words(const report_t *report, const ws_result_t *lane,
                              const ws_finding_t *finding);
void finding_words_clear(finding_words_t *words);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(finding_words_t, finding_words_clear)

/* The three as one paragraph, and each alone. */
char *finding_message(const report_t *report, const ws_result_t *lane, const ws_finding_t *finding);
char *finding_what(const report_t *report, const ws_result_t *lane, const ws_finding_t *finding);
char *finding_effect(const ws_result_t *lane, const ws_finding_t *finding);
char *finding_cause(const report_t *report, const ws_result_t *lane, const ws_finding_t *finding);

/* What finding_what() says, a sentence a line. */
char *finding_lines(const report_t *report, const ws_result_t *lane, const ws_finding_t *finding);

/* Why a lane is inconclusive, and what would settle it. NULL for any other lane. */
char *inconclusive_words(const ws_result_t *lane);

/* Paragraphs, of char: what else there is to say about a lane, and about the run. */
GPtrArray *lane_notes(const report_t *report, const ws_result_t *lane);
GPtrArray *run_notes(const report_t *report);

/* The other revisions of the lane's family on which ws_fit() gives this verdict. The array holds
 * their names, which it does not own. */
GPtrArray *family_names(const report_t *report, const ws_result_t *lane, ws_verdict_t fit);

/* Whether the lane's frames and pixels are worth speaking of. */
bool has_readable_bits(const ws_result_t *lane);

/* "41.67 ns (24 MHz, from the file)" */
char *resolution_words(const report_t *report);

/* "frame 1, LED 3, bit 5, at 876.25 us" */
char *place_words(const ws_instance_t *instance);

/* "a, b and c", of at most `limit` names and then how many more. */
char *ws_join_names(const GPtrArray *names, unsigned limit);

/* Of some of the report's lanes, in order: "D0 to D3 and D7". */
char *lane_names(const report_t *report, const GPtrArray *lanes);

/* "1 LED", "1,024 LEDs" */
typedef struct {
    char text[80];
} ws_phrase_t;
ws_phrase_t ws_show_counted(uint64_t count, const char *noun);

/* "3 of 8 lanes", "all 8 lanes", "both lanes", "1 lane" */
ws_phrase_t ws_show_share(uint64_t count, uint64_t total, const char *noun);

wave_shown_t ws_show_window(ledsim_window_t window);         /* "250 to 550 ns", "at most 550 ns" */
wave_shown_t ws_show_window_briefly(ledsim_window_t window); /* "250-550", "<=550", "-" */
wave_shown_t ws_show_instant(wave_time_t time);              /* to the nanosecond, however late */
wave_shown_t ws_show_color(const ws_result_t *lane, const ws_color_t *color); /* "#ff8000" */

/* The level of a bit's leading pulse on the wire, and that of the idle line: "high" or "low". */
const char *ws_pulse_level(const ws_result_t *lane);
const char *ws_idle_level(const ws_result_t *lane);

#endif
