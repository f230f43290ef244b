/* One LED as a cell of the terminal. */
#ifndef VIEW_CELLS_H
#define VIEW_CELLS_H

#include "ws/results.h"

typedef enum {
    PALETTE_LETTERS, /* no colour: a letter for each hue */
    PALETTE_256,
    PALETTE_24_BIT,
} palette_t;

/* The best that standard output takes. */
palette_t choose_palette(void);

/* Appends a cell of one or two columns. */
void add_cell(GString *row, palette_t palette, unsigned columns, const ws_color_t *color,
              unsigned bits_per_channel);

/* Appends what must follow a row's last cell. */
void end_cells(GString *row, palette_t palette);

/* A sentence that explains the cells, or "". */
const char *palette_legend(palette_t palette);

#endif
