/* The little-endian fields of Saleae's files. */
#ifndef WAVE_SALEAE_FIELDS_H
#define WAVE_SALEAE_FIELDS_H

#include "wave/stream.h"

#define SALEAE_MAGIC "<SALEAE>"
/* The header holds the magic, a version and a type. */
#define SALEAE_HEADER_SIZE 16u
#define SALEAE_VERSION_AT 8u
#define SALEAE_TYPE_AT 12u

enum {
    SALEAE_DIGITAL = 0,
    SALEAE_ANALOG = 1,
    SALEAE_SAL_DIGITAL = 100,
};

static inline bool saleae_has_magic(const uint8_t *bytes)
{
    return memcmp(bytes, SALEAE_MAGIC, strlen(SALEAE_MAGIC)) == 0;
}

static inline uint64_t saleae_number(const uint8_t *bytes, size_t size)
{
    uint64_t number = 0;
    memcpy(&number, bytes, size);
    return GUINT64_FROM_LE(number);
}

static inline double saleae_real(const uint8_t *bytes)
{
    uint64_t bits = saleae_number(bytes, sizeof bits);
    double real;
    memcpy(&real, &bits, sizeof real);
    return real;
}

/* Reads a sample rate that is stored as a double. Returns 0 for a value that is out of range. */
static inline uint64_t saleae_rate_hz(const uint8_t *bytes)
{
    double rate_hz = saleae_real(bytes);
    return rate_hz >= 1 && rate_hz <= (double)WAVE_MAX_RATE_HZ ? (uint64_t)(rate_hz + 0.25) : 0;
}

#endif
