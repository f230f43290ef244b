#ifndef REPORT_SCREEN_COLOR_H
#define REPORT_SCREEN_COLOR_H

#include "ws/results.h"

typedef struct {
    uint8_t hue[3]; /* red, green and blue */
} screen_color_t;

/* How an LED looks. Its light is in proportion to its value, and a screen's is not. Whites add to
 * each hue. */
screen_color_t screen_color_of(const ws_color_t *color, unsigned bits_per_channel);

#endif
