/* The RMT model gives the edges that stepping every source-clock cycle gives, with interrupts that
 * come late by a random time and are held up further by random critical sections. */
#include "rmt_bench.h"

#include "freertos/FreeRTOS.h"

#define CASES 600
#define MAX_LANES 4
#define MAX_SYMBOLS 401
#define MAX_RING 256
#define TRANSACTIONS 2
#define SECTIONS 12
#define MAX_EDGES 60000
#define NEVER INT64_MAX

__extension__ typedef __int128 wide_t;

/* What a lane is asked to do. */
typedef struct {
    size_t ring_symbols;
    uint32_t divider;
    bool dma, inverted, starts_high;
    wave_time_t start;
    struct {
        uint32_t symbols[MAX_SYMBOLS];
        size_t count;
        bool ends_high;
    } sent[TRANSACTIONS];
} lane_t;

static const struct {
    const char *name;
    uint32_t source_hz, lanes, block_symbols;
    bool has_dma;
} chips[] = {
    {"esp32s3", 80000000, 4, 48, true},
    {"esp32", 80000000, 4, 64, false},
    {"esp32h2", 32000000, 2, 48, false},
    {"esp32c3", 80000000, 2, 48, false},
};

static uint64_t seed;
static size_t chip;
static lane_t lanes[MAX_LANES];
static size_t lane_count;
static struct {
    wave_time_t from, to;
} sections[SECTIONS];

static uint32_t pick(uint32_t min, uint32_t max)
{
    return random_between(&seed, min, max);
}

static uint32_t pick_pulse(bool high)
{
    return pick(1, 6) | (uint32_t)high << 15;
}

/* Most lengths lie within one of a half of the ring, or of several. */
static void pick_symbols(lane_t *lane, size_t index)
{
    size_t count = pick(1, 4) * lane->ring_symbols / 2 - 1;
    count = pick(0, 2) ? count + pick(0, 2) : pick(1, MAX_SYMBOLS);
    bool is_regular = pick(0, 1);
    lane->sent[index].count = count;
    lane->sent[index].ends_high = pick(0, 3) == 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t first = pick_pulse(is_regular || pick(0, 1));
        lane->sent[index].symbols[i] = first | pick_pulse(!is_regular && pick(0, 1)) << 16;
    }
    if (!pick(0, 5))
        lane->sent[index].symbols[pick(0, (uint32_t)count - 1)] &=
            pick(0, 1) ? ~0x7FFFu : 0x8000FFFFu;
}

static void pick_case(void)
{
    static const uint32_t dividers[] = {1, 2, 4, 5, 8, 10, 16};
    uint32_t divider = dividers[pick(0, COUNT_OF(dividers) - 1)];
    size_t blocks = pick(1, 2);
    lane_count = pick(1, (uint32_t)(chips[chip].lanes / blocks));
    wave_time_t start = 0;
    for (size_t i = 0; i < lane_count; i++) {
        lane_t *lane = &lanes[i];
        lane->divider = pick(0, 2) ? divider : dividers[pick(0, COUNT_OF(dividers) - 1)];
        lane->dma = chips[chip].has_dma && i == 0 && blocks == 1 && pick(0, 1);
        lane->ring_symbols = lane->dma ? 2 * pick(24, 100) : blocks * chips[chip].block_symbols;
        lane->inverted = pick(0, 1);
        lane->starts_high = pick(0, 1);
        lane->start = start += pick(0, 1) * pick(1, 3000) * WAVE_NS;
        for (size_t each = 0; each < TRANSACTIONS; each++)
            pick_symbols(lane, each);
    }
    /* About the time that half of the ring takes, in nanoseconds. */
    uint32_t scale = (uint32_t)(lanes[0].ring_symbols / 2 * 7 * lanes[0].divider * 1000 /
                                (chips[chip].source_hz / 1000000));
    for (size_t i = 0; i < SECTIONS; i++) {
        sections[i].from = start + pick(1, scale) * WAVE_NS + 1;
        sections[i].to = start = sections[i].from + pick(1, scale / pick(1, 8)) * WAVE_NS + 1;
    }
    /* Whole ticks make a handler and a symbol fall on the same instant. */
    wave_time_t tick = WAVE_S / chips[chip].source_hz * lanes[0].divider;
    wave_time_t latency = pick(0, scale * 3 / pick(1, 12)) * WAVE_NS;
    bench.config.assumed.irq_latency = pick(0, 1) ? latency : latency / tick * tick;
    bench.config.assumed.rmt_restart = pick(0, 4000) * WAVE_NS;
    bench.config.faults.clock_error_percent = pick(0, 1) * ((double)pick(0, 20) - 10);
}

