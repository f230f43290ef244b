/* The driver encodes the strips' pixels, and sends them as frames through one port.
 *
 *     ledsim_begin(&driver, &(ledsim_config_t){.port = port});
 *     ledsim_attach(&driver, 0, &(ledsim_strip_t){.pixels = leds, .leds = 300, .chipset = part});
 *     for (;;) {
 *         draw(leds);
 *         ledsim_show(&driver);
 *     }
 *
 * Call one driver from one task at a time. Drivers on different ports stream at once. */
#ifndef LEDSIM_DRIVER_H
#define LEDSIM_DRIVER_H

#include "ledsim/port.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Zero is the default for every field but the port. */
typedef struct {
    ledsim_port_t *port; /* must last until ledsim_end() */
    ledsim_plan_options_t options;
    /* Runs once for each frame that was sent whole. It may run in an interrupt, so it must not
     * block or call the driver. */
    void (*on_frame_done)(void *user);
    void *user;
    /* How long show and end wait for the frame in flight. 0: twice its length, plus 250 ms. */
    uint32_t timeout_us;
    /* Halves the memory, but a frame is then encoded only after the last has been sent. */
    bool single_buffer;
} ledsim_config_t;

typedef struct {
    uint32_t frames_started;
    uint32_t failures; /* transfers that could not start, or ended in an error */
    uint32_t timeouts; /* times that a frame was overdue */
} ledsim_counters_t;

/* The caller provides the storage. The members are private. */
typedef struct {
    ledsim_config_t config;
    ledsim_strip_t strips[LEDSIM_MAX_LANES];
    ledsim_plan_t plan;
    ledsim_counters_t counters;
    uint8_t *buffers[2];
    uint32_t owed_pause_us;     /* the idle time that must pass before the next frame */
    ledsim_status_t unreported; /* how a frame ended, if only ledsim_busy() saw it */
    uint8_t back;               /* the buffer that the next frame goes to */
    uint8_t brightness;
    bool primed[2]; /* see ledsim_frame_t */
    bool planned;
    bool port_open;
    bool in_flight;
} ledsim_driver_t;

/* Touches no hardware. The set-up depends on the strips, so it is done at the first prepare or
 * show. */
ledsim_status_t ledsim_begin(ledsim_driver_t *driver, const ledsim_config_t *config);

/* Attaching puts a strip on a lane, in place of any that was there. These three calls take effect
 * at the next frame, and change nothing when they fail. */
ledsim_status_t ledsim_attach(ledsim_driver_t *driver, unsigned lane, const ledsim_strip_t *strip);
ledsim_status_t ledsim_set_chipset(ledsim_driver_t *driver, unsigned lane,
                                   const ledsim_chipset_t *chipset);
ledsim_status_t ledsim_set_timing(ledsim_driver_t *driver, unsigned lane, ledsim_timing_t timing);

/* 255, the default, sends the pixels as they are. */
void ledsim_set_brightness(ledsim_driver_t *driver, uint8_t brightness);

/* Plans, and claims the peripheral and buffers. Optional: ledsim_show() does it when needed. */
ledsim_status_t ledsim_prepare(ledsim_driver_t *driver);

/* Encodes the pixels while the last frame streams, waits for that to end, and starts this one. The
 * pixels may be changed as soon as it returns. After an error, which may be the last frame's, this
 * frame was not sent, and the call may be repeated. */
ledsim_status_t ledsim_show(ledsim_driver_t *driver);

/* Whether a frame is still being sent. Never blocks. */
bool ledsim_busy(ledsim_driver_t *driver);

/* Waits for the frame in flight. After LEDSIM_ERR_TIMEOUT the frame is still being sent. */
ledsim_status_t ledsim_wait(ledsim_driver_t *driver, uint32_t timeout_us);

/* Lets the last frame finish and latch, and releases the port. If a frame is overdue and cannot be
 * stopped, this returns LEDSIM_ERR_TIMEOUT with the driver still begun, since DMA may still read
 * the buffers. */
ledsim_status_t ledsim_end(ledsim_driver_t *driver);

/* The plan for the present strips, or NULL until a prepare or show has succeeded with them. */
const ledsim_plan_t *ledsim_current_plan(const ledsim_driver_t *driver);

ledsim_counters_t ledsim_counters(const ledsim_driver_t *driver);

#ifdef __cplusplus
}
#endif
#endif
