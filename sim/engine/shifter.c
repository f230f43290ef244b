#include "engine/shifter.h"

#include "engine/contention.h"
#include "engine/heap.h"
#include "engine/pins.h"
#include "engine/recorder.h"

#include <string.h>

#define STRETCH_WORDS (ESPSIM_BATCH / 2)

/* A transfer given this soon after the last was reported done is meant to follow on from it. */
#define FOLLOW_ON_TIME (3 * WAVE_US)

/* Each unit's shifter, while it has a transfer. */
static espsim_shifter_t *sending[ESPSIM_UNITS];

static double demand_bytes_per_s(const espsim_shifter_t *shifter)
{
    return espsim_tick_hz(&shifter->transfer.clock) * shifter->transfer.words.width / 8;
}

static void note_underrun(espsim_shifter_t *shifter)
{
    const espsim_faults_t *faults = &espsim_config()->faults;
    const char *name = shifter->name;
    const char *memory = espsim_memory_title(shifter->transfer.memory);
    double demand = demand_bytes_per_s(shifter) / 1e6;
    double supply = shifter->supply_bytes_per_s / 1e6;
    double fifo_us = (double)shifter->feed.capacity / ESPSIM_FEED_BIT / 8 / demand;
    espsim_note_t head = {ESPSIM_NOTE_UNDERRUN, ESPSIM_ERROR, name,
                          .time = espsim_tick_time(&shifter->transfer.clock, shifter->tick)};
    if (demand > supply)
        shifter->underrun_note =
            espsim_note(head,
                        "%s ran out of data: it reads %.4g MB/s, and %s can give it only %.4g "
                        "MB/s; use faster memory or a slower clock",
                        name, demand, memory, supply);
    else if (espsim_stall_overlaps(head.time - WAVE_US, head.time))
        shifter->underrun_note = espsim_note(
            head, "%s ran out of data: memory stalled for %g us, and the FIFO lasts %.3g us", name,
            espsim_us(faults->stall_length), fifo_us);
    else
        shifter->underrun_note =
            espsim_note(head,
                        "%s ran out of data: it reads %.4g MB/s, and under a bus load of %g%% %s "
                        "gives %.4g MB/s, with pauses that the FIFO's %.3g us must bridge",
                        name, demand, faults->bus_load_percent, memory,
                        supply * (1 - faults->bus_load_percent / 100), fifo_us);
}

static void check_buffer(espsim_shifter_t *shifter)
{
    const espsim_transfer_t *transfer = &shifter->transfer;
    size_t bytes = espsim_words_size(&transfer->words);
    if (bytes && memcmp(transfer->words.bytes, shifter->snapshot, bytes) != 0)
        espsim_note((espsim_note_t){ESPSIM_NOTE_BUFFER_WRITTEN, ESPSIM_WARNING, shifter->name,
                                    .time = shifter->data_end},
                    "a buffer was written while %s was sending it", shifter->name);
}

static wave_change_t *put(espsim_shifter_t *shifter, uint32_t word, wave_change_t *out)
{
    *out = (wave_change_t){.time = espsim_tick_time(&shifter->transfer.clock, shifter->tick),
                           .toggled = word ^ *shifter->lines};
    *shifter->lines = word;
    return out + (out->toggled != 0);
}

static wave_change_t *put_blank(espsim_shifter_t *shifter, uint64_t ticks, wave_change_t *out)
{
    if (!shifter->transfer.blank_holds)
        out = put(shifter, shifter->transfer.blank_level, out);
    shifter->tick += ticks;
    return out;
}

/* The level of the lines above the words' width. */
static uint32_t still_level(const espsim_transfer_t *transfer)
{
    return transfer->blank_level & transfer->still_lines;
}

static wave_change_t *put_starved(espsim_shifter_t *shifter, wave_change_t *out)
{
    const espsim_transfer_t *transfer = &shifter->transfer;
    if (shifter->starved_ticks++ == 0)
        note_underrun(shifter);
    shifter->underrun_note->value++;

    espsim_fill_t fill = espsim_config()->assumed.underrun;
    size_t back = transfer->fifo_words - shifter->starved_run++ % transfer->fifo_words;
    uint32_t word = still_level(transfer);
    if (fill == ESPSIM_FILL_STALE && back <= shifter->words_sent)
        word |= espsim_word_at(&transfer->words, shifter->words_sent - back);
    return fill == ESPSIM_FILL_HOLD ? out : put(shifter, word, out);
}

