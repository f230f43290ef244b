#include "job.h"

#include <math.h>
#include <string.h>

#include "espsim/parse.h"
#include "wave/quantity.h"

#define DEFAULT_LEDS 64
#define FASTEST_CLOCK_HZ 240000000u
#define FASTEST_SAMPLERATE_HZ UINT64_C(100000000000)

const option_group_t timing_options = {
    "Timing",
    (const option_t[]){
        {"timing", 0, "TIMING",
         "auto (default) fits the datasheet. fastled, or a triplet T1,T2,T3 in ns, is used as it "
         "is. a/b alternates over the lanes."},
        {"clock", 0, "RATE", "The slot clock (default: the peripheral's, if it serves)"},
        {"slots", 0, "N", "Slots a bit"},
        {"overclock", 0, "X", "Divide the triplet by X"},
        {"latch", 0, "TIME", "Idle time after a frame (default 300us, or the longest reset)"},
        {"single-buffer", 0, NULL, "Halve the memory: encode a frame only after the last is sent"},
        {0},
    },
};

const option_group_t fault_options = {
    "Faults",
    (const option_t[]){
        {"irq-latency", 0, "TIME", "Run each interrupt this late"},
        {"bus-stall", 0, "TIME@TIME", "Starve DMA for so long, so long after the first bit"},
        {"bus-load", 0, "PERCENT", "Let Wi-Fi or audio take that share of memory, in bursts"},
        {"jitter", 0, "TIME", "Move each edge by up to this much"},
        {"clock-error", 0, "PERCENT", "Run the source clock so much too fast, or slow if negative"},
        {"seed", 0, "N", "Seed for the faults and the random pattern (default 0)"},
        {"assume", 0, "LIST",
         "Change the model's assumed figures, as in parlio-restart=8us,underrun=low"},
        {"samplerate", 0, "RATE", "Record as an analyser at that rate would, not exact edges"},
        {0},
    },
};

static bool option_percent(const options_t *options, const char *name, double min, double max,
                           double *value, GError **error)
{
    const char *text = option_text(options, name);
    if (!text)
        return true;
    g_autofree char *number = g_strndup(text, strlen(text) - (g_str_has_suffix(text, "%") ? 1 : 0));
    return (wave_parse_number(number, value) && min <= *value && *value <= max) ||
           FAIL(error, "--%s takes a percentage from %g to %g, not '%s'", name, min, max, text);
}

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

static bool read_faults(job_t *job, const options_t *options, GError **error)
{
    espsim_config_t *chip = &job->board.chip;
    espsim_faults_t *faults = &chip->faults;
    faults->seed = job->picture.seed;
    return read_assumptions(options, &chip->assumed, error) &&
           option_time(options, "irq-latency", 0, WAVE_S, &chip->assumed.irq_latency, error) &&
           read_stall(options, faults, error) &&
           option_percent(options, "bus-load", 0, 100, &faults->bus_load_percent, error) &&
           option_percent(options, "clock-error", -50, 50, &faults->clock_error_percent, error) &&
           option_time(options, "jitter", 0, 100 * WAVE_US, &job->jitter, error) &&
           option_rate(options, "samplerate", 1000, FASTEST_SAMPLERATE_HZ, &job->samplerate_hz,
                       error);
}

static bool parse_triplet_time(const char *text, uint16_t *time_ns)
{
    double ns = 0;
    wave_time_t time = 0;
    if (wave_parse_time(text, &time))
        ns = (double)time / WAVE_NS;
    else if (!wave_parse_number(text, &ns))
        return false;
    if (ns < 1 || ns > UINT16_MAX)
        return false;
    *time_ns = (uint16_t)lround(ns);
    return true;
}

static bool parse_timing(const char *text, ledsim_timing_t *timing, GError **error)
{
    static const char *const modes[] = {"auto", "fastled", NULL};
    for (unsigned i = 0; modes[i]; i++) {
        timing->mode = i ? LEDSIM_TIMING_FASTLED : LEDSIM_TIMING_AUTO;
        if (g_ascii_strcasecmp(text, modes[i]) == 0)
            return true;
    }
    if (nearest_name(text, modes)) {
        fail_unknown(error, "timing", text, modes);
        return false;
    }
    timing->mode = LEDSIM_TIMING_CUSTOM;
    g_auto(GStrv) times = g_strsplit(text, ",", -1);
    return (g_strv_length(times) == 3 && parse_triplet_time(times[0], &timing->triplet.t1_ns) &&
            parse_triplet_time(times[1], &timing->triplet.t2_ns) &&
            parse_triplet_time(times[2], &timing->triplet.t3_ns)) ||
           FAIL(error,
                "--timing takes auto, fastled, or three times of 1 to %d ns such as 350,600,350, "
                "not '%s'",
                UINT16_MAX, text);
}

static bool read_timings(job_t *job, const char *list, GError **error)
{
    g_auto(GStrv) items = g_strsplit(list, "/", -1);
    guint count = g_strv_length(items);
    for (unsigned i = 0; i < job->lane_count; i++) {
        if (!parse_timing(g_strstrip(items[i % count]), &job->timings[i], error))
            return false;
    }
    return count <= job->lane_count ||
           FAIL(error, "--timing '%s' lists more timings than there are lanes", list);
}

