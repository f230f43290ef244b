"""--html, as a browser lays it out."""
import csv
import random
import re

from browser import Browser
from drawn_lanes import RESET_NS, edges, frame, samples, vcd, write_sr
from ledsim_case import FAIL, INCONCLUSIVE, PASS, LedsimCase

DATA = bytes([0x12, 0x34, 0x56, 0xff, 0x00, 0xa5]) * 2
BOX = "e.getBoundingClientRect().toJSON()"
UNFOLD = "document.querySelectorAll('details').forEach(e => e.open = true)"

# The labels of a drawing that overlap, or that lie outside it.
CLASHES = """(() => {
    const frame = e.getBoundingClientRect();
    const texts = [...e.querySelectorAll('text')]
        .map(t => [t.textContent, t.getBoundingClientRect()]);
    const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
                              Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 4;
    return texts.filter(([, a], i) => a.left < frame.left - 1 || a.right > frame.right + 1 ||
                                      texts.some(([, b], k) => k != i && overlap(a, b)))
                .map(([text]) => text);
})()"""

# The colour of an element's text, and that of the nearest background behind it.
COLORS = """(() => {
    let behind = e;
    while (getComputedStyle(behind).backgroundColor == 'rgba(0, 0, 0, 0)')
        behind = behind.parentElement;
    const style = getComputedStyle(e);
    return [e.tagName == 'text' ? style.fill : style.color,
            getComputedStyle(behind).backgroundColor];
})()"""


def luminance(color):
    shares = [int(value) / 255 for value in re.findall(r"\d+", color)]
    return sum(weight * (share / 12.92 if share < 0.04 else ((share + 0.055) / 1.055) ** 2.4)
               for weight, share in zip((0.2126, 0.7152, 0.0722), shares))


def contrast(colors):
    dark, light = sorted(map(luminance, colors))
    return (light + 0.05) / (dark + 0.05)


def flawed(bit, high=None, low=None):
    pulses = frame(DATA) + frame(DATA[::-1])
    pulses[bit] = [high or pulses[bit][0], low or pulses[bit][1]]
    return pulses


