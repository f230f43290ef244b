/* The RGB LCD, refreshed on demand. Its vertical sync and back porch are the latch. */
#include "chip.h"
#include "frame.h"
#include "pins.h"

#if LEDSIM_ESP_HAS_RGB

#include "esp_attr.h"
#include "esp_lcd_panel_ops.h"
#include "esp_lcd_panel_rgb.h"
#if LEDSIM_IDF_HAS_HAL_UTILS
#include "hal/hal_utils.h"
#endif

enum {
    DEFAULT_CLOCK_HZ = 6400000,
    INTEGER_LIMIT = 256,
    FRACTION_LIMIT = 64,
};

typedef struct {
    ledsim_esp_bus_t bus;
    esp_lcd_panel_handle_t panel;
    bool saw_vsync;
} rgb_t;

static gpio_num_t clock_pin(const ledsim_esp_config_t *config)
{
    gpio_num_t pin = ledsim_esp_optional_pin(config->clock_pin);
    bool needs_spare = pin == GPIO_NUM_NC && !LEDSIM_IDF_RGB_CLOCK_PIN_IS_OPTIONAL;
    return needs_spare ? ledsim_esp_optional_pin(config->spare_pin) : pin;
}

static ledsim_status_t rgb_accepts(const ledsim_esp_config_t *config)
{
    if (!LEDSIM_IDF_RGB_CLOCK_PIN_IS_OPTIONAL && clock_pin(config) == GPIO_NUM_NC)
        return LEDSIM_ERR_PIN;
    bool is_out_of_reach = config->memory == LEDSIM_ESP_MEMORY_PSRAM && !LEDSIM_IDF_RGB_READS_PSRAM;
    return is_out_of_reach ? LEDSIM_ERR_PERIPHERAL : LEDSIM_OK;
}

/* The pixel clock is the source divided by a fraction, and then by a whole prescale. */
static bool divide(uint32_t source_hz, uint32_t request_hz, uint32_t prescale,
                   ledsim_clock_t *clock)
{
#if LEDSIM_IDF_HAS_HAL_UTILS
    hal_utils_clk_info_t info = {
        .src_freq_hz = source_hz,
        .exp_freq_hz = request_hz * prescale,
        .max_integ = INTEGER_LIMIT,
        .min_integ = 2,
        .max_fract = FRACTION_LIMIT,
    };
    hal_utils_clk_div_t divider;
    if (!hal_utils_calc_clk_div_frac_fast(&info, &divider))
        return false;
    uint32_t cycles = divider.integer * divider.denominator + divider.numerator;
    *clock = ledsim_esp_divided(source_hz, cycles * prescale, divider.denominator);
#else
    /* The driver takes the fraction in lowest terms, and cuts both terms down until they fit. */
    uint32_t whole = source_hz / request_hz / prescale;
    if (whole >= INTEGER_LIMIT)
        return false;
    ledsim_clock_t fraction =
        ledsim_esp_divided(source_hz, source_hz / prescale - whole * request_hz, request_hz);
    uint32_t excess = fraction.slots / FRACTION_LIMIT + 1;
    uint32_t slots = fraction.slots / excess;
    uint32_t cycles = whole * slots + fraction.cycles / excess;
    *clock = ledsim_esp_divided(source_hz, cycles * prescale, slots);
#endif
    return true;
}

static ledsim_status_t rgb_clock(uint32_t request_hz, ledsim_clock_t *clock)
{
    uint32_t source_hz = LEDSIM_IDF_LCD_HZ;
    /* Where the driver may skip the prescale, the port keeps both it and the divider at 2 or
     * more. */
    if (request_hz > (LEDSIM_IDF_RGB_MAY_SKIP_PRESCALE ? source_hz / 4 : source_hz))
        return LEDSIM_ERR_CLOCK;
    bool found = divide(source_hz, request_hz, 2, clock) ||
                 divide(source_hz, request_hz, source_hz / request_hz / INTEGER_LIMIT + 1, clock);
    return found ? LEDSIM_OK : LEDSIM_ERR_CLOCK;
}

static bool IRAM_ATTR on_vsync(esp_lcd_panel_handle_t panel,
                               const esp_lcd_rgb_panel_event_data_t *event, void *bus)
{
    (void)panel;
    (void)event;
    return ledsim_esp_frame_sent_from_isr(bus);
}

static uint32_t line_pixels(const ledsim_layout_t *layout)
{
    return layout->row_bytes * 8 / layout->width;
}

static ledsim_status_t create_panel(rgb_t *rgb)
{
    const ledsim_esp_config_t *config = &rgb->bus.port->config;
    const ledsim_layout_t *layout = &rgb->bus.plan.layout;
    esp_lcd_rgb_panel_config_t panel = {
        .clk_src = LEDSIM_IDF_LCD_SOURCE,
        .timings.pclk_hz = rgb->bus.plan.request_hz,
        .timings.h_res = line_pixels(layout),
        .timings.v_res = layout->rows,
        .timings.hsync_pulse_width = LEDSIM_RASTER_BLANK_SLOTS,
        .timings.vsync_pulse_width = 1,
        .timings.vsync_back_porch = layout->porch_rows - 1,
        .timings.flags.pclk_idle_high = LEDSIM_IDF_RGB_MAY_SKIP_PRESCALE,
        .data_width = layout->width,
#if LEDSIM_IDF_RGB_NEEDS_COLOR_FORMAT
        .in_color_format = layout->width == 8 ? LCD_COLOR_FMT_GRAY8 : LCD_COLOR_FMT_RGB565,
#endif
        .num_fbs = rgb->bus.buffer_count,
        .LEDSIM_IDF_LCD_BURST_FIELD = LEDSIM_BUFFER_ALIGN,
        .hsync_gpio_num = ledsim_esp_optional_pin(config->hsync_pin),
        .vsync_gpio_num = ledsim_esp_optional_pin(config->vsync_pin),
        .de_gpio_num = ledsim_esp_optional_pin(config->de_pin),
        .pclk_gpio_num = clock_pin(config),
        .disp_gpio_num = GPIO_NUM_NC,
        .flags.refresh_on_demand = true,
        .flags.fb_in_psram = rgb->bus.port->state.memory == LEDSIM_ESP_MEMORY_PSRAM,
    };
    for (unsigned lane = 0; lane < LEDSIM_MAX_LANES; lane++)
        panel.data_gpio_nums[lane] = ledsim_esp_lane_pin(config, lane);
    return LEDSIM_ESP_SET_UP(&rgb->bus, esp_lcd_new_rgb_panel, &panel, &rgb->panel);
}

