#pragma once

#include <stdint.h>

/* These follow the run's --seed until randomSeed is called, and then the chip's own sequence. */
long random(long limit);
long random(long lowest, long limit);
void randomSeed(unsigned long seed);
void useRealRandomGenerator(bool use_hardware);

long map(long value, long from_low, long from_high, long to_low, long to_high);

uint16_t makeWord(uint16_t value);
uint16_t makeWord(uint8_t high, uint8_t low);
