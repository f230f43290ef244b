#include "models/rmt_draw.h"

#include "soc/gpio_sig_map.h"
#include "soc/recorder.h"

#include <string.h>
#ifdef __SSE2__
#include <emmintrin.h>
#endif

/* Slots are searched so many at a time, one for each bit of a mask. */
#define GROUP_SLOTS 64

/* These pick the same part out of both pulses of a symbol. */
#define LEVELS 0x80008000u
#define DURATIONS 0x7FFF7FFFu

/* The loop over whole symbols has no branch, so that the compiler can take several at a time. */
uint64_t espsim_rmt_look_ahead(espsim_rmt_reader_t *reader, const uint32_t *end)
{
    const uint32_t *next = reader->next;
    for (;;) {
        uint32_t ticks = ESPSIM_PULSE_TICKS(reader->held);
        uint32_t all_last = LEVELS; /* a duration of 0 is the only one that does not carry */
        uint32_t differences = 0;
        for (const uint32_t *symbol = next; symbol < end; symbol++) {
            ticks += ESPSIM_PULSE_TICKS(*symbol) + ESPSIM_PULSE_TICKS(*symbol >> 16);
            all_last &= (*symbol & DURATIONS) + DURATIONS;
            differences |= *symbol ^ *next;
        }
        if (all_last == LEVELS) {
            reader->stop = end;
            reader->alternates = next < end && !(differences & LEVELS) &&
                                 ESPSIM_PULSE_LEVEL(*next) != ESPSIM_PULSE_LEVEL(*next >> 16);
            return reader->cycle + (uint64_t)ticks * reader->divider;
        }
        for (end = next; !espsim_rmt_symbol_ends(*end);)
            end++;
    }
}

static bool has_pulses(const espsim_rmt_reader_t *reader)
{
    return reader->held || reader->next < reader->stop;
}

/* One channel's way through the window. */
typedef struct {
    uint8_t *slots;
    size_t slot, limit;
    size_t step; /* slots in a tick */
    uint8_t bit;
} marker_t;

/* The fast path, for symbols in which every pulse begins with an edge. Returns the first symbol
 * that is not wholly begun in the window. */
static const uint32_t *mark_symbols(marker_t *marker, const uint32_t *next, const uint32_t *stop)
{
    marker_t own = *marker;
    for (; next < stop; next++) {
        uint32_t symbol = *next;
        size_t middle = own.slot + ESPSIM_PULSE_TICKS(symbol) * own.step;
        if (middle >= own.limit)
            break;
        own.slots[own.slot] |= own.bit;
        own.slots[middle] |= own.bit;
        own.slot = middle + ESPSIM_PULSE_TICKS(symbol >> 16) * own.step;
    }
    marker->slot = own.slot;
    return next;
}

static void mark_pulse(marker_t *marker, espsim_rmt_reader_t *reader, uint32_t pulse)
{
    if (ESPSIM_PULSE_LEVEL(pulse) != reader->level)
        marker->slots[marker->slot] |= marker->bit;
    reader->level = ESPSIM_PULSE_LEVEL(pulse);
    marker->slot += ESPSIM_PULSE_TICKS(pulse) * marker->step;
}

/* Marks the edge, if any, of each pulse that begins in the window. */
static void mark_edges(espsim_rmt_lines_t *lines, unsigned channel)
{
    espsim_rmt_reader_t *reader = &lines->readers[channel];
    marker_t marker = {
        .slots = lines->slots,
        .slot = (reader->cycle - lines->window_cycle) / lines->grid_cycles,
        .limit = lines->slots_marked,
        .step = reader->divider / lines->grid_cycles,
        .bit = (uint8_t)(1u << channel),
    };
    while (marker.slot < marker.limit && has_pulses(reader)) {
        if (reader->held) {
            mark_pulse(&marker, reader, reader->held);
            reader->held = 0;
            continue;
        }
        if (reader->alternates && ESPSIM_PULSE_LEVEL(*reader->next) != reader->level)
            reader->next = mark_symbols(&marker, reader->next, reader->stop);
        if (marker.slot < marker.limit && has_pulses(reader)) {
            reader->held = *reader->next >> 16;
            mark_pulse(&marker, reader, *reader->next++);
        }
    }
    reader->cycle = lines->window_cycle + marker.slot * lines->grid_cycles;
}

