#include "soc/recorder.h"

#include "kernel/scheduler.h"
#include "soc/pins.h"

#include <string.h>

#define MAX_LINES 24

typedef struct {
    espsim_draw_fn *draw;
    void *context;
    uint32_t lines;
    /* A lookup table from each byte of a mask of lines to the mask of channels that show them. */
    uint32_t channels[MAX_LINES / 8][256];
    /* A short cut past the table: if line k goes only to channel k, the mask of probed lines; else
     * 0. */
    uint32_t straight_lines;
    /* Changes that are drawn and not yet merged, while several units send at once. */
    wave_change_t *queue;
    size_t head, tail;
} unit_t;

static struct {
    unit_t units[ESPSIM_UNITS];
    wave_sink_t *sink;
    bool was_started;
    bool has_begun;
    wave_time_t origin;
    uint64_t sending_pins;
    size_t channel_count;
    wave_channel_t channels[WAVE_GROUP_CHANNELS];
    int gpios[WAVE_GROUP_CHANNELS];
    uint32_t levels; /* of the channels, after the changes so far */
    size_t count;
    wave_change_t changes[2 * ESPSIM_BATCH_CHANGES];
} recorder;
ESPSIM_RUN_STATE(recorder);

void espsim_set_draw_fn(unsigned unit, espsim_draw_fn *draw, void *context)
{
    espsim_set_draw_fn_of_lines(unit, UINT32_MAX, draw, context);
}

void espsim_set_draw_fn_of_lines(unsigned unit, uint32_t lines, espsim_draw_fn *draw, void *context)
{
    recorder.units[unit].draw = draw;
    recorder.units[unit].context = context;
    if (draw)
        recorder.sending_pins |= espsim_pins_of_lines(unit, lines);
}

uint64_t espsim_sending_pins(void)
{
    return recorder.sending_pins;
}

wave_time_t espsim_last_change(void)
{
    return recorder.count ? recorder.origin + recorder.changes[recorder.count - 1].time : 0;
}

uint32_t *espsim_lines(unsigned unit)
{
    return &recorder.units[unit].lines;
}

bool espsim_is_recording(void)
{
    return recorder.sink != NULL;
}

wave_time_t espsim_recorder_origin(void)
{
    return recorder.origin;
}

static void drop_changes(size_t count)
{
    recorder.count -= count;
    memmove(recorder.changes, recorder.changes + count, recorder.count * sizeof(wave_change_t));
}

/* The sink begins only at the first write, because a change at time 0 sets a channel's first level.
 */
static bool begin(GError **error)
{
    if (recorder.count && recorder.changes[0].time == 0) {
        for (size_t i = 0; i < recorder.channel_count; i++)
            recorder.channels[i].starts_high ^= recorder.changes[0].toggled >> i & 1;
        drop_changes(1);
    }
    wave_info_t info = {
        .format = "simulation",
        .channel_count = recorder.channel_count,
        .channels = recorder.channels,
        .resolution_source = WAVE_RESOLUTION_EXACT,
    };
    recorder.has_begun = true;
    return recorder.sink->begin(recorder.sink, &info, error);
}

static bool write_all_but(size_t kept, GError **error)
{
    if (!recorder.has_begun && !begin(error))
        return false;
    size_t count = recorder.count - kept;
    bool written = !count || recorder.sink->write(recorder.sink, recorder.changes, count, error);
    drop_changes(count);
    return written;
}

static _Noreturn void fail(GError *error)
{
    char message[sizeof((espsim_result_t *)NULL)->message];
    g_strlcpy(message, error->message, sizeof message);
    g_error_free(error);
    espsim_stop(ESPSIM_SINK_FAILED, "%s", message);
}

/* Leaves room for a batch. The last change stays, since another may yet come at its time. */
static void make_room(void)
{
    GError *error = NULL;
    if (recorder.count >= ESPSIM_BATCH_CHANGES && !write_all_but(1, &error))
        fail(error);
}

static void append(wave_change_t change)
{
    wave_change_t *last = recorder.count ? &recorder.changes[recorder.count - 1] : NULL;
    if (last && last->time == change.time) {
        last->toggled ^= change.toggled;
        recorder.count -= !last->toggled;
    } else {
        recorder.changes[recorder.count++] = change;
        make_room();
    }
}

/* Turns a unit's changes into the channels' in place, and returns how many are left. */
static size_t translate(const unit_t *unit, wave_change_t *changes, size_t count)
{
    const wave_time_t origin = recorder.origin;
    const uint32_t straight = unit->straight_lines;
    uint32_t flipped = 0;
    wave_change_t *out = changes;
    for (const wave_change_t *in = changes; in < changes + count; in++) {
        uint32_t lines = in->toggled;
        uint32_t toggled = straight ? lines & straight
                                    : unit->channels[0][lines & 255] |
                                          unit->channels[1][lines >> 8 & 255] |
                                          unit->channels[2][lines >> 16];
        *out = (wave_change_t){.time = in->time - origin, .toggled = toggled};
        out += toggled != 0;
        flipped ^= toggled;
    }
    recorder.levels ^= flipped;
    return (size_t)(out - changes);
}

/* Draws until some change reaches a channel. Returns 0 only when the unit has no more by `until`.
 */
static size_t next_changes(unit_t *unit, wave_time_t until, wave_change_t *changes)
{
    size_t count = 0;
    size_t drawn = 1;
    while (!count && drawn && unit->draw) {
        drawn = unit->draw(unit->context, until, changes);
        count = recorder.sink ? translate(unit, changes, drawn) : 0;
    }
    return count;
}

