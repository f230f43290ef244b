#include "screen_color.h"

#include <math.h>

#define SCREEN_GAMMA 2.2

screen_color_t screen_color_of(const ws_color_t *color, unsigned bits_per_channel)
{
    double full = (1u << bits_per_channel) - 1;
    screen_color_t screen;
    for (unsigned hue = 0; hue < 3; hue++) {
        double light = fmin((color->channel[hue] + ws_whites(color)) / full, 1);
        screen.hue[hue] = (uint8_t)lround(255 * pow(light, 1 / SCREEN_GAMMA));
    }
    return screen;
}
