/* Runs the program that this library is linked into, as a chip would: first the constructors of its
 * globals, and then app_main. */
#ifndef ESPSIM_PROGRAM_H
#define ESPSIM_PROGRAM_H

#include "espsim/remote.h"

typedef void espsim_constructor_fn(int argc, char **argv, char **environment);

typedef struct {
    espsim_constructor_fn *const *constructors, *const *constructors_end;
    char **argv;
    espsim_config_t config; /* its time limit counts from the firmware's start */
    espsim_pins_t pins;
    wave_sink_t *sink; /* NULL if there are no pins */
    /* Optional. It is called once the result is whole, before the globals are destroyed. */
    void (*on_result)(const espsim_result_t *result);
} espsim_program_t;

/* A chip never destroys its globals. Here they are destroyed after the recording has ended, so a
 * destructor may call ESP-IDF and changes neither the waveform nor the result. Returns the
 * length of the recording. */
wave_time_t espsim_run_program(const espsim_program_t *program, espsim_result_t *result);

#endif
