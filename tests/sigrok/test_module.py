"""Where the command finds the sigrok module, and that it does without it when it can."""
import shutil
import subprocess

from drawn_lanes import edges, frame, samples, write_sr
from ledsim_case import BUILD, ERROR, LEDSIM, PASS, LedsimCase
from sigrok_cli import annotations


class Module(LedsimCase):
    def setUp(self):
        super().setUp()
        levels = samples([edges(frame(b"\1\2\3"))], 24_000_000)
        self.session = write_sr(self.folder / "lane.sr", levels, 24_000_000)
        self.raw = [self.write("lane.bin", bytes(levels)), "--samplerate", "24MHz"]

    def run_copy(self, command, *words):
        return subprocess.run([command, *words], capture_output=True, text=True, timeout=300)

    def test_without_it_only_the_calls_that_need_it_fail(self):
        alone = shutil.copy(LEDSIM, self.folder)
        self.assertEqual(self.run_copy(alone, "verify", self.session).returncode, PASS)
        for words in ["verify", *self.raw], ["verify", self.session, "--cross-check"], ["capture"]:
            done = self.run_copy(alone, *words)
            self.assertEqual(done.returncode, ERROR)
            self.assertRegex(done.stderr, r"\Aledsim: .*lib/ledsim/ledsim-sigrok.so.*\n\Z")

    def test_an_installation_can_be_moved(self):
        subprocess.run(["cmake", "--install", BUILD, "--prefix", self.folder / "first"], check=True,
                       capture_output=True)
        prefix = (self.folder / "first").rename(self.folder / "second")
        link = self.folder / "link"
        link.symlink_to(prefix / "bin/ledsim")
        self.assertEqual(self.run_copy(link, "verify", *self.raw).returncode, PASS)
        shown = annotations(self.session, "ledsim", "pixel",
                            prefix / "share/libsigrokdecode/decoders")
        self.assertEqual([text for _, text in shown], ["LED 0: #020103"])
