#include "ledsim/driver.h"

#include "mem.h"
#include "minmax.h"
#include "pixels.h"
#include "plan_buffers.h"

/* The default time-out adds this to twice the frame's time, for late interrupts and busy tasks. */
#define TIMEOUT_ALLOWANCE_US 250000u

static bool is_begun(const ledsim_driver_t *driver)
{
    return driver && driver->config.port;
}

ledsim_status_t ledsim_begin(ledsim_driver_t *driver, const ledsim_config_t *config)
{
    if (!driver)
        return LEDSIM_ERR_ARGUMENT;
    *driver = (ledsim_driver_t){.brightness = 255};
    if (!config || !config->port || !config->port->ops || !config->port->encoder)
        return LEDSIM_ERR_ARGUMENT;
    driver->config = *config;
    config->port->on_frame_done = config->on_frame_done;
    config->port->user = config->user;
    return LEDSIM_OK;
}

static ledsim_status_t check_lane(const ledsim_driver_t *driver, unsigned lane)
{
    if (!is_begun(driver))
        return LEDSIM_ERR_STATE;
    return lane < ledsim_min(driver->config.port->max_lanes, LEDSIM_MAX_LANES) ? LEDSIM_OK
                                                                               : LEDSIM_ERR_LANE;
}

ledsim_status_t ledsim_attach(ledsim_driver_t *driver, unsigned lane, const ledsim_strip_t *strip)
{
    ledsim_status_t status = check_lane(driver, lane);
    if (status)
        return status;
    if (!strip || !strip->pixels)
        return LEDSIM_ERR_ARGUMENT;
    ledsim_lane_plan_t unused;
    status = ledsim_describe_strip(strip, &unused);
    if (status)
        return status;
    driver->strips[lane] = *strip;
    driver->planned = false;
    return LEDSIM_OK;
}

ledsim_status_t ledsim_set_chipset(ledsim_driver_t *driver, unsigned lane,
                                   const ledsim_chipset_t *chipset)
{
    ledsim_status_t status = check_lane(driver, lane);
    if (status)
        return status;
    ledsim_strip_t strip = driver->strips[lane];
    strip.chipset = chipset;
    return strip.leds ? ledsim_attach(driver, lane, &strip) : LEDSIM_ERR_STATE;
}

ledsim_status_t ledsim_set_timing(ledsim_driver_t *driver, unsigned lane, ledsim_timing_t timing)
{
    ledsim_status_t status = check_lane(driver, lane);
    if (status)
        return status;
    ledsim_strip_t strip = driver->strips[lane];
    strip.timing = timing;
    return strip.leds ? ledsim_attach(driver, lane, &strip) : LEDSIM_ERR_STATE;
}

void ledsim_set_brightness(ledsim_driver_t *driver, uint8_t brightness)
{
    if (driver)
        driver->brightness = brightness;
}

/* A buffer normally ends with the latch, or most of it, and `owed_pause_us` is the rest. That is
 * not enough after a failed frame, a newly opened port or a change to a longer latch. The strips
 * may then be in the middle of a frame, so the driver pauses for a whole latch before the next. */
static void require_whole_latch(ledsim_driver_t *driver)
{
    driver->owed_pause_us = ledsim_max(driver->owed_pause_us, driver->plan.latch_us);
}

static void finish_latch(ledsim_driver_t *driver)
{
    ledsim_port_t *port = driver->config.port;
    if (driver->owed_pause_us)
        port->ops->pause(port, driver->owed_pause_us);
    driver->owed_pause_us = 0;
}

/* Waits for the frame in flight. If it ends, its result is kept until ledsim_wait() reports it,
 * since ledsim_busy() has no way to. */
static void await_frame(ledsim_driver_t *driver, uint32_t timeout_us)
{
    ledsim_port_t *port = driver->config.port;
    if (!driver->in_flight)
        return;
    ledsim_status_t status = port->ops->wait(port, timeout_us);
    if (status == LEDSIM_ERR_TIMEOUT)
        return;
    driver->in_flight = false;
    driver->unreported = status;
    if (status) {
        driver->counters.failures++;
        require_whole_latch(driver);
    }
}

bool ledsim_busy(ledsim_driver_t *driver)
{
    if (!is_begun(driver))
        return false;
    await_frame(driver, 0);
    return driver->in_flight;
}

ledsim_status_t ledsim_wait(ledsim_driver_t *driver, uint32_t timeout_us)
{
    if (!is_begun(driver))
        return LEDSIM_ERR_STATE;
    await_frame(driver, timeout_us);
    if (driver->in_flight)
        return LEDSIM_ERR_TIMEOUT;
    ledsim_status_t status = driver->unreported;
    driver->unreported = LEDSIM_OK;
    return status;
}

/* Waits as long as a healthy frame could take, then stops it if the port can. */
static ledsim_status_t finish_frame(ledsim_driver_t *driver)
{
    ledsim_port_t *port = driver->config.port;
    uint32_t timeout_us = driver->config.timeout_us;
    if (!timeout_us)
        timeout_us = 2 * driver->plan.frame_us + TIMEOUT_ALLOWANCE_US;
    ledsim_status_t status = ledsim_wait(driver, timeout_us);
    if (status == LEDSIM_ERR_TIMEOUT) {
        driver->counters.timeouts++;
        require_whole_latch(driver);
        if (port->ops->abort) {
            port->ops->abort(port);
            driver->in_flight = false;
        }
    }
    return status;
}