ON_CHIP(send_case)
{
    static portMUX_TYPE lock = portMUX_INITIALIZER_UNLOCKED;
    rmt_channel_handle_t channels[MAX_LANES] = {0};
    for (size_t i = 0; i < lane_count; i++) {
        rmt_tx_channel_config_t config = rmt_bench_config(i, lanes[i].ring_symbols);
        config.resolution_hz = chips[chip].source_hz / lanes[i].divider;
        config.flags.with_dma = lanes[i].dma;
        config.flags.invert_out = lanes[i].inverted;
        config.flags.init_level = lanes[i].starts_high;
        channels[i] = rmt_bench_open(&config);
    }
    bench_record(lane_count);
    for (size_t i = 0; i < lane_count; i++) {
        espsim_spend_time(lanes[i].start - espsim_now());
        rmt_encoder_handle_t encoder = rmt_bench_copy_encoder();
        for (size_t each = 0; each < TRANSACTIONS; each++)
            assert_ok(rmt_transmit(
                channels[i], encoder, lanes[i].sent[each].symbols,
                lanes[i].sent[each].count * sizeof(uint32_t),
                &(rmt_transmit_config_t){.flags.eot_level = lanes[i].sent[each].ends_high}));
    }
    for (size_t i = 0; i < SECTIONS; i++) {
        espsim_spend_time(sections[i].from - espsim_now());
        portENTER_CRITICAL(&lock);
        espsim_spend_time(sections[i].to - espsim_now());
        portEXIT_CRITICAL(&lock);
    }
}

/* One channel and its driver, written out plainly. */
typedef struct {
    const lane_t *lane;
    size_t transaction;
    uint32_t ring[MAX_RING];
    size_t written, read, thresholds;
    bool wants_refills, threshold_raised, done_raised;
    bool was_late;
    wave_time_t start, handler; /* or NEVER */
    bool sending, in_second_pulse;
    uint32_t symbol, ticks_left;
    bool high;
    size_t edge_count;
    wave_time_t edges[MAX_EDGES];
} stepper_t;

static stepper_t stepper;

static void drive(wave_time_t time, bool high)
{
    assert_true(stepper.edge_count < MAX_EDGES);
    if (high != stepper.high)
        stepper.edges[stepper.edge_count++] = time;
    stepper.high = high;
}

static void write_symbols(size_t room)
{
    const lane_t *lane = stepper.lane;
    size_t count = lane->sent[stepper.transaction].count;
    for (; room && stepper.wants_refills; room--, stepper.written++) {
        stepper.wants_refills = stepper.written < count;
        stepper.ring[stepper.written % lane->ring_symbols] =
            stepper.wants_refills ? lane->sent[stepper.transaction].symbols[stepper.written] : 0;
    }
}

static void begin_transaction(wave_time_t time)
{
    stepper.written = stepper.read = stepper.thresholds = 0;
    stepper.wants_refills = true;
    write_symbols(stepper.lane->ring_symbols);
    stepper.start = time + bench.config.assumed.rmt_restart + stepper.lane->dma * WAVE_US;
}

static void run_handler(void)
{
    if (stepper.threshold_raised)
        write_symbols(stepper.lane->ring_symbols / 2);
    if (stepper.done_raised && ++stepper.transaction < TRANSACTIONS)
        begin_transaction(stepper.handler);
    stepper.threshold_raised = stepper.done_raised = false;
    stepper.handler = NEVER;
}

