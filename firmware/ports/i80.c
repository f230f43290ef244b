/* The I80 LCD bus. A frame and its latch are one transfer, with no command phase. */
#include "chip.h"
#include "frame.h"
#include "pins.h"

#if LEDSIM_ESP_HAS_I80

#include "esp_attr.h"
#include "esp_lcd_panel_io.h"

enum {
    DEFAULT_CLOCK_HZ = 20000000,
    FIXED_DIVIDER = 2,
    MAX_PRESCALE = 64,
    /* A command goes out on the lanes' pins. Where it cannot be left out, it is one idle slot. */
    NO_COMMAND = LEDSIM_IDF_I80_SKIPS_COMMAND ? -1 : 0,
};

typedef struct {
    ledsim_esp_bus_t bus;
    esp_lcd_i80_bus_handle_t lcd;
    esp_lcd_panel_io_handle_t io;
} i80_t;

static ledsim_status_t i80_accepts(const ledsim_esp_config_t *config)
{
    return ledsim_esp_optional_pin(config->spare_pin) == GPIO_NUM_NC ? LEDSIM_ERR_PIN : LEDSIM_OK;
}

static ledsim_status_t i80_clock(uint32_t request_hz, ledsim_clock_t *clock)
{
    uint32_t source_hz = LEDSIM_IDF_LCD_HZ;
    uint32_t prescale = source_hz / FIXED_DIVIDER / request_hz;
    if (prescale < 1 || prescale > MAX_PRESCALE)
        return LEDSIM_ERR_CLOCK;
    *clock = ledsim_esp_divided(source_hz, FIXED_DIVIDER * prescale, 1);
    return LEDSIM_OK;
}

static bool IRAM_ATTR on_transfer_done(esp_lcd_panel_io_handle_t io,
                                       esp_lcd_panel_io_event_data_t *event, void *bus)
{
    (void)io;
    (void)event;
    return ledsim_esp_frame_sent_from_isr(bus);
}

static gpio_num_t or_spare(gpio_num_t pin, const ledsim_esp_config_t *config)
{
    return pin == GPIO_NUM_NC ? ledsim_esp_optional_pin(config->spare_pin) : pin;
}

static ledsim_status_t i80_attach(ledsim_esp_bus_t *bus)
{
    i80_t *i80 = (i80_t *)bus;
    const ledsim_esp_config_t *config = &bus->port->config;
    esp_lcd_i80_bus_config_t lcd = {
        .clk_src = LEDSIM_IDF_LCD_SOURCE,
        .dc_gpio_num = or_spare(ledsim_esp_optional_pin(config->de_pin), config),
        .wr_gpio_num = or_spare(ledsim_esp_optional_pin(config->clock_pin), config),
        .bus_width = bus->plan.layout.width,
        .max_transfer_bytes = bus->plan.layout.buffer_bytes,
        .LEDSIM_IDF_LCD_BURST_FIELD = LEDSIM_BUFFER_ALIGN,
    };
    for (unsigned lane = 0; lane < lcd.bus_width; lane++)
        lcd.data_gpio_nums[lane] = or_spare(ledsim_esp_lane_pin(config, lane), config);
    ledsim_status_t status = LEDSIM_ESP_SET_UP(bus, esp_lcd_new_i80_bus, &lcd, &i80->lcd);
    if (status)
        return status;

    esp_lcd_panel_io_i80_config_t io = {
        .cs_gpio_num = GPIO_NUM_NC,
        .pclk_hz = bus->plan.request_hz,
        .trans_queue_depth = 1,
        .on_color_trans_done = on_transfer_done,
        .user_ctx = bus,
        .lcd_cmd_bits = 8,
        .lcd_param_bits = 8,
    };
    return LEDSIM_ESP_SET_UP(bus, esp_lcd_new_panel_io_i80, i80->lcd, &io, &i80->io);
}

static void i80_detach(ledsim_esp_bus_t *bus)
{
    i80_t *i80 = (i80_t *)bus;
    if (i80->io)
        esp_lcd_panel_io_del(i80->io);
    if (i80->lcd)
        esp_lcd_del_i80_bus(i80->lcd);
    i80->io = NULL;
    i80->lcd = NULL;
}

static ledsim_status_t i80_send(ledsim_esp_bus_t *bus, uint8_t *buffer)
{
    return LEDSIM_ESP_TRANSFER(bus, esp_lcd_panel_io_tx_color, ((i80_t *)bus)->io, NO_COMMAND,
                               buffer, bus->plan.layout.last_row_bytes);
}

static const ledsim_esp_backend_t backend = {
    .state_bytes = sizeof(i80_t),
    .buffers = LEDSIM_ESP_DMA_BUFFERS,
    .accepts = i80_accepts,
    .clock = i80_clock,
    .attach = i80_attach,
    .detach = i80_detach,
    .send = i80_send,
    .collect = ledsim_esp_take_done,
    .uses_lcd = true,
};

ledsim_status_t ledsim_esp_i80_init(ledsim_esp_port_t *port, const ledsim_esp_config_t *config)
{
    ledsim_port_t limits = {
        .encoder = &ledsim_parallel_encoder,
        .default_clock_hz = DEFAULT_CLOCK_HZ,
        .max_lanes = ledsim_esp_chip()->has_lcd ? LEDSIM_MAX_LANES : 0,
        .min_width = 8,
    };
    return ledsim_esp_init(port, config, &backend, limits);
}

#else
LEDSIM_ESP_ABSENT_PORT(ledsim_esp_i80_init)
#endif
