/* What else a lane's results would suit, as clues to the cause of a fault. */
#ifndef WS_DIAGNOSIS_H
#define WS_DIAGNOSIS_H

#include "ws/results.h"

/* How the lane's high times and resets would fare on another part. */
ws_verdict_t ws_fit(const ws_result_t *lane, const ledsim_chipset_t *chipset);

/* Whether the lane's bits come at about the rate that drivers for the part send. */
bool ws_bit_rate_suits(const ws_result_t *lane, const ledsim_chipset_t *chipset);

/* Whether the lane's frames are as long as whole ones of that part could be. */
bool ws_lengths_suit(const ws_result_t *lane, const ledsim_chipset_t *chipset);

/* Whether a failing lane seems meant for that part: it fits, and so do its bit rate and the lengths
 * of its frames. */
bool ws_seems_meant_for(const ws_result_t *lane, const ledsim_chipset_t *chipset);

typedef struct {
    double factor;      /* measured times over proper ones */
    wave_time_t period; /* as measured */
    bool throughout;    /* or only in part of the capture */
} ws_clock_error_t;

/* Whether the lane's wrong times would be right but for one factor. */
bool ws_clock_error(const ws_result_t *lane, ws_clock_error_t *error);

/* Another number of bits an LED at which every uncut frame is whole and as long as given, or 0
 * if there is none or no need of one. */
unsigned ws_fitting_led_bits(const ws_result_t *lane);

#endif
