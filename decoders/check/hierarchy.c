/* An HDL simulator dumps every signal of a design. Many of them move in step with the strip's data,
 * and some look just like it: a bit of the slot counter is a black strip, and a bit of the state is
 * the data itself, or its complement. Their names tell what their waveforms cannot: they are bits
 * of a vector whose other bits are no lanes, or they lie further down the hierarchy than the pin.
 *
 * A channel that is overruled here is doubtful, not skipped, so a mistake gives no pass unless all
 * the required lanes have been found. */
#include "choice.h"

#include <string.h>

/* A signal this much slower than a healthy lane is a bit of its data, and no lane at a wrong clock.
 */
#define DATA_BIT_PERIODS 4
#define COMPARED_BITS 64
#define SHORTEST_LED_BITS 24
#define MOST_STRAY_PULSES 2

/* The length of the name's scope, with its last dot. */
static size_t scope_length(const char *full_name)
{
    const char *dot = full_name ? strrchr(full_name, '.') : NULL;
    return dot ? (size_t)(dot - full_name) + 1 : 0;
}

static unsigned count_dots(const char *name)
{
    unsigned dots = 0;
    for (; name && *name; name++)
        dots += *name == '.';
    return dots;
}

/* Of a net's names, the one that is nearest the top. An alias with no dot is a short form. */
static const char *top_name(const wave_channel_t *names)
{
    const char *top = names->full_name;
    for (const char *const *alias = names->aliases; alias && *alias; alias++) {
        if (count_dots(*alias) && count_dots(*alias) < count_dots(top))
            top = *alias;
    }
    return top;
}

static unsigned depth_of(const channel_t *channel)
{
    return count_dots(top_name(channel->names));
}

bool ws_has_hierarchy(const wave_info_t *info)
{
    bool depths_differ = false;
    for (size_t i = 0; i < info->channel_count; i++) {
        unsigned depth = count_dots(top_name(&info->channels[i]));
        if (!depth)
            return false;
        depths_differ |= depth != count_dots(top_name(info->channels));
    }
    return depths_differ;
}

static bool lies_under(const channel_t *inner, const channel_t *outer)
{
    const char *inner_name = top_name(inner->names);
    const char *outer_name = top_name(outer->names);
    size_t length = scope_length(outer_name);
    return length && scope_length(inner_name) > length &&
           strncmp(inner_name, outer_name, length) == 0;
}

/* The length of a vector's name, with its bracket; 0 for a channel that is no bit of one. */
static size_t vector_length(const channel_t *channel)
{
    const char *name = channel->names->full_name;
    const char *bracket = name && g_str_has_suffix(name, "]") ? strrchr(name, '[') : NULL;
    return bracket ? (size_t)(bracket - name) + 1 : 0;
}

void ws_find_twins(channel_t *channels, size_t count)
{
    g_autoptr(GHashTable) tops = g_hash_table_new(g_int64_hash, g_int64_equal);
    for (channel_t *channel = channels; channel < channels + count; channel++) {
        const uint64_t *hash = &channel->result->edge_hash;
        const channel_t *top = g_hash_table_lookup(tops, hash);
        if (*hash && (!top || depth_of(channel) < depth_of(top)))
            g_hash_table_replace(tops, (void *)hash, channel);
    }
    for (channel_t *channel = channels; channel < channels + count; channel++) {
        channel_t *top = g_hash_table_lookup(tops, &channel->result->edge_hash);
        if (top && top->result->edges == channel->result->edges && lies_under(channel, top)) {
            channel->role = ROLE_TWIN;
            top->is_exported |= !vector_length(channel);
        }
    }
}

/* A vector's bits are next to one another. Gives the end of those that start here. */
static const channel_t *end_of_vector(const channel_t *first, const channel_t *end)
{
    size_t length = vector_length(first);
    const channel_t *bit = first + 1;
    while (length && bit < end && vector_length(bit) == length &&
           strncmp(bit->names->full_name, first->names->full_name, length) == 0)
        bit++;
    return bit;
}

