/* The best ways to drive given strips from a chip, each proved by simulating it. */
#ifndef PLANNER_CHOICES_H
#define PLANNER_CHOICES_H

#include "clocks.h"
#include "encode/plan_view.h"

typedef struct {
    candidate_t clock; /* with the margin and low times that the run showed */
    const peripheral_t *peripheral;
    GPtrArray *best_as; /* of const char: "balanced", "widest" or "leanest", on its peripheral */
    char *slots;
    GPtrArray *warnings; /* of char: their kinds */
    run_totals_t totals;
    json_t *plan;
} choice_t;

/* A peripheral that was tried, and cannot drive the strips. */
typedef struct {
    const peripheral_t *peripheral;
    char *reason;
} rejection_t;

typedef struct {
    const espsim_chip_t *chip;
    unsigned lanes;
    uint32_t max_leds;  /* on one lane; set only if there is a choice */
    const char *caveat; /* see lanes_caveat() */
    GArray *choices;    /* of choice_t, the best first */
    GArray *rejections; /* of rejection_t */
} choices_t;

/* Tries the settings' own peripheral, or every one. Fails only if the settings do not fit together:
 * to find no choice is not an error. */
choices_t *find_choices(const job_settings_t *settings, bool on_any_peripheral, GError **error);
void choices_free(choices_t *choices);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(choices_t, choices_free)

#endif
