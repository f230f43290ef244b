/* The LCD block as an RGB panel. */
#include "esp_lcd_panel_rgb.h"

#include "drivers/inject.h"
#include "drivers/lcd.h"
#include "drivers/rgb_timing.h"
#include "esp_heap_caps.h"
#include "esp_lcd_panel_ops.h"
#include "kernel/run_notes.h"
#include "kernel/scheduler.h"
#include "soc/cache.h"
#include "soc/chips.h"
#include "soc/dma.h"
#include "soc/heap.h"
#include "soc/pins.h"
#include "soc/sleep.h"

#include <string.h>

#define NAME "rgb"
/* The driver waits this long for DMA to fill the FIFO. */
#define START_DELAY WAVE_US

/* A point in the frame, and the interrupt that it raises. */
typedef struct {
    espsim_event_t trigger;
    espsim_event_t interrupt;
    esp_lcd_rgb_panel_general_cb_t callback;
} frame_event_t;

static struct esp_lcd_panel_t {
    esp_lcd_rgb_panel_config_t config;
    espsim_dma_t dma;
    size_t pixel_bytes;
    size_t buffer_bytes;
    size_t buffer_count;
    uint8_t *buffers[ESP_RGB_LCD_PANEL_MAX_FB_NUM];
    size_t shown;
    bool initialised;
    espsim_transfer_t frame;
    espsim_shifter_t shifter;
    frame_event_t vsync, buffer_read;
    esp_lcd_rgb_panel_draw_buf_complete_cb_t on_drawn;
    void *user;
} rgb;
ESPSIM_RUN_STATE(rgb);

static void on_trigger(void *event)
{
    espsim_raise(&((frame_event_t *)event)->interrupt);
}

static void on_interrupt(void *context)
{
    const frame_event_t *event = context;
    if (event->callback)
        event->callback(&rgb, NULL, rgb.user);
}

static frame_event_t new_frame_event(frame_event_t *self, bool endless)
{
    return (frame_event_t){
        .trigger = {on_trigger, self, .is_endless = endless},
        .interrupt = {on_interrupt, self, .is_interrupt = true, .is_endless = endless}};
}

static void on_begin(void *context G_GNUC_UNUSED)
{
    const espsim_transfer_t *frame = &rgb.frame;
    uint64_t data_end = rgb.shifter.tick + espsim_ticks_for_words(frame, frame->words.count);
    int32_t vsync_clocks = espsim_config()->assumed.rgb_vsync_clocks;
    uint64_t to_vsync =
        vsync_clocks < 0 ? frame->tail_ticks : MIN((uint64_t)vsync_clocks, frame->tail_ticks);
    espsim_event_set(&rgb.vsync.trigger, espsim_tick_time(&frame->clock, data_end + to_vsync));

    /* DMA reads ahead of the pins by the FIFO's depth. If a register has wrapped, the frame is
     * shorter than the buffer, and DMA never reaches the buffer's end. */
    if (espsim_words_size(&frame->words) < rgb.buffer_bytes)
        return;
    size_t ahead = MIN(rgb.shifter.fifo.capacity / rgb.shifter.fifo.word, frame->words.count);
    uint64_t read = rgb.shifter.tick + espsim_ticks_for_words(frame, frame->words.count - ahead);
    espsim_event_set(&rgb.buffer_read.trigger, espsim_tick_time(&frame->clock, read));
}

static void send_frame(wave_time_t delay, wave_time_t hang)
{
    const uint8_t *buffer = rgb.buffers[rgb.shown];
    if (!espsim_is_written_back(buffer, rgb.buffer_bytes))
        ESPSIM_NOTE(MISUSE, ERROR, NAME, 0,
                    "a frame buffer was changed and not written back from the cache, so DMA may "
                    "send old data; call esp_lcd_panel_draw_bitmap first");
    rgb.frame.words.bytes = buffer;
    rgb.frame.memory = espsim_memory_of(buffer);
    rgb.frame.delay = delay;
    rgb.frame.hang = hang;
    espsim_shifter_start(&rgb.shifter, &rgb.frame);
}

