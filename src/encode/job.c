#include "job.h"

#include <string.h>

#include "cli/failure.h"

#define DEFAULT_LEDS 64

static bool count_lanes(job_t *job, GError **error)
{
    const job_settings_t *settings = job->settings;
    size_t required = lanes_required(settings->lanes);
    size_t in_file = job->picture.file ? pixel_set_lanes(job->picture.file) : 0;
    if (required && required < in_file) {
        return FAIL(error, "the pixel file has %zu lanes, and the options call for only %zu",
                    in_file, required);
    }
    size_t count = MAX(required, in_file);
    size_t pin_count = settings->board.pins ? settings->board.pins->len : 0;
    job->lane_count = (unsigned)(count ? count : MAX(lanes_listed(settings->lanes), pin_count));
    return true;
}

static bool assign_timings(job_t *job, GError **error)
{
    const timing_settings_t *timing = &job->settings->timing;
    if (!timing->lanes)
        return true;
    for (unsigned i = 0; i < job->lane_count; i++)
        job->timings[i] = g_array_index(timing->lanes, ledsim_timing_t, i % timing->lanes->len);
    return timing->lanes->len <= job->lane_count ||
           FAIL(error, "--timing '%s' lists more timings than there are lanes", timing->as_typed);
}

/* A lane that the pixel file leaves out is as long as the first lane that the file does have. */
static uint32_t default_leds(const pixel_set_t *file, uint32_t lane)
{
    uint32_t leds = file ? pixel_set_lane_leds(file, lane) : DEFAULT_LEDS;
    for (uint32_t other = 0; !leds; other++)
        leds = pixel_set_lane_leds(file, other);
    return leds;
}

static bool describe_lanes(job_t *job, GError **error)
{
    for (unsigned i = 0; i < job->lane_count; i++) {
        ws_lane_t *lane = &job->lanes[i];
        *lane = lanes_at(job->settings->lanes, i);
        if (!lane->leds)
            lane->leds = default_leds(job->picture.file, i);
        lane->required = true;
        lane->expected_frames = job->picture.frames;
        if (lane->leds > LEDSIM_MAX_LEDS)
            return FAIL(error, "a lane has at most %u LEDs, not %u", LEDSIM_MAX_LEDS, lane->leds);
        if (!picture_fits_lane(&job->picture, lane, error))
            return false;
    }
    return true;
}

void job_settings_clear(job_settings_t *settings)
{
    g_clear_pointer(&settings->lanes, lanes_free);
    picture_clear(&settings->picture);
    g_clear_pointer(&settings->board.pins, g_array_unref);
    g_clear_pointer(&settings->timing.lanes, g_array_unref);
    g_clear_pointer(&settings->timing.as_typed, g_free);
}

bool job_init(job_t *job, const job_settings_t *settings, GError **error)
{
    *job = (job_t){.settings = settings,
                   .picture = settings->picture,
                   .plan_options = settings->timing.plan_options};
    return count_lanes(job, error) &&
           board_init(&job->board, &settings->board, job->lane_count, error) &&
           describe_lanes(job, error) && assign_timings(job, error);
}

void job_set_frames(job_t *job, uint32_t frames)
{
    job->picture.frames = frames;
    for (unsigned i = 0; i < job->lane_count; i++)
        job->lanes[i].expected_frames = frames;
}

bool job_has_two_buffers(const job_t *job, const bus_t *bus)
{
    return !job->settings->timing.single_buffer && !bus->peripheral->has_one_buffer;
}

/* The one that has just the lane's channels and depth. */
static ledsim_pixel_format_t format_of(const ws_lane_t *lane)
{
    ledsim_pixel_format_t format = LEDSIM_RGB8;
    while (ledsim_format_channels(format) != strlen(lane->order) ||
           ledsim_format_is_16_bit(format) != (lane->chipset->bits_per_channel == 16))
        format++;
    return format;
}

void job_strips(const job_t *job, const bus_t *bus, ledsim_strip_t strips[LEDSIM_MAX_LANES])
{
    memset(strips, 0, LEDSIM_MAX_LANES * sizeof strips[0]);
    for (unsigned i = 0; i < bus->lane_count; i++) {
        const ws_lane_t *lane = &job->lanes[bus->first_lane + i];
        strips[i] = (ledsim_strip_t){.leds = lane->leds,
                                     .format = format_of(lane),
                                     .chipset = lane->chipset,
                                     .order = lane->order,
                                     .timing = job->timings[bus->first_lane + i]};
    }
}

ledsim_status_t job_plan(const job_t *job, const bus_t *bus, const ledsim_plan_options_t *options,
                         ledsim_plan_t *plan)
{
    ledsim_esp_port_t port;
    ledsim_esp_config_t config = board_port_config(&job->board, bus);
    ledsim_strip_t strips[LEDSIM_MAX_LANES];
    job_strips(job, bus, strips);
    *plan = (ledsim_plan_t){.failed_lane = -1};
    ledsim_status_t status = bus->peripheral->init(&port, &config);
    return status ? status : ledsim_plan(&port.port, options, strips, plan);
}
