/* The fields of ESP-IDF 5.5 and 6.0 together, in an order that suits both. */
#pragma once

#include "esp_lcd_types.h"
#include "sdkconfig.h"

ESPSIM_BEGIN_C

#define ESP_LCD_RGB_BUS_WIDTH_MAX SOC_LCDCAM_RGB_DATA_WIDTH
#define ESP_RGB_LCD_PANEL_MAX_FB_NUM 3

typedef struct {
    uint32_t pclk_hz;
    uint32_t h_res;
    uint32_t v_res;
    uint32_t hsync_pulse_width;
    uint32_t hsync_back_porch;
    uint32_t hsync_front_porch;
    uint32_t vsync_pulse_width;
    uint32_t vsync_back_porch;
    uint32_t vsync_front_porch;
    struct {
        uint32_t hsync_idle_low : 1;
        uint32_t vsync_idle_low : 1;
        uint32_t de_idle_high : 1;
        uint32_t pclk_active_neg : 1;
        uint32_t pclk_idle_high : 1;
    } flags;
} esp_lcd_rgb_timing_t;

typedef struct esp_lcd_rgb_panel_event_data esp_lcd_rgb_panel_event_data_t;

typedef bool (*esp_lcd_rgb_panel_general_cb_t)(esp_lcd_panel_handle_t panel,
                                               const esp_lcd_rgb_panel_event_data_t *edata,
                                               void *user_ctx);
typedef esp_lcd_rgb_panel_general_cb_t esp_lcd_rgb_panel_draw_buf_complete_cb_t;
typedef esp_lcd_rgb_panel_general_cb_t esp_lcd_rgb_panel_frame_buf_complete_cb_t;
typedef esp_lcd_rgb_panel_general_cb_t esp_lcd_rgb_panel_vsync_cb_t;

typedef struct {
    esp_lcd_rgb_panel_draw_buf_complete_cb_t on_color_trans_done;
    esp_lcd_rgb_panel_vsync_cb_t on_vsync;
    esp_lcd_rgb_panel_frame_buf_complete_cb_t on_frame_buf_complete;
} esp_lcd_rgb_panel_event_callbacks_t;

typedef struct {
    lcd_clock_source_t clk_src;
    esp_lcd_rgb_timing_t timings;
    size_t data_width;
    size_t bits_per_pixel;
    lcd_color_format_t in_color_format;
    lcd_color_format_t out_color_format;
    size_t num_fbs;
    void *user_fbs[ESP_RGB_LCD_PANEL_MAX_FB_NUM];
    size_t bounce_buffer_size_px; /* must be 0: bounce buffers are not simulated */
    size_t sram_trans_align;
    union {
        size_t psram_trans_align;
        size_t dma_burst_size;
    };
    int hsync_gpio_num;
    int vsync_gpio_num;
    int de_gpio_num;
    int pclk_gpio_num;
    int disp_gpio_num;
    int data_gpio_nums[24]; /* the most on any chip, since the library is compiled once */
    struct {
        uint32_t disp_active_low : 1;
        uint32_t refresh_on_demand : 1;
        uint32_t fb_in_psram : 1;
        uint32_t double_fb : 1;
        uint32_t no_fb : 1;
        uint32_t bb_invalidate_cache : 1;
    } flags;
} esp_lcd_rgb_panel_config_t;

esp_err_t esp_lcd_new_rgb_panel(const esp_lcd_rgb_panel_config_t *rgb_panel_config,
                                esp_lcd_panel_handle_t *ret_panel);
esp_err_t espsim_new_iram_safe_rgb_panel(const esp_lcd_rgb_panel_config_t *rgb_panel_config,
                                         esp_lcd_panel_handle_t *ret_panel);
#ifdef CONFIG_LCD_RGB_ISR_IRAM_SAFE
#define esp_lcd_new_rgb_panel espsim_new_iram_safe_rgb_panel
#endif
esp_err_t
esp_lcd_rgb_panel_register_event_callbacks(esp_lcd_panel_handle_t panel,
                                           const esp_lcd_rgb_panel_event_callbacks_t *callbacks,
                                           void *user_ctx);
esp_err_t esp_lcd_rgb_panel_get_frame_buffer(esp_lcd_panel_handle_t panel, uint32_t fb_num,
                                             void **fb0, ...);
esp_err_t esp_lcd_rgb_panel_refresh(esp_lcd_panel_handle_t panel);
void *esp_lcd_rgb_alloc_draw_buffer(esp_lcd_panel_handle_t panel, size_t size, uint32_t caps);

ESPSIM_END_C
