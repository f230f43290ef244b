#include "models/rmt.h"

#include "hal/hal_utils.h"
#include "kernel/run_notes.h"
#include "kernel/scheduler.h"
#include "models/rmt_notes.h"
#include "soc/chips.h"
#include "soc/contention.h"
#include "soc/pins.h"
#include "soc/recorder.h"

#include <string.h>

#define MAX_BLOCK_SYMBOLS 64
/* The driver waits so long for DMA to bring the first symbols. */
#define DMA_START_TIME WAVE_US

static struct {
    espsim_rmt_driver_t driver;
    espsim_rmt_t channels[ESPSIM_RMT_CHANNELS];
    uint32_t memory[ESPSIM_RMT_CHANNELS * MAX_BLOCK_SYMBOLS];
    uint32_t source_hz;
    unsigned sync_group;
    unsigned sending; /* a bit for each channel that is sending or starved */
    espsim_rmt_lines_t lines;
} block;
ESPSIM_RUN_STATE(block);

static size_t half_symbols(const espsim_rmt_t *rmt)
{
    return rmt->running.symbols / 2;
}

static void set_level(espsim_rmt_t *rmt, bool high)
{
    uint32_t others = *espsim_lines(ESPSIM_UNIT_RMT) & ~(1u << rmt->index);
    rmt->reader->level = high;
    espsim_set_lines(ESPSIM_UNIT_RMT, others | (uint32_t)high << rmt->index);
}

static void go_idle(espsim_rmt_t *rmt, bool marker_high)
{
    espsim_event_cancel(&rmt->milestone);
    espsim_event_cancel(&rmt->stall);
    rmt->phase = ESPSIM_RMT_IDLE;
    rmt->end_time = espsim_now();
    rmt->reader->held = 0;
    rmt->reader->stop = rmt->reader->next;
    block.sending &= ~(1u << rmt->index);
    if (!block.sending)
        espsim_set_draw_fn(ESPSIM_UNIT_RMT, NULL, NULL);
    set_level(rmt, rmt->settings.idles_at_marker ? marker_high : rmt->settings.idles_high);
}

static bool raise_cause(espsim_rmt_t *rmt, unsigned cause)
{
    if (!(rmt->settings.causes & cause))
        return false;
    rmt->raised |= cause;
    espsim_raise(&rmt->interrupt);
    return true;
}

/* Looks ahead from the reader to the next milestone, and sets the event for it. */
static void plan_stretch(espsim_rmt_t *rmt)
{
    espsim_rmt_reader_t *reader = rmt->reader;
    size_t readable = MIN(half_symbols(rmt), rmt->stall_limit - rmt->symbols_before);
    const uint32_t *end = rmt->is_ending ? reader->next : rmt->half + readable;
    rmt->milestone.is_endless = espsim_rmt_is_endless(rmt);
    espsim_event_set(&rmt->milestone,
                     espsim_cycle_time(&block.lines.clock, espsim_rmt_look_ahead(reader, end)));
}

static void rewind_ring(espsim_rmt_t *rmt)
{
    rmt->half = rmt->reader->next = rmt->reader->stop = rmt->running.memory;
    rmt->is_ending = false;
}

static void miss_deadline(espsim_rmt_refill_t *refill)
{
    if (refill->asked && !refill->deadline)
        refill->deadline = espsim_now();
}

static void finish_half(espsim_rmt_t *rmt)
{
    rmt->symbols_before += half_symbols(rmt);
    if (rmt->half == rmt->running.memory)
        rmt->half += half_symbols(rmt);
    else
        rewind_ring(rmt);
    miss_deadline(&rmt->waiting);
    miss_deadline(&rmt->serving);
    if (raise_cause(rmt, ESPSIM_RMT_THRESHOLD) && !rmt->waiting.asked)
        rmt->waiting = (espsim_rmt_refill_t){.asked = espsim_now(),
                                             .due_symbol = rmt->symbols_before + half_symbols(rmt)};
}

/* Acts on an end marker. Returns true if the channel goes round again. */
static bool pass_marker(espsim_rmt_t *rmt, uint32_t marker)
{
    const espsim_rmt_settings_t *settings = &rmt->settings;
    bool goes_on = settings->loops && ESPSIM_PULSE_TICKS(rmt->running.memory[0]);
    if (!settings->loops) {
        raise_cause(rmt, ESPSIM_RMT_DONE);
    } else if (settings->loop_count && (++rmt->loops_done == settings->loop_count || !goes_on)) {
        raise_cause(rmt, ESPSIM_RMT_LOOPS_DONE);
        goes_on &= !settings->stops_looping;
    }
    if (goes_on)
        rewind_ring(rmt);
    else
        go_idle(rmt, ESPSIM_PULSE_LEVEL(marker));
    return goes_on;
}

