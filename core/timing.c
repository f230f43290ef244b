#include "timing.h"

#include "clock_math.h"
#include "ledsim/plan.h"
#include "minmax.h"

enum {
    WANTED_MARGIN_PS = 60000, /* lets a 24 MHz analyser prove the result */
    NOMINAL_BIT_NS = 1250,
    /* These apply where a datasheet gives no limit: the checker takes a shorter pulse for a glitch,
     * and a longer one for a stall. */
    SHORTEST_PULSE_NS = 100,
    LONGEST_PULSE_NS = 4999,
};

/* Returns the slot counts whose pulses are inside the window. A fractional divider dithers, so the
 * same count gives pulses that differ by a source cycle. A count at either end of the range is
 * dropped if its shorter or longer pulse would be outside. */
static ledsim_range_t slots_inside(const ledsim_clock_t *clock, ledsim_window_t window)
{
    uint32_t min_ns = window.min_ns ? window.min_ns : SHORTEST_PULSE_NS;
    ledsim_range_t range = {ledsim_slots_in_ns(clock, min_ns, 1000, LEDSIM_ROUND_UP),
                            LEDSIM_MAX_BIT_SLOTS};
    if (ledsim_pulse_ps(clock, range.min, LEDSIM_ROUND_DOWN) < min_ns * 1000u)
        range.min++;
    uint32_t longest = ledsim_slots_in_ns(clock, window.max_ns, 1000, LEDSIM_ROUND_DOWN);
    if (window.max_ns && longest <= range.max)
        range.max =
            longest - (ledsim_pulse_ps(clock, longest, LEDSIM_ROUND_UP) > window.max_ns * 1000u);
    return range;
}

typedef struct {
    ledsim_range_t t0l, t1l, period;
} low_ranges_t;

static low_ranges_t low_ranges(const ledsim_chipset_t *chipset, const ledsim_clock_t *clock)
{
    return (low_ranges_t){slots_inside(clock, chipset->t0l), slots_inside(clock, chipset->t1l),
                          slots_inside(clock, chipset->period)};
}

static ledsim_range_t overlap(ledsim_range_t a, ledsim_range_t b)
{
    return (ledsim_range_t){ledsim_max(a.min, b.min), ledsim_min(a.max, b.max)};
}

/* Returns the bit lengths, in slots, that put both low times and the period inside their windows.
 * If there are none, min exceeds max. */
static ledsim_range_t fitting_bit_lengths(const low_ranges_t *lows, uint32_t zero, uint32_t one)
{
    ledsim_range_t for_zero = {zero + lows->t0l.min, zero + lows->t0l.max};
    ledsim_range_t for_one = {one + lows->t1l.min, one + lows->t1l.max};
    return overlap(overlap(for_zero, for_one), lows->period);
}

bool ledsim_lows_fit(const ledsim_chipset_t *chipset, const ledsim_clock_t *clock,
                     const ledsim_slots_t *slots)
{
    low_ranges_t lows = low_ranges(chipset, clock);
    ledsim_range_t bits = fitting_bit_lengths(&lows, slots->zero, slots->one);
    return bits.min <= slots->bit && slots->bit <= bits.max;
}

static int32_t margin_ps(const ledsim_clock_t *clock, uint32_t slots, ledsim_window_t window)
{
    int64_t max_ps = (int64_t)(window.max_ns ? window.max_ns : LONGEST_PULSE_NS) * 1000;
    int64_t below =
        ledsim_pulse_ps(clock, slots, LEDSIM_ROUND_DOWN) - (int64_t)window.min_ns * 1000;
    int64_t above = max_ps - ledsim_pulse_ps(clock, slots, LEDSIM_ROUND_UP);
    int64_t margin = below < above ? below : above;
    return margin < INT32_MIN ? INT32_MIN : (int32_t)margin;
}

int32_t ledsim_high_margin_ps(const ledsim_chipset_t *chipset, const ledsim_clock_t *clock,
                              const ledsim_slots_t *slots)
{
    int32_t zero = margin_ps(clock, slots->zero, chipset->t0h);
    int32_t one = margin_ps(clock, slots->one, chipset->t1h);
    return zero < one ? zero : one;
}

static uint32_t window_centre_ns(ledsim_window_t window)
{
    /* A maximum of many microseconds is the longest pause that the part allows, and says nothing of
     * the nominal time. */
    bool two_sided = window.max_ns && window.max_ns <= LONGEST_PULSE_NS;
    return two_sided ? (window.min_ns + window.max_ns) / 2 : window.min_ns;
}

/* Returns the timing that `auto` stays close to, where the windows leave it a choice. */
static ledsim_triplet_t starting_triplet(const ledsim_chipset_t *chipset)
{
    if (chipset->fastled.t1_ns)
        return chipset->fastled;
    if (chipset->recommended.t1_ns)
        return chipset->recommended;
    uint32_t zero_ns = window_centre_ns(chipset->t0h);
    uint32_t one_ns = window_centre_ns(chipset->t1h);
    uint32_t bit_ns = NOMINAL_BIT_NS;
    if (window_centre_ns(chipset->t0l) && window_centre_ns(chipset->t1l))
        bit_ns =
            (zero_ns + window_centre_ns(chipset->t0l) + one_ns + window_centre_ns(chipset->t1l)) /
            2;
    bit_ns = ledsim_max(ledsim_max(bit_ns, chipset->period.min_ns), one_ns + zero_ns);
    return (ledsim_triplet_t){(uint16_t)zero_ns, (uint16_t)(one_ns - zero_ns),
                              (uint16_t)(bit_ns - one_ns)};
}

