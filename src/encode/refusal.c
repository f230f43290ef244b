#include "refusal.h"

#include "esp_err.h"
#include "plan_view.h"
#include "wave/quantity.h"

/* No chip has this much memory, so a larger frame is too long however it is split. */
#define MAX_FRAME_BYTES (64u << 20)

typedef struct {
    const job_t *job;
    const bus_t *bus;
    const ledsim_esp_port_t *port;
    ledsim_plan_t plan; /* as far as it got */
    GString *text;
} refusal_t;

#define UNFIT INT64_MIN

/* The smallest margin on any lane, capped at PROVABLE_MARGIN, or UNFIT if a bus cannot be planned.
 */
static wave_time_t margin_with(const job_t *job, const ledsim_plan_options_t *options)
{
    wave_time_t margin = PROVABLE_MARGIN;
    for (unsigned i = 0; i < job->board.bus_count; i++) {
        ledsim_plan_t plan;
        if (job_plan(job, &job->board.buses[i], options, &plan))
            return UNFIT;
        margin = MIN(margin, plan_margin(&plan));
    }
    return margin;
}

/* Finds one clock that works on every bus: a port's own choice, or else the clock with the widest
 * margin. Returns 0 if there is none. */
static uint32_t common_clock_hz(const job_t *job, ledsim_plan_options_t options)
{
    for (unsigned i = 0; i < job->board.bus_count; i++) {
        ledsim_plan_t plan;
        options.clock_hz = 0;
        job_plan(job, &job->board.buses[i], &options, &plan);
        options.clock_hz = plan.request_hz;
        if (options.clock_hz && margin_with(job, &options) != UNFIT)
            return options.clock_hz;
    }
    uint32_t best_hz = 0;
    wave_time_t best_margin = 0;
    for (uint32_t divisor = MAX_COMMON_DIVISOR; divisor >= MIN_COMMON_DIVISOR; divisor--) {
        options.clock_hz = COMMON_SOURCE_HZ / divisor;
        wave_time_t margin = margin_with(job, &options);
        /* With the slots fixed, a faster clock costs no memory and shortens the bit. */
        if (margin > best_margin || (best_hz && margin == best_margin && options.bit_slots)) {
            best_margin = margin;
            best_hz = options.clock_hz;
        }
    }
    return best_hz;
}

/* Returns whether another clock would work. */
static bool suggest_clock_for(refusal_t *refusal, uint32_t bit_slots)
{
    ledsim_plan_options_t options = refusal->job->plan_options;
    const char *condition = bit_slots == options.bit_slots ? "" : " without --slots";
    options.bit_slots = bit_slots;
    options.clock_hz = 0;
    uint32_t clock_hz = common_clock_hz(refusal->job, options);
    if (clock_hz)
        g_string_append_printf(refusal->text, "; --clock " CLOCK_FORMAT " would work%s",
                               clock_hz / 1e6, condition);
    else if (margin_with(refusal->job, &options) != UNFIT)
        g_string_append_printf(refusal->text,
                               "; with no --clock, each bus would get one that works%s", condition);
    else
        return false;
    return true;
}

static void suggest_clock(refusal_t *refusal)
{
    uint32_t bit_slots = refusal->job->plan_options.bit_slots;
    if (suggest_clock_for(refusal, bit_slots) || (bit_slots && suggest_clock_for(refusal, 0)))
        return;
    bool all_auto = true;
    for (unsigned i = 0; i < refusal->job->lane_count; i++)
        all_auto = all_auto && refusal->job->timings[i].mode == LEDSIM_TIMING_AUTO;
    g_string_append(
        refusal->text,
        all_auto
            ? "; 'ledsim plan' finds the peripherals that work"
            : "; no clock that fits keeps the high times in their windows, so change --timing");
}

