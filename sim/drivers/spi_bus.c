/* SPI hosts, their pins, their devices and their clocks. */
#include "drivers/spi.h"

#include "driver/gpio.h"
#include "kernel/run_notes.h"
#include "kernel/scheduler.h"
#include "soc/chips.h"
#include "soc/pins.h"
#include "soc/recorder.h"
#include "soc/spi_periph.h"

#define MAX_DEVICES 6
#define MAX_INPUT_HZ 80000000
#define SPI3_CS_LINES 3
/* Through the GPIO matrix, data comes back too late for a divider below this. */
#define MIN_FULL_DUPLEX_DIVIDER 3
#define MAX_COUNT 64u
#define DATA_LINES 8
#define MISO_LINE 1

#define SIGNALS(unit)                                                                              \
    ESPSIM_SIGNAL(unit, 0), ESPSIM_SIGNAL(unit, 1), ESPSIM_SIGNAL(unit, 2), ESPSIM_SIGNAL(unit, 3)

const spi_signal_conn_t spi_periph_signal[SOC_SPI_PERIPH_NUM] = {
    [SPI2_HOST] = {SIGNALS(ESPSIM_UNIT_SPI2)},
    [SPI3_HOST] = {SIGNALS(ESPSIM_UNIT_SPI3)},
};

static espsim_spi_host_t hosts[SPI_HOST_MAX];
ESPSIM_RUN_STATE(hosts);

static espsim_spi_host_t *find_host(spi_host_device_t id)
{
    const espsim_chip_t *chip = espsim_config()->chip;
    if (id >= SPI2_HOST && id <= chip->spi_hosts)
        return &hosts[id];
    espsim_refuse("spi", ESP_ERR_INVALID_ARG, "the %s has no SPI%d for general use", chip->title,
                  (int)id + 1);
    return NULL;
}

static int data_pin(const spi_bus_config_t *config, size_t line)
{
    const int gpios[DATA_LINES] = {
        config->mosi_io_num,  config->miso_io_num,  config->quadwp_io_num, config->quadhd_io_num,
        config->data4_io_num, config->data5_io_num, config->data6_io_num,  config->data7_io_num};
    return line < 4 || config->flags & SPICOMMON_BUSFLAG_IO4_IO7 ? gpios[line] : -1;
}

static esp_err_t check_pins(const espsim_spi_host_t *host)
{
    const spi_bus_config_t *config = &host->config;
    if (config->flags & SPICOMMON_BUSFLAG_IO4_IO7 &&
        (host->id != SPI2_HOST || !espsim_soc()->spi.octal))
        return espsim_refuse(host->name, ESP_ERR_INVALID_ARG, "%s has no octal mode", host->name);
    for (size_t line = 0; line <= DATA_LINES; line++) {
        static const uint32_t needed_by[] = {
            SPICOMMON_BUSFLAG_MOSI | SPICOMMON_BUSFLAG_DUAL,
            SPICOMMON_BUSFLAG_MISO | SPICOMMON_BUSFLAG_DUAL,
            SPICOMMON_BUSFLAG_WPHD,
            SPICOMMON_BUSFLAG_WPHD,
            SPICOMMON_BUSFLAG_IO4_IO7,
            SPICOMMON_BUSFLAG_IO4_IO7,
            SPICOMMON_BUSFLAG_IO4_IO7,
            SPICOMMON_BUSFLAG_IO4_IO7,
            SPICOMMON_BUSFLAG_SCLK,
        };
        int gpio = line < DATA_LINES ? data_pin(config, line) : config->sclk_io_num;
        bool only_receives = line == MISO_LINE && !(config->flags & SPICOMMON_BUSFLAG_DUAL);
        if (gpio >= 0 && !(only_receives ? espsim_gpio_exists(gpio) : espsim_gpio_can_output(gpio)))
            return espsim_refuse_pin(host->name, ESP_ERR_INVALID_ARG, gpio);
        if (gpio < 0 && config->flags & needed_by[line])
            return espsim_refuse(host->name, ESP_ERR_INVALID_ARG,
                                 "the bus's flags ask for a pin that is set to -1");
    }
    return ESP_OK;
}