class Page(LedsimCase):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def show(self, *words, status=FAIL, **how):
        """Opens the call's page, and gives its JSON report."""
        report = self.report(*words, "--html", "page.html", status=status)
        self.page = self.folder / "page.html"
        self.browser.open(self.page, **how)
        self.assertEqual(self.browser.requests(), [self.page.as_uri()])
        self.assertEqual(self.browser.complaints(), [])
        return report

    def drawn(self, *lanes, idle=0):
        named = {f"D{index}": edges(pulses) for index, pulses in enumerate(lanes)}
        return "verify", self.write("lanes.vcd", vcd(named, idle))

    def texts(self, selector):
        return self.browser.each(selector, "e.textContent.trim()")

    def box(self, selector):
        return self.browser.each(selector, BOX)[0]

    def test_the_verdict_comes_first_with_a_sign_and_its_cause(self):
        good = frame(DATA)
        coarse = write_sr(self.folder / "slow.sr", samples([edges(good)], 4_000_000), 4_000_000)
        for call, status, heading, lead in [
                (lambda: self.drawn(good), PASS, "✓ PASS on 1 of 1 lane", None),
                (lambda: self.drawn(good, flawed(27, high=1000)), FAIL, "✕ FAIL on 1 of 2 lanes",
                 "D1: T1H is 1000 ns"),
                (lambda: ("verify", coarse), INCONCLUSIVE, "? INCONCLUSIVE on 1 of 1 lane", "MHz"),
                (lambda: ("encode", "--bus-stall", "40us@500us"), FAIL, "✕ FAIL on 1 of 1 lane",
                 "underrun")]:
            with self.subTest(heading=heading):
                self.show(*call(), status=status)
                self.assertEqual(self.browser.evaluate("document.body.innerText.split('\\n')[0]"),
                                 heading)
                self.assertLess(self.box("header")["bottom"], 250)
                if lead:
                    self.assertIn(lead, self.texts(".lead")[0])
                else:
                    self.assertEqual(self.texts(".lead"), [])

    def test_a_simulation_says_so(self):
        self.show("encode", "--samplerate", "24MHz", status=PASS)
        self.assertIn("simulated", self.texts("header")[0])

    def test_the_worst_lane_is_first_and_links_lead_to_each(self):
        self.show(*self.drawn(frame(DATA), flawed(5, low=7000), flawed(27, high=1000)))
        self.assertEqual(self.texts(".lanes .badge"), ["✓ pass", "✓ pass", "✕ fail"])
        self.assertEqual(self.browser.each(".lane", "[e.querySelector('h2').innerText, e.open]"),
                         [["D2", True], ["D1", True], ["D0", False]])
        targets = self.browser.each(
            ".lanes a", "document.querySelector(e.hash).parentNode.querySelector('h2').innerText")
        self.assertEqual(targets, ["D0", "D1", "D2"])

    def test_bars_stand_where_their_widths_lie_against_the_window(self):
        self.show(*self.drawn(flawed(27, high=1100)))
        ones = ".histogram:last-child"
        window, good, bad = (self.box(f"{ones} {part}")
                             for part in (".window", ".bars.pass", ".bars.fail"))
        for bar, ns in (good, 800), (bad, 1100):
            self.assertAlmostEqual(
                650 + 300 * (bar["x"] + bar["width"] / 2 - window["x"]) / window["width"], ns,
                delta=8)
        self.assertGreater(bad["height"], 6)
        self.assertGreater(good["height"], 3 * bad["height"])
        self.assertEqual(self.texts(f"{ones} text.fail"), ["✕"])
        self.assertIn("hatch", self.browser.each(".bars.fail", "getComputedStyle(e).fill")[0])

    def test_histograms_count_what_the_checker_does_at_any_rate(self):
        generator = random.Random(7)
        pulses = [[generator.uniform(130, 1200), 700] for _ in range(960)]
        pulses[-1][1] = RESET_NS
        for rate_hz in 12_000_000, 16_000_000, 24_000_000, 32_000_000, 80_000_000:
            path = write_sr(self.folder / "lane.sr", samples([edges(pulses)], rate_hz), rate_hz)
            lane, = self.show("verify", path)["lanes"]
            self.assertEqual(self.texts(".histogram .badge.fail"),
                             [f"✕ {found['count']} outside" for found in lane["findings"]
                              if found["kind"] in ("t0h", "t1h")], rate_hz)

    def test_the_bad_stretch_is_marked_on_the_line(self):
        for pulses, idle, options, words, is_up in [
                (flawed(27, high=1000), 0, [], "1000 ns, allowed 650 to 950 ns", True),
                (flawed(27, low=30_000), 0, [], "gap, 30 us", False),
                (flawed(0, high=150), 1, ["--invert"], "150 ns, allowed 250 to 550 ns", True),
                (flawed(0, high=100)[:24] + [[340, RESET_NS]], 1, ["--chipset", "tm1829"],
                 "100 ns, allowed", False)]:
            with self.subTest(words=words):
                self.show(*self.drawn(pulses, idle=idle), *options)
                mark, culprit, trace = (self.box(f".waveform {part}")
                                        for part in (".mark", ".culprit", ".trace"))
                self.assertIn(words, self.texts(".waveform text.fail")[0])
                self.assertAlmostEqual(mark["x"], culprit["x"], delta=3)
                self.assertAlmostEqual(mark["right"], culprit["right"], delta=3)
                self.assertLess(culprit["height"], 6)
                self.assertEqual(culprit["y"] < trace["y"] + trace["height"] / 2, is_up)

    def test_the_line_is_drawn_to_scale_with_its_bits(self):
        self.show(*self.drawn(flawed(27, high=1000)))
        labels = self.texts(".waveform text:not([class])")[2:]
        self.assertEqual("".join(label for label in labels if len(label) == 1), "011111111")
        drawn_ns = sum(int(label) for label in labels if len(label) > 1) + 2 * 400
        self.assertAlmostEqual(self.box(".culprit")["width"] / self.box(".trace")["width"],
                               1000 / drawn_ns, delta=0.005)

    def test_leds_are_the_decoded_pixels_in_rows(self):
        for chipset in "ws2812", "ws2816", "tm1814":
            with self.subTest(chipset=chipset):
                self.show("encode", "--chipset", chipset, "--peripheral", "parlio", "--leds", 9,
                          "--pattern", "random", status=PASS)
                decoded = self.ledsim("decode", "ledsim.vcd", "--chipset", chipset).stdout
                self.assertEqual(self.browser.each(".strips i", "e.title"),
                                 [f"{row['led']}: {row['color']}"
                                  for row in csv.DictReader(decoded.splitlines())])
                boxes = self.browser.each(".strips i", BOX)
                self.assertEqual(len({box["y"] for box in boxes}), 2)
                self.assertEqual(len({box["x"] for box in boxes}), 9)

    def test_like_frames_share_a_row_in_their_own_colour(self):
        self.show("encode", "--pattern", "#ff0000", "--frames", 5, "--leds", 2, status=PASS)
        self.assertEqual(self.texts(".strips>span"), ["Frames 0–4"])
        self.assertEqual(self.browser.each(".strips i", "getComputedStyle(e).backgroundColor"),
                         ["rgb(255, 0, 0)"] * 2)

    def test_a_late_error_is_among_the_leds_shown(self):
        frames = [frame(bytes([index, 0, 0]) * 300) for index in range(20)]
        frames[17][290 * 24][0] = 150
        self.show(*self.drawn(sum(frames, [])))
        self.assertEqual(self.browser.each(".strips i.fail", "e.title"), ["290: #001100, t0h"])
        self.assertEqual(self.texts(".strips>span")[-1], "Frame 17")

    def test_a_lane_with_nothing_to_draw(self):
        self.show(*self.drawn(frame(DATA)), "--lanes", 2)
        self.assertEqual(self.texts(".lane[open] .finding b"), ["no-data"])

    def test_nothing_clashes_or_is_out_of_sight_at_any_width(self):
        stuck = flawed(0, high=150)
        stuck[40], stuck[60][1], stuck[-1] = [80_000, 450], 40, [1000, RESET_NS]
        calls = [self.drawn(stuck), ("encode", "--lanes", 2, "--chipset", "tm1814,ws2816",
                                     "--peripheral", "parlio", "--jitter", "200ns")]
        for call, width in [(call, width) for call in calls for width in (360, 800, 1400)]:
            with self.subTest(call=call, width=width):
                self.show(*call, width=width)
                self.browser.evaluate(UNFOLD)
                self.assertEqual(self.browser.evaluate("document.documentElement.scrollWidth"),
                                 width)
                self.assertEqual(sum(self.browser.each("figure svg", CLASHES), []), [])
                figures = self.browser.each(".waveform", BOX)
                self.assertGreater(len(figures), 4)
                for figure, label in zip(figures, self.browser.each(".waveform text[class]", BOX)):
                    self.assertGreaterEqual(label["left"], figure["left"])
                    self.assertLessEqual(label["right"], figure["right"])

    def test_text_stands_out_in_light_and_dark(self):
        grounds = set()
        for scheme in "light", "dark":
            self.show(*self.drawn(frame(DATA), flawed(27, high=1000, low=7000)), scheme=scheme)
            colors = self.browser.each("h1, p, small, td, th, .badge, text, .strips span", COLORS)
            self.assertGreater(min(map(contrast, colors)), 4.5)
            grounds.add(luminance(colors[0][1]) > 0.5)
        self.assertEqual(grounds, {False, True})

    def test_print_is_dark_on_light_whatever_the_screen(self):
        self.show("encode", status=PASS, scheme="dark", media="print")
        ink, paper = self.browser.each("td", COLORS)[0]
        self.assertLess(luminance(ink), luminance(paper))

    def test_a_million_faults_make_a_small_page(self):
        report = self.show("encode", "--check-only", "--leds", 1000, "--frames", 45, "--timing",
                           "150,850,350")
        self.assertGreater(sum(found["count"] for found in report["lanes"][0]["findings"]
                               if found["kind"] in ("t0h", "t1h")), 1_000_000)
        self.assertLess(self.page.stat().st_size, 150_000)

    def test_32_failing_lanes_each_have_their_drawings(self):
        self.show("encode", "--check-only", "--lanes", 32, "--peripheral", "rgb+parlio", "--leds",
                  300, "--jitter", "150ns")
        self.assertEqual(self.browser.each(".lane", "['.histogram', '.waveform', '.strips i']"
                                           ".every(part => e.querySelector(part))"), [True] * 32)
        self.assertLess(self.page.stat().st_size, 1_000_000)

    def test_past_64_lanes_the_failing_one_keeps_its_section(self):
        self.show(*self.drawn(*[frame(DATA)] * 69, flawed(27, high=1000)))
        self.assertEqual((len(self.texts(".lanes tbody tr")), len(self.texts(".lane"))), (70, 64))
        self.assertEqual(self.texts("h2")[0], "D69")

    def test_the_same_call_writes_the_same_bytes(self):
        for name in "a.html", "b.html":
            self.ledsim("encode", "--jitter", "150ns", "--html", name, status=FAIL)
        self.assertEqual(len({path.read_bytes() for path in self.folder.glob("*.html")}), 1)

    def test_the_browser_would_notice_a_fetch(self):
        self.browser.open(self.write("other.html", "<img src=missing.png>"))
        self.assertIn((self.folder / "missing.png").as_uri(), self.browser.requests())
