#include "models/rmt_draw.h"

#include "soc/gpio_sig_map.h"
#include "soc/recorder.h"

#include <string.h>

/* Slots are searched so many at a time, one for each bit of a mask. */
#define GROUP_SLOTS 64

static bool has_pulses(const espsim_rmt_reader_t *reader)
{
    return reader->held || reader->next < reader->stop;
}

/* Marks the edge, if any, of each pulse that begins in the window. */
static void mark_edges(espsim_rmt_lines_t *lines, unsigned channel)
{
    espsim_rmt_reader_t *reader = &lines->readers[channel];
    uint8_t *slots = lines->slots;
    const size_t limit = lines->slots_marked;
    const size_t step = reader->divider / lines->grid_cycles;
    const uint32_t *next = reader->next;
    const uint32_t *stop = reader->stop;
    size_t slot = (reader->cycle - lines->window_cycle) / lines->grid_cycles;
    uint32_t level = reader->level;
    uint32_t held = reader->held;
    while (slot < limit) {
        if (held) {
            slots[slot] |= (uint8_t)((ESPSIM_PULSE_LEVEL(held) ^ level) << channel);
            level = ESPSIM_PULSE_LEVEL(held);
            slot += ESPSIM_PULSE_TICKS(held) * step;
            held = 0;
        }
        if (slot >= limit || next == stop)
            break;
        uint32_t symbol = *next++;
        slots[slot] |= (uint8_t)((ESPSIM_PULSE_LEVEL(symbol) ^ level) << channel);
        level = ESPSIM_PULSE_LEVEL(symbol);
        slot += ESPSIM_PULSE_TICKS(symbol) * step;
        held = symbol >> 16;
    }
    reader->held = held;
    reader->next = next;
    reader->level = level;
    reader->cycle = lines->window_cycle + slot * lines->grid_cycles;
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

/* A bit for each slot of a group that holds an edge. The sum carries into the top bit of each byte
 * that is not 0, and the product collects those eight bits. */
static uint64_t marked_slots(const uint8_t *slots)
{
    const uint64_t low_bits = UINT64_C(0x7F7F7F7F7F7F7F7F);
    uint64_t mask = 0;
#pragma GCC unroll 8
    for (size_t i = 0; i < GROUP_SLOTS; i += 8) {
        uint64_t bytes;
        memcpy(&bytes, slots + i, sizeof bytes);
        bytes = GUINT64_FROM_LE(bytes);
        uint64_t tops = (((bytes & low_bits) + low_bits) | bytes) & ~low_bits;
        mask |= tops * UINT64_C(0x0002040810204081) >> 56 << i;
    }
    return mask;
}

/* Moves edges from the window to `out`, until the window is empty or `end` is near. */
static wave_change_t *give_edges(espsim_rmt_lines_t *lines, wave_change_t *out,
                                 const wave_change_t *end)
{
    const espsim_clock_t clock = lines->clock;
    const uint64_t grid = lines->grid_cycles;
    uint32_t flipped = 0;
    size_t first = lines->slots_given;
    for (; first < lines->slots_marked && end - out >= GROUP_SLOTS; first += GROUP_SLOTS) {
        uint8_t *slots = lines->slots + first;
        uint64_t cycle = lines->window_cycle + first * grid;
        for (uint64_t mask = marked_slots(slots); mask; mask &= mask - 1) {
            unsigned slot = (unsigned)__builtin_ctzll(mask);
            *out++ = (wave_change_t){.time = espsim_cycle_time(&clock, cycle + slot * grid),
                                     .toggled = slots[slot]};
            flipped ^= slots[slot];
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
