/* A port that can only be planned for: a 160 MHz source with a whole divider. Freestanding. */
#ifndef PAPER_PORT_H
#define PAPER_PORT_H

#include "ledsim/port.h"

static inline ledsim_status_t paper_clock(const ledsim_port_t *port, uint32_t request_hz,
                                          ledsim_clock_t *clock)
{
    (void)port;
    *clock = (ledsim_clock_t){160000000, 160000000 / request_hz, 1};
    return clock->cycles >= 2 ? LEDSIM_OK : LEDSIM_ERR_CLOCK;
}

static inline ledsim_port_t paper_port(const ledsim_encoder_t *encoder, uint32_t clock_hz)
{
    static const ledsim_port_ops_t ops = {.clock = paper_clock};
    return (ledsim_port_t){.ops = &ops,
                           .encoder = encoder,
                           .default_clock_hz = clock_hz,
                           .max_lanes = LEDSIM_MAX_LANES,
                           .min_width = 1,
                           .can_idle_high = true};
}

#endif
