/* Strips on a simulated chip, with the real checker on their pins. Every lane and frame gets
 * different colours. */
#ifndef BENCH_H
#define BENCH_H

#include "ledsim/esp.h"
#include "recording.h"
#include "testing.h"

#define BENCH_MAX_BUSES 5
#define BENCH_MAX_FRAMES 16

typedef ledsim_status_t bench_init_t(ledsim_esp_port_t *port, const ledsim_esp_config_t *config);

/* A test may change the first three before the run. */
typedef struct {
    ledsim_esp_config_t wiring;
    ledsim_config_t config;
    ledsim_strip_t strips[LEDSIM_MAX_LANES];

    bench_init_t *init;
    ledsim_esp_port_t port;
    ledsim_driver_t driver;
    ledsim_plan_t plan; /* the first */
    unsigned frames_done;
    wave_time_t last_done;
} bench_bus_t;

typedef struct bench bench_t;
struct bench {
    espsim_config_t sim;
    wave_time_t encode_time; /* what each call of an encoder costs */
    bool may_leak;
    void *user;

    bench_bus_t buses[BENCH_MAX_BUSES];
    size_t bus_count;
    size_t pins_used;
    void (*script)(bench_t *bench);
    unsigned drawn;
    unsigned sent[BENCH_MAX_FRAMES]; /* the drawings that the pins must carry, in order */
    size_t sent_count;
    char *log; /* what ESP_LOGx wrote */
    recording_t recording;
    espsim_result_t result;
    ws_checker_t *checker; /* its lanes are those of each bus in turn */
};

bench_t *bench_new(const char *chip);
void bench_free(bench_t *bench);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(bench_t, bench_free)

/* A pin that is free on the chip, and new to this bench. */
int bench_take_pin(bench_t *bench);

bench_bus_t *bench_add(bench_t *bench, bench_init_t *init, unsigned lanes, uint32_t leds,
                       const char *chipset);

/* Prepares every bus, records while the script runs, and ends the drivers. The run must finish
 * and leak nothing. */
void bench_run(bench_t *bench, void (*script)(bench_t *bench));

/* For scripts. Draws a new frame and shows it on every bus. */
ledsim_status_t bench_show(bench_t *bench);

/* A script. */
void bench_two_frames(bench_t *bench);

/* Checks the recording from a time on, against the datasheets and the frames in `sent`. */
void bench_check_from(bench_t *bench, wave_time_t from);
const ws_result_t *bench_lane(const bench_t *bench, size_t lane);

/* Fails the test, with the findings, unless the lane passes with these many frames, and with no
 * warning but about its low times. */
void assert_lane_passes(const ws_result_t *lane, uint64_t frames);

/* The same for every lane of the whole recording. The simulator must have no complaint either. */
void bench_assert_passes(bench_t *bench);

#endif
