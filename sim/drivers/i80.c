/* The LCD block as an Intel 8080 bus. */
#include "esp_lcd_panel_io.h"

#include "drivers/inject.h"
#include "drivers/lcd.h"
#include "kernel/run_notes.h"
#include "kernel/scheduler.h"
#include "models/shifter.h"
#include "soc/cache.h"
#include "soc/chips.h"
#include "soc/dma.h"
#include "soc/pins.h"

#define NAME "i80"
#define FIXED_DIVIDER 2
#define MAX_PRESCALE 64
#define MAX_PARAMETER_BYTES 32
/* The driver waits this long for DMA to fill the FIFO. */
#define START_DELAY (4 * WAVE_US)

typedef struct esp_lcd_panel_io_t {
    esp_lcd_panel_io_i80_config_t config;
    espsim_clock_t clock;
    size_t unfinished;
} device_t;

/* A transfer in the queue, with what the driver needs when it ends. */
typedef struct job {
    device_t *device;
    espsim_transfer_t transfer;
    uint8_t *copy; /* sent in place of the caller's bytes */
    esp_lcd_panel_io_color_trans_done_cb_t on_done;
    void *user;
    struct job *next;
} job_t;

static struct esp_lcd_i80_bus_t {
    espsim_dma_t dma;
    esp_lcd_i80_bus_config_t config;
    size_t device_count;
    bool exclusive;
    espsim_shifter_t shifter;
    espsim_event_t interrupt;
    job_t *current;
    job_t *queue;
} i80;
ESPSIM_RUN_STATE(i80);

static void on_end(void *context G_GNUC_UNUSED)
{
    espsim_raise(&i80.interrupt);
}

/* As in ESP-IDF, the interrupt handler starts every transfer, even the first. */
static void on_interrupt(void *context G_GNUC_UNUSED)
{
    job_t *done = i80.current;
    if (done) {
        if (done->on_done)
            done->on_done(done->device, NULL, done->user);
        done->device->unfinished--;
        i80.shifter.reported = espsim_now();
        espsim_free(done->copy);
        espsim_free(done);
    }
    i80.current = i80.queue;
    if (i80.current) {
        i80.queue = i80.current->next;
        espsim_shifter_start(&i80.shifter, &i80.current->transfer);
    }
}

static bool has_all_pins(const esp_lcd_i80_bus_config_t *config)
{
    for (size_t i = 0; i < config->bus_width; i++)
        if (config->data_gpio_nums[i] < 0)
            return false;
    return config->wr_gpio_num >= 0 && config->dc_gpio_num >= 0;
}

esp_err_t esp_lcd_new_i80_bus(const esp_lcd_i80_bus_config_t *bus_config,
                              esp_lcd_i80_bus_handle_t *ret_bus)
{
    if (!bus_config || !ret_bus)
        return ESP_ERR_INVALID_ARG;
    if (bus_config->bus_width != 8 && bus_config->bus_width != 16)
        return espsim_refuse(NAME, ESP_ERR_INVALID_ARG, "an I80 bus is 8 or 16 bits wide, not %zu",
                             bus_config->bus_width);
    if (bus_config->flags.allow_pd && !espsim_soc()->i80_powers_down)
        return espsim_refuse(NAME, ESP_ERR_NOT_SUPPORTED, "I80 cannot power down on this chip");
    esp_err_t code = espsim_lcd_check(ESPSIM_LCD_I80, bus_config->clk_src);
    if (code != ESP_OK)
        return code;
    if (!has_all_pins(bus_config))
        return espsim_refuse(NAME, ESP_ERR_INVALID_ARG,
                             "I80 needs a pin for WR, for DC and for every data line");
    code = espsim_dma_open(
        &i80.dma, NAME,
        (espsim_dma_request_t){espsim_descriptors_for(bus_config->max_transfer_bytes),
                               bus_config->dma_burst_size, true});
    if (code != ESP_OK)
        return code;

    espsim_lcd_claim();
    i80.config = *bus_config;
    i80.exclusive = false;
    i80.interrupt = (espsim_event_t){on_interrupt, .is_interrupt = true};
    espsim_shifter_init(&i80.shifter, NAME, ESPSIM_UNIT_LCD, on_end, NULL);
    for (size_t i = 0; i < bus_config->bus_width; i++)
        espsim_route_data(bus_config->data_gpio_nums[i], NAME, ESPSIM_UNIT_LCD, i);
    espsim_route_control(bus_config->dc_gpio_num, NAME, "DC");
    espsim_route_control(bus_config->wr_gpio_num, NAME, "WR");
    *ret_bus = &i80;
    return ESP_OK;
}

