"""A strip that is all black or all white has one width, so it gives the least to go by."""
import random

from led_lines import LATCH, Line, vcd
from ledsim_case import FAIL, INCONCLUSIVE, PASS, LedsimCase

BLACK, WHITE = bytes(12), b"\xff" * 12


def strip(data, *timing):
    line = Line(*timing)
    for _ in range(3):
        line.send(data).latch()
    return line


def resting_high(data):
    line = Line(rest=0).hold(1, LATCH)
    for _ in range(3):
        line.hold(0, 1_000).send(data).hold(1, LATCH)
    return line


def ringing(data):
    line = Line()
    for _ in range(3):
        for bit in "".join(f"{byte:08b}" for byte in data):
            high = line.highs[int(bit)]
            line.pulse(high, 30).pulse(25, line.period - high - 55)
        line.latch()
    return line


def strobe():
    line = Line(rest=10_000)
    for _ in range(8):
        line.pulse(2_000, 150_000)
    return line


class OneColorCase(LedsimCase):
    def lanes(self, dump, options="", status=PASS):
        self.write("a.vcd", dump)
        return self.report("verify", "a.vcd", *options.split(), status=status)["lanes"]


class FindingLanes(OneColorCase):
    def test_a_broken_strip_is_a_lane_beside_a_healthy_one(self):
        healthy = strip(b"\x12\xa5\xc3" * 4)
        for data in BLACK, WHITE:
            for cause, line in [("inverted", strip(data).inverted()),
                                ("idles-high", resting_high(data)),
                                ("ringing", ringing(data))]:
                with self.subTest(cause, data=data):
                    broken = self.lanes(vcd(healthy, line), "--lanes 1", FAIL)[1]
                    self.assertEqual(broken["findings"][0]["cause"], cause)

    def test_clocks_near_the_bit_rate_are_no_black_strips(self):
        i2c, timer = Line(rest=0).hold(1, LATCH), Line(rest=0)
        for _ in range(3):
            for _ in range(27):
                i2c.hold(0, 800).hold(1, 450)
            i2c.hold(1, LATCH)
        while timer.now < i2c.now:
            timer.pulse(300, 700)
        healthy = Line().frame(1).frame(1).frame(1)
        for other in i2c, timer:
            self.assertEqual(len(self.lanes(vcd(healthy, other), "--lanes 1")), 1)

    def test_a_white_strip_is_not_failed_by_its_neighbour(self):
        for chipset, timing in [("ws2812b-v5", (300, 700, 1400)), ("ws2812b", (350, 800, 1420))]:
            with self.subTest(chipset):
                lane, = self.lanes(vcd(strobe(), strip(WHITE, *timing)), f"--chipset {chipset}",
                                   INCONCLUSIVE)
                self.assertEqual((lane["name"], lane["verdict"]), ("D1", "pass"))

    def test_a_counter_does_not_stand_for_a_pin_that_never_moves(self):
        bits = [Line(rest=0) for _ in range(3)]
        for tick in range(6400):
            for k, line in enumerate(bits):
                line.hold(tick % 20 >> k + 2 & 1, 62.5)
        dump = vcd(*bits, Line()).replace("$var", "$scope module bench $end $var", 1)
        dump = dump.replace("D3 $end", "pin $end $upscope $end")
        for k in range(3):
            dump = dump.replace(f"D{k} $end", f"tick[{k + 2}] $end")
        lane, = self.lanes(dump, "--lanes 1", FAIL)
        self.assertEqual((lane["name"], lane["findings"][0]["kind"]), ("pin", "no-data"))
        self.assertIn("a bit of a counter", self.refusal("verify", "a.vcd"))


class Causes(OneColorCase):
    def causes(self, line, options=""):
        lane, = self.lanes(vcd(line), options, FAIL)
        return {found["cause"] for found in lane["findings"] if found["severity"] == "error"}

    def test_jitter_that_carries_a_zero_past_the_border(self):
        draw = random.Random(1)
        line = Line()
        for _ in range(24 * 40):
            high = 400 + draw.triangular(-260, 260)
            line.pulse(high, 1250 - high)
        self.assertEqual(self.causes(line.latch()), {"jitter"})

    def test_a_wrong_clock_is_mentioned_where_it_would_turn_black_to_white(self):
        lane, = self.lanes(vcd(strip(BLACK, 800, 1600, 2500)))
        self.assertIn("as would a black frame", lane["findings"][0]["message"])

    def test_two_widths_that_read_alike_get_a_note(self):
        data = b"\x12\xa5\xc3" * 4
        lane, = self.lanes(vcd(strip(data, 260, 520)))
        self.assertIn("both read as a 0", " ".join(lane["notes"]))
        lane, = self.lanes(vcd(strip(data)))
        self.assertNotIn("both read", " ".join(lane["notes"]))

    def test_a_first_pulse_that_begins_early_casts_no_doubt_on_the_polarity(self):
        line = Line()
        for _ in range(6):
            line.hold(1, 150).send(BLACK).latch()
        self.assertEqual(self.lanes(vcd(line), "--strict")[0]["findings"], [])

    def test_frames_of_one_led_with_too_short_a_reset(self):
        line = Line()
        for _ in range(5):
            line.send(bytes(3)).hold(0, 30_000)
        self.assertEqual(self.causes(line.latch(), "--leds 1"), {"short-reset"})

    def test_frames_of_one_led_are_no_stray_pulses(self):
        self.assertEqual(self.causes(strip(bytes(3)), "--leds 8"), {"led-count"})

    def test_a_refill_that_happens_to_double_a_frame_is_no_short_reset(self):
        line = Line()
        for length in 12, 16, 24, 12, 20:
            line.send(bytes(length)).latch()
        self.assertEqual(self.causes(line, "--leds 4"), {"late-refill"})
