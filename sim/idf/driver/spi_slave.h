/* A slave is not simulated. Some drivers include this for the bus alone. */
#pragma once

#include "driver/spi_common.h"
#include "freertos/semphr.h"
