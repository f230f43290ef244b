/* The options of sdkconfig that describe the chip. */
#ifndef SOURCES_CHIP_CONFIG_H
#define SOURCES_CHIP_CONFIG_H

#include "espsim/espsim.h"
#include "simulate/build/recipe.h"

/* What the command line says, which counts before what the project does. */
typedef struct {
    const espsim_chip_t *chip; /* or NULL */
    bool has_psram;
    espsim_memory_t psram;
    const char *psram_speed; /* or NULL; only the chip can tell whether it is valid */
} chip_choice_t;

/* The chip that the recipe's options name, or else the default one. */
const espsim_chip_t *configured_chip(const recipe_t *recipe, GError **error);

/* Chooses the chip and its PSRAM for the recipe and for `config`, and makes the options agree. */
bool settle_chip(recipe_t *recipe, const chip_choice_t *choice, espsim_config_t *config,
                 GError **error);

/* An option's value as sdkconfig.h defines it, or NULL if it is off. */
const char *option_in_c(const char *value);

#endif
