import xml.etree.ElementTree as ElementTree

from ledsim_case import ERROR, FAIL, SOURCE, LedsimCase

SCENARIO = "[encode]\nlanes = 2\nleds = 3\npattern = #ff8000\n"


class GoldenTest(LedsimCase):
    def record(self, text=SCENARIO, name="set/strip.ini"):
        self.write(name, text)
        self.ledsim("golden", "record", name)
        return self.folder / name.replace(".ini", ".vcd")

    def failure(self, *words):
        return self.report("golden", "check", "set", *words, status=FAIL)["scenarios"][0]

    def test_the_projects_own_goldens_hold_and_are_small(self):
        goldens = SOURCE / "captures/goldens"
        report = self.report("golden", "check", goldens, "--keep", "kept")
        self.assertEqual(len(report["scenarios"]), len(list(goldens.glob("*.vcd"))))
        self.assertLess(sum(path.stat().st_size for path in goldens.iterdir()), 2_000_000)

    def test_a_golden_is_what_encode_writes(self):
        golden = self.record()
        self.ledsim("encode", "--lanes", 2, "--leds", 3, "--pattern", "#ff8000")
        self.assertEqual(golden.read_bytes(), (self.folder / "ledsim.vcd").read_bytes())
        self.assertIn("1 passed, 0 failed", self.ledsim("golden", "check", "set").stdout)

    def test_one_slot_more_is_stale_and_the_golden_is_left_alone(self):
        golden = self.record()
        recorded = golden.read_bytes()
        self.write("set/strip.ini", SCENARIO + "timing = 350,550,400\n")
        failure = self.failure()
        self.assertEqual((failure["result"], failure["new"]), ("stale", "set/strip.new.vcd"))
        self.assertIn("lane 0, frame 0, LED 0, bit 0: T1H 850 ns became 900 ns", failure["message"])
        self.assertEqual(golden.read_bytes(), recorded)

        kept = (self.folder / failure["new"]).read_bytes()
        self.ledsim("golden", "record", "set")
        self.assertEqual(golden.read_bytes(), kept)
        self.ledsim("golden", "check", "set")
        self.assertFalse((self.folder / failure["new"]).exists())

    def test_any_change_of_the_scenario_that_moves_an_edge_is_stale(self):
        self.record()
        for line in ["frames = 3", "latch = 310us", "brightness = 254", "order = RGB", "slots = 25",
                     "samplerate = 24MHz", "jitter = 1ns", "clock-error = 0.1"]:
            self.write("set/strip.ini", f"{SCENARIO}{line}\n")
            self.assertEqual(self.failure()["result"], "stale", line)

    def test_a_change_within_one_sample_is_still_a_change(self):
        self.record(SCENARIO + "samplerate = 24MHz\n")
        self.ledsim("golden", "check", "set")
        self.write("set/strip.ini", SCENARIO + "samplerate = 24MHz\njitter = 5ns\n")
        self.assertEqual(self.failure()["result"], "stale")

    def test_the_latch_after_a_lone_frame_counts(self):
        self.record(SCENARIO + "frames = 1\n")
        self.write("set/strip.ini", SCENARIO + "frames = 1\nlatch = 400us\n")
        self.assertRegex(self.failure()["message"], "idle time after the last edge, .* became")

    def test_a_lane_more_or_a_frame_fewer_is_stale(self):
        self.record()
        for text in SCENARIO.replace("lanes = 2", "lanes = 3"), SCENARIO + "frames = 1\n":
            self.write("set/strip.ini", text)
            self.assertEqual(self.failure()["result"], "stale", text)

    def test_each_scenario_runs_once_however_it_is_reached(self):
        self.record()
        (self.folder / "set/loop").symlink_to("..")
        report = self.report("golden", "check", "set", "./set/strip.ini", "set/")
        self.assertEqual([scenario["name"] for scenario in report["scenarios"]], ["set/strip"])

    def test_a_missing_or_damaged_golden_fails(self):
        golden = self.record()
        whole = golden.read_bytes()
        golden.write_bytes(whole[:whole.rindex(b"\n#", 0, len(whole) // 2) + 1])
        self.assertEqual(self.failure()["result"], "stale")
        golden.write_text("version https://git-lfs.github.com/spec/v1\n")
        self.assertEqual(self.failure()["result"], "unreadable")
        golden.unlink()
        self.assertEqual(self.failure("--keep", "out/new")["result"], "missing")
        self.assertEqual((self.folder / "out/new/set/strip.new.vcd").read_bytes(), whole)
        self.assertFalse(golden.exists())

    def test_line_endings_of_a_windows_checkout_do_not_matter(self):
        golden = self.record()
        for path in golden, golden.with_suffix(".ini"):
            path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
        self.ledsim("golden", "check", "set")

    def test_a_waveform_that_breaks_its_datasheet_must_be_expected(self):
        broken = SCENARIO + "timing = 600,600,400\n"
        self.write("set/strip.ini", broken)
        self.assertIn("expect = fail", self.ledsim("golden", "record", "set", status=FAIL).stdout)
        self.assertFalse((self.folder / "set/strip.vcd").exists())
        self.record(broken + "[golden]\nexpect = fail\n")
        self.ledsim("golden", "check", "set")
        self.write("set/strip.ini", broken)
        self.assertEqual(self.failure()["result"], "unexpected")
        self.write("set/strip.ini", SCENARIO + "[golden]\nexpect = fail\n")
        self.ledsim("golden", "record", "set", status=FAIL)

    def test_named_files_lie_beside_the_scenario(self):
        self.write("set/deep/pixels.csv", "frame,lane,led,color\n0,0,0,#010203\n")
        self.write("set/deep/parts.ini", "[mine]\nbase = ws2812\n")
        self.record("[encode]\npixels = pixels.csv\nchipset-file = parts.ini\nchipset = mine\n",
                    "set/deep/file.ini")
        names = [s["name"] for s in self.report("golden", "check", "set")["scenarios"]]
        self.assertEqual(names, ["set/deep/file"])

    def test_junit_has_a_case_for_each_scenario(self):
        self.record()
        self.write("set/<b&d>.ini", SCENARIO)
        self.failure("--junit", "out.xml")
        cases = ElementTree.parse(self.folder / "out.xml").iter("testcase")
        self.assertEqual({case.get("name"): case.find("failure") is None for case in cases},
                         {"set/<b&d>": False, "set/strip": True})

    def test_a_wrong_scenario_is_refused_before_anything_is_written(self):
        self.write("set/a.ini", SCENARIO)
        for text, cause in [("[encode]\nlnaes = 2\n", "b.ini: line 2.*'lanes'"),
                            ("[encod]\nlanes = 2\n", "did you mean 'encode'"),
                            ("[encode]\nlanes = 99\n", "b.ini: .*16 lanes"),
                            ("[encode]\noutput = x.vcd\n", "no place in a scenario"),
                            ("[encode]\n[golden]\nexpect = fial\n", "did you mean 'fail'"),
                            ("", "no scenario")]:
            self.write("set/b.ini", text)
            self.assertRegex(self.refusal("golden", "record", "set"), cause)
        (self.folder / "empty").mkdir()
        self.assertIn("holds no scenario", self.refusal("golden", "check", "empty"))
        self.assertIn("did you mean 'check'", self.refusal("golden", "chekc", "set"))

    def results(self, *words, status):
        report = self.report("golden", "check", *words, status=status)
        return {scenario["name"]: scenario["result"] for scenario in report["scenarios"]}

    def test_check_goes_on_past_scenarios_that_cannot_run(self):
        self.record()
        self.write("set/a.ini", "[encode]\nlnaes = 2\n")
        self.write("set/b.ini", "[encode]\nleds = 60000\nmemory = sram\n")
        self.write("set/z.ini", SCENARIO)
        done = self.ledsim("golden", "check", "set", "gone.ini", "--junit", "o.xml", status=ERROR)
        self.assertIn("1 passed, 1 failed, 3 could not run", done.stdout)
        self.assertRegex(done.stderr, "^ledsim: 3 scenarios could not run.* set/a.ini: line 2")
        cases = ElementTree.parse(self.folder / "o.xml").iter("testcase")
        self.assertEqual({case.get("name"): [child.tag for child in case] for case in cases},
                         {"set/a": ["error"], "set/b": ["error"], "set/strip": [],
                          "set/z": ["failure"], "gone": ["error"]})
        self.assertEqual(self.report("golden", "check", "set/a.ini", status=ERROR)["verdict"],
                         "fail")

    def test_other_programs_files_are_passed_over_unless_named_or_beside_a_golden(self):
        golden = self.record()
        for text in ("[platformio]\n[env:esp32]\nboard = x\nlib_deps =\n  a/b\n  c @ ^1\n",
                     "[.ShellClassInfo]\r\nIconIndex=3\r\n".encode("utf-16"), "speed = 9600\n"):
            self.write("set/other.ini", text)
            self.assertEqual(self.results("set", status=0), {"set/strip": "same"})
            self.assertEqual(self.results("set", "set/other.ini", status=ERROR)["set/other"],
                             "error")
            beside = self.write("set/other.vcd", golden.read_bytes())
            self.assertEqual(self.results("set", status=ERROR)["set/other"], "error")
            beside.unlink()

    def test_a_scenario_with_a_slip_is_never_passed_over(self):
        self.record()
        for text in ("[encdoe]\n", "[Captrue]\nfiel = a\n", "[encode left]\n", "[goldn]\n",
                     "[encode\nlanes = 2\n", "leds = 3\n", "[stage]\nleds = 3\n", "# [encode]\n",
                     "[encode]\n[capture]\n"):
            self.write("set/b.ini", text)
            self.assertEqual(self.results("set", status=ERROR)["set/b"], "error", text)

    def test_a_golden_without_its_scenario_is_named(self):
        whole = self.record().read_bytes()
        for name in "lost", "strip2.new", "input":
            self.write(f"set/{name}.vcd", whole)
        self.write("set/foreign.vcd", whole.replace(b"version ledsim", b"version other"))
        self.record("[capture]\nfile = input.vcd\n", "set/bench.ini")
        self.assertEqual(self.report("golden", "check", "set")["orphans"], ["set/lost.vcd"])
        self.assertIn("set/lost.vcd has no scenario", self.ledsim("golden", "check", "set").stdout)
