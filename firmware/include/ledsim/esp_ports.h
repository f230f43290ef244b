/* Which ports this build has, by chip and version of ESP-IDF: each macro is 1 or 0. A port that it
 * lacks is only an init function, which returns LEDSIM_ERR_PERIPHERAL. */
#ifndef LEDSIM_ESP_PORTS_H
#define LEDSIM_ESP_PORTS_H

#include "esp_idf_version.h"
#include "sdkconfig.h"
#include "soc/soc_caps.h"

#define LEDSIM_IDF_FROM(major, minor, patch)                                                       \
    (ESP_IDF_VERSION >= ESP_IDF_VERSION_VAL(major, minor, patch))

#if !LEDSIM_IDF_FROM(4, 4, 2) || (LEDSIM_IDF_FROM(5, 0, 0) && !LEDSIM_IDF_FROM(5, 1, 0))
#error "ledsim needs ESP-IDF 4.4.2 or a later 4.4 (Arduino-ESP32 2.0.5), or 5.1 or later."
#endif

/* The I80 bus of the ESP32 and the S2 is made from I2S, and does not count. */
#if defined(SOC_LCDCAM_SUPPORTED) || defined(SOC_LCDCAM_I80_LCD_SUPPORTED)
#define LEDSIM_ESP_HAS_I80 1
#else
#define LEDSIM_ESP_HAS_I80 0
#endif

/* In 4.4, the driver does not lend its frame buffer. */
#if defined(SOC_LCD_RGB_SUPPORTED) && LEDSIM_IDF_FROM(5, 1, 0)
#define LEDSIM_ESP_HAS_RGB 1
#else
#define LEDSIM_ESP_HAS_RGB 0
#endif

/* On the P4, earlier drivers do not set DMA up to read PSRAM. */
#if defined(SOC_PARLIO_SUPPORTED) && LEDSIM_IDF_FROM(5, 1, 0) &&                                   \
    (!defined(CONFIG_IDF_TARGET_ESP32P4) || LEDSIM_IDF_FROM(5, 3, 2))
#define LEDSIM_ESP_HAS_PARLIO 1
#else
#define LEDSIM_ESP_HAS_PARLIO 0
#endif

/* Every chip of 4.4 has RMT, through the legacy driver. Until 5.1.3 the newer driver does not know
 * whether a channel is sending, and the port disables its channels after each frame. */
#if !LEDSIM_IDF_FROM(5, 0, 0) || (defined(SOC_RMT_SUPPORTED) && LEDSIM_IDF_FROM(5, 1, 3))
#define LEDSIM_ESP_HAS_RMT 1
#else
#define LEDSIM_ESP_HAS_RMT 0
#endif

/* Before 5.1.1, MOSI idles high on all chips but the ESP32. Before 5.3.4, the P4's clock is divided
 * in a way that the port does not predict. */
#if defined(CONFIG_IDF_TARGET_ESP32)
#define LEDSIM_ESP_HAS_SPI 1
#elif defined(CONFIG_IDF_TARGET_ESP32P4)
#define LEDSIM_ESP_HAS_SPI LEDSIM_IDF_FROM(5, 3, 4)
#else
#define LEDSIM_ESP_HAS_SPI LEDSIM_IDF_FROM(5, 1, 1)
#endif

#define LEDSIM_ESP_HAS_UART 1

#endif
