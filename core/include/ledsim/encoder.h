/* Encoders turn strips into the bytes that one kind of peripheral sends. A port names the one that
 * it needs, so the linker leaves out the others. */
#ifndef LEDSIM_ENCODER_H
#define LEDSIM_ENCODER_H

#include "ledsim/plan.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    const ledsim_plan_t *plan;
    const ledsim_strip_t *strips; /* those that the plan was made for */
    uint8_t *buffer;              /* layout.buffer_bytes long, aligned to 4 or more */
    uint8_t brightness;           /* each channel is scaled by (brightness + 1) / 256 */
    /* The buffer holds an earlier frame of this plan, so only the slots that depend on the pixels
     * need writing. */
    bool primed;
} ledsim_frame_t;

typedef struct {
    uint32_t min_bit_slots;
    uint32_t max_bit_slots;
    /* Fills plan->layout from the rest of the plan. */
    ledsim_status_t (*lay_out)(const ledsim_port_t *port, ledsim_plan_t *plan);
    /* Cannot fail: the plan has checked everything. */
    void (*encode)(const ledsim_frame_t *frame);
} ledsim_encoder_t;

/* A word a slot, lane k in bit k, little-endian. Widths 1, 2 and 4 fill each byte from its lowest
 * bits. For I80 LCD, PARLIO, and any bus that DMA feeds at a steady rate. */
extern const ledsim_encoder_t ledsim_parallel_encoder;

#ifdef __cplusplus
}
#endif
#endif
