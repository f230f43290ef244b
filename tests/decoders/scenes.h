/* Random healthy LED signals, the signals that lie beside them on an analyser, and the analyser. */
#ifndef SCENES_H
#define SCENES_H

#include "lines.h"
#include "plain_framing.h"
#include "ws/explain.h"

#include <math.h>
#include <string.h>

#define SCENE_FRAMES 6

typedef struct {
    uint64_t seed;
    const ledsim_chipset_t *chipset;
    uint32_t leds, led_bits, frame_bits;
    wave_time_t high[2], low[2]; /* of a 0 and a 1 */
    wave_time_t reset;
    wave_time_t resolution;
    GArray *bits; /* of ws_cycle_t, frame after frame */
    bool rests_high, is_inverted;
} scene_t;

static inline uint32_t pick(scene_t *scene, uint32_t count)
{
    return random_between(&scene->seed, 0, count - 1);
}

static inline wave_time_t pick_ns(scene_t *scene, uint32_t from_ns, uint32_t to_ns)
{
    return NS(random_between(&scene->seed, from_ns, to_ns));
}

#define PICK(scene, array) (array)[pick(scene, COUNT_OF(array))]

static inline ws_cycle_t *bit_at(const scene_t *scene, size_t frame, size_t bit)
{
    return &g_array_index(scene->bits, ws_cycle_t, frame * scene->frame_bits + bit);
}

/* Anywhere in the window but its outer `spare` parts in 100, and clear of the crystal's error. */
static inline wave_time_t pick_high(scene_t *scene, ledsim_window_t window, uint32_t spare)
{
    uint32_t from = window.min_ns ? window.min_ns : 250;
    uint32_t to = window.max_ns ? MIN(window.max_ns, from + 400) : from + 300;
    uint32_t margin = MAX((to - from) * spare / 100, 1);
    return pick_ns(scene, from + margin, to - margin);
}

/* Keeps the part's usual period, as far as its windows allow. */
static inline wave_time_t low_for(const ledsim_chipset_t *chipset, wave_time_t high,
                                  ledsim_window_t window)
{
    wave_time_t period = MAX(ws_nominal_period(chipset), NS(chipset->period.min_ns + 5));
    wave_time_t low = MAX(period - high, NS(MAX(window.min_ns + 5, 250)));
    return window.max_ns ? MIN(low, NS(window.max_ns - 5)) : low;
}

static inline void add_byte(scene_t *scene, unsigned byte)
{
    for (unsigned shift = 8; shift-- > 0;) {
        unsigned value = byte >> shift & 1;
        g_array_append_vals(scene->bits, &((ws_cycle_t){scene->high[value], scene->low[value]}), 1);
    }
}

/* Fills the frames anew, from the scene's times and lengths. */
static inline void draw_frames(scene_t *scene)
{
    static const unsigned masks[] = {0xff, 0xff, 0x1f, 0xc3};
    const ledsim_chipset_t *chipset = scene->chipset;
    unsigned mask = PICK(scene, masks);
    scene->frame_bits = ws_framing_bits(chipset) + scene->leds * scene->led_bits;
    g_array_set_size(scene->bits, 0);
    for (unsigned frame = 0; frame < SCENE_FRAMES; frame++) {
        for (unsigned i = 0; i < ledsim_head_bytes(chipset); i++)
            add_byte(scene, (unsigned)plain_head_byte(chipset, i));
        for (unsigned i = 0; i < scene->leds * scene->led_bits / 8; i++)
            add_byte(scene, pick(scene, 255) & mask);
        for (unsigned i = 0; i < ledsim_trailer_bytes(chipset); i++)
            add_byte(scene, chipset->trailer->bytes[i]);
        bit_at(scene, frame, scene->frame_bits - 1)->low = scene->reset;
    }
}

static inline scene_t scene_new(uint64_t seed, uint32_t spare)
{
    scene_t scene = {.seed = seed, .bits = g_array_new(FALSE, FALSE, sizeof(ws_cycle_t))};
    const ledsim_chipset_t *chipset =
        ledsim_chipset_at(pick(&scene, (uint32_t)ledsim_chipset_count()));
    scene.chipset = chipset = pick(&scene, 4) ? chipset : ledsim_chipset_find("ws2812");
    scene.leds = 3 + pick(&scene, 8);
    scene.led_bits = (uint32_t)strlen(chipset->order) * chipset->bits_per_channel;
    scene.high[0] = pick_high(&scene, chipset->t0h, spare);
    scene.high[1] = pick_high(&scene, chipset->t1h, spare);
    scene.low[0] = low_for(chipset, scene.high[0], chipset->t0l);
    scene.low[1] = low_for(chipset, scene.high[1], chipset->t1l);
    scene.reset = US(MAX(chipset->reset_min_us, 300)) * (3 + pick(&scene, 5));
    draw_frames(&scene);
    return scene;
}

