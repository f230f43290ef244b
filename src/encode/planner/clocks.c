#include "clocks.h"

#include <math.h>

#include "encode/plan_view.h"

typedef struct {
    const job_t *job;
    GArray *candidates;
} search_t;

static bool is_inside(double time_ns, ledsim_window_t window)
{
    return time_ns >= window.min_ns && (!window.max_ns || time_ns <= window.max_ns);
}

/* Whether a lane's low times and period are inside their windows, with `stretch` slots added. */
static bool lows_fit(const ledsim_plan_t *plan, unsigned lane, const ledsim_chipset_t *chipset,
                     uint32_t stretch)
{
    double slot_ns = 1e9 * plan->clock.cycles / plan->clock.slots / plan->clock.source_hz;
    uint32_t bit_slots = plan->bit_slots + stretch;
    return is_inside((bit_slots - plan->lanes[lane].zero_slots) * slot_ns, chipset->t0l) &&
           is_inside((bit_slots - plan->lanes[lane].one_slots) * slot_ns, chipset->t1l) &&
           is_inside(bit_slots * slot_ns, chipset->period);
}

static bool add_bus(const job_t *job, const bus_t *bus, candidate_t *candidate)
{
    ledsim_plan_t plan;
    ledsim_plan_options_t options = job->plan_options;
    options.clock_hz = candidate->request_hz;
    if (job_plan(job, bus, &options, &plan))
        return false;
    candidate->transfers = MAX(candidate->transfers, bus_transfers_per_frame(bus, &plan));
    candidate->clock_hz = ledsim_clock_hz(&plan.clock);
    candidate->memory_cost += (uint32_t)lround(8 * plan.bit_slots * bus_bytes_per_slot(bus, &plan));
    candidate->has_tight_deadline |= bus->peripheral->has_tight_deadline;
    candidate->margin = MIN(candidate->margin, plan_margin(&plan));
    for (unsigned i = 0; i < bus->lane_count; i++) {
        const ledsim_chipset_t *chipset = job->lanes[bus->first_lane + i].chipset;
        candidate->lows_fit = candidate->lows_fit && lows_fit(&plan, i, chipset, 0) &&
                              lows_fit(&plan, i, chipset, bus_stretch_slots(bus, &plan));
    }
    return true;
}

static int64_t request_error_hz(const candidate_t *candidate)
{
    return ABS((int64_t)candidate->clock_hz - candidate->request_hz);
}

/* Of the requests that give one clock, the nearest is kept. */
static void add_candidate(GArray *candidates, const candidate_t *candidate)
{
    for (guint i = 0; i < candidates->len; i++) {
        candidate_t *known = &g_array_index(candidates, candidate_t, i);
        if (known->clock_hz != candidate->clock_hz)
            continue;
        if (request_error_hz(candidate) < request_error_hz(known))
            *known = *candidate;
        return;
    }
    g_array_append_vals(candidates, candidate, 1);
}

/* Ports ask the chip for its model, so this must run inside the simulator. */
static void search_on_chip(void *user)
{
    const search_t *search = user;
    const board_t *board = &search->job->board;
    for (uint32_t divisor = MIN_COMMON_DIVISOR; divisor <= MAX_COMMON_DIVISOR; divisor++) {
        candidate_t candidate = {COMMON_SOURCE_HZ / divisor, .lows_fit = true, .margin = WAVE_S};
        unsigned bus = 0;
        while (bus < board->bus_count && add_bus(search->job, &board->buses[bus], &candidate))
            bus++;
        if (bus == board->bus_count)
            add_candidate(search->candidates, &candidate);
    }
}

GArray *list_clocks(const job_t *job)
{
    search_t search = {job, g_array_new(FALSE, FALSE, sizeof(candidate_t))};
    espsim_result_t result;
    espsim_run(&job->board.chip, search_on_chip, &search, &result);
    return search.candidates;
}

static int smaller_first(int64_t a, int64_t b)
{
    return (a > b) - (a < b);
}

int prefer_less_memory(const void *left, const void *right)
{
    const candidate_t *a = left;
    const candidate_t *b = right;
    int order = smaller_first(a->memory_cost, b->memory_cost);
    return order ? order : smaller_first(b->margin, a->margin);
}

static int prefer_margin_up_to(const candidate_t *a, const candidate_t *b, wave_time_t enough)
{
    int order = smaller_first(b->lows_fit, a->lows_fit);
    order = order ? order : smaller_first(MIN(b->margin, enough), MIN(a->margin, enough));
    order = order ? order : smaller_first(a->has_tight_deadline, b->has_tight_deadline);
    return order ? order : prefer_less_memory(a, b);
}

int prefer_balance(const void *left, const void *right)
{
    return prefer_margin_up_to(left, right, PROVABLE_MARGIN);
}

int prefer_margin(const void *left, const void *right)
{
    return prefer_margin_up_to(left, right, WAVE_S);
}
