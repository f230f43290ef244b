/* What the checker found on a lane. On a part that idles high, "high" and "low" are the other way
 * up throughout. */
#ifndef WS_RESULTS_H
#define WS_RESULTS_H

#include "ledsim/chipset.h"
#include "wave/stream.h"
#include "ws/evidence.h"
#include "ws/framing.h"
#include "ws/kinds.h"

/* From best to worst. */
typedef enum {
    WS_PASS,
    WS_INCONCLUSIVE,
    WS_FAIL,
} ws_verdict_t;

/* What a channel seems to carry, whatever the lane's settings say. */
typedef enum {
    WS_SIGNAL_LED, /* or anything that might be */
    WS_SIGNAL_CONSTANT,
    WS_SIGNAL_CLOCK,
    WS_SIGNAL_SLOW,
} ws_signal_t;

/* Red, green, blue, then whites, at the part's depth. Channels that the part lacks are 0. */
typedef struct {
    uint16_t channel[LEDSIM_MAX_CHANNELS];
} ws_color_t;

static inline unsigned ws_whites(const ws_color_t *color)
{
    return (unsigned)color->channel[3] + color->channel[4] + color->channel[5];
}

#define WS_EXCERPT_EDGES 48

/* The edges around a place. */
typedef struct {
    bool starts_high; /* on the wire, before the first of them */
    unsigned count;
    wave_time_t edges[WS_EXCERPT_EDGES];
} ws_excerpt_t;

/* One instance of a finding. */
typedef struct {
    ws_place_t place;
    wave_time_t time;  /* where the measured stretch, or else the bit, begins */
    wave_time_t value; /* its length; 0 for a kind that measures no time */
    bool never_ends;   /* stuck-high: the capture ends in it */
    uint64_t bits;     /* partial-pixel, frame-length: the frame's, less head and trailer */
    /* preamble, header, trailer: the `bits` bits that were read in its place */
    uint8_t sent[LEDSIM_MAX_FRAMING_BYTES];
    ws_color_t found, wanted; /* pixel */
    bool missing;             /* pixel: the capture has no such LED, and `found` is 0 */
    bool surplus;             /* pixel: no such LED was sent, and `wanted` is 0 */
    ws_excerpt_t *excerpt;    /* only with ws_rules_t.keeps_detail, and may still be NULL */
} ws_instance_t;

/* Each is 0 or false unless it holds for every instance, and there are enough to tell. */
typedef struct {
    uint64_t bits;    /* apart, within a frame */
    wave_time_t time; /* apart, within 2% */
    bool same_place;  /* once in a frame, always at the same LED and bit */
    bool same_bit;    /* always at the same bit of an LED */
    bool same_bit_of_byte;
} ws_spacing_t;

/* Every instance of one kind on one lane. */
typedef struct {
    ws_kind_t kind;
    bool is_error;
    uint64_t count;
    uint64_t frames; /* that hold an instance */
    ws_instance_t first, worst;
    ws_spacing_t spacing;
} ws_finding_t;

/* With a count of 0 the figures mean nothing. */
typedef struct {
    ledsim_window_t window;
    uint64_t count;
    wave_time_t min, max;
    double sum;
} ws_times_t;

#define WS_SAMPLE_FRAMES 64
#define WS_SAMPLE_LEDS 1024

typedef struct {
    wave_time_t start;
    uint64_t leds;      /* in the frame */
    size_t color_count; /* the first of them, up to WS_SAMPLE_LEDS */
    ws_color_t *colors;
} ws_frame_t;

/* Why a lane with no error may still not pass. Each is a bit. */
typedef enum {
    WS_TOO_COARSE = 1 << 0,
    WS_NO_PIXEL = 1 << 1,
    WS_LATCH_UNSEEN = 1 << 2,
    WS_LENGTH_UNCONFIRMED = 1 << 3, /* no frame has the given number of LEDs */
    WS_PIXELS_UNPLACED = 1 << 4,    /* cuts leave no pixel that can be held to an expected one */
    WS_HIGHS_UNRESOLVED = 1 << 5,   /* some are neither surely inside nor surely outside */
} ws_unproved_t;

