#include "file.h"

#include "cli/failure.h"
#include "rows.h"

struct pixel_set {
    char *name;
    GArray *pixels; /* by lane, then frame, then LED */
    uint32_t frames;
    uint32_t lanes;
    uint32_t lane_frames[PIXEL_MAX_LANES];
    uint32_t lane_leds[PIXEL_MAX_LANES];
};

/* The sort key: lane, then frame, then LED. An index at or past its limit sorts after all others.
 */
static uint64_t key_of(uint32_t frame, uint32_t lane, uint32_t led)
{
    uint64_t strip = (uint64_t)MIN(lane, PIXEL_MAX_LANES) * (PIXEL_MAX_FRAMES + 1) +
                     MIN(frame, PIXEL_MAX_FRAMES);
    return strip * (PIXEL_MAX_LEDS + 1) + MIN(led, PIXEL_MAX_LEDS);
}

static uint64_t pixel_key(const pixel_t *pixel)
{
    return key_of(pixel->frame, pixel->lane, pixel->led);
}

static int compare_pixels(const void *a, const void *b)
{
    return (pixel_key(a) > pixel_key(b)) - (pixel_key(a) < pixel_key(b));
}

static const pixel_t *pixel_at(const pixel_set_t *set, size_t index)
{
    return &g_array_index(set->pixels, pixel_t, index);
}

/* The index of the first pixel that is not before the key. */
static size_t lower_bound(const pixel_set_t *set, uint64_t key)
{
    size_t low = 0;
    size_t high = set->pixels->len;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (pixel_key(pixel_at(set, middle)) < key)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool index_pixels(pixel_set_t *set, GError **error)
{
    g_array_sort(set->pixels, compare_pixels); /* stable, so a repeat follows its first */
    for (size_t i = 0; i < set->pixels->len; i++) {
        const pixel_t *pixel = pixel_at(set, i);
        if (i && pixel_key(pixel) == pixel_key(pixel - 1))
            return FAIL(error, "%s: line %u: frame %u, lane %u, LED %u is already on line %u",
                        set->name, pixel->line, pixel->frame, pixel->lane, pixel->led,
                        pixel[-1].line);
        set->frames = MAX(set->frames, pixel->frame + 1);
        set->lanes = pixel->lane + 1;
        set->lane_frames[pixel->lane] = pixel->frame + 1;
        set->lane_leds[pixel->lane] = MAX(set->lane_leds[pixel->lane], pixel->led + 1);
    }
    return true;
}

pixel_set_t *pixel_file_read(const char *path, GError **error)
{
    g_autoptr(wave_source_t) source = wave_source_open(path, error);
    if (!source)
        return NULL;
    pixel_set_t *set = g_new0(pixel_set_t, 1);
    set->name = g_strdup(wave_source_name(source));
    set->pixels = g_array_new(false, false, sizeof(pixel_t));
    if (!pixel_rows_read(source, set->pixels, error) || !index_pixels(set, error))
        g_clear_pointer(&set, pixel_set_free);
    return set;
}

void pixel_set_free(pixel_set_t *set)
{
    if (!set)
        return;
    g_array_unref(set->pixels);
    g_free(set->name);
    g_free(set);
}

uint32_t pixel_set_frames(const pixel_set_t *set)
{
    return set->frames;
}

uint32_t pixel_set_lanes(const pixel_set_t *set)
{
    return set->lanes;
}

uint32_t pixel_set_lane_frames(const pixel_set_t *set, uint32_t lane)
{
    return lane < set->lanes ? set->lane_frames[lane] : 0;
}

uint32_t pixel_set_lane_leds(const pixel_set_t *set, uint32_t lane)
{
    return lane < set->lanes ? set->lane_leds[lane] : 0;
}

const pixel_t *pixel_set_strip(const pixel_set_t *set, uint32_t frame, uint32_t lane, size_t *count)
{
    size_t first = lower_bound(set, key_of(frame, lane, 0));
    *count = lower_bound(set, key_of(frame, lane, PIXEL_MAX_LEDS)) - first;
    return pixel_at(set, first);
}

const pixel_t *pixel_set_find(const pixel_set_t *set, uint32_t frame, uint32_t lane, uint32_t led)
{
    uint64_t key = key_of(frame, lane, led);
    size_t index = lower_bound(set, key);
    bool found = index < set->pixels->len && pixel_key(pixel_at(set, index)) == key;
    return found ? pixel_at(set, index) : NULL;
}

bool pixel_set_check_lane(const pixel_set_t *set, uint32_t lane, unsigned channel_count,
                          unsigned bits, GError **error)
{
    size_t end = lower_bound(set, key_of(PIXEL_MAX_FRAMES, lane, 0));
    for (size_t i = lower_bound(set, key_of(0, lane, 0)); i < end; i++) {
        const pixel_t *pixel = pixel_at(set, i);
        pixel_color_t fitted;
        if (!pixel_color_fit(pixel->color, channel_count, bits, &fitted))
            return FAIL(error,
                        "%s: line %u: the colour has %u channels of %u bits, and lane %u takes %u "
                        "of %u; check --chipset and --order",
                        set->name, pixel->line, pixel->color.channel_count, pixel->color.bits, lane,
                        channel_count, bits);
    }
    return true;
}
