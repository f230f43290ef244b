#include "formats/vcd/fast_path.h"

#include "formats/vcd/words.h"
#include "stream/builder_state.h"
#include "text/digits.h"

/* The loop stops this far from the buffer's end, so that every word that it can handle is whole. */
#define MARGIN 24u

struct vcd_fast_path {
    /* The channel plus 1, or 0 for none. The index is an identifier's two bytes, the first in the
     * low half. For an identifier of one byte, the second is the white space after it. */
    uint16_t channels[1u << 16];
    /* The channel's bit, for one-byte identifiers of channels in the first group. Else 0. */
    uint32_t first_bits[1u << 8];
};

static void add_identifier(vcd_fast_path_t *fast_path, const vcd_signals_t *signals, uint8_t first,
                           uint8_t second)
{
    bool is_single = vcd_is_space(second);
    const char identifier[] = {(char)first, (char)(is_single ? 0 : second), 0};
    const vcd_signal_t *signal = vcd_signals_find(signals, identifier);
    if (!signal || signal->width != 1 || signal->first_channel >= UINT16_MAX)
        return;
    fast_path->channels[first | second << 8] = (uint16_t)(signal->first_channel + 1);
    if (is_single && signal->first_channel < WAVE_GROUP_CHANNELS)
        fast_path->first_bits[first] = wave_channel_bit(signal->first_channel);
}

vcd_fast_path_t *vcd_fast_path_new(const vcd_signals_t *signals)
{
    vcd_fast_path_t *fast_path = g_new0(vcd_fast_path_t, 1);
    for (unsigned first = VCD_FIRST_CODE; first < VCD_FIRST_CODE + VCD_CODE_COUNT; first++)
        for (unsigned second = 1; second < VCD_FIRST_CODE + VCD_CODE_COUNT; second++)
            add_identifier(fast_path, signals, (uint8_t)first, (uint8_t)second);
    return fast_path;
}

/* Parses up to 19 digits into *ticks, and returns how many there were. */
static unsigned parse_stamp(const uint8_t *text, uint64_t *ticks)
{
    static const uint32_t powers[] = {1,      10,      100,      1000,     10000,
                                      100000, 1000000, 10000000, 100000000};
    uint64_t digits = wave_load_digits(text);
    unsigned count = wave_count_digits(digits);
    if (count == 0)
        return 0;
    *ticks = wave_digits_value(digits, count);
    if (count < 8)
        return count;
    digits = wave_load_digits(text + 8);
    count = wave_count_digits(digits);
    if (count > 0)
        *ticks = *ticks * powers[count] + wave_digits_value(digits, count);
    for (count += 8; count >= 16 && count < 19 && g_ascii_isdigit(text[count]); count++)
        *ticks = *ticks * 10 + (text[count] & 0xfu);
    return count;
}

static inline bool time_of(const vcd_clock_t *clock, uint64_t ticks, wave_time_t *time)
{
    if (ticks >= clock->plain_limit) {
        wave_time_t computed; /* so that the caller's time can stay in a register */
        bool ok = vcd_clock_time(clock, ticks, 0, &computed);
        *time = ok ? computed : 0;
        return ok;
    }
    *time = clock->start + (wave_time_t)(ticks * clock->tick_ps);
    return true;
}

/* Reads a time stamp. Returns its size with the space after it, or 0 if it is malformed or goes
 * backwards. */
static inline size_t take_stamp(const vcd_clock_t *clock, const uint8_t *word, uint64_t *ticks,
                                wave_time_t *time)
{
    uint64_t new_ticks = 0;
    wave_time_t new_time;
    unsigned count = parse_stamp(word + 1, &new_ticks);
    if (count == 0 || !vcd_is_space(word[1 + count]) || new_ticks < *ticks ||
        !time_of(clock, new_ticks, &new_time) || new_time < *time)
        return 0;
    *ticks = new_ticks;
    *time = new_time;
    return count + 2;
}

static inline bool is_bit(uint8_t byte)
{
    return (byte | 1) == '1';
}

/* While only known channels of the first group change, their levels stay in registers. */
static const uint8_t *read_first_group(const vcd_fast_path_t *fast_path,
                                       const vcd_clock_t *shared_clock, const uint8_t *next,
                                       const uint8_t *limit, wave_builder_t *builder,
                                       uint64_t *last_ticks)
{
    const vcd_clock_t clock = *shared_clock;
    wave_group_t *group = builder->groups;
    const uint32_t known = ~group->emitted.unknown;
    uint32_t levels = group->pending.level;
    uint32_t emitted = group->emitted.level;
    uint64_t ticks = *last_ticks;
    wave_time_t time = builder->time;
    wave_change_t *change = wave_builder_reserve(builder, builder->full_count);
    const wave_change_t *full = builder->changes + builder->full_count;
    while (next < limit && change < full) {
        uint32_t bit;
        while (is_bit(next[0]) && (bit = fast_path->first_bits[next[1]] & known) != 0 &&
               vcd_is_space(next[2])) {
            levels = (levels & ~bit) | (bit & -(next[0] & 1u));
            next += 3;
        }
        if (vcd_is_space(*next)) {
            next++;
            continue;
        }
        wave_time_t before = time;
        size_t size = *next == '#' && next < limit ? take_stamp(&clock, next, &ticks, &time) : 0;
        if (size == 0)
            break;
        next += size;
        if (time > before) {
            *change = (wave_change_t){before, 0, WAVE_PLANE_LEVEL, (levels ^ emitted) & known};
            change += change->toggled != 0;
            emitted ^= (levels ^ emitted) & known;
        }
    }
    *last_ticks = ticks;
    builder->time = time;
    builder->count = (size_t)(change - builder->changes);
    group->emitted.level = emitted;
    wave_builder_touch(builder, 0)->level = levels;
    return next;
}

/* Whether nothing is pending in the builder but levels of the first group. */
static bool only_first_group_is_pending(const wave_builder_t *builder)
{
    const wave_group_t *group = builder->groups;
    return builder->touched_count == group->is_touched &&
           group->pending.unknown == group->emitted.unknown;
}

/* Reads a value such as "1!". Returns its size with the space after it, or 0 to leave it to the
 * general parser. */
static size_t take_value(const vcd_fast_path_t *fast_path, const uint8_t *word,
                         wave_builder_t *builder)
{
    size_t size = vcd_is_space(word[2]) ? 3 : 4;
    unsigned channel = fast_path->channels[word[1] | word[2] << 8];
    if (channel == 0 || !vcd_is_space(word[size - 1]))
        return 0;
    wave_builder_set(builder, channel - 1, word[0] == '1' ? WAVE_HIGH : WAVE_LOW);
    return size;
}

size_t vcd_fast_path_read(const vcd_fast_path_t *fast_path, const vcd_clock_t *clock,
                          wave_bytes_t bytes, wave_builder_t *builder, uint64_t *ticks)
{
    if (bytes.size <= MARGIN)
        return 0;
    const uint8_t *next = bytes.data;
    const uint8_t *limit = bytes.data + bytes.size - MARGIN;
    for (size_t size = 1; size > 0; next += size) {
        if (only_first_group_is_pending(builder))
            next = read_first_group(fast_path, clock, next, limit, builder, ticks);
        if (next >= limit || wave_builder_is_full(builder))
            break;
        if (*next == '#') {
            wave_time_t time = builder->time;
            size = take_stamp(clock, next, ticks, &time);
            wave_builder_advance(builder, time);
        } else {
            size = is_bit(*next) ? take_value(fast_path, next, builder) : vcd_is_space(*next);
        }
    }
    return (size_t)(next - bytes.data);
}
