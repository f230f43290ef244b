/* The part of Arduino-ESP32 3.x that LED sketches and libraries use, on the simulator's ESP-IDF.
 *
 * Whatever these headers leave out fails to compile or link. */
#pragma once
/* Libraries test for the real header's guard. */
#define Arduino_h

#include "binary.h"
#include "esp32-hal.h"
#include "pgmspace.h"
#include "soc/gpio_reg.h"
#include "stdlib_noniso.h"

#define PI 3.14159265358979323846
#define HALF_PI (PI / 2)
#define TWO_PI (PI * 2)
#define DEG_TO_RAD (PI / 180)
#define RAD_TO_DEG (180 / PI)
#define EULER 2.71828182845904523536

#define LSBFIRST 0
#define MSBFIRST 1

#define _min(a, b) ((a) < (b) ? (a) : (b))
#define _max(a, b) ((a) > (b) ? (a) : (b))
#define _abs(x) ((x) > 0 ? (x) : -(x))
#define constrain(x, low, high) ((x) < (low) ? (low) : (x) > (high) ? (high) : (x))
#define radians(angle) (DEG_TO_RAD * (angle))
#define degrees(angle) (RAD_TO_DEG * (angle))
#define sq(x) ((x) * (x))

/* The masks have 32 bits, as the chip's unsigned long has. */
#define bit(n) (1U << (n))
#define _BV(n) (1U << (n))
#define bitRead(value, n) ((value) >> (n)&1)
#define bitSet(value, n) ((value) |= _BV(n))
#define bitClear(value, n) ((value) &= ~_BV(n))
#define bitToggle(value, n) ((value) ^= _BV(n))
#define bitWrite(value, n, is_set) ((is_set) ? bitSet(value, n) : bitClear(value, n))
#define lowByte(value) ((uint8_t)(value))
#define highByte(value) ((uint8_t)((value) >> 8))

#define interrupts() espsim_arduino_mask_interrupts(false)
#define noInterrupts() espsim_arduino_mask_interrupts(true)
#define sei() interrupts()
#define cli() noInterrupts()

#define clockCyclesPerMicrosecond() ((long)getCpuFrequencyMhz())
#define clockCyclesToMicroseconds(cycles) ((cycles) / clockCyclesPerMicrosecond())
#define microsecondsToClockCycles(us) (clockCyclesPerMicrosecond() * (us))

/* Libraries mention these for their fastest pins. They lead to registers, and so do not link. */
#define digitalPinToPort(pin) ((pin) / 32)
#define digitalPinToBitMask(pin) bit((pin) % 32)
#define ESPSIM_PORT(port, first, second)                                                           \
    ((volatile uint32_t *)(uintptr_t)((port) ? (second) : (first)))
#define portOutputRegister(port) ESPSIM_PORT(port, GPIO_OUT_REG, GPIO_OUT1_REG)
#define portInputRegister(port) ESPSIM_PORT(port, GPIO_IN_REG, GPIO_IN1_REG)
#define portModeRegister(port) ESPSIM_PORT(port, GPIO_ENABLE_REG, GPIO_ENABLE1_REG)

typedef bool boolean;
typedef uint8_t byte;
typedef unsigned int word;

#ifdef __cplusplus
/* A library may include this header inside extern "C". */
extern "C++" {

#include "Esp.h"
#include "HardwareSerial.h"
#include "WCharacter.h"
#include "WMath.h"

#include <algorithm>
#include <cmath>
#include <functional>

using std::abs;
using std::isinf;
using std::isnan;
using std::max;
using std::min;
using std::round;

/* On the chip uint32_t is unsigned long and size_t is unsigned int, so min(millis(), a_uint32_t)
 * has arguments of one type there, and of two here. */
template <class A, class B>
using espsim_mixed_integers_t =
    std::enable_if_t<std::is_integral_v<A> && std::is_integral_v<B> && !std::is_same_v<A, B> &&
                         std::is_signed_v<A> == std::is_signed_v<B>,
                     std::common_type_t<A, B>>;

template <class A, class B> constexpr espsim_mixed_integers_t<A, B> min(const A &a, const B &b)
{
    return b < a ? b : a;
}

template <class A, class B> constexpr espsim_mixed_integers_t<A, B> max(const A &a, const B &b)
{
    return a < b ? b : a;
}

void setup();
void loop();

size_t getArduinoLoopTaskStackSize();
#define SET_LOOP_TASK_STACK_SIZE(bytes)                                                            \
    size_t getArduinoLoopTaskStackSize()                                                           \
    {                                                                                              \
        return bytes;                                                                              \
    }

#define word(...) makeWord(__VA_ARGS__)
}
#endif