static void raise_interrupt(bool *cause, wave_time_t time)
{
    *cause = true;
    if (stepper.handler != NEVER)
        return;
    stepper.handler = time + bench.config.assumed.irq_latency;
    for (size_t i = 0; i < SECTIONS; i++)
        if (stepper.handler > sections[i].from && stepper.handler < sections[i].to)
            stepper.handler = sections[i].to;
}

/* Returns false while DMA has no symbol for it. */
static bool read_symbol(wave_time_t time)
{
    size_t half = stepper.lane->ring_symbols / 2;
    if (stepper.read == (stepper.thresholds + 1) * half) {
        stepper.thresholds++;
        stepper.was_late |= stepper.threshold_raised;
        if (stepper.wants_refills)
            raise_interrupt(&stepper.threshold_raised, time);
    }
    if (stepper.lane->dma && stepper.wants_refills && stepper.read == stepper.written)
        return false;
    stepper.symbol = stepper.ring[stepper.read++ % stepper.lane->ring_symbols];
    return true;
}

static void step_tick(wave_time_t time)
{
    if (time > stepper.start) {
        stepper.start = NEVER;
        stepper.sending = true;
        stepper.in_second_pulse = false;
    }
    if (!stepper.sending || (stepper.ticks_left && --stepper.ticks_left))
        return;
    if (!stepper.in_second_pulse && !read_symbol(time))
        return;
    uint32_t pulse = stepper.in_second_pulse ? stepper.symbol >> 16 : stepper.symbol & 0xFFFF;
    stepper.in_second_pulse = !stepper.in_second_pulse;
    stepper.ticks_left = pulse & 0x7FFF;
    stepper.sending = stepper.ticks_left;
    drive(time, stepper.sending ? pulse >> 15 : stepper.lane->sent[stepper.transaction].ends_high);
    if (!stepper.sending)
        raise_interrupt(&stepper.done_raised, time);
}

static void step_lane(const lane_t *lane)
{
    int64_t hz =
        chips[chip].source_hz / 100 * (100 + (int64_t)bench.config.faults.clock_error_percent);
    stepper = (stepper_t){lane, .handler = NEVER, .high = lane->starts_high};
    begin_transaction(lane->start);
    for (uint64_t cycle = 0; stepper.transaction < TRANSACTIONS; cycle++) {
        wave_time_t time = (wave_time_t)(((wide_t)cycle * WAVE_S + hz / 2) / hz);
        if (stepper.handler < time)
            run_handler();
        if (cycle % lane->divider == 0)
            step_tick(time);
    }
}

static void assert_same_edges(size_t lane)
{
    size_t count = 0;
    assert_int_equal(bench.trace.first_levels >> lane & 1,
                     lanes[lane].starts_high != lanes[lane].inverted);
    for (size_t i = 0; i < bench.trace.count; i++) {
        if (bench.trace.changes[i].toggled >> lane & 1) {
            assert_true(count < stepper.edge_count);
            assert_int_equal(bench.trace.changes[i].time, stepper.edges[count++]);
        }
    }
    assert_int_equal(count, stepper.edge_count);
}

TEST(rmt_matches_stepping)
{
    unsigned late_cases = 0;
    for (size_t i = 0; i < CASES; i++) {
        seed = i;
        chip = i % COUNT_OF(chips);
        bench_use(chips[chip].name);
        pick_case();
        bench_run(send_case);
        bool was_late = false;
        for (size_t lane = 0; lane < lane_count; lane++) {
            step_lane(&lanes[lane]);
            assert_same_edges(lane);
            was_late |= stepper.was_late;
        }
        assert_int_equal(espsim_find_note(&bench.result, ESPSIM_NOTE_LATE_REFILL) != NULL,
                         was_late);
        late_cases += was_late;
    }
    assert_in_range(late_cases, CASES / 10, CASES / 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(rmt_matches_stepping)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
