/* The PSRAM that a program is built and run with. */
#ifndef SOURCES_PSRAM_CONFIG_H
#define SOURCES_PSRAM_CONFIG_H

#include "chip_config.h"

/* Sets the kind and speed in `config`, whose chip is known, and makes the options agree. */
bool settle_psram(recipe_t *recipe, const chip_choice_t *choice, espsim_config_t *config,
                  GError **error);

#endif
