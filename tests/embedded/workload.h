/* Frames to encode, alike on the PC and on an emulated RV32. */
#ifndef WORKLOAD_H
#define WORKLOAD_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ledsim/rmt.h"
#include "paper_port.h"

#define WORKLOAD_LEDS 256

typedef struct {
    const char *name;
    const ledsim_encoder_t *encoder;
    uint32_t clock_hz;
    unsigned lanes;
    const char *chipsets[2]; /* of the even and the odd lanes */
    uint8_t brightness;
    bool ragged; /* strips of many lengths, at any address, over several transfers */
} workload_t;

static const workload_t workloads[] = {
    {"parallel-8-slots", &ledsim_parallel_encoder, 6400000, 16, {"ws2812", "ws2812"}, 255, false},
    {"parallel-26-slots", &ledsim_parallel_encoder, 20000000, 16, {"ws2812", "ws2812"}, 255, false},
    {"parallel-dimmed", &ledsim_parallel_encoder, 6400000, 16, {"ws2812", "ws2812"}, 99, false},
    {"parallel-mixed", &ledsim_parallel_encoder, 20000000, 16, {"ws2812", "sk6812"}, 255, false},
    {"parallel-16-bit", &ledsim_parallel_encoder, 20000000, 16, {"ws2812", "ws2816"}, 200, true},
    {"parallel-idle-high", &ledsim_parallel_encoder, 8000000, 11, {"tm1814", "tm1829"}, 255, true},
    {"parallel-8-wide", &ledsim_parallel_encoder, 8000000, 8, {"ws2812", "ws2811"}, 255, true},
    {"parallel-4-wide", &ledsim_parallel_encoder, 20000000, 3, {"ws2812", "tm1914"}, 255, true},
    {"parallel-2-wide", &ledsim_parallel_encoder, 8000000, 2, {"ws2805", "ws2812"}, 255, true},
    {"parallel-1-wide", &ledsim_parallel_encoder, 8000000, 1, {"ws2812"}, 255, false},
    {"raster", &ledsim_raster_encoder, 6400000, 16, {"ws2812", "ws2812"}, 255, false},
    {"raster-8-wide", &ledsim_raster_encoder, 3200000, 5, {"ws2812", "ws2812"}, 31, true},
    {"spi", &ledsim_spi_encoder, 2500000, 1, {"ws2812"}, 255, false},
    {"spi-long-symbols", &ledsim_spi_encoder, 20000000, 1, {"tm1814"}, 99, true},
    {"uart", &ledsim_uart_encoder, 3200000, 1, {"ws2812"}, 255, false},
    {"uart-5-slots", &ledsim_uart_encoder, 4000000, 1, {"sk6812-rgbw"}, 99, true},
    {"rmt", &ledsim_rmt_encoder, 40000000, 1, {"ws2812"}, 255, false},
    {"rmt-refill", &ledsim_rmt_encoder, 40000000, 1, {"ws2812"}, 255, false},
};

#define WORKLOAD_COUNT (sizeof workloads / sizeof workloads[0])

static uint8_t workload_pixels[LEDSIM_MAX_LANES][3 * WORKLOAD_LEDS + 4];

static inline void workload_draw(void)
{
    static uint32_t state = 1;
    for (unsigned lane = 0; lane < LEDSIM_MAX_LANES; lane++) {
        for (size_t i = 0; i < sizeof workload_pixels[0]; i++) {
            state = state * 1664525u + 1013904223u;
            workload_pixels[lane][i] = (uint8_t)(state >> 24);
        }
    }
}

/* The same arguments as the port's handler has, and a real call, since that is part of its cost. */
__attribute__((noinline)) static size_t workload_handler(const void *bytes, size_t length,
                                                         size_t written, size_t room, uint32_t *out,
                                                         bool *done, void *symbols)
{
    return ledsim_rmt_refill(symbols, bytes, length, written, room, out, done);
}

/* Makes a frame's symbols in the smallest refills that any chip asks for: half a block of 48. */
static inline void workload_refill(const ledsim_frame_t *frame)
{
    size_t (*volatile handler)(const void *, size_t, size_t, size_t, uint32_t *, bool *, void *) =
        workload_handler;
    ledsim_rmt_symbols_t symbols = ledsim_rmt_symbols(frame->plan, 0);
    uint32_t *out = (uint32_t *)(void *)frame->buffer;
    const size_t length = frame->plan->wire_bytes;
    bool done = false;
    for (size_t written = 0; !done;)
        written += handler(workload_pixels[0], length, written, 24, out + written, &done, &symbols);
}

typedef void workload_work_t(const ledsim_frame_t *frame);

/* What is measured: the encoder, or the RMT's interrupt. */
static inline workload_work_t *workload_work(const workload_t *workload)
{
    return strcmp(workload->name, "rmt-refill") == 0 ? workload_refill : workload->encoder->encode;
}

/* An unprimed frame, which lasts until the next call. */
static inline ledsim_frame_t workload_frame(const workload_t *workload)
{
    static ledsim_strip_t strips[LEDSIM_MAX_LANES];
    static ledsim_plan_t plan;
    static _Alignas(LEDSIM_BUFFER_ALIGN) uint8_t buffer[1 << 20];
    ledsim_port_t port = paper_port(workload->encoder, workload->clock_hz);
    port.min_width = workload->encoder == &ledsim_raster_encoder ? 8 : 1;
    port.max_transfer_bytes = workload->ragged ? 16000 : 0;
    memset(strips, 0, sizeof strips);
    for (unsigned i = 0; i < workload->lanes; i++) {
        strips[i] = (ledsim_strip_t){.pixels = workload_pixels[i] + (workload->ragged ? i % 4 : 0),
                                     .leds = WORKLOAD_LEDS - (workload->ragged ? 1 + 13 * i : 0),
                                     .chipset = ledsim_chipset_find(workload->chipsets[i % 2])};
    }
    ledsim_status_t status = ledsim_plan(&port, &(ledsim_plan_options_t){0}, strips, &plan);
    if (status || plan.layout.buffer_bytes > sizeof buffer) {
        printf("%s cannot be planned: %s\n", workload->name, ledsim_status_text(status));
        exit(1);
    }
    memset(buffer, 0, plan.layout.buffer_bytes);
    workload_draw();
    return (ledsim_frame_t){&plan, strips, buffer, workload->brightness, false};
}

#endif
