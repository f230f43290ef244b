#include "esp32-hal.h"
#include "simulator.h"

#define TICK_HZ 10000000
#define SHORT_TICKS 4
#define LONG_TICKS 8

void rgbLedWriteOrdered(uint8_t pin, rgb_led_color_order_t order, uint8_t red, uint8_t green,
                        uint8_t blue)
{
#if SOC_RMT_SUPPORTED
#ifdef RGB_BUILTIN
    if (pin == RGB_BUILTIN)
        pin = PIN_RGB_LED;
#endif
    const uint8_t orders[][3] = {
        [LED_COLOR_ORDER_RGB] = {red, green, blue}, [LED_COLOR_ORDER_BGR] = {blue, green, red},
        [LED_COLOR_ORDER_BRG] = {blue, red, green}, [LED_COLOR_ORDER_RBG] = {red, blue, green},
        [LED_COLOR_ORDER_GBR] = {green, blue, red}, [LED_COLOR_ORDER_GRB] = {green, red, blue},
    };
    const uint8_t *bytes = orders[order < LED_COLOR_ORDER_GRB ? order : LED_COLOR_ORDER_GRB];
    const rmt_data_t zero = {{SHORT_TICKS, HIGH, LONG_TICKS, LOW}};
    const rmt_data_t one = {{LONG_TICKS, HIGH, SHORT_TICKS, LOW}};
    rmt_data_t symbols[3 * 8];
    for (size_t i = 0; i < RMT_SYMBOLS_OF(symbols); i++)
        symbols[i] = bytes[i / 8] & 0x80 >> i % 8 ? one : zero;
    if (rmtInit(pin, RMT_TX_MODE, RMT_MEM_NUM_BLOCKS_1, TICK_HZ))
        rmtWrite(pin, symbols, RMT_SYMBOLS_OF(symbols), RMT_WAIT_FOR_EVER);
#else
    (void)REFUSE("rgbLedWrite needs RMT, and the chip has none");
#endif
}

void rgbLedWrite(uint8_t pin, uint8_t red, uint8_t green, uint8_t blue)
{
    rgbLedWriteOrdered(pin, RGB_BUILTIN_LED_COLOR_ORDER, red, green, blue);
}

void neopixelWrite(uint8_t pin, uint8_t red, uint8_t green, uint8_t blue)
{
    rgbLedWrite(pin, red, green, blue);
}
