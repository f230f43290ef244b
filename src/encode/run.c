#include "run.h"

#include <string.h>

#include "cli/terminal.h"
#include "encode_cost.h"
#include "esp_heap_caps.h"
#include "refusal.h"
#include "wave/sinks.h"

/* Virtual time is free, and a fault is to show in the waveform, not end it. */
#define FRAME_TIMEOUT_US (UINT32_MAX / 2)
#define TRIES_A_FRAME 3

typedef struct {
    ledsim_esp_port_t port;
    ledsim_driver_t driver;
    const ledsim_encoder_t *encoder;
    ledsim_encoder_t charged_encoder;
} station_t;

/* Owns all of the run's host memory, since the simulator may leave the firmware in mid-call. */
typedef struct {
    const job_t *job;
    run_t *run;
    wave_sink_t *sink;
    GError *error;
    station_t stations[MAX_JOB_BUSES];
    void *arrays[MAX_JOB_LANES];
    ws_pixel_t *drawn;
    char names[MAX_JOB_LANES][8];
} firmware_t;

/* An encoder takes no context. There is one simulated chip in a process, so one of these does. */
static struct {
    const espsim_chip_t *chip;
    const ledsim_encoder_t *encoder;
} showing;

static void encode_and_charge(const ledsim_frame_t *frame)
{
    showing.encoder->encode(frame);
    espsim_spend_time(encode_cost(showing.chip, showing.encoder, frame));
}

static ledsim_status_t prepare_bus(firmware_t *firmware, const bus_t *bus, station_t *station)
{
    const job_t *job = firmware->job;
    ledsim_esp_config_t port_config = board_port_config(&job->board, bus);
    ledsim_status_t status = bus->init(&station->port, &port_config);
    if (status)
        return status;
    ledsim_port_t *port = &station->port.port;
    station->encoder = port->encoder;
    station->charged_encoder = *port->encoder;
    station->charged_encoder.encode = encode_and_charge;
    port->encoder = &station->charged_encoder;

    status =
        ledsim_begin(&station->driver, &(ledsim_config_t){.port = port,
                                                          .options = job->plan_options,
                                                          .timeout_us = FRAME_TIMEOUT_US,
                                                          .single_buffer = job->single_buffer});
    ledsim_set_brightness(&station->driver, job->picture.brightness);
    ledsim_strip_t strips[LEDSIM_MAX_LANES];
    job_strips(job, bus, strips);
    for (unsigned i = 0; !status && i < bus->lane_count; i++) {
        strips[i].pixels = firmware->arrays[bus->first_lane + i];
        status = ledsim_attach(&station->driver, i, &strips[i]);
    }
    return status ? status : ledsim_prepare(&station->driver);
}

static bool prepare_buses(firmware_t *firmware)
{
    const board_t *board = &firmware->job->board;
    for (unsigned i = 0; i < board->bus_count; i++) {
        station_t *station = &firmware->stations[i];
        size_t free_bytes = heap_caps_get_free_size(MALLOC_CAP_8BIT);
        ledsim_status_t status = prepare_bus(firmware, &board->buses[i], station);
        if (status) {
            explain_refusal(firmware->job, &board->buses[i], &station->port, status,
                            &firmware->error);
            return false;
        }
        bus_run_t *bus = &firmware->run->buses[i];
        bus->plan = *ledsim_current_plan(&station->driver);
        bus->memory_bytes = free_bytes - heap_caps_get_free_size(MALLOC_CAP_8BIT);
        if (ledsim_esp_state(&station->port).memory == LEDSIM_ESP_MEMORY_PSRAM)
            bus->memory = board->chip.psram;
        firmware->run->frame_time = MAX(firmware->run->frame_time, bus->plan.frame_us * WAVE_US);
    }
    return true;
}

static void start_recording(firmware_t *firmware)
{
    espsim_probe_t probes[MAX_JOB_LANES];
    for (unsigned i = 0; i < firmware->job->lane_count; i++) {
        g_snprintf(firmware->names[i], sizeof firmware->names[i], "lane%u", i);
        probes[i] = (espsim_probe_t){firmware->job->board.pins[i], firmware->names[i]};
    }
    espsim_record(probes, firmware->job->lane_count, firmware->sink);
}

