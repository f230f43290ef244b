/* A UART's transmitter: its FIFO, and the start, data, parity and stop bits of each character. */
#ifndef ESPSIM_SERIAL_H
#define ESPSIM_SERIAL_H

#include "hal/uart_types.h"
#include "kernel/timeline.h"
#include "soc/clock.h"

typedef struct {
    espsim_clock_t clock; /* ticks twice a bit, for the sake of 1.5 stop bits */
    unsigned data_bits;
    uart_parity_t parity;
    unsigned stop_ticks;
} espsim_serial_format_t;

/* Its owner sets the members down to `hang`, and changes the format only while it is idle. */
typedef struct {
    unsigned unit;
    espsim_serial_format_t format;
    bool inverted;
    void (*on_idle)(void *context); /* when the last stop bit ends */
    void *context;
    wave_time_t hang; /* holds up the next start */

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

/* Returns how many the FIFO had room for. */
size_t espsim_serial_fill(espsim_serial_t *serial, const uint8_t *bytes, size_t count);

/* When the FIFO will hold fewer than so many, which is at least 1, if it is not filled again. */
wave_time_t espsim_serial_time_below(const espsim_serial_t *serial, size_t threshold);

/* Empties the FIFO and idles the line. */
void espsim_serial_reset(espsim_serial_t *serial);

void espsim_serial_invert(espsim_serial_t *serial, bool inverted);

#endif
