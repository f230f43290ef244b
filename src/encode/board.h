/* The simulated board: its chip, peripheral, memory and pins. */
#ifndef ENCODE_BOARD_H
#define ENCODE_BOARD_H

#include "encode/peripherals/peripheral.h"
#include "espsim/espsim.h"

#define NO_PIN (-1)

/* What the user asked for, before it is checked against the chip and the number of lanes. */
typedef struct {
    const peripheral_t *peripheral;
    bool takes_any_peripheral; /* another may replace it, if it has too few lanes */
    espsim_config_t chip;      /* with its faults and assumptions */
    bool has_memory;
    espsim_memory_t memory;          /* where the buffers must go */
    GArray *pins;                    /* of int, one for each lane; NULL to choose them */
    int spare_pin;                   /* NO_PIN to choose one where it is needed */
    ledsim_esp_config_t port_config; /* holds only the peripheral's own options */
} board_settings_t;

typedef struct {
    const peripheral_t *peripheral;
    espsim_config_t chip;
    ledsim_esp_memory_t memory;
    int pins[MAX_JOB_LANES];
    int spare_pin; /* or NO_PIN */
    ledsim_esp_config_t port_config;
    unsigned bus_count;
    bus_t buses[MAX_JOB_BUSES];
} board_t;

/* Refuses what the chip cannot do, and chooses whatever the settings leave open. */
bool board_init(board_t *board, const board_settings_t *settings, unsigned lanes, GError **error);

/* What a peripheral's check is given: its own options, and the memory. */
ledsim_esp_config_t board_own_config(const board_settings_t *settings);

ledsim_esp_config_t board_port_config(const board_t *board, const bus_t *bus);

#endif
