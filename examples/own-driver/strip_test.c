/* A unit test of strip.c: it simulates the driver and checks the waveform, in one process. */
#include "espsim/espsim.h"
#include "ledsim/check.h"

#define LED_COUNT 8

void app_main(void);

static void boot(void *check)
{
    espsim_record(&(espsim_probe_t){.gpio = 1, .name = "strip"}, 1, ledsim_check_sink(check));
    app_main();
}

static void expect_dot_at(ledsim_check_t *check, int dot)
{
    uint8_t rgb[LED_COUNT][3] = {{0}};
    for (int led = 0; led < LED_COUNT; led++) {
        rgb[led][0] = led == dot ? 255 : 0;
        rgb[led][1] = led == dot ? 128 : 0;
        rgb[led][2] = led == dot ? 0 : 16;
    }
    ledsim_check_expect(check, 0, rgb, LED_COUNT, LEDSIM_RGB8);
}

int main(void)
{
    ledsim_check_lane_t strip = {.chipset = ledsim_chipset_find("ws2812"), .leds = LED_COUNT};
    ledsim_check_options_t options = {.lanes = &strip, .lane_count = 1};
    g_autoptr(ledsim_check_t) check = ledsim_check_new(&options, NULL);
    for (int frame = 0; frame < 3; frame++)
        expect_dot_at(check, frame);

    espsim_config_t config = espsim_default_config(espsim_chip_find("esp32s3"));
    config.time_limit = 50 * WAVE_MS;
    espsim_result_t result;
    if (espsim_run(&config, boot, check, &result) != ESPSIM_TIME_LIMIT) {
        puts(result.message);
        return 1;
    }
    fputs(ledsim_check_explain(check), stdout);
    return (int)ledsim_check_verdict(check);
}
