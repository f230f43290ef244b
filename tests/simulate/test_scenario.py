"""Goldens of [simulate] scenarios, which guard the user's own code."""
import shutil

from ledsim_case import ERROR, FAIL, SOURCE
from simulate_case import SimulateCase


class Scenarios(SimulateCase):
    def results(self, action, status):
        report = self.report("golden", action, "set", status=status)
        return [(scenario["result"], scenario["message"]) for scenario in report["scenarios"]]

    def test_the_example_holds_until_a_timing_constant_changes(self):
        shutil.copytree(SOURCE / "examples/rmt-project", self.folder / "set")
        before = sorted(self.folder.rglob("*"))
        self.assertEqual(self.ledsim("golden", "check", "set").stderr, "")
        self.assertEqual(sorted(self.folder.rglob("*")), before)
        main = self.folder / "set/main/main.c"
        main.write_text(main.read_text().replace("T0H_NS 400", "T0H_NS 350"))
        (result, message), = self.results("check", FAIL)
        self.assertEqual(result, "stale")
        self.assertIn("T0H 400 ns became 350 ns", message)

    def test_lists_and_paths_from_the_scenarios_folder(self):
        self.write("one/a.h", "#define A 1\n")
        self.write("set/two/b.h", "#define B 2\n")
        self.write("set/my other, too.c", "int other = 6;")
        self.write("set/my third.c", "int third = 7;")
        self.program('puts("unseen"); show_gray(A); show_gray(B); show_gray(C + D);'
                     "show_gray(SUM(1, 3)); show_gray(sizeof TEXT); show_gray(third);",
                     '#include "a.h"\n#include "b.h"\nextern int third;')
        self.write("set/a.ini", '[simulate]\nsources = ..\\main.c, my third.c\n'
                   'include = ../one two\n'
                   'define = C=2 D, SUM(a, b)=(a + b),TEXT="a, b"\nchip = esp32c3\n')
        self.assertEqual(self.ledsim("golden", "record", "set").stderr, "")
        self.assertEqual([int(color[-2:]) for color in self.colors("set/a.vcd")],
                         [1, 2, 3, 4, 5, 7])
        self.write("set/a.ini", "[simulate]\nsources = my other, too.c\n")
        self.assertIn("no source defines app_main", self.results("check", ERROR)[0][1])

    def test_a_program_that_crashes_never_matches(self):
        self.program("show_gray(1);")
        self.write("set/a.ini", "[simulate]\nsources = ../main.c\n")
        self.ledsim("golden", "record", "set")
        self.program("show_gray(1); abort();")
        (result, message), = self.results("check", FAIL)
        self.assertIn("Aborted", message)
        self.program("abort();")
        self.write("set/a.ini", "[simulate]\nsources = ../main.c\n[golden]\nexpect = fail\n")
        self.write("set/b.ini", "[simulate]\nleds = 1\n")
        self.write("set/c.ini", "[simulate]\nsources = none.c\n")
        for (result, message), words in zip(self.results("check", ERROR), [
                "stops before it has a waveform", "needs the firmware's files",
                "cannot read set/none.c"], strict=True):
            self.assertEqual(result, "error")
            self.assertIn(words, message)
