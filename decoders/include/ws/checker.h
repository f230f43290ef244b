/* Decodes the lanes of an edge stream and checks them against their datasheets, in bounded memory.
 * docs/checks.md gives the rules. */
#ifndef WS_CHECKER_H
#define WS_CHECKER_H

#include "ws/results.h"

#define WS_NO_CHANNEL SIZE_MAX
#define WS_DEFAULT_MAX_GAP (20 * WAVE_US)

typedef struct {
    size_t channel; /* of the stream. With WS_NO_CHANNEL, or one past its last, there is no data. */
    const ledsim_chipset_t *chipset; /* must outlast the checker */
    const char *order;               /* one that ledsim_order_parse() takes; NULL for the part's */
    uint32_t leds;                   /* in every frame; 0 if that is not known */
    bool required;                   /* having no bits is an error */
    bool inverts;                    /* the channel is read upside down */
    uint64_t expected_frames;        /* how many ws_expected_t may list for this lane */
} ws_lane_t;

typedef struct {
    uint32_t led;
    ws_color_t color;
} ws_pixel_t;

/* Pixels that the stream must carry. One that is listed and missing is an error, unless it was
 * lost where the capture cuts a frame. */
typedef struct {
    /* A frame's pixels in order of LED, with or without gaps. They must last until the next call
     * for the same lane. Each lane asks for its frames in order, though lanes are not in step. */
    const ws_pixel_t *(*frame)(void *context, size_t lane, uint64_t frame, size_t *count);
    void *context;
    bool exhaustive; /* a pixel that is not listed is an error too */
    bool repeats;    /* the listed frames come round again for as long as the stream lasts */
} ws_expected_t;

typedef struct {
    ws_place_t place;
    bool value;
    bool ends_frame;
    bool low_is_cut; /* the capture ends in it */
    wave_time_t start, high, low;
} ws_bit_t;

/* Each lane's bits and pixels come in order, though lanes are not in step: a frame that the
 * capture's start cuts is held back until its end is known. Any function may be NULL. */
typedef struct {
    void (*begin)(void *context);
    void (*bits)(void *context, size_t lane, const ws_bit_t *bits, size_t count);
    void (*pixel)(void *context, size_t lane, uint64_t frame, uint64_t led,
                  const ws_color_t *color);
    void *context;
} ws_listener_t;

/* Zero is the default for every field. What they point to must outlast the checker. */
typedef struct {
    wave_time_t max_gap;
    bool strict;       /* warnings are errors */
    bool keeps_detail; /* excerpts, and a sample of the frames */
    bool hashes_edges; /* so that channels with the same edges can be found */
    /* The parts that reports may name, or NULL for the built-in ones. */
    const ledsim_chipset_t *const *known_chipsets;
    size_t known_chipset_count;
    ws_expected_t expected;
    ws_listener_t listener;
} ws_rules_t;

typedef struct ws_checker ws_checker_t;

/* The lanes and rules are copied. */
ws_checker_t *ws_checker_new(const ws_lane_t *lanes, size_t lane_count, const ws_rules_t *rules);
void ws_checker_free(ws_checker_t *checker);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ws_checker_t, ws_checker_free)

/* Takes one stream, and never fails. It belongs to the checker: freeing either frees both. */
wave_sink_t *ws_checker_sink(ws_checker_t *checker);

const ws_rules_t *ws_checker_rules(const ws_checker_t *checker);
size_t ws_checker_lane_count(const ws_checker_t *checker);

/* These need the stream to have ended. Results last as long as the checker. */
const ws_result_t *ws_checker_result(const ws_checker_t *checker, size_t lane);
wave_time_t ws_checker_resolution(const ws_checker_t *checker, wave_resolution_source_t *source);
wave_time_t ws_checker_duration(const ws_checker_t *checker);

/* The parts that the rules know. NULL past the end. */
const ledsim_chipset_t *ws_known_chipset(const ws_rules_t *rules, size_t index);

/* The revision of the part's family that needs the longest reset; the part itself on a tie. */
const ledsim_chipset_t *ws_slowest_to_latch(const ws_rules_t *rules,
                                            const ledsim_chipset_t *chipset);

/* The bit that drivers for the part send. */
wave_time_t ws_nominal_period(const ledsim_chipset_t *chipset);

/* Whether two parts are revisions that are sold under one name. */
bool ws_same_family(const ledsim_chipset_t *a, const ledsim_chipset_t *b);

#endif
