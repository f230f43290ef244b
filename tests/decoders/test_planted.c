/* One fault planted in a healthy signal is found, and its cause is named. Each planter gives false
 * where the scene's part would take no harm from it, and another scene is tried. */
#include "scenes.h"

#define SCENES_PER_FAULT 20
#define EACH_BIT(scene, bit)                                                                       \
    for (ws_cycle_t * (bit) = bit_at(scene, 0, 0); (bit) < bit_at(scene, 0, (scene)->bits->len);   \
         (bit)++)

/* Whether sampling cannot hide that the width is in neither window. */
static bool is_wrong(const scene_t *scene, wave_time_t high)
{
    const ledsim_window_t windows[] = {scene->chipset->t0h, scene->chipset->t1h};
    wave_time_t doubt = 2 * scene->resolution + NS(12);
    for (size_t i = 0; i < COUNT_OF(windows); i++) {
        if (high > NS(windows[i].min_ns) - doubt &&
            high < (windows[i].max_ns ? NS(windows[i].max_ns) + doubt : US(6)))
            return false;
    }
    return high > scene->resolution;
}

static bool set_times(scene_t *scene, const wave_time_t *high, const wave_time_t *low)
{
    memcpy(scene->high, high, sizeof scene->high);
    memcpy(scene->low, low, sizeof scene->low);
    draw_frames(scene);
    return is_wrong(scene, high[0]) || is_wrong(scene, high[1]);
}

static void insert_bit(scene_t *scene, size_t index, ws_cycle_t bit)
{
    g_array_insert_val(scene->bits, (guint)index, bit);
}

static size_t any_bit(scene_t *scene)
{
    return scene->led_bits + pick(scene, scene->frame_bits - 2 * scene->led_bits);
}

/* Longer than any low that the datasheet allows, and shorter than its reset. 0 if there is none. */
static wave_time_t pick_gap(scene_t *scene)
{
    uint32_t from_ns =
        MAX(20000, MAX(scene->chipset->t0l.max_ns, scene->chipset->t1l.max_ns)) + 500;
    uint32_t to_ns = MIN(scene->chipset->reset_min_us * 1000u - 500, from_ns + 25000);
    return from_ns < to_ns ? pick_ns(scene, from_ns, to_ns) : 0;
}

static bool rest_high(scene_t *scene)
{
    return scene->rests_high = true;
}

static bool invert(scene_t *scene)
{
    return scene->is_inverted = true;
}

static bool scale_clock(scene_t *scene)
{
    static const wave_time_t percents[] = {50, 67, 75, 133, 150, 200, 400, 800};
    wave_time_t percent = PICK(scene, percents);
    wave_time_t period = scene->high[0] + scene->low[0];
    bool is_nominal = ABS(period - ws_nominal_period(scene->chipset)) < period / 16 &&
                      ABS(period - scene->high[1] - scene->low[1]) < period / 16;
    return is_nominal &&
           set_times(
               scene,
               (wave_time_t[]){scene->high[0] * percent / 100, scene->high[1] * percent / 100},
               (wave_time_t[]){scene->low[0] * percent / 100, scene->low[1] * percent / 100});
}

static bool ring(scene_t *scene)
{
    for (unsigned count = 1 + pick(scene, 20); count > 0; count--) {
        size_t index = pick(scene, SCENE_FRAMES) * scene->frame_bits + any_bit(scene);
        ws_cycle_t *bit = bit_at(scene, 0, index);
        ws_cycle_t runt = {pick_ns(scene, 43, 70), bit->low - NS(140)};
        if (runt.low < NS(100))
            continue;
        bit->low = pick_ns(scene, 43, 70);
        insert_bit(scene, index + 1, runt);
    }
    return scene->bits->len > SCENE_FRAMES * scene->frame_bits;
}

static void add_slot(scene_t *scene, bool is_high, wave_time_t length)
{
    ws_cycle_t *last = scene->bits->len ? bit_at(scene, 0, scene->bits->len - 1) : NULL;
    if (is_high && (!last || last->low))
        insert_bit(scene, scene->bits->len, (ws_cycle_t){length, 0});
    else if (last)
        *(is_high ? &last->high : &last->low) += length;
}

