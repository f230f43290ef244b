/* Shows one LED through each of ledsim's ports, on the simulator. */
#include "counter.h"
#include "espsim/espsim.h"
#include "expect.h"
#include "ledsim/esp.h"

typedef struct {
    ledsim_status_t (*init)(ledsim_esp_port_t *port, const ledsim_esp_config_t *config);
    int unit;
    counter_t counter;
} trial_t;

static void show(void *user)
{
    static const uint8_t pixel[3] = {0x12, 0x34, 0x56};
    static ledsim_esp_port_t bus;
    static ledsim_driver_t driver;
    trial_t *trial = user;
    ledsim_esp_config_t wiring = {.pins = {4},
                                  .lanes = 1,
                                  .spare_pin = LEDSIM_ESP_OPTIONAL_PIN(0),
                                  .unit = trial->unit,
                                  .memory = LEDSIM_ESP_MEMORY_INTERNAL,
                                  .interrupt_core = LEDSIM_ESP_CORE_1};
    espsim_record(&(espsim_probe_t){.gpio = 4, .name = "strip"}, 1, &trial->counter.sink);
    EXPECT(!trial->init(&bus, &wiring));
    ledsim_config_t config = {.port = &bus.port, .options = ledsim_esp_options()};
    ledsim_strip_t strip = {.pixels = pixel, .leds = 1, .chipset = ledsim_chipset_find("ws2812")};
    EXPECT(!ledsim_begin(&driver, &config) && !ledsim_attach(&driver, 0, &strip));
    EXPECT(!ledsim_show(&driver) && !ledsim_end(&driver));
    ledsim_esp_state_t state = ledsim_esp_state(&bus);
    EXPECT(!state.last_error && !state.failed_call && state.memory == LEDSIM_ESP_MEMORY_INTERNAL);

    wiring.pins[0] = 99;
    EXPECT(trial->init(&bus, &wiring) == LEDSIM_ERR_PIN);
}

int main(void)
{
    static espsim_result_t result;
    trial_t trials[] = {{.init = ledsim_esp_i80_init},
                        {.init = ledsim_esp_rgb_init},
                        {.init = ledsim_esp_parlio_init},
                        {.init = ledsim_esp_spi_init, .unit = 2},
                        {.init = ledsim_esp_uart_init, .unit = 1}};
    espsim_config_t config = espsim_default_config(espsim_chip_find("esp32p4"));
    for (trial_t *trial = trials; trial < trials + G_N_ELEMENTS(trials); trial++) {
        trial->counter = new_counter();
        EXPECT(espsim_run(&config, show, trial, &result) == ESPSIM_FINISHED);
        EXPECT(trial->counter.edges == 48 && !result.leaked_bytes);
    }
}
