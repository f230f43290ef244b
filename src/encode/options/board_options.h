/* The options that choose the simulated hardware. */
#ifndef OPTIONS_BOARD_OPTIONS_H
#define OPTIONS_BOARD_OPTIONS_H

#include "encode/board.h"

extern const option_group_t chip_options; /* --chip and --memory */
/* --peripheral, --pins, --spare-pin, and each peripheral's own options */
extern const option_group_t wiring_options;

/* Reads both groups. The caller frees `pins`, even after an error. */
bool board_settings_read(const options_t *options, board_settings_t *settings, GError **error);

#endif
