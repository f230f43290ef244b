#include "formats/sr/mixed.h"

#include "io/bounds.h"
#include "stream/builder_state.h"
#include "stream/tracks/analog.h"

typedef struct {
    wave_track_t track;
    wave_archive_t *archive;
    const sr_layout_t *layout;
    sr_logic_t *logic;
    wave_builder_t *builder; /* each toggled bit of its changes becomes an event */
    size_t next_change;
    size_t started_channels;
    bool is_high[8 * SR_MAX_UNIT_SIZE];
} logic_track_t;

typedef struct {
    wave_volts_t volts;
    wave_archive_t *archive;
    GArray *members;
    wave_member_reader_t reader;
} member_volts_t;

static void logic_close(wave_track_t *track)
{
    sr_logic_free(((logic_track_t *)track)->logic);
    wave_builder_free(((logic_track_t *)track)->builder);
}

static bool logic_start(wave_track_t *track, GError **error)
{
    logic_track_t *self = (logic_track_t *)track;
    logic_close(track);
    self->logic = sr_logic_new(self->archive, self->layout);
    self->builder = wave_builder_new(track->channel_count);
    self->next_change = self->started_channels = 0;
    while (!self->builder->has_left_start)
        if (!sr_logic_read(self->logic, self->builder, error))
            return false;
    return true;
}

static void set_level(logic_track_t *self, size_t channel, bool is_high, wave_event_t *event)
{
    self->is_high[channel] = is_high;
    event->channel = channel;
    event->level = is_high ? WAVE_HIGH : WAVE_LOW;
}

static bool logic_next(wave_track_t *track, wave_event_t *event, GError **error)
{
    logic_track_t *self = (logic_track_t *)track;
    wave_builder_t *builder = self->builder;
    if (self->started_channels < track->channel_count) {
        size_t channel = self->started_channels++;
        uint32_t levels = builder->groups[channel / WAVE_GROUP_CHANNELS].at_start.level;
        set_level(self, channel, levels & wave_channel_bit(channel), event);
        event->time = builder->start;
        return true;
    }
    while (self->next_change == builder->count && !builder->is_finished) {
        self->next_change = builder->count = 0;
        if (!sr_logic_read(self->logic, builder, error))
            return false;
        track->progress = sr_logic_progress(self->logic);
    }
    if (self->next_change == builder->count) {
        *event = (wave_event_t){.time = builder->time, .is_end = true};
        return true;
    }
    wave_change_t *change = &builder->changes[self->next_change];
    size_t channel = wave_first_channel(change->group, change->toggled);
    set_level(self, channel, !self->is_high[channel], event);
    event->time = change->time;
    change->toggled &= change->toggled - 1;
    self->next_change += change->toggled == 0;
    return true;
}

void sr_add_logic_track(wave_tracks_t *tracks, wave_archive_t *archive, const sr_layout_t *layout)
{
    logic_track_t *self = g_new0(logic_track_t, 1);
    self->track = (wave_track_t){logic_start, logic_next, logic_close, layout->probes->len, 0};
    self->archive = archive;
    self->layout = layout;
    wave_tracks_add(tracks, &self->track);
}

static bool volts_rewind(wave_volts_t *volts, GError **error)
{
    (void)error;
    member_volts_t *self = (member_volts_t *)volts;
    wave_member_reader_start_series(&self->reader, self->archive, self->members);
    return true;
}

static bool volts_read(wave_volts_t *volts, void *buffer, size_t size, GError **error)
{
    size_t got; /* always `size`, since the reader checks each member's stated size */
    return wave_member_reader_read(&((member_volts_t *)volts)->reader, buffer, size, &got, error);
}

static void volts_close(wave_volts_t *volts)
{
    member_volts_t *self = (member_volts_t *)volts;
    wave_member_reader_stop(&self->reader);
    g_array_unref(self->members);
}

bool sr_add_analog_track(wave_tracks_t *tracks, wave_archive_t *archive, const sr_layout_t *layout,
                         uint64_t number, wave_capture_t *capture, GError **error)
{
    g_autofree char *name = g_strdup_printf("analog-1-%" G_GUINT64_FORMAT, number);
    uint64_t count;
    g_autoptr(GArray) members = sr_find_samples(archive, name, sizeof(float), &count, error);
    if (!members)
        return false;
    if (!sr_ends_in_range(layout, count))
        return WAVE_FAIL_MEMBER(archive, name, WAVE_TOO_LATE, error);
    member_volts_t *self = g_new(member_volts_t, 1);
    *self = (member_volts_t){.volts = {volts_rewind, volts_read, volts_close, count, layout->start,
                                       1, layout->samplerate_hz},
                             .archive = archive,
                             .members = g_steal_pointer(&members)};
    const wave_channel_t *last = &capture->info.channels[capture->info.channel_count - 1];
    return wave_tracks_add_analog(tracks, &self->volts, last->name, capture, error);
}
