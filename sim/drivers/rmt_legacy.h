/* What the two halves of driver/rmt.h share. */
#ifndef ESPSIM_RMT_LEGACY_H
#define ESPSIM_RMT_LEGACY_H

#include "driver/rmt.h"
#include "models/rmt.h"

/* Returns NULL, having noted why, unless the channel can send. A call then gives
 * ESP_ERR_INVALID_ARG. */
espsim_rmt_t *espsim_rmt_legacy_channel(rmt_channel_t channel);

#endif
