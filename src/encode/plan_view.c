#include "plan_view.h"

#include "report/output/json_out.h"

/* A raster's rows are lines of one transfer. */
static uint32_t transfers_of(const bus_t *bus, const ledsim_plan_t *plan)
{
    return bus->peripheral == PERIPHERAL_RGB ? 1 : plan->layout.rows;
}

/* A UART's character has start and stop bits, which take no memory. */
static double bytes_a_slot(const bus_t *bus, const ledsim_plan_t *plan)
{
    return bus->peripheral == PERIPHERAL_UART ? 0.5 / plan->bit_slots : plan->layout.width / 8.0;
}

run_totals_t run_totals(const job_t *job, const run_t *run)
{
    run_totals_t totals = {.frames_per_s = (double)WAVE_S / (double)run->frame_time};
    for (unsigned i = 0; i < job->board.bus_count; i++) {
        const bus_t *bus = &job->board.buses[i];
        const ledsim_plan_t *plan = &run->buses[i].plan;
        totals.buffer_bytes += plan->layout.buffer_bytes;
        totals.memory_bytes += run->buses[i].memory_bytes;
        totals.bus_bytes_per_s += ledsim_clock_hz(&plan->clock) * bytes_a_slot(bus, plan);
        totals.transfers = MAX(totals.transfers, transfers_of(bus, plan));
        totals.memory = MAX(totals.memory, run->buses[i].memory);
    }
    return totals;
}

const char *memory_title(espsim_memory_t memory)
{
    static const char *const titles[ESPSIM_MEMORY_KINDS] = {"internal RAM", "quad PSRAM",
                                                            "octal PSRAM", "hex PSRAM"};
    return titles[memory];
}

char *plan_slots_text(const ledsim_plan_t *plan)
{
    GString *text = g_string_new(NULL);
    for (unsigned i = 0; i < plan->lane_count; i++) {
        const ledsim_lane_plan_t *lane = &plan->lanes[i];
        unsigned first = 0;
        while (plan->lanes[first].zero_slots != lane->zero_slots ||
               plan->lanes[first].one_slots != lane->one_slots)
            first++;
        if (first == i) {
            g_string_append_printf(text, "%s%u/%u/%u", i ? ", " : "", lane->zero_slots,
                                   lane->one_slots, plan->bit_slots);
        }
    }
    return g_string_free(text, FALSE);
}

wave_time_t plan_margin(const ledsim_plan_t *plan)
{
    wave_time_t margin = WAVE_S;
    for (unsigned i = 0; i < plan->lane_count; i++)
        margin = MIN(margin, plan->lanes[i].margin_ps);
    return margin;
}

uint32_t plan_stretch_slots(const bus_t *bus, const ledsim_plan_t *plan)
{
    const ledsim_layout_t *layout = &plan->layout;
    if (bus->peripheral != PERIPHERAL_RGB || layout->rows == 1)
        return 0;
    uint32_t line_slots = layout->row_bytes * 8 / layout->width + LEDSIM_RASTER_BLANK_SLOTS;
    return line_slots - layout->row_wire_bytes * 8 * plan->bit_slots;
}

static json_t *slots_json(const ledsim_plan_t *plan, unsigned lane)
{
    return json_pack("{si si si}", "t0h", plan->lanes[lane].zero_slots, "t1h",
                     plan->lanes[lane].one_slots, "bit", (int)plan->bit_slots);
}

static json_t *led_bytes_json(const bus_t *bus, const ledsim_plan_t *plan, unsigned lane)
{
    double bytes = plan->lanes[lane].led_bytes * 8.0 * plan->bit_slots * bytes_a_slot(bus, plan);
    return json_count((uint64_t)(bytes + 0.5));
}

static json_t *bus_json(const job_t *job, const bus_t *bus, const bus_run_t *run)
{
    const ledsim_plan_t *plan = &run->plan;
    json_t *lanes = json_array();
    for (unsigned i = 0; i < bus->lane_count; i++) {
        unsigned lane = bus->first_lane + i;
        json_array_append_new(
            lanes, json_pack("{si si si so so}", "lane", (int)lane, "pin", job->board.pins[lane],
                             "leds", (int)job->lanes[lane].leds, "slots", slots_json(plan, i),
                             "bytes_per_led", led_bytes_json(bus, plan, i)));
    }
    json_t *object = json_object();
    json_object_set_new(object, "name", json_string(bus->name));
    json_object_set_new(object, "requested_clock_hz", json_count(plan->request_hz));
    json_object_set_new(object, "clock_hz", json_count(ledsim_clock_hz(&plan->clock)));
    json_object_set_new(object, "width", json_count(plan->layout.width));
    json_object_set_new(object, "transfers", json_count(transfers_of(bus, plan)));
    json_object_set_new(object, "buffer_bytes", json_count(plan->layout.buffer_bytes));
    json_object_set_new(object, "memory", json_string(espsim_memory_name(run->memory)));
    json_object_set_new(object, "latch_ns", json_ns(plan->latch_us * WAVE_US));
    json_object_set_new(object, "lanes", lanes);
    return object;
}

json_t *run_plan_json(const job_t *job, const run_t *run)
{
    const board_t *board = &job->board;
    const ledsim_plan_t *first = &run->buses[0].plan;
    run_totals_t totals = run_totals(job, run);
    json_t *buses = json_array();
    for (unsigned i = 0; i < board->bus_count; i++)
        json_array_append_new(buses, bus_json(job, &board->buses[i], &run->buses[i]));

    json_t *object = json_object();
    json_object_set_new(object, "peripheral", json_string(peripheral_names[board->peripheral]));
    json_object_set_new(object, "chip", json_string(board->chip.chip->name));
    json_object_set_new(object, "clock_hz", json_count(ledsim_clock_hz(&first->clock)));
    json_object_set_new(object, "slots", slots_json(first, 0));
    json_object_set_new(object, "bytes_per_led", led_bytes_json(&board->buses[0], first, 0));
    json_object_set_new(object, "buffer_bytes", json_count(totals.buffer_bytes));
    json_object_set_new(object, "memory_bytes", json_count(totals.memory_bytes));
    json_object_set_new(object, "memory", json_string(espsim_memory_name(totals.memory)));
    json_object_set_new(object, "bus_bytes_per_second", json_rounded(totals.bus_bytes_per_s));
    json_object_set_new(object, "transfers", json_count(totals.transfers));
    json_object_set_new(object, "frame_time_ns", json_ns(run->frame_time));
    json_object_set_new(object, "frames_per_second", json_rounded(totals.frames_per_s));
    json_object_set_new(object, "buses", buses);
    return object;
}
