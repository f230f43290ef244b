/* A kind of scenario is a section of the file, and the way in which it makes a waveform. */
#ifndef GOLDEN_SCENARIO_KIND_H
#define GOLDEN_SCENARIO_KIND_H

#include "cli/options.h"
#include "diff/comparison.h"
#include "input/lanes/lanes.h"
#include "report/report.h"

/* `state` is what `prepare` returned. */
typedef struct {
    const char *section;                 /* also the command whose options are the section's keys */
    const option_group_t *const *groups; /* those options; ends in NULL */
    /* Parses the options as the command does. They outlast the state. NULL after an error. */
    void *(*prepare)(const options_t *options, GError **error);
    /* Gives the waveform to the sink, and checks it. */
    report_t *(*check)(const void *state, wave_sink_t *sink, GError **error);
    /* Gives the same waveform to the sink, unchecked. */
    bool (*play)(const void *state, wave_sink_t *sink, GError **error);
    /* A kind has one of these two. With `lanes`, the waveform must match its golden edge for edge.
     * With `open`, which follows `check`, it is compared as diff does, by the rules that this sets.
     */
    const lanes_t *(*lanes)(const void *state);
    input_t *(*open)(const void *state, comparison_rules_t *rules, GError **error);
    void (*free)(void *state);
} scenario_kind_t;

extern const scenario_kind_t capture_scenario;
extern const scenario_kind_t encode_scenario;
extern const scenario_kind_t simulate_scenario;

#endif