static bool pause_after_bytes(scene_t *scene)
{
    unsigned slots = pick(scene, 2) ? 3 : 5;
    wave_time_t slot = NS(1250) / slots;
    wave_time_t pause = pick(scene, 2) ? slot : pick_ns(scene, 150, 900);
    scene->chipset = ledsim_chipset_find("ws2812");
    scene->led_bits = 24;
    scene->high[1] = scene->high[0] + 1;
    draw_frames(scene);
    g_autoptr(GArray) bits = g_steal_pointer(&scene->bits);
    scene->bits = g_array_new(FALSE, FALSE, sizeof(ws_cycle_t));
    for (guint at = 0; at < bits->len * slots; at++) {
        ws_cycle_t bit = g_array_index(bits, ws_cycle_t, at / slots);
        add_slot(scene, at % slots < (bit.high == scene->high[1] ? (slots + 1) / 2 : 1), slot);
        if (at % 8 == 7)
            add_slot(scene, false, bit.low == scene->reset ? bit.low : pause);
    }
    return scene->bits->len > bits->len;
}

static bool stretch_first_pulse(scene_t *scene)
{
    wave_time_t extra = pick_ns(scene, 150, 3000);
    bool is_seen = false;
    for (size_t frame = 0; frame < SCENE_FRAMES; frame++)
        is_seen |= is_wrong(scene, bit_at(scene, frame, 0)->high += extra);
    return is_seen;
}

static bool change_led_size(scene_t *scene)
{
    static const uint32_t sizes[] = {24, 32, 40, 48};
    uint32_t proper = scene->led_bits;
    scene->led_bits = PICK(scene, sizes);
    draw_frames(scene);
    return scene->led_bits != proper;
}

/* Repeats bits, or with a negative count drops them. */
static void slip(scene_t *scene, size_t index, int count)
{
    if (count < 0)
        g_array_remove_range(scene->bits, (guint)index, (guint)-count);
    for (int i = 0; i < count; i++)
        insert_bit(scene, index, (ws_cycle_t){scene->high[0], scene->low[0]});
}

static bool add_bits(scene_t *scene)
{
    static const int counts[] = {-4, -2, -1, 1, 1, 2, 3};
    int count = PICK(scene, counts);
    for (size_t frame = SCENE_FRAMES; frame > 0; frame--)
        slip(scene, frame * scene->frame_bits - 8, count);
    return true;
}

static bool add_stray_pulses(scene_t *scene)
{
    wave_time_t delay = pick(scene, 2) ? scene->reset / 2 : pick_ns(scene, 6000, 45000);
    uint32_t count = 1 + pick(scene, 4);
    for (size_t frame = SCENE_FRAMES; frame > 0; frame -= 1 + pick(scene, 2) * (frame > 1)) {
        size_t end = frame * scene->frame_bits;
        bit_at(scene, 0, end - 1)->low = delay;
        for (uint32_t i = 0; i < count; i++)
            insert_bit(scene, end, (ws_cycle_t){scene->high[0], i ? scene->low[0] : scene->reset});
    }
    return true;
}

static bool split_frame(scene_t *scene)
{
    bit_at(scene, pick(scene, SCENE_FRAMES), any_bit(scene))->low =
        US(scene->chipset->reset_min_us + 5 + pick(scene, 100));
    return true;
}

static bool shorten_resets(scene_t *scene)
{
    wave_time_t pause = pick(scene, 2) ? pick_gap(scene) : pick_ns(scene, 3000, 19000);
    for (size_t frame = 0; frame + 1 < SCENE_FRAMES; frame++)
        bit_at(scene, frame, scene->frame_bits - 1)->low = pause;
    return pause > 0 && pause < US(scene->chipset->reset_min_us) - NS(500);
}

