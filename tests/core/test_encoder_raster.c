#include "encoded.h"

static ledsim_port_t raster_port(uint32_t clock_hz)
{
    ledsim_port_t port = paper_port(&ledsim_raster_encoder, clock_hz);
    port.min_width = 8;
    return port;
}

static uint32_t line_pixels(const ledsim_layout_t *layout)
{
    return layout->row_bytes * 8 / layout->width;
}

/* How much longer a line takes than the bits in it. */
static uint32_t stretch_slots(const ledsim_plan_t *plan)
{
    return line_pixels(&plan->layout) + LEDSIM_RASTER_BLANK_SLOTS -
           plan->layout.row_wire_bytes * 8 * plan->bit_slots;
}

static void assert_fits_the_registers(const ledsim_plan_t *plan)
{
    const ledsim_layout_t *layout = &plan->layout;
    uint32_t line_slots = line_pixels(layout) + LEDSIM_RASTER_BLANK_SLOTS;
    assert_in_range(line_slots, 2, 4096);
    assert_in_range(layout->porch_rows, 1, 256);
    assert_in_range(layout->porch_rows + layout->rows, 2, 1024);
    assert_true(layout->rows * layout->row_wire_bytes >= plan->wire_bytes);
    assert_int_equal(layout->buffer_bytes, layout->rows * layout->row_bytes);
    assert_int_equal(layout->frame_slots, (layout->porch_rows + layout->rows) * line_slots);
    uint64_t porch_us = (uint64_t)layout->porch_rows * line_slots * 1000000 / plan->request_hz;
    assert_true(porch_us + plan->pause_us >= plan->latch_us);
}

/* A line is an idle pixel and then its bits. What does not fit in it must be idle. */
static void assert_line_matches(const ledsim_frame_t *frame, uint32_t row, unsigned lane)
{
    const ledsim_layout_t *layout = &frame->plan->layout;
    uint32_t data_slots = layout->row_wire_bytes * 8 * frame->plan->bit_slots;
    uint32_t pixels = line_pixels(layout);
    for (uint32_t x = 0; x <= data_slots || x < pixels; x++) {
        bool wanted = x && x <= data_slots && plain_level(frame, lane, row * data_slots + x - 1);
        uint32_t bit = (row * pixels + x) * layout->width + lane;
        bool sent = x < pixels && frame->buffer[bit / 8] >> bit % 8 & 1;
        if (sent != wanted || (sent && x + 1 == pixels))
            fail_msg("lane %u, line %u, pixel %u of %u", lane, row, x, pixels);
    }
}

static void assert_matches_oracle(const ledsim_frame_t *frame)
{
    for (uint32_t row = 0; row < frame->plan->layout.rows; row++) {
        for (unsigned lane = 0; lane < frame->plan->layout.width; lane++)
            assert_line_matches(frame, row, lane);
    }
}

TEST(any_mix_of_strips_matches_the_oracle)
{
    for (uint64_t round = 0; round < 48; round++) {
        uint64_t seed = round;
        ledsim_port_t port = raster_port(10000000);
        ledsim_strip_t strips[LEDSIM_MAX_LANES] = {{0}};
        uint32_t bit_slots = 3 + (uint32_t)round % 12;
        unsigned lanes = random_between(&seed, 1, round % 3 ? LEDSIM_MAX_LANES : 2);
        for (unsigned lane = 0; lane < lanes; lane++) {
            do
                strips[lane] = strip_of_slots(&seed, 100, bit_slots);
            while (strips[lane].chipset->idles_high);
        }
        ledsim_plan_options_t options = {.latch_us = random_between(&seed, 1, 900)};
        ledsim_plan_t plan = planned(&port, options, strips);
        assert_int_equal(plan.layout.width, lanes > 8 ? 16 : 8);
        assert_fits_the_registers(&plan);
        check_encoded(&port, &plan, strips, &seed, assert_matches_oracle);
    }
}

TEST(a_line_end_stretches_only_a_tail_of_under_three_slots)
{
    static const uint32_t stretch_of_tail[] = {[1] = 2, [2] = 1, [3] = 0, [4] = 0};
    for (uint16_t tail = 1; tail <= 4; tail++) {
        ledsim_port_t port = raster_port(10000000);
        ledsim_strip_t strips[LEDSIM_MAX_LANES] = {
            {.leds = 100,
             .chipset = ledsim_chipset_at(0),
             .timing = {LEDSIM_TIMING_CUSTOM, {300, 500, (uint16_t)(100 * tail)}}}};
        ledsim_plan_t plan = planned(&port, (ledsim_plan_options_t){0}, strips);
        assert_int_equal(stretch_slots(&plan), stretch_of_tail[tail]);
    }
}

TEST(every_length_fits_the_registers_and_wastes_little_time)
{
    ledsim_port_t port = raster_port(6400000);
    for (uint32_t leds = 1; leds <= 21824; leds += leds < 300 ? 1 : 97) {
        ledsim_strip_t strips[LEDSIM_MAX_LANES] = {{.leds = leds, .chipset = ledsim_chipset_at(0)}};
        ledsim_plan_t plan = planned(&port, (ledsim_plan_options_t){0}, strips);
        assert_fits_the_registers(&plan);
        assert_int_equal(stretch_slots(&plan), 0);
        uint32_t least_us = leds * 30 + 300;
        assert_in_range(plan.frame_us, least_us, least_us + least_us / 25);
    }
}

TEST(a_long_latch_is_part_porch_and_part_pause)
{
    ledsim_port_t port = raster_port(6400000);
    ledsim_strip_t strips[LEDSIM_MAX_LANES] = {{.leds = 64, .chipset = ledsim_chipset_at(0)}};
    ledsim_plan_t plan =
        planned(&port, (ledsim_plan_options_t){.latch_us = LEDSIM_MAX_LATCH_US}, strips);
    assert_fits_the_registers(&plan);
    assert_int_equal(plan.layout.porch_rows, 256);
    assert_int_equal(plan.frame_us, 64 * 30 + LEDSIM_MAX_LATCH_US);
}

TEST(a_strip_that_needs_more_lines_than_there_are_is_refused)
{
    ledsim_port_t port = raster_port(6400000);
    ledsim_strip_t strips[LEDSIM_MAX_LANES] = {{.leds = 21824, .chipset = ledsim_chipset_at(0)}};
    ledsim_plan_t plan = planned(&port, (ledsim_plan_options_t){0}, strips);
    assert_fits_the_registers(&plan);
    strips[0].leds++;
    ledsim_plan_options_t options = {.clock_hz = 6400000};
    assert_int_equal(ledsim_plan(&port, &options, strips, &plan), LEDSIM_ERR_TOO_LONG);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_mix_of_strips_matches_the_oracle),
        cmocka_unit_test(a_line_end_stretches_only_a_tail_of_under_three_slots),
        cmocka_unit_test(every_length_fits_the_registers_and_wastes_little_time),
        cmocka_unit_test(a_long_latch_is_part_porch_and_part_pause),
        cmocka_unit_test(a_strip_that_needs_more_lines_than_there_are_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
