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
    espsim_event_t low_water, refill_interrupt, done_interrupt;
    int tx_pin;
    bool powered;
    bool refill_enabled;
    bool done;
} espsim_uart_t;

/* Powers it up if need be. NULL, and a note, if the chip has no such UART. */
espsim_uart_t *espsim_uart(uart_port_t port);

/* Drops what the FIFO holds, with a note if that is anything. */
void espsim_uart_cut_short(espsim_uart_t *uart, const char *cause);

/* The driver's half of powering up. */
void espsim_uart_connect_interrupts(espsim_uart_t *uart);

#endif