static void close_port(ledsim_driver_t *driver)
{
    if (!driver->port_open)
        return;
    finish_latch(driver);
    driver->config.port->ops->close(driver->config.port);
    driver->port_open = false;
}

/* Whether a port that was opened for one plan can send the frames of the other. */
static bool same_hardware_setup(const ledsim_plan_t *a, const ledsim_plan_t *b)
{
    return a->request_hz == b->request_hz && a->bit_slots == b->bit_slots &&
           a->lane_count == b->lane_count && a->idle_high == b->idle_high &&
           memcmp(&a->layout, &b->layout, sizeof a->layout) == 0;
}

static unsigned buffer_count(const ledsim_driver_t *driver)
{
    return driver->config.single_buffer ? 1 : 2;
}

static ledsim_status_t make_plan(const ledsim_driver_t *driver, uint32_t max_buffer_bytes,
                                 ledsim_plan_t *plan)
{
    ledsim_plan_options_t options = driver->config.options;
    options.max_buffer_bytes = max_buffer_bytes;
    return ledsim_plan_buffers(driver->config.port, &options, driver->strips, buffer_count(driver),
                               plan);
}

/* Only opening a port shows whether its buffers fit. If they do not, the plan is changed for one
 * with smaller buffers, as long as there is one. */
static ledsim_status_t reopen_port(ledsim_driver_t *driver, ledsim_plan_t *plan)
{
    ledsim_port_t *port = driver->config.port;
    ledsim_status_t status = finish_frame(driver);
    if (status)
        return status;
    close_port(driver);
    do
        status = port->ops->open(port, plan, buffer_count(driver), driver->buffers);
    while (status == LEDSIM_ERR_NO_MEMORY && plan->layout.buffer_bytes > 1 &&
           make_plan(driver, plan->layout.buffer_bytes - 1, plan) == LEDSIM_OK);
    if (status)
        return status;
    driver->port_open = true;
    driver->back = 0;
    return LEDSIM_OK;
}

ledsim_status_t ledsim_prepare(ledsim_driver_t *driver)
{
    if (!is_begun(driver))
        return LEDSIM_ERR_STATE;
    if (driver->planned)
        return LEDSIM_OK;
    ledsim_plan_t plan;
    ledsim_status_t status = make_plan(driver, driver->config.options.max_buffer_bytes, &plan);
    if (status)
        return status;

    bool reopen = !driver->port_open || !same_hardware_setup(&plan, &driver->plan);
    if (reopen)
        status = reopen_port(driver, &plan);
    if (status)
        return status;
    bool longer_latch = plan.latch_us > driver->plan.latch_us;
    driver->plan = plan;
    if (reopen || longer_latch)
        require_whole_latch(driver);
    /* The slots that do not depend on the pixels may differ in the new plan. */
    driver->primed[0] = driver->primed[1] = false;
    driver->planned = true;
    return LEDSIM_OK;
}

ledsim_status_t ledsim_show(ledsim_driver_t *driver)
{
    ledsim_status_t status = ledsim_prepare(driver);
    if (!status && driver->config.single_buffer)
        status = finish_frame(driver);
    if (status)
        return status;

    ledsim_port_t *port = driver->config.port;
    ledsim_frame_t frame = {
        .plan = &driver->plan,
        .strips = driver->strips,
        .buffer = driver->buffers[driver->back],
        .brightness = driver->brightness,
        .primed = driver->primed[driver->back],
    };
    port->encoder->encode(&frame);
    driver->primed[driver->back] = true;
    if (port->ops->flush)
        port->ops->flush(port, frame.buffer);

    status = finish_frame(driver);
    if (status)
        return status;
    finish_latch(driver);
    status = port->ops->start(port, &driver->plan, frame.buffer);
    if (status) {
        driver->counters.failures++;
        require_whole_latch(driver);
        return status;
    }
    driver->in_flight = true;
    driver->owed_pause_us = driver->plan.pause_us;
    driver->counters.frames_started++;
    if (!driver->config.single_buffer)
        driver->back ^= 1u;
    return LEDSIM_OK;
}

ledsim_status_t ledsim_end(ledsim_driver_t *driver)
{
    if (!is_begun(driver))
        return LEDSIM_ERR_STATE;
    ledsim_status_t status = finish_frame(driver);
    if (driver->in_flight)
        return status;
    close_port(driver);
    driver->config.port = NULL;
    driver->planned = false;
    return status;
}

const ledsim_plan_t *ledsim_current_plan(const ledsim_driver_t *driver)
{
    return driver && driver->planned ? &driver->plan : NULL;
}

ledsim_counters_t ledsim_counters(const ledsim_driver_t *driver)
{
    return driver ? driver->counters : (ledsim_counters_t){0, 0, 0};
}
