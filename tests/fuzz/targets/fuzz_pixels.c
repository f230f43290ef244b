/* The pixel CSV. */
#include "harness.h"

#include "input/pixels/file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    GError *error = NULL;
    g_autoptr(pixel_set_t) set = pixel_file_read(fuzz_file(data, size), &error);
    fuzz_check_outcome(set != NULL, error);
    if (!set)
        return 0;
    uint32_t lane = pixel_set_lanes(set) - 1;
    uint32_t frame = pixel_set_lane_frames(set, lane) - 1;
    size_t count = 0;
    const pixel_t *strip = pixel_set_strip(set, frame, lane, &count);
    REQUIRE(count > 0 && frame < pixel_set_frames(set));
    for (size_t i = 0; i < count; i++) {
        REQUIRE(strip[i].led < pixel_set_lane_leds(set, lane));
        REQUIRE(pixel_set_find(set, frame, lane, strip[i].led) == &strip[i]);
    }
    REQUIRE(pixel_set_check_lane(set, lane, LEDSIM_MAX_CHANNELS, 16, NULL));
    return 0;
}
