#ifndef LEDSIM_MINMAX_H
#define LEDSIM_MINMAX_H

#include <stdint.h>

static inline uint32_t ledsim_min(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

static inline uint32_t ledsim_max(uint32_t a, uint32_t b)
{
    return a > b ? a : b;
}

#endif
