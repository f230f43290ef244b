/* Checks LED signals against their datasheets, as `ledsim verify` does. docs/checks.md gives the
 * rules, and docs/own-driver.md a unit test that simulates a driver and checks it in one process.
 *
 * A check takes one stream of edges, through its sink or from a reader, and then has results. */
#ifndef LEDSIM_CHECK_H
#define LEDSIM_CHECK_H

#include "ledsim/strip.h"
#include "wave/reader.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ledsim_check ledsim_check_t;

/* Zero is the default for every field. */
typedef struct {
    const ledsim_chipset_t *chipset; /* NULL for ws2812; must outlast the check */
    const char *order;               /* such as "GRBW"; NULL for the chipset's */
    uint32_t leds;                   /* in every frame; 0 if that is not known */
} ledsim_check_lane_t;

/* Zero is the default for every field. */
typedef struct {
    /* Each of these lanes is required: one that has no data fails. Further lanes in the stream are
     * checked too, and for them the list repeats. */
    const ledsim_check_lane_t *lanes;
    size_t lane_count;
    wave_time_t max_gap; /* as --max-gap */
    bool strict;         /* as --strict */
} ledsim_check_options_t;

/* The options are copied, and may be NULL. Fails on an order that names no colours. */
ledsim_check_t *ledsim_check_new(const ledsim_check_options_t *options, GError **error);

/* Frees every string and finding that the check gave out. Takes NULL too. */
void ledsim_check_free(ledsim_check_t *check);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ledsim_check_t, ledsim_check_free)

/* Before the stream begins: the lane's next frame must open with these pixels. The first call for
 * a lane describes its frame 0. The pixels are copied, and converted as ledsim/strip.h says. */
void ledsim_check_expect(ledsim_check_t *check, size_t lane, const void *pixels, uint32_t leds,
                         ledsim_pixel_format_t format);

/* Takes a stream, such as the simulator's recording, in which every channel is a required lane.
 * The sink belongs to the check. */
wave_sink_t *ledsim_check_sink(ledsim_check_t *check);

/* Or reads a capture from its start, and finds the lanes among its channels. Fails if it cannot be
 * read, or if it has no lane and none is required. */
bool ledsim_check_read(ledsim_check_t *check, wave_reader_t *reader, GError **error);

/* Each value is the command's exit status for that verdict. */
typedef enum {
    LEDSIM_VERDICT_PASS = 0,
    LEDSIM_VERDICT_FAIL = 1,
    LEDSIM_VERDICT_INCONCLUSIVE = 3,
} ledsim_verdict_t;

/* Until the stream has ended, the verdict is inconclusive and there are no lanes. */
ledsim_verdict_t ledsim_check_verdict(const ledsim_check_t *check);

/* Text for a person: a line for each lane's verdict, and a paragraph for each finding. Its wording
 * may change. */
const char *ledsim_check_explain(const ledsim_check_t *check);

size_t ledsim_check_lane_count(const ledsim_check_t *check);

/* Past the last lane, these give NULL and a failure. */
const char *ledsim_check_lane_name(const ledsim_check_t *check, size_t lane);
ledsim_verdict_t ledsim_check_lane_verdict(const ledsim_check_t *check, size_t lane);

/* The members mean what they do in docs/json.md. */
typedef struct {
    const char *kind; /* such as "t0h" */
    bool is_error;
    const char *message;
    uint64_t count;
    uint64_t frame, led; /* of the first instance */
    unsigned bit;
    const char *cause; /* such as "jitter"; NULL if the evidence shows none */
} ledsim_finding_t;

/* A lane's findings in turn, errors first, and then NULL. */
const ledsim_finding_t *ledsim_check_finding(const ledsim_check_t *check, size_t lane,
                                             size_t index);

#ifdef __cplusplus
}
#endif
#endif
