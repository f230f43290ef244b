/* cmocka with the headers that it needs first, and a seeded generator for property tests. */
#ifndef TESTING_H
#define TESTING_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Defines a test that uses no fixture. */
#define TEST(name) static void name(void **fixture __attribute__((unused)))

/* The same seed gives the same numbers on every machine. */
static inline uint32_t random_next(uint64_t *seed)
{
    *seed = *seed * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)(*seed >> 33 ^ *seed >> 17);
}

/* Both limits are inclusive. */
static inline uint32_t random_between(uint64_t *seed, uint32_t min, uint32_t max)
{
    return min + (uint32_t)(random_next(seed) % ((uint64_t)max - min + 1));
}

#endif
