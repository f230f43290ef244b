#include "choices.h"

#include <string.h>

#include "encode/checked_run.h"

#define LOAD_TRIAL_TIME (200 * WAVE_MS)

/* What plan's options hand on to encode's. */
static const char *const shared_options[] = {
    "chipset",       "chipset-file", "order",       "lanes",  "leds", "memory",
    "single-buffer", "bus-load",     "irq-latency", "assume", NULL};

typedef struct {
    choices_t *found;
    peripheral_t peripheral;
    GPtrArray *arguments;
    options_t *options;
    job_t *job;
    GHashTable *tried; /* by requested clock: whether it served */
    char *failure;     /* of the last clock that failed */
} trial_t;

static GPtrArray *encode_arguments(const options_t *options, const trial_t *trial)
{
    GPtrArray *arguments = g_ptr_array_new_with_free_func(g_free);
    const char *const first[] = {"--chip", trial->found->chip->name, "--peripheral",
                                 peripheral_names[trial->peripheral]};
    for (size_t i = 0; i < G_N_ELEMENTS(first); i++)
        g_ptr_array_add(arguments, g_strdup(first[i]));
    for (const char *const *name = shared_options; *name; name++) {
        const char *value = option_text(options, *name);
        if (value)
            g_ptr_array_add(arguments, g_strconcat("--", *name, NULL));
        if (value && *value)
            g_ptr_array_add(arguments, g_strdup(value));
    }
    return arguments;
}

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

static void add_choice(trial_t *trial, const clock_option_t *clock, const report_t *report,
                       const run_t *run)
{
    choice_t choice = {
        .clock = *clock,
        .peripheral = trial->peripheral,
        .arguments = g_ptr_array_new_with_free_func(g_free),
        .slots = plan_slots_text(&run->buses[0].plan),
        .warnings = g_ptr_array_new_with_free_func(g_free),
        .totals = run_totals(trial->job, run),
        .plan = run_plan_json(trial->job, run),
    };
    for (guint i = 0; i < trial->arguments->len; i++)
        g_ptr_array_add(choice.arguments, g_strdup(trial->arguments->pdata[i]));
    g_ptr_array_add(choice.arguments, g_strdup("--clock"));
    g_ptr_array_add(choice.arguments, g_strdup_printf(CLOCK_FORMAT, clock->request_hz / 1e6));
    take_results(&choice, report);
    g_array_append_val(trial->found->choices, choice);
}

/* Keeps the cause, without the advice that follows it: the search has taken that already. */
static void note_refusal(trial_t *trial, const char *message)
{
    g_free(trial->failure);
    trial->failure = g_strndup(message, strcspn(message, ";"));
}

/* NULL unless the job passes. */
static report_t *passing_report(trial_t *trial, run_t *run)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(report_t) report = run_and_check(trial->job, trial->options, NULL, run, &error);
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
static bool endures_load(trial_t *trial, wave_time_t frame_time)
{
    uint32_t frames = trial->job->picture.frames;
    if (trial->job->board.chip.faults.bus_load_percent <= 0 ||
        frames * frame_time >= LOAD_TRIAL_TIME)
        return true;
    run_t run;
    job_set_frames(trial->job, (uint32_t)(LOAD_TRIAL_TIME / frame_time) + 1);
    g_autoptr(report_t) report = passing_report(trial, &run);
    job_set_frames(trial->job, frames);
    return report != NULL;
}

static bool simulate(trial_t *trial, const clock_option_t *clock)
{
    run_t run;
    trial->job->plan_options.clock_hz = clock->request_hz;
    g_autoptr(report_t) report = passing_report(trial, &run);
    if (!report || !endures_load(trial, run.frame_time))
        return false;
    add_choice(trial, clock, report, &run);
    return true;
}

/* Takes the first clock that serves. What fails for want of memory or bandwidth fails at any
 * faster clock too, so after a failure only slower ones are tried. */
static void take_best(trial_t *trial, GArray *clocks, GCompareFunc preference)
{
    g_array_sort(clocks, preference);
    uint32_t failed_hz = UINT32_MAX;
    for (guint i = 0; i < clocks->len; i++) {
        const clock_option_t *clock = &g_array_index(clocks, clock_option_t, i);
        gpointer key = GUINT_TO_POINTER(clock->request_hz);
        if (clock->clock_hz >= failed_hz)
            continue;
        if (!g_hash_table_contains(trial->tried, key))
            g_hash_table_insert(trial->tried, key, simulate(trial, clock) ? trial : NULL);
        if (g_hash_table_lookup(trial->tried, key))
            return;
        failed_hz = clock->clock_hz;
    }
}

