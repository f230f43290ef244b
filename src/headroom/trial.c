#include "trial.h"

#include "report/verdict_cause.h"

#include <string.h>

#define FNV_PRIME UINT64_C(0x100000001b3)

/* One lane's pixels, in little memory. */
typedef struct {
    char *name;
    GArray *digests; /* of uint64_t, one for each frame */
    wave_time_t last_frame_start;
} lane_pixels_t;

struct baseline {
    const headroom_design_t *design;
    GPtrArray *lanes; /* of lane_pixels_t */
    char *failure;
    wave_time_t frame_time;
};

static void lane_pixels_free(void *data)
{
    lane_pixels_t *lane = data;
    g_free(lane->name);
    g_array_unref(lane->digests);
    g_free(lane);
}

static GArray *digests_of(GPtrArray *heard, size_t lane)
{
    while (heard->len <= lane)
        g_ptr_array_add(heard, g_array_new(false, true, sizeof(uint64_t)));
    return heard->pdata[lane];
}

static void forget_pixels(void *heard)
{
    g_ptr_array_set_size(heard, 0);
}

static void hear_pixel(void *heard, size_t lane, uint64_t frame, uint64_t led,
                       const ws_color_t *color)
{
    GArray *digests = digests_of(heard, lane);
    if (digests->len <= frame)
        g_array_set_size(digests, (guint)frame + 1);
    uint64_t *digest = &g_array_index(digests, uint64_t, frame);
    *digest = (*digest ^ (led + 1)) * FNV_PRIME;
    for (size_t i = 0; i < G_N_ELEMENTS(color->channel); i++)
        *digest = (*digest ^ color->channel[i]) * FNV_PRIME;
}

/* Sets *lanes, of lane_pixels_t, only where there is a report. */
static report_t *run_design(const headroom_design_t *design, const headroom_trial_t *trial,
                            GPtrArray **lanes, GError **error)
{
    g_autoptr(GPtrArray) heard = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    ws_listener_t listener = {.begin = forget_pixels, .pixel = hear_pixel, .context = heard};
    report_t *report = design->run(design->context, trial, &listener, error);
    if (!report)
        return NULL;
    *lanes = g_ptr_array_new_with_free_func(lane_pixels_free);
    for (guint i = 0; i < report->lanes->len; i++) {
        const ws_result_t *result = report->lanes->pdata[i];
        lane_pixels_t *lane = g_new(lane_pixels_t, 1);
        *lane =
            (lane_pixels_t){g_strdup(result->name), g_array_ref(digests_of(heard, result->index)),
                            result->last_frame_start};
        g_ptr_array_add(*lanes, lane);
    }
    return report;
}

static wave_time_t shortest_frame_time(const report_t *report)
{
    wave_time_t shortest = 0;
    for (guint i = 0; i < report->lanes->len; i++) {
        const ws_result_t *lane = report->lanes->pdata[i];
        const ws_times_t *periods = &lane->times[WS_TIME_PERIOD];
        wave_time_t time = lane->frames ? (wave_time_t)(periods->sum / (double)lane->frames) : 0;
        if (time && (!shortest || time < shortest))
            shortest = time;
    }
    return shortest;
}

baseline_t *baseline_new(const headroom_design_t *design, const headroom_trial_t *quiet,
                         GError **error)
{
    GPtrArray *lanes = NULL;
    g_autoptr(report_t) report = run_design(design, quiet, &lanes, error);
    if (!report)
        return NULL;
    baseline_t *baseline = g_new(baseline_t, 1);
    *baseline = (baseline_t){
        .design = design,
        .lanes = lanes,
        .failure = report_verdict(report) == WS_PASS ? NULL : verdict_cause(report),
        .frame_time = shortest_frame_time(report),
    };
    return baseline;
}

void baseline_free(baseline_t *baseline)
{
    if (!baseline)
        return;
    g_ptr_array_unref(baseline->lanes);
    g_free(baseline->failure);
    g_free(baseline);
}

const char *baseline_failure(const baseline_t *baseline)
{
    return baseline->failure;
}

wave_time_t baseline_frame_time(const baseline_t *baseline)
{
    return baseline->frame_time;
}

static char *lane_difference(const lane_pixels_t *quiet, const lane_pixels_t *tried, bool is_timed)
{
    for (guint i = 0; i < MIN(quiet->digests->len, tried->digests->len); i++) {
        if (g_array_index(quiet->digests, uint64_t, i) !=
            g_array_index(tried->digests, uint64_t, i))
            return g_strdup_printf("%s: Frame %u has other pixels than without the fault.",
                                   quiet->name, i);
    }
    /* A slower driver fits fewer frames into its time, but one that has given up stops early. */
    bool is_still_sending = tried->last_frame_start >= quiet->last_frame_start / 2;
    if (quiet->digests->len == tried->digests->len || (is_timed && is_still_sending))
        return NULL;
    return g_strdup_printf("%s: The number of frames, %u without the fault, becomes %u.",
                           quiet->name, quiet->digests->len, tried->digests->len);
}

static char *keep_first_sentence(char *text)
{
    char *end = strstr(text, ". ");
    if (end)
        end[1] = '\0';
    return text;
}

char *trial_failure(const baseline_t *baseline, const headroom_trial_t *trial)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) lanes = NULL;
    g_autoptr(report_t) report = run_design(baseline->design, trial, &lanes, &error);
    if (!report)
        return g_strconcat(error->message, ".", NULL);
    if (report_verdict(report) != WS_PASS)
        return keep_first_sentence(verdict_cause(report));
    if (lanes->len != baseline->lanes->len)
        return g_strdup_printf("The number of lanes, %u without the fault, becomes %u.",
                               baseline->lanes->len, lanes->len);
    char *difference = NULL;
    for (guint i = 0; i < lanes->len && !difference; i++)
        difference =
            lane_difference(baseline->lanes->pdata[i], lanes->pdata[i], baseline->design->is_timed);
    return difference;
}
