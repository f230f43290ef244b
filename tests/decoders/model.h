/* The rules of docs/checks.md in the plainest way: the whole line at once, and the bounds of each
 * time worked out afresh. It knows nothing of framing, expected pixels or unknown levels,
 * nor of the rules that take many pulses or frames together. */
#ifndef MODEL_H
#define MODEL_H

#include "lines.h"

#include <math.h>

typedef struct {
    wave_time_t rise, high;
    wave_time_t low; /* -1 if no pulse follows */
} model_bit_t;

typedef struct {
    const ledsim_chipset_t *chipset;
    wave_time_t resolution;
    uint32_t leds;
    unsigned led_bits;
    uint64_t frames, bits, pixels;
    uint64_t counts[WS_KIND_COUNT];
    ws_place_t first[WS_KIND_COUNT];
    ws_times_t times[WS_TIME_COUNT];
    bool unresolved;
    bool is_length_confirmed;
    ws_place_t place; /* of the bit in hand */
    GArray *values;   /* of uint8_t: the bits of every whole pixel */
} model_t;

static inline int64_t rounded_ns(wave_time_t time)
{
    return (int64_t)floor((double)time / 1000 + 0.5);
}

static inline int64_t least_ns(const model_t *model, wave_time_t width)
{
    return rounded_ns(width - model->resolution);
}

static inline int64_t most_ns(const model_t *model, wave_time_t width)
{
    return rounded_ns(width + model->resolution);
}

static inline bool is_inside(const model_t *model, wave_time_t width, ledsim_window_t window)
{
    return (!window.min_ns || least_ns(model, width) >= window.min_ns) &&
           (!window.max_ns || most_ns(model, width) <= window.max_ns);
}

static inline bool is_outside(const model_t *model, wave_time_t width, ledsim_window_t window)
{
    return !is_inside(model, width, window) &&
           ((window.min_ns && most_ns(model, width) <= window.min_ns) ||
            (window.max_ns && least_ns(model, width) >= window.max_ns));
}

static inline bool is_reset(const model_t *model, wave_time_t width)
{
    return width >= 0 && most_ns(model, width) >= model->chipset->reset_min_us * 1000;
}

static inline bool is_excused(const model_t *model, wave_time_t low)
{
    ledsim_window_t lows = {0, MAX(model->chipset->t0l.max_ns, model->chipset->t1l.max_ns)};
    return lows.max_ns && !is_outside(model, low, lows);
}

/* Whether an idle at one of the capture's ends shows that no frame is cut there. */
static inline bool shows_frame_edge(const model_t *model, wave_time_t idle)
{
    return is_reset(model, idle) || (most_ns(model, idle) >= 20000 && !is_excused(model, idle));
}

static inline void model_find(model_t *model, ws_kind_t kind, bool is_found)
{
    if (is_found && !model->counts[kind]++)
        model->first[kind] = model->place;
}

static inline void model_time(model_t *model, ws_time_kind_t kind, wave_time_t width)
{
    ws_times_t *times = &model->times[kind];
    times->min = times->count++ ? MIN(times->min, width) : width;
    times->max = MAX(times->max, width);
    times->sum += (double)width;
}

static inline bool another_revision_misses(const model_t *model, wave_time_t reset)
{
    for (size_t i = 0; i < ledsim_chipset_count(); i++) {
        const ledsim_chipset_t *other = ledsim_chipset_at(i);
        if (g_str_equal(other->family, model->chipset->family) &&
            most_ns(model, reset) < other->reset_min_us * 1000)
            return true;
    }
    return false;
}

static inline void model_low(model_t *model, const model_bit_t *bit, bool is_one)
{
    const ledsim_chipset_t *chipset = model->chipset;
    if (is_reset(model, bit->low)) {
        model_time(model, WS_TIME_RESET, bit->low);
        model_find(model, WS_RESET, another_revision_misses(model, bit->low));
    } else if (!is_excused(model, bit->low) && least_ns(model, bit->low) >= 20000) {
        model_find(model, WS_GAP, true);
    } else if (!is_excused(model, bit->low) && rounded_ns(bit->low) >= 5000) {
        model_find(model, WS_STALL, true);
    } else {
        model_find(model, WS_GLITCH, is_outside(model, bit->low, (ledsim_window_t){100, 0}));
        model_time(model, is_one ? WS_TIME_T1L : WS_TIME_T0L, bit->low);
        model_find(model, is_one ? WS_T1L : WS_T0L,
                   is_outside(model, bit->low, is_one ? chipset->t1l : chipset->t0l));
        if (rounded_ns(bit->high) >= 5000)
            return;
        model_time(model, WS_TIME_PERIOD, bit->high + bit->low);
        model_find(model, WS_PERIOD, is_outside(model, bit->high + bit->low, chipset->period));
    }
}

