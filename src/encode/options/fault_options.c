#include "fault_options.h"

#include "espsim/parse.h"

#define MAX_SAMPLERATE_HZ UINT64_C(100000000000)

const option_group_t fault_options = {
    "Faults",
    (const option_t[]){
        {"irq-latency", 0, "TIME", "Run each interrupt this late"},
        {"bus-stall", 0, "TIME@TIME",
         "Starve DMA once: 20us@1ms is for 20 us, from 1 ms after the first bit; 20us@start is as "
         "the first transfer starts"},
        {"bus-load", 0, "PERCENT", "Let Wi-Fi or audio take that share of memory, in bursts"},
        {"jitter", 0, "TIME", "Move each edge by up to this much"},
        {"clock-error", 0, "PERCENT",
         "Make the source clock this much too fast, or too slow if negative"},
        {"seed", 0, "N", "Seed for the faults and the random pattern (default 0)"},
        {"assume", 0, "LIST",
         "Change the model's assumed figures, as in parlio-restart=8us,underrun=low"},
        {"samplerate", 0, "RATE",
         "Sample the waveform as an analyser at this rate would (default: exact edges)"},
        {0},
    },
};

static bool read_stall(const options_t *options, espsim_faults_t *faults, GError **error)
{
    const char *text = option_text(options, "bus-stall");
    if (!text)
        return true;
    if (!espsim_parse_stall(text, faults))
        return FAIL(error, "--bus-stall takes a length and a start, such as 20us@1ms, not '%s'",
                    text);
    return faults->stall_length <= WAVE_S || FAIL(error, "--bus-stall lasts at most 1 s");
}

static bool read_assumptions(const options_t *options, espsim_assumed_t *assumed, GError **error)
{
    const char *list = option_text(options, "assume");
    g_auto(GStrv) settings = g_strsplit(list ? list : "", ",", -1);
    for (char **setting = settings; *setting; setting++) {
        g_autoptr(GError) cause = NULL;
        if (!espsim_assume(assumed, g_strstrip(*setting), &cause))
            return FAIL(error, "--assume: %s", cause->message);
    }
    return true;
}

bool faults_read(const options_t *options, espsim_config_t *chip, probe_settings_t *probe,
                 GError **error)
{
    espsim_faults_t *faults = &chip->faults;
    uint32_t seed = 0;
    if (!option_count(options, "seed", 0, UINT32_MAX, &seed, error))
        return false;
    faults->seed = seed;
    return read_assumptions(options, &chip->assumed, error) &&
           option_time(options, "irq-latency", 0, WAVE_S, &chip->assumed.irq_latency, error) &&
           read_stall(options, faults, error) &&
           option_percent(options, "bus-load", 0, 100, &faults->bus_load_percent, error) &&
           option_percent(options, "clock-error", -50, 50, &faults->clock_error_percent, error) &&
           option_time(options, "jitter", 0, 100 * WAVE_US, &probe->jitter, error) &&
           option_rate(options, "samplerate", 1000, MAX_SAMPLERATE_HZ, &probe->samplerate_hz,
                       error);
}
