#include "stepper.h"

#include "soc/contention.h"

#define UNITS_PER_BIT 65536
#define UART_FIFO_BYTES 128

__extension__ typedef __int128 wide_t;

trace_t stepped;
uint64_t stepped_starved_ticks;

void stepper_reset(uint32_t levels)
{
    stepped.first_levels = stepped.levels = levels;
    stepped.count = 0;
    stepped_starved_ticks = 0;
}

void stepper_drive(wave_time_t time, uint32_t levels)
{
    if (!time)
        stepped.first_levels = levels;
    else if (levels != stepped.levels)
        stepped.changes[stepped.count++] =
            (wave_change_t){time, .toggled = levels ^ stepped.levels};
    stepped.levels = levels;
    assert_true(stepped.count < BENCH_MAX_CHANGES);
}

/* The tests' clock errors are whole percentages. */
static int64_t real_hz(const divider_t *divider)
{
    return divider->source_hz / 100 * (100 + (int64_t)bench.config.faults.clock_error_percent);
}

static wave_time_t time_of(const divider_t *divider, uint64_t cycle)
{
    int64_t hz = real_hz(divider);
    return (wave_time_t)(((wide_t)cycle * WAVE_S + hz / 2) / hz);
}

static bool is_tick(const divider_t *divider, uint64_t cycle, uint64_t *ticks)
{
    uint64_t phase = bench.config.assumed.divider_phase % divider->ticks;
    bool ticks_now = cycle == (*ticks * divider->cycles + phase) / divider->ticks;
    *ticks += ticks_now;
    return ticks_now;
}

typedef struct {
    int64_t held;
    size_t slot, sent, starved_run;
} bus_state_t;

static void starve(const stepped_bus_t *bus, bus_state_t *state, wave_time_t time)
{
    int64_t stale =
        (int64_t)(state->sent + state->starved_run++ % bus->fifo_words) - bus->fifo_words;
    if (bench.config.assumed.underrun == ESPSIM_FILL_LOW)
        stepper_drive(time, 0);
    if (bench.config.assumed.underrun == ESPSIM_FILL_STALE)
        stepper_drive(time, stale < 0 ? 0 : bus->words[stale]);
    stepped_starved_ticks++;
    state->slot += !bus->waits_for_data;
}

static void send_slot(const stepped_bus_t *bus, bus_state_t *state, wave_time_t time)
{
    int32_t slot = state->slot < bus->slot_count ? bus->slots[state->slot] : SLOT_BLANK;
    int64_t word = bus->peak_bytes_per_s ? bus->width * UNITS_PER_BIT : 0;
    if (slot == SLOT_DATA && state->held < word) {
        starve(bus, state, time);
        return;
    }
    if (slot == SLOT_DATA) {
        state->held -= word;
        state->starved_run = 0;
        slot = (int32_t)bus->words[state->sent++];
    }
    if (slot == SLOT_BLANK)
        slot = bus->blank;
    if (slot != SLOT_BLANK)
        stepper_drive(time, (uint32_t)slot);
    state->slot++;
}

wave_time_t step_bus(const stepped_bus_t *bus)
{
    const espsim_assumed_t *assumed = &bench.config.assumed;
    int64_t hz = real_hz(&bus->divider);
    int64_t bytes_per_s = (int64_t)bus->peak_bytes_per_s * assumed->usable_bandwidth_percent / 100;
    int64_t gain = (bytes_per_s * 8 * UNITS_PER_BIT + hz / 2) / hz;
    int64_t capacity =
        (int64_t)(bus->fifo_words * bus->width + assumed->dma_fifo_bytes * 8) * UNITS_PER_BIT;
    bus_state_t state = {.held = bus->starts_full ? capacity : 0};
    uint64_t ticks = 0;
    for (uint64_t cycle = 0;; cycle++) {
        wave_time_t time = time_of(&bus->divider, cycle);
        if (time > bus->start && !espsim_memory_span(time).busy)
            state.held = MIN(capacity, state.held + gain);
        if (is_tick(&bus->divider, cycle, &ticks) && time > bus->start &&
            time >= bus->start + bus->delay) {
            send_slot(bus, &state, time);
            if (state.slot > bus->slot_count)
                return time;
        }
    }
}

typedef struct {
    size_t filled, loaded; /* bytes put into the FIFO, and taken from it */
    bool sending;
    bool halves[24]; /* the character's level in each half of a bit */
    size_t half, half_count;
    wave_time_t interrupt; /* -1: none is pending */
} uart_state_t;

static void add_halves(uart_state_t *state, bool level, unsigned count)
{
    while (count--)
        state->halves[state->half_count++] = level;
}

static void load_character(const stepped_uart_t *uart, uart_state_t *state)
{
    uint8_t byte = uart->bytes[state->loaded++];
    bool odd = false;
    state->half = state->half_count = 0;
    add_halves(state, false, 2);
    for (unsigned bit = 0; bit < uart->data_bits; bit++) {
        add_halves(state, byte >> bit & 1, 2);
        odd ^= byte >> bit & 1;
    }
    if (uart->parity != UART_PARITY_DISABLE)
        add_halves(state, uart->parity == UART_PARITY_EVEN ? odd : !odd, 2);
    add_halves(state, true, uart->stop_halves);
}

static void raise_if_low(const stepped_uart_t *uart, uart_state_t *state, wave_time_t time)
{
    if (state->interrupt < 0 && state->filled < uart->count &&
        state->filled - state->loaded < uart->threshold)
        state->interrupt = time + bench.config.assumed.irq_latency;
}

wave_time_t step_uart(const stepped_uart_t *uart)
{
    uart_state_t state = {.interrupt = uart->has_ring ? bench.config.assumed.irq_latency : 0};
    uint64_t ticks = 0;
    for (uint64_t cycle = 0;; cycle++) {
        wave_time_t time = time_of(&uart->divider, cycle);
        if (state.interrupt >= 0 && state.interrupt < time) {
            state.filled = MIN(uart->count, state.loaded + UART_FIFO_BYTES);
            state.interrupt = -1;
        }
        if (!is_tick(&uart->divider, cycle, &ticks))
            continue;
        if (state.half == state.half_count) {
            if (state.loaded == uart->count)
                return time;
            /* From idle, a character starts on a whole bit. */
            state.sending = state.loaded < state.filled && (state.sending || ticks % 2 == 1);
            if (!state.sending)
                continue;
            load_character(uart, &state);
            raise_if_low(uart, &state, time);
        }
        stepper_drive(time, state.halves[state.half++] != uart->inverted);
    }
}

void assert_same_edges(void)
{
    assert_int_equal(bench.trace.first_levels, stepped.first_levels);
    for (size_t i = 0; i < MIN(bench.trace.count, stepped.count); i++) {
        assert_int_equal(bench.trace.changes[i].time, stepped.changes[i].time);
        assert_int_equal(bench.trace.changes[i].toggled, stepped.changes[i].toggled);
    }
    assert_int_equal(bench.trace.count, stepped.count);
}