static bool pause_between_transfers(scene_t *scene)
{
    wave_time_t pause = pick_gap(scene);
    size_t step = 8 * (2 + pick(scene, 6));
    for (size_t frame = 0; frame < SCENE_FRAMES; frame++) {
        for (size_t bit = step; bit < scene->frame_bits; bit += step)
            bit_at(scene, frame, bit - 1)->low = pause;
    }
    return pause > 0;
}

static bool tick(scene_t *scene)
{
    wave_time_t pause = pick_gap(scene);
    wave_time_t interval = pick_ns(scene, 150000, 250000);
    wave_time_t now = 0;
    scene->leds = 30;
    draw_frames(scene);
    EACH_BIT(scene, bit)
    {
        wave_time_t end = now + bit->high + bit->low;
        if (end / interval > now / interval && bit->low != scene->reset)
            bit->low += pause;
        now += bit->high + bit->low;
    }
    return pause > 0;
}

static bool refill_late(scene_t *scene)
{
    for (size_t frame = SCENE_FRAMES; frame > 1; frame -= 2)
        slip(scene, (frame - 1) * scene->frame_bits + any_bit(scene) / 2 + scene->led_bits,
             pick(scene, 2) ? 1 + (int)pick(scene, 23) : -1 - (int)pick(scene, 20));
    return true;
}

static bool jitter(scene_t *scene)
{
    uint32_t reach_ns = 40 + pick(scene, 60);
    bool is_seen = false;
    EACH_BIT(scene, bit)
    {
        /* The sum of four draws is nearly normal. */
        wave_time_t shift = 0;
        for (int draw = 0; draw < 4; draw++)
            shift += (draw % 2 ? -1 : 1) * pick_ns(scene, 0, reach_ns);
        *bit = (ws_cycle_t){bit->high + shift, bit->low - shift};
        is_seen |= is_wrong(scene, bit->high);
    }
    return is_seen;
}

static bool step_past_limit(scene_t *scene)
{
    unsigned value = pick(scene, 2);
    ledsim_window_t window = value ? scene->chipset->t1h : scene->chipset->t0h;
    wave_time_t excess = pick_ns(scene, 2, 9);
    bool is_long = pick(scene, 2);
    wave_time_t high = is_long ? NS(window.max_ns) + excess : NS(window.min_ns) - excess;
    scene->low[value] += scene->high[value] - high;
    scene->high[value] = high;
    scene->resolution = 0;
    draw_frames(scene);
    return (is_long ? window.max_ns : window.min_ns) && scene->low[value] > NS(150) &&
           (value || !is_long || high < NS(scene->chipset->t1h.min_ns) - excess) &&
           (!value || is_long || high > NS(scene->chipset->t0h.max_ns) + excess);
}

static bool drive_other_part(scene_t *scene)
{
    g_auto(scene_t) other = scene_new(scene->seed + 1, 35);
    bool is_alike = other.led_bits == scene->led_bits && !ws_framing_bits(other.chipset) &&
                    !ws_framing_bits(scene->chipset) && !other.chipset->reserves_ff &&
                    !scene->chipset->reserves_ff && other.chipset->t0h.min_ns;
    return is_alike && set_times(scene, other.high, other.low);
}

static bool stick_high(scene_t *scene)
{
    bit_at(scene, pick(scene, SCENE_FRAMES), any_bit(scene))->high = pick_ns(scene, 6000, 19000);
    return true;
}

static bool add_spike(scene_t *scene)
{
    size_t index = pick(scene, SCENE_FRAMES) * scene->frame_bits + any_bit(scene);
    ws_cycle_t *bit = bit_at(scene, 0, index);
    bit->low /= 2;
    insert_bit(scene, index + 1, (ws_cycle_t){NS(50), bit->low});
    return bit_at(scene, 0, index)->low > NS(250) && scene->chipset->t0h.min_ns;
}

static bool change_led_count(scene_t *scene)
{
    scene->leds += pick(scene, 2) ? 7 : 11;
    draw_frames(scene);
    scene->leds = 0;
    return true;
}

