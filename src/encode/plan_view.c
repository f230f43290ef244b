#include "plan_view.h"

#include "report/output/json_out.h"

run_totals_t run_totals(const job_t *job, const run_t *run)
{
    run_totals_t totals = {.frames_per_s = (double)WAVE_S / (double)run->frame_time};
    for (unsigned i = 0; i < job->board.bus_count; i++) {
        const bus_t *bus = &job->board.buses[i];
        const ledsim_plan_t *plan = &run->buses[i].plan;
        totals.buffer_bytes += plan->layout.buffer_bytes;
        totals.memory_bytes += run->buses[i].memory_bytes;
        totals.bus_bytes_per_s += ledsim_clock_hz(&plan->clock) * bus_bytes_per_slot(bus, plan);
        totals.transfers = MAX(totals.transfers, bus_transfers_per_frame(bus, plan));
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

static bool repeats_earlier_lane(const ledsim_plan_t *plan, unsigned lane)
{
    for (unsigned i = 0; i < lane; i++) {
        if (plan->lanes[i].zero_slots == plan->lanes[lane].zero_slots &&
            plan->lanes[i].one_slots == plan->lanes[lane].one_slots)
            return true;
    }
    return false;
}

char *plan_slots_cell(const ledsim_plan_t *plan)
{
    GString *text = g_string_new(NULL);
    for (unsigned i = 0; i < plan->lane_count; i++) {
        if (!repeats_earlier_lane(plan, i)) {
            g_string_append_printf(text, "%s%u/%u/%u", i ? ", " : "", plan->lanes[i].zero_slots,
                                   plan->lanes[i].one_slots, plan->bit_slots);
        }
    }
    return g_string_free(text, FALSE);
}

char *plan_slots_sentence(const ledsim_plan_t *plan)
{
    const ledsim_lane_plan_t *lanes = plan->lanes;
    GString *text = g_string_new(NULL);
    g_string_printf(text, "a 0 is high for %u slot%s and a 1 for %u, of %u", lanes[0].zero_slots,
                    lanes[0].zero_slots == 1 ? "" : "s", lanes[0].one_slots, plan->bit_slots);
    const char *lead = "; on other lanes, for";
    for (unsigned i = 1; i < plan->lane_count; i++) {
        if (repeats_earlier_lane(plan, i))
            continue;
        g_string_append_printf(text, "%s %u and %u", lead, lanes[i].zero_slots, lanes[i].one_slots);
        lead = ", or";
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

static json_t *slots_json(const ledsim_plan_t *plan, unsigned lane)
{
    return json_pack("{si si si}", "t0h", plan->lanes[lane].zero_slots, "t1h",
                     plan->lanes[lane].one_slots, "bit", (int)plan->bit_slots);
}

static json_t *led_bytes_json(const bus_t *bus, const ledsim_plan_t *plan, unsigned lane)
{
    double bytes =
        plan->lanes[lane].led_bytes * 8.0 * plan->bit_slots * bus_lane_bytes_per_slot(bus, plan);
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
    json_object_set_new(object, "transfers", json_count(bus_transfers_per_frame(bus, plan)));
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
    json_object_set_new(object, "peripheral", json_string(board->peripheral->name));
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
