#include "choices.h"

#include <string.h>

#include "encode/checked_run.h"
#include "report/verdict_cause.h"

#define LOAD_TRIAL_TIME (200 * WAVE_MS)

/* The search on one peripheral. */
typedef struct {
    choices_t *found;
    job_t job;
    GHashTable *tried; /* by requested clock: the choice's best_as, or NULL if it failed */
    char *failure;     /* why the latest clock failed */
} trial_t;

static void add_warning(choice_t *choice, const char *kind)
{
    if (!g_ptr_array_find_with_equal_func(choice->warnings, kind, g_str_equal, NULL))
        g_ptr_array_add(choice->warnings, g_strdup(kind));
}

static void take_results(choice_t *choice, const report_t *report)
{
    choice->clock.margin = WAVE_S;
    for (guint i = 0; i < report->lanes->len; i++) {
        const ws_result_t *lane = report->lanes->pdata[i];
        wave_time_t margin = 0;
        if (ws_high_margin(lane, &margin))
            choice->clock.margin = MIN(choice->clock.margin, margin);
        for (size_t k = 0; k < lane->finding_count; k++)
            add_warning(choice, ws_kind_name(lane->findings[k].kind));
    }
    for (guint i = 0; i < report->findings->len; i++)
        add_warning(choice, ((const run_finding_t *)report->findings->pdata[i])->kind);
    choice->clock.lows_fit = choice->warnings->len == 0;
}

static GPtrArray *add_choice(trial_t *trial, const candidate_t *clock, const report_t *report,
                             const run_t *run)
{
    choice_t choice = {
        .clock = *clock,
        .peripheral = trial->job.board.peripheral,
        .best_as = g_ptr_array_new(),
        .slots = plan_slots_cell(&run->buses[0].plan),
        .warnings = g_ptr_array_new_with_free_func(g_free),
        .totals = run_totals(&trial->job, run),
        .plan = run_plan_json(&trial->job, run),
    };
    take_results(&choice, report);
    g_array_append_val(trial->found->choices, choice);
    return choice.best_as;
}

/* Keeps a refusal's cause. The advice that follows it is to try what the search tries anyway. */
static char *without_advice(const char *message)
{
    return g_strndup(message, strcspn(message, ";"));
}

static void note_refusal(trial_t *trial, const char *message)
{
    g_free(trial->failure);
    trial->failure = without_advice(message);
}

/* NULL unless the job passes. */
static report_t *passing_report(trial_t *trial, run_t *run)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(report_t) report = run_and_check(&trial->job, NULL, run, &error);
    if (!report) {
        note_refusal(trial, error->message);
    } else if (report_verdict(report) != WS_PASS) {
        g_free(trial->failure);
        trial->failure = verdict_cause(report);
        return NULL;
    }
    return g_steal_pointer(&report);
}

/* Bursts of load come at random, and a few short frames may slip between the worst of them. */
static bool survives_bus_load(trial_t *trial, wave_time_t frame_time)
{
    uint32_t frames = trial->job.picture.frames;
    if (trial->job.board.chip.faults.bus_load_percent <= 0 ||
        frames * frame_time >= LOAD_TRIAL_TIME)
        return true;
    run_t run;
    job_set_frames(&trial->job, (uint32_t)(LOAD_TRIAL_TIME / frame_time) + 1);
    g_autoptr(report_t) report = passing_report(trial, &run);
    job_set_frames(&trial->job, frames);
    return report != NULL;
}

/* Returns the new choice's best_as, or NULL if the clock fails. */
static GPtrArray *simulate(trial_t *trial, const candidate_t *clock)
{
    run_t run;
    trial->job.plan_options.clock_hz = clock->request_hz;
    g_autoptr(report_t) report = passing_report(trial, &run);
    if (!report || !survives_bus_load(trial, run.frame_time))
        return NULL;
    return add_choice(trial, clock, report, &run);
}

/* Takes the first clock that works. What fails for lack of memory or bandwidth fails at any
 * faster clock too, so after a failure only slower ones are tried. */
static void take_best(trial_t *trial, GArray *clocks, GCompareFunc preference, const char *name)
{
    g_array_sort(clocks, preference);
    uint32_t failed_hz = UINT32_MAX;
    for (guint i = 0; i < clocks->len; i++) {
        const candidate_t *clock = &g_array_index(clocks, candidate_t, i);
        gpointer key = GUINT_TO_POINTER(clock->request_hz);
        if (clock->clock_hz >= failed_hz)
            continue;
        if (!g_hash_table_contains(trial->tried, key))
            g_hash_table_insert(trial->tried, key, simulate(trial, clock));
        GPtrArray *best_as = g_hash_table_lookup(trial->tried, key);
        if (best_as) {
            g_ptr_array_add(best_as, (void *)name);
            return;
        }
        failed_hz = clock->clock_hz;
    }
}

