/* Figures and lists as reports write them. */
#ifndef WS_PHRASES_H
#define WS_PHRASES_H

#include "wave/quantity.h"
#include "ws/results.h"

/* Returned by value, so that several fit in one printf. */
typedef struct {
    char text[80];
} ws_phrase_t;

/* "1 LED", "1,024 LEDs" */
ws_phrase_t ws_show_counted(uint64_t count, const char *noun);

/* "3 of 8 lanes", "all 8 lanes", "both lanes", "1 lane" */
ws_phrase_t ws_show_share(uint64_t count, uint64_t total, const char *noun);

/* "5 LEDs", "5 LEDs and 1 bit" */
ws_phrase_t ws_show_length(const ws_result_t *lane, uint64_t bits);

wave_shown_t ws_show_window(ledsim_window_t window);         /* "250 to 550 ns", "at most 550 ns" */
wave_shown_t ws_show_window_briefly(ledsim_window_t window); /* "250-550", "<=550", "-" */
wave_shown_t ws_show_instant(wave_time_t time);              /* to the nanosecond, however late */
wave_shown_t ws_show_color(const ws_result_t *lane, const ws_color_t *color); /* "#ff8000" */

/* The level of a bit's leading pulse on the wire, and that of the idle line: "high" or "low". */
const char *ws_pulse_level(const ws_result_t *lane);
const char *ws_idle_level(const ws_result_t *lane);

/* The caller frees the strings that these return. */

/* "frame 1, LED 3, bit 5, at 876.25 us" */
char *ws_place_words(const ws_instance_t *instance);

/* The text as one word for a shell, quoted only if it has to be. */
char *ws_shell_word(const char *text);

/* "a, b and c", of at most `limit` names and then how many more. */
char *ws_join_names(const GPtrArray *names, unsigned limit);

#endif
