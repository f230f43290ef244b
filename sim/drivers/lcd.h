/* The chip's one LCD block, which either the I80 or the RGB driver may claim. */
#ifndef ESPSIM_LCD_H
#define ESPSIM_LCD_H

#include "esp_err.h"
#include "hal/lcd_types.h"
#include "kernel/state.h"

typedef enum {
    ESPSIM_LCD_I80,
    ESPSIM_LCD_RGB,
} espsim_lcd_mode_t;

/* Returns ESP_OK if the driver could be opened with that clock source. */
esp_err_t espsim_lcd_check(espsim_lcd_mode_t mode, lcd_clock_source_t source);

void espsim_lcd_claim(void);
void espsim_lcd_release(void);

#endif
