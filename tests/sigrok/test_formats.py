"""The formats that are read through libsigrok."""
import gzip
import random
import struct
import zlib

from drawn_lanes import edges, frame, samples, vcd, write_sr
from ledsim_case import LedsimCase

LANES = [edges(frame(bytes([1, 2, 3, 0xa5, 0x5a, 0xff])) * 2),
         edges(frame(bytes([0xf0, 0x0f, 0x33])) * 2, lead=300_110)]
RATE_HZ = 50_000_000
LEVELS = samples(LANES, RATE_HZ)


def changes():
    """(time in ns, levels) at the start, at each edge, and at the end."""
    level, found = 0, [(0, 0)]
    for time, lane in sorted((time, lane) for lane in (0, 1) for time in LANES[lane][:-1]):
        level ^= 1 << lane
        found.append((time, level))
    return found + [(LANES[0][-1], 0)]


def logicport(rows):
    lines = ["Version\x112.3\x111\x11 CAUTION: Do not change the contents of this file.",
             "AcquiredSamplePeriod\x111E-08", f"SampleData\x112\x11{len(rows)}", "{",
             "D0,D1,Count", *rows, "}", "AcquiredChannelList\x11True\x11True",
             "NotesString/\x11\x11/", ""]
    return "\r\n".join(lines)


def logicport_rows():
    found = changes()
    return [f"{level & 1},{level >> 1},{(until - time) // 10}"
            for (time, level), (until, _) in zip(found, found[1:])]


def trace32(found):
    """A PowerIntegrator file with the lanes on pod C."""
    header = bytearray(b"trace32 power integrator data\x1a".ljust(0x50, b"\0"))
    header[0x36:0x39] = 1, 1, 28
    struct.pack_into("<II", header, 0x3c, len(found), len(found))
    records = [struct.pack("<Q4xH14x", round(time * 12.8), level) for time, level in found]
    return bytes(header) + b"".join(records) + b" " * 64


def wav(levels):
    noise = random.Random(1)
    data = b"".join(struct.pack("<2h", *((level >> lane & 1) * 20000 + noise.randrange(900)
                                         for lane in (0, 1))) for level in levels)
    return (struct.pack("<4sI4s4sIHHIIHH4sI", b"RIFF", 36 + len(data), b"WAVE", b"fmt ", 16, 1, 2,
                        RATE_HZ, RATE_HZ * 4, 4, 16, b"data", len(data)) + data)


class Formats(LedsimCase):
    def assert_holds_the_lanes(self, path, format_name, *options):
        self.assertEqual(self.report("info", path, *options)["format"], format_name)
        self.ledsim("verify", path, "--lanes", 2, "--leds", "2,1", *options)
        self.ledsim("convert", path, "-o", "read.vcd", *options)
        exact = self.write("exact.vcd", vcd({"first": LANES[0], "second": LANES[1]}))
        self.ledsim("diff", exact, "read.vcd", "--skew")

    def test_raw_binary(self):
        self.assert_holds_the_lanes(self.write("dump.bin", bytes(LEVELS)), "raw binary",
                                    "--samplerate", "50MHz")

    def test_raw_binary_from_a_pipe_and_gzip(self):
        with self.write("dump.gz", gzip.compress(bytes(LEVELS))).open("rb") as packed:
            self.ledsim("verify", "-", "--samplerate", "50MHz", "--lanes", 2, stdin=packed)

    def test_wide_raw_samples_are_never_guessed_at(self):
        path = self.write("dump.raw", b"".join(struct.pack("<H", v << 7) for v in LEVELS))
        self.assertIn("16 channels", self.refusal("verify", path, "--samplerate", "50MHz"))
        self.assert_holds_the_lanes(path, "raw binary", "--samplerate", "50M", "--raw-channels", 16)
        self.assertIn("whole number", self.refusal(
            "verify", self.write("odd.raw", path.read_bytes()[1:]), "--samplerate", "50M",
            "--raw-channels", 16))

    def test_raw_binary_needs_its_rate(self):
        self.assertIn("--samplerate", self.refusal("verify", self.write("dump", bytes(LEVELS))))

    def test_other_files_are_not_taken_for_raw_binary(self):
        session = write_sr(self.folder / "whole.sr", LEVELS, RATE_HZ, 2).read_bytes()
        noise = random.Random(3).randbytes(100_000)
        times = b"".join(struct.pack("<d", time * 1e-9) for time in LANES[0])
        for name, content in [("headless.sr", bytes(LEVELS)), ("headless", session[30:]),
                              ("noise", noise), ("packed", zlib.compress(noise.hex().encode())),
                              ("digital_0.bin", b"<SALEAX>" + bytes(36) + times),
                              ("text", b"\0\1" + b"Nothing here is a capture.\n" * 500)]:
            with self.subTest(name=name):
                self.refusal("verify", self.write(name, content), "--samplerate", "50MHz")

    def test_chronovu_has_the_rate_of_its_divider(self):
        content = bytes(LEVELS).ljust(8 << 20, b"\0") + bytes([1, 0, 0, 0, 0])
        self.assert_holds_the_lanes(self.write("la8.kdt", content), "chronovu")
        self.assertIn("bytes", self.refusal("verify", self.write("cut.kdt", content[:-9])))

    def test_logicport(self):
        whole = logicport(logicport_rows())
        self.assert_holds_the_lanes(self.write("project", whole), "logicport")
        self.assertIn("ends before", self.refusal("verify", self.write("cut.lpf", whole[:900])))

    def test_an_endless_run_is_refused(self):
        path = self.write("endless.lpf", logicport(["0,0,5", "1,0,-1"]))
        self.assertIn("billion", self.refusal("info", path))

    def test_trace32(self):
        whole = trace32(changes())
        self.assert_holds_the_lanes(self.write("trace.ad", whole), "trace32")
        self.assertIn("cut short", self.refusal("verify", self.write("cut.ad", whole[:-200])))
        self.assertIn("backwards", self.refusal(
            "verify", self.write("back.ad", trace32(changes()[::-1]))))
        self.assertIn("167 ms", self.refusal(
            "verify", self.write("slow.ad", trace32([(0, 0), (2e8, 1)]))))

    def test_a_crash_in_libsigrok_is_an_error(self):
        path = self.write("names.ad", trace32(changes()) + b"\n NAME.SET a b c d\n)")
        self.assertIn("crashed", self.refusal("verify", path))

    def test_wav(self):
        whole = wav(LEVELS)
        self.assert_holds_the_lanes(self.write("scope", whole + b"LIST\4\0\0\0\x7f\x7f\x7f\x7f"),
                                    "wav")
        self.assertIn("cut short", self.refusal("verify", self.write("cut.wav", whole[:-4000])))
