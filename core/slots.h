/* Turns bit planes into the slots of a bus that is 8 or 16 bits wide.
 *
 * Within one LED bit, the bus changes only where some lane's 0 pulse or 1 pulse ends. Those points
 * cut the bit into runs of slots that all hold the same word. With a single timing there are three:
 *
 *     | every lane is high | lanes that send a 1 are high | the tail: every lane is low |
 *
 * Where every lane depends on its data, the word is the bit's plane itself, and elsewhere two masks
 * make it from the plane. So a slot costs at most one store, whatever the number of lanes and
 * chipsets. On a lane that idles high, the levels are inverted. */
#ifndef LEDSIM_SLOTS_H
#define LEDSIM_SLOTS_H

#include "span.h"

/* The slots of a bit from `first` up to but not including `end`, which all hold the same word. */
typedef struct {
    uint8_t first;
    uint8_t end;
    uint16_t always_high; /* lanes that are in their pulse whatever the bit */
    uint16_t high_if_one; /* lanes that are in their pulse only for a 1 */
} ledsim_slot_run_t;

/* What every LED bit of a frame has in common. */
typedef struct {
    ledsim_slot_run_t runs[2 * LEDSIM_MAX_LANES + 1]; /* the last is the low tail */
    unsigned run_count;
    uint32_t bit_slots;
    uint32_t width;
    uint32_t idle_high;
    bool primed;
    uint32_t active; /* lanes whose strips have not ended */
} ledsim_bit_shape_t;

void ledsim_find_bit_shape(const ledsim_frame_t *frame, ledsim_bit_shape_t *shape);

/* Leaves out the lanes that are not in `active`, and joins the runs that only those told apart.
 * Call it before the first span, and wherever a strip ends. */
void ledsim_keep_lanes(ledsim_bit_shape_t *shape, uint32_t active);

/* At most the first slot of the low tail is written, so the buffer must already be idle there. The
 * raster encoder relies on this: its lines end part of the way through their last bit's tail. */
void ledsim_write_slots(const ledsim_bit_shape_t *shape, const ledsim_span_t *span);

#endif
