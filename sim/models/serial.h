/* A UART's transmitter: its FIFO, and the start, data, parity and stop bits of each character. */
#ifndef ESPSIM_SERIAL_H
#define ESPSIM_SERIAL_H

#include "hal/uart_types.h"
#include "kernel/timeline.h"
#include "soc/clock.h"

typedef struct {
    espsim_clock_t clock; /* two ticks per bit, so that 1.5 stop bits are whole ticks */
    unsigned data_bits;
    uart_parity_t parity;
    unsigned stop_ticks;
} espsim_serial_format_t;

/* The owner sets the members down to `hang`, and changes the format only while the line is idle. */
typedef struct {
    unsigned unit;
    espsim_serial_format_t format;
    bool inverted;
    void (*on_idle)(void *context); /* when the last stop bit ends */
    void *context;
    wave_time_t hang; /* an injected delay before the next start */

    bool sending;
    bool hung;
    wave_time_t idle_since;
    uint8_t fifo[SOC_UART_FIFO_LEN];
    size_t first, count;
    uint32_t bits;      /* what is left of the character, which ends in its stop bit */
    uint64_t tick;      /* of the next bit */
    uint64_t load_tick; /* when the next character leaves the FIFO */
    espsim_event_t end;
} espsim_serial_t;

/* Adds bytes to the FIFO and starts sending. Returns how many it had room for. */
size_t espsim_serial_fill(espsim_serial_t *serial, const uint8_t *bytes, size_t count);

/* When the FIFO will hold fewer than `threshold` bytes, if it is not refilled. The threshold must
 * be at least 1. */
wave_time_t espsim_serial_time_below(const espsim_serial_t *serial, size_t threshold);

/* Empties the FIFO and idles the line. */
void espsim_serial_reset(espsim_serial_t *serial);

void espsim_serial_invert(espsim_serial_t *serial, bool inverted);

#endif
