#include "matcher.h"

#include "wave/quantity.h"
#include "wave/reader.h"

/* The channels that toggle at one time. The unknown plane is the upper half. */
typedef struct {
    wave_time_t time;
    uint64_t toggled;
} moment_t;

typedef struct {
    wave_sink_t sink;
    match_t match;
    char *message;

    wave_reader_t *golden;
    const wave_change_t *unread;
    size_t unread_count;

    moment_t open;      /* the new stream's latest; more changes at its time may follow */
    bool has_begun;     /* the first edge has come; both count their time from it */
    wave_time_t origin; /* the new stream's first edge */
    wave_time_t shift;  /* from the new stream's time to the golden's */
    wave_time_t last;   /* the latest edge that both have, in the new stream's time */
} matcher_t;

static uint64_t toggles_of(const wave_change_t *change)
{
    return (uint64_t)change->toggled
           << (change->plane == WAVE_PLANE_LEVEL ? 0 : WAVE_GROUP_CHANNELS);
}

/* Keeps only the first mismatch. Takes ownership of the message. */
static void conclude(matcher_t *matcher, match_t match, char *message)
{
    if (matcher->match != MATCH_SAME) {
        g_free(message);
        return;
    }
    matcher->match = match;
    matcher->message = message;
}

/* NULL at the golden's end, or where it breaks off. */
static const wave_change_t *peek_golden(matcher_t *matcher)
{
    g_autoptr(GError) error = NULL;
    if (!matcher->unread_count &&
        !wave_read(matcher->golden, &matcher->unread, &matcher->unread_count, &error)) {
        conclude(matcher, MATCH_UNREADABLE, g_strdup(error->message));
        return NULL;
    }
    return matcher->unread_count ? matcher->unread : NULL;
}

/* Once the golden has ended, this returns a moment in which nothing toggles. */
static moment_t take_golden_moment(matcher_t *matcher)
{
    moment_t moment = {0};
    const wave_change_t *change;
    while ((change = peek_golden(matcher)) && (!moment.toggled || change->time == moment.time)) {
        moment = (moment_t){change->time, moment.toggled | toggles_of(change)};
        matcher->unread++;
        matcher->unread_count--;
    }
    return moment;
}

static void match_open_moment(matcher_t *matcher)
{
    moment_t fresh = matcher->open;
    moment_t golden = take_golden_moment(matcher);
    if (!matcher->has_begun) {
        matcher->has_begun = true;
        matcher->origin = fresh.time;
        matcher->shift = golden.time - fresh.time;
    }
    golden.time -= matcher->shift;
    if (golden.toggled == fresh.toggled && (!fresh.toggled || golden.time == fresh.time)) {
        matcher->last = fresh.toggled ? fresh.time : matcher->last;
        return;
    }
    moment_t first =
        !fresh.toggled || (golden.toggled && golden.time < fresh.time) ? golden : fresh;
    if (golden.time == fresh.time)
        first.toggled = golden.toggled ^ fresh.toggled;
    conclude(
        matcher, MATCH_DIFFERENT,
        g_strdup_printf(
            "lane %d: its edges first differ %s after the waveform's first",
            g_bit_nth_lsf((uint32_t)(first.toggled | first.toggled >> WAVE_GROUP_CHANNELS), -1),
            wave_show_time(first.time - matcher->origin).text));
}

static void match_channels(matcher_t *matcher, const wave_info_t *fresh)
{
    const wave_info_t *golden = wave_info(matcher->golden);
    if (golden->channel_count != fresh->channel_count) {
        conclude(matcher, MATCH_DIFFERENT,
                 g_strdup_printf("the number of lanes, %zu, became %zu", golden->channel_count,
                                 fresh->channel_count));
        return;
    }
    /* Only a capture can have more lanes than one group holds, and diff then compares them. */
    if (fresh->channel_count > WAVE_GROUP_CHANNELS)
        conclude(matcher, MATCH_DIFFERENT,
                 g_strdup("it has too many lanes to compare edge for edge"));
    for (size_t i = 0; i < fresh->channel_count; i++) {
        const wave_channel_t *before = &golden->channels[i];
        const wave_channel_t *after = &fresh->channels[i];
        if (!g_str_equal(before->name, after->name)) {
            conclude(
                matcher, MATCH_DIFFERENT,
                g_strdup_printf("lane %zu: its name, %s, became %s", i, before->name, after->name));
        } else if (before->starts_high != after->starts_high ||
                   before->starts_unknown != after->starts_unknown) {
            conclude(matcher, MATCH_DIFFERENT,
                     g_strdup_printf("lane %zu: it starts at another level", i));
        }
    }
}

static bool begin(wave_sink_t *sink, const wave_info_t *info, GError **error G_GNUC_UNUSED)
{
    matcher_t *matcher = (matcher_t *)sink;
    if (matcher->match == MATCH_SAME)
        match_channels(matcher, info);
    return true;
}

static bool write_changes(wave_sink_t *sink, const wave_change_t *changes, size_t count,
                          GError **error G_GNUC_UNUSED)
{
    matcher_t *matcher = (matcher_t *)sink;
    for (size_t i = 0; i < count && matcher->match == MATCH_SAME; i++) {
        if (matcher->open.toggled && changes[i].time != matcher->open.time) {
            match_open_moment(matcher);
            matcher->open.toggled = 0;
        }
        matcher->open =
            (moment_t){changes[i].time, matcher->open.toggled | toggles_of(&changes[i])};
    }
    return true;
}

static bool end(wave_sink_t *sink, wave_time_t end_time, GError **error G_GNUC_UNUSED)
{
    matcher_t *matcher = (matcher_t *)sink;
    if (matcher->match == MATCH_SAME && matcher->open.toggled)
        match_open_moment(matcher);
    matcher->open.toggled = 0;
    if (matcher->match == MATCH_SAME)
        match_open_moment(matcher);
    if (matcher->match != MATCH_SAME)
        return true;
    wave_time_t before = wave_end_time(matcher->golden) - matcher->shift - matcher->last;
    wave_time_t after = end_time - matcher->last;
    /* A simulation ends on a whole microsecond, so a shift by part of one shows at its end too. */
    bool is_rounding = matcher->shift % WAVE_US && ABS(before - after) < WAVE_US;
    if (before != after && !is_rounding) {
        conclude(matcher, MATCH_DIFFERENT,
                 g_strdup_printf("the idle time after the last edge, %s, became %s",
                                 wave_show_time(before).text, wave_show_time(after).text));
    }
    return true;
}

static void free_matcher(wave_sink_t *sink)
{
    matcher_t *matcher = (matcher_t *)sink;
    if (matcher->golden)
        wave_close(matcher->golden);
    g_free(matcher->message);
    g_free(matcher);
}

wave_sink_t *matcher_new(const char *golden_path)
{
    matcher_t *matcher = g_new0(matcher_t, 1);
    matcher->sink = (wave_sink_t){begin, write_changes, end, free_matcher};
    g_autoptr(GError) error = NULL;
    matcher->golden = wave_open(&golden_path, 1, &(wave_read_options_t){0}, &error);
    if (!matcher->golden)
        conclude(matcher, MATCH_UNREADABLE, g_strdup(error->message));
    return &matcher->sink;
}

match_t matcher_result(const wave_sink_t *sink, const char **message)
{
    const matcher_t *matcher = (const matcher_t *)sink;
    *message = matcher->message;
    return matcher->match;
}
