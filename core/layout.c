#include "layout.h"

#include "clock_math.h"
#include "minmax.h"

/* A latch that is sent as idle slots takes buffer memory, so beyond this the driver pauses instead.
 */
#define MAX_SENT_LATCH_US 1000u

uint32_t ledsim_align(uint32_t bytes)
{
    return (bytes + LEDSIM_BUFFER_ALIGN - 1) & ~(LEDSIM_BUFFER_ALIGN - 1);
}

uint32_t ledsim_bus_width(const ledsim_port_t *port, const ledsim_plan_t *plan)
{
    uint32_t width = ledsim_max(port->min_width, 1);
    while (width < plan->lane_count)
        width *= 2;
    return width;
}

/* Whether a cut after this many wire bytes falls between LEDs on every lane that goes on past it. A
 * preamble is a whole number of LEDs long, so it does not move those places. A header may not be,
 * and since all rows are alike, its lane is then cut at the same byte inside an LED each time. */
static bool every_lane_ends_an_led(const ledsim_plan_t *plan, uint32_t wire_bytes)
{
    for (unsigned i = 0; i < plan->lane_count; i++) {
        const ledsim_lane_plan_t *lane = &plan->lanes[i];
        if (lane->wire_bytes > wire_bytes && wire_bytes % lane->led_bytes)
            return false;
    }
    return true;
}

ledsim_status_t ledsim_lay_out_transfers(const ledsim_port_t *port, ledsim_plan_t *plan)
{
    ledsim_layout_t *layout = &plan->layout;
    layout->width = ledsim_bus_width(port, plan);
    uint32_t bytes_per_wire_byte = plan->bit_slots * layout->width;
    if (plan->wire_bytes > LEDSIM_MAX_BUFFER_BYTES / bytes_per_wire_byte)
        return LEDSIM_ERR_TOO_LONG;

    uint32_t max_transfer_bytes = port->max_transfer_bytes ? port->max_transfer_bytes : UINT32_MAX;
    uint32_t row_wire_bytes =
        ledsim_min(plan->wire_bytes, max_transfer_bytes / bytes_per_wire_byte);
    while (!every_lane_ends_an_led(plan, row_wire_bytes))
        row_wire_bytes--;
    if (!row_wire_bytes)
        return LEDSIM_ERR_TOO_LONG;
    layout->row_wire_bytes = row_wire_bytes;
    layout->rows = (plan->wire_bytes - 1) / row_wire_bytes + 1;
    layout->row_bytes = row_wire_bytes * bytes_per_wire_byte;
    layout->row_stride = ledsim_align(layout->row_bytes);

    uint32_t full_rows = layout->rows - 1;
    uint32_t data_bytes = (plan->wire_bytes - full_rows * row_wire_bytes) * bytes_per_wire_byte;
    uint32_t latch_slots =
        ledsim_slots_in_us(&plan->clock, ledsim_min(plan->latch_us, MAX_SENT_LATCH_US));
    uint32_t wanted_bytes = ledsim_align(data_bytes + (latch_slots * layout->width + 7) / 8);
    /* Where the port's limit cuts the latch short, the transfer still ends on a whole 32-bit word.
     */
    layout->last_row_bytes =
        ledsim_max(data_bytes, ledsim_min(wanted_bytes, max_transfer_bytes & ~3u));
    layout->buffer_bytes = full_rows * layout->row_stride + ledsim_align(layout->last_row_bytes);
    layout->latch_slots = (layout->last_row_bytes - data_bytes) * 8 / layout->width;
    layout->frame_slots = plan->wire_bytes * 8 * plan->bit_slots + layout->latch_slots;
    return LEDSIM_OK;
}
