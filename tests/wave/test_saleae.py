import json
import struct

from captures import CaptureCase, archive, saleae, volts


def chunk(level, begin, end, edges, rate=None):
    """Takes times in ns."""
    times = [time / 1e9 for time in (begin, end, *edges)]
    return (struct.pack("<I", level) + (struct.pack("<d", rate) if rate else b"") +
            struct.pack(f"<2dQ{len(edges)}d", *times[:2], len(edges), *times[2:]))


def run(length):
    rest, tail = length - 1, []
    while rest >= 64:
        tail.insert(0, rest & 127 | (128 if tail else 0))
        rest >>= 7
    return bytes([rest | (64 if tail else 0), *tail])


def blob(version, blocks, trim=(), extra=0):
    """A block is its first sample, its level and its runs."""
    body = struct.pack("<BdQd", 1, 1e9, 0, 0)
    body += struct.pack("<BQBQ", 1, trim[0], 1, trim[1]) if trim else bytes(2)
    body += struct.pack("<Q", len(blocks))
    for first, level, lengths in blocks:
        runs = b"".join(map(run, lengths))
        body += struct.pack("<2Q", first, first + sum(lengths) + extra)
        if version == 1:
            body += struct.pack("<4Q", sum(lengths), 10**9, 1, len(runs)) + runs
            body += struct.pack("<Q2QI2QI", 2, 0, 0, level, 0, 0, 1 - level)
        else:
            body += struct.pack("<HQ", level, len(runs)) + runs
    return saleae(version, 100, body)


def sal(digital):
    rows = [{"name": name, "channel": {"type": kind, "deviceChannel": index}}
            for name, kind, index in [("V", "Analog", 2), ("B", "Digital", 0), ("A", "Digital", 2)]]
    return archive({"meta.json": json.dumps({"data": {"rowsSettings": rows}}),
                    "digital-2.bin": digital, "analog-2.bin": ""})


class BinaryExport(CaptureCase):
    def test_several_files_are_channels(self):
        self.write("digital_0.bin", saleae(0, 0, chunk(0, -100, 900, [-60, 300])))
        self.write("digital_7.bin", saleae(0, 0, chunk(1, -100, 900, [20, 300, 340])))
        self.assertEqual(self.levels("digital_0.bin", "digital_7.bin"),
                         {"Channel_0": "0:0 40:1 400:0", "Channel_7": "0:1 120:0 400:1 440:0"})
        info = self.report("info", "digital_0.bin", "digital_7.bin", "--channels", "digital_7")
        self.assertEqual((info["start_ns"], info["resolution_ns"], info["resolution_source"]),
                         (-100, 40, "inferred"))

    def test_the_rate_is_found_in_rounded_times_too(self):
        edges = [(k * k + 7 * k) // 2 * 1000 / 24 for k in range(1, 300)]
        for times in (edges, list(map(round, edges))):
            content = saleae(0, 0, chunk(0, 0, 10**7, times))
            self.assertEqual(self.info(content)["resolution_ns"], 41.667)
        self.assertEqual(self.info(content, "--samplerate", "48M")["resolution_ns"], 20.833)

    def test_time_between_chunks_is_unknown(self):
        content = saleae(1, 0, struct.pack("<Q", 3) + chunk(0, 0, 100, [40], 5e7) +
                         chunk(1, 100, 200, [], 5e7) + chunk(0, 300, 400, [360], 5e7))
        self.assert_levels(content, capture="0:0 40:1 200:x 300:0 360:1")
        info = self.info(content)
        self.assertEqual((info["resolution_ns"], info["resolution_source"]), (20, "stated"))

    def test_analog(self):
        trace = volts([0] * 50 + [1] * 30 + [0] * 20)
        for version, header in enumerate([struct.pack("<d3Q", 0, 10**9, 2, 100),
                                          struct.pack("<Q3d2Q", 1, 0, 0, 1e9, 2, 100)]):
            self.assert_levels(saleae(version, 1, header + trace), capture="0:0 100:1 160:0")
            self.assert_refused(saleae(version, 1, header + trace[:-1]), "cut short")

    def test_broken_files(self):
        good = chunk(0, 0, 100, [10, 20])
        for content, cause in [(saleae(0, 0, chunk(0, 0, 100, [20, 10])), "byte 60: time runs"),
                               (saleae(0, 0, chunk(0, 0, 100, [float("nan")])), "byte 52: a time"),
                               (saleae(0, 0, good + bytes(8)), "more than its header counts"),
                               (saleae(2, 0, good), "version 2"), (blob(1, []), "give the .sal")]:
            self.assert_refused(content, cause)
        self.assert_every_cut_refused(saleae(0, 0, good), step=4)

    def test_only_exports_go_together(self):
        self.write("a.bin", saleae(0, 0, chunk(0, 0, 100, [])))
        self.write("b.sal", sal(blob(1, [(0, 0, [5])])))
        self.assertIn("b.sal: only the channels", self.refusal("info", "a.bin", "b.sal"))


class Sal(CaptureCase):
    BLOCKS = [(1000, 0, [64, 65, 20000]), (21129, 0, [1, 70]), (21200, 0, [100]), (22000, 1, [9])]

    def test_runs_and_blocks(self):
        for version in (1, 2, 3):
            self.assert_levels(sal(blob(version, self.BLOCKS)),
                               A="0:0 64:1 129:0 20130:1 20200:0 20300:x 21000:1")

    def test_a_trimmed_capture(self):
        self.assert_levels(sal(blob(3, self.BLOCKS, trim=(1100, 21150))), A="0:1 29:0 20030:1")
        self.assertEqual(self.report("info", "capture")["length_ns"], 20050)

    def test_an_unknown_version_names_the_export(self):
        for version in (0, 4):
            self.assert_refused(sal(blob(version, self.BLOCKS)),
                                f"version {version} .* CSV or binary")

    def test_broken_files(self):
        for digital, cause in [(blob(3, self.BLOCKS, extra=1), "do not fill"),
                               (blob(1, self.BLOCKS, extra=-1), "overfill"),
                               (blob(3, self.BLOCKS[::-1]), "backwards"),
                               (blob(3, self.BLOCKS) + b"\0", "more after"),
                               (blob(1, self.BLOCKS)[:-1], "cut short")]:
            self.assert_refused(sal(digital), "digital-2.bin, byte [0-9]+: .*" + cause)
