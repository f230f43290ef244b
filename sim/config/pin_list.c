/* The pins of a recording, as --pins names them or as a run has found them. */
#include "config/assumptions.h"
#include "espsim/parse.h"

static bool add_pin(espsim_pins_t *pins, int gpio, GError **error)
{
    for (size_t i = 0; i < pins->count; i++)
        if (pins->gpios[i] == gpio)
            return espsim_bad_value(error, "--pins: GPIO%d is named twice", gpio);
    if (pins->count == WAVE_GROUP_CHANNELS)
        return espsim_bad_value(error, "at most 32 pins can be recorded; choose them with --pins");
    pins->gpios[pins->count++] = gpio;
    return true;
}

bool espsim_read_pins(const char *text, espsim_pins_t *pins, GError **error)
{
    g_autoptr(GArray) gpios = g_array_new(false, false, sizeof(int));
    if (text && !espsim_parse_pins(text, gpios))
        return espsim_bad_value(
            error, "--pins: \"%s\" is not a list of GPIO numbers and ranges, such as 4,8-11", text);
    pins->count = 0;
    for (unsigned i = 0; i < gpios->len; i++)
        if (!add_pin(pins, g_array_index(gpios, int, i), error))
            return false;
    return true;
}

bool espsim_pins_from_mask(uint64_t gpios, espsim_pins_t *pins, GError **error)
{
    pins->count = 0;
    for (int gpio = 0; gpio < ESPSIM_MAX_GPIOS; gpio++)
        if (gpios >> gpio & 1 && !add_pin(pins, gpio, error))
            return false;
    return true;
}
