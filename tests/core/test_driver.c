/* The driver against a port that logs its calls, a letter each: o open, e encode, s start,
 * w wait, a abort, p pause, c close. */
#include <string.h>

#include "ledsim/driver.h"
#include "paper_port.h"
#include "testing.h"

static struct {
    ledsim_port_t port;
    ledsim_port_ops_t ops;
    ledsim_encoder_t encoder;
    ledsim_layout_t layout; /* for keep_the_layout() */
    ledsim_driver_t driver;
    _Alignas(4) uint8_t buffers[2][32768];
    uint8_t pixels[2][3];
    char log[64];
    const uint8_t *streaming;
    const uint8_t *last_sent;
    ledsim_status_t open_result, start_result, wait_result;
    unsigned frames_done;
    /* What the latest calls were given. */
    unsigned buffer_count;
    uint32_t idle_high, timeout_us, pause_us;
    bool primed;
} rig;

static void note(char call)
{
    rig.log[strlen(rig.log)] = call;
}

static ledsim_status_t open_port(ledsim_port_t *port, const ledsim_plan_t *plan, unsigned count,
                                 uint8_t *buffers[2])
{
    (void)port;
    note('o');
    rig.buffer_count = count;
    rig.idle_high = plan->idle_high;
    assert_true(plan->layout.buffer_bytes <= sizeof rig.buffers[0]);
    for (unsigned i = 0; i < count; i++)
        buffers[i] = rig.buffers[i];
    return rig.open_result;
}

