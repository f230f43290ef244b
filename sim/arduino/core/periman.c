#include "esp32-hal-periman.h"

#include "driver/gpio.h"
#include "simulator.h"

typedef struct {
    peripheral_bus_type_t type;
    int8_t bus_number, channel;
    void *bus;
    const char *extra_type;
} pin_use_t;

static pin_use_t uses[SOC_GPIO_PIN_COUNT];
static peripheral_bus_deinit_cb_t deinits[ESP32_BUS_TYPE_MAX];

bool perimanPinIsValid(uint8_t pin)
{
    return pin < SOC_GPIO_PIN_COUNT && GPIO_IS_VALID_GPIO(pin);
}

static pin_use_t use_of(uint8_t pin)
{
    return perimanPinIsValid(pin) ? uses[pin] : (pin_use_t){ESP32_BUS_TYPE_MAX, -1, -1, NULL, NULL};
}

static bool is_in_use(peripheral_bus_type_t type)
{
    return type > ESP32_BUS_TYPE_INIT && type < ESP32_BUS_TYPE_MAX;
}

const char *perimanGetTypeName(peripheral_bus_type_t type)
{
#define NAME_OF(name) #name,
    static const char *const names[] = {ESPSIM_BUS_TYPES(NAME_OF)};
    return type < ESP32_BUS_TYPE_MAX ? names[type] : "UNKNOWN";
}

bool perimanSetPinBus(uint8_t pin, peripheral_bus_type_t type, void *bus, int8_t bus_number,
                      int8_t channel)
{
    if (!perimanPinIsValid(pin))
        return REFUSE("the chip has no GPIO%d", pin);
    if (type >= ESP32_BUS_TYPE_MAX || (type != ESP32_BUS_TYPE_GPIO && is_in_use(type) == !bus))
        return REFUSE("perimanSetPinBus cannot give GPIO%d the type %s %s a bus", pin,
                      perimanGetTypeName(type), bus ? "with" : "without");
    pin_use_t old = uses[pin];
    if (old.type == type && old.bus == bus)
        return true;
    if (old.bus && !(deinits[old.type] && deinits[old.type](old.bus)))
        return REFUSE("GPIO%d cannot be freed from %s", pin, perimanGetTypeName(old.type));
    uses[pin] = (pin_use_t){type, bus_number, channel, bus, NULL};
    return true;
}

bool perimanSetPinBusExtraType(uint8_t pin, const char *extra_type)
{
    if (!is_in_use(use_of(pin).type))
        return REFUSE("perimanSetPinBusExtraType needs a pin in use, and GPIO%d is not", pin);
    uses[pin].extra_type = extra_type;
    return true;
}

void *perimanGetPinBus(uint8_t pin, peripheral_bus_type_t type)
{
    return use_of(pin).type == type ? use_of(pin).bus : NULL;
}

peripheral_bus_type_t perimanGetPinBusType(uint8_t pin)
{
    return use_of(pin).type;
}

const char *perimanGetPinBusExtraType(uint8_t pin)
{
    return use_of(pin).extra_type;
}

int8_t perimanGetPinBusNum(uint8_t pin)
{
    return use_of(pin).bus_number;
}

int8_t perimanGetPinBusChannel(uint8_t pin)
{
    return use_of(pin).channel;
}

bool perimanSetBusDeinit(peripheral_bus_type_t type, peripheral_bus_deinit_cb_t deinit)
{
    if (!is_in_use(type) || !deinit)
        return REFUSE("perimanSetBusDeinit needs a bus type and a function");
    deinits[type] = deinit;
    return true;
}

static bool keep_bus(void *bus)
{
    (void)bus;
    return true;
}

bool perimanClearBusDeinit(peripheral_bus_type_t type)
{
    return perimanSetBusDeinit(type, keep_bus);
}

peripheral_bus_deinit_cb_t perimanGetBusDeinit(peripheral_bus_type_t type)
{
    return is_in_use(type) && deinits[type] != keep_bus ? deinits[type] : NULL;
}
