/* The best ways to drive given strips from a chip, each proved by simulating it. */
#ifndef PLANNER_CHOICES_H
#define PLANNER_CHOICES_H

#include "clocks.h"
#include "encode/plan_view.h"

typedef struct {
    clock_option_t clock; /* with the margin and low times that the run showed */
    peripheral_t peripheral;
    GPtrArray *arguments; /* of char: for encode */
    char *slots;
    GPtrArray *warnings; /* of char: their kinds */
    run_totals_t totals;
    json_t *plan;
} choice_t;

typedef struct {
    const espsim_chip_t *chip;
    unsigned lanes;                  /* these three are set if there is a choice */
    uint32_t most_leds;              /* on one lane */
    const char *caveat;              /* see lanes_caveat */
    GArray *choices;                 /* of choice_t, the best first */
    char *reasons[PERIPHERAL_COUNT]; /* why each cannot serve; NULL if it can, or was not tried */
} choices_t;

/* Fails only on a wrong option. */
choices_t *find_choices(const options_t *options, GError **error);
void choices_free(choices_t *choices);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(choices_t, choices_free)

#endif