static void on_end(void *context G_GNUC_UNUSED)
{
    if (rgb.frame.repeats)
        send_frame(0, 0);
}

static void stop(const char *cause)
{
    espsim_shifter_abort(&rgb.shifter, cause);
    espsim_event_cancel(&rgb.vsync.trigger);
    espsim_event_cancel(&rgb.buffer_read.trigger);
}

static size_t buffer_count(const esp_lcd_rgb_panel_config_t *config)
{
    return config->num_fbs ? config->num_fbs : 1u + config->flags.double_fb;
}

static esp_err_t check_config(const esp_lcd_rgb_panel_config_t *config)
{
    const espsim_soc_t *soc = espsim_soc();
    esp_err_t code = espsim_lcd_check(ESPSIM_LCD_RGB, config->clk_src);
    if (code != ESP_OK)
        return code;
    if (!config->data_width || config->data_width % 8 || config->data_width > soc->rgb_width)
        return espsim_refuse(NAME, ESP_ERR_INVALID_ARG, "the %s has no RGB bus of %zu bits",
                             soc->facts.title, config->data_width);
    if (config->bounce_buffer_size_px)
        espsim_not_simulated("an RGB panel's bounce buffer");
    if (config->out_color_format && config->out_color_format != config->in_color_format)
        espsim_not_simulated("an RGB panel's colour conversion");
    if (config->flags.no_fb || buffer_count(config) > ESP_RGB_LCD_PANEL_MAX_FB_NUM ||
        (config->flags.double_fb && buffer_count(config) != 2))
        return espsim_refuse(
            NAME, ESP_ERR_INVALID_ARG,
            "an RGB panel has 1 to 3 frame buffers, and num_fbs must agree with the flags");
    return ESP_OK;
}

static void free_memory(void)
{
    for (size_t i = 0; i < rgb.buffer_count; i++)
        if (!rgb.config.user_fbs[i])
            heap_caps_free(rgb.buffers[i]);
    espsim_dma_close(&rgb.dma);
}

static esp_err_t allocate_memory(void)
{
    const esp_lcd_rgb_panel_config_t *config = &rgb.config;
    size_t bits = config->bits_per_pixel ? config->bits_per_pixel : config->in_color_format;
    rgb.pixel_bytes = (bits ? bits : config->data_width) / 8;
    rgb.buffer_bytes = (size_t)config->timings.h_res * config->timings.v_res * rgb.pixel_bytes;
    for (rgb.buffer_count = 0; rgb.buffer_count < buffer_count(config); rgb.buffer_count++) {
        void *buffer = config->user_fbs[rgb.buffer_count];
        if (!buffer)
            buffer = espsim_dma_buffer(rgb.buffer_bytes,
                                       config->flags.fb_in_psram ? MALLOC_CAP_SPIRAM : 0);
        if (!buffer)
            return espsim_refuse(NAME, ESP_ERR_NO_MEM,
                                 "there is no room for a frame buffer of %zu bytes",
                                 rgb.buffer_bytes);
        rgb.buffers[rgb.buffer_count] = buffer;
    }
    size_t descriptors = rgb.buffer_count * espsim_descriptors_for(rgb.buffer_bytes);
    return espsim_dma_open(
        &rgb.dma, NAME,
        (espsim_dma_request_t){descriptors, config->dma_burst_size, config->flags.fb_in_psram});
}

static void route_data(bool inverted)
{
    for (unsigned i = 0; i < rgb.config.data_width; i++)
        espsim_route(rgb.config.data_gpio_nums[i],
                     (espsim_route_t){NAME, .signal = ESPSIM_SIGNAL(ESPSIM_UNIT_LCD, i),
                                      .inverted = inverted});
}

static void connect_controls(bool connected)
{
    const esp_lcd_rgb_panel_config_t *config = &rgb.config;
    const int gpios[] = {config->hsync_gpio_num, config->vsync_gpio_num, config->pclk_gpio_num,
                         config->de_gpio_num, config->disp_gpio_num};
    static const char *const roles[] = {"HSYNC", "VSYNC", "PCLK", "DE", "DISP"};
    for (size_t i = 0; i < G_N_ELEMENTS(gpios); i++) {
        if (connected)
            espsim_route_control(gpios[i], NAME, roles[i]);
        else
            espsim_release_pin(gpios[i]);
    }
}

