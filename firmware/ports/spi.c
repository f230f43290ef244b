/* One SPI host's MOSI. A frame of one row is queued, and streams in the background. A longer one is
 * polled, which blocks, because a queued transfer follows the last too late: strips would latch. */
#include "chip.h"
#include "frame.h"
#include "pads.h"
#include "pins.h"

#if LEDSIM_ESP_HAS_SPI

#include "driver/spi_master.h"
#include "esp_attr.h"
#include "esp_heap_caps.h"
#include "esp_intr_alloc.h"
#include "esp_rom_gpio.h"
#include "sdkconfig.h"
#include "soc/spi_periph.h"

#ifdef CONFIG_SPI_MASTER_ISR_IN_IRAM
#define INTERRUPT_FLAGS ESP_INTR_FLAG_IRAM
#else
#define INTERRUPT_FLAGS 0
#endif

enum {
    DEFAULT_CLOCK_HZ = 2500000,
    MAX_INPUT_HZ = 80000000,
    SHORT_PRESCALE = 16,
    LONG_PRESCALE = 8192,
    MAX_COUNT = 64,
    ROW_ALLOWANCE_MS = 250,
};

typedef enum {
    IDLE,
    QUEUED,
    OVERDUE, /* a polled row has not ended, and the driver cannot stop it */
} phase_t;

typedef struct {
    ledsim_esp_bus_t bus;
    spi_device_handle_t device;
    spi_transaction_t transaction;
    phase_t phase;
    bool owns_host;
} spi_t;

static spi_host_device_t host_of(const ledsim_esp_config_t *config)
{
    return config->unit ? (spi_host_device_t)config->unit : SPI2_HOST;
}

static bool reads_psram(const ledsim_esp_config_t *config)
{
    return host_of(config) <= ledsim_esp_chip()->spi_psram_hosts;
}

static ledsim_status_t spi_accepts(const ledsim_esp_config_t *config)
{
    bool exists = config->unit >= 0 && config->unit <= ledsim_esp_chip()->spi_hosts;
    /* On a chip with no PSRAM at all, asking for it fails later, for lack of memory. */
    bool is_out_of_reach = exists && config->memory == LEDSIM_ESP_MEMORY_PSRAM &&
                           !reads_psram(config) && heap_caps_get_total_size(MALLOC_CAP_SPIRAM);
    return exists && !is_out_of_reach ? LEDSIM_OK : LEDSIM_ERR_PERIPHERAL;
}

/* Finds the smallest even divider that keeps the peripheral's input within MAX_INPUT_HZ, and leaves
 * a whole number that the peripheral's own divider can make. */
static uint32_t predivider(uint32_t source_hz, uint32_t request_hz)
{
    uint32_t smallest = (source_hz / MAX_INPUT_HZ + 1) / 2 * 2;
    smallest = smallest ? smallest : 2;
    uint32_t total = source_hz / request_hz;
    for (uint32_t divider = smallest; divider <= total; divider += 2) {
        if (total % divider == 0 && total / divider <= SHORT_PRESCALE * MAX_COUNT)
            return divider;
    }
    return smallest;
}

/* The product of prescale and count that comes nearest. */
static uint32_t nearest_divider(uint32_t input_hz, uint32_t request_hz)
{
    if (request_hz > input_hz / 4 * 3)
        return 1;
    uint32_t max_prescale = ledsim_esp_chip()->spi_long_prescale ? LONG_PRESCALE : SHORT_PRESCALE;
    uint32_t best = 0;
    uint32_t best_error_hz = UINT32_MAX;
    for (uint32_t count = 2; count <= MAX_COUNT; count++) {
        uint32_t prescale = (input_hz / count + request_hz / 2) / request_hz;
        prescale = prescale ? prescale : 1;
        uint32_t divider = count * (prescale < max_prescale ? prescale : max_prescale);
        uint32_t real_hz = input_hz / divider;
        uint32_t error_hz = real_hz > request_hz ? real_hz - request_hz : request_hz - real_hz;
        if (error_hz <= best_error_hz) {
            best_error_hz = error_hz;
            best = divider;
        }
    }
    return best;
}

/* The driver tells its clock only once a device exists, so this predicts it and attach checks. */
static ledsim_status_t spi_clock(uint32_t request_hz, ledsim_clock_t *clock)
{
    uint32_t source_hz = LEDSIM_IDF_SPI_HZ;
    uint32_t before = ledsim_esp_chip()->spi_predivides ? predivider(source_hz, request_hz) : 1;
    if (request_hz > source_hz / before)
        return LEDSIM_ERR_CLOCK;
    *clock =
        ledsim_esp_divided(source_hz, before * nearest_divider(source_hz / before, request_hz), 1);
    return LEDSIM_OK;
}

