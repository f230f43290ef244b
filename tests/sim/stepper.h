/* The oracle: peripherals stepped one source-clock cycle at a time, with no shortcuts. It shares
 * only the pattern of busy memory with the simulator, so it must be called inside the run. */
#ifndef STEPPER_H
#define STEPPER_H

#include "bench.h"

/* Tick k is at cycle (k * cycles + phase) / ticks; the fraction is in its lowest terms. */
typedef struct {
    uint32_t source_hz, cycles, ticks;
} divider_t;

/* What a tick carries: one of these, or else a fixed word. */
enum {
    SLOT_BLANK = -1,
    SLOT_DATA = -2,
};

typedef struct {
    divider_t divider;
    wave_time_t start, delay;
    const int32_t *slots;
    size_t slot_count;
    const uint32_t *words;
    unsigned width;
    uint32_t fifo_words;
    uint32_t peak_bytes_per_s; /* 0: no DMA, and so no underrun */
    bool starts_full;
    bool waits_for_data;
    int32_t blank; /* SLOT_BLANK: hold */
} stepped_bus_t;

typedef struct {
    divider_t divider;
    const uint8_t *bytes;
    size_t count;
    unsigned data_bits, stop_halves;
    uart_parity_t parity;
    bool inverted;
    size_t threshold;
    bool has_ring;
} stepped_uart_t;

extern trace_t stepped;
extern uint64_t stepped_starved_ticks;

void stepper_reset(uint32_t levels);
void stepper_drive(wave_time_t time, uint32_t levels);

/* Each returns when it ended. The UART is written at time 0. */
wave_time_t step_bus(const stepped_bus_t *bus);
wave_time_t step_uart(const stepped_uart_t *uart);

/* Requires that the bench recorded the very same edges. */
void assert_same_edges(void);

#endif
