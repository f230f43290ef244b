/* From planes to a parallel bus's slots.
 *
 * Within a bit, the bus changes only at slots where some lane's 0 or 1 ends. Between those, every
 * slot holds the same word, which two masks make from the bit's plane. So the work for a slot is
 * at most one store, whatever the number of lanes and chipsets. */
#ifndef LEDSIM_SLOTS_H
#define LEDSIM_SLOTS_H

#include "ledsim/encoder.h"

/* Slots of a bit that hold the same word. */
typedef struct {
    uint8_t first;
    uint8_t end;
    uint16_t always; /* lanes that are in their pulse whatever the bit */
    uint16_t if_one; /* lanes that are in their pulse only for a 1 */
} ledsim_run_t;

typedef struct {
    ledsim_run_t runs[2 * LEDSIM_MAX_LANES + 1]; /* the last is the low tail */
    unsigned run_count;
    uint32_t bit_slots;
    uint32_t width;
    uint32_t idle_high;
    bool primed;
    uint32_t active; /* lanes that have not reached the end of their strip; the caller's to set */
} ledsim_bit_shape_t;

/* Wire bytes whose slots lie side by side in the buffer. */
typedef struct {
    const uint16_t *planes;  /* see ledsim_block_t */
    const uint8_t *plane_at; /* for each of the bytes */
    uint32_t count;
    uint8_t *out;
} ledsim_span_t;

void ledsim_shape_bit(const ledsim_frame_t *frame, ledsim_bit_shape_t *shape);

/* On a bus of 8 or 16, the low tail is not written past its first slot: the buffer must be idle
 * there already. A raster relies on that where a line's end cuts the tail short. */
void ledsim_write_slots(const ledsim_bit_shape_t *shape, const ledsim_span_t *span);

#endif
