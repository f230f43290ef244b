#include "cli/command.h"
#include "cli/terminal.h"
#include "input/input_options.h"
#include "report/output/json_out.h"
#include "wave/quantity.h"

typedef struct {
    uint64_t edges;
    wave_time_t last_edge;
    wave_time_t shortest;    /* between two edges; 0 until there are two */
    wave_time_t known_since; /* a level that appears out of an unknown one is not an edge */
    bool was_unknown;
} tally_t;

typedef struct {
    wave_sink_t sink;
    tally_t *tallies;
} counter_t;

static const char *const resolution_sources[] = {
    [WAVE_RESOLUTION_EXACT] = "exact",
    [WAVE_RESOLUTION_STATED] = "stated",
    [WAVE_RESOLUTION_INFERRED] = "inferred",
};

static const option_group_t output_options = {
    "Output",
    (const option_t[]){
        {"json", 0, NULL, "Print JSON in place of the text"},
        {0},
    },
};

static bool counter_begin(wave_sink_t *sink, const wave_info_t *info, GError **error)
{
    (void)error;
    for (size_t i = 0; i < info->channel_count; i++)
        ((counter_t *)sink)->tallies[i] =
            (tally_t){.known_since = info->start, .was_unknown = info->channels[i].starts_unknown};
    return true;
}

static void count_change(tally_t *tally, const wave_change_t *change)
{
    if (change->plane == WAVE_PLANE_UNKNOWN) {
        tally->was_unknown = true;
        tally->known_since = change->time;
    } else if (change->time > tally->known_since) {
        wave_time_t width = change->time - tally->last_edge;
        if (tally->edges++ > 0 && (tally->shortest == 0 || width < tally->shortest))
            tally->shortest = width;
        tally->last_edge = change->time;
    }
}

static bool counter_write(wave_sink_t *sink, const wave_change_t *changes, size_t count,
                          GError **error)
{
    (void)error;
    for (const wave_change_t *change = changes; change < changes + count; change++) {
        tally_t *group = ((counter_t *)sink)->tallies + (size_t)change->group * WAVE_GROUP_CHANNELS;
        for (uint32_t bits = change->toggled; bits != 0; bits &= bits - 1)
            count_change(&group[__builtin_ctz(bits)], change);
    }
    return true;
}

static bool counter_end(wave_sink_t *sink, wave_time_t end, GError **error)
{
    (void)sink;
    (void)end;
    (void)error;
    return true;
}

static const char *start_level(const wave_channel_t *channel)
{
    if (channel->starts_unknown)
        return "unknown";
    return channel->starts_high ? "high" : "low";
}

static json_t *channel_json(const wave_channel_t *channel, const tally_t *tally)
{
    json_t *aliases = json_array();
    for (const char *const *alias = channel->aliases; alias && *alias; alias++)
        json_array_append_new(aliases, json_text(*alias));
    return json_pack("{so so so so ss so sb}", "name", json_text(channel->name), "edges",
                     json_count(tally->edges), "full_name", json_text(channel->full_name),
                     "aliases", aliases, "starts", start_level(channel), "shortest_pulse_ns",
                     tally->shortest ? json_ns(tally->shortest) : json_null(), "has_unknown",
                     tally->was_unknown);
}

static void print_json(const wave_info_t *info, wave_time_t end, const tally_t *tallies)
{
    json_t *channels = json_array();
    for (size_t i = 0; i < info->channel_count; i++)
        json_array_append_new(channels, channel_json(&info->channels[i], &tallies[i]));
    json_print(json_pack("{si ss so so so ss so so}", "schema", 1, "format", info->format,
                         "start_ns", json_ns(info->start), "length_ns", json_ns(end - info->start),
                         "resolution_ns", json_ns(info->resolution), "resolution_source",
                         resolution_sources[info->resolution_source], "samplerate_hz",
                         info->samplerate_hz ? json_count(info->samplerate_hz) : json_null(),
                         "channels", channels));
}

static char *describe_resolution(const wave_info_t *info)
{
    if (info->resolution_source == WAVE_RESOLUTION_EXACT)
        return g_strdup("exact");
    wave_shown_t time = wave_show_time(info->resolution);
    if (info->resolution_source == WAVE_RESOLUTION_INFERRED)
        return g_strdup_printf("%s, inferred from the edges; --resolution overrides it", time.text);
    if (info->samplerate_hz == 0)
        return g_strdup(time.text);
    return g_strdup_printf("%s, sampled at %s", time.text,
                           wave_show_rate((double)info->samplerate_hz).text);
}

static void print_channels(const wave_info_t *info, const tally_t *tallies)
{
    g_autoptr(text_table_t) table = text_table_new("rlrrl");
    text_table_headings(table, "Index|Channel|Edges|Shortest pulse|Starts");
    for (size_t i = 0; i < info->channel_count; i++) {
        const tally_t *tally = &tallies[i];
        style_t style = tally->edges ? STYLE_PLAIN : STYLE_FAINT;
        text_table_add(table, style, "%zu", i);
        text_table_add(table, style, "%s", info->channels[i].name);
        text_table_add(table, style, "%s", wave_show_count(tally->edges).text);
        text_table_add(table, style, "%s",
                       tally->shortest ? wave_show_time(tally->shortest).text : "-");
        text_table_add(table, style, "%s", start_level(&info->channels[i]));
    }
    text_table_print(table);
}

static void print_text(const wave_info_t *info, wave_time_t end, const tally_t *tallies)
{
    g_autofree char *resolution = describe_resolution(info);
    printf("Format      %s\n", info->format);
    printf("Length      %s", wave_show_time(end - info->start).text);
    if (info->start != 0)
        printf(", from %s", wave_show_time(info->start).text);
    printf("\nResolution  %s\n\n", resolution);
    print_channels(info, tallies);
}

static exit_status_t run(const options_t *options, GError **error)
{
    input_settings_t settings;
    if (!input_settings_read(options, &settings, error))
        return STATUS_ERROR;
    size_t count;
    const char *const *paths = options_operands(options, &count);
    g_autoptr(input_t) input = input_open_wide(paths, count, &settings, error);
    if (!input)
        return STATUS_ERROR;
    const wave_info_t *info = input_info(input);
    g_autofree tally_t *tallies = g_new0(tally_t, info->channel_count);
    counter_t counter = {{counter_begin, counter_write, counter_end, NULL}, tallies};
    if (!input_pump(input, &counter.sink, error))
        return STATUS_ERROR;
    (option_given(options, "json") ? print_json : print_text)(info, input_end_time(input), tallies);
    return STATUS_PASS;
}

const command_t info_command = {
    .name = "info",
    .rank = 40,
    .summary = "Show a capture's format, length, resolution and channels",
    .operands = "FILE...",
    .examples = "ledsim info capture.sr\n"
                "ledsim info digital_0.bin digital_1.bin --json\n",
    .groups = (const option_group_t *const[]){&input_options, &output_options, NULL},
    .run = run,
};
