/* Turns a panel's settings into a frame, as the LCD block's divider and timing registers would. */
#ifndef ESPSIM_RGB_TIMING_H
#define ESPSIM_RGB_TIMING_H

#include "esp_lcd_panel_rgb.h"
#include "models/shifter.h"

/* Returns the transfer of one frame, with no buffer set. Notes each value that wraps in its
 * register. */
espsim_transfer_t espsim_rgb_frame(const esp_lcd_rgb_panel_config_t *config, size_t pixel_bytes);

#endif
