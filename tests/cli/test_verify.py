"""Which channels verify checks, how, and the shape of its reports."""
import random

from drawn_lanes import edges, frame, samples, write_sr
from led_lines import Line, vcd
from ledsim_case import FAIL, INCONCLUSIVE, LedsimCase


def clock():
    line = Line(rest=10)
    for _ in range(500):
        line.pulse(25, 25)
    return line


def enable():
    return Line(rest=1000).pulse(500_000, 1000)


def kinds(report):
    return {lane["name"]: [f["kind"] for f in lane["findings"]] for lane in report["lanes"]}


class Lanes(LedsimCase):
    def verify(self, lines, *words, **how):
        return self.report("verify", self.write("a.vcd", vcd(*lines)), *words, **how)

    def test_other_channels_are_skipped_with_the_reason(self):
        lines = [clock(), Line().frame(2), Line(), enable()]
        report = self.verify(lines)
        self.assertEqual(kinds(report), {"D1": []})
        self.assertEqual([(s["name"], s["reason"].split(",")[0]) for s in report["skipped"]],
                         [("D0", "a clock"), ("D2", "constant"), ("D3", "too slow for LED bits")])
        self.assertIn("Skipped D2: constant", self.ledsim("verify", "a.vcd").stdout)

    def test_led_data_that_is_far_too_slow_is_a_lane_and_other_slow_signals_are_not(self):
        uart, pwm = Line(), Line()
        for byte in b"a line of debug text":
            for bit in f"0{byte:08b}1":
                uart.hold(int(bit), 8681)
        for step in range(60):
            pwm.pulse(10_000 + 300 * step, 30_000 - 300 * step)
        slow = Line(7000, 16_000, 25_000).frame(1)
        report = self.verify([Line().frame(1), slow, uart, pwm], status=FAIL)
        self.assertIn("stuck-high", kinds(report)["D1"])
        self.assertEqual([skipped["name"] for skipped in report["skipped"]], ["D2", "D3"])

    def test_an_undriven_channel_is_not_said_to_be_low(self):
        lines = [Line().frame(1), Line(rest=0).hold("z", 1000)]
        self.assertIn("unknown level", self.verify(lines)["skipped"][0]["reason"])
        finding, = self.verify(lines, "--lanes", 2, status=FAIL)["lanes"][1]["findings"]
        self.assertIn("its level is unknown", finding["message"])

    def test_a_capture_with_no_lane_is_refused(self):
        self.write("a.vcd", vcd(clock(), Line(), enable()))
        for command in "verify", "decode":
            self.assertIn("D0 is too fast, D1 is constant and D2 is too slow",
                          self.refusal(command, "a.vcd"))

    def test_a_named_channel_is_checked_whatever_it_carries(self):
        report = self.verify([clock(), Line(), Line().frame(1)], "--channels", "D1,D0", status=FAIL)
        self.assertEqual(kinds(report)["D1"], ["no-data"])
        self.assertIn("glitch", kinds(report)["D0"])

    def test_lists_count_lanes_and_not_channels(self):
        lines = [Line(), Line().frame(3), enable(), Line(250, 700).frame(4), Line().frame(3)]
        report = self.verify(lines, "--chipset", "WS2812,ws2816", "--leds", "3,2")
        self.assertEqual([(lane["name"], lane["chipset"], lane["leds"])
                          for lane in report["lanes"]],
                         [("D1", "ws2812b", 3), ("D3", "ws2816", 2), ("D4", "ws2812b", 3)])

    def test_a_lane_that_is_called_for_must_have_data(self):
        self.write("pixels.csv", "frame,lane,led,color\n0,1,0,#a512c3\n")
        for words in ["--lanes", 2], ["--chipset", "ws2812:2"], ["--expect", "pixels.csv"]:
            self.assertEqual(kinds(self.verify([Line().frame(1)], *words, status=FAIL)),
                             {"D0": [], "(lane 1)": ["no-data"]})

    def test_a_dead_lane_between_live_ones_keeps_its_number(self):
        lines = [Line(), Line().frame(1), Line(), Line().frame(3), Line()]
        report = self.verify(lines, "--lanes", 3, "--leds", "1,2,3", status=FAIL)
        self.assertEqual(kinds(report), {"D1": [], "D2": ["no-data"], "D3": []})

    def test_a_lane_beyond_those_called_for_is_still_checked(self):
        report = self.verify([Line().frame(1), Line(t0h=100).frame(1)], "--lanes", 1, status=FAIL)
        self.assertIn("t0h", kinds(report)["D1"])

    def test_lanes_beyond_the_first_32_are_checked(self):
        lines = [Line().frame(1) for _ in range(39)] + [Line(t1h=951).frame(1)]
        report = self.verify(lines, status=FAIL)
        self.assertEqual([lane["verdict"] for lane in report["lanes"]], ["pass"] * 39 + ["fail"])

    def test_the_capture_takes_its_worst_verdict(self):
        lines = [Line().frame(1), Line(t0h=260).frame(1)]
        self.assertEqual(self.verify(lines, "--resolution", "20ns", status=INCONCLUSIVE)["verdict"],
                         "inconclusive")
        self.verify(lines + [Line(t0h=200).frame(1)], "--resolution", "20ns", status=FAIL)

    def test_expected_pixels_follow_the_lanes(self):
        lines = [Line(), Line().frame(2)]
        self.write("pixels.csv", "frame,lane,led,color\n0,0,1,#a512c3\n")
        lane = self.verify(lines, "--expect", "pixels.csv")["lanes"][0]
        self.assertIn("Only 1 of 2 pixels were compared", lane["notes"][0])
        self.write("pixels.csv", "frame,lane,led,color\n0,0,1,#a512c2\n")
        report = self.verify(lines, "--expect", "pixels.csv", status=FAIL)
        self.assertEqual(report["lanes"][0]["findings"][0]["first"],
                         {"frame": 0, "led": 1, "bit": 23, "time_ns": 458750, "value_ns": 0,
                          "color": "#a512c3", "expected": "#a512c2"})

    def test_eight_bit_colours_are_widened_for_a_16_bit_part(self):
        self.write("pixels.csv", "frame,lane,led,color\n0,0,0,#020103\n")
        line = Line(250, 700).send([1, 1, 2, 2, 3, 3]).latch()
        report = self.verify([line], "--chipset", "ws2816", "--expect", "pixels.csv")
        self.assertEqual(report["lanes"][0]["pixels_compared"], 1)

    def test_json_figures(self):
        line = Line().send([0, 0]).pulse(580, 700).send([0]).latch()
        report = self.verify([line], "--order", "grb", status=FAIL)
        self.assertEqual((report["schema"], report["resolution_ns"]), (1, 0))
        lane = report["lanes"][0]
        self.assertEqual(lane["t0h"], {"count": 25, "min_ns": 350, "max_ns": 580, "mean_ns": 359.2,
                                       "margin_ns": -30, "allowed_min_ns": 250,
                                       "allowed_max_ns": 550})
        self.assertEqual((lane["t1h"]["count"], lane["t1h"]["mean_ns"]), (0, None))
        self.assertEqual(lane["findings"][0]["first"],
                         {"frame": 0, "led": 0, "bit": 16, "time_ns": 420000, "value_ns": 580})

    def test_names_stay_text(self):
        self.write("a.vcd", vcd(Line(t0h=100).frame(1)).encode().replace(b"D0", b'%s"\x1b[2J\xff'))
        self.assertIn('%s"', self.report("verify", "a.vcd", status=FAIL)["lanes"][0]["name"])
        self.assertNotIn("\x1b", self.ledsim("verify", "a.vcd", status=FAIL).stdout)

    def test_wrong_options_are_refused(self):
        self.write("a.vcd", vcd(Line().frame(1)))
        for words, cause in [("--chipset ws2821", "unknown chipset"),
                             ("--chipset ws2812,", "empty item"),
                             ("--chipset ws2812:0", "from 1 to 1024"),
                             ("--chipset ws2812:1000,ws2811:25", "more than 1024"),
                             ("--chipset ws2812:3 --lanes 2", "make 3 lanes"),
                             ("--leds 3,x", "'x' is not a number"), ("--leds 0", "from 1 to"),
                             ("--order RGG", "once each"), ("--max-gap 20", "--max-gap"),
                             ("--expect none.csv", "none.csv")]:
            with self.subTest(words):
                self.assertIn(cause, self.refusal("verify", "a.vcd", *words.split()))


