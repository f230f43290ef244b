/* A comparison as JSON. docs/diff.md lists the members. */
#include "comparison.h"

#include "report/output/json_out.h"

/* What a difference's value is, in one capture. */
static json_t *value_json(const ws_lane_diff_t *lane, const ws_difference_t *difference,
                          unsigned side)
{
    int64_t value = difference->value[side];
    json_t *object = json_object();
    switch (difference->kind) {
    case WS_DIFF_SKEW:
    case WS_DIFF_TIMING:
        json_object_set_new(object, "value_ns", json_ns(value));
        break;
    case WS_DIFF_NO_DATA:
    case WS_DIFF_FRAME_LENGTH:
        json_object_set_new(object, "bits", json_integer(value));
        break;
    case WS_DIFF_FRAME_COUNT:
        json_object_set_new(object, "frames", json_integer(value));
        break;
    case WS_DIFF_PIXEL:
        json_object_set_new(object, "value", json_integer(value));
        break;
    default:
        json_object_set_new(object, "level", json_integer(value));
    }
    if (difference->has_colors)
        json_object_set_new(object, "color",
                            json_string(comparison_color(lane, &difference->color[side]).text));
    json_object_set_new(object, "time_ns", json_ns(difference->time[side]));
    return object;
}

static json_t *difference_json(const comparison_t *comparison, size_t lane_index, size_t index)
{
    const ws_lane_diff_t *lane = &comparison->lanes[lane_index].diff;
    const ws_difference_t *difference = &lane->differences[index];
    const ws_place_t *place = &difference->place;
    g_autofree char *message = comparison_describe(comparison, lane_index, index);
    json_t *first =
        json_pack("{so so si so so}", "frame", json_count(place->frame), "led",
                  json_count(place->led), "bit", (int)place->bit, "a",
                  value_json(lane, difference, 0), "b", value_json(lane, difference, 1));
    if (ws_region_name(place->region))
        json_object_set_new(first, "within", json_string(ws_region_name(place->region)));
    if (difference->kind == WS_DIFF_TIMING)
        json_object_set_new(first, "measure", json_string(ws_time_name(difference->measure)));
    return json_pack("{ss so so so}", "kind", ws_diff_kind_name(difference->kind), "count",
                     json_count(difference->count), "message", json_text(message), "first", first);
}

static json_t *channel_json(const compared_lane_t *lane, unsigned side)
{
    if (!lane->names[side])
        return json_null();
    return json_pack("{so so so}", "name", json_text(lane->names[side]), "frames",
                     json_count(lane->diff.frames[side]), "bits",
                     json_count(lane->diff.bits[side]));
}

static json_t *lane_json(const comparison_t *comparison, size_t index)
{
    const compared_lane_t *lane = &comparison->lanes[index];
    json_t *differences = json_array();
    for (size_t i = 0; i < lane->diff.difference_count; i++)
        json_array_append_new(differences, difference_json(comparison, index, i));
    json_t *object = json_pack(
        "{so ss so so so so}", "name", json_text(lane->names[!lane->names[0]]), "verdict",
        ws_verdict_name(lane->diff.verdict), "a", channel_json(lane, 0), "b", channel_json(lane, 1),
        "skew_ns", json_ns(lane->diff.skew), "differences", differences);
    if (lane->diff.verdict == WS_INCONCLUSIVE) {
        g_autofree char *doubt = comparison_describe_lane(comparison, index);
        json_object_set_new(object, "doubt", json_text(doubt));
    }
    return object;
}

static json_t *file_json(const compared_file_t *file)
{
    json_t *skipped = json_array();
    for (guint i = 0; i < file->skipped->len; i++)
        json_array_append_new(skipped, json_text(file->skipped->pdata[i]));
    return json_pack("{so so so}", "file", json_text(file->file), "resolution_ns",
                     json_ns(file->resolution), "skipped", skipped);
}

json_t *comparison_json(const comparison_t *comparison)
{
    json_t *lanes = json_array();
    for (size_t i = 0; i < comparison->lane_count; i++)
        json_array_append_new(lanes, lane_json(comparison, i));
    return json_pack("{si ss so so sb sb so so}", "schema", 1, "verdict",
                     ws_verdict_name(comparison_verdict(comparison)), "a",
                     file_json(&comparison->files[0]), "b", file_json(&comparison->files[1]),
                     "pixels_only", comparison->rules.pixels_only, "common_frames",
                     comparison->rules.common_frames, "allowance_ns",
                     json_ns(comparison->allowance), "lanes", lanes);
}
