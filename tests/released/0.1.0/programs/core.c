/* A port of the user's own, the driver on it, and each encoder called directly. */
#include "expect.h"
#include "ledsim/driver.h"

#include <string.h>

static _Alignas(LEDSIM_BUFFER_ALIGN) uint8_t memory[2][8192];
static const uint8_t *sent;
static uint32_t paused_us;
static bool is_open, is_stuck;

static ledsim_status_t make_clock(const ledsim_port_t *port, uint32_t hz, ledsim_clock_t *clock)
{
    (void)port;
    *clock = (ledsim_clock_t){.source_hz = 80000000, .cycles = 80000000 / hz, .slots = 1};
    return LEDSIM_OK;
}

static ledsim_status_t open_port(ledsim_port_t *port, const ledsim_plan_t *plan, unsigned count,
                                 uint8_t *buffers[2])
{
    (void)port;
    EXPECT(count == 2 && plan->layout.buffer_bytes <= sizeof memory[0]);
    buffers[0] = memory[0];
    buffers[1] = memory[1];
    is_open = true;
    return LEDSIM_OK;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the port contract sets the type */
static ledsim_status_t start(ledsim_port_t *port, const ledsim_plan_t *plan, uint8_t *buffer)
{
    (void)port;
    EXPECT(plan->layout.rows == 1 && ledsim_row_bytes(&plan->layout, 0) >= 9);
    sent = buffer;
    return LEDSIM_OK;
}

static ledsim_status_t await(ledsim_port_t *port, uint32_t timeout_us)
{
    (void)timeout_us;
    if (is_stuck)
        return LEDSIM_ERR_TIMEOUT;
    ledsim_port_frame_done(port);
    return LEDSIM_OK;
}

static void abort_frame(ledsim_port_t *port)
{
    (void)port;
    is_stuck = false;
}

static void close_port(ledsim_port_t *port)
{
    (void)port;
    is_open = false;
}

static void pause_port(ledsim_port_t *port, uint32_t time_us)
{
    (void)port;
    paused_us += time_us;
}

static void count_frame(void *count)
{
    ++*(unsigned *)count;
}

static const ledsim_port_ops_t ops = {.clock = make_clock,
                                      .open = open_port,
                                      .start = start,
                                      .wait = await,
                                      .abort = abort_frame,
                                      .close = close_port,
                                      .pause = pause_port};

static ledsim_port_t port_for(const ledsim_encoder_t *encoder, uint32_t clock_hz)
{
    return (ledsim_port_t){.ops = &ops,
                           .encoder = encoder,
                           .default_clock_hz = clock_hz,
                           .max_transfer_bytes = 8192,
                           .max_lanes = 1,
                           .min_width = 1,
                           .can_idle_high = true};
}

static void use_the_chipset_table(void)
{
    const ledsim_chipset_t *part = ledsim_chipset_find("NeoPixel");
    EXPECT(part && !strcmp(part->name, "ws2812b") && !strcmp(part->order, "GRB"));
    EXPECT(ledsim_chipset_count() >= 35 && !ledsim_chipset_at(ledsim_chipset_count()));
    EXPECT(ledsim_chipset_at(0) == part && !ledsim_chipset_find("no-such-part"));
    EXPECT(!strcmp(ledsim_chipset_source(part)->kind, "datasheet"));
    uint8_t channel_of[LEDSIM_MAX_CHANNELS];
    EXPECT(ledsim_order_parse("WGRB", channel_of) == 4 && !memcmp(channel_of, "\3\1\0\2", 4));
    EXPECT(*ledsim_status_text(LEDSIM_ERR_TIMEOUT));
}

static void use_the_driver(void)
{
    static const ledsim_chipset_t own = {.name = "own",
                                         .t0h = {.min_ns = 250, .max_ns = 550},
                                         .t1h = {.min_ns = 650, .max_ns = 950},
                                         .reset_min_us = 50,
                                         .order = "RGB",
                                         .bits_per_channel = 8};
    static const uint8_t red[3] = {0xff, 0, 0};
    ledsim_port_t port = port_for(&ledsim_spi_encoder, 2500000);
    ledsim_driver_t driver;
    unsigned frames = 0;
    ledsim_config_t config = {.port = &port, .on_frame_done = count_frame, .user = &frames};
    ledsim_strip_t strip = {.pixels = red, .leds = 1, .chipset = ledsim_chipset_find("ws2812")};
    EXPECT(!ledsim_begin(&driver, &config) && !ledsim_attach(&driver, 0, &strip));
    EXPECT(ledsim_attach(&driver, 1, &strip) == LEDSIM_ERR_LANE && !ledsim_current_plan(&driver));
    EXPECT(!ledsim_prepare(&driver) && is_open);
    EXPECT(ledsim_clock_hz(&ledsim_current_plan(&driver)->clock) == 2500000);
    EXPECT(!ledsim_show(&driver) && paused_us >= LEDSIM_DEFAULT_LATCH_US);
    EXPECT(!memcmp(sent, "\x92\x49\x24\xdb\x6d\xb6\x92\x49\x24", 9));

    ledsim_timing_t timing = {.mode = LEDSIM_TIMING_CUSTOM, .triplet = {400, 400, 400}};
    EXPECT(!ledsim_set_chipset(&driver, 0, &own) && !ledsim_set_timing(&driver, 0, timing));
    ledsim_set_brightness(&driver, 127);
    EXPECT(!ledsim_show(&driver) && !memcmp(sent, "\x9b\x6d\xb6\x92", 4));
    EXPECT(!ledsim_wait(&driver, 1000) && !ledsim_busy(&driver) && frames == 2);

    EXPECT(!ledsim_show(&driver));
    is_stuck = true;
    EXPECT(ledsim_busy(&driver) && ledsim_show(&driver) == LEDSIM_ERR_TIMEOUT && !is_stuck);
    ledsim_counters_t counters = ledsim_counters(&driver);
    EXPECT(counters.frames_started == 3 && counters.timeouts == 1 && !counters.failures);
    EXPECT(!ledsim_end(&driver) && !is_open);
}

/* Sends 0x80 as green, at 4 slots a bit: a 1 that is high for 3, and then a 0 that is for 1. */
static ledsim_plan_t encode(const ledsim_encoder_t *encoder, ledsim_pixel_format_t format)
{
    static const uint8_t bytes[5] = {0, 0x80};
    static const uint16_t words[5] = {0, 0x80ff};
    ledsim_strip_t strips[LEDSIM_MAX_LANES] = {
        {.pixels = format < LEDSIM_RGB16 ? (const void *)bytes : words,
         .leds = 1,
         .format = format,
         .chipset = ledsim_chipset_find("ws2812"),
         .order = "GRB"}};
    ledsim_plan_options_t options = {
        .clock_hz = 3200000, .bit_slots = 4, .overclock_permille = 1000, .latch_us = 100};
    ledsim_port_t port = port_for(encoder, 20000000);
    ledsim_plan_t plan;
    EXPECT(!ledsim_plan(&port, &options, strips, &plan) && plan.failed_lane == -1);
    EXPECT(plan.lanes[0].zero_slots == 1 && plan.lanes[0].one_slots == 3 && plan.wire_bytes == 3);
    encoder->encode(
        &(ledsim_frame_t){.plan = &plan, .strips = strips, .buffer = memory[0], .brightness = 255});
    return plan;
}

int main(void)
{
    use_the_chipset_table();
    use_the_driver();
    for (ledsim_pixel_format_t format = LEDSIM_RGB8; format <= LEDSIM_RGBWW16; format++) {
        EXPECT(encode(&ledsim_parallel_encoder, format).layout.width == 1 && memory[0][0] == 0x17);
        EXPECT(encode(&ledsim_spi_encoder, format).layout.width == 1 && memory[0][0] == 0xe8);
        ledsim_plan_t plan = encode(&ledsim_raster_encoder, format);
        EXPECT(!memcmp(memory[0] + plan.layout.lead_slots, "\1\1\1\0\1\0\0\0", 8));
        plan = encode(&ledsim_uart_encoder, format);
        EXPECT(ledsim_uart_data_bits(&plan) == 6 && memory[0][0] == 0x34);
    }
}
