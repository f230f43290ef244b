/* The kinds of time that are measured, and the kinds of finding. */
#ifndef WS_KINDS_H
#define WS_KINDS_H

#include <stdbool.h>

typedef enum {
    WS_TIME_T0H,
    WS_TIME_T1H,
    WS_TIME_T0L, /* lows and periods leave out stalls, gaps and resets */
    WS_TIME_T1L,
    WS_TIME_PERIOD,
    WS_TIME_RESET, /* only those between two frames */
    WS_TIME_COUNT,
} ws_time_kind_t;

/* Every bit is measured by the time kinds that come before the reset. */
#define WS_BIT_TIME_COUNT WS_TIME_RESET

typedef enum {
#define WS_FINDING(kind, ...) kind,
#include "ws/findings.def"
#undef WS_FINDING
    WS_KIND_COUNT,
} ws_kind_t;

typedef enum {
    WS_ERROR,
    WS_WARNING,
    WS_ERROR_OR_WARNING, /* it has a milder form, which is reported where there is no error */
} ws_severity_t;

/* What a finding's count is a number of. */
typedef enum {
    WS_COUNTS_EVENTS,
    WS_COUNTS_TIMES, /* of the kind that `time` names */
    WS_COUNTS_FRAMES,
    WS_COUNTS_PIXELS,
    WS_COUNTS_NOTHING, /* it describes the lane as a whole */
} ws_counts_t;

/* A row of findings.def. Its texts may hold placeholders, and all but `what` may be NULL. */
typedef struct {
    const char *name; /* as reports spell it */
    ws_severity_t severity;
    const char *what;            /* was measured at the first instance, against what is allowed */
    const char *effect;          /* on the LEDs */
    const char *effect_if_short; /* where too short a time or frame has another effect */
    const char *hint;            /* what to try, if the evidence shows no cause */
    ws_counts_t counts;
    ws_time_kind_t time;
    unsigned forgiven_from_ns; /* real parts take a time outside its window, down to this; or 0 */
    bool reads_values;         /* so it is dropped where slow sampling may have misread the bits */
    bool hides_the_rest;       /* beside it, the lane's other findings are noise */
} ws_kind_info_t;

const ws_kind_info_t *ws_kind_info(ws_kind_t kind);

/* As reports spell them: "t0h", "stuck-high". */
const char *ws_time_name(ws_time_kind_t kind);
const char *ws_kind_name(ws_kind_t kind);

#endif
