"""The clock that the driver finds by itself, and what a pass says of the gaps that it rests on."""
import random
import re

from ledsim_case import FAIL, PASS, LedsimCase


class ClockCase(LedsimCase):
    def encode(self, call, *more, status=PASS):
        return self.report("encode", "--check-only", *call.split(), *more, status=status)


class DefaultClockTest(ClockCase):
    def test_it_avoids_a_gap_that_would_latch(self):
        call = "--chip esp32h2 --peripheral spi --chipset ws2813 --leds"
        self.assertEqual(self.encode(call, 500)["plan"]["clock_hz"], 16000000)
        self.assertEqual(self.encode(call, 533)["plan"]["transfers"], 1)

    def test_a_gap_that_the_part_allows_keeps_the_usual_clock(self):
        report = self.encode("--chip esp32h2 --peripheral spi --chipset ws2813-2016 --leds 4000")
        self.assertEqual(report["plan"]["transfers"], 2)
        self.assertNotIn("may latch", str(report["findings"]))

    def test_where_no_clock_passes_it_still_sends_and_warns(self):
        report = self.encode("--chip esp32h2 --peripheral spi --leds 4000", status=FAIL)
        self.assertEqual(report["plan"]["buses"][0]["requested_clock_hz"], 2500000)
        self.assertIn("may latch", str(report["findings"]))

    def test_it_slows_down_to_fit_memory_unless_a_clock_is_given(self):
        call = "--chip esp32c6 --peripheral parlio --lanes 9 --leds 500"
        self.assertEqual(self.encode(call)["plan"]["clock_hz"], 2500000)  # the most margin
        self.assertIn("a slower --clock", self.refusal("encode", *call.split(), "--clock", "8MHz"))

    def test_two_buses_that_share_memory_both_slow_down(self):
        call = "--chip esp32 --peripheral spi --chipset ws2811-400 --leds"
        alone, both = self.encode(call, 4500), self.encode(call, "4500,4500")
        self.assertLess(both["plan"]["clock_hz"], alone["plan"]["clock_hz"])
        self.assertNotIn("max_buffer_bytes", str(alone["notes"]))
        self.assertIn("max_buffer_bytes", str(both["notes"]))
        self.assertIn("beside spi2's", self.refusal("encode", *call.split(), "8000,8000"))

    def test_the_s2s_host_that_cannot_read_psram_gets_internal_ram_first(self):
        report = self.encode("--chip esp32s2 --peripheral spi --leds 4400,4400 --clock 5MHz")
        self.assertEqual([(bus["name"], bus["memory"]) for bus in report["plan"]["buses"]],
                         [("spi3", "sram"), ("spi2", "quad")])

    def test_it_works_wherever_plan_has_a_choice(self):
        parts = "ws2812b ws2813 ws2816 ws2811-400 sk6812-rgbw tm1803 tm1814 gs1903".split()
        buses = [("esp32h2", "spi", 1), ("esp32p4", "spi", 1), ("esp32c2", "spi", 1),
                 ("esp32", "spi", 2), ("esp32c2", "uart", 1), ("esp32h2", "parlio", 5)]
        draw = random.Random(1)
        choices = 0
        for chip, peripheral, lanes in buses * 2:
            call = (f"--chip {chip} --peripheral {peripheral} --lanes {lanes} "
                    f"--chipset {draw.choice(parts)} --leds {draw.randint(500, 2000)}")
            if self.ledsim("plan", *call.split(), status=None).returncode == PASS:
                choices += 1
                with self.subTest(call):
                    self.encode(call)
        self.assertGreater(choices, len(buses))


