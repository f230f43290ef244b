/* The UART driver: a ring buffer, and the interrupt that refills the FIFO from it. */
#include "drivers/uart.h"

#include "drivers/inject.h"
#include "kernel/run_notes.h"
#include "kernel/scheduler.h"

#include <string.h>

#define DEFAULT_THRESHOLD 10
#define THRESHOLD_LIMIT 1023
/* The ring buffer's headers take this much of it for one write. */
#define RING_OVERHEAD_BYTES 28
/* uart_wait_tx_done waits this long before it looks at the line. */
#define SETTLE_TIME (2 * WAVE_US)

static wave_time_t ring_copy_time;
ESPSIM_RUN_STATE(ring_copy_time);

static void watch_fifo(espsim_uart_t *uart)
{
    espsim_event_cancel(&uart->low_water);
    if (!uart->refill_enabled || !uart->threshold)
        return;
    wave_time_t time =
        espsim_serial_time_below(&uart->serial, MIN(uart->threshold, SOC_UART_FIFO_LEN));
    if (time != ESPSIM_NEVER)
        espsim_event_set(&uart->low_water, time);
}

static void note_late_refill(const espsim_uart_t *uart)
{
    wave_time_t dry = uart->serial.idle_since;
    wave_time_t pause = espsim_now() - dry;
    espsim_note((espsim_note_t){ESPSIM_NOTE_LATE_REFILL, ESPSIM_WARNING, uart->name, .time = dry,
                                .value = pause},
                "%s's FIFO ran dry for %.4g us: its interrupt is raised with under %zu bytes left, "
                "and comes %g us late",
                uart->name, espsim_to_us(pause), uart->threshold,
                espsim_to_us(espsim_irq_latency()));
}

/* Moves waiting bytes into the FIFO, and returns whether there were any that fitted. */
static bool refill(espsim_uart_t *uart)
{
    if (!uart->waiting_count)
        return false;
    if (!uart->serial.sending && uart->waiting_since < uart->serial.idle_since)
        note_late_refill(uart);
    size_t moved =
        espsim_serial_fill(&uart->serial, uart->waiting + uart->waiting_first, uart->waiting_count);
    uart->waiting_first += moved;
    uart->waiting_count -= moved;
    return moved > 0;
}

static void on_low_water(void *context)
{
    espsim_raise(&((espsim_uart_t *)context)->refill_interrupt);
}

static void on_refill_interrupt(void *context)
{
    espsim_uart_t *uart = context;
    if (!uart->refill_enabled)
        return;
    bool moved = refill(uart);
    uart->refill_enabled = uart->waiting_count || (moved && uart->ring_bytes);
    watch_fifo(uart);
}

static void on_first_fill(void *context)
{
    espsim_event_cancel(&((espsim_uart_t *)context)->refill_interrupt);
    on_refill_interrupt(context);
}

static void on_idle(void *context)
{
    espsim_raise(&((espsim_uart_t *)context)->done_interrupt);
}

static void on_done_interrupt(void *context)
{
    ((espsim_uart_t *)context)->done = true;
}

void espsim_uart_connect_interrupts(espsim_uart_t *uart)
{
    uart->serial.on_idle = on_idle;
    uart->serial.context = uart;
    uart->low_water = (espsim_event_t){on_low_water, .context = uart};
    uart->first_fill = (espsim_event_t){on_first_fill, .context = uart};
    uart->refill_interrupt = (espsim_event_t){on_refill_interrupt, uart, .is_interrupt = true};
    uart->done_interrupt = (espsim_event_t){on_done_interrupt, uart, .is_interrupt = true};
}

void espsim_uart_abort(espsim_uart_t *uart, const char *cause)
{
    if (!uart->serial.sending)
        return;
    ESPSIM_NOTE(ABORTED, WARNING, uart->name, uart->serial.count,
                "%s was called while %s was sending", cause, uart->name);
    espsim_serial_reset(&uart->serial);
    watch_fifo(uart);
}

static espsim_uart_t *installed_uart(uart_port_t port)
{
    espsim_uart_t *uart = espsim_uart(port);
    if (uart && !uart->driver_memory)
        espsim_refuse(uart->name, ESP_FAIL, "%s's driver is not installed", uart->name);
    return uart && uart->driver_memory ? uart : NULL;
}

