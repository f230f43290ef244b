#pragma once

#include "soc/lcd_cam_struct.h"

#define LCD_LL_CLK_FRAC_DIV_N_MAX 256
#define LCD_LL_CLK_FRAC_DIV_AB_MAX 64
#define LCD_LL_PCLK_DIV_MAX 64
