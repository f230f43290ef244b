/* The installed calls that set a check up and feed it. */
#include "ws/explain.h"

#include <string.h>

#define DEFAULT_CHIPSET "ws2812"

typedef struct {
    GArray *lanes; /* of ws_lane_t, never empty */
    GStringChunk *orders;
    GPtrArray *expected; /* for each lane, its frames; each frame is a GArray of ws_pixel_t */
} description_t;

static void description_free(void *context)
{
    description_t *description = context;
    g_array_unref(description->lanes);
    g_string_chunk_free(description->orders);
    g_ptr_array_unref(description->expected);
    g_free(description);
}

static ws_lane_t lane_at(const void *context, size_t index)
{
    const description_t *description = context;
    ws_lane_t lane = g_array_index(description->lanes, ws_lane_t, index % description->lanes->len);
    if (index < description->expected->len)
        lane.expected_frames = ((const GPtrArray *)description->expected->pdata[index])->len;
    return lane;
}

static bool add_lane(description_t *description, ledsim_check_lane_t given, GError **error)
{
    ws_lane_t lane = {.leds = given.leds};
    lane.chipset = given.chipset ? given.chipset : ledsim_chipset_find(DEFAULT_CHIPSET);
    lane.order =
        g_string_chunk_insert(description->orders, given.order ? given.order : lane.chipset->order);
    uint8_t channel_of[LEDSIM_MAX_CHANNELS];
    if (!ledsim_order_parse(lane.order, channel_of)) {
        g_set_error(
            error, WS_CHECK_ERROR, WS_CHECK_ERROR_SETTING,
            "lane %u: '%s' is no colour order; give R, G and B once each, and up to three W",
            description->lanes->len, lane.order);
        return false;
    }
    if (lane.chipset->bits_per_channel != 8 && lane.chipset->bits_per_channel != 16) {
        g_set_error(error, WS_CHECK_ERROR, WS_CHECK_ERROR_SETTING,
                    "lane %u: its chipset has %u bits a channel, and not 8 or 16",
                    description->lanes->len, lane.chipset->bits_per_channel);
        return false;
    }
    if (!ledsim_framing_is_valid(lane.chipset)) {
        g_set_error(error, WS_CHECK_ERROR, WS_CHECK_ERROR_SETTING,
                    "lane %u: its chipset has both a preamble and a header, or one of them or its "
                    "trailer is too long",
                    description->lanes->len);
        return false;
    }
    g_array_append_val(description->lanes, lane);
    return true;
}

ledsim_check_t *ledsim_check_new(const ledsim_check_options_t *options, GError **error)
{
    ledsim_check_options_t given = options ? *options : (ledsim_check_options_t){0};
    description_t *description = g_new(description_t, 1);
    *description = (description_t){
        .lanes = g_array_new(FALSE, FALSE, sizeof(ws_lane_t)),
        .orders = g_string_chunk_new(64),
        .expected = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref),
    };
    g_autoptr(ledsim_check_t) check = ws_check_new(&(ws_check_settings_t){
        .lane = lane_at,
        .context = description,
        .free_context = description_free,
        .required_lanes = given.lane_count,
        .chipset_is_named = true, /* so that no advice names an option of the command */
        .rules = {.max_gap = given.max_gap, .strict = given.strict},
    });
    for (size_t i = 0; i < MAX(given.lane_count, 1); i++) {
        if (!add_lane(description, given.lane_count ? given.lanes[i] : (ledsim_check_lane_t){0},
                      error))
            return NULL;
    }
    return g_steal_pointer(&check);
}

static const ws_pixel_t *expected_frame(void *context, size_t lane, uint64_t frame, size_t *count)
{
    const GPtrArray *frames = ((description_t *)context)->expected->pdata[lane];
    const GArray *pixels = frames->pdata[frame];
    *count = pixels->len;
    return (const void *)pixels->data;
}

static ws_color_t color_on(const ws_lane_t *lane, const void *pixels, size_t led,
                           ledsim_pixel_format_t format)
{
    bool is_wide = ledsim_format_is_16_bit(format);
    size_t given = ledsim_format_channels(format);
    ws_color_t color = {0};
    for (size_t i = 0; i < MIN(given, strlen(lane->order)); i++) {
        size_t at = led * given + i;
        unsigned wide =
            is_wide ? ((const uint16_t *)pixels)[at] : ((const uint8_t *)pixels)[at] * 257u;
        color.channel[i] = (uint16_t)(wide >> (16 - lane->chipset->bits_per_channel));
    }
    return color;
}

void ledsim_check_expect(ledsim_check_t *check, size_t lane, const void *pixels, uint32_t leds,
                         ledsim_pixel_format_t format)
{
    /* Pixels that came too late would never be compared, and the check would pass. */
    if (check->checker)
        g_error("ledsim_check_expect() was called after the stream had begun");
    description_t *description = check->settings.context;
    while (description->expected->len <= lane)
        g_ptr_array_add(description->expected,
                        g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref));
    ws_lane_t settings = lane_at(description, lane);
    GArray *frame = g_array_sized_new(FALSE, FALSE, sizeof(ws_pixel_t), leds);
    for (uint32_t led = 0; led < leds; led++) {
        ws_pixel_t pixel = {led, color_on(&settings, pixels, led, format)};
        g_array_append_val(frame, pixel);
    }
    g_ptr_array_add(description->expected->pdata[lane], frame);
    check->settings.required_lanes = MAX(check->settings.required_lanes, lane + 1);
    check->settings.rules.expected.frame = expected_frame;
    check->settings.rules.expected.context = description;
}

static bool replay(void *context, wave_sink_t *sink, GError **error)
{
    wave_reader_t *reader = context;
    bool ok = wave_rewind(reader, error) && sink->begin(sink, wave_info(reader), error);
    const wave_change_t *changes = NULL;
    size_t count = 0;
    while (ok && (ok = wave_read(reader, &changes, &count, error)) && count)
        ok = sink->write(sink, changes, count, error);
    return ok && sink->end(sink, wave_end_time(reader), error);
}

bool ledsim_check_read(ledsim_check_t *check, wave_reader_t *reader, GError **error)
{
    ws_capture_t capture = {wave_info(reader), replay, reader};
    return ws_check_capture(check, &capture, error) && ws_try_advice(check, &capture, error);
}
