#include "view.h"

#include "cells.h"
#include "cli/terminal.h"
#include "report/words.h"

#include <inttypes.h>
#include <string.h>

#define RULER_LEDS 10u
#define HUES 3u

/* How one lane's rows are laid out. */
typedef struct {
    const ws_result_t *lane;
    palette_t palette;
    int frame_columns;
    int led_columns; /* of the number of a row's first LED */
    unsigned cell_columns;
    unsigned row_leds;
} layout_t;

static int count_digits(uint64_t number)
{
    return g_snprintf(NULL, 0, "%" PRIu64, number);
}

/* Cells are two columns wide, and so about square, where a frame then fits on one row. */
static layout_t lay_out(const ws_result_t *lane, palette_t palette, uint64_t leds)
{
    layout_t layout = {lane, palette, MAX(2 * count_digits(lane->frames) + 1, (int)strlen("frame")),
                       MAX(count_digits(leds), (int)strlen("LED"))};
    int room = (int)terminal_columns() - layout.frame_columns - layout.led_columns - 3;
    room = MAX(room, (int)RULER_LEDS);
    layout.cell_columns = palette != PALETTE_LETTERS && 2 * leds <= (uint64_t)room ? 2 : 1;
    layout.row_leds = (unsigned)room / layout.cell_columns;
    if (leds > layout.row_leds)
        layout.row_leds -= layout.row_leds % RULER_LEDS;
    return layout;
}

static void print_ruler(const layout_t *layout, uint64_t leds)
{
    g_autoptr(GString) ruler = g_string_new(NULL);
    unsigned shown = (unsigned)MIN(leds, layout->row_leds);
    for (unsigned led = 0; led < shown; led += RULER_LEDS) {
        size_t column = (size_t)led * layout->cell_columns;
        if (led + 1 + (unsigned)count_digits(led) <= layout->row_leds)
            g_string_append_printf(ruler, "%*s+%u", (int)(column - ruler->len), "", led);
    }
    print_styled(stdout, STYLE_FAINT, "%*s %*s  %s", layout->frame_columns, "frame",
                 layout->led_columns, "LED", ruler->str);
    putchar('\n');
}

/* A bright white would hide the hue, so the two get rows of their own. */
static void print_row(const layout_t *layout, const char *label, const GArray *colors, guint first,
                      bool of_whites)
{
    print_styled(stdout, STYLE_FAINT, "%*s %*u  ", layout->frame_columns, label,
                 layout->led_columns, first);
    g_autoptr(GString) row = g_string_new(NULL);
    for (guint i = first; i < MIN(colors->len, first + layout->row_leds); i++) {
        ws_color_t color = g_array_index(colors, ws_color_t, i);
        for (unsigned channel = 0; channel < LEDSIM_MAX_CHANNELS; channel++) {
            if ((channel >= HUES) != of_whites)
                color.channel[channel] = 0;
        }
        add_cell(row, layout->palette, layout->cell_columns, &color,
                 layout->lane->chipset->bits_per_channel);
    }
    end_cells(row, layout->palette);
    puts(row->str);
}

static void print_frames(const layout_t *layout, const GArray *colors, uint64_t first,
                         uint64_t last)
{
    g_autofree char *label = first == last ? g_strdup_printf("%" PRIu64, first)
                                           : g_strdup_printf("%" PRIu64 "-%" PRIu64, first, last);
    if (!colors->len)
        print_styled(stdout, STYLE_FAINT, "%*s %*s  no whole LED\n", layout->frame_columns, label,
                     layout->led_columns, "");
    for (guint led = 0; led < colors->len && !ferror(stdout); led += layout->row_leds) {
        print_row(layout, led ? "" : label, colors, led, false);
        if (layout->lane->channels > HUES)
            print_row(layout, "white", colors, led, true);
    }
}

static GArray *take_frame(const ws_result_t *lane, pixel_spool_t *spool, uint64_t frame)
{
    GArray *colors = g_array_new(false, false, sizeof(ws_color_t));
    for (const spooled_pixel_t *pixel; (pixel = pixel_spool_take(spool, lane->index, frame));)
        g_array_append_val(colors, pixel->color);
    return colors;
}

static bool are_alike(const GArray *a, const GArray *b)
{
    return a->len == b->len && (!a->len || !memcmp(a->data, b->data, a->len * sizeof(ws_color_t)));
}

/* A run of like frames is drawn once. */
static void print_lane(const ws_result_t *lane, pixel_spool_t *spool, palette_t palette)
{
    g_autofree char *name = printable(lane->name);
    print_styled(stdout, STYLE_HEADING, "%s", name);
    print_styled(stdout, STYLE_PLAIN, ": %s, as %s\n", ws_show_counted(lane->frames, "frame").text,
                 lane->chipset->name);
    if (!lane->frames)
        return;
    g_autoptr(GArray) shown = take_frame(lane, spool, 0);
    uint64_t leds = MAX(MAX(lane->usual_leds, shown->len), lane->pixels / lane->frames);
    layout_t layout = lay_out(lane, palette, leds);
    print_ruler(&layout, leds);
    uint64_t first = 0;
    for (uint64_t frame = 1; frame < lane->frames && !ferror(stdout); frame++) {
        g_autoptr(GArray) next = take_frame(lane, spool, frame);
        if (are_alike(shown, next))
            continue;
        print_frames(&layout, shown, first, frame - 1);
        g_array_unref(shown);
        shown = g_steal_pointer(&next);
        first = frame;
    }
    print_frames(&layout, shown, first, lane->frames - 1);
}

void view_print(const GPtrArray *lanes, pixel_spool_t *spool)
{
    palette_t palette = choose_palette();
    for (guint i = 0; i < lanes->len; i++) {
        if (i)
            putchar('\n');
        print_lane(lanes->pdata[i], spool, palette);
    }
    if (*palette_legend(palette)) {
        putchar('\n');
        print_wrapped(0, palette_legend(palette));
    }
}
