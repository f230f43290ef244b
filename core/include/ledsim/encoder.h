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
    /* Fills the frame's buffer. It cannot fail, since the plan has checked everything. */
    void (*encode)(const ledsim_frame_t *frame);
} ledsim_encoder_t;

/* Writes a little-endian word for each slot, with lane k in bit k. Widths 1, 2 and 4 fill each byte
 * from its lowest bits. It suits I80 LCD, PARLIO, and any bus that DMA feeds at a steady rate. */
extern const ledsim_encoder_t ledsim_parallel_encoder;

/* Writes the same words, 8 or 16 bits wide, as the lines of an RGB LCD's frame buffer. The port
 * sends layout.porch_rows blank lines first, and blanks for LEDSIM_RASTER_BLANK_SLOTS in each line.
 */
extern const ledsim_encoder_t ledsim_raster_encoder;
#define LEDSIM_RASTER_BLANK_SLOTS 1u

/* Writes one lane, with a bit for each slot and each byte's highest bit first. An LED bit may have
 * up to 32 slots. */
extern const ledsim_encoder_t ledsim_spi_encoder;

/* The same, for a bus that can only rest low. It writes a part that idles high as any other, and
 * the port inverts the pin. */
extern const ledsim_encoder_t ledsim_spi_uninverted_encoder;

/* Writes one lane, with two LED bits of 4 or 5 slots in each character. The port sends them with no
 * parity and one stop bit, and inverts the line unless the part idles high. */
extern const ledsim_encoder_t ledsim_uart_encoder;

/* Returns 6 or 8, which is a character's slots less its start and stop bits. */
static inline uint32_t ledsim_uart_data_bits(const ledsim_plan_t *plan)
{
    return 2 * plan->bit_slots - 2;
}

#ifdef __cplusplus
}
#endif
#endif
