/* A scenario file: a command's options, and the verdict that they are expected to give. */
#ifndef GOLDEN_SCENARIO_H
#define GOLDEN_SCENARIO_H

#include "scenario_kind.h"
#include "wave/ini.h"

#define SCENARIO_ENDING ".ini"
#define GOLDEN_ENDING ".vcd"
#define NEW_MARK ".new" /* before the ending of a waveform that a failure leaves */

typedef struct {
    char *path;
    char *name; /* the path without its ending */
    const scenario_kind_t *kind;
    void *state; /* for the kind's functions */
    ws_verdict_t expected;
} scenario_t;

/* The kind whose section the file has, or NULL if it is not a scenario. */
const scenario_kind_t *scenario_kind_of(const wave_ini_t *ini);

/* "[encode]", and any other such sections, for a message. */
char *scenario_sections_text(void);

scenario_t *scenario_read(const char *path, GError **error);
void scenario_free(scenario_t *scenario);

#endif