static esp_err_t choose_dma_channel(espsim_spi_host_t *host, int wanted)
{
    espsim_spi_dma_t rule = espsim_soc()->spi.dma;
    bool is_numbered = wanted == SPI_DMA_CH1 || wanted == SPI_DMA_CH2;
    host->dma_channel = 0;
    if (wanted != SPI_DMA_DISABLED && wanted != SPI_DMA_CH_AUTO &&
        !(rule == ESPSIM_SPI_DMA_EITHER && is_numbered) &&
        !(rule == ESPSIM_SPI_DMA_OWN && wanted == (int)host->id))
        return espsim_refuse(host->name, ESP_ERR_INVALID_ARG,
                             "%s cannot have DMA channel %d; give SPI_DMA_CH_AUTO", host->name,
                             wanted);
    if (rule != ESPSIM_SPI_DMA_EITHER || wanted == SPI_DMA_DISABLED)
        return ESP_OK;
    const espsim_spi_host_t *other = &hosts[host->id == SPI2_HOST ? SPI3_HOST : SPI2_HOST];
    int taken = other->initialised ? other->dma_channel : 0;
    if (wanted == taken)
        return espsim_refuse(host->name, ESP_ERR_NOT_FOUND, "%s has DMA channel %d", other->name,
                             taken);
    int first_free = taken == SPI_DMA_CH1 ? SPI_DMA_CH2 : SPI_DMA_CH1;
    host->dma_channel = is_numbered ? wanted : first_free;
    return ESP_OK;
}

static esp_err_t open_dma(espsim_spi_host_t *host)
{
    size_t wanted = (size_t)MAX(host->config.max_transfer_sz, 1);
    size_t descriptors = (wanted + SPI_MAX_DMA_LEN - 1) / SPI_MAX_DMA_LEN;
    host->max_transfer_bytes = descriptors * SPI_MAX_DMA_LEN;
    /* The driver makes as many again for receiving. */
    return espsim_dma_open(&host->dma, host->name,
                           (espsim_dma_request_t){.descriptor_count = 2 * descriptors});
}

esp_err_t spi_bus_initialize(spi_host_device_t host_id, const spi_bus_config_t *bus_config,
                             spi_dma_chan_t dma_chan)
{
    espsim_spi_host_t *host = find_host(host_id);
    if (!host)
        return ESP_ERR_INVALID_ARG;
    if (host->initialised)
        return espsim_refuse(host->name, ESP_ERR_INVALID_STATE, "%s is in use already", host->name);
    host->id = host_id;
    host->name = host_id == SPI2_HOST ? "spi2" : "spi3";
    host->config = *bus_config;
    host->max_transfer_bytes = espsim_soc()->spi.buffer_bytes;
    if (bus_config->data_io_default_level && espsim_soc()->spi.idles_low_only)
        return espsim_refuse(host->name, ESP_ERR_INVALID_ARG,
                             "the %s cannot set data_io_default_level",
                             espsim_config()->chip->title);
    if (bus_config->intr_flags & ESP_INTR_FLAG_SHARED)
        return espsim_refuse(host->name, ESP_ERR_INVALID_ARG, "SPI's interrupt cannot be shared");
    esp_err_t code = check_pins(host);
    if (code == ESP_OK)
        code = choose_dma_channel(host, (int)dma_chan);
    if (code == ESP_OK && dma_chan != SPI_DMA_DISABLED)
        code = open_dma(host);
    if (code != ESP_OK)
        return code;

    host->initialised = true;
    espsim_spi_start_driver(host);
    /* Data lines that can rest high do so until the first device is added. */
    espsim_set_lines(host->shifter.unit, espsim_soc()->spi.idles_low_only ? 0 : ESPSIM_SPI_LINES);
    for (size_t line = 0; line < DATA_LINES; line++)
        if (espsim_gpio_can_output(data_pin(bus_config, line)))
            espsim_route_data(data_pin(bus_config, line), host->name, host->shifter.unit, line);
    espsim_route_control(bus_config->sclk_io_num, host->name, "SCLK");
    return ESP_OK;
}

