/* What RMT tells of a transmission that does not go as its driver meant. */
#ifndef ESPSIM_RMT_NOTES_H
#define ESPSIM_RMT_NOTES_H

#include "models/rmt.h"

/* For the refill that is being served. */
void espsim_rmt_note_late_refill(const espsim_rmt_t *rmt);

void espsim_rmt_note_underrun(const espsim_rmt_t *rmt, size_t symbols_ahead);

/* For a call that is about to stop the channel. Says nothing if it is idle, or would never end. */
void espsim_rmt_note_abort(const espsim_rmt_t *rmt, const char *call);

/* For a start that follows on from the last end. Says nothing unless the channel has started. */
void espsim_rmt_note_gap(const espsim_rmt_t *rmt);

#endif
