#pragma once

#include "espsim_base.h"

ESPSIM_BEGIN_C

/* Every pin reads half of full scale, as from a knob at its middle, and the log says so. */
uint16_t analogRead(uint8_t pin);
void analogReadResolution(uint8_t bits);

ESPSIM_END_C