static void search_clocks(trial_t *trial)
{
    guint earlier = trial->found->choices->len;
    g_autoptr(GArray) clocks = list_clocks(trial->job);
    trial->tried = g_hash_table_new(NULL, NULL);
    take_best(trial, clocks, prefer_balance);
    take_best(trial, clocks, prefer_margin);
    take_best(trial, clocks, prefer_less_memory);
    /* With no clock at all, the driver's own refusal gives the reason. */
    if (!clocks->len) {
        run_t run;
        g_autoptr(GError) error = NULL;
        report_free(run_and_check(trial->job, trial->options, NULL, &run, &error));
        note_refusal(trial, error ? error->message : "no clock from 1 to 40 MHz fits");
    }
    if (trial->found->choices->len == earlier)
        trial->found->reasons[trial->peripheral] = g_steal_pointer(&trial->failure);
    g_free(trial->failure);
    g_hash_table_unref(trial->tried);
}

static bool try_peripheral(choices_t *found, peripheral_t peripheral, const options_t *options,
                           unsigned lanes, GError **error)
{
    static const option_group_t *const groups[] = {JOB_OPTION_GROUPS, NULL};
    unsigned most = peripheral_max_lanes(peripheral, found->chip);
    if (lanes > most) {
        found->reasons[peripheral] =
            most ? g_strdup_printf("it drives at most %u lane%s", most, most > 1 ? "s" : "")
                 : g_strdup_printf("the %s lacks it", found->chip->title);
        return true;
    }
    trial_t trial = {.found = found, .peripheral = peripheral};
    g_autoptr(GPtrArray) arguments = trial.arguments = encode_arguments(options, &trial);
    g_autoptr(options_t) encode_options = trial.options = options_new(groups);
    g_ptr_array_add(arguments, NULL);
    bool parsed = options_parse(encode_options, (const char *const *)arguments->pdata, error);
    g_ptr_array_remove_index(arguments, arguments->len - 1);
    g_autoptr(job_t) job = trial.job = parsed ? job_new(encode_options, error) : NULL;
    if (!job)
        return false;
    found->lanes = job->lane_count;
    found->caveat = lanes_caveat(job->lane_list, job->lane_count);
    for (unsigned i = 0; i < job->lane_count; i++)
        found->most_leds = MAX(found->most_leds, job->lanes[i].leds);
    search_clocks(&trial);
    return true;
}

static void clear_choice(gpointer data)
{
    choice_t *choice = data;
    g_ptr_array_unref(choice->arguments);
    g_ptr_array_unref(choice->warnings);
    g_free(choice->slots);
    json_decref(choice->plan);
}

static bool try_peripherals(choices_t *found, const options_t *options, GError **error)
{
    unsigned only = PERIPHERAL_COUNT;
    g_autoptr(lanes_t) list = lanes_from_options(options, error);
    if (!list || !option_chip(options, &found->chip, error) ||
        !option_peripheral(options, &only, error))
        return false;
    if (!found->chip)
        found->chip = peripheral_default_chip(only == PERIPHERAL_COUNT ? PERIPHERAL_I80 : only);
    unsigned lanes = (unsigned)(lanes_required(list) ? lanes_required(list) : lanes_listed(list));
    for (peripheral_t peripheral = 0; peripheral < PERIPHERAL_COUNT; peripheral++) {
        bool needless = peripheral == PERIPHERAL_RGB_PARLIO && lanes <= LEDSIM_MAX_LANES;
        bool wanted = only == PERIPHERAL_COUNT ? !needless : only == peripheral;
        if (wanted && !try_peripheral(found, peripheral, options, lanes, error))
            return false;
    }
    return true;
}

choices_t *find_choices(const options_t *options, GError **error)
{
    choices_t *found = g_new0(choices_t, 1);
    found->choices = g_array_new(FALSE, FALSE, sizeof(choice_t));
    g_array_set_clear_func(found->choices, clear_choice);
    if (!try_peripherals(found, options, error)) {
        choices_free(found);
        return NULL;
    }
    /* A choice begins with its clock, and the sort is stable. */
    g_array_sort(found->choices, prefer_balance);
    return found;
}

void choices_free(choices_t *choices)
{
    if (!choices)
        return;
    g_array_unref(choices->choices);
    for (size_t i = 0; i < PERIPHERAL_COUNT; i++)
        g_free(choices->reasons[i]);
    g_free(choices);
}
