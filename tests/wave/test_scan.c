/* Each kernel that this processor has, against a plain loop. It needs no library, so that
 * test_scan_neon.py can build it for another processor. */
#include "stream/scan/scan.h"

#include <stdio.h>
#include <stdlib.h>

static uint32_t next_random(void)
{
    static uint32_t state = 1;
    state = state * 1664525u + 1013904223u;
    return state >> 16;
}

static bool agrees_once(wave_scan_t *scan, size_t size, size_t stride, uint32_t one_in)
{
    /* Of the exact sizes, so that the sanitizer sees any access beyond them. */
    uint8_t *buffer = calloc(stride + size, 1);
    uint16_t *offsets = calloc(size + WAVE_SCAN_SLACK, sizeof *offsets);
    for (size_t i = 0; i < size; i++) {
        unsigned flip = next_random() % one_in == 0;
        buffer[stride + i] = (uint8_t)(buffer[i] ^ flip << next_random() % 8);
    }
    size_t count = scan(buffer + stride, size, stride, offsets);
    size_t expected = 0;
    size_t wrong = 0;
    for (size_t i = 0; i < size; i++)
        if (buffer[stride + i] != buffer[i])
            wrong += offsets[expected++] != i;
    free(buffer);
    free(offsets);
    return wrong == 0 && count == expected;
}

static bool agrees(const char *name, wave_scan_t *scan)
{
    static const size_t strides[] = {1, 2, 3, 5, 64, 128, 0};
    if (!scan) {
        printf("%s: not on this processor\n", name);
        return true;
    }
    bool ok = true;
    for (const size_t *stride = strides; *stride; stride++)
        for (uint32_t one_in = 1; one_in <= 256; one_in *= 4) {
            for (size_t size = 0; size <= 3 * 64 + 1; size++)
                ok = ok && agrees_once(scan, size, *stride, one_in);
            ok = ok && agrees_once(scan, 65536, *stride, one_in);
        }
    printf("%s: %s\n", name, ok ? "agrees" : "DIFFERS");
    return ok;
}

int main(void)
{
    bool ok = agrees("portable", wave_scan_portable) && agrees("avx2", wave_scan_avx2()) &&
              agrees("neon", wave_scan_neon());
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
