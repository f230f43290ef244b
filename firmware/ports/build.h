/* The build's settings that the ports depend on. One simulated program serves every setting, so
 * there they are read as it runs. */
#ifndef LEDSIM_ESP_BUILD_H
#define LEDSIM_ESP_BUILD_H

#include "idf.h"

#include "esp_err.h"

#ifdef ESPSIM_HEADERS

#include "espsim_build.h"

#define LEDSIM_ESP_IDF_MAJOR (espsim_build().idf_major)
#define LEDSIM_ESP_MIN_REVISION (espsim_build().min_revision)
#define LEDSIM_ESP_PSRAM_MHZ (espsim_build().psram_mhz)
#define LEDSIM_ESP_PSRAM_BITS_PER_CLOCK (espsim_build().psram_bits_per_clock)
#define LEDSIM_ESP_ZERO_AT_BOOT ESPSIM_BSS_ATTR

#else

#define LEDSIM_ESP_IDF_MAJOR ESP_IDF_VERSION_MAJOR
#define LEDSIM_ESP_PSRAM_MHZ LEDSIM_IDF_PSRAM_MHZ
#define LEDSIM_ESP_ZERO_AT_BOOT

#ifdef CONFIG_ESP_REV_MIN_FULL
#define LEDSIM_ESP_MIN_REVISION CONFIG_ESP_REV_MIN_FULL
#else
#define LEDSIM_ESP_MIN_REVISION 0
#endif

/* Octal and hex PSRAM move data on both edges of the clock. */
#if defined(CONFIG_SPIRAM_MODE_HEX)
#define LEDSIM_ESP_PSRAM_BITS_PER_CLOCK 32
#elif defined(CONFIG_SPIRAM_MODE_OCT)
#define LEDSIM_ESP_PSRAM_BITS_PER_CLOCK 16
#else
#define LEDSIM_ESP_PSRAM_BITS_PER_CLOCK 4
#endif

#endif
#endif
