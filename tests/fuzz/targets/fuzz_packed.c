/* The containers themselves: ZIP and gzip, with their checksums left to chance. */
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return fuzz_capture(data, size, "");
}
