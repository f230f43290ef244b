/* Each stamp and each value has a line of its own: vcd2fst drops a value that shares a stamp's.
 *
 * The plain way gathers the changes of one tick in a builder, and prints a value at a time. Nearly
 * every change is alone in its tick, though, and among the first channels. Those are printed four
 * channels at a time, from a table that the plain way fills. */
#include "formats/vcd/write_values.h"

#include "formats/vcd/words.h"
#include "stream/builder_state.h"

#include <string.h>

#define TEXT_SIZE ((size_t)512 << 10)
/* More than a stamp, the values of one group, and the spare bytes that are copied with them. */
#define TEXT_SLACK 256

#define LOW_DIGITS 8
#define LOW_TICKS UINT64_C(100000000)
#define NIBBLES (WAVE_GROUP_CHANNELS / 4)

typedef struct {
    char text[15];
    uint8_t size;
} lines_t;

/* A stamp's high digits seldom change, so their text is kept. */
typedef struct {
    uint64_t ticks; /* with the low digits at 0 */
    lines_t start;  /* the # and the high digits */
} stamp_t;

typedef struct {
    FILE *stream;
    wave_time_t start, tick;
    wave_builder_t *builder; /* holds the levels */
    uint64_t ticks;          /* of the latest change */
    stamp_t stamp;
    unsigned nibble_count;
    lines_t values[NIBBLES][256]; /* by four channels' toggled bits, and then their levels */
    char *end;
    char text[TEXT_SIZE + TEXT_SLACK];
} writer_t;

char *vcd_put_identifier(char *text, size_t channel)
{
    do {
        *text++ = (char)(VCD_FIRST_CODE + channel % VCD_CODE_COUNT);
        channel /= VCD_CODE_COUNT;
    } while (channel > 0);
    return text;
}

static char *put_values(char *text, size_t group, uint32_t channels, wave_planes_t planes)
{
    for (; channels != 0; channels &= channels - 1) {
        size_t channel = wave_first_channel(group, channels);
        uint32_t bit = wave_channel_bit(channel);
        *text++ = (char)(planes.unknown & bit ? 'x' : '0' + ((planes.level & bit) != 0));
        text = vcd_put_identifier(text, channel);
        *text++ = '\n';
    }
    return text;
}

static void fill_table(writer_t *writer)
{
    for (unsigned nibble = 0; nibble < writer->nibble_count; nibble++) {
        for (uint32_t index = 0; index < 256; index++) {
            lines_t *lines = &writer->values[nibble][index];
            char *end = put_values(lines->text, 0, index >> 4 << 4 * nibble,
                                   (wave_planes_t){.level = (index & 15) << 4 * nibble});
            lines->size = (uint8_t)(end - lines->text);
        }
    }
}

static inline char *put_lines(char *text, const lines_t *lines)
{
    memcpy(text, lines, sizeof *lines);
    return text + lines->size;
}

/* The eight decimal digits of a number, one in each byte and the first lowest. Each step splits all
 * of the word's fields in two at once, dividing by a multiplication and a shift. */
static inline uint64_t digits_of(uint32_t number)
{
    uint64_t fours = number / 10000 | (uint64_t)(number % 10000) << 32;
    uint64_t hundreds = fours * 10486 >> 20 & UINT64_C(0x0000007f0000007f);
    uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    uint64_t tens = twos * 103 >> 10 & UINT64_C(0x000f000f000f000f);
    return tens | (twos - 10 * tens) << 8;
}

static void renew_stamp(stamp_t *stamp, uint64_t ticks)
{
    stamp->ticks = ticks - ticks % LOW_TICKS;
    stamp->start.size = (uint8_t)g_snprintf(stamp->start.text, sizeof stamp->start.text,
                                            "#%" G_GUINT64_FORMAT, ticks / LOW_TICKS);
}

static inline char *put_stamp(char *text, stamp_t *stamp, uint64_t ticks)
{
    if (G_UNLIKELY(ticks - stamp->ticks >= LOW_TICKS))
        renew_stamp(stamp, ticks);
    text = put_lines(text, &stamp->start);
    uint64_t digits = digits_of((uint32_t)(ticks - stamp->ticks));
    unsigned leading_zeros =
        stamp->ticks ? 0 : (unsigned)__builtin_ctzll(digits | UINT64_C(1) << 56) / 8;
    uint64_t characters = GUINT64_TO_LE(digits >> 8 * leading_zeros | UINT64_C(0x3030303030303030));
    memcpy(text, &characters, sizeof characters);
    text += LOW_DIGITS - leading_zeros;
    *text = '\n';
    return text + 1;
}

static void flush(writer_t *writer)
{
    fwrite(writer->text, 1, (size_t)(writer->end - writer->text), writer->stream);
    writer->end = writer->text;
}

static void make_room(writer_t *writer)
{
    if (writer->end >= writer->text + TEXT_SIZE)
        flush(writer);
}

