/* Finds the expected pixels of each frame, and those that the frame lacks.
 *
 * A frame that the capture's start cuts has lost its first LEDs, so it is compared with the end of
 * its list. That takes the strip's length. Where that was not given it is assumed, and any wrong
 * pixels of the frame are set aside until the other frames have borne the assumption out. */
#include "lane.h"

static void fetch(lane_t *lane)
{
    const ws_expected_t *expected = &lane->rules->expected;
    uint64_t listed_frames = lane->settings.expected_frames;
    uint64_t frame = lane->frame.index;
    if (expected->repeats && listed_frames)
        frame %= listed_frames;
    lane->expected_count = 0;
    lane->lost_leds = 0;
    if (expected->frame && frame < listed_frames) {
        lane->expected =
            expected->frame(expected->context, lane->result.index, frame, &lane->expected_count);
    }
}

static void align_cut_frame(lane_t *lane)
{
    const frame_t *frame = &lane->frame;
    uint64_t seen = frame->held_leds;
    uint64_t listed = lane->expected[lane->expected_count - 1].led + UINT64_C(1);
    uint64_t length = lane->result.leds ? lane->result.leds : MAX(listed, seen);
    /* `ledsim decode` lists such a frame from its first whole LED. */
    bool is_listed_as_seen = !lane->rules->expected.repeats &&
                             (listed == seen || (listed < seen && frame->held_ends_cut));
    if (is_listed_as_seen || seen >= (lane->result.leds ? length : UINT64_MAX))
        return;
    lane->cut_pixels.is_assumed = frame->held_ends_cut || !lane->result.leds;
    if (frame->held_ends_cut)
        return;
    lane->cut_pixels.assumed_leds = length;
    lane->lost_leds = length - seen;
    for (; lane->expected_count && lane->expected->led < lane->lost_leds; lane->expected++)
        lane->expected_count--;
}

void ws_expected_begin_frame(lane_t *lane)
{
    fetch(lane);
    if (lane->expected_count && lane->frame.lead_region == WS_IN_CUT_LED &&
        !lane->rules->expected.exhaustive)
        align_cut_frame(lane);
}

static void record_missing(lane_t *lane, wave_time_t time)
{
    for (; lane->expected_count; lane->expected_count--, lane->expected++) {
        ws_instance_t instance = {.time = time, .wanted = lane->expected->color, .missing = true};
        ws_note_wrong_bit(lane, NULL);
        ws_record_pixel(lane, WS_PIXEL, lane->expected->led - lane->lost_leds, 0, instance,
                        MISSING_PIXEL_EXCESS);
    }
}

void ws_expected_end_frame(lane_t *lane, bool ends_cut)
{
    /* A simulation's recording loses nothing. */
    if (!ends_cut || lane->rules->expected.exhaustive)
        record_missing(lane, lane->pulse.rise + lane->pulse.high);
    if (lane->cut_pixels.is_assumed && !lane->frame.index) {
        lane->cut_pixels.wrong = ws_tallied(lane, WS_PIXEL)->finding;
        lane->cut_pixels.compared = lane->result.pixels_compared;
        *ws_tally_of(lane, WS_PIXEL) = (tally_t){0};
    }
}

static void settle_cut_frame(lane_t *lane)
{
    ws_result_t *result = &lane->result;
    const ws_finding_t *wrong = &lane->cut_pixels.wrong;
    ws_finding_t *all = &ws_tally_of(lane, WS_PIXEL)->finding;
    if (result->uncut_frames && result->usual_leds == lane->cut_pixels.assumed_leds) {
        all->worst = all->count ? all->worst : wrong->worst;
        all->first = wrong->first;
        all->count += wrong->count;
        all->frames++;
        return;
    }
    result->pixels_compared -= lane->cut_pixels.compared;
    if (!result->uncut_frames)
        result->unproved |= WS_PIXELS_UNPLACED;
}

void ws_expected_end(lane_t *lane, wave_time_t end)
{
    if (lane->cut_pixels.wrong.count)
        settle_cut_frame(lane);
    /* A required lane with no bits has no-data, which says it all. */
    if (!lane->result.has_expected || (!lane->result.bits && lane->settings.required))
        return;
    while (!lane->rules->expected.repeats && lane->frame.index < lane->settings.expected_frames) {
        fetch(lane);
        record_missing(lane, end);
        ws_frame_reset(lane, lane->frame.index + 1);
    }
    if (!lane->result.pixels_compared)
        lane->result.unproved |= WS_PIXELS_UNPLACED;
}
