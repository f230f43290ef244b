/* Digital pins, and inputs that nothing is connected to. */
#include "Arduino.h"
#include "esp32-hal-periman.h"
#include "simulator.h"

static struct {
    bool is_output, has_interrupt, was_read;
} pins[UINT8_MAX + 1];

static uint8_t analog_bits = 12;

#if defined RGB_BUILTIN && !defined ESP32_ARDUINO_NO_RGB_BUILTIN
#define IS_BOARD_LED(pin) ((pin) == RGB_BUILTIN)
#else
#define IS_BOARD_LED(pin) false
#endif
static uint8_t board_led_level;

static void refuse_own_edges(uint8_t pin)
{
    if (pins[pin].is_output && pins[pin].has_interrupt)
        espsim_not_simulated("an interrupt from a pin that is an output");
}

void pinMode(uint8_t pin, uint8_t mode)
{
    if (IS_BOARD_LED(pin))
        pin -= SOC_GPIO_PIN_COUNT;
    perimanClearBusDeinit(ESP32_BUS_TYPE_GPIO);
    if (!perimanGetPinBus(pin, ESP32_BUS_TYPE_GPIO) && !perimanClearPinBus(pin))
        return;
    gpio_config_t config = {
        .pin_bit_mask = 1ULL << pin,
        .mode = mode & OUTPUT,
        .pull_up_en = (mode & PULLUP) != 0,
        .pull_down_en = (mode & PULLDOWN) != 0,
    };
    if (gpio_config(&config) != ESP_OK)
        return;
    if (!perimanGetPinBus(pin, ESP32_BUS_TYPE_GPIO))
        perimanSetPinBus(pin, ESP32_BUS_TYPE_GPIO, &pins[pin], -1, -1);
    pins[pin].is_output = config.mode & GPIO_MODE_OUTPUT;
    refuse_own_edges(pin);
}

void digitalWrite(uint8_t pin, uint8_t level)
{
    if (IS_BOARD_LED(pin)) {
        board_led_level = level;
        uint8_t gray = level ? RGB_BRIGHTNESS : 0;
        rgbLedWrite(pin, gray, gray, gray);
    } else if (perimanGetPinBus(pin, ESP32_BUS_TYPE_GPIO)) {
        gpio_set_level(pin, level);
    } else {
        (void)REFUSE("digitalWrite has no effect on GPIO%d until pinMode is called", pin);
        espsim_spend_cycles(POLL_CYCLES);
    }
}

int digitalRead(uint8_t pin)
{
    return IS_BOARD_LED(pin) ? board_led_level : gpio_get_level(pin);
}

void shiftOut(uint8_t data_pin, uint8_t clock_pin, uint8_t bit_order, uint8_t value)
{
    for (int i = 0; i < 8; i++) {
        digitalWrite(data_pin, bitRead(value, bit_order == LSBFIRST ? i : 7 - i));
        digitalWrite(clock_pin, HIGH);
        digitalWrite(clock_pin, LOW);
    }
}

void attachInterrupt(uint8_t pin, void (*handler)(void), int edges)
{
    (void)handler;
    if (edges < RISING || edges > CHANGE)
        espsim_not_simulated("an interrupt on a pin's level");
    ESP_LOGW("arduino", "nothing is connected to GPIO%d, so its interrupt never comes", pin);
    pins[pin].has_interrupt = true;
    refuse_own_edges(pin);
}

void detachInterrupt(uint8_t pin)
{
    pins[pin].has_interrupt = false;
}

void analogReadResolution(uint8_t bits)
{
    if (bits >= 1 && bits <= 16)
        analog_bits = bits;
}

uint16_t analogRead(uint8_t pin)
{
    /* As on the chip, this takes the pin from a strip that is on it. */
    perimanClearBusDeinit(ESP32_BUS_TYPE_ADC_ONESHOT);
    if (!perimanSetPinBus(pin, ESP32_BUS_TYPE_ADC_ONESHOT, &pins[pin], -1, -1))
        return 0;
    gpio_set_direction(pin, GPIO_MODE_DISABLE);
    uint16_t value = (uint16_t)bit(analog_bits - 1);
    if (!pins[pin].was_read)
        ESP_LOGW("arduino", "nothing is connected to GPIO%d, so analogRead gives %d", pin, value);
    pins[pin].was_read = true;
    espsim_spend_cycles(POLL_CYCLES);
    return value;
}