static wave_change_t *put_words(espsim_shifter_t *shifter, size_t count, wave_change_t *out)
{
    const espsim_transfer_t *transfer = &shifter->transfer;
    const espsim_clock_t *clock = &transfer->clock;
    /* Where ticks are uneven, the search counts in ticks, and the times are filled in after. */
    wave_time_t step = clock->tick_ps ? clock->tick_ps : 1;
    espsim_stretch_t stretch = {shifter->words_sent, count, (wave_time_t)shifter->tick * step,
                                step};
    *shifter->lines ^= still_level(transfer);
    wave_change_t *end = espsim_find_changes(&transfer->words, stretch, shifter->lines, out);
    *shifter->lines ^= still_level(transfer);
    if (!clock->tick_ps)
        for (; out < end; out++)
            out->time = espsim_tick_time(clock, (uint64_t)out->time);
    shifter->words_sent += count;
    shifter->starved_run = 0;
    return end;
}

static void begin_row(espsim_shifter_t *shifter)
{
    size_t row_words = shifter->transfer.row_words;
    shifter->row_left = row_words ? row_words : shifter->slots_left;
    shifter->phase = shifter->slots_left ? ESPSIM_ROW : ESPSIM_TAIL;
}

static wave_change_t *draw_row(espsim_shifter_t *shifter, uint64_t ticks, wave_change_t *out)
{
    const espsim_transfer_t *transfer = &shifter->transfer;
    size_t count = MIN(MIN(ticks, shifter->row_left), STRETCH_WORDS);
    if (!transfer->from_cpu)
        count = espsim_feed_take(&shifter->feed, &transfer->clock, shifter->tick, count);
    out = count ? put_words(shifter, count, out) : put_starved(shifter, out);

    size_t slots = count ? count : !transfer->ends_with_data;
    shifter->tick += MAX(count, 1);
    shifter->slots_left -= slots;
    shifter->row_left -= slots;
    if (!shifter->slots_left) {
        shifter->data_end = espsim_tick_time(&transfer->clock, shifter->tick);
        check_buffer(shifter);
        shifter->phase = ESPSIM_TAIL;
    } else if (!shifter->row_left) {
        shifter->phase = ESPSIM_GAP;
    }
    return out;
}

/* Draws the next piece, which starts within `ticks` ticks that may be drawn. */
static wave_change_t *draw(espsim_shifter_t *shifter, uint64_t ticks, wave_change_t *out)
{
    const espsim_transfer_t *transfer = &shifter->transfer;
    switch (shifter->phase) {
    case ESPSIM_LEAD:
        shifter->phase = ESPSIM_PREFIX;
        return transfer->lead_ticks ? put_blank(shifter, transfer->lead_ticks, out) : out;
    case ESPSIM_PREFIX:
        if (shifter->prefix_sent == transfer->prefix_count) {
            begin_row(shifter);
            return out;
        }
        out = put(shifter, transfer->prefix[shifter->prefix_sent++] | still_level(transfer), out);
        shifter->tick++;
        return out;
    case ESPSIM_ROW:
        return draw_row(shifter, ticks, out);
    case ESPSIM_GAP:
        begin_row(shifter);
        return transfer->gap_ticks ? put_blank(shifter, transfer->gap_ticks, out) : out;
    default:
        shifter->phase = ESPSIM_ENDING;
        return put_blank(shifter, transfer->tail_ticks, out);
    }
}

static size_t produce(void *context, wave_time_t until, wave_change_t *changes)
{
    espsim_shifter_t *shifter = context;
    uint64_t limit = espsim_tick_from_time(&shifter->transfer.clock, until + 1);
    /* Another unit may have placed the stall since the last call. */
    shifter->feed.span_end = 0;
    wave_change_t *out = changes;
    while (shifter->phase != ESPSIM_ENDING && shifter->tick < limit &&
           out - changes <= ESPSIM_BATCH - STRETCH_WORDS)
        out = draw(shifter, limit - shifter->tick, out);
    return (size_t)(out - changes);
}

