/* The peripherals that can be simulated, and how lanes are shared among their buses. */
#ifndef ENCODE_PERIPHERAL_H
#define ENCODE_PERIPHERAL_H

#include "espsim/chip.h"
#include "ledsim/esp.h"

#define MAX_JOB_LANES (2 * LEDSIM_MAX_LANES)
#define MAX_JOB_BUSES 5

/* Whole divisions of this take in those of every source clock. The range gives 40 to 1 MHz. */
#define COMMON_SOURCE_HZ 480000000u
#define LEAST_COMMON_DIVISOR 12u
#define MOST_COMMON_DIVISOR 480u

typedef enum {
    PERIPHERAL_I80,
    PERIPHERAL_RGB,
    PERIPHERAL_PARLIO,
    PERIPHERAL_SPI,
    PERIPHERAL_UART,
    PERIPHERAL_RGB_PARLIO,
    PERIPHERAL_COUNT,
} peripheral_t;

/* As options spell them. Ends in NULL. */
extern const char *const peripheral_names[PERIPHERAL_COUNT + 1];

/* One port and one driver. */
typedef struct {
    peripheral_t peripheral;
    char name[8]; /* such as "i80" or "uart1" */
    ledsim_status_t (*init)(ledsim_esp_port_t *port, const ledsim_esp_config_t *config);
    int unit;
    unsigned first_lane;
    unsigned lane_count;
} bus_t;

const espsim_chip_t *peripheral_default_chip(peripheral_t peripheral);

/* 0 if the chip lacks the peripheral. */
unsigned peripheral_max_lanes(peripheral_t peripheral, const espsim_chip_t *chip);

/* Returns the number of buses. The lanes must be no more than the peripheral has. */
unsigned peripheral_share_lanes(peripheral_t peripheral, const espsim_chip_t *chip, unsigned lanes,
                                bus_t buses[MAX_JOB_BUSES]);

#endif