esp_err_t esp_lcd_new_rgb_panel(const esp_lcd_rgb_panel_config_t *rgb_panel_config,
                                esp_lcd_panel_handle_t *ret_panel)
{
    if (!rgb_panel_config || !ret_panel)
        return ESP_ERR_INVALID_ARG;
    esp_err_t code = check_config(rgb_panel_config);
    if (code != ESP_OK)
        return code;
    rgb.config = *rgb_panel_config;
    code = allocate_memory();
    if (code != ESP_OK) {
        free_memory();
        return code;
    }

    espsim_lcd_claim();
    espsim_stay_awake(true);
    espsim_shifter_init(&rgb.shifter, NAME, ESPSIM_UNIT_LCD, on_end, NULL);
    rgb.shifter.on_begin = on_begin;
    rgb.vsync = new_frame_event(&rgb.vsync, !rgb.config.flags.refresh_on_demand);
    rgb.buffer_read = new_frame_event(&rgb.buffer_read, !rgb.config.flags.refresh_on_demand);
    rgb.on_drawn = NULL;
    rgb.shown = 0;
    rgb.initialised = false;
    route_data(false);
    connect_controls(true);
    *ret_panel = &rgb;
    return ESP_OK;
}

esp_err_t espsim_new_iram_safe_rgb_panel(const esp_lcd_rgb_panel_config_t *rgb_panel_config,
                                         esp_lcd_panel_handle_t *ret_panel)
{
    esp_err_t code = esp_lcd_new_rgb_panel(rgb_panel_config, ret_panel);
    if (code == ESP_OK && rgb_panel_config->flags.fb_in_psram && espsim_soc()->rgb_logs_underrun)
        espsim_note_handler_reads_flash(NAME, "turn CONFIG_LCD_RGB_ISR_IRAM_SAFE off");
    return code;
}

esp_err_t esp_lcd_panel_del(esp_lcd_panel_handle_t panel)
{
    if (!panel)
        return ESP_ERR_INVALID_ARG;
    stop(__func__);
    espsim_event_cancel(&rgb.vsync.interrupt);
    espsim_event_cancel(&rgb.buffer_read.interrupt);
    for (size_t i = 0; i < rgb.config.data_width; i++)
        espsim_release_pin(rgb.config.data_gpio_nums[i]);
    connect_controls(false);
    free_memory();
    espsim_lcd_release();
    espsim_stay_awake(false);
    return ESP_OK;
}

esp_err_t esp_lcd_panel_reset(esp_lcd_panel_handle_t panel)
{
    if (!panel)
        return ESP_ERR_INVALID_ARG;
    stop(__func__);
    return ESP_OK;
}

esp_err_t esp_lcd_panel_init(esp_lcd_panel_handle_t panel)
{
    if (!panel)
        return ESP_ERR_INVALID_ARG;
    stop(__func__);
    rgb.frame = espsim_rgb_frame(&rgb.config, rgb.pixel_bytes);
    rgb.initialised = true;
    if (rgb.frame.repeats)
        send_frame(START_DELAY, 0);
    return ESP_OK;
}

esp_err_t esp_lcd_rgb_panel_refresh(esp_lcd_panel_handle_t panel)
{
    if (!panel)
        return ESP_ERR_INVALID_ARG;
    if (!rgb.config.flags.refresh_on_demand)
        return espsim_refuse(NAME, ESP_ERR_INVALID_STATE, "refresh_on_demand is not set");
    if (!rgb.initialised) {
        ESPSIM_NOTE(MISUSE, ERROR, NAME, 0,
                    "the panel was refreshed before esp_lcd_panel_init had set its timing");
        return ESP_OK;
    }
    wave_time_t hang = 0;
    esp_err_t code = espsim_apply_injection(NAME, &hang);
    if (code == ESP_OK) {
        stop(__func__);
        send_frame(START_DELAY, hang);
    }
    return code;
}

