/* What shows only when lanes are compared with one another. */
#include "check.h"
#include "lane.h"

/* A lane is compared with at most so many others, so that a wide capture stays quick. */
#define MOST_NEIGHBOURS 64
/* One frame is how a still strip is set once. It takes two to keep step. */
#define FEWEST_FRAMES_IN_STEP 2

static bool stops_beside(const lane_t *lane, const lane_t *other)
{
    uint64_t frames = lane->result.frames;
    return frames >= FEWEST_FRAMES_IN_STEP &&
           other->result.frames >= frames + HISTORY_LAST_FRAMES - 1 &&
           ws_history_goes_on(&other->history, lane->last_edge) &&
           ws_history_had_sent(&other->history, frames, lane->last_edge);
}

static void record_stop(lane_t *lane, const lane_t *other)
{
    ws_instance_t instance = {.place = lane->last_place,
                              .time = lane->last_edge,
                              .value = other->last_edge - lane->last_edge};
    lane->result.outlasted_by = &other->result;
    ws_tally_add(ws_tally_of(lane, WS_LANE_STOPS), &instance, 0, 0, NULL);
    ws_lane_list_findings(lane);
}

/* How many LEDs a frame lacks of another that it is the end of; 0 if it is not. Each LED keeps its
 * own bits, and passes the rest on as they arrive. */
static uint64_t leds_kept(const lane_t *lane, const past_frame_t *frame, const past_frame_t *whole)
{
    uint64_t mask = frame->bits < 64 ? (UINT64_C(1) << frame->bits) - 1 : UINT64_MAX;
    bool is_its_end = frame->bits < whole->bits && frame->start > whole->start &&
                      ABS(frame->end - whole->end) < (whole->end - whole->start) / 2 &&
                      !((frame->last_bits ^ whole->last_bits) & mask);
    uint64_t lacking = whole->bits - frame->bits;
    unsigned led_bits = lane->result.led_bits;
    return is_its_end && lacking % led_bits == 0 ? lacking / led_bits : 0;
}

static uint64_t leds_between(const lane_t *lane, const lane_t *upstream)
{
    for (uint64_t i = 0; i < MIN(lane->history.frames, HISTORY_FIRST_FRAMES); i++) {
        const past_frame_t *frame = &lane->history.first[i];
        for (uint64_t k = 0; k < MIN(upstream->history.frames, HISTORY_FIRST_FRAMES); k++) {
            const past_frame_t *whole = &upstream->history.first[k];
            if (!frame->is_cut && !whole->is_cut && leds_kept(lane, frame, whole))
                return leds_kept(lane, frame, whole);
        }
    }
    return 0;
}

static void compare(lane_t *lane, const lane_t *other)
{
    ws_result_t *result = &lane->result;
    if (!result->outlasted_by && stops_beside(lane, other))
        record_stop(lane, other);
    uint64_t leds = leds_between(lane, other);
    if (leds > result->leds_upstream) {
        result->upstream = &other->result;
        result->leds_upstream = leds;
    }
}

void ws_compare_lanes(const GPtrArray *results)
{
    /* A result is the first member of its lane. */
    lane_t *const *lanes = (lane_t *const *)results->pdata;
    for (guint i = 0; i < results->len; i++) {
        guint first = i - MIN(i, MOST_NEIGHBOURS / 2);
        for (guint k = first; k < MIN(results->len, first + MOST_NEIGHBOURS + 1); k++) {
            if (k != i)
                compare(lanes[i], lanes[k]);
        }
    }
}
