"""What verify tells someone at a bench."""
import random

from led_lines import Line, vcd
from ledsim_case import FAIL, INCONCLUSIVE, LedsimCase


def paused(leds, pause, times):
    line = Line()
    for _ in range(times):
        line.leds(leds).hold(0, pause)
    return line.frame(leds)


class Messages(LedsimCase):
    def lane(self, line, options=""):
        self.write("a.vcd", vcd(line))
        return self.report("verify", "a.vcd", *options.split(), status=None)["lanes"][0]

    def says(self, line, kind, *phrases, options="", never=None):
        """Both in JSON and in the text."""
        message = {f["kind"]: f["message"] for f in self.lane(line, options)["findings"]}[kind]
        done = self.ledsim("verify", "a.vcd", *options.split(), status=None)
        text = " ".join(done.stdout.split())
        for phrase in phrases:
            self.assertIn(phrase, message)
            self.assertIn(phrase, text)
        if never:
            self.assertNotIn(never, message)

    def test_first_and_worst(self):
        line = Line().frame(1).leds(2).pulse(560, 700).send([0]).pulse(590, 700).leds(1)
        self.says(line, "t0h", "T0H is 560 ns where ws2812b allows 250 to 550 ns",
                  "First in frame 1, LED 2, bit 0, at 890 us",
                  "worst is 590 ns, in frame 1, LED 2, bit 9", "2 of 66 zeros, in 1 of 2 frames",
                  "read such a 0 as a 1", "interrupt", never="fits")

    def test_spacing_in_leds(self):
        self.says(paused(136, 30_000, 2), "gap", "after every 136 LEDs", "transfer")

    def test_spacing_in_time(self):
        line = Line()
        for tick in range(4):
            line.send(bytes(99))
            for _ in range(tick % 2):
                line.pulse(350, 900)
            line.hold(0, 400_000 + 1_000_000 * (tick + 1) - line.now)
        self.says(line.leds(1), "stall", "ms", "timer interrupt", "every 1.00")

    def test_the_strips_length_tells_a_short_reset_from_a_stall(self):
        self.says(paused(3, 30_000, 1), "gap", "too short a reset", "at least 50 us",
                  options="--leds 3")
        self.says(paused(3, 45_000, 1), "gap", "transfer", options="--leds 6", never="too short a")
        self.says(paused(3, 60_000, 2), "gap", "too short a reset", "--leds tells them apart",
                  options="--chipset ws2812b-v5")

    def test_a_latch_so_short_that_it_is_only_a_stall(self):
        self.says(paused(3, 10_000, 2), "frame-length", "too short a reset", options="--leds 3")
        self.assertIn("1 frame of 9 LEDs",
                      self.ledsim("verify", "a.vcd", "--leds", 3, status=FAIL).stdout)

    def test_a_clock_that_is_off(self):
        self.says(Line(525, 1200, 1875).frame(2), "t1h", "clock is off", "1.50 times", "533 kHz")
        self.says(Line(175, 400, 625).frame(2), "t0h", "clock is off", "0.50 times")
        line = Line().frame(2)
        line.highs, line.period = (560, 1280), 2000
        self.says(line.frame(2), "t0h", "for part of the capture", "1.60 times")
        self.says(Line(t1h=1000).frame(2), "t1h", "all 20 ones", never="clock is off")

    def test_timing_for_another_part(self):
        self.says(Line(500, 2000, 2500).frame(2), "t1h", "fits tm1803 and ucs1903")
        self.says(Line(400, 750).frame(2), "t0h", "fits ws2812b", options="--chipset ws2816")
        self.says(Line(100, 800).frame(2), "t0h", "ledsim plan", never="fits")

    def test_ones_that_a_slower_part_reads_as_long_zeros(self):
        line = Line(360, 800).send(bytes(299) + b"\x01").latch()
        self.says(line, "t0h", "another part", "ws2812b", options="--chipset ucs1903",
                  never="interrupt")

    def test_widths_that_scatter(self):
        chance, line = random.Random(2), Line()
        for _ in range(480):
            high = chance.randrange(220, 450)
            line.pulse(high, 1250 - high)
        self.says(line.latch(), "t0h", "edges jitter")

    def test_a_high_that_never_ends(self):
        self.says(Line().frame(1).hold(1, 90_000), "stuck-high", "the last 90 us of the capture")

    def test_a_short_bit(self):
        self.says(Line(300, 600, 1200).frame(1), "period", "833 kHz", "bit longer",
                  options="--chipset ws2811")

    def test_the_table_fits_80_columns_and_numbers_keep_their_units(self):
        line = Line(250, 1000).leds(1).pulse(500, 750).pulse(750, 500).send([0] * 22).latch()
        self.write("a.vcd", vcd(line).replace("D0", "DATA_IN"))
        text = self.ledsim("verify", "a.vcd", "--resolution", "250ns", status=None).stdout
        self.assertLessEqual(max(map(len, text[text.index("Lane "):].splitlines()[:2])), 80)
        self.assertIn("Chipset: ws2812b", text)
        for length in range(70, 100):
            path = self.write("a" * length + ".vcd", vcd(line)).name
            self.assertNotRegex(self.ledsim("verify", path, status=None).stdout, r"\d\n *us")

    def test_frames_that_fit_another_size_of_led(self):
        self.says(Line().send(bytes(16)).latch(), "partial-pixel", "--order GRBW")
        self.says(Line().frame(4), "frame-length", "--order GRBW", options="--leds 3")
        self.says(Line().frame(3), "partial-pixel", "24 bits an LED", options="--order GRBW",
                  never="--order")
        self.says(Line().send(bytes(7)).latch(), "partial-pixel", "2 LEDs and 8 bits", never="fits")

    def test_a_wrong_colour_order(self):
        self.write("pixels.csv", "frame,lane,led,color\n0,0,0,#12c3a5\n")
        self.says(Line().frame(1), "pixel", "#a512c3 where #12c3a5 was expected", "--order RBG",
                  options="--expect pixels.csv")
        self.ledsim("verify", "a.vcd", "--expect", "pixels.csv", "--order", "RBG")

    def test_a_missing_frame(self):
        self.write("pixels.csv", "frame,lane,led,color\n7,0,0,#000000\n")
        self.says(Line().frame(1), "pixel", "Frame 7, LED 0 is missing", "only 1 frame",
                  options="--expect pixels.csv")

    def test_levels_on_a_part_that_idles_high(self):
        self.says(Line().frame(3), "inverted", "rests low", "--invert", options="--chipset tm1829")
        self.says(Line().frame(3).inverted(), "inverted", "upside down", "give --invert")
        self.says(Line().frame(3).inverted(), "preamble", "opens with 12 A5 C3 12 A5 C3",
                  "FF FF FF", options="--chipset tm1914")

    def test_revisions_that_fit(self):
        self.assertEqual(self.lane(paused(1, 60_000, 1))["fits"],
                         ["ws2812b-350", "ws2812-original"])
        # A 0 that is stretched into a revision's window for a 1 does not fit it.
        line = Line().leds(1).pulse(590, 700).leds(1)
        self.assertEqual(self.lane(line)["fits"], [])

    def test_the_rate_that_is_said_to_settle_it_does(self):
        line = Line(t0h=300).frame(2)
        self.assertIn("50 MHz or more", self.lane(line, "--resolution 100ns")["inconclusive"])
        self.assertEqual(self.lane(line, "--resolution 20ns")["verdict"], "pass")
        self.assertIn("likely fails",
                      self.lane(Line(200).frame(2), "--resolution 100ns")["inconclusive"])
        self.assertIn("no whole pixel", self.lane(Line().send([1]))["inconclusive"])
        self.write("a.vcd", vcd(line))
        text = self.ledsim("verify", "a.vcd", "--resolution", "1us", status=INCONCLUSIVE).stdout
        self.assertIn("pulses may be missing", text)
        self.assertIn("from --resolution", text)

    def test_an_unchecked_length_is_owned_up_to(self):
        self.assertIn("not checked", self.lane(Line().frame(1))["notes"][0])
        self.assertNotIn("not checked", str(self.lane(Line().frame(1), "--leds 1")["notes"]))

    def test_many_faults_on_many_lanes_stay_short(self):
        chance = random.Random(1)
        lines = [Line() for _ in range(32)]
        for line in lines:
            for _ in range(300):
                line.pulse(chance.randrange(100, 1200), chance.randrange(200, 1200))
        self.write("a.vcd", vcd(*lines))
        text = self.ledsim("verify", "a.vcd", status=FAIL).stdout
        self.assertLess(len(text.splitlines()), 32 + 50)
        self.assertIn("error t0h on D0 to D31", text)
