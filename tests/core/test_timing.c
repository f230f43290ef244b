/* The `auto` timing and the search for a clock, against a plain reading of docs/timing.md that
 * tries every possibility. */
#include <stdlib.h>

#include "paper_port.h"
#include "testing.h"

enum {
    SOURCE_HZ = 80000000,
    CYCLE_PS = 12500,
    DIVIDER_STEPS = 7,
    RULES = 5,
};

/* Divides in sevenths, so most clocks dither. */
static ledsim_status_t fractional_clock(const ledsim_port_t *port, uint32_t request_hz,
                                        ledsim_clock_t *clock)
{
    (void)port;
    *clock = (ledsim_clock_t){SOURCE_HZ, SOURCE_HZ * DIVIDER_STEPS / request_hz, DIVIDER_STEPS};
    return LEDSIM_OK;
}

static ledsim_status_t plan_for(const ledsim_chipset_t *chipset, uint32_t default_hz,
                                ledsim_plan_options_t options, ledsim_plan_t *plan)
{
    static const ledsim_port_ops_t ops = {.clock = fractional_clock};
    ledsim_port_t port = paper_port(&ledsim_parallel_encoder, default_hz);
    port.ops = &ops;
    ledsim_strip_t strips[LEDSIM_MAX_LANES] = {{.leds = 1, .chipset = chipset}};
    return ledsim_plan(&port, &options, strips, plan);
}

static long least(long a, long b)
{
    return a < b ? a : b;
}

/* From the shortest and the longest that the pulse can be, to the window's limits. */
static long margin_ps(const ledsim_clock_t *clock, long slots, long min_ns, long max_ns)
{
    long shortest = slots * clock->cycles / DIVIDER_STEPS * CYCLE_PS;
    long longest = (slots * clock->cycles + DIVIDER_STEPS - 1) / DIVIDER_STEPS * CYCLE_PS;
    return least(shortest - 1000 * min_ns, 1000 * max_ns - longest);
}

static long high_margin_ps(const ledsim_clock_t *clock, long slots, ledsim_window_t window)
{
    return margin_ps(clock, slots, window.min_ns, window.max_ns ? window.max_ns : 4999);
}

static bool fits(const ledsim_clock_t *clock, long slots, ledsim_window_t window)
{
    return margin_ps(clock, slots, window.min_ns ? window.min_ns : 100,
                     window.max_ns ? window.max_ns : INT32_MAX) >= 0;
}

typedef struct {
    long zero, one, bit;
} slots_t;

static bool lows_fit(const ledsim_chipset_t *chipset, const ledsim_clock_t *clock, slots_t slots)
{
    return fits(clock, slots.bit - slots.zero, chipset->t0l) &&
           fits(clock, slots.bit - slots.one, chipset->t1l) &&
           fits(clock, slots.bit, chipset->period);
}

static slots_t starting_slots(const ledsim_chipset_t *chipset, const ledsim_clock_t *clock)
{
    ledsim_triplet_t triplet = chipset->fastled.t1_ns ? chipset->fastled : chipset->recommended;
    const long per_ns = 1000L * DIVIDER_STEPS;
    const long per_slot = (long)clock->cycles * CYCLE_PS;
    slots_t slots = {.zero = (triplet.t1_ns * per_ns + per_slot - 1) / per_slot};
    slots.one = slots.zero + (triplet.t2_ns * per_ns + per_slot / 2) / per_slot;
    slots.bit = slots.one + (triplet.t3_ns * per_ns + per_slot - 1) / per_slot;
    return slots;
}

typedef struct {
    long by_rule[RULES];
    slots_t slots;
} choice_t;

static void keep_the_better(choice_t *best, choice_t other)
{
    size_t rule = 0;
    while (rule + 1 < RULES && other.by_rule[rule] == best->by_rule[rule])
        rule++;
    if (other.by_rule[rule] > best->by_rule[rule])
        *best = other;
}

/* All zeros if no slot counts meet the high times. */
static slots_t best_slots(const ledsim_chipset_t *chipset, const ledsim_clock_t *clock,
                          long min_bit, long max_bit)
{
    const ledsim_window_t any = {0, 0};
    slots_t start = starting_slots(chipset, clock);
    choice_t best = {.by_rule = {-1}};
    for (long zero = 1; zero < max_bit; zero++) {
        long zero_margin = high_margin_ps(clock, zero, chipset->t0h);
        if (zero_margin <= 0 || !fits(clock, zero, chipset->t0h))
            continue;
        for (long one = zero + 1; one < max_bit; one++) {
            long margin = least(zero_margin, high_margin_ps(clock, one, chipset->t1h));
            for (long bit = min_bit; margin > 0 && bit <= max_bit; bit++) {
                slots_t slots = {zero, one, bit};
                long change =
                    labs(zero - start.zero) + labs(one - start.one) + labs(bit - start.bit);
                if (fits(clock, bit - one, any))
                    keep_the_better(&best, (choice_t){{lows_fit(chipset, clock, slots),
                                                       least(margin, 60000), -change, margin, -bit},
                                                      slots});
            }
        }
    }
    return best.slots;
}

