#include "drivers/lcd.h"

#include "kernel/run_notes.h"
#include "kernel/scheduler.h"
#include "soc/chips.h"
#include "soc/pins.h"
#include "soc/recorder.h"

static const char *const names[] = {"i80", "rgb"};
static bool claimed;
ESPSIM_RUN_STATE(claimed);

esp_err_t espsim_lcd_check(espsim_lcd_mode_t mode, lcd_clock_source_t source)
{
    const espsim_chip_t *chip = espsim_config()->chip;
    if (mode == ESPSIM_LCD_I80 && chip->has_i2s_lcd)
        espsim_stop(ESPSIM_PANIC, "the %s builds its I80 bus on I2S, which is not simulated",
                    chip->title);
    if (!chip->has_lcd)
        return espsim_refuse(names[mode], ESP_ERR_NOT_SUPPORTED, "the %s has no LCD peripheral",
                             chip->title);
    if (claimed && mode == ESPSIM_LCD_RGB)
        espsim_stop(ESPSIM_PANIC, "esp_lcd_new_rgb_panel writes through NULL, since the chip's one "
                                  "LCD peripheral is in use");
    if (claimed)
        return espsim_refuse(names[mode], ESP_ERR_NOT_FOUND,
                             "the chip's one LCD peripheral is in use");
    if (!espsim_source_hz((int)source))
        return espsim_refuse(names[mode], ESP_ERR_INVALID_ARG,
                             "clk_src is not set to a clock of the %s", chip->title);
    return ESP_OK;
}

void espsim_lcd_claim(void)
{
    espsim_set_lines(ESPSIM_UNIT_LCD, 0);
    claimed = true;
}

void espsim_lcd_release(void)
{
    claimed = false;
}
