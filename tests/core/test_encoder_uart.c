#include "encoded.h"

/* Sends each character as a UART would, start and stop bits included. */
static void assert_matches_oracle(const ledsim_frame_t *frame)
{
    const ledsim_plan_t *plan = frame->plan;
    uint32_t data_bits = plan->bit_slots == 4 ? 6 : 8;
    bool inverted = !plan->idle_high;
    uint32_t slot = 0;
    for (uint32_t i = 0; i < plan->layout.last_row_bytes; i++) {
        assert_int_equal(frame->buffer[i] >> data_bits, 0);
        uint32_t framed = (uint32_t)frame->buffer[i] << 1 | 1u << (data_bits + 1);
        for (uint32_t bit = 0; bit < data_bits + 2; bit++, slot++) {
            if (((framed >> bit & 1u) != inverted) != plain_level(frame, 0, slot))
                fail_msg("slot %u of %u a bit", slot, plan->bit_slots);
        }
    }
    assert_int_equal(slot, plan->wire_bytes * 8 * plan->bit_slots);
    assert_int_equal(slot, plan->layout.frame_slots);
}

TEST(both_framings_match_the_oracle)
{
    for (uint64_t round = 0; round < 200; round++) {
        uint64_t seed = round;
        uint32_t bit_slots = 4 + round % 2;
        ledsim_port_t port = paper_port(&ledsim_uart_encoder, 4000000);
        ledsim_strip_t strips[LEDSIM_MAX_LANES] = {strip_of_slots(&seed, 250, bit_slots)};
        ledsim_plan_t plan = planned(&port, (ledsim_plan_options_t){0}, strips);
        assert_int_equal(ledsim_uart_data_bits(&plan), round % 2 ? 8 : 6);
        check_encoded(&port, &plan, strips, &seed, assert_matches_oracle);
    }
}

/* Green goes first, and 0x1b holds the pairs 00, 01, 10 and 11. */
TEST(the_table_follows_the_plan)
{
    static const uint8_t color[] = {0x00, 0x1b, 0x00};
    ledsim_port_t port = paper_port(&ledsim_uart_encoder, 3200000);
    assert_opens_with(&port, (ledsim_plan_options_t){0}, color,
                      (const uint8_t[]){0x37, 0x07, 0x34, 0x04}, 4);
    assert_opens_with(&port, (ledsim_plan_options_t){.clock_hz = 4000000}, color,
                      (const uint8_t[]){0xce, 0x8e, 0xcc, 0x8c}, 4);
}

TEST(an_led_is_12_characters_and_the_latch_is_a_pause)
{
    ledsim_port_t port = paper_port(&ledsim_uart_encoder, 3200000);
    ledsim_strip_t strips[LEDSIM_MAX_LANES] = {{.leds = 100, .chipset = ledsim_chipset_at(0)}};
    ledsim_plan_t plan = planned(&port, (ledsim_plan_options_t){0}, strips);
    assert_int_equal(plan.layout.last_row_bytes, 1200);
    assert_int_equal(plan.pause_us, 300);
    assert_int_equal(plan.frame_us, 3300);
}

TEST(what_a_uart_cannot_send_is_refused)
{
    ledsim_port_t port = paper_port(&ledsim_uart_encoder, 3200000);
    ledsim_strip_t strips[LEDSIM_MAX_LANES] = {{.leds = 100, .chipset = ledsim_chipset_at(0)}};
    ledsim_plan_t plan;
    for (uint32_t slots = 3; slots <= 6; slots += 3) {
        ledsim_plan_options_t options = {.bit_slots = slots};
        assert_int_equal(ledsim_plan(&port, &options, strips, &plan), LEDSIM_ERR_SLOTS);
    }
    port.max_transfer_bytes = 1199;
    assert_int_equal(ledsim_plan(&port, &(ledsim_plan_options_t){0}, strips, &plan),
                     LEDSIM_ERR_TOO_LONG);
    strips[1] = strips[0];
    assert_int_equal(ledsim_plan(&port, &(ledsim_plan_options_t){0}, strips, &plan),
                     LEDSIM_ERR_LANE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_framings_match_the_oracle),
        cmocka_unit_test(the_table_follows_the_plan),
        cmocka_unit_test(an_led_is_12_characters_and_the_latch_is_a_pause),
        cmocka_unit_test(what_a_uart_cannot_send_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
