/* The peripheral manager, which knows what each pin serves and frees that when the pin is taken. */
#pragma once

#include "espsim_base.h"
#include "soc/soc_caps.h"

ESPSIM_BEGIN_C

/* clang-format off */
#define ESPSIM_BUS_TYPES(ROW)                                                                      \
    ROW(INIT) ROW(GPIO) ROW(UART_RX) ROW(UART_TX) ROW(UART_CTS) ROW(UART_RTS) ROW(ADC_ONESHOT)     \
    ROW(RMT_TX) ROW(RMT_RX) ROW(SPI_MASTER_SCK) ROW(SPI_MASTER_MISO) ROW(SPI_MASTER_MOSI)          \
    ROW(SPI_MASTER_SS) ROW(PARLIO_TX) ROW(PARLIO_RX)
/* clang-format on */

/* ESP32_BUS_TYPE_INIT is a free pin. */
#define ESPSIM_BUS_TYPE(name) ESP32_BUS_TYPE_##name,
typedef enum {
    ESPSIM_BUS_TYPES(ESPSIM_BUS_TYPE) ESP32_BUS_TYPE_MAX
} peripheral_bus_type_t;

typedef bool (*peripheral_bus_deinit_cb_t)(void *bus);

bool perimanSetPinBus(uint8_t pin, peripheral_bus_type_t type, void *bus, int8_t bus_number,
                      int8_t channel);
#define perimanClearPinBus(pin) perimanSetPinBus(pin, ESP32_BUS_TYPE_INIT, NULL, -1, -1)
bool perimanSetPinBusExtraType(uint8_t pin, const char *extra_type);

bool perimanPinIsValid(uint8_t pin);
/* NULL unless the pin serves that type. */
void *perimanGetPinBus(uint8_t pin, peripheral_bus_type_t type);
/* ESP32_BUS_TYPE_MAX for a pin that the chip lacks. */
peripheral_bus_type_t perimanGetPinBusType(uint8_t pin);
const char *perimanGetPinBusExtraType(uint8_t pin);
int8_t perimanGetPinBusNum(uint8_t pin);
int8_t perimanGetPinBusChannel(uint8_t pin);
const char *perimanGetTypeName(peripheral_bus_type_t type);

bool perimanSetBusDeinit(peripheral_bus_type_t type, peripheral_bus_deinit_cb_t deinit);
bool perimanClearBusDeinit(peripheral_bus_type_t type);
peripheral_bus_deinit_cb_t perimanGetBusDeinit(peripheral_bus_type_t type);

ESPSIM_END_C
