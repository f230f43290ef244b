/* What the LCD block's divider and timing registers make of a panel's settings. */
#ifndef ESPSIM_RGB_TIMING_H
#define ESPSIM_RGB_TIMING_H

#include "esp_lcd_panel_rgb.h"
#include "models/shifter.h"

/* One frame, less its buffer. Notes each value that wraps in its register. */
espsim_transfer_t espsim_rgb_frame(const esp_lcd_rgb_panel_config_t *config, size_t pixel_bytes);

#endif