/* The window opens at the next pulse. Returns false if none begins by `until`. */
static bool mark_window(espsim_rmt_lines_t *lines, wave_time_t until)
{
    uint64_t first = UINT64_MAX;
    for (unsigned i = 0; i < ESPSIM_RMT_CHANNELS; i++)
        if (has_pulses(&lines->readers[i]))
            first = MIN(first, lines->readers[i].cycle);
    if (first == UINT64_MAX || espsim_cycle_time(&lines->clock, first) > until)
        return false;

    uint64_t last = espsim_cycle_from_time(&lines->clock, until + 1) - 1;
    lines->window_cycle = first;
    lines->slots_given = 0;
    lines->slots_marked = MIN((last - first) / lines->grid_cycles + 1, ESPSIM_RMT_WINDOW_SLOTS);
    for (unsigned i = 0; i < ESPSIM_RMT_CHANNELS; i++)
        if (has_pulses(&lines->readers[i]))
            mark_edges(lines, i);
    return true;
}

/* A bit for each slot of a group that holds an edge. */
static uint64_t marked_slots(const uint8_t *slots)
{
    uint64_t empty = 0;
#ifdef __SSE2__
    for (size_t i = 0; i < GROUP_SLOTS; i += sizeof(__m128i)) {
        __m128i bytes = _mm_loadu_si128((const void *)(slots + i));
        empty |= (uint64_t)_mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_setzero_si128())) << i;
    }
#else
    /* The sum carries into the top bit of each byte that is not 0, and the product collects the
     * eight top bits. */
    const uint64_t low_bits = UINT64_C(0x7F7F7F7F7F7F7F7F);
    for (size_t i = 0; i < GROUP_SLOTS; i += sizeof(uint64_t)) {
        uint64_t bytes;
        memcpy(&bytes, slots + i, sizeof bytes);
        bytes = GUINT64_FROM_LE(bytes);
        uint64_t tops = ~(((bytes & low_bits) + low_bits) | bytes | low_bits);
        empty |= tops * UINT64_C(0x0002040810204081) >> 56 << i;
    }
#endif
    return ~empty;
}

/* Moves edges from the window to `out`, until the window is empty or `end` is near. */
static wave_change_t *give_edges(espsim_rmt_lines_t *lines, wave_change_t *out,
                                 const wave_change_t *end)
{
    const espsim_clock_t *clock = &lines->clock;
    const uint64_t grid = lines->grid_cycles;
    const wave_time_t slot_ps = clock->tick_ps * (wave_time_t)grid;
    const size_t limit = lines->slots_marked;
    uint32_t flipped = 0;
    size_t first = lines->slots_given;
    for (; first < limit && end - out >= GROUP_SLOTS; first += GROUP_SLOTS) {
        uint8_t *slots = lines->slots + first;
        uint64_t cycle = lines->window_cycle + first * grid;
        wave_time_t start = (wave_time_t)cycle * clock->tick_ps;
        for (uint64_t mask = marked_slots(slots); mask; mask &= mask - 1) {
            unsigned slot = (unsigned)__builtin_ctzll(mask);
            uint32_t toggled = slots[slot];
            wave_time_t time =
                slot_ps ? start + slot * slot_ps : espsim_cycle_time(clock, cycle + slot * grid);
            *out++ = (wave_change_t){.time = time, .toggled = toggled};
            flipped ^= toggled;
        }
        memset(slots, 0, GROUP_SLOTS);
    }
    lines->slots_given = first;
    *espsim_lines(ESPSIM_UNIT_RMT) ^= flipped;
    return out;
}

size_t espsim_rmt_draw(void *context, wave_time_t until, wave_change_t *changes)
{
    espsim_rmt_lines_t *lines = context;
    const wave_change_t *end = changes + ESPSIM_BATCH_CHANGES;
    wave_change_t *out = changes;
    while (end - out >= GROUP_SLOTS &&
           (lines->slots_given < lines->slots_marked || mark_window(lines, until)))
        out = give_edges(lines, out, end);
    return (size_t)(out - changes);
}
