/* No maker's display is simulated. ESP-IDF's examples include this, so drivers that began as one
 * do. */
#pragma once

#include "esp_lcd_types.h"
