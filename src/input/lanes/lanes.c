#include "lanes.h"

void lanes_free(lanes_t *lanes)
{
    if (!lanes)
        return;
    if (lanes->catalogue)
        catalogue_free(lanes->catalogue);
    g_ptr_array_unref(lanes->chipsets);
    g_array_unref(lanes->leds);
    g_free(lanes->order);
    g_free(lanes);
}

size_t lanes_required(const lanes_t *lanes)
{
    return lanes->required;
}

size_t lanes_listed(const lanes_t *lanes)
{
    return MAX(lanes->chipsets->len, lanes->leds->len);
}

const char *lanes_caveat(const lanes_t *lanes, size_t count)
{
    if (catalogue_has_file(lanes->catalogue) && !lanes->chipset_named)
        return "No part from --chipset-file is used, since --chipset names none.";
    if (lanes_listed(lanes) > count)
        return "--chipset or --leds lists more lanes than there are, so the rest is not used.";
    return NULL;
}

ws_lane_t lanes_at(const lanes_t *lanes, size_t index)
{
    const ledsim_chipset_t *chipset = lanes->chipsets->pdata[index % lanes->chipsets->len];
    const GArray *leds = lanes->leds;
    return (ws_lane_t){
        .channel = index,
        .chipset = chipset,
        .order = lanes->order ? lanes->order : chipset->order,
        .leds = leds->len ? g_array_index(leds, uint32_t, index % leds->len) : 0,
    };
}

ws_rules_t lanes_rules(const lanes_t *lanes)
{
    return (ws_rules_t){
        .known_chipsets = catalogue_parts(lanes->catalogue),
        .known_chipset_count = catalogue_count(lanes->catalogue),
    };
}
