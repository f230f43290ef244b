/* A scenario file: a command's options, and the verdict that they are expected to give. */
#ifndef GOLDEN_SCENARIO_H
#define GOLDEN_SCENARIO_H

#include "scenario_kind.h"
#include "wave/ini.h"

#define SCENARIO_ENDING ".ini"
#define GOLDEN_SECTION "golden"
#define GOLDEN_ENDING ".vcd"
#define NEW_MARK ".new" /* before the ending of a waveform that a failure leaves */

typedef struct {
    char *path;
    char *name; /* the path without its ending */
    const scenario_kind_t *kind;
    options_t *options;
    void *state;   /* for the kind's functions */
    char *problem; /* why it cannot be run, or NULL */
    ws_verdict_t expected;
} scenario_t;

/* NULL past the last. */
const scenario_kind_t *scenario_kind_at(size_t index);

/* The kind whose section the file has, or NULL if it is not a scenario. */
const scenario_kind_t *scenario_kind_of(const wave_ini_t *ini);

/* "[encode]", and any other such sections, for a message. */
char *scenario_sections_text(void);

/* The entry's key, spelt as its option is. */
char *scenario_key(const wave_ini_entry_t *entry);

/* The paths, of char, of the files that a scenario reads, even if it has a slip. */
GPtrArray *scenario_inputs(const char *path);

/* The path must have a scenario's ending. A file that is wrong gives one with a `problem`. */
scenario_t *scenario_read(const char *path);
void scenario_free(scenario_t *scenario);

#endif
