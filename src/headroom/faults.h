/* The faults that are searched, and the assumptions that a figure may rest on. */
#ifndef HEADROOM_FAULTS_H
#define HEADROOM_FAULTS_H

#include "ladder.h"
#include "trial.h"
#include "wave/quantity.h"

/* An amount is in nanoseconds, or else in thousandths of a percent. */
typedef struct {
    const char *key;            /* in the JSON */
    const char *before, *after; /* the amount, in a sentence */
    const char *option;         /* that sets it */
    bool is_time;
    bool has_start; /* it happens once, and when matters */
    ladder_t ladder;
    void (*apply)(headroom_trial_t *trial, int64_t amount);
    const char *report; /* of what real systems meet, or NULL */
} fault_t;

/* NULL past the last. */
const fault_t *fault_at(size_t index);

wave_shown_t show_fault_time(wave_time_t time);                /* "2 us" */
wave_shown_t fault_show(const fault_t *fault, int64_t amount); /* "29 us", "15.5%" */
json_t *fault_json(const fault_t *fault, int64_t amount);

typedef struct {
    const char *name; /* as --assume has it */
    size_t offset;    /* in espsim_assumed_t */
    bool is_time;     /* or else a uint32_t */
    int64_t max;
} assumption_t;

/* NULL past the last. */
const assumption_t *assumption_at(size_t index);

void assumption_scale(const assumption_t *assumption, espsim_assumed_t *assumed, double factor);
char *assumption_setting(const assumption_t *assumption, const espsim_assumed_t *assumed);

/* The trial's value for the fault's option, such as "30us". */
char *trial_option_value(const headroom_trial_t *trial, const fault_t *fault);

#endif