static void explain_windows(refusal_t *refusal, const ledsim_chipset_t *chipset)
{
    const ledsim_plan_options_t *options = &refusal->job->plan_options;
    if (options->clock_hz) {
        g_string_append_printf(refusal->text, "at %s no whole number of slots",
                               wave_show_rate(ledsim_clock_hz(&refusal->plan.clock)).text);
    } else {
        g_string_append_printf(refusal->text, "no clock of %s", refusal->bus->name);
    }
    g_string_append_printf(refusal->text, " puts both T0H inside %u-%u ns and T1H ",
                           chipset->t0h.min_ns, chipset->t0h.max_ns);
    if (chipset->t1h.max_ns)
        g_string_append_printf(refusal->text, "inside %u-%u ns", chipset->t1h.min_ns,
                               chipset->t1h.max_ns);
    else
        g_string_append_printf(refusal->text, "over %u ns", chipset->t1h.min_ns);
    if (options->bit_slots)
        g_string_append_printf(refusal->text, " with %u slots a bit", options->bit_slots);
    suggest_clock(refusal);
}

static void explain_memory(refusal_t *refusal)
{
    const job_t *job = refusal->job;
    const espsim_config_t *chip = &job->board.chip;
    espsim_memory_t fastest = espsim_fastest_psram(chip->chip);
    bool has_two = job_has_two_buffers(job, refusal->bus);
    g_string_append_printf(refusal->text, "%s of %s %s not fit in the %s's ",
                           has_two ? "two buffers" : "a buffer",
                           wave_show_bytes(refusal->plan.layout.buffer_bytes).text,
                           has_two ? "do" : "does", chip->chip->title);
    const peripheral_t *peripheral = refusal->bus->peripheral;
    bool reads_psram =
        !peripheral->reads_psram || peripheral->reads_psram(chip->chip, refusal->bus->unit);
    if (chip->psram == ESPSIM_MEMORY_SRAM || !reads_psram)
        g_string_append(refusal->text, "internal RAM");
    else
        g_string_append_printf(refusal->text, "memory, with %s PSRAM",
                               espsim_memory_name(chip->psram));
    if (refusal->bus != job->board.buses)
        g_string_append_printf(refusal->text, ", beside %s's", job->board.buses[0].name);
    /* With no --clock, the driver has tried the slower ones. */
    bool clock_may_help = job->plan_options.clock_hz && !peripheral->size_ignores_clock;
    g_string_append_printf(refusal->text, "; try fewer LEDs%s%s",
                           clock_may_help ? " or a slower --clock" : "",
                           has_two ? ", or --single-buffer" : "");
    if (chip->psram != fastest && reads_psram)
        g_string_append_printf(refusal->text, ", or --memory %s", espsim_memory_name(fastest));
}

static void explain_clock(refusal_t *refusal)
{
    g_string_append_printf(refusal->text, "%s on the %s cannot make a clock of %s",
                           refusal->bus->name, refusal->job->board.chip.chip->title,
                           wave_show_rate(refusal->job->plan_options.clock_hz).text);
    suggest_clock(refusal);
}

static void explain_timing(refusal_t *refusal, ledsim_status_t status)
{
    const ledsim_encoder_t *encoder = refusal->port->port.encoder;
    if (refusal->plan.clock.cycles) {
        g_string_append_printf(refusal->text, "at %s, ",
                               wave_show_rate(ledsim_clock_hz(&refusal->plan.clock)).text);
    }
    if (status == LEDSIM_ERR_SLOTS) {
        g_string_append_printf(refusal->text, "the bit does not fit: %s sends %u to %u slots a bit",
                               refusal->bus->name, encoder->min_bit_slots, encoder->max_bit_slots);
    } else {
        g_string_append(refusal->text, ledsim_status_text(status));
    }
    if (status == LEDSIM_ERR_NO_LOW_TIME)
        g_string_append(refusal->text, "; give more --slots");
    else
        suggest_clock(refusal);
}

