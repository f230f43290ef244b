/* One UART's TX. A frame is copied whole into the driver's ring buffer, from which an interrupt
 * refills the FIFO. The driver has no callback, so a frame's end is seen only by waiting for it. */
#include "chip.h"
#include "frame.h"
#include "pads.h"
#include "pins.h"

#include "driver/uart.h"
#include "esp_heap_caps.h"
#include "esp_intr_alloc.h"
#include "sdkconfig.h"

#ifdef CONFIG_UART_ISR_IN_IRAM
#define INTERRUPT_FLAGS ESP_INTR_FLAG_IRAM
#else
#define INTERRUPT_FLAGS 0
#endif

enum {
    DEFAULT_BAUD = 3200000,
    DIVIDER_STEPS = 16,
    MAX_DIVIDER = 4095,
    MIN_RING_BYTES = 256, /* the driver wants more than a FIFO's worth, for RX too */
    /* The FIFO holds 128 bytes. At 3.2 Mbaud this threshold lets the refill interrupt be nearly
     * 240 us late, where the default allows 25 us. */
    REFILL_BELOW_BYTES = 96,
    /* A write is copied to the ring with interrupts masked, so it must be short enough for another
     * UART's refill to wait. This many bytes take 40 ms to send, which leaves time for the next. */
    MAX_WRITE_BYTES = 16384,
    RING_ITEM_OVERHEAD_BYTES = 16,
};

typedef struct {
    ledsim_esp_bus_t bus;
    uart_port_t number;
    uint32_t write_bytes;    /* the most that one call is given */
    size_t empty_ring_bytes; /* the free size that it reports when it holds nothing */
    bool installed;
} uart_t;

static ledsim_status_t uart_accepts(const ledsim_esp_config_t *config)
{
    bool exists = config->unit >= 0 && config->unit < ledsim_esp_chip()->uarts;
    return exists ? LEDSIM_OK : LEDSIM_ERR_PERIPHERAL;
}

static ledsim_status_t uart_clock(uint32_t baud, ledsim_clock_t *clock)
{
    uint32_t source_hz = LEDSIM_IDF_UART_HZ;
    if (baud > ledsim_esp_chip()->uart_max_baud || baud > source_hz ||
        source_hz / baud >= MAX_DIVIDER)
        return LEDSIM_ERR_CLOCK;
    *clock = ledsim_esp_divided(source_hz, source_hz * DIVIDER_STEPS / baud, DIVIDER_STEPS);
    return LEDSIM_OK;
}

static ledsim_status_t check_clock(uart_t *uart)
{
    uint32_t baud = 0;
    ledsim_status_t status = LEDSIM_ESP_SET_UP(&uart->bus, uart_get_baudrate, uart->number, &baud);
    uint32_t planned = ledsim_clock_hz(&uart->bus.plan.clock);
    return !status && (baud > planned + 1 || baud + 1 < planned) ? LEDSIM_ERR_CLOCK : status;
}

/* The ring never splits an item, and may skip up to half of itself to avoid that. If there is no
 * memory for twice the frame, a write blocks until the rest has room. */
static int ring_bytes(const ledsim_layout_t *layout)
{
    size_t wanted = 2 * (size_t)layout->buffer_bytes;
    size_t spare = heap_caps_get_largest_free_block(MALLOC_CAP_INTERNAL | MALLOC_CAP_8BIT) / 4 * 3;
    return (int)((wanted < spare ? wanted : spare) / 4 * 4 + MIN_RING_BYTES);
}

/* Where the driver resets the FIFO's threshold after each piece of a write, every write is kept to
 * one piece. The threshold is then never low while the task copies, or waits for room. */
static uint32_t write_bytes(int ring_size)
{
    if (!LEDSIM_IDF_UART_FORGETS_THRESHOLD)
        return MAX_WRITE_BYTES;
    uint32_t piece = (uint32_t)ring_size / 4 - RING_ITEM_OVERHEAD_BYTES;
    return piece < MAX_WRITE_BYTES ? piece : MAX_WRITE_BYTES;
}

static ledsim_status_t install(uart_t *uart)
{
    /* The driver returns ESP_FAIL both for a UART that is in use and for a lack of memory. */
    ledsim_status_t failure =
        uart_is_driver_installed(uart->number) ? LEDSIM_ERR_PERIPHERAL : LEDSIM_ERR_NO_MEMORY;
    int ring_size = ring_bytes(&uart->bus.plan.layout);
    uart->write_bytes = write_bytes(ring_size);
    esp_err_t error =
        uart_driver_install(uart->number, MIN_RING_BYTES, ring_size, 0, NULL, INTERRUPT_FLAGS);
    uart->installed = error == ESP_OK;
    return ledsim_esp_check(&uart->bus, "uart_driver_install", error,
                            error == ESP_FAIL ? failure : LEDSIM_ERR_PERIPHERAL);
}

/* This sets the threshold by enabling the interrupt. uart_set_tx_empty_threshold() would do
 * nothing, since the interrupt is off between frames. */
static ledsim_status_t refill_early(uart_t *uart)
{
    return LEDSIM_ESP_SET_UP(&uart->bus, uart_enable_tx_intr, uart->number, 1, REFILL_BELOW_BYTES);
}

