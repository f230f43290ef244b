#include "timing_options.h"

#include <math.h>

#include "wave/quantity.h"

#define MAX_CLOCK_HZ 240000000u

static const char *mode_name_at(size_t index)
{
    static const char *const names[] = {
        [LEDSIM_TIMING_AUTO] = "auto", [LEDSIM_TIMING_FASTLED] = "fastled"};
    return index < G_N_ELEMENTS(names) ? names[index] : NULL;
}

const option_group_t timing_options = {
    "Timing",
    (const option_t[]){
        {"timing", 0, "TIMING",
         "auto (default) fits the datasheet. fastled, or a triplet T1,T2,T3 in ns, is used as it "
         "is. a/b alternates over the lanes.",
         .choices = mode_name_at},
        {"clock", 0, "RATE",
         "The slot clock (default: the peripheral's usual one, or another where that does not "
         "work)"},
        {"slots", 0, "N", "How many slots one bit takes"},
        {"overclock", 0, "X", "Aim for times that are X times shorter"},
        {"latch", 0, "TIME", "Idle time after a frame (default 300us, or the longest reset)"},
        {"single-buffer", 0, NULL, "Halve the memory: encode a frame only after the last is sent"},
        {0},
    },
};

/* A number with no unit is in nanoseconds, as FastLED writes its triplets. */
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
    g_autofree const char **modes = choices_list(mode_name_at);
    for (unsigned mode = 0; modes[mode]; mode++) {
        timing->mode = mode;
        if (g_ascii_strcasecmp(text, modes[mode]) == 0)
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

static bool read_lane_timings(const options_t *options, timing_settings_t *settings, GError **error)
{
    const char *list = option_text(options, "timing");
    if (!list)
        return true;
    settings->as_typed = g_strdup(list);
    settings->lanes = g_array_new(FALSE, FALSE, sizeof(ledsim_timing_t));
    g_auto(GStrv) items = g_strsplit(list, "/", -1);
    for (char **item = items; *item; item++) {
        ledsim_timing_t timing = {0};
        if (!parse_timing(g_strstrip(*item), &timing, error))
            return false;
        g_array_append_val(settings->lanes, timing);
    }
    return true;
}

bool timing_settings_read(const options_t *options, timing_settings_t *settings, GError **error)
{
    *settings = (timing_settings_t){.single_buffer = option_given(options, "single-buffer")};
    ledsim_plan_options_t *plan = &settings->plan_options;
    uint64_t clock_hz = 0;
    double overclock = 1;
    wave_time_t latch = 0;
    if (!option_rate(options, "clock", LEDSIM_MIN_CLOCK_HZ, MAX_CLOCK_HZ, &clock_hz, error) ||
        !option_count(options, "slots", 3, LEDSIM_MAX_BIT_SLOTS, &plan->bit_slots, error) ||
        !option_number(options, "overclock", 0.1, 10, &overclock, error) ||
        !option_time(options, "latch", WAVE_US, LEDSIM_MAX_LATCH_US * WAVE_US, &latch, error))
        return false;
    plan->clock_hz = (uint32_t)clock_hz;
    plan->overclock_permille = (uint32_t)lround(overclock * 1000);
    plan->latch_us = (uint32_t)((latch + WAVE_US - 1) / WAVE_US);
    return read_lane_timings(options, settings, error);
}