static bool spoil_head(scene_t *scene)
{
    for (size_t frame = 0; frame < SCENE_FRAMES; frame++) {
        for (size_t bit = 0; bit < ws_head_of(scene->chipset).bits; bit++)
            *bit_at(scene, frame, bit) = (ws_cycle_t){scene->high[0], scene->low[0]};
    }
    return ledsim_head_bytes(scene->chipset);
}

static bool leave_out_framing(scene_t *scene)
{
    int head = (int)ws_head_of(scene->chipset).bits;
    unsigned trailer = ws_trailer_of(scene->chipset).bits;
    for (size_t frame = SCENE_FRAMES; frame-- > 0;) {
        bit_at(scene, frame, scene->frame_bits - trailer - 1)->low = scene->reset;
        slip(scene, (frame + 1) * scene->frame_bits - trailer, -(int)trailer);
        slip(scene, frame * scene->frame_bits, -head);
    }
    return scene->chipset->header || scene->chipset->trailer;
}

static bool send_low_first(scene_t *scene)
{
    wave_time_t period = MAX(scene->high[1] + scene->low[1], scene->high[0] + scene->low[0]);
    EACH_BIT(scene, bit)
    {
        if (bit->low != scene->reset)
            bit->low = period - bit[1].high;
    }
    return true;
}

static bool stall_once(scene_t *scene)
{
    bit_at(scene, pick(scene, SCENE_FRAMES), any_bit(scene) / 8 * 8 + 2)->low =
        pick_ns(scene, 5500, 19000);
    return MAX(scene->chipset->t0l.max_ns, scene->chipset->t1l.max_ns) < 5000 &&
           scene->chipset->reset_min_us >= 20;
}

static bool reset_as_of_old(scene_t *scene)
{
    for (size_t frame = 0; frame + 1 < SCENE_FRAMES; frame++)
        bit_at(scene, frame, scene->frame_bits - 1)->low = US(scene->chipset->reset_min_us + 2);
    return ws_slowest_to_latch(&(ws_rules_t){0}, scene->chipset)->reset_min_us >
           scene->chipset->reset_min_us + 3;
}

static bool slow_the_bits(scene_t *scene)
{
    scene->low[0] = NS(scene->chipset->t0l.max_ns) + pick_ns(scene, 150, 1000);
    scene->low[1] = scene->low[0] + scene->high[0] - scene->high[1];
    draw_frames(scene);
    return scene->chipset->t0l.max_ns && scene->low[0] < US(4);
}

/* The rest change only the second lane, and the first stays healthy. */

static bool keep_first_led(scene_t *scene)
{
    for (size_t frame = SCENE_FRAMES; frame-- > 0;) {
        ws_cycle_t *bits = bit_at(scene, frame, 0);
        wave_time_t kept = 0;
        for (size_t i = 0; i < scene->led_bits; i++)
            kept += bits[i].high + bits[i].low;
        *(frame ? &bits[-1].low : &scene->reset) += kept;
        slip(scene, frame * scene->frame_bits, -(int)scene->led_bits);
    }
    return !ledsim_head_bytes(scene->chipset);
}

static bool stop(scene_t *scene)
{
    g_array_set_size(scene->bits, (2 + pick(scene, 2)) * scene->frame_bits);
    return true;
}

static bool stay_silent(scene_t *scene)
{
    g_array_set_size(scene->bits, 0);
    return true;
}

typedef struct {
    bool (*plant)(scene_t *scene);
    const char *cause;   /* NULL where the table of causes has none */
    const char *warning; /* NULL for a fault that is an error */
    bool is_on_second_lane;
} fault_t;

