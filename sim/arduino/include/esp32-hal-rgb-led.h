/* One WS2812, such as a development board's own. */
#pragma once

#include "pins_arduino.h"

ESPSIM_BEGIN_C

#ifndef RGB_BRIGHTNESS
#define RGB_BRIGHTNESS 64
#endif
#ifndef RGB_BUILTIN_LED_COLOR_ORDER
#define RGB_BUILTIN_LED_COLOR_ORDER LED_COLOR_ORDER_GRB
#endif

typedef enum {
    LED_COLOR_ORDER_RGB,
    LED_COLOR_ORDER_BGR,
    LED_COLOR_ORDER_BRG,
    LED_COLOR_ORDER_RBG,
    LED_COLOR_ORDER_GBR,
    LED_COLOR_ORDER_GRB,
} rgb_led_color_order_t;

void rgbLedWriteOrdered(uint8_t pin, rgb_led_color_order_t order, uint8_t red, uint8_t green,
                        uint8_t blue);
void rgbLedWrite(uint8_t pin, uint8_t red, uint8_t green, uint8_t blue);
void neopixelWrite(uint8_t pin, uint8_t red, uint8_t green, uint8_t blue);

ESPSIM_END_C