esp_err_t esp_lcd_del_i80_bus(esp_lcd_i80_bus_handle_t bus)
{
    if (!bus)
        return ESP_ERR_INVALID_ARG;
    if (bus->device_count)
        return espsim_refuse(NAME, ESP_ERR_INVALID_STATE, "the I80 bus still has a device");
    espsim_dma_close(&bus->dma);
    espsim_lcd_release();
    for (size_t i = 0; i < bus->config.bus_width; i++)
        espsim_release_pin(bus->config.data_gpio_nums[i]);
    espsim_release_pin(bus->config.dc_gpio_num);
    espsim_release_pin(bus->config.wr_gpio_num);
    return ESP_OK;
}

esp_err_t esp_lcd_new_panel_io_i80(esp_lcd_i80_bus_handle_t bus,
                                   const esp_lcd_panel_io_i80_config_t *io_config,
                                   esp_lcd_panel_io_handle_t *ret_io)
{
    if (!bus || !io_config || !ret_io)
        return ESP_ERR_INVALID_ARG;
    /* As in ESP-IDF, only deleting the bus undoes this, even if the device is refused below. */
    if (bus->exclusive)
        return espsim_refuse(NAME, ESP_ERR_INVALID_STATE,
                             "a device with no CS pin has had the I80 bus to itself");
    bus->exclusive = io_config->cs_gpio_num < 0;

    uint32_t source_hz = espsim_source_hz((int)bus->config.clk_src);
    uint32_t base_hz = source_hz / FIXED_DIVIDER;
    uint32_t prescale = io_config->pclk_hz ? base_hz / io_config->pclk_hz : 0;
    if (prescale < 1 || prescale > MAX_PRESCALE)
        return espsim_refuse(NAME, ESP_ERR_NOT_SUPPORTED,
                             "I80 cannot make %g MHz: it divides %g MHz by 1 to 64",
                             io_config->pclk_hz / 1e6, base_hz / 1e6);
    if (!io_config->trans_queue_depth)
        espsim_stop(ESPSIM_PANIC, "assert failed: trans_queue_depth is 0");
    espsim_check_clock(NAME, io_config->pclk_hz, base_hz / prescale);

    device_t *device = espsim_alloc(sizeof *device);
    device->config = *io_config;
    device->clock = espsim_clock(source_hz, 1, FIXED_DIVIDER * prescale, 1);
    espsim_route_control(io_config->cs_gpio_num, NAME, "CS");
    bus->device_count++;
    *ret_io = device;
    return ESP_OK;
}

static bool is_drained(const void *device)
{
    return ((const device_t *)device)->unfinished == 0;
}

static bool has_room(const void *context)
{
    const device_t *device = context;
    return device->unfinished < device->config.trans_queue_depth;
}

esp_err_t esp_lcd_panel_io_del(esp_lcd_panel_io_handle_t io)
{
    if (!io)
        return ESP_ERR_INVALID_ARG;
    espsim_block(__func__, is_drained, io, portMAX_DELAY);
    espsim_release_pin(io->config.cs_gpio_num);
    i80.device_count--;
    espsim_free(io);
    return ESP_OK;
}

esp_err_t esp_lcd_panel_io_register_event_callbacks(esp_lcd_panel_io_handle_t io,
                                                    const esp_lcd_panel_io_callbacks_t *cbs,
                                                    void *user_ctx)
{
    if (!io || !cbs)
        return ESP_ERR_INVALID_ARG;
    io->config.on_color_trans_done = cbs->on_color_trans_done;
    io->config.user_ctx = user_ctx;
    return ESP_OK;
}

void *esp_lcd_i80_alloc_draw_buffer(esp_lcd_panel_io_handle_t io, size_t size, uint32_t caps)
{
    return io ? espsim_dma_buffer(size, caps) : NULL;
}

/* An 8-bit bus sends a command's high byte first, and a 16-bit bus its low half. */
static void set_command(espsim_transfer_t *transfer, int command, int bits)
{
    unsigned width = transfer->words.width;
    size_t cycles = command == -1 ? 0 : ((size_t)MAX(bits, 0) + width - 1) / width;
    if (cycles > 2)
        espsim_stop(ESPSIM_PANIC, "assert failed: an I80 command of %d bits takes over two cycles",
                    bits);
    bool high_first = width == 8 && bits == 16;
    for (size_t i = 0; i < cycles; i++)
        transfer->prefix[i] =
            (uint16_t)((unsigned)command >> width * (i ^ high_first) & ((1u << width) - 1));
    transfer->prefix_count = cycles;
}

static uint8_t *reorder(const device_t *device, const uint8_t *bytes, size_t size)
{
    bool mirror = device->config.flags.reverse_color_bits;
    /* Mirroring a 16-bit word swaps its bytes too. */
    size_t swap = device->config.flags.swap_color_bytes ^ (mirror && i80.config.bus_width == 16);
    uint8_t *copy = espsim_alloc(size);
    for (size_t i = 0; i < size; i++) {
        uint8_t byte = bytes[MIN(i ^ swap, size - 1)];
        for (unsigned bit = 0; bit < 8; bit++)
            copy[i] |= (uint8_t)((byte >> bit & 1) << (mirror ? 7 - bit : bit));
    }
    return copy;
}