class SlowSampling(LedsimCase):
    """A healthy signal never fails for being sampled slowly."""

    def verify(self, pulses, chipset, rate_hz, **how):
        path = write_sr(self.folder / "a.sr", samples([edges(pulses, 300_007)], rate_hz), rate_hz)
        return self.report("verify", path, "--chipset", chipset, **how)

    def test_levels_that_fall_between_samples(self):
        data = random.Random(3).randbytes(30)
        for chipset, zero, one in [("ws2812b-v5", (225, 990), (600, 615)),
                                   ("apa106", (350, 1361), (1490, 221))]:
            with self.subTest(chipset):
                pulses = frame(data, zero, one)
                self.verify(pulses, chipset, 500_000_000)
                lane, = self.verify(pulses, chipset, 4_000_000, status=INCONCLUSIVE)["lanes"]
                self.assertLess(lane["bits"], 240)
                self.assertIn("pulses may be missing", lane["inconclusive"])

    def test_lost_pulses_do_not_excuse_a_gap_or_a_stuck_line(self):
        for level, kind in enumerate(["stuck-high", "gap"]):
            pulses = frame(random.Random(3).randbytes(30), (225, 990), (600, 615))
            pulses[100][level] = 30_000
            self.assertIn(kind, kinds(self.verify(pulses, "ws2812b-v5", 4_000_000,
                                                  status=FAIL))["D0"])

    def test_a_bit_that_was_never_sent_is_still_an_error(self):
        for zero in (250, 1000), (300, 990):
            pulses = frame(random.Random(3).randbytes(30), zero, (750, 600))
            report = self.verify(pulses[1:], "ws2812b-v5", 4_000_000, status=FAIL)
            self.assertEqual(kinds(report), {"D0": ["partial-pixel"]})

    def test_a_misread_setting_in_a_preamble(self):
        pulses = frame(b"\x00\x01\x02\x03\xff\xfe\xfd\xfc" + bytes(4), (405, 856), (800, 461))
        path = self.folder / "a.sr"
        for lead in range(300_000, 300_200, 8):
            write_sr(path, samples([edges(pulses, lead)], 5_000_000, idle=1), 5_000_000)
            self.ledsim("verify", path, "--chipset", "tm1814", status=INCONCLUSIVE)
