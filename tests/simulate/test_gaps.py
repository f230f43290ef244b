"""What a pass says of a gap between the transfers of a user's frame."""
from ledsim_case import FAIL
from simulate_case import SimulateCase

# Each frame is two LEDs, in a transfer each.
HALVES = """
#include "driver/parlio_tx.h"
#include "driver/rmt_tx.h"
#include "driver/spi_master.h"
#include "esp_rom_sys.h"
#include <string.h>

static void set_up(void);
static void send_half(void);

void app_main(void)
{
    set_up();
    for (int frame = 0; frame < 2; frame++) {
        for (int half = 0; half < 2; half++)
            send_half();
        esp_rom_delay_us(1000);
    }
}
"""

PARLIO = """
static parlio_tx_unit_handle_t unit;
static void set_up(void)
{
    parlio_tx_unit_config_t config = {
        .clk_src = PARLIO_CLK_SRC_DEFAULT, .clk_in_gpio_num = -1, .output_clk_freq_hz = 6400000,
        .data_width = 1, .data_gpio_nums = {4}, .clk_out_gpio_num = -1, .valid_gpio_num = -1,
        .trans_queue_depth = 4, .max_transfer_size = 1000};
    ESP_ERROR_CHECK(parlio_new_tx_unit(&config, &unit));
    ESP_ERROR_CHECK(parlio_tx_unit_enable(unit));
}
static void send_half(void)
{
    static uint8_t slots[24 + PADDING];
    memset(slots, 0x03, 24);
    ESP_ERROR_CHECK(parlio_tx_unit_transmit(unit, slots, 8 * sizeof slots,
                                            &(parlio_transmit_config_t){0}));
}
"""

RMT = """
static rmt_channel_handle_t channel;
static rmt_encoder_handle_t encoder;
static void set_up(void)
{
    rmt_tx_channel_config_t config = {.gpio_num = 4, .clk_src = RMT_CLK_SRC_DEFAULT,
        .resolution_hz = 10000000, .mem_block_symbols = 48, .trans_queue_depth = 4};
    rmt_bytes_encoder_config_t bits = {.bit0 = {{3, 1, 9, 0}}, .bit1 = {{8, 1, 4, 0}}};
    ESP_ERROR_CHECK(rmt_new_tx_channel(&config, &channel));
    ESP_ERROR_CHECK(rmt_new_bytes_encoder(&bits, &encoder));
    ESP_ERROR_CHECK(rmt_enable(channel));
}
static void send_half(void)
{
    ESP_ERROR_CHECK(rmt_transmit(channel, encoder, "\\0\\0", 3, &(rmt_transmit_config_t){0}));
}
"""


class Gaps(SimulateCase):
    def test_a_pass_names_its_gap_and_a_value_that_fails(self):
        for driver, assumption in (PARLIO, "parlio-restart"), (RMT, "rmt-restart"):
            with self.subTest(assumption):
                call = "simulate", self.write("main.c", HALVES + driver), "--chip=esp32p4"
                call += ("-DPADDING=0",)
                gap = self.report(*call)["assumed_gap"]
                self.assertEqual((gap["assumption"], gap["assumed_ns"]), (assumption, 3000))
                self.ledsim(*call, f"--assume={assumption}={gap['fails_at_ns']}ns", status=FAIL)
                self.ledsim(*call, f"--assume={assumption}={gap['fails_at_ns'] - 1500}ns")

    def test_a_gap_between_two_frames_is_not_named(self):
        main = self.write("main.c", HALVES + PARLIO)
        report = self.report("simulate", main, "--chip=esp32p4", "-DPADDING=250")
        self.assertEqual(report["lanes"][0]["frames"], 4)
        self.assertNotIn("assumed_gap", report)
