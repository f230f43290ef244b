/* Plans strips for an encoder, and encodes random pixels into a fresh and then a primed buffer. */
#ifndef ENCODED_H
#define ENCODED_H

#include <stdlib.h>

#include "paper_port.h"
#include "plain_wire.h"
#include "testing.h"

static inline ledsim_plan_t planned(const ledsim_port_t *port, ledsim_plan_options_t options,
                                    const ledsim_strip_t strips[LEDSIM_MAX_LANES])
{
    ledsim_plan_t plan;
    assert_int_equal(ledsim_plan(port, &options, strips, &plan), LEDSIM_OK);
    return plan;
}

/* A part of any kind, whose pulses are exactly these counts of slots of `slot_ns`. */
static inline ledsim_strip_t strip_of_slots(uint64_t *seed, uint32_t slot_ns, uint32_t bit_slots)
{
    uint32_t one = random_between(seed, 2, bit_slots - 1);
    uint32_t zero = random_between(seed, 1, one - 1);
    return (ledsim_strip_t){
        .leds = random_between(seed, 1, 40),
        .format = random_between(seed, 0, LEDSIM_RGBWWW16),
        .chipset = ledsim_chipset_at(random_next(seed) % ledsim_chipset_count()),
        .timing = {LEDSIM_TIMING_CUSTOM,
                   {(uint16_t)(zero * slot_ns), (uint16_t)((one - zero) * slot_ns),
                    (uint16_t)((bit_slots - one) * slot_ns)}},
    };
}

static inline void check_encoded(const ledsim_port_t *port, const ledsim_plan_t *plan,
                                 ledsim_strip_t strips[LEDSIM_MAX_LANES], uint64_t *seed,
                                 void (*check)(const ledsim_frame_t *frame))
{
    static uint16_t pixels[LEDSIM_MAX_LANES][200 * LEDSIM_MAX_CHANNELS];
    uint8_t brightness = random_next(seed) % 2 ? 255 : (uint8_t)random_next(seed);
    ledsim_frame_t frame = {plan, strips, malloc(plan->layout.buffer_bytes), brightness, false};
    memset(frame.buffer, 0x5a, plan->layout.buffer_bytes);
    for (int pass = 0; pass < 2; pass++, frame.primed = true) {
        for (unsigned lane = 0; lane < plan->lane_count; lane++) {
            assert_true(strips[lane].leds * LEDSIM_MAX_CHANNELS <= COUNT_OF(pixels[lane]));
            for (uint32_t i = 0; i < strips[lane].leds * LEDSIM_MAX_CHANNELS; i++)
                pixels[lane][i] = (uint16_t)random_next(seed);
            strips[lane].pixels = pixels[lane];
        }
        port->encoder->encode(&frame);
        check(&frame);
    }
    free(frame.buffer);
}

/* The first bytes that one LED of this colour encodes to. */
static inline void assert_opens_with(const ledsim_port_t *port, ledsim_plan_options_t options,
                                     const uint8_t color[3], const uint8_t *bytes, size_t count)
{
    ledsim_strip_t strips[LEDSIM_MAX_LANES] = {
        {.pixels = color, .leds = 1, .chipset = ledsim_chipset_find("ws2812")}};
    ledsim_plan_t plan = planned(port, options, strips);
    uint8_t *buffer = malloc(plan.layout.buffer_bytes);
    port->encoder->encode(&(ledsim_frame_t){&plan, strips, buffer, 255, false});
    assert_memory_equal(buffer, bytes, count);
    free(buffer);
}

#endif
