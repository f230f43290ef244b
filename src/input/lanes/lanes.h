/* The lanes as the user describes them: each one's chipset, colour order and length. */
#ifndef LANES_LANES_H
#define LANES_LANES_H

#include "chipset_file.h"
#include "ws/checker.h"

#define LANES_MAX 1024u

/* The chipsets and strings that the functions below return last as long as this does. */
typedef struct {
    catalogue_t *catalogue;
    GPtrArray *chipsets; /* one for each lane, until the list repeats */
    GArray *leds;        /* of uint32_t, repeating in the same way; empty without --leds */
    char *order;         /* NULL for each chipset's own */
    size_t required;
    bool chipset_named;
} lanes_t;

void lanes_free(lanes_t *lanes);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(lanes_t, lanes_free)

/* The number of lanes that --lanes requires, or else the counts in --chipset. 0 without either. */
size_t lanes_required(const lanes_t *lanes);

/* The length of the longer list, --chipset or --leds, in lanes. At least 1. */
size_t lanes_listed(const lanes_t *lanes);

/* A sentence that warns of a chipset or length that goes unused with `count` lanes, or NULL. */
const char *lanes_caveat(const lanes_t *lanes, size_t count);

/* The settings of a lane. Any index works, since the lists repeat. `channel` is the index, `order`
 * is never NULL, `leds` is 0 without --leds, and the other fields are 0. */
ws_lane_t lanes_at(const lanes_t *lanes, size_t index);

/* Default rules, which know the profiles of --chipset-file. */
ws_rules_t lanes_rules(const lanes_t *lanes);

#endif
