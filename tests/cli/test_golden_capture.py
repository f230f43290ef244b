"""Goldens of [capture] scenarios, and the files that golden must leave alone."""
from drawn_lanes import RESET_NS, edges, frame, samples, vcd, write_sr
from ledsim_case import ERROR, FAIL, INCONCLUSIVE, PASS, LedsimCase

DATA = bytes([0x12, 0x34, 0x56, 0xff, 0x00, 0xa5])
PULSES = frame(DATA) * 2
MOVED = frame(DATA) + frame(DATA, one=(801, 449))
CLOCK = list(range(50, 200_000, 50))


class CaptureTest(LedsimCase):
    def scenario(self, keys="", file="../out/top.vcd"):
        self.write("set/top.ini", f"[capture]\nfile = {file}\n{keys}\n")

    def design(self, pulses=PULSES, lead=RESET_NS, **more):
        return self.write("out/top.vcd", vcd({"dout": edges(pulses, lead), **more}))

    def bench(self, pulses, lead=RESET_NS, rate_hz=24_000_000):
        write_sr(self.folder / "b.sr", samples([edges(pulses, lead)], rate_hz), rate_hz)

    def golden(self, action="check", status=PASS, path="set"):
        return self.report("golden", action, path, status=status)["scenarios"][0]

    def test_only_the_lanes_of_an_exact_file_count_and_every_edge_of_them(self):
        self.scenario()
        self.design(clk=CLOCK)
        self.golden("record")
        self.assertNotIn("clk", (self.folder / "set/top.vcd").read_text())
        self.design(lead=2 * RESET_NS, clk=CLOCK[::2], busy=[5, 900_000])
        self.assertEqual(self.golden()["result"], "same")
        self.design(MOVED, clk=CLOCK)
        stale = self.golden(status=FAIL)
        self.assertEqual((stale["result"], stale["new"]), ("stale", "set/top.new.vcd"))
        self.assertIn("frame 1, LED 0, bit 3: T1H 800 ns became 801 ns", stale["message"])
        self.scenario("tolerance = 1ns")
        self.golden()
        self.assertFalse((self.folder / "set/top.new.vcd").exists())

    def test_a_lane_that_shifts_or_dies_is_stale(self):
        self.scenario()
        self.design(second=edges(PULSES))
        self.golden("record")
        for second in edges(PULSES, RESET_NS + 1), [RESET_NS]:
            self.design(second=second)
            self.assertEqual(self.golden(status=FAIL)["result"], "stale")

    def test_lanes_past_the_thirty_second_count(self):
        self.scenario()
        lanes = {f"x{k}": edges(frame(b"\x5a" * 3)) for k in range(40)}
        self.design(**lanes)
        self.golden("record")
        self.golden()
        self.design(**{**lanes, "x35": edges(frame(b"\x5b" * 3))})
        self.assertIn("lane 36", self.golden(status=FAIL)["message"])

    def test_a_sampled_file_is_compared_as_diff_does(self):
        self.scenario("any-reset = yes\ncommon_frames = yes", "../b.sr")
        self.bench(PULSES)
        self.golden("record")
        self.bench(frame(DATA, reset=2 * RESET_NS) * 3, RESET_NS + 17)
        self.golden()
        self.bench(frame(DATA[::-1]))
        self.assertIn("pixel #341256 became #00a5ff", self.golden(status=FAIL)["message"])

    def test_a_capture_too_coarse_to_compare_is_inconclusive(self):
        self.scenario("[golden]\nexpect = inconclusive", "../b.sr")
        self.bench(PULSES, rate_hz=1_000_000)
        self.golden("record")
        self.golden()
        self.bench(PULSES, RESET_NS + 400, rate_hz=1_000_000)
        self.assertEqual(self.golden(status=INCONCLUSIVE)["result"], "inconclusive")

    def test_verifys_options_apply(self):
        self.design()
        self.write("set/p.csv", "frame,lane,led,color\n0,0,0,#341256\n")
        self.scenario("leds = 2\nexpect = p.csv\nchannels = dout")
        self.golden("record")
        for keys in "leds = 3", "expect = p.csv\norder = RGB", "lanes = 2":
            self.scenario(keys)
            self.assertEqual(self.golden(status=FAIL)["waveform_verdict"], "fail", keys)

    def test_slips_are_named(self):
        for keys, file, words in [("", "", "needs a value"), ("", "no.vcd", "no.vcd"),
                                  ("expect = fail", "a.vcd", "in a [golden] section")]:
            self.scenario(keys, file)
            self.assertIn(words, self.refusal("golden", "check", "set"))
        self.write("set/top.ini", "[capture]\nleds = 2\n")
        self.assertIn("needs the capture's name", self.refusal("golden", "check", "set"))

    def test_a_capture_is_never_its_own_golden(self):
        self.ledsim("convert", self.design(), "-o", self.write("set/top.vcd", ""))
        (self.folder / "link.vcd").symlink_to("set/top.vcd")
        for file in "top.vcd", "../link.vcd":
            self.scenario(file=file)
            for action in "record", "check":
                self.assertIn("name of its golden", self.refusal("golden", action, "set"))

    def test_record_leaves_inputs_and_others_waveforms_alone(self):
        foreign = self.design(MOVED).read_bytes()
        self.design()
        self.scenario()
        for content in foreign, foreign[:70], b"\0\1\2":
            golden = self.write("set/top.vcd", content)
            self.assertIn("did not write set/top.vcd", self.refusal("golden", "record", "set"))
            self.assertEqual(golden.read_bytes(), content)
        self.write("set/top.vcd", "version https://git-lfs.github.com/spec/v1\n")
        self.golden("record")
        self.write("set/other.ini", "[capture]\nfile = top.vcd\n")
        self.assertIn("input of set/other.ini",
                      self.golden("record", ERROR, "set/top.ini")["message"])

    def test_the_new_waveform_replaces_no_one_elses(self):
        foreign = self.write("set/top.new.vcd", self.design().read_bytes())
        self.scenario()
        self.golden("record")
        whole = foreign.read_bytes()
        self.design(MOVED)
        stale = self.golden(status=FAIL)
        self.assertEqual((stale["result"], stale["new"]), ("stale", None))
        self.assertEqual(foreign.read_bytes(), whole)
