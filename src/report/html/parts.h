/* The parts of the HTML report. Each appends markup, and its size has a bound. */
#ifndef HTML_PARTS_H
#define HTML_PARTS_H

#include "report/output/markup.h"
#include "report/words.h"

/* A lane's share of the page. */
typedef struct {
    const ws_result_t *lane;
    unsigned index; /* in the report */
    bool is_open;   /* and not folded */
    unsigned most_leds;
} html_section_t;

/* page.c: all up to the body's start. `more_style` is markup. */
void html_add_head(GString *out, const char *verdict, const char *subject, const char *more_style);

/* style.c */

void html_add_style(GString *out);

/* The SVG patterns that the style sheet refers to. */
void html_add_patterns(GString *out);

/* labels.c: each has a sign as well as a colour. */

const char *html_sign(ws_verdict_t verdict);
void html_add_badge(GString *out, ws_verdict_t verdict);
void html_add_severity(GString *out, bool is_error);

/* The class that gives a finding its colour. */
const char *html_tone(bool is_error);

/* Text in which `a command` is set as code. */
void html_add_prose(GString *out, const char *text);

void html_add_notes(GString *out, const GPtrArray *notes);

/* tables.c */

/* Every lane. Those with a section link to it. */
void html_add_lane_table(GString *out, const report_t *report, const GArray *sections);

void html_add_time_table(GString *out, const ws_result_t *lane);

/* A file each */

void html_add_lane(GString *out, const report_t *report, const html_section_t *section);

/* The lane's T0H and T1H, over their windows. */
void html_add_histograms(GString *out, const ws_result_t *lane);

/* The edges around one instance of a finding, if they were kept. */
void html_add_waveform(GString *out, const ws_result_t *lane, const ws_finding_t *finding,
                       const ws_instance_t *instance, const char *label);

/* Some of the lane's first frames, in at most so many LEDs. */
void html_add_frames(GString *out, const ws_result_t *lane, unsigned most_leds);

/* One LED, to stand in a line of text. */
void html_add_swatch(GString *out, const ws_result_t *lane, const ws_color_t *color);

#endif
