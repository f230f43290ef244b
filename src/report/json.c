/* docs/json.md describes what this writes. */
#include "formats.h"
#include "report/output/json_out.h"
#include "words.h"
#include "ws/diagnosis.h"

#define SCHEMA 1

static void put(json_t *object, const char *name, json_t *value)
{
    json_object_set_new(object, name, value);
}

static json_t *count_or_null(uint64_t count)
{
    return count ? json_count(count) : json_null();
}

static json_t *ns_if(bool is_known, wave_time_t time)
{
    return is_known ? json_ns(time) : json_null();
}

/* Takes the array. */
static json_t *texts_json(GPtrArray *texts)
{
    json_t *array = json_array();
    for (guint i = 0; i < texts->len; i++)
        json_array_append_new(array, json_text(texts->pdata[i]));
    g_ptr_array_unref(texts);
    return array;
}

static json_t *times_json(const ws_times_t *times)
{
    json_t *object = json_object();
    wave_time_t margin = 0;
    bool has_margin = ws_margin(times, &margin);
    put(object, "count", json_count(times->count));
    put(object, "min_ns", ns_if(times->count, times->min));
    put(object, "max_ns", ns_if(times->count, times->max));
    put(object, "mean_ns", times->count ? json_ns(ws_mean(times)) : json_null());
    put(object, "margin_ns", ns_if(has_margin, margin));
    put(object, "allowed_min_ns", count_or_null(times->window.min_ns));
    put(object, "allowed_max_ns", count_or_null(times->window.max_ns));
    return object;
}

static json_t *place_json(const ws_instance_t *instance)
{
    json_t *object = json_object();
    put(object, "frame", json_count(instance->place.frame));
    put(object, "led", json_count(instance->place.led));
    put(object, "bit", json_count(instance->place.bit));
    put(object, "time_ns", json_ns(instance->time));
    put(object, "value_ns", json_ns(instance->value));
    if (ws_region_name(instance->place.region))
        put(object, "within", json_string(ws_region_name(instance->place.region)));
    return object;
}

static json_t *instance_json(const ws_result_t *lane, ws_kind_t kind, const ws_instance_t *instance)
{
    json_t *object = place_json(instance);
    if (kind == WS_PARTIAL_PIXEL || kind == WS_FRAME_LENGTH) {
        put(object, "frame_bits", json_count(instance->bits));
        put(object, "frame_leds", json_count(instance->bits / lane->led_bits));
    } else if (kind == WS_PIXEL) {
        wave_shown_t found = ws_show_color(lane, &instance->found);
        wave_shown_t wanted = ws_show_color(lane, &instance->wanted);
        put(object, "color", json_text_or_null(instance->missing ? NULL : found.text));
        put(object, "expected", json_text_or_null(instance->surplus ? NULL : wanted.text));
    }
    return object;
}

static json_t *finding_head(const char *kind, bool is_error, uint64_t count, const char *message,
                            const char *cause)
{
    json_t *object = json_object();
    put(object, "kind", json_text(kind));
    put(object, "severity", json_string(is_error ? "error" : "warning"));
    put(object, "count", json_count(count));
    put(object, "message", json_text(message));
    put(object, "cause", json_text_or_null(cause));
    return object;
}

static json_t *finding_json(const report_t *report, const ws_result_t *lane,
                            const ws_finding_t *finding)
{
    g_autofree char *message = ws_finding_message(report->check, lane, finding);
    g_auto(ws_cause_t) cause = ws_finding_cause(report->check, lane, finding);
    json_t *object = finding_head(ws_kind_name(finding->kind), finding->is_error, finding->count,
                                  message, cause.name);
    put(object, "first", instance_json(lane, finding->kind, &finding->first));
    put(object, "worst", instance_json(lane, finding->kind, &finding->worst));
    put(object, "frames", json_count(finding->frames));
    put(object, "every_bits", count_or_null(finding->spacing.bits));
    put(object, "every_ns", ns_if(finding->spacing.time, finding->spacing.time));
    return object;
}

