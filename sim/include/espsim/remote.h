/* How `ledsim simulate` talks to a program that it has built with the ready-made main.
 *
 * The firmware runs in a process of its own, since it may crash. The command starts it with
 * ESPSIM_REMOTE_OPTION and a socket, and writes one request. The program answers with its waveform
 * and its result. Both ends come from one build, so structs are sent as they lie in memory. This
 * header is not installed, and may change. */
#ifndef ESPSIM_REMOTE_H
#define ESPSIM_REMOTE_H

#include "espsim/parse.h"

#define ESPSIM_REMOTE_OPTION "--for-ledsim-simulate"
#define ESPSIM_REMOTE_SOCKET 3

/* The idle time before the firmware starts, and after it ends. */
#define ESPSIM_MARGIN WAVE_MS

typedef struct {
    char chip[16];
    espsim_config_t config; /* its pointers mean nothing to the other end */
    espsim_pins_t pins;     /* none: nothing is recorded */
} espsim_request_t;

typedef enum {
    ESPSIM_REPLY_BEGIN,   /* value: a bit for each channel that starts high */
    ESPSIM_REPLY_CHANGES, /* value: how many wave_change_t follow */
    ESPSIM_REPLY_END,     /* value: the time */
    ESPSIM_REPLY_RESULT,  /* an espsim_remote_result_t follows */
} espsim_reply_kind_t;

typedef struct {
    int64_t kind;
    int64_t value;
} espsim_reply_t;

#define ESPSIM_MAX_FRAMES 24
#define ESPSIM_MAX_PARKED 8

/* A task has entered a loop that nothing can end, and the run has gone on without it. */
typedef struct {
    const void *loop;
    wave_time_t time;
} espsim_parking_t;

typedef struct {
    espsim_result_t run;
    /* Each note's `source`, since a pointer means nothing to the other end. */
    char sources[ESPSIM_MAX_NOTES][16];
    int signal; /* that stopped the program, or 0 */
    uintptr_t bad_address;
    int frame_count; /* of the stack at that signal, innermost first */
    void *frames[ESPSIM_MAX_FRAMES];
    uint64_t data_pins;   /* that a peripheral's data line drives at the end, used or not */
    uint64_t banged_pins; /* that software has toggled as it would a strip's */
    int parked_count;
    espsim_parking_t parked[ESPSIM_MAX_PARKED];
} espsim_remote_result_t;

#endif
