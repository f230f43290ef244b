#include "drivers/lcd.h"

#include "kernel/run_notes.h"
#include "soc/chips.h"
#include "soc/pins.h"
#include "soc/recorder.h"

static const char *const names[] = {"i80", "rgb"};
static bool claimed[2];
ESPSIM_RUN_STATE(lcd, claimed);

esp_err_t espsim_lcd_check(espsim_lcd_mode_t mode, lcd_clock_source_t source)
{
    const espsim_chip_t *chip = espsim_config()->chip;
    if (!chip->has_lcd)
        return espsim_refuse(names[mode], ESP_ERR_NOT_SUPPORTED, "the %s has no LCD peripheral",
                             chip->title);
    if (claimed[mode])
        return espsim_refuse(names[mode], ESP_ERR_NOT_FOUND,
                             "the chip's one %s peripheral is in use", names[mode]);
    if (!espsim_source_hz((int)source))
        return espsim_refuse(names[mode], ESP_ERR_INVALID_ARG,
                             "clk_src is not set to a clock of the %s", chip->title);
    return ESP_OK;
}

void espsim_lcd_claim(espsim_lcd_mode_t mode)
{
    if (claimed[!mode])
        ESPSIM_NOTE(MISUSE, ERROR, names[mode], 0,
                    "I80 and RGB are both open, and they share one block: each undoes the other's "
                    "settings");
    else
        espsim_set_lines(ESPSIM_UNIT_LCD, 0);
    claimed[mode] = true;
}

void espsim_lcd_release(espsim_lcd_mode_t mode)
{
    claimed[mode] = false;
}
