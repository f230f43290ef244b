#include "figure.h"

/* A stall is tried at this many even places in the first frame, and at a transfer's start. */
#define MID_FRAME_STARTS 4
#define ASSUMPTION_FACTOR 2.0

typedef struct {
    const fault_t *fault;
    const baseline_t *baseline;
    headroom_trial_t trial; /* all but the fault's amount */
} search_t;

static headroom_trial_t trial_of(const search_t *search, int64_t amount)
{
    headroom_trial_t trial = search->trial;
    search->fault->apply(&trial, amount);
    return trial;
}

static bool survives(void *context, int64_t amount)
{
    const search_t *search = context;
    headroom_trial_t trial = trial_of(search, amount);
    g_autofree char *failure = trial_failure(search->baseline, &trial);
    return !failure;
}

/* Keeps the search, and its limit, if it breaks the design sooner than the worst so far. */
static void try_start(search_t *search, search_t *worst, ladder_limit_t *limit)
{
    /* At this start, what survives the worst amount so far survives any less too. */
    if (survives(search, limit->survived))
        return;
    *limit = ladder_climb(&search->fault->ladder, survives, search);
    *worst = *search;
}

/* DMA has least in hand as a transfer starts, since the FIFO is still empty. That moment is only
 * microseconds long, and even spacing would miss it. */
static void find_worst_start(figure_t *figure, search_t *worst)
{
    search_t search = *worst;
    figure->limit = (ladder_limit_t){.survived = figure->fault->ladder.max};
    wave_time_t spacing = baseline_frame_time(search.baseline) / MID_FRAME_STARTS;
    for (int i = 0; i < MID_FRAME_STARTS; i++) {
        search.trial.faults.stall_after = spacing * i / WAVE_US * WAVE_US;
        try_start(&search, worst, &figure->limit);
    }
    figure->mid_frame = figure->limit.fails ? figure->limit.survived : 0;
    search.trial.faults.stall_after = 0;
    search.trial.faults.stall_at_start = true;
    try_start(&search, worst, &figure->limit);
}

/* Whether the figure moves when the assumption is scaled. */
static bool moves(search_t search, const ladder_limit_t *limit, const assumption_t *assumption,
                  double factor)
{
    assumption_scale(assumption, &search.trial.assumed, factor);
    return !survives(&search, limit->survived) || (limit->fails && survives(&search, limit->fails));
}

/* Trying each assumption finds those that matter on any peripheral, with no table of them. */
static void find_assumptions(figure_t *figure, const search_t *search)
{
    const assumption_t *assumption;
    for (size_t i = 0; (assumption = assumption_at(i)); i++) {
        if (moves(*search, &figure->limit, assumption, ASSUMPTION_FACTOR) ||
            moves(*search, &figure->limit, assumption, 1 / ASSUMPTION_FACTOR))
            g_ptr_array_add(figure->rests_on,
                            assumption_setting(assumption, &search->trial.assumed));
    }
}

void figure_find(figure_t *figure, const fault_t *fault, const baseline_t *baseline,
                 const headroom_trial_t *quiet)
{
    *figure = (figure_t){.fault = fault, .rests_on = g_ptr_array_new_with_free_func(g_free)};
    search_t search = {fault, baseline, *quiet};
    if (fault->has_start)
        find_worst_start(figure, &search);
    else
        figure->limit = ladder_climb(&fault->ladder, survives, &search);
    if (figure->limit.fails) {
        figure->failing = trial_of(&search, figure->limit.fails);
        figure->cause = trial_failure(baseline, &figure->failing);
    }
    find_assumptions(figure, &search);
}

void figure_clear(figure_t *figure)
{
    g_clear_pointer(&figure->cause, g_free);
    g_clear_pointer(&figure->rests_on, g_ptr_array_unref);
}