static void put_start(writer_t *writer)
{
    wave_builder_t *builder = writer->builder;
    wave_builder_flush(builder);
    writer->end = put_stamp(writer->end, &writer->stamp, 0);
    for (size_t i = 0; i < builder->channel_count; i++) {
        size_t group = i / WAVE_GROUP_CHANNELS;
        make_room(writer);
        writer->end =
            put_values(writer->end, group, wave_channel_bit(i), builder->groups[group].at_start);
    }
}

/* Writes the channels that changed since the last stamp. */
static void put_tick(writer_t *writer)
{
    wave_builder_t *builder = writer->builder;
    make_room(writer);
    writer->end = put_stamp(writer->end, &writer->stamp, writer->ticks);
    for (size_t i = 0; i < builder->touched_count; i++) {
        const wave_group_t *group = &builder->groups[builder->touched[i]];
        uint32_t changed =
            (group->pending.unknown ^ group->emitted.unknown) |
            ((group->pending.level ^ group->emitted.level) & ~group->pending.unknown);
        make_room(writer);
        writer->end = put_values(writer->end, builder->touched[i], changed, group->pending);
    }
    wave_builder_flush(builder);
    builder->count = 0;
}

static inline uint64_t nearest_tick(wave_time_t time, wave_time_t start, wave_time_t tick)
{
    return (uint64_t)(time - start + tick / 2) / (uint64_t)tick;
}

/* Writes changes for as long as the table can, and returns the first that it cannot. That is `last`
 * at the latest, since the next batch may share its tick. */
static const wave_change_t *put_by_table(writer_t *writer, const wave_change_t *change,
                                         const wave_change_t *last)
{
    wave_group_t *group = &writer->builder->groups[0];
    const wave_time_t start = writer->start;
    const wave_time_t tick = writer->tick;
    const unsigned nibble_count = writer->nibble_count;
    const uint32_t unknown = group->pending.unknown;
    uint32_t levels = group->pending.level;
    uint64_t ticks = writer->ticks;
    char *text = writer->end;
    for (; change < last && text < writer->text + TEXT_SIZE; change++) {
        uint64_t next_ticks = nearest_tick(change[1].time, start, tick);
        uint32_t toggled = change->toggled;
        if (next_ticks == ticks || change->group != 0 || change->plane != WAVE_PLANE_LEVEL ||
            toggled & unknown)
            break;
        levels ^= toggled;
        text = put_stamp(text, &writer->stamp, ticks);
        uint32_t even = (toggled & 0x0f0f0f0f) << 4 | (levels & 0x0f0f0f0f);
        uint32_t odd = (toggled & 0xf0f0f0f0) | (levels & 0xf0f0f0f0) >> 4;
        for (unsigned nibble = 0; nibble < nibble_count; nibble += 2, even >>= 8, odd >>= 8) {
            text = put_lines(text, &writer->values[nibble][even & 255]);
            text = put_lines(text, &writer->values[nibble + 1][odd & 255]);
        }
        ticks = next_ticks;
    }
    group->emitted.level ^= group->pending.level ^ levels;
    group->pending.level = levels;
    writer->ticks = ticks;
    writer->end = text;
    return change;
}

static void put_batch(writer_t *writer, const wave_change_t *changes, size_t count)
{
    wave_builder_t *builder = writer->builder;
    for (const wave_change_t *change = changes; change < changes + count; change++) {
        uint64_t ticks = nearest_tick(change->time, writer->start, writer->tick);
        if (ticks > writer->ticks && builder->touched_count > 0)
            put_tick(writer);
        writer->ticks = ticks;
        if (builder->touched_count == 0)
            change = put_by_table(writer, change, changes + count - 1);
        wave_builder_toggle(builder, change);
    }
}

static void put_end(writer_t *writer, const wave_spool_t *spool)
{
    if (writer->builder->touched_count > 0)
        put_tick(writer);
    wave_time_t round_up = spool->info->samplerate_hz ? writer->tick / 2 : writer->tick - 1;
    uint64_t ticks = (uint64_t)((spool->end - writer->start + round_up) / writer->tick);
    if (ticks > writer->ticks) {
        writer->ticks = ticks;
        put_tick(writer);
    }
    flush(writer);
}

void vcd_write_values(wave_spool_t *spool, wave_time_t tick, FILE *stream)
{
    g_autofree writer_t *writer = g_new0(writer_t, 1);
    writer->stream = stream;
    writer->start = spool->info->start;
    writer->tick = tick;
    writer->builder = wave_builder_new_at_start(spool->info);
    writer->stamp.start = (lines_t){"#", 1};
    writer->nibble_count = (unsigned)MIN((spool->info->channel_count + 3) / 4, NIBBLES);
    writer->end = writer->text;
    fill_table(writer);
    put_start(writer);
    wave_spool_rewind(spool);
    const wave_change_t *changes;
    for (size_t count; !ferror(stream) && (count = wave_spool_read(spool, &changes)) > 0;)
        put_batch(writer, changes, count);
    put_end(writer, spool);
    wave_builder_free(writer->builder);
}
