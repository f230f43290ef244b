#include "survey.h"

/* No datasheet allows a bit this short. */
#define FAST_PERIOD (600 * WAVE_NS)
/* Nor does any plausible mistake give one this short. */
#define VERY_FAST_PERIOD (250 * WAVE_NS)
#define CONVINCING_CYCLES 8
/* Nor one this long. */
#define VERY_SLOW_PERIOD (100 * WAVE_US)
#define CONVINCING_SLOW_CYCLES 23 /* of one LED, whose last low may be a reset */

/* LED data that is sent far too slowly still has one period and two widths. An enable, a UART, a
 * clock and PWM each lack one or the other. */
static void add_slow_cycle(survey_t *survey, wave_time_t high, wave_time_t period)
{
    wave_time_t slack = period / 8 + survey->resolution;
    bool is_steady = period < VERY_SLOW_PERIOD && ABS(period - survey->slow_period) <= slack;
    survey->slow_run = is_steady ? survey->slow_run + 1 : 1;
    survey->slow_changes =
        is_steady ? survey->slow_changes + (ABS(high - survey->slow_high) > slack) : 0;
    survey->slow_period = period;
    survey->slow_high = high;
    survey->is_certain |= survey->slow_run >= CONVINCING_SLOW_CYCLES && survey->slow_changes > 1;
}

static void add_cycle(survey_t *survey, wave_time_t high, wave_time_t low)
{
    if (high + low < FAST_PERIOD) {
        survey->fast_high_min = survey->fast_cycles ? MIN(survey->fast_high_min, high) : high;
        survey->fast_high_max = MAX(survey->fast_high_max, high);
        survey->fast_high_sum += high;
        survey->fast_period_sum += high + low;
        survey->fast_cycles++;
        survey->bit_run = 0;
    } else if (MIN(high, low) < survey->slow_from) {
        survey->bit_cycles++;
        survey->is_certain |= ++survey->bit_run == CONVINCING_CYCLES;
    } else {
        add_slow_cycle(survey, high, high + low);
    }
}

void ws_survey_edge(survey_t *survey, wave_time_t time, bool rises)
{
    wave_time_t length = time - survey->last_edge;
    survey->last_edge = time;
    if (++survey->edges == 1)
        return;
    survey->has_short_pulse |= length - survey->resolution < survey->slow_from;
    if (!rises)
        survey->last_high = length;
    else if (survey->edges > 2)
        add_cycle(survey, survey->last_high, length);
}

void ws_survey_unknown(survey_t *survey, wave_time_t length)
{
    survey->is_certain |= length < survey->slow_from;
}

/* A clock may come in bursts, but its pulses are all alike, where data has two widths. */
static bool is_clock(const survey_t *survey)
{
    if (survey->fast_cycles < CONVINCING_CYCLES / 2 || survey->fast_cycles < 4 * survey->bit_cycles)
        return false;
    wave_time_t period = survey->fast_period_sum / (wave_time_t)survey->fast_cycles;
    double duty = (double)survey->fast_high_sum / (double)survey->fast_period_sum;
    bool is_even =
        survey->fast_high_max - survey->fast_high_min <= 2 * survey->resolution + period / 10;
    return is_even && (period < VERY_FAST_PERIOD || (duty > 0.4 && duty < 0.6));
}

ws_signal_t ws_survey_signal(const survey_t *survey)
{
    if (survey->is_certain)
        return WS_SIGNAL_LED;
    if (!survey->edges)
        return WS_SIGNAL_CONSTANT;
    if (!survey->has_short_pulse)
        return WS_SIGNAL_SLOW;
    return is_clock(survey) ? WS_SIGNAL_CLOCK : WS_SIGNAL_LED;
}
