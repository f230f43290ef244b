#include "bench.h"

#include <stdlib.h>
#include <string.h>

/* An encoder has no context of its own. */
static struct {
    ledsim_encoder_t charged;
    void (*encode)(const ledsim_frame_t *frame);
    wave_time_t time;
} costly;

bench_t *bench_new(const char *chip)
{
    bench_t *bench = g_new0(bench_t, 1);
    bench->sim = espsim_default_config(espsim_chip_find(chip));
    bench->sim.time_limit = 60 * WAVE_S;
    return bench;
}

void bench_free(bench_t *bench)
{
    for (size_t i = 0; i < bench->bus_count; i++) {
        for (unsigned lane = 0; lane < LEDSIM_MAX_LANES; lane++)
            g_free((void *)bench->buses[i].strips[lane].pixels);
    }
    recording_clear(&bench->recording);
    g_clear_pointer(&bench->checker, ws_checker_free);
    free(bench->log);
    g_free(bench);
}

/* The small chips have too few free pins for a wide bus, so those with a warning come next. */
int bench_take_pin(bench_t *bench)
{
    size_t skip = bench->pins_used++;
    for (espsim_severity_t severity = ESPSIM_INFO; severity < ESPSIM_ERROR; severity++) {
        for (int pin = 0; pin < ESPSIM_MAX_GPIOS; pin++) {
            if (espsim_check_pin(bench->sim.chip, bench->sim.psram, pin).severity == severity &&
                !skip--)
                return pin;
        }
    }
    fail_msg("no pin is left");
    return -1;
}

static void count_frame(void *user)
{
    bench_bus_t *bus = user;
    bus->frames_done++;
    bus->last_done = espsim_now();
}

bench_bus_t *bench_add(bench_t *bench, bench_init_t *init, unsigned lanes, uint32_t leds,
                       const char *chipset)
{
    bench_bus_t *bus = &bench->buses[bench->bus_count++];
    bus->init = init;
    bus->config =
        (ledsim_config_t){.port = &bus->port.port, .on_frame_done = count_frame, .user = bus};
    bus->wiring.lanes = lanes;
    bus->wiring.unit = init == ledsim_esp_uart_init;
    for (unsigned lane = 0; lane < lanes; lane++) {
        bus->wiring.pins[lane] = bench_take_pin(bench);
        bus->strips[lane] = (ledsim_strip_t){.leds = leds, .chipset = ledsim_chipset_find(chipset)};
    }
    if (init == ledsim_esp_i80_init) {
        int spare = bench_take_pin(bench);
        bus->wiring.spare_pin = LEDSIM_ESP_OPTIONAL_PIN(spare);
    }
    return bus;
}

static size_t channels_of(const ledsim_strip_t *strip)
{
    return strlen(strip->chipset->order);
}

/* The strips of all buses in turn, then NULL. */
static const ledsim_strip_t *strip_at(const bench_t *bench, size_t index)
{
    for (size_t i = 0; i < bench->bus_count; index -= bench->buses[i++].wiring.lanes) {
        if (index < bench->buses[i].wiring.lanes)
            return &bench->buses[i].strips[index];
    }
    return NULL;
}

static uint64_t seed_of(unsigned drawing, size_t lane)
{
    return (drawing * RECORDING_MAX_PINS + lane + 1) * 0x9e3779b97f4a7c15u;
}

ledsim_status_t bench_show(bench_t *bench)
{
    unsigned drawing = bench->drawn++;
    const ledsim_strip_t *strip;
    for (size_t lane = 0; (strip = strip_at(bench, lane)); lane++) {
        uint64_t seed = seed_of(drawing, lane);
        for (size_t i = 0; i < strip->leds * channels_of(strip); i++)
            ((uint8_t *)strip->pixels)[i] = (uint8_t)random_next(&seed);
    }
    for (size_t i = 0; i < bench->bus_count; i++) {
        ledsim_status_t status = ledsim_show(&bench->buses[i].driver);
        if (status)
            return status;
    }
    bench->sent[bench->sent_count++] = drawing;
    return LEDSIM_OK;
}

void bench_two_frames(bench_t *bench)
{
    assert_int_equal(bench_show(bench), LEDSIM_OK);
    assert_int_equal(bench_show(bench), LEDSIM_OK);
}

static void encode_at_a_cost(const ledsim_frame_t *frame)
{
    costly.encode(frame);
    espsim_spend_time(costly.time);
}

static void prepare(const bench_t *bench, bench_bus_t *bus)
{
    assert_int_equal(bus->init(&bus->port, &bus->wiring), LEDSIM_OK);
    if (bench->encode_time) {
        costly.charged = *bus->port.port.encoder;
        costly.encode = costly.charged.encode;
        costly.charged.encode = encode_at_a_cost;
        costly.time = bench->encode_time;
        bus->port.port.encoder = &costly.charged;
    }
    assert_int_equal(ledsim_begin(&bus->driver, &bus->config), LEDSIM_OK);
    for (unsigned lane = 0; lane < bus->wiring.lanes; lane++) {
        ledsim_strip_t *strip = &bus->strips[lane];
        strip->format = (ledsim_pixel_format_t)(LEDSIM_RGB8 + channels_of(strip) - 3);
        strip->pixels = g_malloc0(strip->leds * channels_of(strip));
        assert_int_equal(ledsim_attach(&bus->driver, lane, strip), LEDSIM_OK);
    }
    assert_int_equal(ledsim_prepare(&bus->driver), LEDSIM_OK);
    bus->plan = *ledsim_current_plan(&bus->driver);
}