/* DMA does not read a half that has not been filled. */
static bool dma_has_nothing(const espsim_rmt_t *rmt)
{
    return rmt->running.uses_dma && rmt->settings.causes & ESPSIM_RMT_THRESHOLD &&
           espsim_rmt_symbols_read(rmt) >= rmt->symbols_written;
}

static void on_milestone(void *context)
{
    espsim_rmt_t *rmt = context;
    espsim_rmt_reader_t *reader = rmt->reader;
    if (rmt->is_ending && !pass_marker(rmt, rmt->marker))
        return;
    /* A loop that has no end marker is assumed to count each time round the ring. */
    if (rmt->settings.loops && reader->next == rmt->running.memory + rmt->running.symbols &&
        !pass_marker(rmt, 0))
        return;
    if (reader->next == rmt->half + half_symbols(rmt))
        finish_half(rmt);
    bool is_stalled = espsim_rmt_symbols_read(rmt) >= rmt->stall_limit;
    if (is_stalled)
        espsim_rmt_note_stall(rmt);
    if (is_stalled || dma_has_nothing(rmt)) {
        rmt->phase = ESPSIM_RMT_STARVED;
        reader->stop = reader->next;
        return;
    }
    if (!ESPSIM_PULSE_TICKS(*reader->next) && !pass_marker(rmt, *reader->next))
        return;
    if (espsim_rmt_symbol_ends(*reader->next)) {
        reader->held = *reader->next & UINT16_MAX;
        rmt->marker = *reader->next++ >> 16;
        rmt->is_ending = true;
    }
    plan_stretch(rmt);
    if (rmt->running.uses_dma && !rmt->running.loops)
        espsim_rmt_check_supply(rmt);
}

/* The hardware comes first when software acts at the very time of a milestone or a symbol. */
static void settle(espsim_rmt_t *rmt)
{
    if (rmt->milestone.pending && rmt->milestone.time <= espsim_now()) {
        espsim_event_cancel(&rmt->milestone);
        on_milestone(rmt);
    }
    if (rmt->phase == ESPSIM_RMT_SENDING &&
        espsim_cycle_time(&block.lines.clock, rmt->reader->cycle) <= espsim_now())
        espsim_recorder_catch_up(espsim_now());
}

static void on_interrupt(void *context)
{
    espsim_rmt_t *rmt = context;
    settle(rmt);
    espsim_event_cancel(&rmt->interrupt);
    unsigned causes = rmt->raised & rmt->settings.causes;
    rmt->raised = 0;
    rmt->serving = rmt->waiting;
    rmt->waiting.asked = 0;
    if (causes)
        rmt->settings.handler(rmt->settings.context, causes);
    rmt->serving.asked = 0;
}

/* The channel reads its next symbol at that cycle. */
static void send_from(espsim_rmt_t *rmt, uint64_t cycle)
{
    uint32_t divider = rmt->reader->divider;
    uint32_t grid = hal_utils_gcd(divider, (uint32_t)(cycle % divider));
    block.lines.grid_cycles = block.sending ? hal_utils_gcd(grid, block.lines.grid_cycles) : grid;
    block.sending |= 1u << rmt->index;
    rmt->phase = ESPSIM_RMT_SENDING;
    rmt->reader->cycle = cycle;
    rmt->reader->stop = rmt->reader->next;
    rmt->milestone.is_endless = false;
    espsim_event_set(&rmt->milestone, espsim_cycle_time(&block.lines.clock, cycle));
    espsim_set_draw_fn_of_lines(ESPSIM_UNIT_RMT, block.sending, espsim_rmt_draw, &block.lines);
}

/* The source cycle of the channel's first tick after that time. */
static uint64_t tick_after(const espsim_rmt_t *rmt, wave_time_t time)
{
    uint64_t divider = rmt->reader->divider;
    return (espsim_cycle_from_time(&block.lines.clock, time + 1) + divider - 1) / divider * divider;
}

static void resume_if_fed(espsim_rmt_t *rmt)
{
    if (rmt->phase == ESPSIM_RMT_STARVED && espsim_rmt_symbols_read(rmt) < rmt->stall_limit)
        send_from(rmt, tick_after(rmt, espsim_now()));
}