static bool is_upright_data(const channel_t *channel)
{
    const ws_shape_t *shape = &channel->result->shape;
    return channel->sign == SIGN_DATA && !shape->rests_high && shape->beat != WS_BEAT_TRAILING;
}

/* A bus of lanes has nothing else on it, and its lanes start together or each carry data. */
static bool is_bus_of_lanes(const channel_t *first, const channel_t *end)
{
    const ws_result_t *model = NULL;
    bool start_together = true;
    bool carry_data = true;
    for (const channel_t *bit = first; bit < end; bit++) {
        if (!bit->result->edges || bit->role == ROLE_TWIN)
            continue;
        if (!bit->sign)
            return false;
        model = model ? model : bit->result;
        start_together &= bit->result->first_frame_start == model->first_frame_start;
        carry_data &= is_upright_data(bit) || (bit->is_healthy && bit->result->uncut_frames &&
                                               model->shape.upright.count == 2);
    }
    return start_together || carry_data;
}

/* The values of `count` sampled pulses of a channel from the `first` on, whatever their timing. */
static uint64_t opening_data(const channel_t *channel, size_t first, size_t count)
{
    const ws_shape_t *shape = &channel->result->shape;
    wave_time_t border = (shape->upright.width[0] + shape->upright.width[1]) / 2;
    uint64_t values = 0;
    for (size_t i = first; i < first + count && i + 2 < shape->cycle_count + first; i++)
        values = values << 1 | (shape->cycles[i].high > border);
    return values;
}

/* What is known of the dump as a whole. */
typedef struct {
    const channel_t *pin; /* the likeliest: see is_likelier_pin() */
    bool *in_word;        /* for each channel: it is a bit of a counter, a state or a port */
    bool lacks_a_pin;     /* a signal that is named like the pin may be no lane */
    const channel_t *channels;
    size_t count;
} dump_t;

static bool is_in_word(const dump_t *dump, const channel_t *channel)
{
    return dump->in_word[channel - dump->channels];
}

/* Health comes last, so that a broken pin is never passed over for a healthy signal inside. */
static bool is_likelier_pin(const dump_t *dump, const channel_t *a, const channel_t *b)
{
    if (is_in_word(dump, a) != is_in_word(dump, b))
        return !is_in_word(dump, a);
    if (depth_of(a) != depth_of(b))
        return depth_of(a) < depth_of(b);
    return a->sign != b->sign ? a->sign > b->sign : a->is_healthy && !b->is_healthy;
}

/* A signal before the pin's last gate has the pin's data with a few pulses more in every frame. So
 * a faulty channel must differ from the pin in its first LED already. */
static bool carries_own_data(const channel_t *channel, const channel_t *pin)
{
    size_t bits = channel->is_healthy ? COMPARED_BITS : SHORTEST_LED_BITS;
    for (size_t shift = 0; shift <= MOST_STRAY_PULSES; shift++) {
        if (opening_data(channel, shift, bits) == opening_data(pin, 0, bits) ||
            opening_data(channel, 0, bits) == opening_data(pin, shift, bits))
            return false;
    }
    return is_upright_data(channel) && channel->result->shape.upright.count == 2;
}

/* Whether a channel further down than the pins is a strip that the test bench left unconnected. It
 * must not make up the number of lanes for a pin that is dead. */
static bool is_another_strip(const dump_t *dump, const channel_t *channel)
{
    if ((dump->lacks_a_pin && channel->is_healthy) || !carries_own_data(channel, dump->pin))
        return false;
    for (const channel_t *pin = dump->channels; pin < dump->channels + dump->count; pin++) {
        if (pin->sign == SIGN_DATA && !is_in_word(dump, pin) &&
            depth_of(pin) == depth_of(dump->pin) && !carries_own_data(channel, pin))
            return false;
    }
    return true;
}

/* The length of a name without the number that ends it, as in dout2 or dout[2]. */
static size_t stem_length(const char *name)
{
    size_t length = strlen(name);
    while (length && strchr("0123456789[]_", name[length - 1]))
        length--;
    return length;
}