static inline void scene_clear(scene_t *scene)
{
    g_array_unref(scene->bits);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(scene_t, scene_clear)

static inline line_t line_of(const scene_t *scene)
{
    line_t line = line_new(scene->chipset->name);
    put_level(&line, scene->rests_high, scene->reset);
    if (scene->rests_high)
        put_idle(&line, scene->low[0]);
    for (guint i = 0; i < scene->bits->len; i++) {
        ws_cycle_t bit = *bit_at(scene, 0, i);
        bool rests_high = scene->rests_high && bit.low == scene->reset;
        put_pulse(&line, bit.high, rests_high ? scene->low[0] : bit.low);
        if (rests_high) {
            put_level(&line, true, scene->reset);
            if (i + 1 < scene->bits->len)
                put_idle(&line, scene->low[0]);
        }
    }
    line.starts_high ^= scene->is_inverted;
    return line;
}

static inline void put_uart_byte(scene_t *scene, line_t *line, wave_time_t bit)
{
    unsigned word = (0x100 | pick(scene, 256)) << 1;
    for (unsigned i = 0; i < 10; i++)
        put_level(line, word >> i & 1, bit);
}

static inline void put_clock_byte(scene_t *scene, line_t *line, wave_time_t bit)
{
    bool rests_high = line->starts_high;
    for (unsigned i = 0; i < (rests_high ? 9u : 8u); i++) {
        put_idle(line, bit - bit * (rests_high ? 4 : 5) / 10);
        put_level(line, true, bit * (rests_high ? 4 : 5) / 10);
    }
    put_level(line, rests_high, pick(scene, 4) ? bit : 0);
}

static inline void put_data_byte(scene_t *scene, line_t *line, wave_time_t bit)
{
    for (unsigned i = 0; i < 8; i++)
        put_level(line, pick(scene, 2), bit);
}

/* Bursts of a UART, or of an I2C or SPI line, for about so long. */
static inline line_t neighbour_of(scene_t *scene, wave_time_t length)
{
    static const struct {
        void (*put_byte)(scene_t *scene, line_t *line, wave_time_t bit);
        bool rests_high;
        uint32_t rates_khz[4];
    } kinds[] = {
        {put_uart_byte, true, {115, 922, 2000, 3000}},
        {put_clock_byte, true, {100, 400, 800, 1000}},
        {put_data_byte, true, {100, 400, 400, 1000}},
        {put_clock_byte, false, {500, 1000, 2000, 4000}},
        {put_data_byte, false, {500, 1000, 2000, 4000}},
    };
    size_t kind = pick(scene, COUNT_OF(kinds));
    wave_time_t bit = WAVE_MS / PICK(scene, kinds[kind].rates_khz);
    line_t line = line_new("ws2812");
    put_level(&line, kinds[kind].rests_high, US(100));
    while (line.now < length) {
        for (uint32_t bytes = 2 + pick(scene, 24); bytes > 0; bytes--)
            kinds[kind].put_byte(scene, &line, bit);
        put_level(&line, kinds[kind].rests_high, pick_ns(scene, 200000, 2000000));
    }
    return line;
}

/* Leaves what an analyser with that sample and crystal error sees between two times. */
static inline void record(line_t *line, wave_time_t from, wave_time_t until, wave_time_t sample,
                          double ppm)
{
    g_assert(line->edges);
    wave_time_t *edges = (void *)line->edges->data;
    guint kept = 0;
    for (guint i = 0; i < line->edges->len && edges[i] < until; i++) {
        wave_time_t time = llround((double)(edges[i] - from) * (1 + ppm / 1e6));
        time = sample && time > 0 ? (time + sample - 1) / sample * sample : time;
        if (time <= 0)
            line->starts_high = !line->starts_high;
        else if (kept && edges[kept - 1] == time)
            kept--;
        else
            edges[kept++] = time;
    }
    g_array_set_size(line->edges, kept);
    line->now = llround((double)(until - from) * (1 + ppm / 1e6)) + sample + 1;
}

/* A capture of some lines, and what the user says of it. */
typedef struct {
    const line_t *lines;
    size_t count;
    wave_time_t resolution;
    ws_lane_t lane;
    size_t required_lanes;
} take_t;

static const char *const channel_names[] = {"D0", "D1", "D2"};

static inline bool replay_take(void *context, wave_sink_t *sink, GError **error G_GNUC_UNUSED)
{
    const take_t *take = context;
    play(take->lines, channel_names, take->count, take->resolution, sink);
    return true;
}

static inline ws_lane_t lane_of_take(const void *take, size_t index G_GNUC_UNUSED)
{
    return ((const take_t *)take)->lane;
}

/* As `ledsim verify` does. The take must outlast the check. */
static inline ledsim_check_t *verify(take_t *take)
{
    wave_channel_t channels[COUNT_OF(channel_names)] = {{0}};
    for (size_t i = 0; i < take->count; i++)
        channels[i].name = channels[i].full_name = channel_names[i];
    wave_info_t info = {.channel_count = take->count, .channels = channels};
    ledsim_check_t *check = ws_check_new(&(ws_check_settings_t){
        .lane = lane_of_take, .context = take, .required_lanes = take->required_lanes});
    assert_true(ws_check_capture(check, &(ws_capture_t){&info, replay_take, take}, NULL));
    return check;
}

/* For a longer run than the usual quick one. */
static inline unsigned rounds(unsigned usual)
{
    const char *factor = g_getenv("LEDSIM_MORE_ROUNDS");
    return usual * (factor ? (unsigned)g_ascii_strtoull(factor, NULL, 10) : 1);
}

#endif
