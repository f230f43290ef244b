#include "run.h"

#include <string.h>

#include "cli/terminal.h"
#include "esp_heap_caps.h"
#include "refusal.h"
#include "wave/sinks.h"

/* The time-out is long, so that a fault shows in the waveform and does not end the run. */
#define FRAME_TIMEOUT_US (UINT32_MAX / 2)
#define TRIES_PER_FRAME 3

/* What firmware keeps for one bus. */
typedef struct {
    ledsim_esp_port_t port;
    ledsim_driver_t driver;
    const ledsim_encoder_t *encoder;
    ledsim_encoder_t timed_encoder; /* the same, but it also spends virtual time */
} sender_t;

/* Owns all of the run's host memory, since the simulator may leave the firmware in mid-call. */
typedef struct {
    const job_t *job;
    run_t *run;
    wave_sink_t *sink;
    GError *error;
    sender_t senders[MAX_JOB_BUSES];
    void *arrays[MAX_JOB_LANES];
    ws_pixel_t *drawn;
    char names[MAX_JOB_LANES][8];
} firmware_t;

/* An encoder takes no context, so this holds it. A process has only one simulated chip. */
static struct {
    const espsim_config_t *chip;
    const peripheral_t *peripheral;
    const ledsim_encoder_t *encoder;
} showing;

/* Estimates how long the chip's processor would take to encode the frame into its buffer. */
static wave_time_t encoding_time(const ledsim_frame_t *frame)
{
    const espsim_chip_t *chip = showing.chip->chip;
    const ledsim_plan_t *plan = frame->plan;
    uint64_t cycles = plan->wire_bytes * showing.peripheral->cycles_per_wire_byte(plan);
    double seconds = (double)cycles / chip->cpu_hz;
    /* The cache reads each line of PSRAM before it is written, and then writes it back. */
    espsim_memory_t memory = espsim_memory_of(frame->buffer);
    if (memory != ESPSIM_MEMORY_SRAM)
        seconds += 2.0 * plan->layout.buffer_bytes / espsim_peak_bytes_per_s(showing.chip, memory);
    return (wave_time_t)(seconds * 1e6 + 1) * WAVE_US;
}

/* The estimate covers the copies that the simulator charges for by itself: the write-back that is
 * to come, and the last frame's copy to a UART's ring. */
static void encode_and_spend_time(const ledsim_frame_t *frame)
{
    showing.encoder->encode(frame);
    wave_time_t charged = espsim_take_ring_copy_time();
    if (!showing.peripheral->cpu_reads_buffer)
        charged += espsim_write_back_time(frame->buffer, frame->plan->layout.buffer_bytes);
    espsim_spend_time(encoding_time(frame) - charged);
}

static ledsim_status_t prepare_bus(firmware_t *firmware, const bus_t *bus, sender_t *sender)
{
    const job_t *job = firmware->job;
    ledsim_esp_config_t port_config = board_port_config(&job->board, bus);
    ledsim_status_t status = bus->peripheral->init(&sender->port, &port_config);
    if (status)
        return status;
    ledsim_port_t *port = &sender->port.port;
    sender->encoder = port->encoder;
    sender->timed_encoder = *port->encoder;
    sender->timed_encoder.encode = encode_and_spend_time;
    port->encoder = &sender->timed_encoder;

    ledsim_plan_options_t options = job->plan_options;
    options.max_buffer_bytes = firmware->run->max_buffer_bytes;
    status = ledsim_begin(&sender->driver,
                          &(ledsim_config_t){.port = port,
                                             .options = options,
                                             .timeout_us = FRAME_TIMEOUT_US,
                                             .single_buffer = job->settings->timing.single_buffer});
    ledsim_set_brightness(&sender->driver, job->picture.brightness);
    ledsim_strip_t strips[LEDSIM_MAX_LANES];
    job_strips(job, bus, strips);
    for (unsigned i = 0; !status && i < bus->lane_count; i++) {
        strips[i].pixels = firmware->arrays[bus->first_lane + i];
        status = ledsim_attach(&sender->driver, i, &strips[i]);
    }
    return status ? status : ledsim_prepare(&sender->driver);
}

