#include "formats/sr/logic.h"

#include "io/zip/unpacker.h"
#include "stream/builder_state.h"
#include "stream/scan/scan.h"
#include "stream/timebase.h"

/* Maps one byte of a sample to channels. The bits of disabled probes are left out, since they may
 * hold noise. */
typedef struct {
    uint16_t group;        /* of its first channel */
    uint64_t toggled[256]; /* indexed by the bits that changed; the high half is the next group */
} byte_map_t;

struct sr_logic {
    const sr_layout_t *layout;
    wave_unpacker_t *unpacker;
    wave_scan_t *scan;
    byte_map_t *byte_maps;

    uint64_t sample;     /* the number of the sample at `next`; the one before precedes it */
    const uint8_t *next; /* points into the current piece */
    size_t left;
    uint16_t offsets[WAVE_CLOCK_SPAN + WAVE_SCAN_SLACK];
};

G_STATIC_ASSERT(2 * SR_MAX_UNIT_SIZE <= WAVE_UNPACKER_MARGIN);

static byte_map_t *make_byte_maps(const sr_layout_t *layout)
{
    byte_map_t *byte_maps = g_new0(byte_map_t, layout->unit_size);
    size_t last_byte = SIZE_MAX;
    for (size_t channel = 0; channel < layout->probes->len; channel++) {
        size_t bit = (size_t)g_array_index(layout->probes, guint64, channel) - 1;
        byte_map_t *map = &byte_maps[bit / 8];
        if (bit / 8 != last_byte)
            map->group = (uint16_t)(channel / WAVE_GROUP_CHANNELS);
        last_byte = bit / 8;
        for (unsigned changed = 0; changed < G_N_ELEMENTS(map->toggled); changed++)
            map->toggled[changed] |= (uint64_t)(changed >> bit % 8 & 1)
                                     << (channel - map->group * WAVE_GROUP_CHANNELS);
    }
    return byte_maps;
}

sr_logic_t *sr_logic_new(wave_archive_t *archive, const sr_layout_t *layout)
{
    sr_logic_t *logic = g_new0(sr_logic_t, 1);
    logic->layout = layout;
    logic->unpacker = wave_unpacker_new(archive, layout->members);
    logic->scan = wave_scan_fastest();
    logic->byte_maps = make_byte_maps(layout);
    return logic;
}

void sr_logic_free(sr_logic_t *logic)
{
    if (!logic)
        return;
    wave_unpacker_free(logic->unpacker);
    g_free(logic->byte_maps);
    g_free(logic);
}

double sr_logic_progress(const sr_logic_t *logic)
{
    return (double)logic->sample / (double)logic->layout->sample_count;
}

/* Moves on to the next unpacked piece. The last whole sample, and any partial one, are copied in
 * front of it, so that each sample can be compared with the one before. */
static bool take_piece(sr_logic_t *logic, GError **error)
{
    uint8_t carried[2 * SR_MAX_UNIT_SIZE];
    size_t whole = logic->sample > 0 ? logic->layout->unit_size : 0;
    if (logic->next)
        memcpy(carried, logic->next - whole, whole + logic->left);
    uint8_t *data;
    size_t size;
    if (!wave_unpacker_next(logic->unpacker, &data, &size, error))
        return false;
    if (data)
        memcpy(data - logic->left - whole, carried, whole + logic->left);
    logic->next = data ? data - logic->left : NULL;
    logic->left += size;
    return true;
}

static void take_first_sample(sr_logic_t *logic, wave_builder_t *builder)
{
    const GArray *probes = logic->layout->probes;
    wave_builder_advance(builder, logic->layout->start);
    for (guint channel = 0; channel < probes->len; channel++) {
        guint64 bit = g_array_index(probes, guint64, channel) - 1;
        wave_builder_set(builder, channel,
                         logic->next[bit / 8] >> bit % 8 & 1 ? WAVE_HIGH : WAVE_LOW);
    }
    wave_builder_flush(builder);
}

/* Turns the scanned offsets into changes, for the usual samples of one byte. */
static wave_change_t *list_one_byte_changes(const sr_logic_t *logic, wave_clock_t clock,
                                            size_t count, wave_change_t *change)
{
    const uint8_t *samples = logic->next;
    const uint8_t *before = samples - 1;
    const uint64_t *toggled = logic->byte_maps->toggled;
    for (size_t i = 0; i < count; i++) {
        uint32_t offset = logic->offsets[i];
        uint32_t bits = (uint32_t)toggled[samples[offset] ^ before[offset]];
        *change = (wave_change_t){wave_clock_time(&clock, offset), 0, WAVE_PLANE_LEVEL, bits};
        change += bits != 0;
    }
    return change;
}

static wave_change_t *list_wide_changes(const sr_logic_t *logic, wave_clock_t clock, size_t count,
                                        wave_change_t *const first)
{
    const uint32_t unit_size = (uint32_t)logic->layout->unit_size;
    const uint8_t *before = logic->next - unit_size;
    wave_change_t *change = first;
    for (size_t i = 0; i < count; i++) {
        uint32_t offset = logic->offsets[i];
        const byte_map_t *map = &logic->byte_maps[offset % unit_size];
        wave_time_t time = wave_clock_time(&clock, offset / unit_size);
        uint16_t group = map->group;
        for (uint64_t bits = map->toggled[logic->next[offset] ^ before[offset]]; bits != 0;
             bits >>= WAVE_GROUP_CHANNELS, group++) {
            if (change > first && change[-1].time == time && change[-1].group == group)
                change[-1].toggled |= (uint32_t)bits;
            else if ((uint32_t)bits != 0)
                *change++ = (wave_change_t){time, group, WAVE_PLANE_LEVEL, (uint32_t)bits};
        }
    }
    return change;
}

static void take_samples(sr_logic_t *logic, size_t sample_count, wave_builder_t *builder)
{
    const sr_layout_t *layout = logic->layout;
    size_t count = logic->scan(logic->next, sample_count * layout->unit_size, layout->unit_size,
                               logic->offsets);
    if (count == 0)
        return;
    wave_clock_t clock = wave_clock_at(logic->sample, layout->samplerate_hz);
    clock.base += layout->start;
    wave_change_t *first = wave_builder_reserve(builder, 2 * count);
    wave_change_t *end = layout->unit_size == 1 ? list_one_byte_changes(logic, clock, count, first)
                                                : list_wide_changes(logic, clock, count, first);
    builder->count += (size_t)(end - first);
}

static void finish(const sr_logic_t *logic, wave_builder_t *builder)
{
    wave_time_t length = 0;
    wave_sample_time(logic->sample, logic->layout->samplerate_hz, &length);
    wave_builder_advance(builder, logic->layout->start + length);
    wave_builder_finish(builder);
}

bool sr_logic_read(sr_logic_t *logic, wave_builder_t *builder, GError **error)
{
    const size_t unit_size = logic->layout->unit_size;
    if (logic->left < unit_size && !take_piece(logic, error))
        return false;
    if (!logic->next) {
        finish(logic, builder);
        return true;
    }
    while (logic->left >= unit_size && !wave_builder_is_full(builder)) {
        size_t count = logic->sample == 0 ? 1 : MIN(logic->left, WAVE_CLOCK_SPAN) / unit_size;
        if (logic->sample == 0)
            take_first_sample(logic, builder);
        else
            take_samples(logic, count, builder);
        logic->sample += count;
        logic->next += count * unit_size;
        logic->left -= count * unit_size;
    }
    return true;
}