esp_err_t uart_driver_install(uart_port_t uart_num, int rx_buffer_size, int tx_buffer_size,
                              int queue_size, QueueHandle_t *uart_queue,
                              int intr_alloc_flags G_GNUC_UNUSED)
{
    espsim_uart_t *uart = espsim_uart(uart_num);
    if (!uart)
        return ESP_FAIL;
    if (rx_buffer_size <= SOC_UART_FIFO_LEN ||
        (tx_buffer_size && tx_buffer_size <= SOC_UART_FIFO_LEN))
        return espsim_refuse(
            uart->name, ESP_FAIL,
            "the RX buffer must be over 128 bytes, and the TX buffer 0 or over 128");
    if (uart->driver_memory)
        return espsim_refuse(uart->name, ESP_FAIL, "%s's driver is installed already", uart->name);
    uart->driver_memory =
        heap_caps_malloc((size_t)rx_buffer_size + (size_t)tx_buffer_size, MALLOC_CAP_DEFAULT);
    if (!uart->driver_memory)
        return espsim_refuse(uart->name, ESP_FAIL, "there is no room for a TX buffer of %d bytes",
                             tx_buffer_size);
    if (uart_num == CONFIG_ESP_CONSOLE_UART_NUM)
        ESPSIM_NOTE(
            MISUSE, WARNING, uart->name, 0,
            "uart0 is the console unless that is moved: log messages would go out among the data");
    uart->ring_bytes = tx_buffer_size ? (size_t)tx_buffer_size - RING_OVERHEAD_BYTES : 0;
    uart->clock_enabled = true;
    uart->threshold = DEFAULT_THRESHOLD;
    /* Every event on this queue is about receiving, so it stays empty. */
    if (uart_queue)
        *uart_queue = queue_size > 0 ? xQueueCreate((UBaseType_t)queue_size, 0) : NULL;
    return ESP_OK;
}

esp_err_t uart_driver_delete(uart_port_t uart_num)
{
    espsim_uart_t *uart = espsim_uart(uart_num);
    if (!uart)
        return ESP_FAIL;
    if (!uart->driver_memory)
        return ESP_OK;
    espsim_uart_release_pin(uart);
    espsim_uart_abort(uart, __func__);
    espsim_event_cancel(&uart->low_water);
    espsim_event_cancel(&uart->first_fill);
    espsim_event_cancel(&uart->refill_interrupt);
    espsim_event_cancel(&uart->done_interrupt);
    heap_caps_free(uart->driver_memory);
    espsim_free(uart->waiting);
    *uart = (espsim_uart_t){0};
    return ESP_OK;
}

bool uart_is_driver_installed(uart_port_t uart_num)
{
    return uart_num < espsim_config()->chip->uarts && espsim_uart(uart_num)->driver_memory;
}

esp_err_t uart_set_tx_empty_threshold(uart_port_t uart_num, int threshold)
{
    if (!espsim_uart(uart_num) || threshold < 1 || threshold >= THRESHOLD_LIMIT)
        return ESP_ERR_INVALID_ARG;
    espsim_uart_t *uart = installed_uart(uart_num);
    if (!uart)
        return ESP_ERR_INVALID_STATE;
    if (uart->refill_enabled)
        uart->threshold = (size_t)threshold;
    else
        ESPSIM_NOTE(MISUSE, WARNING, uart->name, 0,
                    "uart_set_tx_empty_threshold does nothing while the TX interrupt is off; give "
                    "the threshold to uart_enable_tx_intr");
    watch_fifo(uart);
    return ESP_OK;
}

/* ESP-IDF ignores `enable` too. */
esp_err_t uart_enable_tx_intr(uart_port_t uart_num, int enable G_GNUC_UNUSED, int thresh)
{
    espsim_uart_t *uart = espsim_uart(uart_num);
    if (!uart || thresh >= SOC_UART_FIFO_LEN)
        return ESP_FAIL;
    if (thresh >= 0)
        uart->threshold = (size_t)thresh;
    uart->refill_enabled = true;
    watch_fifo(uart);
    return ESP_OK;
}

esp_err_t uart_disable_tx_intr(uart_port_t uart_num)
{
    espsim_uart_t *uart = espsim_uart(uart_num);
    if (!uart)
        return ESP_FAIL;
    uart->refill_enabled = false;
    watch_fifo(uart);
    return ESP_OK;
}

static espsim_uart_t *check_write(uart_port_t port, const void *bytes)
{
    espsim_uart_t *uart = installed_uart(port);
    wave_time_t hang = 0;
    if (!uart || !bytes || espsim_apply_injection(uart->name, &hang) != ESP_OK)
        return NULL;
    uart->serial.hang = MAX(uart->serial.hang, hang);
    return uart;
}

static void add_waiting(espsim_uart_t *uart, const void *bytes, size_t count)
{
    uint8_t *joined = espsim_alloc(uart->waiting_count + count);
    if (uart->waiting_count)
        memcpy(joined, uart->waiting + uart->waiting_first, uart->waiting_count);
    else
        uart->waiting_since = espsim_now();
    memcpy(joined + uart->waiting_count, bytes, count);
    espsim_free(uart->waiting);
    uart->waiting = joined;
    uart->waiting_first = 0;
    uart->waiting_count += count;
}

static bool fits_in_ring(const void *context)
{
    const espsim_uart_t *uart = context;
    return uart->waiting_count <= uart->ring_bytes;
}

