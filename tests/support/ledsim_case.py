"""A test case that runs the built command in a scratch folder of its own."""
import json
import os
import pathlib
import subprocess
import tempfile
import unittest

SOURCE = pathlib.Path(__file__).resolve().parents[2]
BUILD = pathlib.Path(os.environ.get("LEDSIM_BUILD", SOURCE / "build")).resolve()
LEDSIM = BUILD / "ledsim"
PASS, FAIL, ERROR, INCONCLUSIVE = range(4)


class LedsimCase(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = pathlib.Path(scratch.name)

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def ledsim(self, *words, status=PASS, **how):
        """Runs the command and requires its exit status, unless that is None."""
        done = subprocess.run([LEDSIM, *map(str, words)], cwd=self.folder, capture_output=True,
                              encoding="utf-8", timeout=300, **how)
        # A sanitizer exits with 1, which would pass for a failed check.
        self.assertNotRegex(done.stderr, "Sanitizer|runtime error:|-CRITICAL")
        if status is not None:
            self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done

    def report(self, *words, status=PASS):
        return json.loads(self.ledsim(*words, "--json", status=status).stdout)

    def refusal(self, *words):
        """The one line with which the command refuses a call. No file may be left by it."""
        before = sorted(self.folder.rglob("*"))
        done = self.ledsim(*words, status=ERROR)
        self.assertEqual(done.stdout, "")
        self.assertRegex(done.stderr, r"\Aledsim: [^\n]+\n\Z")
        self.assertEqual(sorted(self.folder.rglob("*")), before)
        return done.stderr