static bool is_named_like(const channel_t *channel, const channel_t *pin)
{
    const char *name = top_name(channel->names);
    size_t length = stem_length(name);
    return stem_length(top_name(pin->names)) == length &&
           strncmp(name, top_name(pin->names), length) == 0;
}

static bool lacks_a_pin(const dump_t *dump)
{
    for (const channel_t *at = dump->channels; at < dump->channels + dump->count; at++) {
        if ((!at->sign || is_in_word(dump, at)) && is_named_like(at, dump->pin))
            return true;
    }
    return false;
}

static bool is_square(const ws_shape_t *shape)
{
    return shape->upright.count == 1 &&
           ABS(2 * shape->median_high - shape->median_period) <= shape->median_period / 20;
}

static bool is_internal(const dump_t *dump, const channel_t *channel)
{
    const channel_t *pin = dump->pin;
    const ws_shape_t *shape = &channel->result->shape;
    if (channel == pin)
        return false;
    if (pin->is_healthy &&
        (shape->median_period >= DATA_BIT_PERIODS * pin->result->shape.median_period ||
         (is_square(shape) && !channel->is_healthy && !vector_length(channel))))
        return true;
    /* Data beside the pin on its port is another strip's, however broken. */
    bool is_output = channel->is_exported || (channel->sign == SIGN_DATA && shape->beat);
    if (is_output && is_named_like(channel, pin))
        return false;
    if (is_in_word(dump, channel) && !is_in_word(dump, pin))
        return !channel->is_healthy || !carries_own_data(channel, pin);
    return depth_of(channel) > depth_of(pin) && !is_another_strip(dump, channel);
}

/* A counter's bit may meet a datasheet, and would pass for a short trace of a black strip. */
static bool runs_freely(const ws_result_t *result)
{
    const ws_widths_t *widths = &result->shape.upright;
    bool has_data = widths->count == 2 && result->shape.beat == WS_BEAT_LEADING;
    return result->signal == WS_SIGNAL_LED && result->frames == 1 && result->ends_cut && !has_data;
}

/* Where the design never sends, its counters are all that moves, and must not stand for its pin. */
static void drop_counters(const dump_t *dump, channel_t *channels, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (channels[i].sign && !(dump->in_word[i] && runs_freely(channels[i].result)))
            return;
    }
    for (size_t i = 0; i < count; i++) {
        if (dump->in_word[i] && channels[i].role == ROLE_LANE && runs_freely(channels[i].result)) {
            channels[i].sign = SIGN_NONE;
            channels[i].role = ROLE_COUNTER;
        }
    }
}

void ws_overrule_internals(channel_t *channels, size_t count)
{
    g_autoptr(GArray) flags = g_array_new(FALSE, TRUE, sizeof(bool));
    bool *in_word = (void *)g_array_set_size(flags, (guint)count)->data;
    dump_t dump = {.in_word = in_word, .channels = channels, .count = count};
    bool has_scopes = true;
    bool has_structure = false;
    for (const channel_t *first = channels; first < channels + count;) {
        const channel_t *end = end_of_vector(first, channels + count);
        bool is_word = end - first > 1 && !is_bus_of_lanes(first, end);
        has_scopes &= depth_of(first) > 0;
        has_structure |= is_word || depth_of(first) != depth_of(channels);
        /* A port may gather a driver's output with other signals. */
        for (; first < end; first++)
            in_word[first - channels] = is_word && !(first->is_exported && first->is_healthy);
    }
    if (has_scopes)
        drop_counters(&dump, channels, count);
    for (const channel_t *channel = channels; channel < channels + count; channel++) {
        if (channel->sign && (!dump.pin || is_likelier_pin(&dump, channel, dump.pin)))
            dump.pin = channel;
    }
    dump.lacks_a_pin = has_scopes && dump.pin && lacks_a_pin(&dump);
    for (size_t i = 0; has_scopes && has_structure && i < count; i++) {
        if (channels[i].sign && is_internal(&dump, &channels[i]))
            channels[i].sign = SIGN_NONE;
    }
}
