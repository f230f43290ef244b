#include "ws/checker.h"

const ledsim_chipset_t *ws_known_chipset(const ws_rules_t *rules, size_t index)
{
    if (index < ledsim_chipset_count())
        return ledsim_chipset_at(index);
    index -= ledsim_chipset_count();
    return index < rules->more_chipset_count ? rules->more_chipsets[index] : NULL;
}

bool ws_same_family(const ledsim_chipset_t *a, const ledsim_chipset_t *b)
{
    return a->family && b->family && g_ascii_strcasecmp(a->family, b->family) == 0;
}

const ledsim_chipset_t *ws_slowest_to_latch(const ws_rules_t *rules,
                                            const ledsim_chipset_t *chipset)
{
    const ledsim_chipset_t *slowest = chipset;
    const ledsim_chipset_t *other = NULL;
    for (size_t i = 0; (other = ws_known_chipset(rules, i)); i++) {
        if (ws_same_family(chipset, other) && other->reset_min_us > slowest->reset_min_us)
            slowest = other;
    }
    return slowest;
}