static void reset_pin(int gpio)
{
    if (gpio >= 0)
        gpio_reset_pin(gpio);
}

esp_err_t spi_bus_free(spi_host_device_t host_id)
{
    espsim_spi_host_t *host = find_host(host_id);
    if (!host || !host->initialised || host->device_count)
        return espsim_refuse("spi", ESP_ERR_INVALID_STATE,
                             "the SPI bus to be freed is not in use, or still has a device");
    for (size_t line = 0; line < DATA_LINES; line++)
        reset_pin(data_pin(&host->config, line));
    reset_pin(host->config.sclk_io_num);
    espsim_dma_close(&host->dma);
    espsim_event_cancel(&host->interrupt);
    host->initialised = host->has_driver = false;
    return ESP_OK;
}

void *spi_bus_dma_memory_alloc(spi_host_device_t host_id, size_t size, uint32_t extra_heap_caps)
{
    return find_host(host_id) ? heap_caps_calloc(1, size, extra_heap_caps | MALLOC_CAP_DMA) : NULL;
}

size_t espsim_spi_max_bits(const espsim_spi_host_t *host)
{
    return MIN(host->max_transfer_bytes * 8, espsim_soc()->spi.max_bits);
}

esp_err_t spi_bus_get_max_transaction_len(spi_host_device_t host_id, size_t *max_bytes)
{
    const espsim_spi_host_t *host = find_host(host_id);
    if (!host || !host->has_driver || !max_bytes)
        return ESP_ERR_INVALID_ARG;
    *max_bytes = espsim_spi_max_bits(host) / 8;
    return ESP_OK;
}

/* Finds the smallest even divider that brings the source down to MAX_INPUT_HZ, and leaves a whole
 * number for the peripheral's own divider. */
static uint32_t source_divider(uint32_t source_hz, uint32_t wanted_hz)
{
    uint32_t min_divider = MAX((source_hz / MAX_INPUT_HZ + 1) & ~1u, 2);
    uint32_t total = source_hz / wanted_hz;
    for (uint32_t divider = min_divider; divider <= total; divider += 2)
        if (total % divider == 0 && total / divider <= espsim_soc()->spi.max_prescale * MAX_COUNT)
            return divider;
    return min_divider;
}

void espsim_spi_set_clock(espsim_spi_device_t *device, uint32_t wanted_hz)
{
    uint32_t input_hz = device->source_hz / device->source_divider;
    uint32_t min_error = UINT32_MAX;
    device->divider = 1;
    for (uint32_t count = 2; count <= MAX_COUNT && wanted_hz <= input_hz / 4 * 3; count++) {
        uint32_t prescale = (input_hz / count + wanted_hz / 2) / wanted_hz;
        uint32_t divider = count * CLAMP(prescale, 1, espsim_soc()->spi.max_prescale);
        uint32_t error = MAX(input_hz / divider, wanted_hz) - MIN(input_hz / divider, wanted_hz);
        if (error <= min_error) {
            min_error = error;
            device->divider = divider;
        }
    }
    espsim_check_clock(device->host->name, wanted_hz, input_hz / device->divider);
}

static bool is_slowed_by_matrix(const espsim_spi_host_t *host)
{
    const uint8_t *direct = espsim_soc()->spi.direct_pins[host->id - SPI2_HOST];
    bool slowed = host->config.flags & SPICOMMON_BUSFLAG_GPIO_PINS;
    for (size_t i = 0; i <= 4; i++) {
        int gpio = i < 4 ? data_pin(&host->config, i) : host->config.sclk_io_num;
        slowed |= gpio >= 0 && gpio != direct[i];
    }
    return direct[0] && slowed;
}

static bool has_room_for(const espsim_spi_host_t *host, const spi_device_interface_config_t *config)
{
    size_t cs_lines = host->id == SPI2_HOST ? espsim_soc()->spi.spi2_cs_lines : SPI3_CS_LINES;
    return host->device_count < MAX_DEVICES &&
           (config->spics_io_num < 0 || host->cs_count < cs_lines);
}