static ledsim_status_t check_clock(spi_t *spi)
{
#if LEDSIM_IDF_HAS_CLOCK_TREE
    int real_khz = 0;
    ledsim_status_t status =
        LEDSIM_ESP_SET_UP(&spi->bus, spi_device_get_actual_freq, spi->device, &real_khz);
    int error_khz = real_khz - (int)(ledsim_clock_hz(&spi->bus.plan.clock) / 1000);
    return !status && (error_khz < -1 || error_khz > 1) ? LEDSIM_ERR_CLOCK : status;
#else
    (void)spi; /* A device cannot be asked for its clock. */
    return LEDSIM_OK;
#endif
}

/* Only the transaction of a frame's last row has the bus in `user`. */
static void IRAM_ATTR on_row_done(spi_transaction_t *transaction)
{
    if (transaction->user && !(transaction->flags & (uint32_t)LEDSIM_IDF_SPI_UNDERRUN))
        ledsim_esp_frame_sent(transaction->user);
}

static bool in_psram(const spi_t *spi)
{
    return spi->bus.port->state.memory == LEDSIM_ESP_MEMORY_PSRAM;
}

static bool idles_low_only(void)
{
    return ledsim_esp_chip()->spi_idles_low_only || !LEDSIM_IDF_SPI_HAS_IDLE_LEVEL;
}

static bool inverts_pin(const spi_t *spi)
{
    return spi->bus.plan.idle_high && idles_low_only();
}

static ledsim_status_t claim_host(spi_t *spi)
{
    const ledsim_esp_config_t *config = &spi->bus.port->config;
    spi_bus_config_t host = {
        .mosi_io_num = GPIO_NUM_NC,
        .miso_io_num = GPIO_NUM_NC,
        .sclk_io_num = ledsim_esp_optional_pin(config->clock_pin),
        .quadwp_io_num = GPIO_NUM_NC,
        .quadhd_io_num = GPIO_NUM_NC,
        .data4_io_num = GPIO_NUM_NC,
        .data5_io_num = GPIO_NUM_NC,
        .data6_io_num = GPIO_NUM_NC,
        .data7_io_num = GPIO_NUM_NC,
#if LEDSIM_IDF_SPI_HAS_IDLE_LEVEL
        .data_io_default_level = spi->bus.plan.idle_high && !inverts_pin(spi),
#endif
        .max_transfer_sz = (int)ledsim_esp_longest_row(&spi->bus.plan.layout),
        /* A flash write can starve PSRAM, and the handler reads flash to log that. */
        .intr_flags = in_psram(spi) ? 0 : INTERRUPT_FLAGS,
    };
    ledsim_status_t status =
        LEDSIM_ESP_SET_UP(&spi->bus, spi_bus_initialize, host_of(config), &host, SPI_DMA_CH_AUTO);
    spi->owns_host = status == LEDSIM_OK;
    return status;
}

/* The driver is never told of the pin. It would show MOSI high until a device is added, and pull
 * the pin up when the bus is freed: a pulse to the strip each time. */
static void connect_lane(const spi_t *spi)
{
    const ledsim_esp_config_t *config = &spi->bus.port->config;
    gpio_num_t pin = ledsim_esp_lane_pin(config, 0);
    if (pin == GPIO_NUM_NC)
        return;
    esp_rom_gpio_connect_out_signal((uint32_t)pin, spi_periph_signal[host_of(config)].spid_out,
                                    inverts_pin(spi), false);
    esp_rom_gpio_pad_select_gpio((uint32_t)pin);
}

static ledsim_status_t spi_attach(ledsim_esp_bus_t *bus)
{
    spi_t *spi = (spi_t *)bus;
    spi_device_interface_config_t device = {
#if LEDSIM_IDF_HAS_CLOCK_TREE
        .clock_source = SPI_CLK_SRC_DEFAULT,
#endif
        .clock_speed_hz = (int)bus->plan.request_hz,
        .spics_io_num = GPIO_NUM_NC,
        .flags = SPI_DEVICE_NO_DUMMY, /* nothing is read, so no clock is too fast for that */
        .queue_size = 1,
        .post_cb = on_row_done,
    };
    ledsim_status_t status = claim_host(spi);
    if (!status) {
        status = LEDSIM_ESP_SET_UP(bus, spi_bus_add_device, host_of(&bus->port->config), &device,
                                   &spi->device);
    }
    if (!status)
        status = check_clock(spi);
    if (!status)
        connect_lane(spi);
    return status;
}

static void spi_detach(ledsim_esp_bus_t *bus)
{
    spi_t *spi = (spi_t *)bus;
    if (spi->device) {
        ledsim_esp_rest_lanes(bus);
        spi_bus_remove_device(spi->device);
    }
    if (spi->owns_host)
        spi_bus_free(host_of(&bus->port->config));
    spi->device = NULL;
    spi->owns_host = false;
}

static spi_transaction_t *describe_row(spi_t *spi, const uint8_t *buffer, uint32_t row)
{
    const ledsim_layout_t *layout = &spi->bus.plan.layout;
    spi->transaction = (spi_transaction_t){
        .flags = in_psram(spi) ? LEDSIM_IDF_SPI_FROM_PSRAM : 0,
        .length = (size_t)ledsim_row_bytes(layout, row) * 8,
        .tx_buffer = buffer + row * layout->row_stride,
        .user = row + 1 == layout->rows ? &spi->bus : NULL,
    };
    return &spi->transaction;
}

