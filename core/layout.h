/* The buffer layout of the encoders whose rows are DMA transfers. */
#ifndef LEDSIM_LAYOUT_H
#define LEDSIM_LAYOUT_H

#include "ledsim/port.h"

/* This limit keeps every count of slots, bits and bytes inside 32 bits. */
#define LEDSIM_MAX_BUFFER_BYTES (1u << 28)

/* Rounds up to a multiple of LEDSIM_BUFFER_ALIGN. */
uint32_t ledsim_align(uint32_t bytes);

/* Returns the width of the port's narrowest bus that holds all the plan's lanes. */
uint32_t ledsim_bus_width(const ledsim_port_t *port, const ledsim_plan_t *plan);

/* Makes the rows as long as the port allows, and cuts them only where every lane has finished an
 * LED. The last row ends with as much of the latch as fits in it. */
ledsim_status_t ledsim_lay_out_transfers(const ledsim_port_t *port, ledsim_plan_t *plan);

#endif
