/* The options that choose the simulated hardware. */
#ifndef OPTIONS_BOARD_OPTIONS_H
#define OPTIONS_BOARD_OPTIONS_H

#include "encode/board.h"

extern const option_group_t chip_options; /* --chip, --memory and --psram-speed */
/* --peripheral, --pins, --spare-pin, and each peripheral's own options */
extern const option_group_t wiring_options;

/* The values of --chip. */
option_choices_t chip_name_at;
const espsim_chip_t *find_chip(const char *name, GError **error);

/* Reads both groups. The caller frees `pins`, even after an error. */
bool board_settings_read(const options_t *options, board_settings_t *settings, GError **error);

#endif