static void assert_auto_is_best(const ledsim_chipset_t *chipset, ledsim_plan_options_t options)
{
    ledsim_clock_t clock;
    fractional_clock(NULL, options.clock_hz, &clock);
    slots_t best = best_slots(chipset, &clock, options.bit_slots ? options.bit_slots : 3,
                              options.bit_slots ? options.bit_slots : LEDSIM_MAX_BIT_SLOTS);
    ledsim_plan_t plan;
    assert_int_equal(plan_for(chipset, 0, options, &plan),
                     best.bit ? LEDSIM_OK : LEDSIM_ERR_WINDOWS);
    if (!best.bit)
        return;
    assert_int_equal(plan.lanes[0].zero_slots, best.zero);
    assert_int_equal(plan.lanes[0].one_slots, best.one);
    assert_int_equal(plan.bit_slots, best.bit);
    assert_int_equal(plan.lanes[0].margin_ps,
                     least(high_margin_ps(&clock, best.zero, chipset->t0h),
                           high_margin_ps(&clock, best.one, chipset->t1h)));
}

TEST(auto_follows_the_documented_rules_on_clocks_that_dither)
{
    uint64_t seed = 1;
    for (size_t round = 0; round < 40 * ledsim_chipset_count(); round++) {
        const ledsim_chipset_t *chipset = ledsim_chipset_at(round % ledsim_chipset_count());
        ledsim_plan_options_t options = {.clock_hz = random_between(&seed, 2000000, 24000000)};
        /* A bit of 0.5 to 1.5 us leaves some parts no room for their low times. */
        if (random_next(&seed) % 2)
            options.bit_slots = 3 + options.clock_hz / 1000 * random_between(&seed, 5, 15) / 10000;
        if (chipset->fastled.t1_ns || chipset->recommended.t1_ns)
            assert_auto_is_best(chipset, options);
    }
}

TEST(with_no_triplet_auto_starts_from_the_centres_of_the_windows)
{
    ledsim_plan_t plan;
    assert_int_equal(plan_for(&ledsim_chipset_ws2805, 20000000, (ledsim_plan_options_t){0}, &plan),
                     LEDSIM_OK);
    assert_int_equal(plan.lanes[0].zero_slots, 6);
    assert_int_equal(plan.lanes[0].one_slots, 14);
    assert_int_equal(plan.bit_slots, 26);
}

static uint32_t best_clock_hz(const ledsim_chipset_t *chipset)
{
    choice_t best = {.by_rule = {-1}};
    for (uint32_t steps = 1; steps <= 80; steps++) {
        ledsim_plan_options_t options = {.clock_hz = SOURCE_HZ / steps};
        ledsim_plan_t plan;
        if (plan_for(chipset, 0, options, &plan))
            continue;
        slots_t slots = {plan.lanes[0].zero_slots, plan.lanes[0].one_slots, plan.bit_slots};
        /* Over 20 MHz, the slowest clock that works is taken. */
        keep_the_better(
            &best, options.clock_hz > 20000000
                       ? (choice_t){.by_rule = {0, 0, 0, steps}}
                       : (choice_t){.by_rule = {1, lows_fit(chipset, &plan.clock, slots),
                                                least(plan.lanes[0].margin_ps, 50000), steps}});
    }
    return SOURCE_HZ / (uint32_t)best.by_rule[3];
}

static void assert_search_is_best(const ledsim_chipset_t *chipset)
{
    ledsim_plan_t plan;
    /* No part's high times can be met at this default. */
    assert_int_equal(plan_for(chipset, 200000, (ledsim_plan_options_t){0}, &plan), LEDSIM_OK);
    assert_int_equal(plan.request_hz, best_clock_hz(chipset));
}

TEST(the_search_takes_the_slowest_of_the_best_clocks)
{
    for (size_t i = 0; i < ledsim_chipset_count(); i++)
        assert_search_is_best(ledsim_chipset_at(i));

    /* A clock over 20 MHz would give these narrow windows more margin, but a slower one works. */
    ledsim_chipset_t narrow = ledsim_chipset_ws2812b;
    narrow.t0h = (ledsim_window_t){295, 330};
    narrow.t1h = (ledsim_window_t){690, 735};
    assert_search_is_best(&narrow);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(auto_follows_the_documented_rules_on_clocks_that_dither),
        cmocka_unit_test(with_no_triplet_auto_starts_from_the_centres_of_the_windows),
        cmocka_unit_test(the_search_takes_the_slowest_of_the_best_clocks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
