/* The pins of each chip's "Dev Module" board. */
#pragma once

#include "espsim_base.h"
#include "soc/soc_caps.h"

/* clang-format off */

/*                                   any  32  S2  S3  C2  C3  C5  C6  H2  P4 */
static const uint8_t TX   = ESPSIM_CAP(0,  1, 43, 43, 20, 21, 11, 16, 24, 37);
static const uint8_t RX   = ESPSIM_CAP(0,  3, 44, 44, 19, 20, 12, 17, 23, 38);
static const uint8_t SDA  = ESPSIM_CAP(0, 21,  8,  8,  8,  8,  0, 23, 12,  7);
static const uint8_t SCL  = ESPSIM_CAP(0, 22,  9,  9,  9,  9,  1, 22, 22,  8);
static const uint8_t SS   = ESPSIM_CAP(0,  5, 34, 10,  4,  7,  6, 18,  0, 26);
static const uint8_t MOSI = ESPSIM_CAP(0, 23, 35, 11,  7,  6,  8, 19, 25, 32);
static const uint8_t MISO = ESPSIM_CAP(0, 19, 37, 13,  5,  5,  9, 20, 11, 33);
static const uint8_t SCK  = ESPSIM_CAP(0, 18, 36, 12,  6,  4, 10, 21, 10, 36);
static const uint8_t A0   = ESPSIM_CAP(0, 36,  1,  1,  1,  0,  1,  0,  1, 16);
#ifndef CONFIG_IDF_TARGET_ESP32
static const uint8_t A1   = ESPSIM_CAP(0,  0,  2,  2,  2,  1,  2,  1,  2, 17);
static const uint8_t A2   = ESPSIM_CAP(0,  0,  3,  3,  3,  2,  3,  2,  3, 18);
#endif
static const uint8_t A3   = ESPSIM_CAP(0, 39,  4,  4,  4,  3,  4,  3,  4, 19);
static const uint8_t A4   = ESPSIM_CAP(0, 32,  5,  5,  5,  4,  5,  4,  5, 20);
#if                         ESPSIM_CAP(0,  1,  1,  1,  0,  1,  1,  1,  0,  1)
static const uint8_t A5   = ESPSIM_CAP(0, 33,  6,  6,  0,  5,  6,  5,  0, 21);
#endif

/* A board with a WS2812 of its own names it by a number past the chip's last pin. */
#if !defined PIN_RGB_LED && ESPSIM_CAP(0,  0,  1,  1,  0,  1,  1,  1,  1,  0)
#define PIN_RGB_LED         ESPSIM_CAP(0,  0, 18, 48,  0,  8, 27,  8,  8,  0)
#endif

/* clang-format on */

#ifdef PIN_RGB_LED
#define PIN_NEOPIXEL PIN_RGB_LED
#define RGB_BUILTIN (SOC_GPIO_PIN_COUNT + PIN_RGB_LED)
#ifndef LED_BUILTIN
static const uint8_t LED_BUILTIN = RGB_BUILTIN;
#define LED_BUILTIN LED_BUILTIN
#endif
#define BUILTIN_LED LED_BUILTIN
#endif
