/* Random lines with random faults: the checker agrees with a plain model, and its fast paths with
 * its slow one. */
#include "check/checker_kernels.h"
#include "model.h"

#include <string.h>

#define ROUNDS 250
#define MAX_LINES 4

typedef struct {
    uint64_t seed;
    wave_time_t resolution;
    size_t count;
    line_t lines[MAX_LINES];
    ws_lane_t lanes[MAX_LINES];
    GArray *pixels[MAX_LINES]; /* of ws_color_t, as heard */
    ws_pixel_t expected[8];
    bool keeps_detail, hears_bits;
    uint64_t bit_hashes[MAX_LINES]; /* of those heard in the latest run */
} round_t;

static uint32_t pick(round_t *round, uint32_t count)
{
    return random_between(&round->seed, 0, count - 1);
}

/* At or beside one of the limits, or anywhere. */
static wave_time_t odd_width(round_t *round, const ledsim_chipset_t *chipset)
{
    const uint32_t limits_ns[] = {
        chipset->t0h.min_ns,
        chipset->t0h.max_ns,
        chipset->t1h.min_ns,
        chipset->t1h.max_ns,
        chipset->t0l.min_ns,
        chipset->t0l.max_ns,
        chipset->t1l.min_ns,
        chipset->t1l.max_ns,
        100,
        5000,
        20000,
        300000,
        chipset->reset_min_us * 1000u,
        pick(round, 3000),
        5000000,
    };
    wave_time_t width = NS(limits_ns[pick(round, COUNT_OF(limits_ns))]);
    width += round->resolution * ((int)pick(round, 3) - 1);
    width += 500 * ((int)pick(round, 5) - 2) - (int)pick(round, 2);
    return MAX(width, 1);
}

static void put_random_bits(round_t *round, line_t *line, uint32_t count, uint32_t rarity)
{
    static const uint32_t steps[] = {0, 0, 1, 41667};
    uint32_t step = steps[pick(round, COUNT_OF(steps))];
    uint32_t choices = step == 1 ? 60000 : 2;
    while (count--) {
        unsigned value = pick(round, 2);
        wave_time_t high = line->high[value] + step * pick(round, choices);
        wave_time_t low = line->low[value] + step * pick(round, choices);
        put_pulse(line, pick(round, rarity) ? high : odd_width(round, line->chipset),
                  pick(round, rarity) ? low : odd_width(round, line->chipset));
    }
}

static void make_line(round_t *round, size_t index, bool allows_framing)
{
    const ledsim_chipset_t *chipset = NULL;
    while (!chipset || (ws_framing_bits(chipset) && !allows_framing))
        chipset = ledsim_chipset_at(pick(round, (uint32_t)ledsim_chipset_count()));
    line_t *line = &round->lines[index];
    *line = line_new(chipset->name);
    if (!pick(round, 3))
        (pick(round, 2) ? line->high : line->low)[pick(round, 2)] = NS(20 + pick(round, 1500));
    static const uint32_t rarities[] = {5, 60, 2000, 1000000};
    uint32_t rarity = rarities[pick(round, COUNT_OF(rarities))];
    uint32_t leds = 1 + pick(round, 30);
    uint32_t led_bits = (uint32_t)strlen(chipset->order) * chipset->bits_per_channel;

    put_level(line, !pick(round, 4), odd_width(round, chipset));
    for (uint32_t frames = pick(round, 4); frames > 0; frames--) {
        put_idle(line, pick(round, 4) ? LATCH : odd_width(round, chipset));
        put_random_bits(round, line, pick(round, 4) ? leds * led_bits : pick(round, 900), rarity);
    }
    put_level(line, !pick(round, 6), pick(round, 2) ? LATCH : odd_width(round, chipset));
    round->lanes[index] = (ws_lane_t){.channel = index * 13 + pick(round, 13),
                                      .chipset = chipset,
                                      .leds = leds,
                                      .expected_frames = pick(round, 4)};
    round->pixels[index] = g_array_new(FALSE, FALSE, sizeof(ws_color_t));
}

static round_t round_new(uint64_t seed, bool allows_framing)
{
    static const wave_time_t resolutions[] = {0, 0, 300, NS(10), 41667, NS(200)};
    round_t round = {.seed = seed, .keeps_detail = seed % 3, .hears_bits = seed % 5 < 2};
    round.resolution = resolutions[pick(&round, COUNT_OF(resolutions))];
    round.count = 1 + pick(&round, MAX_LINES);
    wave_time_t end = 0;
    for (size_t i = 0; i < round.count; i++) {
        make_line(&round, i, allows_framing);
        end = MAX(end, round.lines[i].now);
    }
    for (size_t i = 0; i < round.count; i++)
        round.lines[i].now = end;
    for (uint32_t i = 0; i < COUNT_OF(round.expected); i++)
        round.expected[i] = (ws_pixel_t){3 * i + pick(&round, 3), {{1, 2, 3}}};
    return round;
}

