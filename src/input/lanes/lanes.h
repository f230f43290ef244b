/* The options that describe the lanes, resolved to settings for each. */
#ifndef LANES_LANES_H
#define LANES_LANES_H

#include "chipset_file.h"
#include "ws/checker.h"

#define LANES_MAX 1024u

/* --chipset, --lanes, --order and --leds. A command that lists it lists chipset_file_options too.
 */
extern const option_group_t lane_options;

/* What it gives out lasts as long as it does. */
typedef struct lanes lanes_t;

/* `options` must have both groups. */
lanes_t *lanes_from_options(const options_t *options, GError **error);
void lanes_free(lanes_t *lanes);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(lanes_t, lanes_free)

/* How many lanes --lanes, or else the counts in --chipset, call for. 0 if neither does. */
size_t lanes_called_for(const lanes_t *lanes);

/* The lanes that it takes to use every item of --chipset and --leds once. At least 1. */
size_t lanes_listed(const lanes_t *lanes);

/* A sentence on a part or length that was named and that none of so many lanes has, or NULL. */
const char *lanes_caveat(const lanes_t *lanes, size_t count);

/* The settings of any lane, since lists repeat. `channel` is the index, `order` is never NULL,
 * `leds` is 0 without --leds, and the other fields are 0. */
ws_lane_t lanes_at(const lanes_t *lanes, size_t index);

/* Default rules, which know the profiles of --chipset-file. */
ws_rules_t lanes_rules(const lanes_t *lanes);

#endif
