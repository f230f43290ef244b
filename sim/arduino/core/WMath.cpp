#include "WMath.h"

#include "esp32-hal.h"
#include "simulator.h"

static bool uses_hardware = true;
static uint64_t state = 1;

/* The chip's rand(): newlib's 64-bit linear congruential generator. The host's is another. */
static uint32_t next_seeded()
{
    state = state * 6364136223846793005ULL + 1;
    return (uint32_t)(state >> 32) & INT32_MAX;
}

void useRealRandomGenerator(bool use_hardware)
{
    uses_hardware = use_hardware;
}

void randomSeed(unsigned long seed)
{
    if ((uint32_t)seed) {
        state = (uint32_t)seed;
        uses_hardware = false;
    }
}

long random(long limit)
{
    if (!limit)
        return 0;
    return (uses_hardware ? esp_random() : next_seeded()) % labs(limit);
}

long random(long lowest, long limit)
{
    return lowest < limit ? lowest + random(limit - lowest) : lowest;
}

/* The chip's long has 32 bits, so a large product wraps. */
long map(long value, long from_low, long from_high, long to_low, long to_high)
{
    long span = (int32_t)(from_high - from_low);
    if (!span) {
        (void)REFUSE("map gives -1, since its input range begins and ends at %ld", from_low);
        return -1;
    }
    long product = (int32_t)((uint32_t)(value - from_low) * (uint32_t)(to_high - to_low));
    return (int32_t)(product / span + to_low);
}

uint16_t makeWord(uint16_t value)
{
    return value;
}

uint16_t makeWord(uint8_t high, uint8_t low)
{
    return (uint16_t)(high << 8 | low);
}
