#include "models/shifter.h"

#include "kernel/run_notes.h"
#include "kernel/scheduler.h"
#include "models/shifter_draw.h"
#include "soc/contention.h"
#include "soc/gpio_sig_map.h"
#include "soc/heap.h"

#include <string.h>

/* A transfer that is submitted this soon after the previous one was reported done is taken to
 * continue it, so the pause between them is noted as a gap. */
#define FOLLOW_ON_TIME (3 * WAVE_US)

static struct {
    espsim_shifter_t *sending[ESPSIM_UNITS]; /* each unit's shifter, while it has a transfer */
    espsim_free_watcher_t free_watcher;
} shifters;
ESPSIM_RUN_STATE(shifters);

static void go_idle(espsim_shifter_t *shifter)
{
    espsim_event_cancel(&shifter->end);
    espsim_set_draw_fn(shifter->unit, NULL, NULL);
    shifters.sending[shifter->unit] = NULL;
    shifter->phase = ESPSIM_IDLE;
}

/* An underrun can delay the end. So the event is set for the earliest possible end, and is set
 * again if the transfer is still going then. */
static void await_end(espsim_shifter_t *shifter)
{
    const espsim_transfer_t *transfer = &shifter->transfer;
    bool starves_for_ever = transfer->ends_with_data && shifter->starved_ticks &&
                            shifter->slots_left && !shifter->fifo.rate;
    wave_time_t earliest = espsim_tick_time(&transfer->clock, shifter->tick + shifter->slots_left);
    if (!starves_for_ever)
        espsim_event_set(&shifter->end, MAX(earliest, espsim_now() + 1));
}

static void start_fifo(espsim_shifter_t *shifter)
{
    const espsim_config_t *config = espsim_config();
    const espsim_transfer_t *transfer = &shifter->transfer;
    double supply = espsim_usable_bytes_per_s(transfer->memory);
    for (size_t i = 0; i < ESPSIM_UNITS; i++)
        if (shifters.sending[i] && shifters.sending[i] != shifter &&
            shifters.sending[i]->transfer.memory == shifter->transfer.memory)
            supply -= MIN(supply, espsim_shifter_demand(shifters.sending[i]));
    shifter->supply_bytes_per_s = supply;

    espsim_dma_fifo_t *fifo = &shifter->fifo;
    uint64_t word = transfer->words.width * ESPSIM_FIFO_BIT;
    fifo->rate = (uint64_t)(supply * 8 * ESPSIM_FIFO_BIT / transfer->clock.source_hz + 0.5);
    fifo->word = word;
    fifo->capacity =
        transfer->fifo_words * word + config->assumed.dma_fifo_bytes * ESPSIM_FIFO_BIT * 8;
    /* A pass that follows on inherits the FIFO as the last one left it. */
    if (transfer->repeats && shifter->end.time == espsim_now() && fifo->cycle)
        return;
    fifo->level = transfer->waits_for_fifo ? fifo->capacity : 0;
    fifo->cycle = espsim_cycle_from_time(&transfer->clock, espsim_now() + 1) - 1;
}

uint64_t espsim_ticks_for_words(const espsim_transfer_t *transfer, size_t count)
{
    uint64_t gaps = count && transfer->row_words ? (count - 1) / transfer->row_words : 0;
    return transfer->lead_ticks + transfer->prefix_count + count + gaps * transfer->gap_ticks;
}

/* Places the stall from the first bit, which is the first word that changes the lines. */
static void place_stall(const espsim_shifter_t *shifter)
{
    const espsim_transfer_t *transfer = &shifter->transfer;
    uint32_t idle = *shifter->lines & ~transfer->unused_lines;
    for (size_t i = 0; i < transfer->words.count; i++) {
        if (espsim_word_at(&transfer->words, i) != idle) {
            uint64_t tick = shifter->tick + espsim_ticks_for_words(transfer, i + 1) - 1;
            espsim_place_stall(espsim_tick_time(&transfer->clock, tick));
            return;
        }
    }
}

static void note_gap(const espsim_shifter_t *shifter, wave_time_t first_word)
{
    wave_time_t gap = first_word - shifter->data_end;
    if (shifter->reported && !shifter->transfer.repeats &&
        shifter->transfer.submitted <= shifter->reported + FOLLOW_ON_TIME)
        espsim_note((espsim_note_t){ESPSIM_NOTE_GAP, ESPSIM_INFO, shifter->name,
                                    .time = shifter->data_end, .value = gap},
                    "%s pauses for %.4g us between two transfers, while software starts the next "
                    "(the interrupt latency is %g us)",
                    shifter->name, espsim_to_us(gap), espsim_to_us(espsim_irq_latency()));
}

