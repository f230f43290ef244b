#pragma once

#include "soc/clk_tree_defs.h"
#include "soc/soc_caps.h"

typedef soc_periph_lcd_clk_src_t lcd_clock_source_t;

/* Each value is the format's bits a pixel. */
typedef enum {
    LCD_COLOR_FMT_GRAY8 = 8,
    LCD_COLOR_FMT_RGB565 = 16,
    LCD_COLOR_FMT_RGB888 = 24,
} lcd_color_format_t;
