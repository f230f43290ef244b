#pragma once

#include "esp_lcd_io_i80.h"
#include "freertos/FreeRTOS.h"

ESPSIM_BEGIN_C

esp_err_t esp_lcd_panel_io_tx_param(esp_lcd_panel_io_handle_t io, int lcd_cmd, const void *param,
                                    size_t param_size);
esp_err_t esp_lcd_panel_io_tx_color(esp_lcd_panel_io_handle_t io, int lcd_cmd, const void *color,
                                    size_t color_size);
esp_err_t esp_lcd_panel_io_register_event_callbacks(esp_lcd_panel_io_handle_t io,
                                                    const esp_lcd_panel_io_callbacks_t *cbs,
                                                    void *user_ctx);
esp_err_t esp_lcd_panel_io_del(esp_lcd_panel_io_handle_t io);

ESPSIM_END_C