static void explain_length(refusal_t *refusal)
{
    uint32_t limit = refusal->port->port.max_transfer_bytes;
    const ledsim_plan_t *plan = &refusal->plan;
    if (limit &&
        (uint64_t)plan->wire_bytes * plan->bit_slots * plan->layout.width < MAX_FRAME_BYTES) {
        g_string_append_printf(refusal->text,
                               "a transfer on %s holds %s bytes, too few to reach a place where "
                               "every lane ends an LED; try a slower --clock or fewer lanes",
                               refusal->bus->name, wave_show_count(limit).text);
    } else {
        g_string_append_printf(refusal->text,
                               "the frame is too long for %s; try fewer LEDs or a slower --clock",
                               refusal->bus->name);
    }
}

static void explain_idle_level(refusal_t *refusal)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (size_t i = 0; peripheral_at(i); i++) {
        if (peripheral_at(i)->can_idle_high)
            g_ptr_array_add(names, (gpointer)peripheral_at(i)->name);
    }
    g_ptr_array_add(names, NULL);
    g_autofree char *others = join_with_or((const char *const *)names->pdata);
    g_string_append_printf(refusal->text,
                           "the part idles high, and %s cannot hold a line high between frames; "
                           "try --peripheral %s",
                           refusal->bus->name, others);
}

static void explain_status(refusal_t *refusal, const ledsim_chipset_t *chipset,
                           ledsim_status_t status)
{
    switch (status) {
    case LEDSIM_ERR_WINDOWS:
        explain_windows(refusal, chipset);
        break;
    case LEDSIM_ERR_CLOCK:
        explain_clock(refusal);
        break;
    case LEDSIM_ERR_NO_MEMORY:
        explain_memory(refusal);
        break;
    case LEDSIM_ERR_TOO_LONG:
        explain_length(refusal);
        break;
    case LEDSIM_ERR_BITS_ALIKE:
    case LEDSIM_ERR_NO_LOW_TIME:
    case LEDSIM_ERR_SLOTS:
        explain_timing(refusal, status);
        break;
    case LEDSIM_ERR_IDLE_HIGH:
        explain_idle_level(refusal);
        break;
    case LEDSIM_ERR_NO_TRIPLET:
        g_string_append(refusal->text,
                        "FastLED has no timing for it; give --timing auto or T1,T2,T3");
        break;
    case LEDSIM_ERR_ORDER:
        g_string_append_printf(
            refusal->text, "its %s has a fixed form, so --order must have as many channels as %s",
            ws_region_name(ledsim_head_bytes(chipset) ? ws_head_of(chipset).region : WS_IN_TRAILER),
            chipset->order);
        break;
    default: {
        ledsim_esp_state_t state = ledsim_esp_state(refusal->port);
        g_string_append_printf(refusal->text, "%s: %s", refusal->bus->name,
                               ledsim_status_text(status));
        if (state.failed_call) {
            g_string_append_printf(refusal->text, " (%s gave %s)", state.failed_call,
                                   esp_err_to_name(state.last_error));
        }
    }
    }
}

void explain_refusal(const job_t *job, const bus_t *bus, const ledsim_esp_port_t *port,
                     ledsim_status_t status, GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    refusal_t refusal = {.job = job, .bus = bus, .port = port, .text = text};
    job_plan(job, bus, &job->plan_options, &refusal.plan);

    unsigned lane = bus->first_lane + (unsigned)MAX(refusal.plan.failed_lane, 0);
    if (refusal.plan.failed_lane >= 0)
        g_string_printf(text, "lane %u, %s: ", lane, job->lanes[lane].chipset->name);
    const peripheral_t *peripheral = bus->peripheral;
    g_autofree char *own_words =
        peripheral->explain_refusal ? peripheral->explain_refusal(status, &refusal.plan) : NULL;
    if (own_words)
        g_string_append(text, own_words);
    else
        explain_status(&refusal, job->lanes[lane].chipset, status);
    g_set_error_literal(error, CALL_ERROR, 0, text->str);
}