static void go_idle(espsim_shifter_t *shifter)
{
    espsim_event_cancel(&shifter->end);
    espsim_set_producer(shifter->unit, NULL, NULL);
    sending[shifter->unit] = NULL;
    shifter->phase = ESPSIM_IDLE;
}

/* An underrun can put the end off, so this is set for the earliest that it could be, and again. */
static void await_end(espsim_shifter_t *shifter)
{
    const espsim_transfer_t *transfer = &shifter->transfer;
    bool starves_for_ever =
        transfer->ends_with_data && shifter->starved_ticks && shifter->slots_left &&
        (!shifter->feed.rate || espsim_config()->faults.bus_load_percent >= 100);
    wave_time_t earliest = espsim_tick_time(&transfer->clock, shifter->tick + shifter->slots_left);
    if (!starves_for_ever)
        espsim_event_set(&shifter->end, MAX(earliest, espsim_now() + 1));
}

static void start_feed(espsim_shifter_t *shifter)
{
    const espsim_config_t *config = espsim_config();
    const espsim_transfer_t *transfer = &shifter->transfer;
    double supply = espsim_usable_bytes_per_s(transfer->memory);
    for (size_t i = 0; i < ESPSIM_UNITS; i++)
        if (sending[i] && sending[i] != shifter &&
            sending[i]->transfer.memory == shifter->transfer.memory)
            supply -= MIN(supply, demand_bytes_per_s(sending[i]));
    shifter->supply_bytes_per_s = supply;

    espsim_feed_t *feed = &shifter->feed;
    uint64_t word = transfer->words.width * ESPSIM_FEED_BIT;
    feed->rate = (uint64_t)(supply * 8 * ESPSIM_FEED_BIT / transfer->clock.source_hz + 0.5);
    feed->word = word;
    feed->capacity =
        transfer->fifo_words * word + config->assumed.dma_fifo_bytes * ESPSIM_FEED_BIT * 8;
    /* A pass that follows on inherits the FIFO as the last one left it. */
    if (transfer->repeats && shifter->end.time == espsim_now() && feed->cycle)
        return;
    feed->held = transfer->waits_for_fifo ? feed->capacity : 0;
    feed->cycle = espsim_cycle_from_time(&transfer->clock, espsim_now() + 1) - 1;
}

uint64_t espsim_ticks_for_words(const espsim_transfer_t *transfer, size_t count)
{
    uint64_t gaps = count && transfer->row_words ? (count - 1) / transfer->row_words : 0;
    return transfer->lead_ticks + transfer->prefix_count + count + gaps * transfer->gap_ticks;
}

/* When the first word that changes the lines is due, if nothing holds it up. */
static void place_stall(const espsim_shifter_t *shifter)
{
    const espsim_transfer_t *transfer = &shifter->transfer;
    uint32_t idle = *shifter->lines & ~transfer->still_lines;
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
                    shifter->name, espsim_us(gap), espsim_us(espsim_irq_latency()));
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
    start_feed(shifter);
    espsim_set_producer(shifter->unit, produce, shifter);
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

void espsim_shifter_init(espsim_shifter_t *shifter, const char *name, unsigned unit,
                         void (*on_end)(void *context), void *context)
{
    espsim_clear_after_run(sending, sizeof sending);
    espsim_free(shifter->snapshot);
    *shifter = (espsim_shifter_t){
        name, unit, on_end, context, .lines = espsim_lines(unit), .end = {on_event, shifter}};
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
    if (sending[shifter->unit])
        espsim_not_simulated("sending on I80 and RGB at once, which share one block,");
    sending[shifter->unit] = shifter;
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
    shifter->feed.cycle = 0;
    if (!transfer->blank_holds)
        espsim_set_lines(shifter->unit, transfer->blank_level);
}

void espsim_shifters_lose_memory(const void *start, size_t bytes)
{
    for (size_t i = 0; i < ESPSIM_UNITS; i++) {
        espsim_shifter_t *shifter = sending[i];
        if (shifter && shifter->slots_left &&
            (uintptr_t)shifter->transfer.words.bytes - (uintptr_t)start < bytes) {
            ESPSIM_NOTE(BUFFER_WRITTEN, ERROR, shifter->name, 0,
                        "a buffer was freed while %s was sending it", shifter->name);
            shifter->transfer.words.bytes = shifter->snapshot;
        }
    }
}