/* To these calls a time-out means "not yet", which is not an error to record. */
static ledsim_status_t check_end(spi_t *spi, const char *call, esp_err_t error)
{
    if (error == ESP_ERR_TIMEOUT)
        return LEDSIM_ERR_TIMEOUT;
    spi->phase = IDLE;
    return ledsim_esp_check(&spi->bus, call, error, LEDSIM_ERR_TRANSFER);
}

static ledsim_status_t end_polling(spi_t *spi, TickType_t ticks)
{
    return check_end(spi, "spi_device_polling_end", spi_device_polling_end(spi->device, ticks));
}

/* Acquiring the bus once keeps the work of its lock out of each gap. */
static ledsim_status_t poll_rows(spi_t *spi, const uint8_t *buffer)
{
    const ledsim_plan_t *plan = &spi->bus.plan;
    uint32_t row_ms = plan->layout.row_bytes * 8 / (ledsim_clock_hz(&plan->clock) / 1000);
    TickType_t ticks = pdMS_TO_TICKS(2 * row_ms + ROW_ALLOWANCE_MS);
    ledsim_status_t status =
        LEDSIM_ESP_TRANSFER(&spi->bus, spi_device_acquire_bus, spi->device, portMAX_DELAY);
    if (status)
        return status;
    for (uint32_t row = 0; !status && row < plan->layout.rows; row++) {
        status = LEDSIM_ESP_TRANSFER(&spi->bus, spi_device_polling_start, spi->device,
                                     describe_row(spi, buffer, row), portMAX_DELAY);
        if (!status)
            status = end_polling(spi, ticks);
    }
    if (status != LEDSIM_ERR_TIMEOUT) {
        spi_device_release_bus(spi->device);
        return status;
    }
    /* DMA may still read the row, so the frame must count as in flight. It is not whole. */
    spi->transaction.user = NULL;
    spi->phase = OVERDUE;
    return LEDSIM_OK;
}

static ledsim_status_t spi_send(ledsim_esp_bus_t *bus, uint8_t *buffer)
{
    spi_t *spi = (spi_t *)bus;
    if (bus->plan.layout.rows > 1)
        return poll_rows(spi, buffer);
    ledsim_status_t status = LEDSIM_ESP_TRANSFER(bus, spi_device_queue_trans, spi->device,
                                                 describe_row(spi, buffer, 0), 0);
    spi->phase = status ? IDLE : QUEUED;
    return status;
}

static ledsim_status_t spi_collect(ledsim_esp_bus_t *bus, TickType_t ticks)
{
    spi_t *spi = (spi_t *)bus;
    if (spi->phase == QUEUED) {
        spi_transaction_t *finished;
        return check_end(spi, "spi_device_get_trans_result",
                         spi_device_get_trans_result(spi->device, &finished, ticks));
    }
    if (spi->phase == OVERDUE) {
        /* Polling lasts until the tick after the last one allowed. */
        ledsim_status_t status = end_polling(spi, ticks ? ticks - 1 : 0);
        if (status != LEDSIM_ERR_TIMEOUT)
            spi_device_release_bus(spi->device);
        return status ? status
                      : ledsim_esp_check(bus, "spi_device_polling_end", ESP_ERR_TIMEOUT,
                                         LEDSIM_ERR_TRANSFER);
    }
    return LEDSIM_OK;
}

static uint32_t spi_gap_us(void)
{
    return ledsim_esp_chip()->spi_gap_us;
}

static const ledsim_esp_backend_t backend = {
    .state_bytes = sizeof(spi_t),
    .buffers = LEDSIM_ESP_DMA_BUFFERS,
    .accepts = spi_accepts,
    .clock = spi_clock,
    .attach = spi_attach,
    .detach = spi_detach,
    .send = spi_send,
    .collect = spi_collect,
    .gap_us = spi_gap_us,
};

ledsim_status_t ledsim_esp_spi_init(ledsim_esp_port_t *port, const ledsim_esp_config_t *config)
{
    const ledsim_esp_chip_t *chip = ledsim_esp_chip();
    ledsim_port_t limits = {
        .encoder = idles_low_only() ? &ledsim_spi_uninverted_encoder : &ledsim_spi_encoder,
        .default_clock_hz = DEFAULT_CLOCK_HZ,
        .max_transfer_bytes = chip->spi_max_bytes,
        .max_lanes = chip->spi_hosts ? 1 : 0,
        .min_width = 1,
        .can_idle_high = true,
    };
    ledsim_status_t status = ledsim_esp_init(port, config, &backend, limits);
    if (!status && config->memory == LEDSIM_ESP_MEMORY_AUTO &&
        !(reads_psram(config) && LEDSIM_IDF_SPI_READS_PSRAM))
        port->config.memory = LEDSIM_ESP_MEMORY_INTERNAL;
    return status;
}

#else
LEDSIM_ESP_ABSENT_PORT(ledsim_esp_spi_init)
#endif
