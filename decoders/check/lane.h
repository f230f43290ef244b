/* One lane's decoder. Its parts, in the order that an edge passes them:
 *
 *     lane.c           takes edges, and holds back a first frame whose start is cut
 *     lane_pulses.c    judges one edge at a time, and is the definition of the rules
 *     lane_blocks.c    gives the same results for runs of ordinary bits, many at a time
 *     lane_frames.c    places bits in frames, and judges each frame's length
 *     lane_framing.c   judges a frame's head and trailer
 *     lane_lengths.c   compares the frames' lengths with one another
 *     lane_pixels.c    makes pixels of bits, and compares them
 *     lane_expected.c  finds the pixels to compare them with
 *     lane_verdict.c   sums up
 */
#ifndef LANE_H
#define LANE_H

#include "bounds.h"
#include "cycles.h"
#include "history.h"
#include "kernels/kernels.h"
#include "pauses.h"
#include "survey.h"
#include "tally.h"
#include "ws/checker.h"

#define MAX_LED_BITS (LEDSIM_MAX_CHANNELS * 16)
#define MAX_FRAMING_BITS (LEDSIM_MAX_FRAMING_BYTES * 8)
/* A pixel that is missing or surplus is worse than any wrong colour. */
#define MISSING_PIXEL_EXCESS INT32_MAX

typedef struct {
    wave_time_t rise, high;
} pulse_t;

/* The frame that is being read. */
typedef struct {
    uint64_t index;
    uint64_t bits;
    uint64_t lead_bits; /* before LED 0 */
    ws_region_t lead_region;
    bool starts_cut;
    uint64_t held_leds; /* where its start is cut, it was held back, so these two are known */
    bool held_ends_cut;
    uint64_t last_bits; /* the last one lowest; kept only for the history's first frames */
} frame_t;

/* A frame that waits to be compared with its neighbours. */
typedef struct {
    uint64_t bits; /* with head and trailer */
    wave_time_t start, last_bit;
    ws_place_t last_place;
    uint64_t last_pause_place, pause_step; /* in bits, or 0 */
    wave_time_t last_pause_time;
    bool is_cut;
    bool is_piece; /* of a frame that a pause split */
} logged_frame_t;

/* The comparison of a frame that the capture's start cuts. lane_expected.c explains it. */
typedef struct {
    bool is_assumed;
    uint64_t assumed_leds; /* 0 where both of its ends are cut */
    uint64_t compared;
    ws_finding_t wrong;
} cut_pixels_t;

/* The LED that is being read, and any bits that wait behind it. A frame's head is read into the
 * same place, and its trailer is what remains here at its end. */
typedef struct {
    uint64_t index;
    unsigned bits;
    uint8_t bytes[(MAX_LED_BITS + MAX_FRAMING_BITS) / 8 + 1];
    pulse_t *pulses; /* of those bits */
} led_t;

typedef struct {
    ws_result_t result;
    ws_lane_t settings;
    const ws_rules_t *rules;
    const kernels_t *kernels; /* NULL to judge every edge by itself */
    bounds_t bounds;
    survey_t survey;
    cycles_t cycles;
    trace_t *trace; /* NULL unless detail is kept */

    /* As edges arrive. */
    bool arrives_high;
    bool is_unknown;
    bool has_begun; /* the level has been known */
    bool has_risen;
    wave_time_t last_arrival, unknown_since;
    GArray *held; /* NULL unless edges are being held back */

    /* As they are judged. */
    bool is_high;
    bool pulse_is_whole; /* the latest high began inside the capture */
    bool awaits_low;     /* `pulse` is a bit whose low has not ended */
    bool has_rested;     /* low for a reset's time */
    wave_time_t last_edge;
    wave_time_t last_low; /* the latest that has ended */
    pulse_t pulse;
    pauses_t pauses;
    frame_t frame;
    ws_place_t last_place; /* of the last bit of the latest frame */
    uint64_t longest_frame_bits;
    history_t history;
    ws_histogram_t *histogram;

    bool makes_pixels;
    uint8_t channel_of[LEDSIM_MAX_CHANNELS];
    led_t led;
    /* A trailer as long as an LED could pass for one, so each LED waits for this many more bits. */
    unsigned lookahead_bits;
    const ws_pixel_t *expected;
    size_t expected_count;
    uint64_t lost_leds; /* the listed LED that the frame's first whole one is compared with */
    cut_pixels_t cut_pixels;
    /* Among bits that should have had the other value. */
    wave_time_t longest_wrong_one, shortest_wrong_zero;
    GArray *sample; /* of ws_frame_t */

    tally_t *tallies[WS_KIND_COUNT];      /* NULL until they are needed, to keep a lane small */
    tally_t *mild_tallies[WS_KIND_COUNT]; /* of the milder form, where one has been seen */
    tally_t far_highs[2]; /* those of the T0H and T1H errors that no width on a limit explains */
    GArray *lengths;      /* of tally_t: the uncut frames of each length */
    GArray *log;          /* of logged_frame_t */
    uint64_t split_leds;  /* of the first frame that was split, or 0 */
    bool is_length_confirmed;
    ws_finding_t *findings;
} lane_t;