static void search_clocks(trial_t *trial)
{
    g_autoptr(GArray) clocks = list_clocks(&trial->job);
    trial->tried = g_hash_table_new(NULL, NULL);
    take_best(trial, clocks, prefer_balance, "balanced");
    take_best(trial, clocks, prefer_margin, "widest");
    take_best(trial, clocks, prefer_less_memory, "leanest");
    /* With no clock at all, the driver's own refusal gives the reason. */
    if (!clocks->len) {
        run_t run;
        g_autoptr(GError) error = NULL;
        report_free(run_and_check(&trial->job, NULL, &run, &error));
        note_refusal(trial, error ? error->message : "no clock from 1 to 40 MHz fits");
    }
    g_hash_table_unref(trial->tried);
}

/* NULL if the peripheral may work, and else the reason why no clock can help. */
static char *hardware_limit(const board_settings_t *board, unsigned lanes)
{
    const peripheral_t *peripheral = board->peripheral;
    const espsim_chip_t *chip = board->chip.chip;
    unsigned max_lanes = peripheral->max_lanes(chip);
    const char *why = peripheral->why_not_simulated ? peripheral->why_not_simulated(chip) : NULL;
    if (why)
        return g_strdup_printf("the %s %s", chip->title, why);
    if (!max_lanes)
        return g_strdup_printf("the %s lacks it", chip->title);
    if (lanes > max_lanes)
        return g_strdup_printf("it drives at most %u lane%s", max_lanes, max_lanes > 1 ? "s" : "");
    g_autoptr(GError) error = NULL;
    ledsim_esp_config_t config = board_own_config(board);
    if (peripheral->check && !peripheral->check(chip, lanes, &config, &error))
        return without_advice(error->message);
    return NULL;
}

static bool try_peripheral(choices_t *found, const job_settings_t *settings, GError **error)
{
    trial_t trial = {.found = found, .failure = hardware_limit(&settings->board, found->lanes)};
    guint earlier = found->choices->len;
    if (!trial.failure) {
        if (!job_init(&trial.job, settings, error))
            return false;
        for (unsigned i = 0; i < trial.job.lane_count; i++)
            found->max_leds = MAX(found->max_leds, trial.job.lanes[i].leds);
        search_clocks(&trial);
    }
    if (found->choices->len == earlier) {
        rejection_t rejection = {settings->board.peripheral, g_steal_pointer(&trial.failure)};
        if (rejection.reason)
            g_array_append_val(found->rejections, rejection);
    }
    g_free(trial.failure);
    return true;
}

static void clear_choice(gpointer data)
{
    choice_t *choice = data;
    g_ptr_array_unref(choice->best_as);
    g_ptr_array_unref(choice->warnings);
    g_free(choice->slots);
    json_decref(choice->plan);
}

static void clear_rejection(gpointer rejection)
{
    g_free(((rejection_t *)rejection)->reason);
}

static choices_t *choices_new(const job_settings_t *settings)
{
    size_t required = lanes_required(settings->lanes);
    choices_t *found = g_new0(choices_t, 1);
    found->chip = settings->board.chip.chip;
    found->lanes = (unsigned)(required ? required : lanes_listed(settings->lanes));
    found->caveat = lanes_caveat(settings->lanes, found->lanes);
    found->choices = g_array_new(FALSE, FALSE, sizeof(choice_t));
    g_array_set_clear_func(found->choices, clear_choice);
    found->rejections = g_array_new(FALSE, FALSE, sizeof(rejection_t));
    g_array_set_clear_func(found->rejections, clear_rejection);
    return found;
}

choices_t *find_choices(const job_settings_t *settings, bool on_any_peripheral, GError **error)
{
    g_autoptr(choices_t) found = choices_new(settings);
    for (size_t i = 0; peripheral_at(i); i++) {
        const peripheral_t *peripheral = peripheral_at(i);
        bool wanted = on_any_peripheral ? found->lanes >= peripheral->min_planned_lanes
                                        : peripheral == settings->board.peripheral;
        job_settings_t variant = *settings;
        variant.board.peripheral = peripheral;
        variant.board.takes_any_peripheral = false;
        if (wanted && !try_peripheral(found, &variant, error))
            return NULL;
    }
    /* A choice begins with its candidate, so the same order applies. The sort is stable. */
    g_array_sort(found->choices, prefer_balance);
    return g_steal_pointer(&found);
}

void choices_free(choices_t *choices)
{
    if (!choices)
        return;
    g_array_unref(choices->choices);
    g_array_unref(choices->rejections);
    g_free(choices);
}