wave_time_t espsim_take_ring_copy_time(void)
{
    wave_time_t time = ring_copy_time;
    ring_copy_time = 0;
    return time;
}

/* The copy is one critical section. On a chip an idle UART starts after it. Here it starts as the
 * copy begins, so that the idle time before it is the shortest that the caller could get. */
static void copy_into_ring(espsim_uart_t *uart, size_t bytes, bool was_idle)
{
    wave_time_t byte_time = WAVE_S / espsim_peak_bytes_per_s(espsim_config(), ESPSIM_MEMORY_SRAM);
    wave_time_t time = (wave_time_t)bytes * byte_time;
    if (was_idle && time > espsim_irq_latency() && !espsim_interrupts_masked())
        espsim_event_set(&uart->first_fill, espsim_now() + espsim_irq_latency());
    ring_copy_time += time;
    espsim_spend_masked(time);
}

/* ESP-IDF polls the ring's free size, and never yields. */
static void spin_until_ring_has_room(espsim_uart_t *uart)
{
    wave_time_t start = espsim_now();
    espsim_spin(
        (espsim_wait_t){"uart_write_bytes", fits_in_ring, uart, ESPSIM_NEVER, .holds_core = true});
    wave_time_t time = espsim_now() - start;
    ring_copy_time = 0;
    ESPSIM_NOTE(MISUSE, INFO, uart->name, time,
                "uart_write_bytes spins for %.4g us, since the TX buffer is too small; tasks of "
                "lower priority on its core do not run meanwhile",
                espsim_to_us(time));
}

int uart_write_bytes(uart_port_t uart_num, const void *src, size_t size)
{
    espsim_uart_t *uart = check_write(uart_num, src);
    if (!uart || !size)
        return uart ? 0 : -1;
    size_t room = uart->ring_bytes - MIN(uart->ring_bytes, uart->waiting_count);
    bool was_idle = !uart->serial.sending && !uart->waiting_count;
    add_waiting(uart, src, size);
    /* With no ring the caller fills the FIFO. With one, even the first fill is the interrupt's. */
    if (!uart->ring_bytes)
        refill(uart);
    uart->refill_enabled |= uart->waiting_count > 0;
    watch_fifo(uart);
    copy_into_ring(uart, MIN(size, room), was_idle);
    if (!uart->ring_bytes)
        espsim_block(__func__, fits_in_ring, uart, portMAX_DELAY);
    else if (!fits_in_ring(uart))
        spin_until_ring_has_room(uart);
    return (int)size;
}

int uart_tx_chars(uart_port_t uart_num, const char *buffer, uint32_t len)
{
    espsim_uart_t *uart = check_write(uart_num, buffer);
    if (!uart)
        return -1;
    size_t moved = espsim_serial_fill(&uart->serial, (const uint8_t *)buffer, len);
    watch_fifo(uart);
    espsim_spend_time(ESPSIM_POLL_TIME);
    return (int)moved;
}

esp_err_t uart_get_tx_buffer_free_size(uart_port_t uart_num, size_t *size)
{
    const espsim_uart_t *uart = installed_uart(uart_num);
    if (!uart || !size)
        return ESP_ERR_INVALID_ARG;
    espsim_spend_time(ESPSIM_POLL_TIME);
    *size = uart->ring_bytes - MIN(uart->ring_bytes, uart->waiting_count);
    return ESP_OK;
}

/* As in ESP-IDF, this ends the first time that the line is idle, whatever the ring holds. */
esp_err_t uart_wait_tx_done(uart_port_t uart_num, TickType_t ticks_to_wait)
{
    espsim_uart_t *uart = installed_uart(uart_num);
    if (!uart)
        return ESP_FAIL;
    espsim_spend_time(SETTLE_TIME);
    espsim_event_cancel(&uart->done_interrupt);
    uart->done = !uart->serial.sending;
    if (!uart->done && ticks_to_wait)
        ring_copy_time = 0;
    if (!espsim_block(__func__, espsim_flag_is_set, &uart->done, ticks_to_wait))
        return ESP_ERR_TIMEOUT;
    if (uart->waiting_count || uart->serial.sending)
        ESPSIM_NOTE(
            MISUSE, INFO, uart->name, 0,
            "uart_wait_tx_done returned early, since a late interrupt had left the line idle");
    return ESP_OK;
}

esp_err_t uart_wait_tx_idle_polling(uart_port_t uart_num)
{
    const espsim_uart_t *uart = espsim_uart(uart_num);
    if (!uart)
        return ESP_ERR_INVALID_ARG;
    espsim_spin((espsim_wait_t){__func__, espsim_flag_is_clear, &uart->serial.sending,
                                .deadline = ESPSIM_NEVER});
    return ESP_OK;
}

/* Nothing is ever received, so there is only the check. */
esp_err_t uart_flush_input(uart_port_t uart_num)
{
    return installed_uart(uart_num) ? ESP_OK : ESP_FAIL;
}
