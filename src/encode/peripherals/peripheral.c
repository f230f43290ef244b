#include "peripheral.h"

/* Cycles for one wire byte of every lane. On a bus under 8 bits wide, slots share bytes, so every
 * byte of the buffer has to be written. */
#define TRANSPOSE_CYCLES 200
#define NARROW_BUS_CYCLES 280
#define NARROW_BUS_CYCLES_PER_BUFFER_BYTE 11

const char *peripheral_name_at(size_t index)
{
    const peripheral_t *peripheral = peripheral_at(index);
    return peripheral ? peripheral->name : NULL;
}

const peripheral_t *best_peripheral(const espsim_chip_t *chip, unsigned lanes)
{
    size_t index = 0;
    while (peripheral_at(index) && peripheral_at(index)->max_lanes(chip) < lanes)
        index++;
    return peripheral_at(index);
}

unsigned peripheral_share_lanes(const peripheral_t *peripheral, const espsim_chip_t *chip,
                                unsigned lanes, bus_t buses[MAX_JOB_BUSES])
{
    if (peripheral->share_lanes)
        return peripheral->share_lanes(chip, lanes, buses);
    buses[0] = shared_bus(peripheral, 0, lanes);
    return 1;
}

double bus_bytes_per_slot(const bus_t *bus, const ledsim_plan_t *plan)
{
    return bus_lane_bytes_per_slot(bus, plan) *
           (bus->peripheral->lane_bytes_per_slot ? bus->lane_count : 1);
}

double bus_lane_bytes_per_slot(const bus_t *bus, const ledsim_plan_t *plan)
{
    const peripheral_t *peripheral = bus->peripheral;
    return peripheral->lane_bytes_per_slot ? peripheral->lane_bytes_per_slot(plan)
                                           : plan->layout.width / 8.0;
}

uint32_t bus_stretch_slots(const bus_t *bus, const ledsim_plan_t *plan)
{
    return bus->peripheral->stretch_slots ? bus->peripheral->stretch_slots(plan) : 0;
}

uint32_t bus_transfers_per_frame(const bus_t *bus, const ledsim_plan_t *plan)
{
    return bus->peripheral->rows_are_lines ? 1 : plan->layout.rows;
}

bus_t shared_bus(const peripheral_t *peripheral, unsigned first_lane, unsigned lane_count)
{
    bus_t bus = {.peripheral = peripheral, .first_lane = first_lane, .lane_count = lane_count};
    g_strlcpy(bus.name, peripheral->name, sizeof bus.name);
    return bus;
}

bus_t single_lane_bus(const peripheral_t *peripheral, unsigned lane, int unit, int number)
{
    bus_t bus = {.peripheral = peripheral, .unit = unit, .first_lane = lane, .lane_count = 1};
    g_snprintf(bus.name, sizeof bus.name, "%s%d", peripheral->name, number);
    return bus;
}

unsigned lcd_lanes(const espsim_chip_t *chip)
{
    return chip->has_lcd ? LEDSIM_MAX_LANES : 0;
}

uint64_t parallel_cycles_per_wire_byte(const ledsim_plan_t *plan)
{
    if (plan->layout.width < 8) {
        return NARROW_BUS_CYCLES +
               NARROW_BUS_CYCLES_PER_BUFFER_BYTE * plan->bit_slots * plan->layout.width;
    }
    /* Only the slots between the shortest 0 and the longest 1 depend on the data. Each takes one
     * store, for each of the byte's 8 bits. */
    unsigned first = LEDSIM_MAX_BIT_SLOTS;
    unsigned end = 0;
    for (unsigned i = 0; i < plan->lane_count; i++) {
        first = MIN(first, plan->lanes[i].zero_slots);
        end = MAX(end, plan->lanes[i].one_slots);
    }
    return TRANSPOSE_CYCLES + 8 * (end - first);
}