class AssumedGapTest(ClockCase):
    def test_runs_confirm_the_failing_value_and_the_gapless_clock(self):
        for call in ("--peripheral parlio --lanes 9 --leds 150",
                     "--peripheral parlio --lanes 9 --leds 300 --chipset tm1803",
                     "--peripheral parlio --lanes 9 --leds 150 --chipset tm1914,tm1814",
                     "--peripheral parlio --lanes 9 --leds 150 --max-gap 12us --irq-latency 4us",
                     "--peripheral spi --chipset ws2813 --leds 900 --clock 16MHz"):
            with self.subTest(call):
                gap = self.encode(call)["assumed_gap"]
                setting = gap["assumption"] + "={}ns"
                self.encode(call, "--assume", setting.format(gap["fails_at_ns"]), status=FAIL)
                self.encode(call, "--assume", setting.format(gap["fails_at_ns"] - 600))
                gapless = self.encode(call.replace(" --clock 16MHz", ""),
                                      "--clock", gap["gapless_clock_hz"])
                self.assertEqual(gapless["plan"]["transfers"], 1)
                self.assertNotIn("assumed_gap", gapless)

    def test_the_text_gives_options_that_work_as_they_are_typed(self):
        call = "--peripheral parlio --lanes 9 --leds 150"
        text = " ".join(self.ledsim("encode", "--check-only", *call.split()).stdout.split())
        self.assertIn("rests on an assumed gap of 5 us between the transfers", text)
        self.encode(call, *re.search(r"(--assume) (\S+),", text).groups(), status=FAIL)
        self.encode(call, *re.search(r"(--clock) (\S+)", text).groups())

    def test_it_says_when_no_clock_avoids_the_gap_and_nothing_on_a_failure(self):
        call = "--peripheral spi --leds 4000"
        self.assertIsNone(self.encode(call)["assumed_gap"]["gapless_clock_hz"])
        self.assertNotIn("assumed_gap", self.encode(call, "--chip", "esp32h2", status=FAIL))


class ChipTest(ClockCase):
    def test_the_esp32_sends_on_three_uarts(self):
        report = self.encode("--chip esp32 --peripheral uart --lanes 3")
        self.assertEqual([bus["name"] for bus in report["plan"]["buses"]],
                         ["uart1", "uart2", "uart0"])

    def test_slow_psram_fails_eight_lanes_with_the_drivers_warning(self):
        call = "--lanes 8 --memory quad --psram-speed"
        self.assertEqual(self.encode(call, "80MHz")["findings"], [])
        report = self.encode(call, "40MHz", status=FAIL)
        self.assertIn("CONFIG_SPIRAM_SPEED", str(report["findings"]))

    def test_plans_choices_keep_the_psram_speed_and_own_to_their_gaps(self):
        call = "plan --peripheral i80 --lanes 8 --memory quad --psram-speed 40MHz"
        for choice in self.report(*call.split())["choices"]:
            self.assertIn("40MHz", choice["encode"])
            self.assertLessEqual(choice["bus_bytes_per_second"], 15000000)
        call = "plan --chip esp32c6 --peripheral parlio --lanes 9 --leds".split()
        self.assertIn("assumed gap", self.ledsim(*call, 600).stdout)
        self.assertNotIn("assumed gap", self.ledsim(*call, 4).stdout)

    def test_plan_refuses_a_malformed_value_even_where_nothing_fits(self):
        call = "plan --chip esp32c3 --lanes 16 --irq-latency".split()
        self.ledsim(*call, "5us", status=FAIL)
        self.assertIn("--irq-latency", self.refusal(*call, "soon"))

    def test_what_a_chip_cannot_do_is_named(self):
        for call, cause in {"--chip esp32 --peripheral i80": "I80 bus on I2S",
                            "--chip esp32s2 --peripheral i2s": "i2s is not simulated",
                            "--chip esp32 --peripheral spi --pins 34": "only an input",
                            "--chip esp32 --peripheral spi --memory quad": "cannot read PSRAM",
                            "--chip esp32s2 --peripheral spi --lanes 2 --memory quad": "spi3",
                            "--chip esp32c2 --peripheral uart --clock 3.2MHz": "cannot make",
                            "--chip esp32c2 --peripheral spi --psram-speed 40M": "no PSRAM",
                            "--psram-speed 50MHz": "40MHz, 80MHz, 120MHz"}.items():
            with self.subTest(call):
                self.assertIn(cause, self.refusal("encode", *call.split()))
        self.assertIn("I80 bus on I2S", self.ledsim("plan", "--chip", "esp32").stdout)