static void encode(const ledsim_frame_t *frame)
{
    note('e');
    rig.primed = frame->primed;
    assert_ptr_not_equal(frame->buffer, rig.streaming);
    ledsim_parallel_encoder.encode(frame);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the port contract sets the type */
static ledsim_status_t start(ledsim_port_t *port, const ledsim_plan_t *plan, uint8_t *buffer)
{
    (void)port;
    (void)plan;
    note('s');
    assert_null(rig.streaming);
    if (!rig.start_result)
        rig.streaming = rig.last_sent = buffer;
    return rig.start_result;
}

static ledsim_status_t await(ledsim_port_t *port, uint32_t timeout_us)
{
    note('w');
    rig.timeout_us = timeout_us;
    if (rig.wait_result != LEDSIM_ERR_TIMEOUT)
        rig.streaming = NULL;
    if (!rig.wait_result)
        ledsim_port_frame_done(port);
    return rig.wait_result;
}

static void abort_frame(ledsim_port_t *port)
{
    (void)port;
    note('a');
    rig.streaming = NULL;
}

static void close_port(ledsim_port_t *port)
{
    (void)port;
    note('c');
    assert_null(rig.streaming);
}

static void pause_port(ledsim_port_t *port, uint32_t time_us)
{
    (void)port;
    note('p');
    rig.pause_us = time_us;
    assert_true(time_us >= LEDSIM_DEFAULT_LATCH_US);
}

static void count_frame(void *count)
{
    ++*(unsigned *)count;
}

static void assert_calls(const char *calls)
{
    assert_string_equal(rig.log, calls);
    memset(rig.log, 0, sizeof rig.log);
}

static void assert_show(ledsim_status_t status, const char *calls)
{
    assert_int_equal(ledsim_show(&rig.driver), status);
    assert_calls(calls);
}

/* Leaves one frame in flight. */
static void begin(bool single_buffer)
{
    memset(&rig, 0, sizeof rig);
    rig.ops = (ledsim_port_ops_t){paper_clock, open_port,          start, await, abort_frame,
                                  close_port,  .pause = pause_port};
    rig.encoder = ledsim_parallel_encoder;
    rig.encoder.encode = encode;
    rig.port = paper_port(&rig.encoder, 20000000);
    rig.port.ops = &rig.ops;
    rig.port.min_width = 8;
    ledsim_config_t config = {.port = &rig.port,
                              .on_frame_done = count_frame,
                              .user = &rig.frames_done,
                              .single_buffer = single_buffer};
    ledsim_strip_t strip = {.pixels = rig.pixels, .leds = 2, .chipset = ledsim_chipset_at(0)};
    assert_int_equal(ledsim_begin(&rig.driver, &config), LEDSIM_OK);
    assert_int_equal(ledsim_attach(&rig.driver, 0, &strip), LEDSIM_OK);
    assert_show(LEDSIM_OK, "oeps");
}

static size_t first_pulse_slots(void)
{
    return strlen((const char *)rig.last_sent);
}

TEST(the_next_frame_is_encoded_while_the_last_streams)
{
    begin(false);
    assert_show(LEDSIM_OK, "ews");
    assert_show(LEDSIM_OK, "ews");
    assert_int_equal(ledsim_end(&rig.driver), LEDSIM_OK);
    assert_calls("wc");
    assert_int_equal(rig.frames_done, 3);
    assert_null(ledsim_current_plan(&rig.driver));
    assert_show(LEDSIM_ERR_STATE, "");
}

TEST(a_single_buffer_is_encoded_only_once_it_is_free)
{
    begin(true);
    assert_int_equal(rig.buffer_count, 1);
    assert_show(LEDSIM_OK, "wes");
}

TEST(a_wait_that_times_out_leaves_the_frame_alone)
{
    begin(false);
    rig.wait_result = LEDSIM_ERR_TIMEOUT;
    assert_true(ledsim_busy(&rig.driver));
    assert_int_equal(rig.timeout_us, 0);
    assert_int_equal(ledsim_wait(&rig.driver, 10), LEDSIM_ERR_TIMEOUT);
    assert_int_equal(rig.timeout_us, 10);
    rig.wait_result = LEDSIM_OK;
    assert_int_equal(ledsim_wait(&rig.driver, 10), LEDSIM_OK);
    assert_false(ledsim_busy(&rig.driver));
    assert_calls("www");
}

TEST(timing_and_brightness_change_in_both_buffers_from_the_next_frame)
{
    begin(false);
    assert_show(LEDSIM_OK, "ews");
    assert_int_equal(first_pulse_slots(), 7);
    ledsim_timing_t timing = {LEDSIM_TIMING_CUSTOM, {250, 650, 400}};
    assert_int_equal(ledsim_set_timing(&rig.driver, 0, timing), LEDSIM_OK);
    for (int i = 0; i < 2; i++) {
        assert_show(LEDSIM_OK, "ews");
        assert_int_equal(first_pulse_slots(), 5);
    }
    rig.pixels[0][1] = 0xff;
    assert_show(LEDSIM_OK, "ews");
    assert_int_equal(first_pulse_slots(), 18);
    ledsim_set_brightness(&rig.driver, 127);
    assert_show(LEDSIM_OK, "ews");
    assert_int_equal(first_pulse_slots(), 5);
}

TEST(a_chipset_of_another_size_reopens_the_port_between_frames)
{
    begin(false);
    assert_int_equal(ledsim_set_chipset(&rig.driver, 0, ledsim_chipset_find("ws2816")), LEDSIM_OK);
    assert_null(ledsim_current_plan(&rig.driver));
    rig.open_result = LEDSIM_ERR_NO_MEMORY;
    /* With no clock given, it would go on to try slower ones. */
    rig.driver.config.options.clock_hz = rig.port.default_clock_hz;
    assert_show(LEDSIM_ERR_NO_MEMORY, "wco");
    rig.open_result = LEDSIM_OK;
    assert_show(LEDSIM_OK, "oeps");
    assert_int_equal(ledsim_current_plan(&rig.driver)->wire_bytes, 12);
}

TEST(a_refused_change_changes_nothing)
{
    begin(false);
    assert_int_equal(ledsim_set_chipset(&rig.driver, 0, NULL), LEDSIM_ERR_ARGUMENT);
    assert_int_equal(ledsim_set_chipset(&rig.driver, 1, ledsim_chipset_at(0)), LEDSIM_ERR_STATE);
    assert_int_equal(ledsim_attach(&rig.driver, 16, NULL), LEDSIM_ERR_LANE);
    ledsim_strip_t strip = {.leds = 2, .chipset = &ledsim_chipset_ws2812b};
    assert_int_equal(ledsim_attach(&rig.driver, 0, &strip), LEDSIM_ERR_ARGUMENT);
    strip.pixels = rig.pixels;
    rig.port.max_lanes = 4;
    assert_int_equal(ledsim_attach(&rig.driver, 4, &strip), LEDSIM_ERR_LANE);
    assert_show(LEDSIM_OK, "ews");
}

TEST(after_any_failure_a_whole_latch_precedes_the_next_frame)
{
    begin(false);
    rig.start_result = LEDSIM_ERR_TRANSFER;
    assert_show(LEDSIM_ERR_TRANSFER, "ews");
    rig.start_result = LEDSIM_OK;
    assert_show(LEDSIM_OK, "eps");

    rig.wait_result = LEDSIM_ERR_TIMEOUT;
    assert_show(LEDSIM_ERR_TIMEOUT, "ewa");
    assert_show(LEDSIM_OK, "eps");

    /* Seen first by busy, which cannot report it. */
    rig.wait_result = LEDSIM_ERR_TRANSFER;
    assert_false(ledsim_busy(&rig.driver));
    assert_show(LEDSIM_ERR_TRANSFER, "we");
    assert_show(LEDSIM_OK, "eps");

    ledsim_counters_t counters = ledsim_counters(&rig.driver);
    assert_int_equal(counters.frames_started, 4);
    assert_int_equal(counters.failures, 2);
    assert_int_equal(counters.timeouts, 1);
}

TEST(buffers_outlive_a_frame_that_cannot_be_stopped)
{
    begin(false);
    rig.ops.abort = NULL;
    rig.wait_result = LEDSIM_ERR_TIMEOUT;
    assert_show(LEDSIM_ERR_TIMEOUT, "ew");
    assert_int_equal(ledsim_end(&rig.driver), LEDSIM_ERR_TIMEOUT);
    assert_calls("w");
    rig.wait_result = LEDSIM_OK;
    assert_int_equal(ledsim_end(&rig.driver), LEDSIM_OK);
    assert_calls("wpc");
}

static void change_to(const ledsim_chipset_t *chipset)
{
    assert_int_equal(ledsim_set_chipset(&rig.driver, 0, chipset), LEDSIM_OK);
}

TEST(a_new_idle_level_alone_reopens_the_port)
{
    ledsim_chipset_t inverted = ledsim_chipset_ws2812b;
    inverted.idles_high = true;
    begin(false);
    change_to(&inverted);
    assert_show(LEDSIM_OK, "wcoeps");
    assert_int_equal(rig.idle_high, 1);
    change_to(&ledsim_chipset_ws2812b);
    assert_show(LEDSIM_OK, "wcoeps");
    assert_int_equal(rig.idle_high, 0);
}

static ledsim_status_t keep_the_layout(const ledsim_port_t *port, ledsim_plan_t *plan)
{
    (void)port;
    plan->layout = rig.layout;
    return LEDSIM_OK;
}

static void assert_prepare_reopens(void)
{
    assert_int_equal(ledsim_prepare(&rig.driver), LEDSIM_OK);
    assert_non_null(strstr(rig.log, "co"));
    memset(rig.log, 0, sizeof rig.log);
}

TEST(a_new_lane_clock_or_bit_length_reopens_the_port_even_with_the_same_layout)
{
    begin(false);
    rig.layout = ledsim_current_plan(&rig.driver)->layout;
    rig.encoder.lay_out = keep_the_layout;
    ledsim_strip_t strip = {.pixels = rig.pixels, .leds = 2, .chipset = &ledsim_chipset_ws2812b};
    assert_int_equal(ledsim_attach(&rig.driver, 1, &strip), LEDSIM_OK);
    assert_prepare_reopens();

    rig.port.default_clock_hz--;
    change_to(&ledsim_chipset_ws2812b);
    assert_prepare_reopens();

    change_to(&ledsim_chipset_ucs1903);
    assert_prepare_reopens();
}

/* A buffer holds at most 1 ms of the latch, so all longer resets give the same layout. */
static ledsim_chipset_t part_with_reset(uint16_t reset_us)
{
    ledsim_chipset_t chipset = ledsim_chipset_ws2812b;
    chipset.reset_min_us = reset_us;
    return chipset;
}

TEST(a_part_with_a_longer_reset_gets_a_whole_latch_before_its_first_frame)
{
    const ledsim_chipset_t quick = part_with_reset(1000);
    const ledsim_chipset_t slow = part_with_reset(5000);
    begin(false);
    change_to(&quick);
    assert_show(LEDSIM_OK, "wcoeps");
    change_to(&slow);
    assert_show(LEDSIM_OK, "ewps");
    assert_int_equal(rig.pause_us, 5000);

    /* From then on, the pause is only what the buffer lacks. */
    assert_show(LEDSIM_OK, "ewps");
    assert_in_range(rig.pause_us, 3990, 4000);
}

TEST(a_frames_latch_is_not_shortened_by_what_follows_it)
{
    const ledsim_chipset_t quick = part_with_reset(1000);
    const ledsim_chipset_t slow = part_with_reset(5000);
    begin(false);
    change_to(&slow);
    assert_show(LEDSIM_OK, "wcoeps");
    change_to(&quick);
    rig.wait_result = LEDSIM_ERR_TRANSFER;
    assert_show(LEDSIM_ERR_TRANSFER, "ew");
    assert_show(LEDSIM_OK, "eps");
    assert_true(rig.pause_us >= 3990);
}

TEST(each_buffer_is_written_whole_once_for_each_plan)
{
    begin(false);
    for (int plan = 0; plan < 2; plan++) {
        change_to(&ledsim_chipset_ws2812b);
        for (int frame = 0; frame < 4; frame++) {
            assert_show(LEDSIM_OK, "ews");
            assert_int_equal(rig.primed, frame >= 2);
        }
    }
}

TEST(show_waits_for_twice_the_frame_and_250_ms_unless_told_otherwise)
{
    begin(false);
    assert_show(LEDSIM_OK, "ews");
    assert_int_equal(rig.timeout_us, 2 * ledsim_current_plan(&rig.driver)->frame_us + 250000);
    assert_int_equal(ledsim_end(&rig.driver), LEDSIM_OK);
    assert_calls("wc");

    ledsim_config_t config = {.port = &rig.port, .timeout_us = 77};
    ledsim_strip_t strip = {.pixels = rig.pixels, .leds = 2, .chipset = &ledsim_chipset_ws2812b};
    assert_int_equal(ledsim_begin(&rig.driver, &config), LEDSIM_OK);
    assert_int_equal(ledsim_attach(&rig.driver, 0, &strip), LEDSIM_OK);
    assert_show(LEDSIM_OK, "oeps");
    assert_show(LEDSIM_OK, "ews");
    assert_int_equal(rig.timeout_us, 77);
}

TEST(a_port_with_no_encoder_is_refused)
{
    ledsim_driver_t driver;
    ledsim_port_t port = paper_port(NULL, 20000000);
    assert_int_equal(ledsim_begin(&driver, &(ledsim_config_t){.port = &port}), LEDSIM_ERR_ARGUMENT);
    assert_int_equal(ledsim_show(&driver), LEDSIM_ERR_STATE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_next_frame_is_encoded_while_the_last_streams),
        cmocka_unit_test(a_single_buffer_is_encoded_only_once_it_is_free),
        cmocka_unit_test(a_wait_that_times_out_leaves_the_frame_alone),
        cmocka_unit_test(timing_and_brightness_change_in_both_buffers_from_the_next_frame),
        cmocka_unit_test(a_chipset_of_another_size_reopens_the_port_between_frames),
        cmocka_unit_test(a_refused_change_changes_nothing),
        cmocka_unit_test(after_any_failure_a_whole_latch_precedes_the_next_frame),
        cmocka_unit_test(buffers_outlive_a_frame_that_cannot_be_stopped),
        cmocka_unit_test(a_new_idle_level_alone_reopens_the_port),
        cmocka_unit_test(a_new_lane_clock_or_bit_length_reopens_the_port_even_with_the_same_layout),
        cmocka_unit_test(a_part_with_a_longer_reset_gets_a_whole_latch_before_its_first_frame),
        cmocka_unit_test(a_frames_latch_is_not_shortened_by_what_follows_it),
        cmocka_unit_test(each_buffer_is_written_whole_once_for_each_plan),
        cmocka_unit_test(show_waits_for_twice_the_frame_and_250_ms_unless_told_otherwise),
        cmocka_unit_test(a_port_with_no_encoder_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
