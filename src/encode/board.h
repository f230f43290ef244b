/* The simulated chip: its peripheral, memory and pins. */
#ifndef ENCODE_BOARD_H
#define ENCODE_BOARD_H

#include "cli/options.h"
#include "espsim/espsim.h"
#include "peripheral.h"

/* --chip and --memory */
extern const option_group_t chip_options;
/* --peripheral, --pins and --spare-pin */
extern const option_group_t wiring_options;

typedef struct {
    peripheral_t peripheral;
    espsim_config_t chip;
    ledsim_esp_memory_t memory;
    int pins[MAX_JOB_LANES];
    int spare_pin; /* -1 for none */
    unsigned bus_count;
    bus_t buses[MAX_JOB_BUSES];
} board_t;

/* Leaves *chip as it is without --chip. */
bool option_chip(const options_t *options, const espsim_chip_t **chip, GError **error);
/* Likewise. *peripheral is a peripheral_t. */
bool option_peripheral(const options_t *options, unsigned *peripheral, GError **error);

/* 0 without --pins, or with a list that board_read() will refuse. */
size_t option_pin_count(const options_t *options);

bool board_read(board_t *board, const options_t *options, unsigned lanes, GError **error);

ledsim_esp_config_t board_port_config(const board_t *board, const bus_t *bus);

#endif