static void fill_array(firmware_t *firmware, const ws_lane_t *lane, uint32_t frame)
{
    picture_draw(&firmware->job->picture, lane, frame, firmware->drawn);
    size_t channels = strlen(lane->order);
    bool deep = lane->chipset->bits_per_channel == 16;
    uint8_t *array = firmware->arrays[lane->channel];
    const ws_pixel_t *end = firmware->drawn + lane->leds;
    for (const ws_pixel_t *pixel = firmware->drawn; pixel < end; pixel++) {
        if (deep)
            array = mempcpy(array, pixel->color.channel, channels * sizeof(uint16_t));
        for (size_t i = 0; !deep && i < channels; i++)
            *array++ = (uint8_t)pixel->color.channel[i];
    }
}

static bool succeeded(bus_run_t *bus, ledsim_status_t status)
{
    if (status && !bus->errors++)
        bus->first_error = status;
    return !status;
}

static void show_frame(firmware_t *firmware, uint32_t frame)
{
    const job_t *job = firmware->job;
    for (unsigned i = 0; i < job->lane_count; i++)
        fill_array(firmware, &job->lanes[i], frame);
    for (unsigned i = 0; i < job->board.bus_count; i++) {
        station_t *station = &firmware->stations[i];
        showing.chip = job->board.chip.chip;
        showing.encoder = station->encoder;
        for (int try = 0; try < TRIES_A_FRAME; try++) {
            if (succeeded(&firmware->run->buses[i], ledsim_show(&station->driver)))
                break;
        }
    }
}

static void send_frames(firmware_t *firmware)
{
    run_t *run = firmware->run;
    start_recording(firmware);
    show_frame(firmware, 0);
    wave_time_t first_start = espsim_now();
    for (uint32_t frame = 1; frame < firmware->job->picture.frames; frame++) {
        progress_show("Simulating", (double)frame / firmware->job->picture.frames);
        show_frame(firmware, frame);
        run->frame_time = (espsim_now() - first_start) / frame;
    }

    uint32_t latch_us = 0;
    for (unsigned i = 0; i < firmware->job->board.bus_count; i++) {
        succeeded(&run->buses[i], ledsim_wait(&firmware->stations[i].driver, FRAME_TIMEOUT_US));
        latch_us = MAX(latch_us, run->buses[i].plan.latch_us);
    }
    espsim_spend_time(latch_us * WAVE_US);
    espsim_stop_recording();
}

static void firmware_main(void *user)
{
    firmware_t *firmware = user;
    if (prepare_buses(firmware))
        send_frames(firmware);
    for (unsigned i = 0; i < firmware->job->board.bus_count; i++)
        ledsim_end(&firmware->stations[i].driver);
}

static bool run_firmware(const job_t *job, wave_sink_t *sink, run_t *run, GError **error)
{
    memset(run, 0, sizeof *run);
    firmware_t firmware = {.job = job, .run = run, .sink = sink};
    uint32_t most_leds = 0;
    for (unsigned i = 0; i < job->lane_count; i++) {
        firmware.arrays[i] = g_malloc_n(job->lanes[i].leds, sizeof(ws_color_t));
        most_leds = MAX(most_leds, job->lanes[i].leds);
    }
    firmware.drawn = g_malloc_n(most_leds, sizeof *firmware.drawn);
    espsim_config_t chip = job->board.chip;
    chip.log = fmemopen(run->log, sizeof run->log - 1, "w");

    espsim_outcome_t outcome = espsim_run(&chip, firmware_main, &firmware, &run->chip);

    if (chip.log)
        fclose(chip.log);
    g_free(firmware.drawn);
    for (unsigned i = 0; i < job->lane_count; i++)
        g_free(firmware.arrays[i]);
    if (firmware.error) {
        g_propagate_error(error, firmware.error);
        return false;
    }
    return outcome == ESPSIM_FINISHED || FAIL(error, "%s", run->chip.message);
}

bool run_job(const job_t *job, wave_sink_t *sink, run_t *run, GError **error)
{
    g_autoptr(wave_sink_t) sampler =
        job->samplerate_hz ? wave_sampler_new(sink, job->samplerate_hz) : NULL;
    sink = sampler ? sampler : sink;
    g_autoptr(wave_sink_t) jitter =
        job->jitter ? wave_jitter_new(sink, job->jitter, job->picture.seed) : NULL;
    sink = jitter ? jitter : sink;
    return run_firmware(job, sink, run, error);
}
