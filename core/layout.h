/* Layout shared by the encoders whose rows are DMA transfers. */
#ifndef LEDSIM_LAYOUT_H
#define LEDSIM_LAYOUT_H

#include "ledsim/port.h"

/* Keeps every count of slots, bits and bytes inside 32 bits. */
#define LEDSIM_MAX_BUFFER_BYTES (1u << 28)

uint32_t ledsim_align(uint32_t bytes);

/* The narrowest bus that the port has for the plan's lanes. */
uint32_t ledsim_bus_width(const ledsim_port_t *port, const ledsim_plan_t *plan);

/* Rows as long as the port allows, cut only where every lane has finished an LED. The last row
 * ends with as much of the latch as fits in it. */
ledsim_status_t ledsim_lay_out_transfers(const ledsim_port_t *port, ledsim_plan_t *plan);

#endif
