/* The user's own firmware: built once, and then run and checked as often as is needed. */
#ifndef SIMULATE_SIMULATION_H
#define SIMULATE_SIMULATION_H

#include "encode/job.h"
#include "simulate/run/child.h"
#include "simulate/sources/sources.h"
#include "verify/verification.h"

/* What the user asked for, on a command line or in a scenario. */
typedef struct {
    source_settings_t sources;
    espsim_config_t config; /* its time limit, faults and assumptions */
    espsim_pins_t pins;     /* none: those on which a peripheral sends */
    probe_settings_t probe;
    verification_t *verification;
} simulate_settings_t;

void simulate_settings_clear(simulate_settings_t *settings);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(simulate_settings_t, simulate_settings_clear)

typedef struct {
    const simulate_settings_t *settings;
    recipe_t *recipe;
    char *program;
    espsim_config_t config; /* the settings', with the chip; a search may vary its faults */
    espsim_pins_t pins;     /* none until a run has found them */
    bool is_silent;         /* drops the program's output */
    child_t last_run;
} simulation_t;

/* Builds the program. The settings must outlast the simulation and its reports. */
simulation_t *simulation_new(const simulate_settings_t *settings, GError **error);
void simulation_free(simulation_t *simulation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(simulation_t, simulation_free)

/* Runs the program, gives its waveform to the sink, which may be NULL, and checks it. The sink gets
 * nothing if the program fails before it has used a pin, and the report then has no lanes. */
report_t *simulation_check(simulation_t *simulation, wave_sink_t *sink, GError **error);

/* If a simulation has passed with a gap between the transfers of a frame, says so in its report. */
void add_simulation_gap(report_t *report, const simulation_t *simulation);

/* Adds the figures of --headroom to the report of a simulation that has been checked. */
bool add_simulation_headroom(report_t *report, const simulation_t *simulation, GError **error);

#endif