static ledsim_status_t rgb_attach(ledsim_esp_bus_t *bus)
{
    rgb_t *rgb = (rgb_t *)bus;
    esp_lcd_rgb_panel_event_callbacks_t callbacks = {.on_vsync = on_vsync};
    void *buffers[2] = {NULL, NULL};
    ledsim_status_t status = create_panel(rgb);
    if (!status) {
        status = LEDSIM_ESP_SET_UP(bus, esp_lcd_rgb_panel_register_event_callbacks, rgb->panel,
                                   &callbacks, bus);
    }
    if (!status)
        status = LEDSIM_ESP_SET_UP(bus, esp_lcd_panel_reset, rgb->panel);
    if (!status)
        status = LEDSIM_ESP_SET_UP(bus, esp_lcd_panel_init, rgb->panel);
    /* This variadic call reads one more pointer than it fills, hence the NULL. */
    if (!status) {
        status = LEDSIM_ESP_SET_UP(bus, esp_lcd_rgb_panel_get_frame_buffer, rgb->panel,
                                   bus->buffer_count, &buffers[0], &buffers[1], (void **)NULL);
    }
    bus->buffers[0] = buffers[0];
    bus->buffers[1] = buffers[1];
    return status;
}

static void rgb_detach(ledsim_esp_bus_t *bus)
{
    rgb_t *rgb = (rgb_t *)bus;
    if (rgb->panel)
        esp_lcd_panel_del(rgb->panel);
    rgb->panel = NULL;
}

/* Drawing one of the panel's own buffers copies nothing. It only selects that buffer, and writes
 * the cache back. */
static ledsim_status_t rgb_send(ledsim_esp_bus_t *bus, uint8_t *buffer)
{
    rgb_t *rgb = (rgb_t *)bus;
    const ledsim_layout_t *layout = &bus->plan.layout;
    ledsim_status_t status =
        LEDSIM_ESP_TRANSFER(bus, esp_lcd_panel_draw_bitmap, rgb->panel, 0, 0,
                            (int)line_pixels(layout), (int)layout->rows, buffer);
    if (!status)
        status = LEDSIM_ESP_TRANSFER(bus, esp_lcd_rgb_panel_refresh, rgb->panel);
    ledsim_esp_frame_begins(bus);
    rgb->saw_vsync = false;
    return status;
}

/* ESP-IDF does not say where the interrupt falls against the last pixel, and a refresh that came
 * early would cut the frame. So the frame's time must have passed as well. */
static ledsim_status_t rgb_collect(ledsim_esp_bus_t *bus, TickType_t ticks)
{
    rgb_t *rgb = (rgb_t *)bus;
    rgb->saw_vsync = rgb->saw_vsync || ledsim_esp_take_done(bus, ticks) == LEDSIM_OK;
    return rgb->saw_vsync && ledsim_esp_frame_is_due(bus) ? LEDSIM_OK : LEDSIM_ERR_TIMEOUT;
}

/* A reset in mid-pulse might leave the pins high, so this first waits out the frame, whose
 * length is fixed. The next refresh resets DMA too, and opens with the latch. */
static void rgb_stop(ledsim_esp_bus_t *bus)
{
    ledsim_esp_pause_until_due(bus);
    esp_lcd_panel_reset(((rgb_t *)bus)->panel);
}

static const ledsim_esp_backend_t backend = {
    .state_bytes = sizeof(rgb_t),
    .buffers = LEDSIM_ESP_DRIVER_BUFFERS,
    .accepts = rgb_accepts,
    .clock = rgb_clock,
    .attach = rgb_attach,
    .detach = rgb_detach,
    .send = rgb_send,
    .collect = rgb_collect,
    .stop = rgb_stop,
    .uses_lcd = true,
};

ledsim_status_t ledsim_esp_rgb_init(ledsim_esp_port_t *port, const ledsim_esp_config_t *config)
{
    ledsim_port_t limits = {
        .encoder = &ledsim_raster_encoder,
        .default_clock_hz = DEFAULT_CLOCK_HZ,
        .max_lanes = ledsim_esp_chip()->has_lcd ? LEDSIM_MAX_LANES : 0,
        .min_width = 8,
    };
    ledsim_status_t status = ledsim_esp_init(port, config, &backend, limits);
    if (!status && !LEDSIM_IDF_RGB_READS_PSRAM)
        port->config.memory = LEDSIM_ESP_MEMORY_INTERNAL;
    return status;
}

#else
LEDSIM_ESP_ABSENT_PORT(ledsim_esp_rgb_init)
#endif
