#include "pauses.h"

void ws_pauses_calibrate(pauses_t *pauses, wave_time_t period, wave_time_t resolution)
{
    unsigned at = pauses->period_count++;
    for (; at > 0 && pauses->periods[at - 1] > period; at--)
        pauses->periods[at] = pauses->periods[at - 1];
    pauses->periods[at] = period;
    if (pauses->period_count == PAUSES_CALIBRATION_BITS)
        pauses->from = pauses->periods[PAUSES_CALIBRATION_BITS / 2] + resolution + WAVE_NS;
}

static void vote(frame_pauses_t *frame, uint64_t step)
{
    if (!frame->step_lead && step != frame->step) {
        frame->step = step;
        frame->step_count = 0;
    }
    frame->step_count += step == frame->step;
    frame->step_lead = step == frame->step ? frame->step_lead + 1 : frame->step_lead - 1;
}

static void take_pause(frame_pauses_t *frame, uint64_t place, wave_time_t time, wave_time_t length)
{
    if (frame->last_place)
        vote(frame, place - frame->last_place);
    frame->last_place = place;
    frame->last_time = time;
    frame->last_length = length;
}

void ws_pauses_add(pauses_t *pauses, uint64_t place, wave_time_t time, wave_time_t length,
                   unsigned led_bits)
{
    frame_pauses_t *frame = &pauses->frame;
    uint64_t step = place - frame->last_place;
    frame->close_run = frame->last_place && step <= led_bits ? frame->close_run + 1 : 0;
    /* Some drivers pause after every byte or LED. Only longer pauses than those can end frames. */
    if (frame->close_run == 2) {
        wave_time_t usual = MIN(length, frame->last_length);
        pauses->from = MAX(pauses->from, usual + usual / 4);
        *frame = (frame_pauses_t){0};
        if (pauses->long_ones.last_length < pauses->from)
            pauses->long_ones = *frame;
    } else {
        take_pause(frame, place, time, length);
    }
    if (length >= 2 * pauses->from)
        take_pause(&pauses->long_ones, place, time, length);
}

static uint64_t step_of(const frame_pauses_t *frame, uint64_t frame_bits)
{
    /* Up to a step more lies before the first pause, and after the last. */
    return 3 * (frame->step_count + 2) * frame->step >= 2 * frame_bits ? frame->step : 0;
}

uint64_t ws_pauses_step(const pauses_t *pauses, uint64_t frame_bits)
{
    uint64_t step = step_of(&pauses->frame, frame_bits);
    return step ? step : step_of(&pauses->long_ones, frame_bits);
}
