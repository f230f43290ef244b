#include "input.h"

#include "child.h"

typedef struct {
    wave_capture_t *capture;
    foreign_file_t file;
    sigrok_child_t *child;
    bool child_is_fresh; /* nothing has been taken from it since the header */
    GArray *levels;      /* a uint32_t for each group */
    bool levels_given;
    uint64_t bytes_read;
} state_t;

/* Starts a child, and reads as far as its first edge. */
static bool read_header(state_t *state, bool add_channels, GError **error)
{
    sigrok_child_stop(state->child);
    state->child = sigrok_child_start(state->capture, &state->file, error);
    if (!state->child)
        return false;
    g_array_set_size(state->levels, 0);
    const message_t *message = NULL;
    for (guint channel = 0; (message = sigrok_child_receive(state->child, error)); channel++) {
        if (message->kind == MESSAGE_BEGIN) {
            wave_set_samplerate(state->capture, message->value);
            state->child_is_fresh = true;
            return true;
        }
        if (add_channels && !wave_add_channel(state->capture, (char *)message->body->data, error))
            return false;
        guint group = channel / WAVE_GROUP_CHANNELS;
        g_array_set_size(state->levels, group + 1);
        g_array_index(state->levels, uint32_t, group) |= (uint32_t)message->value
                                                         << channel % WAVE_GROUP_CHANNELS;
    }
    return false;
}

static bool open_file(void *opaque, wave_capture_t *capture, GError **error)
{
    state_t *state = opaque;
    state->capture = capture;
    state->levels = g_array_new(FALSE, TRUE, sizeof(uint32_t));
    if (!foreign_file_identify(capture, &state->file, error))
        return false;
    capture->info.format = state->file.name;
    return read_header(state, true, error);
}

static bool start(void *opaque, GError **error)
{
    state_t *state = opaque;
    state->levels_given = false;
    state->bytes_read = 0;
    return state->child_is_fresh || read_header(state, false, error);
}

static bool read_edges(void *opaque, wave_builder_t *builder, GError **error)
{
    state_t *state = opaque;
    uint32_t *levels = &g_array_index(state->levels, uint32_t, 0);
    if (!state->levels_given) {
        wave_builder_advance(builder, 0);
        for (guint group = 0; group < state->levels->len; group++)
            wave_builder_set_group(builder, group, levels[group]);
        state->levels_given = true;
    }
    state->child_is_fresh = false;
    const message_t *message = sigrok_child_receive(state->child, error);
    if (!message)
        return false;
    if (message->kind == MESSAGE_END) {
        wave_builder_advance(builder, (wave_time_t)message->value);
        wave_builder_finish(builder);
        return true;
    }
    state->bytes_read = message->value;
    const wave_change_t *changes = (const wave_change_t *)message->body->data;
    for (size_t i = 0; i < message->body->len / sizeof *changes; i++) {
        wave_builder_advance(builder, changes[i].time);
        levels[changes[i].group] ^= changes[i].toggled;
        wave_builder_set_group(builder, changes[i].group, levels[changes[i].group]);
    }
    return true;
}

static double progress(const void *opaque)
{
    const state_t *state = opaque;
    return (double)state->bytes_read / (double)state->file.size;
}

static void close_file(void *opaque)
{
    state_t *state = opaque;
    sigrok_child_stop(state->child);
    foreign_file_clear(&state->file);
    g_clear_pointer(&state->levels, g_array_unref);
}

const wave_format_t sigrok_input_format = {
    .name = "libsigrok",
    .endings = (const char *const[]){".raw", ".wav", ".ad", ".lpf", ".kdt", ".kd1", NULL},
    .sniff = foreign_file_sniff,
    .state_size = sizeof(state_t),
    .open = open_file,
    .start = start,
    .read = read_edges,
    .progress = progress,
    .close = close_file,
};
