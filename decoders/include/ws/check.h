/* The inside of a ledsim_check_t, for the explanations and the command. It is not installed. */
#ifndef WS_CHECK_H
#define WS_CHECK_H

#include "ledsim/check.h"
#include "ws/checker.h"

/* Zero is the default for every field but `lane`. */
typedef struct {
    /* Describes the lane of that number. The check fills in `channel` and `required`. */
    ws_lane_t (*lane)(const void *context, size_t index);
    void *context;
    GDestroyNotify free_context;
    size_t required_lanes;
    bool channels_are_lanes; /* the user chose them, so each is a required lane */
    bool chipset_is_named;   /* so no advice may override it */
    bool order_is_named;
    bool is_inverted; /* the stream has been turned upside down already */
    ws_rules_t rules;
} ws_check_settings_t;

/* A channel that was not taken for a lane. */
typedef struct {
    char *name;
    const char *reason;
} ws_skipped_t;

/* Settings that advice might name. Each that is NULL or false stays as it is. */
typedef struct {
    const ledsim_chipset_t *chipset;
    char order[LEDSIM_MAX_CHANNELS + 1];
    bool inverts;
} ws_change_t;

#define WS_MOST_TRIED_LANES 64

/* How the capture fares with other settings on every lane. */
typedef struct {
    ws_change_t change;
    ws_verdict_t verdict;
    uint64_t mended_lanes; /* bit k: lane k then has no error, and no doubt about its polarity */
} ws_trial_t;

/* A fault that a simulation is known to have had. It explains what goes wrong from its time on. */
typedef struct {
    const char *name; /* as a cause; NULL if there was none */
    wave_time_t time;
} ws_known_fault_t;

struct ledsim_check {
    wave_sink_t sink;
    ws_check_settings_t settings;
    ws_checker_t *checker;
    GPtrArray *lanes;    /* of const ws_result_t; empty until the stream has ended */
    GArray *skipped;     /* of ws_skipped_t */
    GPtrArray *doubtful; /* the names of channels that may or may not be lanes */
    char *lane_channels; /* beside those, the list for --channels that leaves them out */
    GArray *trials;      /* of ws_trial_t */
    bool was_tried;      /* false where the stream could not be replayed */
    ws_known_fault_t known_fault;
    GPtrArray *lent; /* memory that callers hold pointers into */
};

ledsim_check_t *ws_check_new(const ws_check_settings_t *settings);

/* A stream that can be replayed. */
typedef struct {
    const wave_info_t *info;
    /* Gives the sink the whole stream, from begin to end. */
    bool (*replay)(void *context, wave_sink_t *sink, GError **error);
    void *context;
} ws_capture_t;

#define WS_CHECK_ERROR (g_quark_from_static_string("ws-check-error"))
enum {
    WS_CHECK_ERROR_SETTING,
    WS_CHECK_ERROR_NO_LANES,
};

/* Finds the capture's lanes, and checks them. The listener may have to begin again, and may hear
 * channels that prove to be no lanes: each lane's result has the `index` by which it was heard
 * last. */
bool ws_check_capture(ledsim_check_t *check, const ws_capture_t *capture, GError **error);

/* Checks the capture again with each of the changes, in one pass, and keeps the trials. */
bool ws_check_try(ledsim_check_t *check, const ws_capture_t *capture, const ws_change_t *changes,
                  size_t count, GError **error);

/* That of the worst lane; at best inconclusive beside a doubtful channel. */
ws_verdict_t ws_check_verdict(const ledsim_check_t *check);

#endif
