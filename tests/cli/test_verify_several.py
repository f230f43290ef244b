"""verify with several captures in one call."""
import struct
import xml.etree.ElementTree as ElementTree

from led_lines import Line, vcd
from ledsim_case import ERROR, FAIL, INCONCLUSIVE, LedsimCase


def saleae_channel(line):
    times = [time * 1e-9 for time, _ in line.levels[1:]]
    return b"<SALEAE>" + struct.pack(f"<iiIddQ{len(times)}d", 0, 0, 0, 0, line.now * 1e-9,
                                     len(times), *times)


class SeveralCaptures(LedsimCase):
    def setUp(self):
        super().setUp()
        self.write("good.vcd", vcd(Line().frame(2), Line().frame(2)))
        self.write("also good.vcd", vcd(Line().frame(2)))
        self.write("bad.vcd", vcd(Line(t0h=100).frame(2)))
        self.write("cut.vcd", vcd(Line().send(b"\x12")))

    def test_the_worst_verdict_wins_in_any_order(self):
        self.assertIn("PASS on 2 of 2 captures",
                      self.ledsim("verify", "good.vcd", "also good.vcd").stdout)
        self.ledsim("verify", "cut.vcd", "good.vcd", status=INCONCLUSIVE)
        for files in (["bad.vcd", "cut.vcd", "good.vcd"], ["good.vcd", "cut.vcd", "bad.vcd"]):
            text = self.ledsim("verify", *files, status=FAIL).stdout
            self.assertRegex(text, r"\nbad.vcd +1 +fail: t0h\n")
            self.assertIn("T0H is 100 ns", text)
            self.assertTrue(text.endswith("FAIL on 1 of 3 captures\n"), text)

    def test_each_capture_has_the_json_that_it_has_alone(self):
        self.write("pixels.csv", "frame,lane,led,color\n0,0,1,#a512c3\n")
        files, options = ["good.vcd", "bad.vcd", "also good.vcd"], ["--expect", "pixels.csv"]
        both = self.report("verify", *files, *options, status=FAIL)
        self.assertEqual(both["verdict"], "fail")
        alone = [{"file": name, **self.report("verify", name, *options, status=None)}
                 for name in files]
        self.assertEqual(both["captures"], alone)

    def test_an_unreadable_file_stops_nothing_and_is_no_pass(self):
        self.write("empty.sr", "")
        call = ["verify", "empty.sr", "good.vcd", "missing.sr", "bad.vcd"]
        done = self.ledsim(*call, "--junit", "out.xml", status=ERROR)
        self.assertRegex(done.stderr, r"\Aledsim: [^\n]*empty.sr.*\nledsim: [^\n]*missing.sr.*\n\Z")
        suites = ElementTree.parse(self.folder / "out.xml").getroot()
        self.assertEqual([suites.get(total) for total in ("tests", "failures", "errors")],
                         ["5", "1", "2"])
        self.assertEqual([(suite.get("name"), len(suite)) for suite in suites],
                         [(f"ledsim verify {name}", cases)
                          for name, cases in zip(call[1:], (1, 2, 1, 1))])
        report = self.report(*call[:3], status=ERROR)
        self.assertEqual(report["verdict"], "fail")
        self.assertIn("empty.sr", report["captures"][0]["error"])

    def test_junit_on_standard_output_has_no_text_in_it(self):
        done = self.ledsim("verify", "good.vcd", "bad.vcd", "--junit", "-", status=FAIL)
        self.assertEqual(len(ElementTree.fromstring(done.stdout)), 2)
        self.assertIn("FAIL on 1 of 2 captures", done.stderr)

    def test_a_saleae_export_stays_one_capture(self):
        for channel in (0, 1):
            self.write(f"digital_{channel}.bin", saleae_channel(Line(400, 800).frame(2)))
        options = ["--resolution", "10ns"]
        alone = self.report("verify", "digital_0.bin", "digital_1.bin", *options)
        self.assertEqual(len(alone["lanes"]), 2)
        mixed = self.report("verify", "digital_0.bin", "also good.vcd", "digital_1.bin", *options)
        self.assertEqual([len(capture["lanes"]) for capture in mixed["captures"]], [2, 1])

    def test_one_page_cannot_show_several(self):
        self.assertIn("one at a time", self.refusal("verify", "good.vcd", "bad.vcd", "--html", "a"))
