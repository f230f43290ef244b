/* Runs sigrok's stock rgb_led_ws281x decoder on one lane, and tallies where it and ours differ. */
#ifndef VERIFY_STOCK_LANE_H
#define VERIFY_STOCK_LANE_H

#include "sigrok/module/module.h"
#include "ws/checker.h"

#define STOCK_DECODER "rgb_led_ws281x"
#define STOCK_PIXEL_BITS 24u

/* Why it differs. */
typedef enum {
    STOCK_DUTY_CYCLE,  /* it calls a bit 1 when the high is over half of the period */
    STOCK_LAST_BIT,    /* and one before a reset 1 when the high is 625 ns or more */
    STOCK_FALSE_RESET, /* it times a reset from fall to fall, and then reads the pulse as 0 */
    STOCK_UNREAD_BIT,  /* it has no value for the capture's last pulse */
    STOCK_MISALIGNED,  /* none of its pixels begins where one of ours does */
    STOCK_UNEXPLAINED, /* it reads a bit otherwise, or not at all, for none of these reasons */
    STOCK_CAUSE_COUNT,
} stock_cause_t;

typedef struct {
    uint64_t bits, pixels; /* ours; pixels are compared only where they have 24 bits */
    uint64_t bits_alike, pixels_alike;
    struct {
        uint64_t count; /* of bits, or for STOCK_MISALIGNED pixels */
        ws_bit_t first;
    } causes[STOCK_CAUSE_COUNT];
} stock_tally_t;

typedef struct stock_lane stock_lane_t;

/* Levels are those of a part that idles low. Times count from the stream's start. */
stock_lane_t *stock_lane_new(const sigrok_module_t *sigrok, uint64_t samplerate_hz,
                             bool starts_high, unsigned led_bits, GError **error);
void stock_lane_free(stock_lane_t *lane);

bool stock_lane_toggle(stock_lane_t *lane, wave_time_t time, GError **error);
bool stock_lane_end(stock_lane_t *lane, wave_time_t time, GError **error);

/* Our reading of the pulse that rose at `time`, once the lane has been given that edge. */
void stock_lane_ours(stock_lane_t *lane, wave_time_t time, const ws_bit_t *bit);

/* Once it has all of our bits. */
stock_tally_t stock_lane_tally(stock_lane_t *lane);

#endif
