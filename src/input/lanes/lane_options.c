#include "lane_options.h"

#include "ledsim/strip.h"
#include "wave/quantity.h"

#include <string.h>

#define DEFAULT_CHIPSET "ws2812"

const option_group_t lane_options = {
    "Lanes",
    (const option_t[]){
        {"chipset", 0, "LIST",
         "The LED part on each lane (default ws2812). a,b alternates two parts; a:8,b:8 gives 8 "
         "lanes of each."},
        {"lanes", 0, "N", "How many strips there are, each on its own pin"},
        {"order", 0, "GRBW",
         "The order of the colours on the wire, if not the part's own. Four letters make it an "
         "RGBW strip."},
        {"leds", 0, "LIST",
         "LEDs on each lane; a list repeats over the lanes (default in encode and plan: 64)"},
        {0},
    },
};

const option_group_t chipset_file_options = {
    "Lanes",
    (const option_t[]){
        {"chipset-file", 0, "FILE", "More chipsets, in INI, from your own datasheet"},
        {0},
    },
};

catalogue_t *catalogue_from_options(const options_t *options, GError **error)
{
    return catalogue_new(option_text(options, "chipset-file"), error);
}

/* Takes ":N" off the end of a list's item. *repeats is 0 where there is none. */
static bool split_repeats(const char *option, char *item, uint32_t *repeats, GError **error)
{
    *repeats = 0;
    char *colon = strrchr(item, ':');
    if (colon) {
        if (!wave_parse_count(colon + 1, repeats) || *repeats < 1 || *repeats > LANES_MAX)
            return FAIL(error, "--%s: the count in '%s' must be a number from 1 to %u", option,
                        item, LANES_MAX);
        *colon = '\0';
    }
    return *g_strstrip(item) || FAIL(error, "--%s has an empty item", option);
}

typedef bool add_item_t(lanes_t *lanes, const char *item, GError **error);

static bool add_chipset(lanes_t *lanes, const char *item, GError **error)
{
    const ledsim_chipset_t *chipset = catalogue_find(lanes->catalogue, item, error);
    if (chipset)
        g_ptr_array_add(lanes->chipsets, (void *)chipset);
    return chipset;
}

static bool add_leds(lanes_t *lanes, const char *item, GError **error)
{
    uint32_t leds = 0;
    if (!wave_parse_count(item, &leds) || leds < 1 || leds > LEDSIM_MAX_LEDS)
        return FAIL(error, "--leds: '%s' is not a number from 1 to %u", item, LEDSIM_MAX_LEDS);
    g_array_append_val(lanes->leds, leds);
    return true;
}

/* Adds each item once, or N times if it ends in ":N". */
static bool read_list(lanes_t *lanes, const char *option, const char *list, add_item_t *add,
                      bool *has_counts, GError **error)
{
    if (!*list)
        return FAIL(error, "--%s is empty", option);
    g_auto(GStrv) items = g_strsplit(list, ",", -1);
    size_t total = 0;
    for (char **item = items; *item; item++) {
        uint32_t repeats = 0;
        if (!split_repeats(option, *item, &repeats, error))
            return false;
        *has_counts |= repeats > 0;
        for (uint32_t i = 0; i < MAX(repeats, 1); i++) {
            if (++total > LANES_MAX)
                return FAIL(error, "--%s lists more than %u lanes", option, LANES_MAX);
            if (!add(lanes, *item, error))
                return false;
        }
    }
    return true;
}

static bool read_chipsets(lanes_t *lanes, const options_t *options, GError **error)
{
    const char *list = option_text(options, "chipset");
    bool has_counts = false;
    uint32_t count = 0;
    if (!read_list(lanes, "chipset", list ? list : DEFAULT_CHIPSET, add_chipset, &has_counts,
                   error) ||
        !option_count(options, "lanes", 1, LANES_MAX, &count, error))
        return false;
    unsigned counted = has_counts ? lanes->chipsets->len : 0;
    if (count && count < counted)
        return FAIL(error, "the counts in --chipset make %u lanes, but --lanes is %u", counted,
                    count);
    lanes->required = MAX(count, counted);
    lanes->chipset_named = list != NULL;
    return true;
}

static bool read_leds(lanes_t *lanes, const char *list, GError **error)
{
    bool has_counts = false;
    return !list || read_list(lanes, "leds", list, add_leds, &has_counts, error);
}

static bool read_order(lanes_t *lanes, const char *order, GError **error)
{
    uint8_t channel_of[LEDSIM_MAX_CHANNELS];
    if (order && !ledsim_order_parse(order, channel_of))
        return FAIL(error, "--order: '%s' must have R, G and B once each, and up to three W",
                    order);
    lanes->order = order ? g_ascii_strup(order, -1) : NULL;
    return true;
}

lanes_t *lanes_from_options(const options_t *options, GError **error)
{
    lanes_t *lanes = g_new0(lanes_t, 1);
    lanes->chipsets = g_ptr_array_new();
    lanes->leds = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    lanes->catalogue = catalogue_from_options(options, error);
    if (!lanes->catalogue || !read_chipsets(lanes, options, error) ||
        !read_leds(lanes, option_text(options, "leds"), error) ||
        !read_order(lanes, option_text(options, "order"), error)) {
        lanes_free(lanes);
        return NULL;
    }
    return lanes;
}
