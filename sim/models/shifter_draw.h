/* Turns a shifter's transfer into changes on its lines, as time passes. */
#ifndef ESPSIM_SHIFTER_DRAW_H
#define ESPSIM_SHIFTER_DRAW_H

#include "models/shifter.h"
#include "soc/recorder.h"

/* The context is the shifter. */
espsim_draw_fn espsim_shifter_draw;

/* The bytes per second that the shifter's transfer reads. */
double espsim_shifter_demand(const espsim_shifter_t *shifter);

#endif
