"""Every option that a report advises is tried, and must do what the report says."""
import collections
import random
import re
import shlex

from led_lines import Line, vcd
from ledsim_case import ERROR, FAIL, INCONCLUSIVE, PASS, LedsimCase

# An option with its value, or one that takes none. "--invert would hide it" advises nothing.
ADVICE = re.compile(r"(?:[Gg]ive|[Tt]ry|[Uu]se) (--(?:chipset|order|channels) [^ :]+|--invert)"
                    r"(: the capture then passes)?")
TIMINGS = [(350, 800, 1250), (400, 850, 1250), (300, 900, 1250),
           (300, 600, 1250), (500, 1200, 2500), (220, 620, 1000),
           (350, 1360, 1710), (400, 1000, 1400), (150, 560, 900), (600, 1300, 1900)]


def uart(length):
    """Text at 2 Mbaud, whose bits are as short as an LED's pulses."""
    line = Line(rest=0).hold(1, 50_000)
    while line.now < length:
        for bit in "0" + f"{0x20 + int(line.now) % 89:08b}"[::-1] + "1":
            line.hold(int(bit), 500)
    return line


def strip(draw):
    line = Line(*draw.choice(TIMINGS))
    length = draw.choice([3, 4, 4, 5, 6]) * draw.choice([1, 5, 7])
    for _ in range(3):
        line.send(draw.randbytes(length)).latch()
    return line


class AdviceTest(LedsimCase):
    def follow_advice(self, *options):
        """Gives the options that were advised."""
        text = " ".join(self.ledsim("verify", "a.vcd", *options, status=None).stdout.split())
        advised = set(ADVICE.findall(text))
        for option, promises_a_pass in advised:
            words = shlex.split(option.rstrip("."))
            done = self.ledsim("verify", "a.vcd", *options, *words, status=None)
            story = f"{text}\n\nWith {words}:\n{done.stdout}{done.stderr}"
            if words[0] == "--channels":
                self.assertNotEqual(done.returncode, ERROR, story)
                self.assertNotIn("doubtful", done.stdout, story)
            else:
                allowed = [PASS] if promises_a_pass else [PASS, INCONCLUSIVE]
                self.assertIn(done.returncode, allowed, story)
        return [option.split()[0] for option, _ in advised]

    def test_advice_on_random_strips_works(self):
        tried = collections.Counter()
        for seed in range(90):
            draw = random.Random(seed)
            lines = [strip(draw) for _ in range(draw.choice([1, 1, 2]))]
            if draw.random() < 0.25:
                lines = [line.inverted() for line in lines]
            if draw.random() < 0.25:
                lines.append(uart(lines[0].now))
            self.write("a.vcd", vcd(*lines))
            with self.subTest(seed=seed):
                tried.update(self.follow_advice())
        self.assertEqual(set(tried), {"--chipset", "--order", "--invert", "--channels"})

    def test_the_part_that_is_advised_keeps_the_order_of_colours(self):
        self.write("a.vcd", vcd(Line(300, 600).send(b"\x12\xa5\xc3\x40" * 3).latch()))
        text = " ".join(self.ledsim("verify", "a.vcd", "--leds", 3, status=FAIL).stdout.split())
        self.assertEqual({option for option, _ in ADVICE.findall(text)}, {"--chipset sk6812-rgbw"})
        self.assertIn("It fits sk6812-rgbw", text)

    def test_each_advised_colour_order_works(self):
        self.write("a.vcd", vcd(Line().frame(1)))
        for color in ("12c3a5", "12a5c3", "c312a5", "c3a512", "a5c312"):
            self.write("pixels.csv", f"frame,lane,led,color\n0,0,0,#{color}\n")
            self.assertEqual(self.follow_advice("--expect", "pixels.csv"), ["--order"])

    def test_a_named_part_is_not_overridden(self):
        self.write("a.vcd", vcd(Line(500, 1200, 2500).frame(4).frame(4)))
        self.assertEqual(self.follow_advice(), ["--chipset"])
        self.assertEqual(self.follow_advice("--chipset", "ws2812b"), [])

    def test_a_line_that_rests_high_is_not_told_to_invert(self):
        line = Line(rest=0).hold(1, 400_000).hold(0, 450)
        for _ in range(2):
            line.leds(4).hold(1, 400_000).hold(0, 450)
        self.write("a.vcd", vcd(line.hold(1, 400_000)))
        lane = self.report("verify", "a.vcd", status=FAIL)["lanes"][0]
        self.assertEqual(lane["findings"][0]["cause"], "idles-high")
        self.assertEqual(self.follow_advice(), [])
