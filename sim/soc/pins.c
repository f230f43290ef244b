#include "soc/pins.h"

#include "kernel/run_notes.h"
#include "soc/chips.h"
#include "soc/recorder.h"

typedef struct {
    espsim_route_t route;
    espsim_route_t displaced; /* a signal that lost the pin and has not been reported */
    bool driven;
    bool control_reported;
    bool output_high;
    bool input_disabled;
    bool pull_up, pull_down;
    bool floats_high;
} pin_t;

static pin_t pins[ESPSIM_MAX_GPIOS];
ESPSIM_RUN_STATE(pins);

/* Software sends to a strip if it makes a pixel's edges in a rush, and sets no other pin meanwhile.
 * A clocked bus sets its data pin, and a tone is slower. */
#define BANGED_EDGES 48
#define MAX_BANGED_PULSE (10 * WAVE_US)

static struct {
    uint64_t pins;
    int gpio; /* the last that was set */
    unsigned edges;
    wave_time_t last_edge;
} banging;
ESPSIM_RUN_STATE(banging);

bool espsim_gpio_exists(int gpio_num)
{
    return gpio_num >= 0 && gpio_num < ESPSIM_MAX_GPIOS && espsim_soc()->pins >> gpio_num & 1;
}

bool espsim_gpio_can_output(int gpio_num)
{
    return espsim_gpio_exists(gpio_num) && !(espsim_soc()->input_only_pins >> gpio_num & 1);
}

esp_err_t espsim_refuse_pin(const char *source, esp_err_t code, int gpio)
{
    return espsim_refuse(source, code, "GPIO%d %s the %s", gpio,
                         espsim_gpio_exists(gpio) ? "is only an input on" : "does not exist on",
                         espsim_config()->chip->title);
}

bool espsim_pin_level(int gpio)
{
    const pin_t *pin = &pins[gpio];
    if (!pin->driven)
        return pin->pull_up || (pin->floats_high && !pin->pull_down);
    unsigned signal = pin->route.signal;
    bool high = signal < ESPSIM_SIGNAL_CONTROL && *espsim_lines(signal / 32) >> signal % 32 & 1;
    return (signal == SIG_GPIO_OUT_IDX ? pin->output_high : high) != pin->route.inverted;
}

bool espsim_pin_input(int gpio)
{
    return !pins[gpio].input_disabled && espsim_pin_level(gpio);
}

void espsim_enable_pin_input(int gpio, bool enabled)
{
    pins[gpio].input_disabled = !enabled;
}

unsigned espsim_pin_signal(int gpio)
{
    return pins[gpio].driven ? pins[gpio].route.signal : ESPSIM_SIGNAL_NONE;
}

uint64_t espsim_pins_of_lines(unsigned unit, uint32_t lines)
{
    uint64_t gpios = 0;
    for (int gpio = 0; gpio < ESPSIM_MAX_GPIOS; gpio++) {
        unsigned signal = espsim_pin_signal(gpio);
        gpios |= (uint64_t)(signal / 32 == unit && lines >> signal % 32 & 1) << gpio;
    }
    return gpios;
}

static void note_pin(int gpio, espsim_severity_t severity, const char *reason)
{
    espsim_note(
        (espsim_note_t){ESPSIM_NOTE_PIN, severity, "gpio", .time = espsim_now(), .value = gpio},
        "%s", reason);
}

void espsim_route(int gpio, espsim_route_t route)
{
    if (gpio < 0)
        return;
    espsim_pin_check_t check =
        espsim_check_pin(espsim_config()->chip, espsim_config()->psram, gpio);
    if (check.pin_class != ESPSIM_PIN_FREE)
        note_pin(gpio, check.severity, check.reason);
    if (check.pin_class == ESPSIM_PIN_MISSING)
        return;

    /* Moving a pin to or from plain GPIO is deliberate, but two peripheral signals on it clash. */
    pin_t *pin = &pins[gpio];
    if (pin->driven && pin->route.signal != route.signal && pin->route.signal != SIG_GPIO_OUT_IDX &&
        route.signal != SIG_GPIO_OUT_IDX)
        pin->displaced = pin->route;
    pin->route = route;
    pin->driven = true;
    pin->control_reported = false;
    espsim_recorder_rewire();
}

void espsim_route_data(int gpio, const char *source, unsigned unit, size_t line)
{
    espsim_route(gpio, (espsim_route_t){source, .signal = ESPSIM_SIGNAL(unit, (unsigned)line)});
}

void espsim_route_control(int gpio, const char *source, const char *role)
{
    espsim_route(gpio, (espsim_route_t){source, role, .signal = ESPSIM_SIGNAL_CONTROL});
}

void espsim_release_pin(int gpio)
{
    if (!espsim_gpio_exists(gpio))
        return;
    pin_t *pin = &pins[gpio];
    pin->floats_high = espsim_pin_level(gpio);
    pin->driven = false;
    pin->displaced.source = NULL;
    espsim_recorder_rewire();
}

void espsim_drive_pin_again(int gpio)
{
    pins[gpio].driven = pins[gpio].route.source != NULL;
    espsim_recorder_rewire();
}

static void watch_for_banging(int gpio, bool is_edge)
{
    if (gpio != banging.gpio || espsim_now() - banging.last_edge > MAX_BANGED_PULSE)
        banging.edges = 0;
    banging.gpio = gpio;
    if (!is_edge)
        return;
    banging.last_edge = espsim_now();
    if (++banging.edges == BANGED_EDGES)
        banging.pins |= BIT64(gpio);
}

uint64_t espsim_banged_pins(void)
{
    return banging.pins;
}

uint64_t espsim_data_pins(void)
{
    uint64_t gpios = 0;
    for (unsigned unit = 0; unit < ESPSIM_UNITS; unit++)
        if (unit != ESPSIM_UNIT_GPIO)
            gpios |= espsim_pins_of_lines(unit, UINT32_MAX);
    return gpios;
}

void espsim_set_pin_output(int gpio, bool high)
{
    watch_for_banging(gpio, high != pins[gpio].output_high);
    pins[gpio].output_high = high;
    espsim_recorder_sample();
}

void espsim_set_pin_pull(int gpio, bool up, bool enabled)
{
    pin_t *pin = &pins[gpio];
    pin->floats_high = espsim_pin_level(gpio);
    *(up ? &pin->pull_up : &pin->pull_down) = enabled;
    espsim_recorder_sample();
}

typedef struct {
    char text[48];
} route_name_t;

static route_name_t name_of(const espsim_route_t *route)
{
    route_name_t name;
    if (route->role)
        g_snprintf(name.text, sizeof name.text, "%s %s", route->source, route->role);
    else
        g_snprintf(name.text, sizeof name.text, "%s data line %u", route->source,
                   route->signal % 32);
    return name;
}

void espsim_check_probed_pin(int gpio)
{
    pin_t *pin = &pins[gpio];
    if (pin->displaced.source) {
        ESPSIM_NOTE(PIN, ERROR, "gpio", gpio, "GPIO%d is used twice: %s takes it from %s", gpio,
                    name_of(&pin->route).text, name_of(&pin->displaced).text);
        pin->displaced.source = NULL;
    }
    if (espsim_pin_signal(gpio) == ESPSIM_SIGNAL_CONTROL && !pin->control_reported) {
        ESPSIM_NOTE(PIN, ERROR, "gpio", gpio,
                    "GPIO%d carries %s; only data lines are simulated, so it is recorded as low",
                    gpio, name_of(&pin->route).text);
        pin->control_reported = true;
    }
}
