/* Turns what the user names into a recipe. */
#ifndef SOURCES_SOURCES_H
#define SOURCES_SOURCES_H

#include "chip_config.h"
#include "source_kind.h"

typedef struct {
    source_paths_t paths;
    GPtrArray *includes;
    GPtrArray *defines; /* NAME or NAME=VALUE */
    chip_choice_t chip;
} source_settings_t;

void source_settings_clear(source_settings_t *settings);

/* Also sets the chip and its PSRAM in `config`, from the settings or else from the project. */
recipe_t *recipe_from_sources(const source_settings_t *settings, espsim_config_t *config,
                              GError **error);

#endif