/* The high times of a 0 or of a 1, taken together. */
typedef struct {
    ws_readings_t readings;
    bool is_unresolved;
    bool rests_on_steadiness; /* they are proved inside only by reading as two steady widths */
    bool is_on_limit;         /* so readings that their mean explains are no errors */
} ws_highs_t;

typedef struct ws_result ws_result_t;
struct ws_result {
    size_t index;   /* among the checker's lanes */
    size_t channel; /* of the stream, if `has_channel` */
    const char *name;
    const ledsim_chipset_t *chipset;
    char order[LEDSIM_MAX_CHANNELS + 1];
    unsigned channels; /* an LED */
    unsigned led_bits; /* likewise */
    ws_framing_t head, trailer;
    uint32_t leds;      /* as given, or 0 */
    bool has_channel;   /* false for a lane that is required, and is not in the stream */
    bool ends_high;     /* on the wire, at the capture's end */
    bool ends_unknown;  /* x, z or missing data, likewise */
    bool too_coarse;    /* pulses may be missing altogether, so there are no findings */
    bool starts_cut;    /* the capture may start inside the first frame */
    bool ends_cut;      /* or end inside the last */
    bool unaligned;     /* the first was too long to be aligned from its end */
    bool may_misread;   /* wrong bits are not reported, since slow sampling explains them all */
    bool unsure_bits;   /* some pulse could be either value, at this resolution */
    ws_signal_t signal; /* ws_checker_new() checks the lane whatever this is */
    ws_verdict_t verdict;
    unsigned unproved; /* of ws_unproved_t */

    uint64_t edges, bits, pixels, frames;
    uint64_t spare_bits; /* of LEDs that are not whole, in cut frames too */
    uint64_t uncut_frames;
    uint64_t usual_leds;      /* in most uncut frames */
    uint64_t frame_bits_gcd;  /* divides the length of every uncut frame, with head and trailer */
    uint64_t pixels_compared; /* with expected ones */
    uint64_t expected_frames; /* that were listed */
    bool lengths_vary;        /* some uncut frame has not the usual number of LEDs */
    bool has_expected;
    bool rings; /* a runt pulse lies next to a runt low */
    wave_time_t resolution;
    wave_time_t first_frame_start, last_frame_start;
    uint64_t edge_hash; /* only with ws_rules_t.hashes_edges */

    ws_times_t times[WS_TIME_COUNT];
    ws_times_t gaps;
    const ws_histogram_t *histogram; /* of all high times; NULL if there are none */
    unsigned first_one_bin;          /* T0H is the bins before it, and T1H the rest */
    ws_highs_t highs[2];             /* of a 0 and of a 1 */

    ws_shape_t shape;
    ws_lengths_t lengths;
    uint64_t pause_every_bits;   /* in the last frame whose pauses recur; else 0 */
    const ws_result_t *upstream; /* a lane that this one is, less its first LEDs; else NULL */
    uint64_t leds_upstream;
    const ws_result_t *outlasted_by; /* lane-stops: a lane that goes on */

    size_t finding_count; /* errors first */
    const ws_finding_t *findings;

    size_t sample_count; /* the lane's first frames; only with ws_rules_t.keeps_detail */
    const ws_frame_t *sample;
};

/* As reports spell it: "pass". */
const char *ws_verdict_name(ws_verdict_t verdict);

/* The LEDs that each frame should have: as many as were given, or else the usual number. */
uint64_t ws_proper_leds(const ws_result_t *lane);

/* Whether the lane's frames and pixels mean anything. */
bool ws_has_readable_bits(const ws_result_t *lane);

/* NULL if the lane has none of that kind. */
const ws_finding_t *ws_finding(const ws_result_t *lane, ws_kind_t kind);

/* The mean of at least one time. */
wave_time_t ws_mean(const ws_times_t *times);

/* From the nearest time to the nearest limit, and negative outside the window. False where there
 * is no time or no limit. */
bool ws_margin(const ws_times_t *times, wave_time_t *margin);

/* The smaller of the lane's T0H and T1H margins. */
bool ws_high_margin(const ws_result_t *lane, wave_time_t *margin);

#endif