/* Fires as the bus stall begins, and again as it ends. */
static void on_stall(void *context)
{
    espsim_rmt_t *rmt = context;
    if (espsim_now() >= espsim_stall_end()) {
        rmt->stall_limit = UINT64_MAX;
        resume_if_fed(rmt);
        return;
    }
    bool has_begun = espsim_rmt_symbols_read(rmt) > 0 || espsim_now() >= rmt->milestone.time ||
                     rmt->reader->next < rmt->reader->stop;
    rmt->stall_limit = has_begun ? espsim_rmt_symbols_read(rmt) + espsim_rmt_dma_lead() : 0;
    espsim_event_set(&rmt->stall, espsim_stall_end());
    if (rmt->reader->next < rmt->reader->stop)
        plan_stretch(rmt);
}

static void await_stall(espsim_rmt_t *rmt)
{
    if (espsim_stall_awaits_first_bit())
        espsim_place_stall(rmt->milestone.time);
    if (!rmt->running.loops && espsim_stall_end() > espsim_now())
        espsim_event_set(&rmt->stall, MAX(espsim_stall_start(), espsim_now()));
}

espsim_rmt_t *espsim_rmt_channel(unsigned index, espsim_rmt_driver_t driver)
{
    static const char *const names[ESPSIM_RMT_CHANNELS] = {"rmt0", "rmt1", "rmt2", "rmt3",
                                                           "rmt4", "rmt5", "rmt6", "rmt7"};
    if (block.driver && block.driver != driver)
        espsim_stop(ESPSIM_PANIC, "the program uses both driver/rmt.h and driver/rmt_tx.h, so "
                                  "ESP-IDF would abort it at start-up");
    block.driver = driver;
    espsim_rmt_t *rmt = &block.channels[index];
    if (!rmt->name)
        *rmt = (espsim_rmt_t){
            .name = names[index],
            .index = index,
            .reader = &block.lines.readers[index],
            .milestone = {on_milestone, .context = rmt},
            .stall = {on_stall, .context = rmt},
            .interrupt = {on_interrupt, rmt, .is_interrupt = true},
        };
    return rmt;
}

size_t espsim_rmt_dma_lead(void)
{
    return espsim_soc()->facts.rmt.block_symbols +
           espsim_config()->assumed.dma_fifo_bytes / sizeof(uint32_t);
}

uint32_t *espsim_rmt_block(unsigned index)
{
    return block.memory + index * espsim_soc()->facts.rmt.block_symbols;
}

int espsim_rmt_source(int source)
{
    const uint8_t *sources = espsim_soc()->rmt.sources;
    if (source == ESPSIM_CLK_RMT_DEFAULT)
        return sources[0];
    for (size_t i = 0; i < sizeof espsim_soc()->rmt.sources; i++)
        if (sources[i] == source)
            return source;
    return 0;
}

uint32_t espsim_rmt_use_source(int source)
{
    uint32_t hz = espsim_source_hz(source == SOC_MOD_CLK_REF_TICK ? SOC_MOD_CLK_APB : source);
    if (hz != block.source_hz && block.sending)
        espsim_not_simulated("changing RMT's clock source while a channel sends");
    block.source_hz = hz;
    block.lines.clock = espsim_clock(hz, 1, 1, 1);
    return hz / espsim_source_hz(source);
}

void espsim_rmt_route(const espsim_rmt_t *rmt, int gpio, bool inverted)
{
    espsim_route(gpio, (espsim_route_t){rmt->name, "output",
                                        ESPSIM_SIGNAL(ESPSIM_UNIT_RMT, rmt->index), inverted});
}

void espsim_rmt_apply_idle_level(espsim_rmt_t *rmt)
{
    if (rmt->phase <= ESPSIM_RMT_ARMED && !rmt->settings.idles_at_marker)
        set_level(rmt, rmt->settings.idles_high);
}

static void check_refill(espsim_rmt_t *rmt, size_t count)
{
    espsim_rmt_refill_t *refill = &rmt->serving;
    if (refill->asked && refill->deadline &&
        espsim_rmt_symbols_read(rmt) + (rmt->phase == ESPSIM_RMT_STARVED) > refill->due_symbol) {
        espsim_rmt_note_late_refill(rmt);
        refill->asked = 0;
    }
    refill->due_symbol += count;
}

bool espsim_rmt_has_read_past(espsim_rmt_t *rmt, uint64_t symbols)
{
    settle(rmt);
    return espsim_rmt_symbols_read(rmt) > symbols;
}

