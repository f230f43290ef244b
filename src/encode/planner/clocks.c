#include "clocks.h"

#include "encode/plan_view.h"

typedef struct {
    const job_t *job;
    GArray *options;
} search_t;

static bool is_inside(double time_ns, ledsim_window_t window)
{
    return time_ns >= window.min_ns && (!window.max_ns || time_ns <= window.max_ns);
}

/* With each low so many slots longer than the plan's. */
static bool lows_fit(const ledsim_plan_t *plan, unsigned lane, const ledsim_chipset_t *chipset,
                     uint32_t stretch)
{
    double slot_ns = 1e9 * plan->clock.cycles / plan->clock.slots / plan->clock.source_hz;
    uint32_t bit_slots = plan->bit_slots + stretch;
    return is_inside((bit_slots - plan->lanes[lane].zero_slots) * slot_ns, chipset->t0l) &&
           is_inside((bit_slots - plan->lanes[lane].one_slots) * slot_ns, chipset->t1l) &&
           is_inside(bit_slots * slot_ns, chipset->period);
}

static bool add_bus(const job_t *job, const bus_t *bus, clock_option_t *option)
{
    ledsim_plan_t plan;
    if (job_plan(job, bus, &(ledsim_plan_options_t){.clock_hz = option->request_hz}, &plan))
        return false;
    option->clock_hz = ledsim_clock_hz(&plan.clock);
    /* A UART's start and stop bits take no memory. */
    option->memory_cost +=
        bus->peripheral == PERIPHERAL_UART ? 4 : plan.bit_slots * plan.layout.width;
    option->margin = MIN(option->margin, plan_margin(&plan));
    for (unsigned i = 0; i < bus->lane_count; i++) {
        const ledsim_chipset_t *chipset = job->lanes[bus->first_lane + i].chipset;
        option->lows_fit = option->lows_fit && lows_fit(&plan, i, chipset, 0) &&
                           lows_fit(&plan, i, chipset, plan_stretch_slots(bus, &plan));
    }
    return true;
}

static int64_t shortfall_hz(const clock_option_t *option)
{
    return ABS((int64_t)option->clock_hz - option->request_hz);
}

/* Of the requests that give one clock, the nearest is kept. */
static void add_option(GArray *options, const clock_option_t *option)
{
    for (guint i = 0; i < options->len; i++) {
        clock_option_t *known = &g_array_index(options, clock_option_t, i);
        if (known->clock_hz != option->clock_hz)
            continue;
        if (shortfall_hz(option) < shortfall_hz(known))
            *known = *option;
        return;
    }
    g_array_append_vals(options, option, 1);
}

/* Ports ask the chip for its model, so this runs on it. */
static void search_on_chip(void *user)
{
    const search_t *search = user;
    const board_t *board = &search->job->board;
    for (uint32_t divisor = LEAST_COMMON_DIVISOR; divisor <= MOST_COMMON_DIVISOR; divisor++) {
        clock_option_t option = {COMMON_SOURCE_HZ / divisor, .lows_fit = true, .margin = WAVE_S};
        unsigned bus = 0;
        while (bus < board->bus_count && add_bus(search->job, &board->buses[bus], &option))
            bus++;
        if (bus == board->bus_count)
            add_option(search->options, &option);
    }
}

GArray *list_clocks(const job_t *job)
{
    search_t search = {job, g_array_new(FALSE, FALSE, sizeof(clock_option_t))};
    espsim_result_t result;
    espsim_run(&job->board.chip, search_on_chip, &search, &result);
    return search.options;
}

static int smaller_first(int64_t a, int64_t b)
{
    return (a > b) - (a < b);
}

int prefer_less_memory(const void *left, const void *right)
{
    const clock_option_t *a = left;
    const clock_option_t *b = right;
    int order = smaller_first(a->memory_cost, b->memory_cost);
    return order ? order : smaller_first(b->margin, a->margin);
}

static int prefer_margin_up_to(const clock_option_t *a, const clock_option_t *b, wave_time_t enough)
{
    int order = smaller_first(b->lows_fit, a->lows_fit);
    order = order ? order : smaller_first(MIN(b->margin, enough), MIN(a->margin, enough));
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
