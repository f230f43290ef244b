#include "soc/sleep.h"

#include "kernel/run_notes.h"
#include "kernel/scheduler.h"
#include "soc/chips.h"
#include "soc/pins.h"
#include "soc/recorder.h"

/* ESP-IDF sleeps if no task is due for three ticks, of which the first may be nearly over. */
#define MIN_IDLE_TIME (2 * ESPSIM_TICK)

static struct {
    bool enabled;
    unsigned locks;
    uint64_t kept_pins;
} light_sleep;
ESPSIM_RUN_STATE(light_sleep);

void espsim_enable_sleep(bool enabled)
{
    light_sleep.enabled = enabled;
}

void espsim_stay_awake(bool held)
{
    light_sleep.locks = held ? light_sleep.locks + 1 : light_sleep.locks - 1;
}

void espsim_isolate_in_sleep(int gpio, bool isolated)
{
    uint64_t pin = UINT64_C(1) << gpio;
    light_sleep.kept_pins = isolated ? light_sleep.kept_pins & ~pin : light_sleep.kept_pins | pin;
}

void espsim_sleep_until(wave_time_t until)
{
    /* Each driver holds a power lock while it sends. */
    if (!light_sleep.enabled || light_sleep.locks || until - espsim_now() <= MIN_IDLE_TIME ||
        espsim_soc()->keeps_pins_in_sleep || espsim_any_unit_sends())
        return;
    uint64_t isolated = espsim_sending_pins() & ~light_sleep.kept_pins;
    for (int gpio = 0; gpio < ESPSIM_MAX_GPIOS; gpio++) {
        if (isolated >> gpio & 1 && espsim_pin_signal(gpio) != ESPSIM_SIGNAL_NONE)
            ESPSIM_NOTE(PIN, WARNING, "sleep", gpio,
                        "GPIO%d floats during light sleep, so noise can reach what it drives; call "
                        "gpio_sleep_sel_dis on it",
                        gpio);
    }
}
