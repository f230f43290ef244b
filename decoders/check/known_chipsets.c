#include "ws/checker.h"

#define COMMON_PERIOD_NS 1250

const ledsim_chipset_t *ws_known_chipset(const ws_rules_t *rules, size_t index)
{
    if (!rules->known_chipsets)
        return ledsim_chipset_at(index);
    return index < rules->known_chipset_count ? rules->known_chipsets[index] : NULL;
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

wave_time_t ws_nominal_period(const ledsim_chipset_t *chipset)
{
    const ledsim_triplet_t *triplet = &chipset->fastled;
    int64_t period_ns = triplet->t1_ns + triplet->t2_ns + triplet->t3_ns;
    if (!period_ns && chipset->t0l.min_ns && chipset->t0l.max_ns / 3 <= chipset->t0l.min_ns) {
        period_ns = ((int64_t)chipset->t0h.min_ns + chipset->t0h.max_ns + chipset->t0l.min_ns +
                     chipset->t0l.max_ns) /
                    2;
    }
    /* A part that can take 800 kHz is sent that, whatever its triplet. */
    bool is_common = chipset->t1h.min_ns < 1000 && chipset->period.min_ns <= COMMON_PERIOD_NS;
    return WAVE_NS * (is_common || !period_ns ? COMMON_PERIOD_NS : period_ns);
}
