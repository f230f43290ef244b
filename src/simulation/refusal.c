#include "refusal.h"

#include "cli/quantity.h"
#include "esp_err.h"

#define ANY_CHIPS_MEMORY (64u << 20)

typedef struct {
    const job_t *job;
    const bus_t *bus;
    const ledsim_esp_port_t *port;
    ledsim_strip_t strips[LEDSIM_MAX_LANES];
    ledsim_plan_t plan; /* as far as it got */
    GString *text;
} refusal_t;

/* Tries the port's own choice of clock, and then of slots too. */
static void suggest_clock(refusal_t *refusal)
{
    ledsim_plan_options_t options = refusal->job->plan_options;
    ledsim_plan_t plan;
    options.clock_hz = 0;
    bool keeps_slots = !ledsim_plan(&refusal->port->port, &options, refusal->strips, &plan);
    options.bit_slots = 0;
    if (!keeps_slots && ledsim_plan(&refusal->port->port, &options, refusal->strips, &plan))
        return;
    g_string_append_printf(refusal->text, "; --clock %.10gMHz", plan.request_hz / 1e6);
    if (!keeps_slots)
        g_string_append_printf(refusal->text, " --slots %u", plan.bit_slots);
    g_string_append(refusal->text, " would serve");
}

static void explain_windows(refusal_t *refusal, const ledsim_chipset_t *chipset)
{
    const ledsim_plan_options_t *options = &refusal->job->plan_options;
    if (options->clock_hz) {
        g_string_append_printf(refusal->text, "at %s no whole number of slots",
                               format_rate(ledsim_clock_hz(&refusal->plan.clock)).text);
    } else {
        g_string_append_printf(refusal->text, "no clock of %s", refusal->bus->name);
    }
    g_string_append_printf(refusal->text, " puts both T0H inside %u-%u ns and T1H inside %u-",
                           chipset->t0h.min_ns, chipset->t0h.max_ns, chipset->t1h.min_ns);
    g_string_append_printf(refusal->text, chipset->t1h.max_ns ? "%u ns" : " ns",
                           chipset->t1h.max_ns);
    if (options->bit_slots)
        g_string_append_printf(refusal->text, " with %u slots a bit", options->bit_slots);
    suggest_clock(refusal);
}

static void explain_memory(refusal_t *refusal)
{
    const job_t *job = refusal->job;
    const espsim_config_t *chip = &job->board.chip;
    espsim_memory_t fastest = espsim_fastest_psram(chip->chip);
    g_string_append_printf(refusal->text, "%s of %s %s not fit in the %s's ",
                           job->single_buffer ? "a buffer" : "two buffers",
                           format_bytes(refusal->plan.layout.buffer_bytes).text,
                           job->single_buffer ? "does" : "do", chip->chip->title);
    if (chip->psram == ESPSIM_MEMORY_SRAM || refusal->bus->peripheral == PERIPHERAL_UART)
        g_string_append(refusal->text, "internal RAM");
    else
        g_string_append_printf(refusal->text, "memory, with %s PSRAM",
                               espsim_memory_name(chip->psram));
    g_string_append(refusal->text, "; try fewer LEDs or a slower --clock");
    if (!job->single_buffer)
        g_string_append(refusal->text, ", or --single-buffer");
    if (chip->psram != fastest)
        g_string_append_printf(refusal->text, ", or --memory %s", espsim_memory_name(fastest));
}

static void explain_clock(refusal_t *refusal)
{
    g_string_append_printf(refusal->text, "%s on the %s cannot make a clock of %s",
                           refusal->bus->name, refusal->job->board.chip.chip->title,
                           format_rate(refusal->job->plan_options.clock_hz).text);
    suggest_clock(refusal);
}

static void explain_timing(refusal_t *refusal, ledsim_status_t status)
{
    const ledsim_encoder_t *encoder = refusal->port->port.encoder;
    if (refusal->plan.clock.cycles) {
        g_string_append_printf(refusal->text, "at %s, ",
                               format_rate(ledsim_clock_hz(&refusal->plan.clock)).text);
    }
    if (status == LEDSIM_ERR_SLOTS) {
        g_string_append_printf(refusal->text, "the bit does not fit: %s sends %u to %u slots a bit",
                               refusal->bus->name, encoder->min_bit_slots, encoder->max_bit_slots);
    } else {
        g_string_append(refusal->text, ledsim_status_text(status));
    }
    g_string_append(refusal->text, "; change --timing, --slots or --clock");
}

static void explain_length(refusal_t *refusal)
{
    uint32_t limit = refusal->port->port.max_transfer_bytes;
    const ledsim_plan_t *plan = &refusal->plan;
    if (limit &&
        (uint64_t)plan->wire_bytes * plan->bit_slots * plan->layout.width < ANY_CHIPS_MEMORY) {
        g_string_append_printf(refusal->text,
                               "a transfer on %s holds %s bytes, too few to reach a place where "
                               "every lane ends an LED; try a slower --clock or fewer lanes",
                               refusal->bus->name, format_count(limit).text);
    } else {
        g_string_append_printf(refusal->text,
                               "the frame is too long for %s; try fewer LEDs or a slower --clock",
                               refusal->bus->name);
    }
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
        g_string_append_printf(
            refusal->text,
            "the part idles high, and %s cannot hold a line high between frames; "
            "try --peripheral parlio, spi or uart",
            refusal->bus->name);
        break;
    case LEDSIM_ERR_NO_TRIPLET:
        g_string_append(refusal->text,
                        "FastLED has no timing for it; give --timing auto or T1,T2,T3");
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
    job_strips(job, bus, refusal.strips);
    ledsim_plan(port->port.ops ? &port->port : NULL, &job->plan_options, refusal.strips,
                &refusal.plan);

    unsigned lane = bus->first_lane + (unsigned)MAX(refusal.plan.failed_lane, 0);
    if (refusal.plan.failed_lane >= 0)
        g_string_printf(text, "lane %u, %s: ", lane, job->lanes[lane].chipset->name);
    explain_status(&refusal, job->lanes[lane].chipset, status);
    g_set_error_literal(error, CALL_ERROR, 0, text->str);
}
