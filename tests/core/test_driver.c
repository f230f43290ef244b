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
    ledsim_driver_t driver;
    _Alignas(4) uint8_t buffers[2][16384];
    uint8_t pixels[2][3];
    char log[64];
    const uint8_t *streaming;
    const uint8_t *last_sent;
    ledsim_status_t open_result, start_result, wait_result;
    unsigned frames_done;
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
    assert_true(plan->layout.buffer_bytes <= sizeof rig.buffers[0]);
    for (unsigned i = 0; i < count; i++)
        buffers[i] = rig.buffers[i];
    return rig.open_result;
}

static void encode(const ledsim_frame_t *frame)
{
    note('e');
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
    (void)timeout_us;
    note('w');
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
    rig.ops = (ledsim_port_ops_t){paper_clock, open_port,  start,     await,
                                  abort_frame, close_port, pause_port};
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
    assert_show(LEDSIM_ERR_STATE, "");
}

TEST(a_single_buffer_is_encoded_only_once_it_is_free)
{
    begin(true);
    assert_show(LEDSIM_OK, "wes");
}

TEST(a_wait_that_times_out_leaves_the_frame_alone)
{
    begin(false);
    rig.wait_result = LEDSIM_ERR_TIMEOUT;
    assert_true(ledsim_busy(&rig.driver));
    assert_int_equal(ledsim_wait(&rig.driver, 10), LEDSIM_ERR_TIMEOUT);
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
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