/* The kind's tally, to read. */
static inline const tally_t *ws_tallied(const lane_t *lane, ws_kind_t kind)
{
    static const tally_t empty;
    return lane->tallies[kind] ? lane->tallies[kind] : &empty;
}

/* The same, to add to. */
static inline tally_t *ws_tally_of(lane_t *lane, ws_kind_t kind)
{
    if (!lane->tallies[kind])
        lane->tallies[kind] = g_new0(tally_t, 1);
    return lane->tallies[kind];
}

/* lane.c */
lane_t *ws_lane_new(const ws_lane_t *settings, size_t index, const ws_rules_t *rules);
void ws_lane_free(lane_t *lane);
void ws_lane_begin(lane_t *lane, const wave_info_t *info, const kernels_t *kernels);
void ws_lane_take_edges(lane_t *lane, wave_time_t base, const int32_t *edges, size_t count,
                        block_t *scratch);
void ws_lane_toggle_unknown(lane_t *lane, wave_time_t time);
void ws_lane_end(lane_t *lane, wave_time_t end);

/* lane_pulses.c */
void ws_judge_edge(lane_t *lane, wave_time_t time);
void ws_judge_unknown(lane_t *lane, wave_time_t time);
void ws_judge_end(lane_t *lane, wave_time_t end);
ws_kind_t ws_kind_of_time(ws_time_kind_t kind);
void ws_times_add(ws_times_t *times, uint64_t count, span_t extremes, wave_time_t sum);

/* lane_blocks.c. Judges edges that follow one another, and are not held back. The block is
 * scratch space. */
void ws_judge_edges(lane_t *lane, wave_time_t base, const int32_t *edges, size_t count,
                    block_t *block);

/* lane_frames.c. An index counts bits from the frame's start. */
tally_t *ws_mild_tally(lane_t *lane, ws_kind_t kind);
ws_place_t ws_place_of(const lane_t *lane, uint64_t index);
void ws_record(lane_t *lane, tally_t *tally, uint64_t index, ws_instance_t instance,
               int64_t excess);
void ws_frame_reset(lane_t *lane, uint64_t index);
void ws_frame_align(lane_t *lane, uint64_t bits, const uint8_t *opening, bool ends_cut);
void ws_frame_add_bit(lane_t *lane, bool value);
void ws_frame_end(lane_t *lane, bool ends_cut);

/* lane_framing.c */
/* Of a head or trailer that the lane's `led` holds, and that starts at `index`. */
void ws_judge_framing(lane_t *lane, const ws_framing_t *framing, uint64_t index);
/* Of one for which a frame that has ended had only so many bits. */
void ws_record_short_framing(lane_t *lane, const ws_framing_t *framing, unsigned bits);
/* Whether the part lets the line pause after the bit that was read last. */
bool ws_head_may_pause(const lane_t *lane);
/* Moves the findings that lie past the frame's LEDs into its trailer. */
void ws_place_trailer_findings(lane_t *lane, uint64_t data_bits);

/* lane_lengths.c */
tally_t *ws_tally_of_length(lane_t *lane, uint64_t leds);
void ws_lengths_add(lane_t *lane, const logged_frame_t *frame);
void ws_lengths_end(lane_t *lane);

/* lane_pixels.c */
void ws_pixels_begin_frame(lane_t *lane);
void ws_led_keep_bit(lane_t *lane, bool value);
void ws_pixels_add_bit(lane_t *lane, bool value);
/* Makes pixels of all the whole LEDs that wait, but for the last `kept_bits`. */
void ws_pixels_release(lane_t *lane, unsigned kept_bits);
void ws_pixels_add_block(lane_t *lane, const block_t *block, wave_time_t base);
void ws_record_pixel(lane_t *lane, ws_kind_t kind, uint64_t led, unsigned bit,
                     ws_instance_t instance, int64_t excess);
/* With NULL, the fault is one that no misread bit could explain. */
void ws_note_wrong_bit(lane_t *lane, const pulse_t *pulse);

/* lane_expected.c */
void ws_expected_begin_frame(lane_t *lane);
void ws_expected_end_frame(lane_t *lane, bool ends_cut);
void ws_expected_end(lane_t *lane, wave_time_t end);

/* lane_verdict.c. The second sets the findings and the verdict again, after a tally has changed. */
void ws_lane_sum_up(lane_t *lane);
void ws_lane_list_findings(lane_t *lane);

#endif