esp_err_t spi_bus_add_device(spi_host_device_t host_id,
                             const spi_device_interface_config_t *dev_config,
                             spi_device_handle_t *handle)
{
    espsim_spi_host_t *host = find_host(host_id);
    if (!host)
        return ESP_ERR_INVALID_ARG;
    if (!host->initialised)
        return espsim_refuse("spi", ESP_ERR_INVALID_STATE,
                             "spi_bus_initialize has not been called");
    if (!host->has_driver)
        espsim_set_lines(host->shifter.unit, espsim_spi_idle_lines(host));
    host->has_driver = true;

    if (dev_config->spics_io_num >= 0 && !espsim_gpio_can_output(dev_config->spics_io_num))
        return espsim_refuse_pin(host->name, ESP_ERR_INVALID_ARG, dev_config->spics_io_num);
    uint32_t source_hz = espsim_serial_source_hz(
        dev_config->clock_source ? (int)dev_config->clock_source : SPI_CLK_SRC_DEFAULT);
    uint32_t wanted_hz = (uint32_t)MAX(dev_config->clock_speed_hz, 0);
    uint32_t divider =
        wanted_hz && espsim_soc()->spi.divides_source ? source_divider(source_hz, wanted_hz) : 1;
    if (!wanted_hz || wanted_hz > source_hz / divider)
        return espsim_refuse(host->name, ESP_ERR_INVALID_ARG, "SPI cannot make %g MHz from %g MHz",
                             wanted_hz / 1e6, source_hz / 1e6 / divider);
    if (dev_config->flags & SPI_DEVICE_NO_RETURN_RESULT && !dev_config->post_cb)
        return espsim_refuse(host->name, ESP_ERR_INVALID_ARG,
                             "SPI_DEVICE_NO_RETURN_RESULT needs a post_cb");
    if (!has_room_for(host, dev_config))
        return espsim_refuse(host->name, ESP_ERR_NOT_FOUND, "%s has no free CS line", host->name);
    if (dev_config->queue_size < 1)
        espsim_stop(ESPSIM_PANIC, "assert failed: queue_size is %d", dev_config->queue_size);

    espsim_spi_device_t *device = espsim_alloc(sizeof *device);
    *device = (espsim_spi_device_t){host, *dev_config, source_hz, .source_divider = divider};
    espsim_spi_set_clock(device, wanted_hz);
    if (device->divider < MIN_FULL_DUPLEX_DIVIDER && is_slowed_by_matrix(host) &&
        !(dev_config->flags & (SPI_DEVICE_HALFDUPLEX | SPI_DEVICE_NO_DUMMY))) {
        espsim_free(device);
        return espsim_refuse(host->name, ESP_ERR_NOT_SUPPORTED,
                             "on these pins, full duplex over 26.7 MHz needs SPI_DEVICE_NO_DUMMY");
    }
    host->cs_count += dev_config->spics_io_num >= 0;
    espsim_route_control(dev_config->spics_io_num, host->name, "CS");
    host->device_count++;
    *handle = device;
    return ESP_OK;
}

esp_err_t spi_bus_remove_device(spi_device_handle_t handle)
{
    if (!handle)
        return ESP_ERR_INVALID_ARG;
    espsim_spi_host_t *host = handle->host;
    if (handle->unfinished || handle->results)
        return espsim_refuse(host->name, ESP_ERR_INVALID_STATE,
                             "the device has a transaction that is unfinished or not collected");
    if (host->owner == handle)
        host->owner = NULL;
    reset_pin(handle->config.spics_io_num);
    host->device_count--;
    host->cs_count -= handle->config.spics_io_num >= 0;
    espsim_free(handle);
    return ESP_OK;
}

esp_err_t spi_device_get_actual_freq(spi_device_handle_t handle, int *freq_khz)
{
    if (!handle || !freq_khz)
        return ESP_ERR_INVALID_ARG;
    *freq_khz = (int)(handle->source_hz / handle->source_divider / handle->divider / 1000);
    return ESP_OK;
}