static job_t *new_job(device_t *device, int command, const void *bytes, size_t size)
{
    unsigned width = (unsigned)i80.config.bus_width;
    job_t *job = espsim_alloc(sizeof *job);
    job->device = device;
    if (size % (width / 8))
        ESPSIM_NOTE(MISUSE, WARNING, NAME, 0,
                    "%zu bytes are not a whole number of 16-bit words; the last is not sent", size);
    job->transfer = (espsim_transfer_t){
        .clock = device->clock,
        .words = {bytes, bytes ? size / (width / 8) : 0, .width = width},
        .memory = espsim_memory_of(bytes),
        .submitted = espsim_now(),
        .delay = START_DELAY,
        .lead_ticks = 1,
        .tail_ticks = 1,
        .blank_holds = espsim_config()->assumed.i80_idle == ESPSIM_FILL_HOLD,
        .ends_with_data = true,
        .fifo_words = espsim_soc()->lcd_fifo_words,
    };
    set_command(&job->transfer, command, device->config.lcd_cmd_bits);
    return job;
}

static void submit(job_t *job, wave_time_t hang)
{
    job_t **link = &i80.queue;
    while (*link)
        link = &(*link)->next;
    *link = job;
    job->transfer.hang = hang;
    if (job->copy)
        job->transfer.words.bytes = job->copy;
    job->device->unfinished++;
    if (!i80.current)
        espsim_raise(&i80.interrupt);
}

static esp_err_t check_transfer(const device_t *device, size_t size, wave_time_t *hang)
{
    if (!device)
        return ESP_ERR_INVALID_ARG;
    if (size > i80.config.max_transfer_bytes)
        espsim_stop(
            ESPSIM_PANIC,
            "assert failed: an I80 transfer of %zu bytes is over max_transfer_bytes, which is %zu",
            size, i80.config.max_transfer_bytes);
    return espsim_apply_injection(NAME, hang);
}

esp_err_t esp_lcd_panel_io_tx_color(esp_lcd_panel_io_handle_t io, int lcd_cmd, const void *color,
                                    size_t color_size)
{
    wave_time_t hang = 0;
    esp_err_t code = check_transfer(io, color_size, &hang);
    if (code != ESP_OK)
        return code;

    espsim_write_back(color, color_size);
    espsim_block(__func__, has_room, io, portMAX_DELAY);
    job_t *job = new_job(io, lcd_cmd, color, color_size);
    job->on_done = io->config.on_color_trans_done;
    job->user = io->config.user_ctx;
    if (color && (io->config.flags.reverse_color_bits || io->config.flags.swap_color_bytes))
        job->copy = reorder(io, color, color_size);
    submit(job, hang);
    return ESP_OK;
}

/* A parameter takes whole cycles of the bus. On a narrower bus, its bytes swap in pairs. */
static job_t *new_parameter_job(device_t *device, int command, const uint8_t *bytes, size_t size)
{
    size_t parameter_bytes = (size_t)MAX(device->config.lcd_param_bits, 0) / 8;
    size_t bus_bytes = i80.config.bus_width / 8;
    if (!parameter_bytes)
        espsim_stop(ESPSIM_PANIC,
                    "esp_lcd_panel_io_tx_param divides by 0: lcd_param_bits is under 8");
    if (size > MAX_PARAMETER_BYTES)
        espsim_stop(ESPSIM_PANIC, "assert failed: I80 parameters of %zu bytes are over %d", size,
                    MAX_PARAMETER_BYTES);
    size = bytes ? size - size % parameter_bytes : 0;
    size_t step = parameter_bytes < bus_bytes ? bus_bytes : 1;
    size_t swap = parameter_bytes > bus_bytes;
    uint8_t *copy = espsim_alloc(size * step);
    for (size_t i = 0; i < size; i++)
        copy[i * step] = bytes[MIN(i ^ swap, size - 1)];
    job_t *job = new_job(device, command, copy, size * step);
    job->copy = copy;
    return job;
}

/* This waits for every queued transfer and then for its own, so programs also use it to flush. */
esp_err_t esp_lcd_panel_io_tx_param(esp_lcd_panel_io_handle_t io, int lcd_cmd, const void *param,
                                    size_t param_size)
{
    wave_time_t hang = 0;
    esp_err_t code = check_transfer(io, param_size, &hang);
    if (code != ESP_OK)
        return code;
    espsim_block(__func__, is_drained, io, portMAX_DELAY);
    submit(new_parameter_job(io, lcd_cmd, param, param_size), hang);
    espsim_block(__func__, is_drained, io, portMAX_DELAY);
    return ESP_OK;
}
