/* Ends a recording without blaming the firmware for it, and without hiding what it did.
 *
 * A checker takes a long pause for the end of a frame. So the recording shows idle time only where
 * the firmware left it, or where nothing more can come. Past the time limit it runs on to the end
 * of the first pause. If there is none it breaks off in mid-frame, as an analyser's capture does.
 */
#ifndef ESPSIM_ENDING_H
#define ESPSIM_ENDING_H

#include "espsim/espsim.h"

typedef struct {
    wave_sink_t sink;
    wave_sink_t *next;
    wave_time_t limit;
    wave_time_t last_change;
    wave_time_t end; /* of the recording; 0 until that is known */
} espsim_ending_t;

/* Makes a filter before `next` that ends at the configuration's time limit, and changes the
 * configuration so that the run lasts as long as the filter needs. `next` is NULL for a run
 * that records nothing. */
espsim_ending_t espsim_ending_before(wave_sink_t *next, espsim_config_t *config);

#endif
