/* The portable kernel, the table that the others share, and the choice among them. */
#include "stream/scan/scan.h"

/* The table is built at compile time. Counting from 0, a byte's n-th set bit lies at position p
 * when exactly p of the masks 1, 3, 7 ... 127 select at most n set bits. */
#define AT_MOST(byte, mask, n) (__builtin_popcount((byte) & (mask)) <= (n))
#define POSITION(b, n)                                                                             \
    (AT_MOST(b, 1, n) + AT_MOST(b, 3, n) + AT_MOST(b, 7, n) + AT_MOST(b, 15, n) +                  \
     AT_MOST(b, 31, n) + AT_MOST(b, 63, n) + AT_MOST(b, 127, n))
/* clang-format off */
#define ROW(b) \
    {POSITION(b, 0), POSITION(b, 1), POSITION(b, 2), POSITION(b, 3), POSITION(b, 4), POSITION(b, 5), POSITION(b, 6), \
     POSITION(b, 7)}
/* clang-format on */
#define ROWS_4(b) ROW(b), ROW((b) + 1), ROW((b) + 2), ROW((b) + 3)
#define ROWS_16(b) ROWS_4(b), ROWS_4((b) + 4), ROWS_4((b) + 8), ROWS_4((b) + 12)
#define ROWS_64(b) ROWS_16(b), ROWS_16((b) + 16), ROWS_16((b) + 32), ROWS_16((b) + 48)

const wave_scan_bit_positions_t wave_scan_bit_positions[256] = {ROWS_64(0), ROWS_64(64),
                                                                ROWS_64(128), ROWS_64(192)};

size_t wave_scan_portable(const uint8_t *bytes, size_t size, size_t stride, uint16_t *offsets)
{
    const size_t word = sizeof(uint64_t);
    size_t count = 0;
    size_t i = 0;
    for (; i + word <= size; i += word)
        if (memcmp(bytes + i, bytes + i - stride, word) != 0)
            count += wave_scan_bytes(bytes, i, i + word, stride, offsets + count);
    return count + wave_scan_bytes(bytes, i, size, stride, offsets + count);
}

wave_scan_t *wave_scan_fastest(void)
{
    wave_scan_t *scan = wave_scan_avx2();
    if (!scan)
        scan = wave_scan_neon();
    return scan ? scan : wave_scan_portable;
}
