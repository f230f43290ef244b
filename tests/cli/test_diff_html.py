"""--html of diff and golden, as a browser lays it out."""
from browser import Browser
from drawn_lanes import RESET_NS, edges, frame, vcd
from ledsim_case import ERROR, FAIL, LedsimCase
from test_html import CLASHES, UNFOLD

DATA = bytes([0x12, 0x34, 0x56, 0xff, 0x00, 0xa5])
USUAL = frame(DATA) * 2
NAME = "<img/src=x>&amp;"
MARKS = "[...e.querySelectorAll('.culprit')].map(c => c.getBoundingClientRect().toJSON())"


def changed(bit, pulse):
    return edges(USUAL[:bit] + [pulse] + USUAL[bit + 1:])


class PagesTest(LedsimCase):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def look(self, width):
        self.browser.open(self.folder / "r.html", width=width)
        self.browser.evaluate(UNFOLD)
        self.assertEqual(self.browser.complaints(), [])
        self.assertEqual(len(self.browser.requests()), 1)
        self.assertLessEqual(self.browser.evaluate("document.documentElement.scrollWidth"), width)
        self.assertFalse(any(self.browser.each("figure svg", CLASHES)))
        return self.browser.evaluate("document.body.innerText")

    def test_each_difference_is_drawn_in_both_files_aligned_and_to_scale(self):
        after = {NAME: changed(50, [420, 900]), "low": changed(50, [350, 1800]),
                 "bit": changed(0, [800, 450]), "short": edges(frame(DATA) + frame(DATA[:3])),
                 "more": edges(USUAL * 2), "stuck": edges(USUAL) + [9 * RESET_NS],
                 "same": edges(USUAL)}
        self.write("a.vcd", vcd(dict.fromkeys(after, edges(USUAL))))
        self.write("b.vcd", vcd(after))
        self.ledsim("diff", "a.vcd", "b.vcd", "--html", "r.html", status=FAIL)
        for width in 1100, 360:
            self.assertIn(NAME, self.look(width))
            self.assertEqual(
                self.browser.each("figure text.fail", "e.textContent"),
                ["T0H 350 ns", "T0H 420 ns", "T0L 900 ns", "T0L 1800 ns", "a 0", "a 1",
                 "the frame goes on", "the frame ends", "no more frames", "another frame follows",
                 "low", "high"])
            marks = self.browser.each("figure", MARKS)
            for upper, lower in marks:
                self.assertAlmostEqual(upper["left"], lower["left"], delta=1)
                self.assertTrue(0 < upper["left"] < width - 60)
                self.assertLess(upper["top"], lower["top"])
            for (upper, lower), ratio in zip(marks, (420 / 350, 2, 800 / 350, 3000 / 900)):
                self.assertAlmostEqual(lower["width"] / upper["width"], ratio, delta=0.15)

    def test_goldens_page_draws_changes_and_tells_of_the_rest(self):
        for name in "same", "stale", "lost":
            self.write(f"set/{name}.ini", "[encode]\nleds = 2\n")
        self.ledsim("golden", "record", "set")
        (self.folder / "set/lost.ini").unlink()
        self.write("set/stale.ini", "[encode]\nleds = 2\ntiming = 350,550,400\n")
        self.write("set/<b>.ini", "[encode]\nlnaes = 2\n")
        self.ledsim("golden", "check", "set", "--html", "r.html", status=ERROR)
        text = self.look(360)
        for words in ("1 passed, 1 failed, 1 could not run", "set/<b>.ini: line 2",
                      "set/lost.vcd has no scenario"):
            self.assertIn(words, text)
        self.assertEqual(self.browser.each("figure text.fail", "e.textContent"),
                         ["T1H 850 ns", "T1H 900 ns"])