/* The fast path: a single unit draws straight into the recorder's buffer. */
static void catch_up_alone(unit_t *unit, wave_time_t until)
{
    for (;;) {
        wave_change_t *fresh = recorder.changes + recorder.count;
        size_t count = next_changes(unit, until, fresh);
        if (!count)
            return;
        if (recorder.count && fresh[-1].time == fresh->time) {
            append(*fresh);
            memmove(recorder.changes + recorder.count, fresh + 1, --count * sizeof *fresh);
        }
        recorder.count += count;
        make_room();
    }
}

static bool refill(unit_t *unit, wave_time_t until)
{
    if (!unit->queue)
        unit->queue = espsim_alloc(ESPSIM_BATCH_CHANGES * sizeof *unit->queue);
    unit->head = 0;
    unit->tail = next_changes(unit, until, unit->queue);
    return unit->tail > 0;
}

/* A k-way merge of the units' changes, in order of time. */
static void catch_up_together(unit_t **units, size_t count, wave_time_t until)
{
    for (size_t i = count; i-- > 0;)
        if (!refill(units[i], until))
            units[i] = units[--count];
    while (count) {
        size_t first = 0;
        for (size_t i = 1; i < count; i++)
            if (units[i]->queue[units[i]->head].time < units[first]->queue[units[first]->head].time)
                first = i;
        unit_t *unit = units[first];
        append(unit->queue[unit->head++]);
        if (unit->head == unit->tail && !refill(unit, until))
            units[first] = units[--count];
    }
}

bool espsim_any_unit_sends(void)
{
    for (size_t i = 0; i < ESPSIM_UNITS; i++)
        if (recorder.units[i].draw)
            return true;
    return false;
}

void espsim_recorder_catch_up(wave_time_t until)
{
    unit_t *sending[ESPSIM_UNITS];
    size_t count = 0;
    for (size_t i = 0; i < ESPSIM_UNITS; i++)
        if (recorder.units[i].draw)
            sending[count++] = &recorder.units[i];
    if (count == 1)
        catch_up_alone(sending[0], until);
    else
        catch_up_together(sending, count, until);
}

void espsim_recorder_sample(void)
{
    if (!recorder.sink)
        return;
    uint32_t levels = 0;
    for (size_t i = 0; i < recorder.channel_count; i++)
        levels |= (uint32_t)espsim_pin_level(recorder.gpios[i]) << i;
    uint32_t toggled = levels ^ recorder.levels;
    recorder.levels = levels;
    if (toggled)
        append((wave_change_t){.time = espsim_now() - recorder.origin, .toggled = toggled});
}

void espsim_set_lines(unsigned unit, uint32_t levels)
{
    uint32_t *lines = espsim_lines(unit);
    bool changed = *lines != levels;
    *lines = levels;
    if (changed)
        espsim_recorder_sample();
}

static void map_unit(unsigned index)
{
    unit_t *unit = &recorder.units[index];
    uint32_t channels_of_line[MAX_LINES] = {0};
    uint32_t probed = 0;
    bool straight = true;
    for (size_t i = 0; i < recorder.channel_count; i++) {
        unsigned line = espsim_pin_signal(recorder.gpios[i]) - ESPSIM_SIGNAL(index, 0);
        if (line < MAX_LINES) {
            channels_of_line[line] |= 1u << i;
            probed |= 1u << line;
            straight &= line == i;
        }
    }
    unit->straight_lines = straight ? probed : 0;
    for (size_t byte = 0; byte < MAX_LINES / 8; byte++)
        for (unsigned value = 1; value < 256; value++)
            unit->channels[byte][value] = unit->channels[byte][value & (value - 1)] |
                                          channels_of_line[8 * byte + (size_t)__builtin_ctz(value)];
}

void espsim_recorder_rewire(void)
{
    if (!recorder.sink)
        return;
    for (unsigned unit = ESPSIM_UNIT_GPIO + 1; unit < ESPSIM_UNITS; unit++)
        map_unit(unit);
    for (size_t i = 0; i < recorder.channel_count; i++)
        espsim_check_probed_pin(recorder.gpios[i]);
    espsim_recorder_sample();
}

/* A recording starts and ends on a whole microsecond, so that the CPU's cycles do not force a fine
 * timescale on its file. */
static wave_time_t to_whole_microsecond(wave_time_t time)
{
    return (time + WAVE_US - 1) / WAVE_US * WAVE_US;
}

void espsim_record(const espsim_probe_t *probes, size_t count, wave_sink_t *sink)
{
    if (recorder.was_started || count < 1 || count > WAVE_GROUP_CHANNELS)
        espsim_stop(ESPSIM_BAD_CONFIG, "a run takes one recording, of 1 to 32 pins");
    espsim_spend_time(to_whole_microsecond(espsim_now()) - espsim_now());
    const espsim_config_t *config = espsim_config();
    for (size_t i = 0; i < count; i++) {
        espsim_pin_check_t check = espsim_check_pin(config->chip, config->psram, probes[i].gpio);
        if (check.pin_class == ESPSIM_PIN_MISSING)
            espsim_stop(ESPSIM_BAD_CONFIG, "%s", check.reason);
        recorder.gpios[i] = probes[i].gpio;
        recorder.channels[i] =
            (wave_channel_t){.name = probes[i].name, .full_name = probes[i].name};
    }
    recorder.channel_count = count;
    recorder.origin = espsim_now();
    recorder.was_started = true;
    recorder.sink = sink;
    espsim_recorder_rewire();
}

bool espsim_recorder_end(GError **error)
{
    wave_sink_t *sink = recorder.sink;
    wave_time_t end = to_whole_microsecond(espsim_now() - recorder.origin);
    bool ended = !sink || (write_all_but(0, error) && sink->end(sink, end, error));
    recorder.sink = NULL;
    return ended;
}

void espsim_stop_recording(void)
{
    GError *error = NULL;
    if (!espsim_recorder_end(&error))
        fail(error);
}
