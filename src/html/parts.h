/* The parts of the HTML report. Each appends markup, and its size has a bound. */
#ifndef HTML_PARTS_H
#define HTML_PARTS_H

#include "output/markup.h"
#include "report/words.h"

/* The style sheet, and the SVG patterns that it refers to. */
extern const char html_style[];
extern const char html_patterns[];

/* A sign and a word, so that colour is never the only cue. */
void html_add_badge(GString *out, ws_verdict_t verdict);

/* Opens a finding's div, with its heading and first paragraph. */
void html_open_finding(GString *out, bool is_error, const char *kind, const char *text);

/* Every lane in one table. Those with a section link to it. */
void html_add_lane_table(GString *out, const report_t *report, const bool *has_section);

/* One of `section_count`, among which the page's room is shared. */
void html_add_lane(GString *out, const report_t *report, unsigned index, unsigned section_count);

void html_add_notes(GString *out, const GPtrArray *notes);

/* The lane's T0H or T1H, over its window. */
void html_add_histogram(GString *out, const ws_result_t *lane, ws_time_kind_t kind);

/* The edges around one instance of a finding, if they were kept. */
void html_add_waveform(GString *out, const ws_result_t *lane, const ws_finding_t *finding,
                       const ws_instance_t *instance, const char *label);

/* The lane's first frames, in at most so many LEDs. */
void html_add_frames(GString *out, const ws_result_t *lane, unsigned most_leds);

#endif