static ledsim_slots_t round_triplet(ledsim_triplet_t triplet, const ledsim_timing_rules_t *rules)
{
    const ledsim_clock_t *clock = &rules->clock;
    uint32_t speed = rules->speed_permille;
    ledsim_slots_t slots;
    slots.zero = ledsim_slots_in_ns(clock, triplet.t1_ns, speed, LEDSIM_ROUND_UP);
    slots.one = slots.zero + ledsim_slots_in_ns(clock, triplet.t2_ns, speed, LEDSIM_ROUND_NEAREST);
    slots.bit = slots.one + ledsim_slots_in_ns(clock, triplet.t3_ns, speed, LEDSIM_ROUND_UP);
    return slots;
}

/* Uses a triplet whatever the datasheet says. A fixed or minimum bit length changes only the tail.
 */
static ledsim_status_t follow_triplet(ledsim_triplet_t triplet, const ledsim_timing_rules_t *rules,
                                      ledsim_slots_t *slots)
{
    *slots = round_triplet(triplet, rules);
    if (slots->one == slots->zero)
        return LEDSIM_ERR_BITS_ALIKE;
    if (rules->bit_slots.min == rules->bit_slots.max || slots->bit < rules->bit_slots.min)
        slots->bit = rules->bit_slots.min;
    if (slots->bit > rules->bit_slots.max)
        return LEDSIM_ERR_SLOTS;
    return slots->one < slots->bit ? LEDSIM_OK : LEDSIM_ERR_NO_LOW_TIME;
}

/* Ranks compare lexicographically: the first score that differs decides, and higher is better. */
typedef struct {
    int32_t scores[5];
} rank_t;

static bool is_better(const rank_t *a, const rank_t *b)
{
    for (size_t i = 0; i < sizeof a->scores / sizeof a->scores[0]; i++) {
        if (a->scores[i] != b->scores[i])
            return a->scores[i] > b->scores[i];
    }
    return false;
}

static int32_t distance(uint32_t a, uint32_t b)
{
    return (int32_t)(a > b ? a - b : b - a);
}

/* The `auto` timing. This tries every pair of high times that lies strictly inside the windows, and
 * gives each the bit length nearest to the starting triplet's. The best pair is the one with, in
 * order of importance: low times and a period that fit; the most margin, up to WANTED_MARGIN_PS;
 * the least change from the starting triplet; the most margin; and the shortest bit. */
static ledsim_status_t fit_windows(const ledsim_chipset_t *chipset,
                                   const ledsim_timing_rules_t *rules, ledsim_slots_t *best)
{
    const ledsim_clock_t *clock = &rules->clock;
    ledsim_slots_t start = round_triplet(starting_triplet(chipset), rules);
    low_ranges_t lows = low_ranges(chipset, clock);
    ledsim_range_t zeros = slots_inside(clock, chipset->t0h);
    ledsim_range_t ones = slots_inside(clock, chipset->t1h);
    uint32_t shortest_low = slots_inside(clock, (ledsim_window_t){0, 0}).min;
    rank_t best_rank = {{-1}};
    ledsim_status_t status = LEDSIM_ERR_WINDOWS;

    for (uint32_t zero = zeros.min; zero <= zeros.max; zero++) {
        for (uint32_t one = ledsim_max(ones.min, zero + 1); one <= ones.max; one++) {
            ledsim_slots_t slots = {zero, one, 0};
            int32_t margin = ledsim_high_margin_ps(chipset, clock, &slots);
            ledsim_range_t possible =
                overlap(rules->bit_slots, (ledsim_range_t){one + shortest_low, UINT32_MAX});
            if (margin <= 0 || possible.min > possible.max)
                continue;
            ledsim_range_t fitting = overlap(possible, fitting_bit_lengths(&lows, zero, one));
            bool lows_fit = fitting.min <= fitting.max;
            ledsim_range_t bits = lows_fit ? fitting : possible;
            slots.bit = ledsim_min(ledsim_max(start.bit, bits.min), bits.max);
            int32_t change = distance(zero, start.zero) + distance(one, start.one) +
                             distance(slots.bit, start.bit);
            rank_t rank = {{lows_fit, margin < WANTED_MARGIN_PS ? margin : WANTED_MARGIN_PS,
                            -change, margin, -(int32_t)slots.bit}};
            if (is_better(&rank, &best_rank)) {
                best_rank = rank;
                *best = slots;
                status = LEDSIM_OK;
            }
        }
    }
    return status;
}

ledsim_status_t ledsim_choose_slots(const ledsim_strip_t *strip, const ledsim_timing_rules_t *rules,
                                    ledsim_slots_t *slots)
{
    if (strip->timing.mode == LEDSIM_TIMING_CUSTOM)
        return follow_triplet(strip->timing.triplet, rules, slots);
    if (strip->timing.mode == LEDSIM_TIMING_FASTLED)
        return follow_triplet(strip->chipset->fastled, rules, slots);
    return fit_windows(strip->chipset, rules, slots);
}