/* clang-format off */
static const fault_t faults[] = {
    {rest_high, "idles-high", NULL, false},
    {invert, "inverted", NULL, false},
    {scale_clock, "clock", NULL, false},
    {ring, "ringing", NULL, false},
    {pause_after_bytes, "byte-gap", NULL, false},
    {stretch_first_pulse, "first-pulse", NULL, false},
    {change_led_size, "pixel-size", NULL, false},
    {add_bits, "extra-bits", NULL, false},
    {add_stray_pulses, "stray-pulses", NULL, false},
    {split_frame, "split", NULL, false},
    {shorten_resets, "short-reset", NULL, false},
    {pause_between_transfers, "transfer-gap", NULL, false},
    {tick, "interrupt", NULL, false},
    {refill_late, "late-refill", NULL, false},
    {jitter, "jitter", NULL, false},
    {step_past_limit, "on-the-limit", NULL, false},
    {drive_other_part, "wrong-part", NULL, false},
    {stick_high, "interrupt", NULL, false},
    {add_spike, "noise", NULL, false},
    {change_led_count, "led-count", NULL, false},
    {spoil_head, "wrong-part", NULL, false},
    {send_low_first, NULL, "polarity", false},
    {stall_once, "interrupt", "stall", false},
    {reset_as_of_old, "short-reset", "reset", false},
    {slow_the_bits, "bit-rate", "t0l", false},
    {keep_first_led, "chained", NULL, true},
    {stop, NULL, "lane-stops", true},
    {stay_silent, NULL, NULL, true},
    {leave_out_framing, "wrong-part", NULL, false},
};
/* clang-format on */

typedef struct {
    unsigned planted, missed, misnamed;
} score_t;

static void score_lane(score_t *score, const fault_t *fault, const ledsim_check_t *check)
{
    size_t lane = fault->is_on_second_lane;
    const ledsim_finding_t *finding = ledsim_check_finding(check, lane, 0);
    for (size_t i = 1; fault->warning && finding && !g_str_equal(finding->kind, fault->warning);
         i++)
        finding = ledsim_check_finding(check, lane, i);
    bool is_found = finding && (fault->warning || finding->is_error);
    score->planted++;
    score->missed += !is_found;
    score->misnamed += is_found && g_strcmp0(finding->cause, fault->cause) != 0;
}

static void try_scene(score_t *score, const fault_t *fault, uint64_t seed)
{
    static const wave_time_t samples[] = {0, NS(10), NS(20), 41667, 41667};
    g_auto(scene_t) scene = scene_new(seed, 30);
    scene.resolution = PICK(&scene, samples);
    uint32_t leds = scene.leds;
    line_t lines[2] = {line_of(&scene)};
    bool is_planted = fault->plant(&scene);
    lines[1] = line_of(&scene);
    take_t take = {lines + !fault->is_on_second_lane,
                   1u + fault->is_on_second_lane,
                   scene.resolution,
                   {.chipset = scene.chipset, .leds = scene.leds ? scene.leds : leds},
                   1u + fault->is_on_second_lane};
    wave_time_t end = MAX(take.lines[0].now, lines[1].now);
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        record(&lines[i], 0, end, scene.resolution, (double)(seed % 101) - 50);
    if (is_planted) {
        g_autoptr(ledsim_check_t) check = verify(&take);
        score_t before = *score;
        score_lane(score, fault, check);
        if (score->missed + score->misnamed > before.missed + before.misnamed)
            print_message("fault %d (%s), seed %u, %s at %d ps:\n%.600s\n", (int)(fault - faults),
                          fault->cause ? fault->cause : "no cause", (unsigned)seed,
                          scene.chipset->name, (int)scene.resolution, ledsim_check_explain(check));
    }
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        line_clear(&lines[i]);
}

TEST(every_planted_fault_is_found_and_nearly_all_are_named)
{
    score_t all = {0};
    for (const fault_t *fault = faults; fault < faults + COUNT_OF(faults); fault++) {
        score_t score = {0};
        for (uint64_t seed = 1000000 * (uint64_t)(fault - faults);
             score.planted < rounds(SCENES_PER_FAULT); seed++)
            try_scene(&score, fault, seed);
        all.planted += fault->cause ? score.planted : 0;
        all.missed += score.missed;
        all.misnamed += score.misnamed;
    }
    print_message("%u of %u causes are named rightly\n", all.planted - all.misnamed, all.planted);
    assert_int_equal(all.missed, 0);
    assert_true(100 * all.misnamed <= 5 * all.planted);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_planted_fault_is_found_and_nearly_all_are_named)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
