#pragma once

#include "driver/gpio.h"
#include "pins_arduino.h"

ESPSIM_BEGIN_C

#define LOW 0x0
#define HIGH 0x1

/* A mode is a set of these bits. An output can be read back. */
#define INPUT 0x01
#define OUTPUT 0x03
#define PULLUP 0x04
#define PULLDOWN 0x08
#define INPUT_PULLUP (INPUT | PULLUP)
#define INPUT_PULLDOWN (INPUT | PULLDOWN)

#define RISING 0x01
#define FALLING 0x02
#define CHANGE 0x03

#define NOT_A_PIN (-1)
#define NOT_AN_INTERRUPT (-1)
#define NUM_DIGITAL_PINS SOC_GPIO_PIN_COUNT
#define digitalPinIsValid(pin) GPIO_IS_VALID_GPIO(pin)
#define digitalPinCanOutput(pin) GPIO_IS_VALID_OUTPUT_GPIO(pin)
#define digitalPinToGPIONumber(pin) (pin)
#define digitalPinToInterrupt(pin) ((uint8_t)(pin) < NUM_DIGITAL_PINS ? (pin) : NOT_AN_INTERRUPT)

/* It takes the pin from whichever peripheral has it. */
void pinMode(uint8_t pin, uint8_t mode);
void digitalWrite(uint8_t pin, uint8_t level);
int digitalRead(uint8_t pin);
void shiftOut(uint8_t data_pin, uint8_t clock_pin, uint8_t bit_order, uint8_t value);

/* Nothing outside the chip moves a pin, so the handler never runs, and the log says so. */
void attachInterrupt(uint8_t pin, void (*handler)(void), int edges);
void detachInterrupt(uint8_t pin);

ESPSIM_END_C
