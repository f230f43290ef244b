"""encode and plan on RMT, and the peripheral that a chip without I80 gets."""
from ledsim_case import FAIL, LedsimCase

RMT = ("encode", "--check-only", "--peripheral", "rmt")


class RmtTest(LedsimCase):
    def test_every_chipset_passes(self):
        for part in self.report("chipsets")["chipsets"]:
            for chip in "esp32s3", "esp32h2":
                with self.subTest(part["name"], chip=chip):
                    self.report(*RMT, "--chip", chip, "--chipset", part["name"], "--leds", 20)

    def test_each_lane_has_its_own_part_and_length(self):
        report = self.report(*RMT, "--chipset", "ws2812,tm1814,ws2816,sk6812-rgbw",
                             "--leds", "40,1,9,17")
        lanes = report["plan"]["buses"][0]["lanes"]
        self.assertEqual([lane["bytes_per_led"] for lane in lanes], [3, 4, 6, 4])
        self.assertEqual(report["plan"]["buffer_bytes"], 256)

    def test_one_block_survives_25_us_and_four_survive_100(self):
        self.report(*RMT, "--rmt-symbols", 48, "--irq-latency", "25us")
        self.report(*RMT, "--rmt-symbols", 192, "--irq-latency", "100us")
        self.report(*RMT, "--rmt-dma", "--leds", 300, "--irq-latency", "1ms")

    def test_a_late_refill_corrupts_the_frame_and_is_named_as_the_cause(self):
        call = (*RMT, "--rmt-symbols", 48, "--irq-latency", "60us")
        report = self.report(*call, status=FAIL)
        self.assertIn("pixel", [finding["kind"] for finding in report["lanes"][0]["findings"]])
        late, = (finding for finding in report["findings"] if finding["kind"] == "late-refill")
        self.assertRegex(late["message"], "30 us late.*deadline is 30 us")
        text = " ".join(self.ledsim(*call, status=FAIL).stdout.split())
        self.assertIn("48 symbols a channel, so a refill is due within 30 us", text)
        self.assertRegex(text, "error frame-length .*? Cause: [^.]*late refill")

    def test_a_fault_that_cannot_reach_it_is_pointed_out(self):
        self.assertIn("no DMA", self.ledsim(*RMT, "--bus-load", 50).stdout)
        self.assertNotIn("no DMA", self.ledsim(*RMT, "--bus-load", 50, "--rmt-dma").stdout)

    def test_what_the_chip_cannot_do_is_refused(self):
        for call, cause in [
                ("--chip esp32c2", "has no rmt peripheral; try --peripheral spi or uart"),
                ("--lanes 5", "at most 4 lanes"),
                ("--rmt-symbols 49", "even number"),
                ("--rmt-symbols 48 --chip esp32", "64 or more on the ESP32"),
                ("--rmt-symbols 386", "384 is the most without --rmt-dma"),
                ("--rmt-symbols 146 --lanes 2", "each of 2 lanes; --rmt-symbols 144 is the most"),
                ("--rmt-symbols 2048 --rmt-dma", "2,?046"),
                ("--rmt-dma --chip esp32c3", "no DMA"),
                ("--rmt-dma --lanes 2", "only one"),
                ("--clock 200kHz", "cannot make a clock.*--clock 40MHz")]:
            with self.subTest(call):
                self.assertRegex(self.refusal(*RMT, *call.split()), cause)
        self.assertIn("only for --peripheral rmt", self.refusal("encode", "--rmt-dma"))

    def test_a_chip_without_i80_gets_its_best_peripheral(self):
        for call, peripheral in [("--chip esp32 --lanes 8 --chipset ws2812", "rmt"),
                                 ("--chip esp32s2", "rmt"), ("--chip esp32c3", "rmt"),
                                 ("--chip esp32c6", "parlio"),
                                 ("--chip esp32c6 --rmt-symbols 96", "rmt"),
                                 ("--chip esp32c2", "spi"), ("--chip esp32c2 --lanes 2", "uart"),
                                 ("--chip esp32p4", "i80")]:
            with self.subTest(call):
                report = self.report("encode", "--check-only", *call.split())
                self.assertEqual(report["plan"]["peripheral"], peripheral)
        self.assertIn("rmt on the ESP32 drives at most 8 lanes",
                      self.refusal("encode", "--chip", "esp32", "--lanes", 9))

    def test_plan_lists_it_after_its_equals_unless_it_is_alone(self):
        def choices(*words):
            return [(choice["peripheral"], choice["warnings"])
                    for choice in self.report("plan", "--leds", 30, *words)["choices"]]

        self.assertEqual([name for name, warnings in choices() if not warnings][-1], "rmt")
        self.assertEqual(choices("--chip", "esp32", "--lanes", 8), [("rmt", [])])
        self.assertNotIn(("rmt", []), choices("--lanes", 4, "--irq-latency", "50us"))
