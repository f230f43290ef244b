/* The citations are kept apart from the table, so that firmware does not link them. */
#include "ledsim/chipset.h"

static const ledsim_source_t sources[] = {
#define LEDSIM_CHIPSET_ROW(id, name, aliases, family, kind, reference, ...) {kind, reference},
#include "ledsim/chipsets.def"
#undef LEDSIM_CHIPSET_ROW
};

const ledsim_source_t *ledsim_chipset_source(const ledsim_chipset_t *chipset)
{
    for (size_t i = 0; i < ledsim_chipset_count(); i++) {
        if (ledsim_chipset_at(i) == chipset)
            return &sources[i];
    }
    return NULL;
}
