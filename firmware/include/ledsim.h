/* The driver and its ports. Arduino finds a library only by a header that is in no folder, so a
 * sketch includes this before any other header of ledsim's. */
#ifndef LEDSIM_H
#define LEDSIM_H

#include "ledsim/esp.h"
#include "ledsim/esp_ports.h"

#endif
