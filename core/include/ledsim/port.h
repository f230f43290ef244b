/* The port contract: all that the driver needs from a peripheral.
 *
 * The driver calls these functions from the caller's task, never from an interrupt, in the order
 *     clock...  open  (start  wait...)...  close
 * with at most one frame in flight. */
#ifndef LEDSIM_PORT_H
#define LEDSIM_PORT_H

#include "ledsim/encoder.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    /* Gives the clock that the hardware would make for this request, or returns LEDSIM_ERR_CLOCK.
     * It may be called at any time, and must change nothing. */
    ledsim_status_t (*clock)(const ledsim_port_t *port, uint32_t request_hz, ledsim_clock_t *clock);

    /* Claims the peripheral, brings the lines to their idle levels, and provides buffer_count
     * (1 or 2) buffers of layout.buffer_bytes that it can send from. On failure nothing is held. */
    ledsim_status_t (*open)(ledsim_port_t *port, const ledsim_plan_t *plan, unsigned buffer_count,
                            uint8_t *buffers[2]);

    /* Starts sending a buffer's rows in order. On failure nothing is left in flight. */
    ledsim_status_t (*start)(ledsim_port_t *port, const ledsim_plan_t *plan, uint8_t *buffer);

    /* Returns LEDSIM_ERR_TIMEOUT while the frame is still in flight. Any other result ends the
     * frame. A time-out of 0 must not block. */
    ledsim_status_t (*wait)(ledsim_port_t *port, uint32_t timeout_us);

    /* Stops an overdue frame. NULL where the hardware cannot. */
    void (*abort)(ledsim_port_t *port);

    /* Undoes open. No frame is in flight. */
    void (*close)(ledsim_port_t *port);

    /* Waits for at least time_us, with the lines idle. */
    void (*pause)(ledsim_port_t *port, uint32_t time_us);

    /* The rest are optional. */

    /* Called when a buffer has been encoded, which may be while the other streams. It is the place
     * to write a cache back. */
    void (*flush)(ledsim_port_t *port, uint8_t *buffer);

    /* Whether the hardware is likely to garble this plan's frames, say by pausing too long between
     * rows. With no clock given, such a plan is used only if no other is sound. Like `clock`, it
     * may be called at any time, and must change nothing. */
    bool (*doubts)(const ledsim_port_t *port, const ledsim_plan_t *plan, unsigned buffer_count);
} ledsim_port_ops_t;

/* A port embeds this as its first member. */
struct ledsim_port {
    const ledsim_port_ops_t *ops;
    const ledsim_encoder_t *encoder;
    uint32_t default_clock_hz;
    uint32_t max_transfer_bytes; /* 0: no limit */
    uint8_t max_lanes;           /* 1 to LEDSIM_MAX_LANES */
    uint8_t min_width;           /* the narrowest bus, in bits: 1, 2, 4, 8 or 16 */
    bool can_idle_high;

    /* Set by the driver, for ledsim_port_frame_done(). */
    void (*on_frame_done)(void *user);
    void *user;
};

/* A port calls this once for each frame that it has sent whole. It may do so in an interrupt: the
 * code is inlined, so it lies in whatever memory the handler does. */
#ifdef __GNUC__
__attribute__((always_inline))
#endif
static inline void
ledsim_port_frame_done(const ledsim_port_t *port)
{
    if (port->on_frame_done)
        port->on_frame_done(port->user);
}

#ifdef __cplusplus
}
#endif
#endif
