/* What RMT tells of a transmission that does not go as its driver meant. */
#ifndef ESPSIM_RMT_NOTES_H
#define ESPSIM_RMT_NOTES_H

#include "models/rmt.h"

/* For the refill that is being served. */
void espsim_rmt_note_late_refill(const espsim_rmt_t *rmt);

/* For a channel that a bus stall has just starved. */
void espsim_rmt_note_stall(const espsim_rmt_t *rmt);

/* Notes if memory, under the bus load, cannot feed DMA up to the next milestone. */
void espsim_rmt_check_supply(espsim_rmt_t *rmt);

/* For a call that is about to stop the channel. Says nothing if it is idle, or would never end. */
void espsim_rmt_note_abort(const espsim_rmt_t *rmt, const char *call);

/* For a start that follows on from the last end. Says nothing unless the channel has started. */
void espsim_rmt_note_gap(const espsim_rmt_t *rmt);

#endif
