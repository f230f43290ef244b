/* The diff on streams that are too long or too many to draw by hand. */
#include "testing.h"

#include "ws/diff.h"

#define LANES 3
#define BATCH 1000
#define BIT (1250 * WAVE_NS)
#define RESET (300 * WAVE_US)

/* Random bits, the same in every stream of one seed. */
typedef struct {
    uint64_t seed;
    uint32_t bits;           /* on each lane, in frames of 240 */
    wave_time_t lead[LANES]; /* idle time before each */
    unsigned moved_lane;
    uint32_t moved_edge;
    wave_time_t moved_by;
} drawing_t;

typedef struct {
    GArray *changes;
    guint next;
    unsigned passes;
    wave_time_t end;
} tape_t;

static int by_time(const void *left, const void *right)
{
    wave_time_t a = ((const wave_change_t *)left)->time;
    wave_time_t b = ((const wave_change_t *)right)->time;
    return (a > b) - (a < b);
}

static tape_t draw(drawing_t drawing)
{
    tape_t tape = {.changes = g_array_new(FALSE, FALSE, sizeof(wave_change_t))};
    for (unsigned lane = 0; lane < LANES; lane++) {
        wave_time_t rise = RESET + drawing.lead[lane];
        for (uint32_t edge = 0; edge < 2 * drawing.bits; edge++) {
            wave_change_t change = {.time = rise, .toggled = 1u << lane};
            if (edge % 2) {
                change.time += (random_next(&drawing.seed) % 2 ? 800 : 350) * WAVE_NS;
                rise += edge % 480 == 479 ? RESET : BIT;
            }
            if (lane == drawing.moved_lane && edge == drawing.moved_edge)
                change.time += drawing.moved_by;
            g_array_append_val(tape.changes, change);
        }
        tape.end = MAX(tape.end, rise + RESET);
    }
    g_array_sort(tape.changes, by_time);
    return tape;
}

static bool read_tape(void *context, const wave_change_t **changes, size_t *count, GError **error)
{
    (void)error;
    tape_t *tape = context;
    *changes = &g_array_index(tape->changes, wave_change_t, tape->next);
    *count = MIN(BATCH, tape->changes->len - tape->next);
    tape->next += (guint)*count;
    return true;
}

static bool rewind_tape(void *context, GError **error)
{
    (void)error;
    tape_t *tape = context;
    tape->next = 0;
    tape->passes++;
    return true;
}

static wave_time_t tape_end(void *context)
{
    return ((tape_t *)context)->end;
}

static GArray *compare(drawing_t a, drawing_t b, unsigned *passes)
{
    static const wave_channel_t channels[LANES] = {{.name = "a"}, {.name = "b"}, {.name = "c"}};
    static const wave_info_t info = {.channel_count = LANES, .channels = channels};
    tape_t tapes[2] = {draw(a), draw(b)};
    const ws_stream_t streams[2] = {{&info, false, read_tape, rewind_tape, tape_end, &tapes[0]},
                                    {&info, false, read_tape, rewind_tape, tape_end, &tapes[1]}};
    GArray *lanes = ws_diff(streams, &(ws_diff_rules_t){0}, NULL);
    *passes = tapes[0].passes;
    g_array_unref(tapes[0].changes);
    g_array_unref(tapes[1].changes);
    return lanes;
}

static void assert_finds_the_moved_edge(const GArray *lanes, const drawing_t *moved)
{
    assert_int_equal(lanes->len, LANES);
    for (unsigned i = 0; i < LANES; i++) {
        const ws_lane_diff_t *lane = &g_array_index(lanes, ws_lane_diff_t, i);
        assert_int_equal(lane->verdict, i == moved->moved_lane ? WS_FAIL : WS_PASS);
        assert_int_equal(lane->bits[1], moved->bits);
    }
    const ws_lane_diff_t *lane = &g_array_index(lanes, ws_lane_diff_t, moved->moved_lane);
    const ws_difference_t *found = &lane->differences[0];
    assert_int_equal(lane->difference_count, 1);
    assert_int_equal(found->kind, WS_DIFF_TIMING);
    /* A rising edge ends the low of the bit before. */
    assert_int_equal(found->place.frame * 240 + found->place.led * 24 + found->place.bit,
                     (moved->moved_edge - 1) / 2);
    assert_int_equal(found->value[1] - found->value[0], moved->moved_by);
}

TEST(any_moved_edge_is_found_at_its_place)
{
    uint64_t seed = 1;
    for (unsigned round = 0; round < 100; round++) {
        drawing_t a = {.seed = round, .bits = random_between(&seed, 24, 1000)};
        drawing_t b = a;
        for (unsigned lane = 0; lane < LANES; lane++)
            b.lead[lane] = random_between(&seed, 0, 1000) * WAVE_US;
        b.moved_lane = random_between(&seed, 0, LANES - 1);
        b.moved_edge = random_between(&seed, 1, 2 * b.bits - 1);
        b.moved_by = (round % 2 ? 1 : -1) * (wave_time_t)random_between(&seed, 1, 50000);
        unsigned passes = 0;
        g_autoptr(GArray) lanes = compare(a, b, &passes);
        assert_finds_the_moved_edge(lanes, &b);
        assert_int_equal(passes, 2);
    }
}

/* The lanes come together in A and one after another in B, so no pace of reading suits them all. */
TEST(lanes_that_drift_apart_get_passes_of_their_own)
{
    drawing_t a = {.seed = 9, .bits = 240 * 700};
    drawing_t b = a;
    b.lead[1] = WAVE_S;
    b.lead[2] = 2 * WAVE_S;
    b.moved_edge = 2 * b.bits - 5;
    b.moved_by = 1;
    for (b.moved_lane = 0; b.moved_lane < LANES; b.moved_lane++) {
        unsigned passes = 0;
        g_autoptr(GArray) lanes = compare(a, b, &passes);
        assert_finds_the_moved_edge(lanes, &b);
        assert_in_range(passes, 3, 1 + LANES);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_moved_edge_is_found_at_its_place),
        cmocka_unit_test(lanes_that_drift_apart_get_passes_of_their_own),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
