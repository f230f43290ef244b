"""What a reader passes over or assumes reaches the user, whatever the command."""
import random
import struct

from captures import CaptureCase, saleae, sr
from ledsim_case import ERROR, FAIL, INCONCLUSIVE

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

    def test_columns_that_are_no_signal(self):
        self.write("a.csv", "Time [us],SPI,A\n0,X,0\n1,Start,1\n3,h3C,0\n4,Stop,1\n")
        self.assertIn("passed over as no signal: SPI.", self.ledsim("info", "a.csv").stderr)
        self.write("b.csv", "X,CH1,Start,Increment,\nSequence,Volt,0,1e-9\n0,0.1,\n1,3.3,\n")
        self.assertEqual(self.ledsim("info", "b.csv").stderr, "")

    def test_whole_numbers_that_may_pack_channels(self):
        rows = "".join(f"{index}e-6,{value}\n" for index, value in enumerate([0, 9, 8, 1, 12]))
        self.write("a.csv", "Time (s),Data\n" + rows)
        self.assertIn("such as [15:0]", self.ledsim("info", "a.csv").stderr)
        self.write("b.csv", "Time (s),Data[15:0]\n" + rows)
        edges = [channel["edges"] for channel in self.report("info", "b.csv")["channels"]]
        self.assertEqual(edges, [4, 0, 1, 3] + [0] * 12)

    def test_times_that_may_count_samples(self):
        self.write("a.csv", "time unit: s, A\n0, 0\n1, 1\n2, 1\n3, 0\n")
        self.assertIn("If they count samples, give --samplerate",
                      self.ledsim("info", "a.csv").stderr)
        self.assertIn("they count samples, whatever their heading",
                      self.ledsim("info", "a.csv", "--samplerate", "50MHz").stderr)

    def test_a_vcd_that_fails_only_for_its_grid(self):
        def notes(step, zero, one, comment=""):
            """Each time is in samples, `step` ns apart."""
            bits = "".join(f"#{round(step * start)} 1!\n#{round(step * (start + high))} 0!\n"
                           for index, high in enumerate([zero, one] * 24)
                           for start in [2000 + index * round(1250 / step)])
            self.write("a.vcd", f"{comment}$timescale 1ns $end $var wire 1 ! A $end "
                                f"$enddefinitions $end\n#0 0!\n{bits}#2000000\n")
            return " ".join(self.report("verify", "a.vcd", status=FAIL)["notes"])

        self.assertIn("give --resolution 250ns: it then is inconclusive", notes(250, 2, 4))
        self.ledsim("verify", "a.vcd", "--resolution", "250ns", status=INCONCLUSIVE)
        self.assertIn("give --resolution 41.66", notes(1000 / 24, 9, 23))
        self.assertNotIn("grid", notes(50, 7, 23))
        self.assertNotIn("grid", notes(250, 2, 4, "$comment ledsim resolution=exact $end"))

    def test_strict_does_nothing_for_decode(self):
        self.ledsim("encode", "--leds", 1, "--frames", 1, "--pattern", "001122", "-o", "a.vcd")
        done = self.ledsim("decode", "a.vcd", "--strict")
        self.assertEqual(done.stdout, "frame,lane,led,color\n0,0,0,#001122\n")
        self.assertIn("--strict has no effect", done.stderr)
        self.assertRegex(self.ledsim("decode", "--help").stdout, "--strict +Has no effect")
