/* What the UART's settings and its driver share. */
#ifndef ESPSIM_UART_H
#define ESPSIM_UART_H

#include "driver/uart.h"
#include "models/serial.h"

typedef struct {
    const char *name;
    espsim_serial_t serial;
    uint32_t source_hz;
    uint32_t baud;

    void *driver_memory; /* NULL until the driver is installed */
    size_t ring_bytes;
    /* Written and not yet in the FIFO. */
    uint8_t *waiting;
    size_t waiting_first, waiting_count;
    wave_time_t waiting_since;
    size_t threshold;
    espsim_event_t low_water, first_fill, refill_interrupt, done_interrupt;
    int tx_pin;
    bool powered;
    bool clock_enabled; /* by uart_param_config or uart_driver_install; the console's always is */
    bool refill_enabled;
    bool done;
} espsim_uart_t;

/* Returns the UART, in its reset state on first use. If the chip has no such UART, notes that and
 * returns NULL. */
espsim_uart_t *espsim_uart(uart_port_t port);

void espsim_uart_release_pin(const espsim_uart_t *uart);

/* Stops a UART that is sending and empties its FIFO. `cause` names the call in a note. */
void espsim_uart_abort(espsim_uart_t *uart, const char *cause);

/* Sets up the events and interrupts of a UART that has just been reset. */
void espsim_uart_connect_interrupts(espsim_uart_t *uart);

#endif
