#include "input.h"

#include "cli/failure.h"
#include "cli/terminal.h"
#include "selection.h"
#include "sigrok/input.h"
#include "wave/quantity.h"
#include "wave/tape.h"

#define MAX_DECODED_CHANNELS 65536u

struct input {
    char *name;
    input_settings_t settings;
    wave_reader_t *reader;
    wave_sink_t *tape; /* in place of the reader */
    wave_info_t info;
    wave_channel_t *channels;
    selection_t *selection; /* NULL where all channels are kept */
    GPtrArray *notes;       /* of char: those that nobody has taken */
};

static void show_opening(double fraction)
{
    progress_show("Scanning", fraction);
}

/* For a file that the reader did not need the rate for. */
static void apply_samplerate(input_t *input, uint64_t samplerate_hz)
{
    wave_info_t *info = &input->info;
    wave_time_t period = (wave_time_t)((WAVE_MAX_RATE_HZ + samplerate_hz / 2) / samplerate_hz);
    if (info->resolution_source == WAVE_RESOLUTION_INFERRED) {
        info->resolution = period;
        info->resolution_source = WAVE_RESOLUTION_STATED;
    } else if (info->resolution != period) {
        g_autofree char *own =
            info->samplerate_hz
                ? g_strconcat("states ", wave_show_rate((double)info->samplerate_hz).text, NULL)
                : g_strdup("has its own time base");
        g_ptr_array_add(input->notes,
                        g_strdup_printf("%s %s, so --samplerate %s is not used. --resolution says "
                                        "how finely its edges are known.",
                                        input->name, own,
                                        wave_show_rate((double)samplerate_hz).text));
    }
}

static bool open_reader(input_t *input, const char *const *paths, size_t count, GError **error)
{
    const input_settings_t *settings = &input->settings;
    wave_read_options_t how = {.samplerate_hz = settings->samplerate_hz,
                               .raw_channels = settings->raw_channels,
                               .has_threshold = settings->has_threshold,
                               .threshold_volts = settings->threshold_volts,
                               .other_format = &sigrok_input_format,
                               .on_progress = show_opening};
    input->reader = wave_open(paths, count, &how, error);
    progress_clear();
    if (!input->reader)
        return false;
    input->info = *wave_info(input->reader);
    for (const char *const *note = wave_notes(input->reader); *note; note++)
        g_ptr_array_add(input->notes, g_strdup(*note));
    if (how.samplerate_hz != 0 && how.samplerate_hz != input->info.samplerate_hz)
        apply_samplerate(input, how.samplerate_hz);
    return true;
}

static bool choose_channels(input_t *input, GError **error)
{
    wave_info_t *info = &input->info;
    const char *list = input->settings.channels;
    g_autoptr(GArray) chosen = list ? selection_parse(list, info, error) : NULL;
    if (list && !chosen)
        return false;
    if (chosen) {
        input->selection = selection_new(chosen, info->channel_count);
        info->channel_count = chosen->len;
    }
    input->channels = g_new(wave_channel_t, info->channel_count);
    for (size_t i = 0; i < info->channel_count; i++) {
        input->channels[i] = info->channels[chosen ? g_array_index(chosen, guint, i) : i];
        input->channels[i].starts_high ^= input->settings.invert;
    }
    info->channels = input->channels;
    return true;
}

input_t *input_open_wide(const char *const *paths, size_t count, const input_settings_t *settings,
                         GError **error)
{
    if (count == 0) {
        g_set_error_literal(error, CALL_ERROR, 0, "name a capture file, or - for standard input");
        return NULL;
    }
    input_t *input = g_new0(input_t, 1);
    input->name = g_filename_display_name(g_str_equal(paths[0], "-") ? "standard input" : paths[0]);
    input->settings = *settings;
    input->notes = g_ptr_array_new_with_free_func(g_free);
    if (!open_reader(input, paths, count, error) || !choose_channels(input, error)) {
        input_free(input);
        return NULL;
    }
    if (settings->has_resolution) {
        input_set_resolution(input, settings->resolution, WAVE_RESOLUTION_STATED);
        input->info.is_assumed_exact = false;
    }
    return input;
}