static void round_clear(round_t *round)
{
    for (size_t i = 0; i < round->count; i++) {
        line_clear(&round->lines[i]);
        g_array_unref(round->pixels[i]);
    }
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(round_t, round_clear)

static void hear_pixel(void *context, size_t lane, uint64_t frame G_GNUC_UNUSED,
                       uint64_t led G_GNUC_UNUSED, const ws_color_t *color)
{
    g_array_append_vals(((round_t *)context)->pixels[lane], color, 1);
}

static void add_to_hash(uint64_t *hash, const ws_bit_t *bit)
{
    const uint64_t parts[] = {bit->place.frame,  bit->place.led,       bit->place.bit,
                              bit->place.region, bit->value,           bit->ends_frame,
                              bit->low_is_cut,   (uint64_t)bit->start, (uint64_t)bit->high,
                              (uint64_t)bit->low};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        *hash = *hash * 1000003 + parts[i];
}

static void hear_bits(void *context, size_t lane, const ws_bit_t *bits, size_t count)
{
    for (size_t i = 0; i < count; i++)
        add_to_hash(&((round_t *)context)->bit_hashes[lane], &bits[i]);
}

static ws_checker_t *run(round_t *round, const kernels_t *kernels, ws_expected_t expected)
{
    ws_rules_t rules = {.listener = {.pixel = hear_pixel, .context = round},
                        .expected = expected,
                        .keeps_detail = round->keeps_detail};
    rules.listener.bits = round->hears_bits ? hear_bits : NULL;
    memset(round->bit_hashes, 0, sizeof round->bit_hashes);
    ws_checker_t *checker = ws_checker_new(round->lanes, round->count, &rules);
    ws_checker_use_kernels(checker, kernels);
    feed(checker, round->lines, round->resolution, round->lanes, 1 + pick(round, 5000));
    return checker;
}

static void assert_same_place(ws_place_t a, ws_place_t b)
{
    assert_int_equal(a.frame, b.frame);
    assert_int_equal(a.led, b.led);
    assert_int_equal(a.bit, b.bit);
    assert_int_equal(a.region, b.region);
}

static void assert_same_times(const ws_times_t *a, const ws_times_t *b)
{
    for (ws_time_kind_t kind = 0; kind < WS_TIME_COUNT; kind++) {
        assert_int_equal(a[kind].count, b[kind].count);
        assert_int_equal(a[kind].min, b[kind].min);
        assert_int_equal(a[kind].max, b[kind].max);
        assert_int_equal((int64_t)a[kind].sum, (int64_t)b[kind].sum);
    }
}

static void assert_model_pixels(const model_t *model, const GArray *pixels)
{
    uint8_t channel_of[LEDSIM_MAX_CHANNELS];
    ledsim_order_parse(model->chipset->order, channel_of);
    unsigned depth = model->chipset->bits_per_channel;
    assert_int_equal(pixels->len, model->pixels);
    for (guint i = 0; i < model->values->len; i++) {
        const ws_color_t *color = &g_array_index(pixels, ws_color_t, i / model->led_bits);
        unsigned bit = i % model->led_bits;
        assert_int_equal(color->channel[channel_of[bit / depth]] >> (depth - 1 - bit % depth) & 1,
                         g_array_index(model->values, uint8_t, i));
    }
}

static void assert_model_findings(const model_t *model, const ws_result_t *lane)
{
    bool fails = ws_finding(lane, WS_RESERVED_BYTE);
    bool is_on_limit = lane->highs[0].is_on_limit || lane->highs[1].is_on_limit;
    bool is_steady = lane->highs[0].rests_on_steadiness || lane->highs[1].rests_on_steadiness;
    if (is_on_limit || is_steady)
        return;
    for (ws_kind_t kind = 0; kind < WS_KIND_COUNT; kind++) {
        const ws_finding_t *finding = ws_finding(lane, kind);
        if (kind == WS_RESERVED_BYTE || kind == WS_POLARITY)
            continue;
        assert_int_equal(finding != NULL, model->counts[kind] > 0);
        fails |= finding && ws_kind_info(kind)->severity != WS_WARNING;
        if (finding && model->first[kind].region != WS_IN_NOTHING) {
            assert_int_equal(finding->count, model->counts[kind]);
            assert_same_place(finding->first.place, model->first[kind]);
        }
    }
    bool is_proved = !model->unresolved && model->pixels && model->is_length_confirmed;
    assert_int_equal(lane->verdict == WS_FAIL, fails);
    assert_int_equal(lane->verdict == WS_PASS, !fails && is_proved);
}

TEST(the_checker_agrees_with_the_model)
{
    unsigned verdicts[3] = {0};
    for (uint64_t seed = 0; seed < ROUNDS; seed++) {
        g_auto(round_t) round = round_new(seed, false);
        g_autoptr(ws_checker_t) checker = run(&round, ws_best_kernels(), (ws_expected_t){0});
        for (size_t i = 0; i < round.count; i++) {
            const ws_result_t *lane = ws_checker_result(checker, i);
            g_autoptr(GArray) values = g_array_new(FALSE, FALSE, 1);
            model_t model = {.chipset = lane->chipset,
                             .resolution = round.resolution,
                             .leds = lane->leds,
                             .led_bits = lane->led_bits,
                             .values = values};
            model_line(&model, &round.lines[i]);
            assert_int_equal(lane->frames, model.frames);
            assert_int_equal(lane->bits, model.bits);
            assert_int_equal(lane->pixels, model.pixels);
            assert_same_times(lane->times, model.times);
            assert_model_pixels(&model, round.pixels[i]);
            assert_model_findings(&model, lane);
            verdicts[lane->verdict]++;
        }
    }
    for (size_t i = 0; i < COUNT_OF(verdicts); i++)
        assert_true(verdicts[i] > 10);
}

static void assert_same_instance(const ws_instance_t *a, const ws_instance_t *b)
{
    assert_same_place(a->place, b->place);
    assert_int_equal(a->time, b->time);
    assert_int_equal(a->value, b->value);
    assert_memory_equal(&a->found, &b->found, sizeof a->found);
    assert_int_equal(!a->excerpt, !b->excerpt);
    if (a->excerpt && b->excerpt) {
        assert_int_equal(a->excerpt->starts_high, b->excerpt->starts_high);
        assert_int_equal(a->excerpt->count, b->excerpt->count);
        assert_memory_equal(a->excerpt->edges, b->excerpt->edges,
                            a->excerpt->count * sizeof(wave_time_t));
    }
}

static void assert_same_sample(const ws_result_t *a, const ws_result_t *b)
{
    assert_int_equal(a->sample_count, b->sample_count);
    for (size_t i = 0; i < a->sample_count; i++) {
        assert_int_equal(a->sample[i].leds, b->sample[i].leds);
        assert_memory_equal(a->sample[i].colors, b->sample[i].colors,
                            a->sample[i].color_count * sizeof(ws_color_t));
    }
}

static void assert_same_result(const ws_result_t *a, const ws_result_t *b)
{
    assert_int_equal(a->verdict, b->verdict);
    assert_int_equal(a->bits, b->bits);
    assert_int_equal(a->pixels_compared, b->pixels_compared);
    assert_int_equal(a->unproved, b->unproved);
    assert_int_equal(a->rings, b->rings);
    assert_int_equal(a->pause_every_bits, b->pause_every_bits);
    assert_memory_equal(&a->lengths, &b->lengths, sizeof a->lengths);
    assert_same_times(a->times, b->times);
    if (a->bits)
        for (unsigned bin = 0; bin < WS_HISTOGRAM_BINS;
             bin = MIN(ws_histogram_next(a->histogram, bin + 1),
                       ws_histogram_next(b->histogram, bin + 1)))
            assert_int_equal(ws_histogram_at(a->histogram, bin),
                             ws_histogram_at(b->histogram, bin));
    assert_same_sample(a, b);
    assert_int_equal(a->finding_count, b->finding_count);
    for (size_t i = 0; i < a->finding_count; i++) {
        const ws_finding_t *one = &a->findings[i];
        const ws_finding_t *other = &b->findings[i];
        assert_int_equal(one->kind, other->kind);
        assert_int_equal(one->count, other->count);
        assert_int_equal(one->frames, other->frames);
        assert_int_equal(one->spacing.bits, other->spacing.bits);
        assert_int_equal(one->spacing.time, other->spacing.time);
        assert_same_instance(&one->first, &other->first);
        assert_same_instance(&one->worst, &other->worst);
    }
}

static const ws_pixel_t *some_pixels(void *context, size_t lane G_GNUC_UNUSED,
                                     uint64_t frame G_GNUC_UNUSED, size_t *count)
{
    const round_t *round = context;
    *count = COUNT_OF(round->expected);
    return round->expected;
}

TEST(every_set_of_kernels_gives_the_results_of_the_slow_path)
{
    const kernels_t *const sets[] = {&ws_portable_kernels, ws_best_kernels()};
    for (uint64_t seed = 1000; seed < 1000 + ROUNDS; seed++) {
        g_auto(round_t) round = round_new(seed, true);
        ws_expected_t expected = {some_pixels, &round, .exhaustive = seed % 2,
                                  .repeats = seed % 4 == 2};
        g_autoptr(ws_checker_t) slow = run(&round, NULL, expected);
        const round_t after_slow = round;
        for (size_t k = 0; k < COUNT_OF(sets); k++) {
            g_autoptr(ws_checker_t) fast = run(&round, sets[k], expected);
            for (size_t i = 0; i < round.count; i++) {
                const ws_result_t *lane = ws_checker_result(slow, i);
                const ws_color_t *heard = (void *)round.pixels[i]->data;
                assert_same_result(ws_checker_result(fast, i), lane);
                assert_int_equal(round.bit_hashes[i], after_slow.bit_hashes[i]);
                assert_int_equal(round.pixels[i]->len, (k + 2) * lane->pixels);
                if (lane->pixels)
                    assert_memory_equal(heard, heard + (k + 1) * lane->pixels,
                                        lane->pixels * sizeof *heard);
            }
        }
    }
}

static const ws_pixel_t *listed_pixels(void *context, size_t lane G_GNUC_UNUSED,
                                       uint64_t frame G_GNUC_UNUSED, size_t *count)
{
    const GArray *listed = context;
    *count = listed->len;
    return (const void *)listed->data;
}

/* Sends random LEDs, and lists them with a few changed or left out. Gives the number changed. */
static uint64_t put_listed_leds(round_t *round, line_t *line, GArray *listed)
{
    uint8_t channel_of[LEDSIM_MAX_CHANNELS];
    unsigned channels = ledsim_order_parse(line->chipset->order, channel_of);
    unsigned depth = line->chipset->bits_per_channel;
    uint64_t changed = 0;
    for (uint32_t led = 0; led < 200; led++) {
        ws_pixel_t pixel = {.led = led};
        for (unsigned i = 0; i < channels; i++) {
            pixel.color.channel[channel_of[i]] = (uint16_t)pick(round, 1u << depth);
            put_bits(line, pixel.color.channel[channel_of[i]], depth);
        }
        uint32_t fate = pick(round, 40);
        if (fate == 0)
            pixel.color.channel[pick(round, channels)] ^= (uint16_t)(1u << pick(round, depth));
        if (fate != 1)
            g_array_append_val(listed, pixel);
        changed += fate == 0;
    }
    return changed;
}

/* With nobody listening, pixels that are as expected are passed over many at a time. */
TEST(every_set_of_kernels_finds_each_wrong_pixel)
{
    static const char *const parts[] = {"ws2812b", "sk6812-rgbw", "ws2805", "ws2816", "fw1906"};
    const kernels_t *const sets[] = {NULL, &ws_portable_kernels, ws_best_kernels()};
    for (uint64_t seed = 0; seed < 40; seed++) {
        round_t round = {.seed = seed};
        g_auto(line_t) line = line_new(parts[seed % COUNT_OF(parts)]);
        g_autoptr(GArray) listed = g_array_new(FALSE, FALSE, sizeof(ws_pixel_t));
        put_idle(&line, LATCH);
        uint64_t changed = put_listed_leds(&round, &line, listed);
        put_idle(&line, LATCH);
        round.lines[0] = line;
        round.lanes[0] = (ws_lane_t){.chipset = line.chipset, .expected_frames = 1};
        g_autoptr(GPtrArray) checkers =
            g_ptr_array_new_with_free_func((GDestroyNotify)ws_checker_free);
        for (size_t k = 0; k < COUNT_OF(sets); k++) {
            ws_checker_t *checker =
                ws_checker_new(round.lanes, 1,
                               &(ws_rules_t){.expected = {listed_pixels, .context = listed},
                                             .keeps_detail = seed >= 20});
            g_ptr_array_add(checkers, checker);
            ws_checker_use_kernels(checker, sets[k]);
            feed(checker, round.lines, 0, round.lanes, 1 + pick(&round, 5000));
            const ws_result_t *result = ws_checker_result(checker, 0);
            const ws_finding_t *wrong = ws_finding(result, WS_PIXEL);
            assert_int_equal(wrong ? wrong->count : 0, changed);
            assert_int_equal(result->pixels_compared, listed->len);
            assert_same_result(result, ws_checker_result(checkers->pdata[0], 0));
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_checker_agrees_with_the_model),
        cmocka_unit_test(every_set_of_kernels_gives_the_results_of_the_slow_path),
        cmocka_unit_test(every_set_of_kernels_finds_each_wrong_pixel),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
