"""What a reader passes over or assumes reaches the user, whatever the command."""
import random
import struct

from captures import CaptureCase, saleae, sr
from ledsim_case import ERROR

RANDOM = random.Random(1)
NOISE = [RANDOM.gauss(1.6, 0.4) for _ in range(2000)]


class Notes(CaptureCase):
    def test_a_rate_that_the_file_contradicts(self):
        self.ledsim("encode", "--leds", 2, "--samplerate", "24MHz", "-o", "a.sr")
        plain = self.report("verify", "a.sr")
        told = self.report("verify", "a.sr", "--samplerate", "12MHz")
        note = "a.sr states 24 MHz, so --samplerate 12 MHz is not used."
        self.assertIn(note, told["notes"].pop(0))
        self.assertEqual(told, plain)
        self.assertIn(note, self.ledsim("info", "a.sr", "--samplerate", "12MHz").stderr)
        self.assertEqual(self.ledsim("info", "a.sr", "--samplerate", "24MHz").stderr, "")

    def test_a_trace_that_swings_and_has_no_two_levels(self):
        for scale, is_noted in (1, True), (0.1, False):
            floats = struct.pack("<2000f", *(volts * scale for volts in NOISE))
            for content in [
                    sr({"analog-1-2-1": floats, "logic-1": bytes(2000)},
                       "samplerate=1 GHz\nunitsize=1\nprobe1=A\nanalog2=capture\n"),
                    saleae(0, 1, struct.pack("<d3Q", 0, 10**9, 1, 2000) + floats)]:
                self.write("capture", content)
                said = self.ledsim("verify", "capture", status=ERROR).stderr
                self.assertEqual("capture swings by 2." in said, is_noted, said)
                self.assertEqual(self.ledsim("info", "capture", "--threshold", 1).stderr, "")