void espsim_rmt_write(espsim_rmt_t *rmt, size_t offset, const void *symbols, size_t count)
{
    if (!count)
        return;
    settle(rmt);
    check_refill(rmt, count);
    uint32_t *start = rmt->settings.memory + offset;
    memcpy(start, symbols, count * sizeof *start);
    rmt->symbols_written += count;
    resume_if_fed(rmt);

    /* The legacy driver lets channels share blocks, so this may be what another is reading. */
    unsigned readers = block.sending;
    if (block.driver == ESPSIM_RMT_TX_DRIVER)
        readers &= 1u << rmt->index;
    for (; readers; readers &= readers - 1) {
        espsim_rmt_t *each = &block.channels[__builtin_ctz(readers)];
        if (MAX(start, each->reader->next) < MIN(start + count, each->reader->stop))
            plan_stretch(each);
    }
}

/* Starts these channels on one cycle, if all of them are armed. */
static void start_together(unsigned channels)
{
    uint64_t cycle = 0;
    for (unsigned rest = channels; rest; rest &= rest - 1) {
        const espsim_rmt_t *rmt = &block.channels[__builtin_ctz(rest)];
        if (rmt->phase != ESPSIM_RMT_ARMED || rmt->ready_time == ESPSIM_NEVER)
            return;
        uint64_t own_cycle = tick_after(rmt, MAX(rmt->ready_time, espsim_now()));
        cycle = MAX(cycle, own_cycle);
    }
    for (unsigned rest = channels; rest; rest &= rest - 1) {
        espsim_rmt_t *rmt = &block.channels[__builtin_ctz(rest)];
        send_from(rmt, cycle);
        if (rmt->running.uses_dma)
            await_stall(rmt);
    }
}

void espsim_rmt_start(espsim_rmt_t *rmt, wave_time_t hang)
{
    if (rmt->phase != ESPSIM_RMT_IDLE)
        espsim_rmt_stop(rmt);
    unsigned own = 1u << rmt->index;
    rmt->running = rmt->settings;
    rmt->reader->divider = rmt->settings.divider;
    rewind_ring(rmt);
    rmt->phase = ESPSIM_RMT_ARMED;
    rmt->symbols_before = rmt->loops_done = rmt->raised = 0;
    rmt->symbols_written = rmt->settings.symbols;
    rmt->waiting.asked = rmt->serving.asked = 0;
    rmt->stall_limit = UINT64_MAX;
    rmt->dma_shortfall = 0;
    wave_time_t delay =
        espsim_config()->assumed.rmt_restart + rmt->running.uses_dma * DMA_START_TIME;
    rmt->ready_time = hang == ESPSIM_NEVER ? ESPSIM_NEVER : espsim_now() + hang + delay;
    start_together(block.sync_group & own ? block.sync_group : own);
}

void espsim_rmt_stop(espsim_rmt_t *rmt)
{
    espsim_event_cancel(&rmt->interrupt);
    rmt->raised = 0;
    rmt->waiting.asked = rmt->serving.asked = 0;
    if (rmt->phase != ESPSIM_RMT_IDLE)
        go_idle(rmt, rmt->reader->level);
}

void espsim_rmt_run_into_marker(espsim_rmt_t *rmt)
{
    static const uint32_t zeros[G_N_ELEMENTS(block.memory)] = {0};
    rmt->settings.loops = false;
    rmt->settings.causes &= ~(unsigned)ESPSIM_RMT_THRESHOLD;
    espsim_rmt_write(rmt, 0, zeros, rmt->settings.symbols);
}

esp_err_t espsim_rmt_check_pin(int gpio)
{
    if (GPIO_IS_VALID_OUTPUT_GPIO(gpio))
        return ESP_OK;
    return espsim_refuse("rmt", ESP_ERR_INVALID_ARG, "GPIO%d is not an output of the %s", gpio,
                         espsim_soc()->facts.title);
}

esp_err_t espsim_rmt_check_sync(void)
{
    if (espsim_soc()->facts.rmt.has_sync)
        return ESP_OK;
    return espsim_refuse("rmt", ESP_ERR_NOT_SUPPORTED, "the %s cannot start RMT channels together",
                         espsim_soc()->facts.title);
}

unsigned espsim_rmt_sync_group(void)
{
    return block.sync_group;
}

void espsim_rmt_set_sync_group(unsigned channels)
{
    block.sync_group = channels;
    start_together(channels);
    for (unsigned i = 0; i < ESPSIM_RMT_CHANNELS; i++)
        if (!(channels >> i & 1))
            start_together(1u << i);
}
