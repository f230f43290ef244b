/* Tells ledsim's own waveforms from users' files, so that none of those is overwritten. */
#ifndef GOLDEN_GUARD_H
#define GOLDEN_GUARD_H

#include "scenario.h"

typedef struct guard guard_t;

/* Knows the inputs of these scenario_t, and of all other scenarios in their folders. */
guard_t *guard_new(const GPtrArray *scenarios);
void guard_free(guard_t *guard);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(guard_t, guard_free)

/* The path of a scenario that reads this file, under whatever name, or NULL. */
const char *guard_reader_of(const guard_t *guard, const char *path);

/* Whether a waveform may be written there, or the file removed. `error` may be NULL. */
bool guard_allows(const guard_t *guard, const char *path, GError **error);

bool is_written_by_ledsim(const char *path);

/* Whether the scenario names that file as an input. */
bool scenario_reads(const char *scenario_path, const char *path);

#endif
