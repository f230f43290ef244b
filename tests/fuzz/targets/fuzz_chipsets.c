/* Chipset files, and the INI reader under them. */
#include "harness.h"

#include "input/lanes/chipset_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    GError *error = NULL;
    g_autoptr(catalogue_t) catalogue = catalogue_new(fuzz_file(data, size), &error);
    fuzz_check_outcome(catalogue != NULL, error);
    for (size_t i = ledsim_chipset_count(); catalogue && i < catalogue_count(catalogue); i++) {
        const ledsim_chipset_t *chipset = catalogue_at(catalogue, i);
        uint8_t channel_of[LEDSIM_MAX_CHANNELS];
        REQUIRE(catalogue_find(catalogue, chipset->name, NULL) == chipset);
        REQUIRE(catalogue_source(catalogue, chipset)->reference && chipset->family);
        REQUIRE(ledsim_order_parse(chipset->order, channel_of) >= 3);
        REQUIRE(chipset->t0h.max_ns && chipset->t0h.max_ns < chipset->t1h.min_ns);
        REQUIRE(chipset->reset_min_us && chipset->bits_per_channel % 8 == 0);
    }
    return 0;
}
