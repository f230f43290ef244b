/* Advice must work, so each change of settings that a report might advise is tried first. One
 * checker takes every lane once for each change, so that all are tried in one pass. */
#include "check.h"

#include <string.h>

/* The tried lanes are not in step, so each keeps its own copy of the expected pixels. */
typedef struct {
    const ws_expected_t *source;
    size_t lane_count;
    GPtrArray *copies; /* for each tried lane, an array of ws_pixel_t */
} shared_pixels_t;

static const ws_pixel_t *copy_frame(void *context, size_t lane, uint64_t frame, size_t *count)
{
    shared_pixels_t *shared = context;
    const ws_pixel_t *pixels =
        shared->source->frame(shared->source->context, lane % shared->lane_count, frame, count);
    g_free(shared->copies->pdata[lane]);
    shared->copies->pdata[lane] = g_memdup2(pixels, *count * sizeof *pixels);
    return shared->copies->pdata[lane];
}

static ws_lane_t changed_lane(const ledsim_check_t *check, size_t index, const ws_change_t *change)
{
    const ws_result_t *result = check->lanes->pdata[index];
    ws_lane_t lane = ws_check_lane(check, index, result->channel);
    if (change->chipset) {
        lane.chipset = change->chipset;
        lane.order = check->settings.order_is_named ? lane.order : NULL;
    }
    lane.order = *change->order ? change->order : lane.order;
    lane.inverts = change->inverts;
    return lane;
}

static ws_trial_t sum_up(const ledsim_check_t *check, const ws_checker_t *checker,
                         const ws_change_t *change, size_t first_lane)
{
    g_autoptr(GPtrArray) lanes = g_ptr_array_new();
    for (size_t i = 0; i < check->lanes->len; i++)
        g_ptr_array_add(lanes, (void *)ws_checker_result(checker, first_lane + i));
    ws_compare_lanes(lanes);
    ws_trial_t trial = {*change, check->doubtful->len ? WS_INCONCLUSIVE : WS_PASS, 0};
    for (guint i = 0; i < lanes->len; i++) {
        const ws_result_t *lane = lanes->pdata[i];
        bool is_mended = lane->verdict != WS_FAIL && lane->pixels && !lane->too_coarse &&
                         !ws_finding(lane, WS_POLARITY);
        trial.verdict = MAX(trial.verdict, is_mended ? lane->verdict : WS_FAIL);
        trial.mended_lanes |= (uint64_t)is_mended << i;
    }
    return trial;
}

bool ws_check_try(ledsim_check_t *check, const ws_capture_t *capture, const ws_change_t *changes,
                  size_t count, GError **error)
{
    size_t lane_count = check->lanes->len;
    check->was_tried = lane_count <= WS_MOST_TRIED_LANES;
    if (!count || !check->was_tried)
        return true;
    ws_lane_t *lanes = g_new(ws_lane_t, count * lane_count);
    for (size_t i = 0; i < count * lane_count; i++)
        lanes[i] = changed_lane(check, i % lane_count, &changes[i / lane_count]);

    ws_rules_t rules = check->settings.rules;
    rules.listener = (ws_listener_t){0};
    rules.keeps_detail = false;
    g_autoptr(GPtrArray) copies = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_set_size(copies, (gint)(count * lane_count));
    shared_pixels_t shared = {&check->settings.rules.expected, lane_count, copies};
    rules.expected.frame = rules.expected.frame ? copy_frame : NULL;
    rules.expected.context = &shared;

    g_autoptr(ws_checker_t) checker = ws_checker_new(lanes, count * lane_count, &rules);
    g_free(lanes);
    if (!capture->replay(capture->context, ws_checker_sink(checker), error))
        return false;
    for (size_t i = 0; i < count; i++) {
        ws_trial_t trial = sum_up(check, checker, &changes[i], i * lane_count);
        g_array_append_val(check->trials, trial);
    }
    return true;
}
