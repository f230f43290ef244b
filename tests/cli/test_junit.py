"""--junit, for verify and encode."""
from xml.etree import ElementTree

from drawn_lanes import edges, frame, samples, vcd, write_sr
from ledsim_case import FAIL, INCONCLUSIVE, PASS, LedsimCase

DATA = bytes([0x12, 0x34, 0x56, 0xff, 0x00, 0xa5])


class JUnit(LedsimCase):
    def cases(self, *words, status):
        """The test cases by name. The totals must be theirs, and agree with the exit status."""
        self.ledsim(*words, "--junit", "out.xml", status=status)
        root = ElementTree.parse(self.folder / "out.xml").getroot()
        suite, = root
        self.assertEqual((root.tag, suite.tag), ("testsuites", "testsuite"))
        counts = {"tests": len(suite), "failures": len(suite.findall("testcase/failure")),
                  "errors": len(suite.findall("testcase/error")), "skipped": 0}
        for element in root, suite:
            self.assertEqual({key: int(element.get(key)) for key in counts}, counts)
        self.assertEqual(FAIL if counts["failures"] else INCONCLUSIVE if counts["errors"] else PASS,
                         status)
        self.assertEqual({case.get("classname") for case in suite}, {suite.get("name")})
        cases = {case.get("name"): case for case in suite}
        self.assertEqual(len(cases), len(suite))
        return cases

    def test_each_lane_is_a_case_with_its_times(self):
        cases = self.cases("encode", "--lanes", 3, status=PASS)
        self.assertEqual(list(cases), ["lane0", "lane1", "lane2"])
        self.assertIn("350 ns, mean 350 ns; allowed 250 to 550 ns", cases["lane2"][0].text)

    def test_a_failure_names_its_place_and_lists_every_error(self):
        bad = frame(DATA)
        bad[27][0], bad[40][1] = 1000, 30_000
        path = self.write("bus.vcd", vcd({"good": edges(frame(DATA)), "bad": edges(bad)}))
        cases = self.cases("verify", path, status=FAIL)
        self.assertIsNone(cases["good"].find("failure"))
        failure = cases["bad"].find("failure")
        self.assertEqual(failure.get("type"), "t1h")
        self.assertRegex(failure.get("message"), "1000 ns.*frame 0, LED 1, bit 3")
        self.assertEqual([line.split(":")[0] for line in failure.text.splitlines()],
                         ["error t1h", "error gap"])

    def test_a_warning_fails_only_under_strict(self):
        slow = frame(DATA)
        slow[5][1] = 7000
        path = self.write("lane.vcd", vcd({"D0": edges(slow)}))
        self.assertIn("warning stall", self.cases("verify", path, status=PASS)["D0"][0].text)
        strict = self.cases("verify", path, "--strict", status=FAIL)
        self.assertEqual(strict["D0"].find("failure").get("type"), "stall")

    def test_an_inconclusive_lane_is_an_error_that_says_what_to_do(self):
        levels = samples([edges(frame(DATA))], 4_000_000)
        path = write_sr(self.folder / "slow.sr", levels, 4_000_000)
        error = self.cases("verify", path, status=INCONCLUSIVE)["D0"].find("error")
        self.assertRegex(error.get("message"), r"\d+ MHz")

    def test_a_finding_about_the_run_is_a_case(self):
        cases = self.cases("encode", "--bus-stall", "40us@500us", status=FAIL)
        self.assertIn("40 us", cases["underrun"].find("failure").get("message"))

    def test_missing_lanes_fail_apart(self):
        path = self.write("lane.vcd", vcd({"D0": edges(frame(DATA))}))
        cases = self.cases("verify", path, "--lanes", 3, status=FAIL)
        self.assertEqual([case[0].get("type") for case in cases.values()],
                         [None, "no-data", "no-data"])

    def test_a_report_that_cannot_be_written_is_a_wrong_call(self):
        path = self.write("lane.vcd", vcd({"D0": edges(frame(DATA))}))
        for option in "--junit", "--html":
            self.assertIn("none/out", self.refusal("verify", path, option, "none/out"))