/* Sets the firmware's error, unless an earlier attempt has. */
static ledsim_status_t prepare_buses(firmware_t *firmware)
{
    const board_t *board = &firmware->job->board;
    memset(firmware->run->buses, 0, sizeof firmware->run->buses);
    firmware->run->frame_time = 0;
    for (unsigned i = 0; i < board->bus_count; i++) {
        sender_t *sender = &firmware->senders[i];
        size_t free_bytes = heap_caps_get_free_size(MALLOC_CAP_8BIT);
        ledsim_status_t status = prepare_bus(firmware, &board->buses[i], sender);
        if (status && !firmware->error)
            explain_refusal(firmware->job, &board->buses[i], &sender->port, status,
                            &firmware->error);
        if (status)
            return status;
        bus_run_t *bus = &firmware->run->buses[i];
        bus->plan = *ledsim_current_plan(&sender->driver);
        bus->memory_bytes = free_bytes - heap_caps_get_free_size(MALLOC_CAP_8BIT);
        bus->state = ledsim_esp_state(&sender->port);
        if (bus->state.memory == LEDSIM_ESP_MEMORY_PSRAM)
            bus->memory = board->chip.psram;
        firmware->run->frame_time = MAX(firmware->run->frame_time, bus->plan.frame_us * WAVE_US);
    }
    g_clear_error(&firmware->error);
    return LEDSIM_OK;
}

static void end_buses(firmware_t *firmware)
{
    for (unsigned i = 0; i < firmware->job->board.bus_count; i++)
        ledsim_end(&firmware->senders[i].driver);
}

/* Each driver knows only its own port, so the first may take memory that a later one needs. Every
 * bus is then held to less than the largest buffer so far, until all fit or the first does not. */
static bool prepare_buses_to_fit(firmware_t *firmware)
{
    run_t *run = firmware->run;
    for (;;) {
        ledsim_status_t status = prepare_buses(firmware);
        uint32_t largest = 0;
        for (unsigned i = 0; i < firmware->job->board.bus_count; i++)
            largest = MAX(largest, run->buses[i].plan.layout.buffer_bytes);
        if (status != LEDSIM_ERR_NO_MEMORY || largest <= 1)
            return status == LEDSIM_OK;
        end_buses(firmware);
        run->max_buffer_bytes = largest - 1;
    }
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
    bool is_16_bit = lane->chipset->bits_per_channel == 16;
    uint8_t *array = firmware->arrays[lane->channel];
    const ws_pixel_t *end = firmware->drawn + lane->leds;
    for (const ws_pixel_t *pixel = firmware->drawn; pixel < end; pixel++) {
        if (is_16_bit)
            array = mempcpy(array, pixel->color.channel, channels * sizeof(uint16_t));
        for (size_t i = 0; !is_16_bit && i < channels; i++)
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
        sender_t *sender = &firmware->senders[i];
        showing.chip = &job->board.chip;
        showing.peripheral = job->board.buses[i].peripheral;
        showing.encoder = sender->encoder;
        for (int try = 0; try < TRIES_PER_FRAME; try++) {
            if (succeeded(&firmware->run->buses[i], ledsim_show(&sender->driver)))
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
        succeeded(&run->buses[i], ledsim_wait(&firmware->senders[i].driver, FRAME_TIMEOUT_US));
        latch_us = MAX(latch_us, run->buses[i].plan.latch_us);
    }
    espsim_spend_time(latch_us * WAVE_US);
    espsim_stop_recording();
}

static void firmware_main(void *user)
{
    firmware_t *firmware = user;
    if (prepare_buses_to_fit(firmware))
        send_frames(firmware);
    end_buses(firmware);
}

static bool run_firmware(const job_t *job, wave_sink_t *sink, run_t *run, GError **error)
{
    memset(run, 0, sizeof *run);
    firmware_t firmware = {.job = job, .run = run, .sink = sink};
    uint32_t max_leds = 0;
    for (unsigned i = 0; i < job->lane_count; i++) {
        firmware.arrays[i] = g_malloc_n(job->lanes[i].leds, sizeof(ws_color_t));
        max_leds = MAX(max_leds, job->lanes[i].leds);
    }
    firmware.drawn = g_malloc_n(max_leds, sizeof *firmware.drawn);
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
    const probe_settings_t *probe = &job->settings->probe;
    g_autoptr(wave_sink_t) sampler =
        probe->samplerate_hz ? wave_sampler_new(sink, probe->samplerate_hz) : NULL;
    sink = sampler ? sampler : sink;
    g_autoptr(wave_sink_t) jitter =
        probe->jitter ? wave_jitter_new(sink, probe->jitter, job->picture.seed) : NULL;
    sink = jitter ? jitter : sink;
    return run_firmware(job, sink, run, error);
}