static bool read_plan_options(job_t *job, const options_t *options, GError **error)
{
    ledsim_plan_options_t *plan = &job->plan_options;
    uint64_t clock_hz = 0;
    double overclock = 1;
    wave_time_t latch = 0;
    if (!option_rate(options, "clock", LEDSIM_MIN_CLOCK_HZ, FASTEST_CLOCK_HZ, &clock_hz, error) ||
        !option_count(options, "slots", 3, LEDSIM_MAX_BIT_SLOTS, &plan->bit_slots, error) ||
        !option_number(options, "overclock", 0.1, 10, &overclock, error) ||
        !option_time(options, "latch", WAVE_US, LEDSIM_MAX_LATCH_US * WAVE_US, &latch, error))
        return false;
    plan->clock_hz = (uint32_t)clock_hz;
    plan->overclock_permille = (uint32_t)lround(overclock * 1000);
    plan->latch_us = (uint32_t)((latch + WAVE_US - 1) / WAVE_US);
    job->single_buffer = option_given(options, "single-buffer");
    const char *timings = option_text(options, "timing");
    return !timings || read_timings(job, timings, error);
}

static bool count_lanes(job_t *job, const options_t *options, GError **error)
{
    size_t called_for = lanes_required(job->lane_list);
    size_t in_file = job->picture.file ? pixel_set_lanes(job->picture.file) : 0;
    if (called_for && called_for < in_file) {
        return FAIL(error, "the pixel file has %zu lanes, and the options call for only %zu",
                    in_file, called_for);
    }
    size_t count = MAX(called_for, in_file);
    job->lane_count =
        (unsigned)(count ? count : MAX(lanes_listed(job->lane_list), option_pin_count(options)));
    return true;
}

/* A lane that a pixel file leaves out is as long as the first that it has. */
static uint32_t default_leds(const pixel_set_t *file, uint32_t lane)
{
    uint32_t leds = file ? pixel_set_lane_leds(file, lane) : DEFAULT_LEDS;
    for (uint32_t other = 0; !leds; other++)
        leds = pixel_set_lane_leds(file, other);
    return leds;
}

static bool describe_lanes(job_t *job, GError **error)
{
    for (unsigned i = 0; i < job->lane_count; i++) {
        ws_lane_t *lane = &job->lanes[i];
        *lane = lanes_at(job->lane_list, i);
        if (!lane->leds)
            lane->leds = default_leds(job->picture.file, i);
        lane->called_for = true;
        lane->expected_frames = job->picture.frames;
        if (lane->leds > LEDSIM_MAX_LEDS)
            return FAIL(error, "a lane has at most %u LEDs, not %u", LEDSIM_MAX_LEDS, lane->leds);
        if (!picture_suits(&job->picture, lane, error))
            return false;
    }
    return true;
}

job_t *job_new(const options_t *options, GError **error)
{
    job_t *job = g_new0(job_t, 1);
    uint32_t seed = 0;
    job->lane_list = lanes_from_options(options, error);
    if (job->lane_list && option_count(options, "seed", 0, UINT32_MAX, &seed, error) &&
        picture_read(&job->picture, options, seed, error) && count_lanes(job, options, error) &&
        board_read(&job->board, options, job->lane_count, error) && describe_lanes(job, error) &&
        read_plan_options(job, options, error) && read_faults(job, options, error))
        return job;
    job_free(job);
    return NULL;
}

void job_set_frames(job_t *job, uint32_t frames)
{
    job->picture.frames = frames;
    for (unsigned i = 0; i < job->lane_count; i++)
        job->lanes[i].expected_frames = frames;
}

void job_free(job_t *job)
{
    if (!job)
        return;
    g_clear_pointer(&job->lane_list, lanes_free);
    picture_clear(&job->picture);
    g_free(job);
}

void job_strips(const job_t *job, const bus_t *bus, ledsim_strip_t strips[LEDSIM_MAX_LANES])
{
    memset(strips, 0, LEDSIM_MAX_LANES * sizeof strips[0]);
    for (unsigned i = 0; i < bus->lane_count; i++) {
        const ws_lane_t *lane = &job->lanes[bus->first_lane + i];
        unsigned plainest = lane->chipset->bits_per_channel == 16 ? LEDSIM_RGB16 : LEDSIM_RGB8;
        strips[i] = (ledsim_strip_t){.leds = lane->leds,
                                     .format = plainest + (unsigned)strlen(lane->order) - 3,
                                     .chipset = lane->chipset,
                                     .order = lane->order,
                                     .timing = job->timings[bus->first_lane + i]};
    }
}

ledsim_status_t job_plan(const job_t *job, const bus_t *bus, const ledsim_plan_options_t *options,
                         ledsim_plan_t *plan)
{
    ledsim_esp_port_t port;
    ledsim_esp_config_t config = board_port_config(&job->board, bus);
    ledsim_strip_t strips[LEDSIM_MAX_LANES];
    job_strips(job, bus, strips);
    *plan = (ledsim_plan_t){.failed_lane = -1};
    ledsim_status_t status = bus->init(&port, &config);
    return status ? status : ledsim_plan(&port.port, options, strips, plan);
}
