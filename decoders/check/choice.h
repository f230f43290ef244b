/* Tells which of a capture's channels are lanes. docs/checks.md gives the rules. */
#ifndef CHOICE_H
#define CHOICE_H

#include "ws/check.h"

typedef enum {
    ROLE_LANE,
    ROLE_DOUBTFUL, /* it is like no LED data, and like nothing else that is known */
    ROLE_OTHER,    /* it is recognised as something else */
    ROLE_COUNTER,  /* it is a bit of a vector that never rests */
    ROLE_TWIN,     /* it is another channel's net, seen further down a hierarchy */
} role_t;

/* Why a channel may be a lane, from weakest to strongest. */
typedef enum {
    SIGN_NONE,
    SIGN_FOLLOWS_A_LANE,
    SIGN_ONE_WIDTH,
    SIGN_DATA, /* its widths vary */
} sign_t;

typedef struct {
    const ws_result_t *result; /* of a pass that took it for a lane */
    const wave_channel_t *names;
    role_t role;
    sign_t sign;
    bool is_healthy;
    bool is_exported; /* further down the hierarchy, its net is a signal of its own */
} channel_t;

/* choice.c: sets the role of each channel. */
void ws_choose_lanes(const ledsim_check_t *check, channel_t *channels, size_t count);

/* hierarchy.c: what the names in an HDL simulator's dump add to the waveforms. */

/* Whether the channels lie in more than one scope, so that a net may be there twice. */
bool ws_has_hierarchy(const wave_info_t *info);

/* The results need their edge hashes. */
void ws_find_twins(channel_t *channels, size_t count);

/* Takes the sign from channels that are likelier to be the workings of a design than its pins. */
void ws_overrule_internals(channel_t *channels, size_t count);

#endif