static void run_script(void *user)
{
    bench_t *bench = user;
    int pins[RECORDING_MAX_PINS];
    size_t count = 0;
    for (bench_bus_t *bus = bench->buses; bus < bench->buses + bench->bus_count; bus++) {
        prepare(bench, bus);
        for (unsigned lane = 0; lane < bus->wiring.lanes; lane++)
            pins[count++] = bus->wiring.pins[lane];
    }
    recording_start(&bench->recording, pins, count);
    bench->script(bench);
    for (size_t i = 0; i < bench->bus_count; i++)
        assert_int_equal(ledsim_end(&bench->buses[i].driver), LEDSIM_OK);
    espsim_spend_time(2 * WAVE_MS);
}

void bench_run(bench_t *bench, void (*script)(bench_t *bench))
{
    size_t log_bytes;
    bench->script = script;
    bench->sim.log = open_memstream(&bench->log, &log_bytes);
    espsim_run(&bench->sim, run_script, bench, &bench->result);
    fclose(bench->sim.log);
    assert_string_equal(bench->result.message, "");
    if (!bench->may_leak)
        assert_int_equal(bench->result.leaked_bytes, 0);
}

typedef struct {
    const bench_t *bench;
    ws_pixel_t *pixels[RECORDING_MAX_PINS];
} expectation_t;

static const ws_pixel_t *expected_frame(void *context, size_t lane, uint64_t frame, size_t *count)
{
    expectation_t *expectation = context;
    const bench_t *bench = expectation->bench;
    const ledsim_strip_t *strip = strip_at(bench, lane);
    unsigned scale = strip->chipset->bits_per_channel == 16 ? 257 : 1;
    *count = frame < bench->sent_count ? strip->leds : 0;
    uint64_t seed = seed_of(*count ? bench->sent[frame] : 0, lane);
    for (uint32_t led = 0; led < *count; led++) {
        ws_pixel_t *pixel = &expectation->pixels[lane][led];
        pixel->led = led;
        for (size_t channel = 0; channel < channels_of(strip); channel++)
            pixel->color.channel[channel] = (uint16_t)((uint8_t)random_next(&seed) * scale);
    }
    return expectation->pixels[lane];
}

void bench_check_from(bench_t *bench, wave_time_t from)
{
    expectation_t expectation = {bench, {NULL}};
    ws_lane_t lanes[RECORDING_MAX_PINS] = {{0}};
    size_t count = bench->recording.pin_count;
    for (size_t i = 0; i < count; i++) {
        const ledsim_strip_t *strip = strip_at(bench, i);
        lanes[i] = (ws_lane_t){.channel = i,
                               .chipset = strip->chipset,
                               .leds = strip->leds,
                               .required = true,
                               .expected_frames = bench->sent_count};
        expectation.pixels[i] = g_new0(ws_pixel_t, strip->leds);
    }
    ws_rules_t rules = {.expected = {expected_frame, &expectation, .exhaustive = true}};
    g_clear_pointer(&bench->checker, ws_checker_free);
    bench->checker = ws_checker_new(lanes, count, &rules);
    recording_replay(&bench->recording, from, bench->recording.end,
                     ws_checker_sink(bench->checker));
    for (size_t i = 0; i < count; i++)
        g_free(expectation.pixels[i]);
}

const ws_result_t *bench_lane(const bench_t *bench, size_t lane)
{
    return ws_checker_result(bench->checker, lane);
}

void assert_lane_passes(const ws_result_t *lane, uint64_t frames)
{
    for (const ws_finding_t *found = lane->findings; found < lane->findings + lane->finding_count;
         found++) {
        if (found->is_error || found->kind == WS_RESET) {
            fail_msg("%s: %s in frame %u at LED %u, %g ns", lane->name, ws_kind_name(found->kind),
                     (unsigned)found->first.place.frame, (unsigned)found->first.place.led,
                     (double)found->first.value / WAVE_NS);
        }
    }
    assert_int_equal(lane->verdict, WS_PASS);
    assert_int_equal(lane->uncut_frames, frames);
}

static bool is_expected(const espsim_note_t *note)
{
    return note->kind == ESPSIM_NOTE_GAP || note->kind == ESPSIM_NOTE_CLOCK ||
           (note->kind == ESPSIM_NOTE_MISUSE && strstr(note->message, " spins ")) ||
           (note->kind == ESPSIM_NOTE_PIN && note->severity != ESPSIM_ERROR);
}

void bench_assert_passes(bench_t *bench)
{
    for (size_t i = 0; i < bench->result.note_count; i++) {
        if (!is_expected(&bench->result.notes[i]))
            fail_msg("%s", bench->result.notes[i].message);
    }
    bench_check_from(bench, 0);
    for (size_t i = 0; i < bench->recording.pin_count; i++) {
        assert_lane_passes(bench_lane(bench, i), bench->sent_count);
        assert_int_equal(bench_lane(bench, i)->pixels_compared,
                         bench->sent_count * strip_at(bench, i)->leds);
    }
    for (size_t i = 0; i < bench->bus_count; i++)
        assert_int_equal(bench->buses[i].frames_done, bench->sent_count);
}
