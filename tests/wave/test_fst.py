"""FST files, made by GTKWave's vcd2fst and read through its fst2vcd."""
import gzip
import os
import subprocess

from captures import CaptureCase, vcd
from ledsim_case import ERROR

LEVELS = {"A": "0:0 350:1 1150:x 1200:0"}


class Fst(CaptureCase):
    def fst(self, *options):
        self.write("a.vcd", vcd("#0\n0!\n#350\n1!\n#1150\nx!\n#1200\n0!\n#2000"))
        subprocess.run(["vcd2fst", *options, "a.vcd", "a.fst"], cwd=self.folder, check=True,
                       capture_output=True)
        return (self.folder / "a.fst").read_bytes()

    def refusal_with(self, program):
        """The error where fst2vcd is that shell script, or is missing."""
        if program:
            self.write("fst2vcd", "#!/bin/sh\n" + program).chmod(0o755)
        return self.ledsim("info", "a.fst", status=ERROR,
                           env={**os.environ, "PATH": str(self.folder)}).stderr

    def test_any_name_packing_or_source(self):
        for content in (self.fst(), self.fst("--compress"), gzip.compress(self.fst())):
            for name in ("dump.vcd", "-o $(x); 'ż\n"):
                self.write(name, content)
                self.assertEqual(self.levels("./" + name), LEVELS)
            with subprocess.Popen(["cat", self.folder / "dump.vcd"], stdout=subprocess.PIPE) as cat:
                self.assertEqual(self.levels("-", stdin=cat.stdout), LEVELS)
        self.assertEqual(self.report("info", "a.fst")["format"], "fst")

    def test_a_file_that_is_cut_short(self):
        for content in (self.fst(), self.fst("--compress")):
            self.assert_refused(content[:-1], "cut short")
        self.assert_refused(self.fst()[:330], "fst2vcd cannot read")

    def test_a_converter_that_is_missing_or_fails(self):
        self.fst()
        self.assertRegex(self.refusal_with(None), "fst2vcd.*not installed.*gtkwave")
        self.assertIn("(exit status 3)", self.refusal_with("echo '$date $end'; exit 3"))
        self.assertIn("(signal 9)", self.refusal_with("kill -9 $$"))