esp_err_t
esp_lcd_rgb_panel_register_event_callbacks(esp_lcd_panel_handle_t panel,
                                           const esp_lcd_rgb_panel_event_callbacks_t *callbacks,
                                           void *user_ctx)
{
    if (!panel || !callbacks)
        return ESP_ERR_INVALID_ARG;
    rgb.on_drawn = callbacks->on_color_trans_done;
    rgb.vsync.callback = callbacks->on_vsync;
    rgb.buffer_read.callback = callbacks->on_frame_buf_complete;
    rgb.user = user_ctx;
    return ESP_OK;
}

esp_err_t esp_lcd_rgb_panel_get_frame_buffer(esp_lcd_panel_handle_t panel, uint32_t fb_num,
                                             void **fb0, ...)
{
    if (!panel || !fb_num || fb_num > rgb.buffer_count)
        return espsim_refuse(NAME, ESP_ERR_INVALID_ARG,
                             "the panel does not have %" PRIu32 " frame buffers", fb_num);
    va_list others;
    va_start(others, fb0);
    void **place = fb0;
    for (size_t i = 0; place; i++) {
        *place = rgb.buffers[i];
        place = i + 1 < fb_num ? va_arg(others, void **) : NULL;
    }
    va_end(others);
    return ESP_OK;
}

void *esp_lcd_rgb_alloc_draw_buffer(esp_lcd_panel_handle_t panel, size_t size, uint32_t caps)
{
    return panel ? espsim_dma_buffer(size, caps) : NULL;
}

esp_err_t esp_lcd_panel_invert_color(esp_lcd_panel_handle_t panel, bool invert_color_data)
{
    if (!panel)
        return ESP_ERR_INVALID_ARG;
    route_data(invert_color_data);
    return ESP_OK;
}

esp_err_t esp_lcd_panel_disp_on_off(esp_lcd_panel_handle_t panel, bool on_off)
{
    if (!panel)
        return ESP_ERR_INVALID_ARG;
    if (rgb.config.disp_gpio_num < 0)
        return espsim_refuse(NAME, ESP_ERR_NOT_SUPPORTED, "the panel has no DISP pin to switch");
    return gpio_set_level(rgb.config.disp_gpio_num, on_off != rgb.config.flags.disp_active_low);
}

/* Makes the frame buffer that holds these bytes the one to send, if any does. */
static bool show_buffer_of(const void *bytes)
{
    for (size_t i = 0; i < rgb.buffer_count; i++) {
        if ((uintptr_t)bytes - (uintptr_t)rgb.buffers[i] < rgb.buffer_bytes) {
            rgb.shown = i;
            return true;
        }
    }
    return false;
}

static size_t clip(int position, uint32_t limit)
{
    return MIN((size_t)MAX(position, 0), limit);
}

esp_err_t esp_lcd_panel_draw_bitmap(esp_lcd_panel_handle_t panel, int x_start, int y_start,
                                    int x_end, int y_end, const void *color_data)
{
    if (!panel || x_start >= x_end || y_start >= y_end)
        return espsim_refuse(NAME, ESP_ERR_INVALID_ARG, "the area to draw is empty");
    const esp_lcd_rgb_timing_t *timing = &rgb.config.timings;
    size_t line_bytes = timing->h_res * rgb.pixel_bytes;
    size_t left = clip(x_start, timing->h_res) * rgb.pixel_bytes;
    size_t width = clip(x_end, timing->h_res) * rgb.pixel_bytes - left;
    size_t top = clip(y_start, timing->v_res);
    size_t lines = clip(y_end, timing->v_res) - top;

    bool in_place = show_buffer_of(color_data);
    uint8_t *first_line = rgb.buffers[rgb.shown] + top * line_bytes;
    for (size_t line = 0; line < lines && !in_place; line++)
        memcpy(first_line + line * line_bytes + left, (const uint8_t *)color_data + line * width,
               width);
    espsim_write_back(first_line, lines * line_bytes);
    if (rgb.on_drawn)
        rgb.on_drawn(&rgb, NULL, rgb.user);
    return ESP_OK;
}