static void begin(espsim_shifter_t *shifter)
{
    const espsim_transfer_t *transfer = &shifter->transfer;
    shifter->phase = ESPSIM_LEAD;
    shifter->tick = espsim_tick_from_time(&transfer->clock,
                                          espsim_now() + MAX(transfer->delay, !transfer->repeats));
    uint64_t first_word_tick = shifter->tick + espsim_ticks_for_words(transfer, 0);
    note_gap(shifter, espsim_tick_time(&transfer->clock, first_word_tick));
    if (!transfer->from_cpu && espsim_stall_awaits_first_bit())
        place_stall(shifter);
    start_fifo(shifter);
    espsim_set_draw_fn(shifter->unit, espsim_shifter_draw, shifter);
    if (shifter->on_begin)
        shifter->on_begin(shifter->context);
    await_end(shifter);
}

static void on_event(void *context)
{
    espsim_shifter_t *shifter = context;
    if (shifter->phase == ESPSIM_HUNG) {
        begin(shifter);
    } else if (shifter->phase == ESPSIM_ENDING &&
               espsim_tick_time(&shifter->transfer.clock, shifter->tick) <= espsim_now()) {
        go_idle(shifter);
        shifter->on_end(shifter->context);
    } else {
        await_end(shifter);
    }
}

/* The rest of a transfer whose buffer is freed is sent from the snapshot. */
static void before_free(const void *start, size_t bytes)
{
    for (size_t i = 0; i < ESPSIM_UNITS; i++) {
        espsim_shifter_t *shifter = shifters.sending[i];
        if (shifter && shifter->slots_left &&
            (uintptr_t)shifter->transfer.words.bytes - (uintptr_t)start < bytes) {
            ESPSIM_NOTE(BUFFER_WRITTEN, ERROR, shifter->name, 0,
                        "a buffer was freed while %s was sending it", shifter->name);
            shifter->transfer.words.bytes = shifter->snapshot;
        }
    }
}

void espsim_shifter_init(espsim_shifter_t *shifter, const char *name, unsigned unit,
                         void (*on_end)(void *context), void *context)
{
    shifters.free_watcher.before_free = before_free;
    espsim_watch_frees(&shifters.free_watcher);
    espsim_free(shifter->snapshot);
    *shifter = (espsim_shifter_t){name,
                                  unit,
                                  on_end,
                                  context,
                                  .lines = espsim_lines(unit),
                                  .end = {on_event, .context = shifter}};
}

static void take_snapshot(espsim_shifter_t *shifter)
{
    espsim_words_t *words = &shifter->transfer.words;
    size_t bytes = espsim_words_size(words);
    if (bytes > shifter->snapshot_room) {
        espsim_free(shifter->snapshot);
        shifter->snapshot = espsim_alloc(bytes);
        shifter->snapshot_room = bytes;
    }
    if (bytes)
        memcpy(shifter->snapshot, words->bytes, bytes);
    if (shifter->transfer.from_cpu)
        words->bytes = shifter->snapshot;
}

void espsim_shifter_start(espsim_shifter_t *shifter, const espsim_transfer_t *transfer)
{
    if (shifters.sending[shifter->unit])
        espsim_not_simulated("sending on I80 and RGB at once, which share one block,");
    shifters.sending[shifter->unit] = shifter;
    shifter->transfer = *transfer;
    shifter->prefix_sent = shifter->words_sent = 0;
    shifter->starved_ticks = shifter->starved_run = 0;
    shifter->slots_left = transfer->words.count;
    shifter->end.is_endless = transfer->repeats;
    take_snapshot(shifter);
    if (!transfer->hang) {
        begin(shifter);
        return;
    }
    shifter->phase = ESPSIM_HUNG;
    if (transfer->hang != ESPSIM_NEVER)
        espsim_event_set(&shifter->end, espsim_now() + transfer->hang);
}

void espsim_shifter_abort(espsim_shifter_t *shifter, const char *cause)
{
    const espsim_transfer_t *transfer = &shifter->transfer;
    if (shifter->phase == ESPSIM_IDLE)
        return;
    if (shifter->slots_left && !transfer->repeats)
        ESPSIM_NOTE(ABORTED, WARNING, shifter->name, shifter->slots_left,
                    "%s cut a transfer short, after %zu of its %zu words", cause,
                    shifter->words_sent, transfer->words.count);
    go_idle(shifter);
    shifter->reported = 0;
    shifter->fifo.cycle = 0;
    if (!transfer->blank_holds)
        espsim_set_lines(shifter->unit, transfer->blank_level);
}
