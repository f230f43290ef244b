/* All that the command knows of a peripheral is one peripheral_t. Each other file NAME.c in this
 * folder defines NAME_peripheral, and the build makes the table from their names. */
#ifndef PERIPHERALS_PERIPHERAL_H
#define PERIPHERALS_PERIPHERAL_H

#include "cli/options.h"
#include "espsim/espsim.h"
#include "ledsim/esp.h"

#define MAX_JOB_LANES (2 * LEDSIM_MAX_LANES)
#define MAX_JOB_BUSES MAX_JOB_LANES /* a peripheral may give each lane its own bus */

typedef struct peripheral peripheral_t;

/* One port with its driver, and the run of lanes that it sends. */
typedef struct {
    const peripheral_t *peripheral;
    char name[16]; /* such as "i80" or "uart1" */
    int unit;      /* for ledsim_esp_config_t */
    unsigned first_lane;
    unsigned lane_count;
} bus_t;

/* A member that is marked optional may be left out, and so may every flag. */
struct peripheral {
    const char *name;      /* as --peripheral takes it */
    unsigned rank;         /* its place in lists, best first, which decides the default */
    const char *help_note; /* optional: words that follow the name in encode's help */
    const char *default_chip;

    /* 0 if the chip lacks the peripheral. */
    unsigned (*max_lanes)(const espsim_chip_t *chip);
    /* Optional: why a chip that does have it gets no lanes, or NULL. */
    const char *(*why_not_simulated)(const espsim_chip_t *chip);
    /* Optional: shares the lanes among several buses, and returns their number. By default one bus
     * takes them all. */
    unsigned (*share_lanes)(const espsim_chip_t *chip, unsigned lanes, bus_t *buses);
    /* Optional: plan tries the peripheral unasked only for at least this many lanes. */
    unsigned min_planned_lanes;
    /* An interrupt that is tens of microseconds late corrupts a frame, so plan lists it after the
     * peripherals that are otherwise as good. */
    bool has_tight_deadline;

    /* Optional: options that only this peripheral takes, ending with a NULL name. read_options
     * stores them in the config that each of its ports starts from. */
    const option_t *options;
    bool (*read_options)(const options_t *options, ledsim_esp_config_t *config, GError **error);
    /* Optional: refuses, before any run, a config that cannot work on this chip. */
    bool (*check)(const espsim_chip_t *chip, unsigned lanes, const ledsim_esp_config_t *config,
                  GError **error);

    /* The rest describes one bus. A peripheral that only combines others leaves it out. */

    ledsim_status_t (*init)(ledsim_esp_port_t *port, const ledsim_esp_config_t *config);
    /* Optional: whether that unit can send from PSRAM. By default each can. */
    bool (*reads_psram)(const espsim_chip_t *chip, int unit);
    bool needs_spare_pin;
    bool can_idle_high;
    bool rows_are_lines;     /* the layout's rows are a raster's lines, sent in one transfer */
    bool has_one_buffer;     /* even without --single-buffer */
    bool cpu_reads_buffer;   /* not DMA, so it needs no write-back */
    bool size_ignores_clock; /* a slower clock does not shrink the buffer */

    /* The processor cycles that it takes to encode one wire byte of every lane. These are rounded
     * instruction counts of the RV32 build. */
    uint64_t (*cycles_per_wire_byte)(const ledsim_plan_t *plan);
    /* Optional, where each lane has bytes of its own: the buffer that one of its slots takes. By
     * default the lanes share a word as wide as the bus. */
    double (*lane_bytes_per_slot)(const ledsim_plan_t *plan);
    /* Optional: the slots by which the end of a row lengthens a low time. stretch_note explains
     * that to the user, given the time. */
    uint32_t (*stretch_slots)(const ledsim_plan_t *plan);
    char *(*stretch_note)(const char *time);

    /* Optional: the assumption, by the name that --assume takes, that sets the gap between a
     * frame's transfers; and its value. */
    const char *gap_assumption;
    wave_time_t (*assumed_gap)(const espsim_config_t *chip);
    bool gap_awaits_interrupt; /* so the interrupt latency adds to it */

    /* Optional words for encode's report. describe gives the peripheral's own settings, such as
     * "inverted 6N1". */
    char *(*describe)(const ledsim_plan_t *plan, const ledsim_esp_state_t *state);
    const char *other_memory; /* what it allocates besides the buffers */
    /* Why --bus-stall and --bus-load have no effect on it, unless uses_dma says that they do. */
    const char *no_dma_note;
    bool (*uses_dma)(const ledsim_esp_config_t *config);
    /* Optional: the cause of a status that the driver gave, or NULL for the general wording. */
    char *(*explain_refusal)(ledsim_status_t status, const ledsim_plan_t *plan);
};

/* The table, in order of rank. NULL past the last. */
const peripheral_t *peripheral_at(size_t index);
const char *peripheral_name_at(size_t index);

/* The first row that can drive this many lanes on the chip, or NULL. */
const peripheral_t *best_peripheral(const espsim_chip_t *chip, unsigned lanes);

/* Returns the number of buses. `lanes` must be within the peripheral's max_lanes. */
unsigned peripheral_share_lanes(const peripheral_t *peripheral, const espsim_chip_t *chip,
                                unsigned lanes, bus_t buses[MAX_JOB_BUSES]);

/* The buffer that a slot takes: on all lanes together, and that which holds one lane's. */
double bus_bytes_per_slot(const bus_t *bus, const ledsim_plan_t *plan);
double bus_lane_bytes_per_slot(const bus_t *bus, const ledsim_plan_t *plan);
uint32_t bus_stretch_slots(const bus_t *bus, const ledsim_plan_t *plan);
uint32_t bus_transfers_per_frame(const bus_t *bus, const ledsim_plan_t *plan);

/* For use in rows. */

/* A bus that is named after its peripheral. */
bus_t shared_bus(const peripheral_t *peripheral, unsigned first_lane, unsigned lane_count);
/* A bus for one lane, whose name ends in the number by which ESP-IDF knows the unit. */
bus_t single_lane_bus(const peripheral_t *peripheral, unsigned lane, int unit, int number);

unsigned lcd_lanes(const espsim_chip_t *chip);

/* For the encoders that write a word for each slot, with a bit in it for each lane. */
uint64_t parallel_cycles_per_wire_byte(const ledsim_plan_t *plan);
/* For the encoders that look each wire byte up in a table. */
#define TABLE_CYCLES_PER_WIRE_BYTE 40

#endif
