#include "models/shifter_draw.h"

#include "kernel/run_notes.h"
#include "soc/contention.h"
#include "soc/heap.h"

#include <string.h>

#define STRETCH_WORDS (ESPSIM_BATCH_CHANGES / 2)

double espsim_shifter_demand(const espsim_shifter_t *shifter)
{
    return espsim_tick_hz(&shifter->transfer.clock) * shifter->transfer.words.width / 8;
}

static void note_underrun(espsim_shifter_t *shifter)
{
    const espsim_faults_t *faults = &espsim_config()->faults;
    const char *name = shifter->name;
    const char *memory = espsim_memory_title(shifter->transfer.memory);
    double demand = espsim_shifter_demand(shifter) / 1e6;
    double supply = shifter->supply_bytes_per_s / 1e6;
    double fifo_us = (double)shifter->fifo.capacity / ESPSIM_FIFO_BIT / 8 / demand;
    espsim_note_t fields = {ESPSIM_NOTE_UNDERRUN, ESPSIM_ERROR, name,
                            .time = espsim_tick_time(&shifter->transfer.clock, shifter->tick)};
    if (demand > supply)
        shifter->underrun_note =
            espsim_note(fields,
                        "%s ran out of data: it reads %.4g MB/s, and %s can give it only %.4g "
                        "MB/s; use faster memory or a slower clock",
                        name, demand, memory, supply);
    else if (espsim_stall_overlaps(fields.time - WAVE_US, fields.time))
        shifter->underrun_note = espsim_note(
            fields, "%s ran out of data: memory stalled for %g us, and the FIFO lasts %.3g us",
            name, espsim_to_us(faults->stall_length), fifo_us);
    else
        shifter->underrun_note =
            espsim_note(fields,
                        "%s ran out of data: it reads %.4g MB/s, and under a bus load of %g%% %s "
                        "gives %.4g MB/s, with pauses that the FIFO's %.3g us must bridge",
                        name, demand, faults->bus_load_percent, memory,
                        supply * (1 - espsim_bus_load()), fifo_us);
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
static uint32_t unused_level(const espsim_transfer_t *transfer)
{
    return transfer->blank_level & transfer->unused_lines;
}

static wave_change_t *put_starved(espsim_shifter_t *shifter, wave_change_t *out)
{
    const espsim_transfer_t *transfer = &shifter->transfer;
    if (shifter->starved_ticks++ == 0)
        note_underrun(shifter);
    shifter->underrun_note->value++;

    espsim_fill_t fill = espsim_config()->assumed.underrun;
    size_t words_back = transfer->fifo_words - shifter->starved_run++ % transfer->fifo_words;
    uint32_t word = unused_level(transfer);
    if (fill == ESPSIM_FILL_STALE && words_back <= shifter->words_sent)
        word |= espsim_word_at(&transfer->words, shifter->words_sent - words_back);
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
    *shifter->lines ^= unused_level(transfer);
    wave_change_t *end = espsim_find_changes(&transfer->words, stretch, shifter->lines, out);
    *shifter->lines ^= unused_level(transfer);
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
        count = espsim_dma_fifo_take(&shifter->fifo, &transfer->clock, shifter->tick, count);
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

/* Draws the current phase, or as much of a row as fits in `ticks` ticks. */
static wave_change_t *draw_phase(espsim_shifter_t *shifter, uint64_t ticks, wave_change_t *out)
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
        out = put(shifter, transfer->prefix[shifter->prefix_sent++] | unused_level(transfer), out);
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

size_t espsim_shifter_draw(void *context, wave_time_t until, wave_change_t *changes)
{
    espsim_shifter_t *shifter = context;
    uint64_t limit = espsim_tick_from_time(&shifter->transfer.clock, until + 1);
    /* Another unit may have placed the stall since the last call. */
    shifter->fifo.span_end = 0;
    wave_change_t *out = changes;
    while (shifter->phase != ESPSIM_ENDING && shifter->tick < limit &&
           out - changes <= ESPSIM_BATCH_CHANGES - STRETCH_WORDS)
        out = draw_phase(shifter, limit - shifter->tick, out);
    return (size_t)(out - changes);
}
