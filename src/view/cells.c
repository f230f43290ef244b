#include "cells.h"

#include "cli/failure.h"
#include "cli/terminal.h"
#include "report/screen_color.h"

#include <stdlib.h>

/* xterm's 256 colours hold a cube of these levels, with red slowest. */
#define FIRST_OF_CUBE 16
static const int cube_levels[] = {0, 95, 135, 175, 215, 255};

/* A hue counts towards an LED's letter if it has this share of the strongest's light. */
#define LEAST_SHARE 3
/* An LED is dim below this share of full light. */
#define DIM_SHARE 4

static bool is_set(const char *variable)
{
    const char *value = g_getenv(variable);
    return value && *value && !g_str_equal(value, "0");
}

palette_t choose_palette(void)
{
    const char *no_color = g_getenv("NO_COLOR");
    bool is_forced = is_set("FORCE_COLOR") && (!no_color || !*no_color);
    if (!is_forced && !takes_color(stdout))
        return PALETTE_LETTERS;
    const char *depth = g_getenv("COLORTERM");
    return depth && is_one_of(depth, "truecolor 24bit") ? PALETTE_24_BIT : PALETTE_256;
}

/* The light of each hue, with the whites added, and the strongest of them. */
static unsigned find_lights(const ws_color_t *color, unsigned lights[3])
{
    for (unsigned hue = 0; hue < 3; hue++)
        lights[hue] = color->channel[hue] + ws_whites(color);
    return MAX(lights[0], MAX(lights[1], lights[2]));
}

static char letter_of(const ws_color_t *color, unsigned bits_per_channel)
{
    unsigned lights[3];
    unsigned strongest = find_lights(color, lights);
    unsigned hues = 0;
    for (unsigned hue = 0; strongest && hue < 3; hue++)
        hues |= (unsigned)(lights[hue] * LEAST_SHARE >= strongest) << hue;
    return (strongest * DIM_SHARE < 1u << bits_per_channel ? ".rgybmcw" : ".RGYBMCW")[hues];
}

/* The cube's darkest level is fairly bright, so a dim LED is raised to it, and keeps its hue. */
static int cube_index(screen_color_t screen)
{
    int strongest = MAX(screen.hue[0], MAX(screen.hue[1], screen.hue[2]));
    int index = 0;
    for (unsigned hue = 0; hue < 3; hue++) {
        int value = screen.hue[hue] * MAX(strongest, cube_levels[1]) / MAX(strongest, 1);
        int nearest = 0;
        for (int i = 1; i < (int)G_N_ELEMENTS(cube_levels); i++) {
            if (abs(cube_levels[i] - value) < abs(cube_levels[nearest] - value))
                nearest = i;
        }
        index = index * (int)G_N_ELEMENTS(cube_levels) + nearest;
    }
    return FIRST_OF_CUBE + index;
}

void add_cell(GString *row, palette_t palette, unsigned columns, const ws_color_t *color,
              unsigned bits_per_channel)
{
    char letter = letter_of(color, bits_per_channel);
    if (palette != PALETTE_LETTERS) {
        screen_color_t screen = screen_color_of(color, bits_per_channel);
        /* A grey dot keeps an LED that is off visible on a black terminal. */
        g_string_append(row, letter == '.' ? "\033[38;5;242;" : "\033[");
        if (palette == PALETTE_256)
            g_string_append_printf(row, "48;5;%dm", cube_index(screen));
        else
            g_string_append_printf(row, "48;2;%u;%u;%um", screen.hue[0], screen.hue[1],
                                   screen.hue[2]);
        letter = letter == '.' ? '.' : ' ';
    }
    g_string_append_c(row, letter);
    g_string_append_len(row, " ", columns - 1);
}

void end_cells(GString *row, palette_t palette)
{
    if (palette != PALETTE_LETTERS)
        g_string_append(row, "\033[0m");
}

const char *palette_legend(palette_t palette)
{
    if (palette == PALETTE_LETTERS)
        return "R, Y, G, C, B and M are hues, W is white, small letters are dim, and a dot is off.";
    return "";
}
