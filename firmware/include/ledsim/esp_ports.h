/* Which ports this build has: each macro is 1 or 0. A port that it lacks compiles to nothing, and
 * its init function returns LEDSIM_ERR_PERIPHERAL. */
#ifndef LEDSIM_ESP_PORTS_H
#define LEDSIM_ESP_PORTS_H

#include "esp_idf_version.h"
#include "soc/soc_caps.h"

/* The I80 bus of the ESP32 and the S2 is made from I2S, and does not count. */
#if defined(SOC_LCDCAM_I80_LCD_SUPPORTED)
#define LEDSIM_ESP_HAS_I80 1
#else
#define LEDSIM_ESP_HAS_I80 0
#endif

#if defined(SOC_LCD_RGB_SUPPORTED)
#define LEDSIM_ESP_HAS_RGB 1
#else
#define LEDSIM_ESP_HAS_RGB 0
#endif

#if defined(SOC_PARLIO_SUPPORTED)
#define LEDSIM_ESP_HAS_PARLIO 1
#else
#define LEDSIM_ESP_HAS_PARLIO 0
#endif

#if defined(SOC_RMT_SUPPORTED)
#define LEDSIM_ESP_HAS_RMT 1
#else
#define LEDSIM_ESP_HAS_RMT 0
#endif

#define LEDSIM_ESP_HAS_SPI 1
#define LEDSIM_ESP_HAS_UART 1

#endif