static ledsim_status_t configure(uart_t *uart)
{
    ledsim_esp_bus_t *bus = &uart->bus;
    uart_config_t config = {
        .baud_rate = (int)bus->plan.request_hz,
        .data_bits = ledsim_uart_data_bits(&bus->plan) == 6 ? UART_DATA_6_BITS : UART_DATA_8_BITS,
        .parity = UART_PARITY_DISABLE,
        .stop_bits = UART_STOP_BITS_1,
        .flow_ctrl = UART_HW_FLOWCTRL_DISABLE,
        .source_clk = LEDSIM_IDF_UART_SOURCE,
    };
    ledsim_status_t status = LEDSIM_ESP_SET_UP(bus, uart_param_config, uart->number, &config);
    if (!status)
        status = check_clock(uart);
    if (!status) {
        status =
            LEDSIM_ESP_SET_UP(bus, uart_set_line_inverse, uart->number,
                              bus->plan.idle_high ? UART_SIGNAL_INV_DISABLE : UART_SIGNAL_TXD_INV);
    }
    return status ? status : refill_early(uart);
}

static ledsim_status_t uart_attach(ledsim_esp_bus_t *bus)
{
    uart_t *uart = (uart_t *)bus;
    uart->number = (uart_port_t)bus->port->config.unit;
    ledsim_status_t status = install(uart);
    if (!status)
        status = configure(uart);
    if (!status) {
        status = LEDSIM_ESP_SET_UP(bus, uart_get_tx_buffer_free_size, uart->number,
                                   &uart->empty_ring_bytes);
    }
    /* The pin comes last, so that the strip never sees the line idle at the uninverted level. */
    if (!status) {
        ledsim_esp_hold_lanes(bus);
        status = LEDSIM_ESP_SET_UP(bus, uart_set_pin, uart->number,
                                   ledsim_esp_lane_pin(&bus->port->config, 0), UART_PIN_NO_CHANGE,
                                   UART_PIN_NO_CHANGE, UART_PIN_NO_CHANGE);
        ledsim_esp_release_lanes(bus);
    }
    return status;
}

static void uart_detach(ledsim_esp_bus_t *bus)
{
    uart_t *uart = (uart_t *)bus;
    /* Deleting the driver resets the UART, whose line is then no longer inverted. */
    if (uart->installed) {
        ledsim_esp_rest_lanes(bus);
        uart_driver_delete(uart->number);
    }
    uart->installed = false;
}

static ledsim_status_t uart_send(ledsim_esp_bus_t *bus, uint8_t *buffer)
{
    uart_t *uart = (uart_t *)bus;
    ledsim_esp_frame_begins(bus);
    uint32_t bytes = bus->plan.layout.last_row_bytes;
    for (uint32_t done = 0; done < bytes; done += uart->write_bytes) {
        uint32_t count = bytes - done < uart->write_bytes ? bytes - done : uart->write_bytes;
        if (uart_write_bytes(uart->number, buffer + done, count) < 0)
            return ledsim_esp_check(bus, "uart_write_bytes", ESP_FAIL, LEDSIM_ERR_TRANSFER);
        /* The write may have put the default back. If this fails, the frame goes out anyway. */
        refill_early(uart);
    }
    return LEDSIM_OK;
}

static bool ring_is_empty(const uart_t *uart)
{
    size_t free_bytes = 0;
    uart_get_tx_buffer_free_size(uart->number, &free_bytes);
    return free_bytes >= uart->empty_ring_bytes;
}

/* The driver reports a UART as done whenever its FIFO is empty. That also happens before the first
 * refill and after a late one, so the ring and the time are checked too. */
static ledsim_status_t uart_collect(ledsim_esp_bus_t *bus, TickType_t ticks)
{
    uart_t *uart = (uart_t *)bus;
    if (!ring_is_empty(uart)) {
        uart_wait_tx_done(uart->number, ticks);
        ticks = 0;
    }
    if (!ring_is_empty(uart) || uart_wait_tx_done(uart->number, ticks) != ESP_OK ||
        !ledsim_esp_frame_is_due(bus))
        return LEDSIM_ERR_TIMEOUT;
    ledsim_esp_frame_sent(bus);
    return LEDSIM_OK;
}

static const ledsim_esp_backend_t backend = {
    .state_bytes = sizeof(uart_t),
    .buffers = LEDSIM_ESP_COPIED_BUFFER,
    .accepts = uart_accepts,
    .clock = uart_clock,
    .attach = uart_attach,
    .detach = uart_detach,
    .send = uart_send,
    .collect = uart_collect,
};

ledsim_status_t ledsim_esp_uart_init(ledsim_esp_port_t *port, const ledsim_esp_config_t *config)
{
    const ledsim_esp_chip_t *chip = ledsim_esp_chip();
    ledsim_port_t limits = {
        .encoder = &ledsim_uart_encoder,
        .default_clock_hz = chip->uart_max_baud < DEFAULT_BAUD ? chip->uart_max_baud : DEFAULT_BAUD,
        .max_lanes = chip->uarts ? 1 : 0,
        .min_width = 1,
        .can_idle_high = true,
    };
    return ledsim_esp_init(port, config, &backend, limits);
}
