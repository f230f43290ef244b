#include "stream/scan/scan.h"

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