static inline bool model_bit(model_t *model, const model_bit_t *bit)
{
    const ledsim_chipset_t *chipset = model->chipset;
    bool is_one = 2 * rounded_ns(bit->high) >= chipset->t0h.max_ns + chipset->t1h.min_ns;
    ledsim_window_t window = is_one ? chipset->t1h : chipset->t0h;
    model_time(model, is_one ? WS_TIME_T1H : WS_TIME_T0H, bit->high);
    if (rounded_ns(bit->high) >= 5000)
        model_find(model, WS_STUCK_HIGH, true);
    else if (is_outside(model, bit->high, window))
        model_find(model, is_one ? WS_T1H : WS_T0H, true);
    else
        model->unresolved |= !is_inside(model, bit->high, window);
    if (bit->low >= 0)
        model_low(model, bit, is_one);
    return is_one;
}

static inline void model_frame(model_t *model, const model_bit_t *bits, size_t count,
                               bool starts_cut, bool ends_cut)
{
    unsigned size = model->led_bits;
    size_t lead = starts_cut && !ends_cut ? count % size : 0;
    size_t leds = (count - lead) / size;
    for (size_t i = 0; i < count; i++) {
        model->place = i < lead ? (ws_place_t){model->frames, 0, (unsigned)i, WS_IN_CUT_LED}
                                : (ws_place_t){model->frames, (i - lead) / size,
                                               (unsigned)((i - lead) % size), WS_IN_LED};
        uint8_t value = model_bit(model, &bits[i]);
        if (i >= lead && model->place.led < leds)
            g_array_append_val(model->values, value);
    }
    bool is_cut = starts_cut || ends_cut;
    model_find(model, WS_PARTIAL_PIXEL, !is_cut && count % size);
    model_find(model, WS_FRAME_LENGTH,
               model->leds && (is_cut ? count > model->leds * size : leds != model->leds));
    model->is_length_confirmed |= count - lead == model->leds * size;
    model->frames++;
    model->bits += count;
    model->pixels += leds;
}

/* Stretch k of the line runs from edge k - 1 to edge k. */
static inline wave_time_t edge_at(const line_t *line, int64_t index)
{
    if (index < 0)
        return 0;
    return index < line->edges->len ? g_array_index(line->edges, wave_time_t, index) : line->now;
}

static inline wave_time_t stretch_at(const line_t *line, int64_t index)
{
    return edge_at(line, index) - edge_at(line, index - 1);
}

static inline void model_rests(model_t *model, const line_t *line)
{
    int64_t last = line->edges->len;
    bool rests[2] = {false, false};
    for (int64_t k = 0; k <= last; k++)
        rests[line->starts_high != (k % 2 == 1)] |= is_reset(model, stretch_at(line, k));
    model->counts[WS_INVERTED] = rests[1] && !rests[0];
    model_find(model, WS_STUCK_HIGH,
               line->is_high && last && rounded_ns(stretch_at(line, last)) >= 5000);
}

static inline void model_line(model_t *model, const line_t *line)
{
    g_autoptr(GArray) bits = g_array_new(FALSE, FALSE, sizeof(model_bit_t));
    int64_t last = line->edges->len;
    int64_t first = line->starts_high ? 2 : 1;
    bool starts_cut = !shows_frame_edge(model, stretch_at(line, first - 1));
    for (int64_t k = first; k < last; k += 2) {
        model_bit_t bit = {edge_at(line, k - 1), stretch_at(line, k),
                           k + 1 < last ? stretch_at(line, k + 1) : -1};
        g_array_append_val(bits, bit);
        wave_time_t low = stretch_at(line, k + 1);
        bool is_latched = k + 1 == last ? shows_frame_edge(model, low) : is_reset(model, low);
        if (is_latched || k + 2 >= last) {
            model_frame(model, (void *)bits->data, bits->len, starts_cut, !is_latched);
            g_array_set_size(bits, 0);
            starts_cut = false;
        }
    }
    model->place.region = WS_IN_NOTHING;
    model_rests(model, line);
}

#endif