static json_t *lane_json(const report_t *report, const ws_result_t *lane)
{
    json_t *object = json_object();
    put(object, "name", json_text(lane->name));
    put(object, "chipset", json_text(lane->chipset->name));
    put(object, "order", json_text(lane->order));
    put(object, "verdict", json_string(ws_verdict_name(lane->verdict)));
    put(object, "frames", json_count(lane->frames));
    put(object, "cut_frames", json_count(lane->frames - lane->uncut_frames));
    put(object, "bits", json_count(lane->bits));
    put(object, "pixels", json_count(lane->pixels));
    put(object, "spare_bits", json_count(lane->spare_bits));
    put(object, "pixels_compared", json_count(lane->pixels_compared));
    put(object, "leds", lane->uncut_frames ? json_count(lane->usual_leds) : json_null());
    put(object, "length_checked", json_boolean(lane->leds && !lane->too_coarse));
    for (ws_time_kind_t kind = 0; kind < WS_TIME_COUNT; kind++)
        put(object, ws_time_name(kind), times_json(&lane->times[kind]));

    json_t *findings = json_array();
    for (size_t i = 0; i < lane->finding_count; i++)
        json_array_append_new(findings, finding_json(report, lane, &lane->findings[i]));
    put(object, "findings", findings);
    g_autofree char *inconclusive = ws_inconclusive_words(lane);
    put(object, "inconclusive", json_text_or_null(inconclusive));
    put(object, "fits", texts_json(ws_family_names(report->check, lane, WS_PASS)));
    put(object, "may_fit", texts_json(ws_family_names(report->check, lane, WS_INCONCLUSIVE)));
    put(object, "notes", texts_json(ws_lane_notes(report->check, lane, true)));
    return object;
}

static json_t *run_findings_json(const report_t *report)
{
    json_t *array = json_array();
    for (guint i = 0; i < report->findings->len; i++) {
        const run_finding_t *finding = report->findings->pdata[i];
        json_t *object =
            finding_head(finding->kind, finding->is_error, 1, finding->message, finding->cause);
        put(object, "first", place_json(&(ws_instance_t){0}));
        json_array_append_new(array, object);
    }
    return array;
}

static json_t *skipped_json(const report_t *report)
{
    json_t *array = json_array();
    for (guint i = 0; i < report->check->skipped->len; i++) {
        const ws_skipped_t *skipped = &g_array_index(report->check->skipped, ws_skipped_t, i);
        json_t *object = json_object();
        put(object, "name", json_text(skipped->name));
        put(object, "reason", json_text(skipped->reason));
        json_array_append_new(array, object);
    }
    return array;
}

json_t *report_to_json(const report_t *report)
{
    static const char *const sources[] = {[WAVE_RESOLUTION_EXACT] = "exact",
                                          [WAVE_RESOLUTION_STATED] = "stated",
                                          [WAVE_RESOLUTION_INFERRED] = "inferred"};
    wave_resolution_source_t source = WAVE_RESOLUTION_EXACT;
    wave_time_t resolution = ws_checker_resolution(report->checker, &source);
    json_t *object = json_object();
    put(object, "schema", json_integer(SCHEMA));
    put(object, "verdict", json_string(ws_verdict_name(report_verdict(report))));
    put(object, "resolution_ns", json_ns(resolution));
    put(object, "resolution_source", json_string(sources[source]));
    put(object, "duration_ns", json_ns(ws_checker_duration(report->checker)));
    json_object_update(object, report->members);

    json_t *lanes = json_array();
    for (guint i = 0; i < report->lanes->len; i++)
        json_array_append_new(lanes, lane_json(report, report->lanes->pdata[i]));
    put(object, "lanes", lanes);
    put(object, "skipped", skipped_json(report));
    put(object, "doubtful", texts_json(g_ptr_array_ref(report->check->doubtful)));
    put(object, "findings", run_findings_json(report));
    GPtrArray *notes = run_notes(report);
    if (report->check->doubtful->len)
        g_ptr_array_insert(notes, 0, ws_doubtful_words(report->check));
    put(object, "notes", texts_json(notes));
    return object;
}