input_t *input_open(const char *const *paths, size_t count, const input_settings_t *settings,
                    GError **error)
{
    input_t *input = input_open_wide(paths, count, settings, error);
    if (!input || input->info.channel_count <= MAX_DECODED_CHANNELS)
        return input;
    g_set_error(error, CALL_ERROR, 0,
                "%s: its %zu channels are more than the %u that can be decoded at once; choose "
                "some with --channels",
                input->name, input->info.channel_count, MAX_DECODED_CHANNELS);
    input_free(input);
    return NULL;
}

input_t *input_of_tape(const char *name, wave_sink_t *tape, bool channels_are_chosen)
{
    input_t *input = g_new(input_t, 1);
    *input = (input_t){g_strdup(name),
                       {.channels = channels_are_chosen ? "all" : NULL},
                       .tape = tape,
                       .info = *wave_tape_info(tape)};
    input->notes = g_ptr_array_new_with_free_func(g_free);
    return input;
}

void input_free(input_t *input)
{
    if (!input)
        return;
    for (guint i = 0; i < input->notes->len; i++) {
        g_autofree char *note = printable(input->notes->pdata[i]);
        print_styled(stderr, STYLE_FAINT, "note:");
        print_styled(stderr, STYLE_PLAIN, " %s\n", note);
    }
    g_ptr_array_unref(input->notes);
    wave_close(input->reader);
    selection_free(input->selection);
    g_free(input->channels);
    g_free(input->name);
    g_free(input);
}

const wave_info_t *input_info(const input_t *input)
{
    return &input->info;
}

void input_set_resolution(input_t *input, wave_time_t resolution, wave_resolution_source_t source)
{
    input->info.resolution = resolution;
    input->info.resolution_source = source;
}

void input_take_notes(input_t *input, GPtrArray *notes)
{
    while (input->notes->len > 0)
        g_ptr_array_add(notes, g_ptr_array_steal_index(input->notes, 0));
}

/* Counts *index down through the format's endings. NULL if it has too few. */
static const char *count_endings(const wave_format_t *format, size_t *index)
{
    for (const char *const *ending = format->endings; *ending; ending++) {
        if ((*index)-- == 0)
            return *ending;
    }
    return NULL;
}

const char *input_ending_at(size_t index)
{
    for (const wave_format_t *const *format = wave_formats; *format; format++) {
        const char *ending = count_endings(*format, &index);
        if (ending)
            return ending;
    }
    return count_endings(&sigrok_input_format, &index);
}

void input_keep_channels(input_t *input, const GArray *chosen)
{
    input->selection = selection_new(chosen, input->info.channel_count);
    input->info.channel_count = chosen->len;
    for (guint i = 0; i < chosen->len; i++)
        input->channels[i] = input->channels[g_array_index(chosen, guint, i)];
}

const input_settings_t *input_settings(const input_t *input)
{
    return &input->settings;
}

const char *input_name(const input_t *input)
{
    return input->name;
}

/* A pipe has no known length, so the label shows how much of the capture has been read. */
static void show_reading(const input_t *input, wave_time_t time)
{
    double fraction = wave_progress(input->reader);
    char label[64] = "Reading";
    if (fraction == 0)
        g_snprintf(label, sizeof label, "Reading, %s so far",
                   wave_show_time(time - input->info.start).text);
    progress_show(label, fraction);
}

bool input_read(input_t *input, const wave_change_t **changes, size_t *count, GError **error)
{
    do {
        bool ok = wave_read(input->reader, changes, count, error);
        if (!ok || *count == 0) {
            progress_clear();
            return ok;
        }
        show_reading(input, (*changes)[*count - 1].time);
        if (input->selection)
            selection_apply(input->selection, changes, count);
    } while (*count == 0);
    return true;
}

bool input_rewind(input_t *input, GError **error)
{
    return wave_rewind(input->reader, error);
}

wave_time_t input_end_time(const input_t *input)
{
    return wave_end_time(input->reader);
}

bool input_pump(input_t *input, wave_sink_t *sink, GError **error)
{
    if (input->tape)
        return wave_tape_play(input->tape, sink, error);
    bool ok = input_rewind(input, error) && sink->begin(sink, &input->info, error);
    const wave_change_t *changes;
    size_t count;
    while (ok && (ok = input_read(input, &changes, &count, error)) && count > 0)
        ok = sink->write(sink, changes, count, error);
    ok = ok && sink->end(sink, input_end_time(input), error);
    progress_clear();
    return ok;
}
