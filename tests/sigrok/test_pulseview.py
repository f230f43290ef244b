"""The decoder for PulseView must agree with the C checker."""
import collections
import csv
import json
import random

from drawn_lanes import RESET_NS, edges, frame, samples, write_sr
from ledsim_case import BUILD, LedsimCase
from sigrok_cli import annotations

TABLE = json.loads((BUILD / "sigrok-decoders/ledsim/chipsets.json").read_text())
# The findings that need no more than one frame.
KINDS = {"t0h", "t1h", "stuck-high", "glitch", "gap", "partial-pixel", "preamble", "reserved-byte",
         "header", "trailer", "stall", "t0l", "t1l", "period"}


class PulseView(LedsimCase):
    def compare(self, path, rate_hz, decoder_options="", *options, channel="D0"):
        """Requires the same pixels and faults of both, and gives them."""
        options = (path, "--channels", channel, *options)
        shown = annotations(path, f"ledsim:din={channel}{decoder_options}", "pixel:error:warning")
        colors = [text.split()[-1] for _, text in shown if "#" in text]
        rows = csv.DictReader(self.ledsim("decode", *options).stdout.splitlines())
        self.assertEqual(colors, [row["color"] for row in rows])

        faults = collections.defaultdict(list)
        for first, text in shown:
            if text.split(":")[0] in KINDS:
                faults[text.split(":")[0]].append(first)
        lane, = self.report("verify", *options, status=None)["lanes"]
        findings = {found["kind"]: found for found in lane["findings"] if found["kind"] in KINDS}
        for kind in "t0h", "t1h":
            # The decoder knows only the mean so far, which may be on a limit or off it by chance.
            limits = lane[kind]["allowed_min_ns"], lane[kind]["allowed_max_ns"]
            is_scattered = lane[kind]["count"] and lane[kind]["max_ns"] > lane[kind]["min_ns"] + 100
            if is_scattered and any(abs(lane[kind]["mean_ns"] - (at or 0)) < 30 for at in limits):
                faults.pop(kind, None)
                findings.pop(kind, None)
        self.assertEqual({kind: len(firsts) for kind, firsts in faults.items()},
                         {kind: found["count"] for kind, found in findings.items()})
        for kind in {"t0h", "t1h", "stuck-high"} & set(faults):
            self.assertAlmostEqual(min(faults[kind]) * 1e9 / rate_hz,
                                   findings[kind]["first"]["time_ns"], delta=0.01)
        return colors, faults

    def capture(self, pulses, rate_hz=24_000_000, lead=RESET_NS, idle=0):
        return write_sr(self.folder / "lane.sr", samples([edges(pulses, lead)], rate_hz, idle),
                        rate_hz)

    def test_every_chipset_as_encode_sends_it(self):
        self.assertGreater(len(TABLE), 30)
        for row in TABLE:
            name = row["name"]
            with self.subTest(chipset=name):
                path = self.folder / f"{name}.sr"
                self.ledsim("encode", "--chipset", name, "--peripheral", "parlio", "--leds", 3,
                            "--pattern", "random", "--jitter", "70ns", "--samplerate", "50MHz",
                            "-o", path, status=None)
                colors, _ = self.compare(path, 50e6, f":chipset={name}", "--chipset", name,
                                         channel="lane0")
                self.assertEqual(len(colors), 6)

    def test_widths_on_both_sides_of_every_limit(self):
        generator = random.Random(5)
        pulses = []
        for _ in range(3):
            pulses += [[generator.randrange(130, 1200), generator.randrange(130, 1300)]
                       for _ in range(240)]
            pulses[-1][1] = RESET_NS
        for rate_hz in 8_000_000, 16_000_000, 20_000_000, 24_000_000, 100_000_000:
            with self.subTest(rate_hz=rate_hz):
                _, faults = self.compare(self.capture(pulses, rate_hz), rate_hz)
                self.assertLessEqual({"t1h", "t0l", "t1l", "period"}, set(faults))
        _, faults = self.compare(self.capture(pulses, 20_000_000), 20e6, ":edges=exact",
                                 "--resolution", "0")
        self.assertIn("t0h", faults)

    def test_any_part_at_any_rate_with_times_about_its_limits(self):
        for seed in range(16):
            generator = random.Random(seed)
            row = generator.choice(TABLE)
            windows, reset = row["windows_ns"], row["reset_min_us"] * 1000
            # Where levels can be lost, verify may excuse a lane by the look of the whole capture.
            shortest = min(windows[kind][0] or 200 for kind in ("t0h", "t1l"))
            rate_hz = generator.choice([mhz * 10**6 for mhz in (4, 6, 12, 24, 50)
                                        if 1000 / mhz <= shortest])

            def near(*limits):
                sample = 1e9 / rate_hz
                return max(20, generator.choice(limits) + generator.uniform(-2, 2) * sample)

            pulses = [[near(*windows["t0h"], *windows["t1h"]), generator.uniform(300, 1000)]
                      for _ in range(300)]
            for pulse in generator.sample(pulses, 24):
                pulse[1] = near(100, 5000, 20_000, reset, windows["t0l"][1])
            for pulse in generator.sample(pulses, 4):
                pulse[0] = near(5000)
            pulses[-1][1] = 2 * reset
            with self.subTest(seed=seed):
                path = self.capture(pulses, rate_hz, near(500, reset), int(row["idles_high"]))
                self.compare(path, rate_hz, f":chipset={row['name']}", "--chipset", row["name"])

    def test_each_other_fault(self):
        pulses = frame(bytes(range(10))) + frame(bytes(6))
        pulses[3][1], pulses[9][1], pulses[20][1], pulses[30][0] = 45, 7000, 30_000, 6000
        pulses += [[RESET_NS, 0]]
        _, faults = self.compare(self.capture(pulses), 24e6)
        self.assertLessEqual({"glitch", "stall", "gap", "partial-pixel"}, set(faults))
        self.assertEqual(len(faults["stuck-high"]), 2)

    def test_preambles_and_reserved_bytes(self):
        for name, data, kind in [("tm1814", "1b1b1b1be4e4e4e501020304", "preamble"),
                                 ("tm1829", "010203ff0000", "reserved-byte")]:
            path = self.capture(frame(bytes.fromhex(data)), idle=1)
            _, faults = self.compare(path, 24e6, f":chipset={name}", "--chipset", name)
            self.assertIn(kind, faults)

    def test_headers_and_trailers(self):
        header = "ffffffffffff0003030f0f0f0f0000"
        for name, data, kinds in [("ucs7604", header + "01020304", set()),
                                  ("ucs7604-16", header + "0102030405060708", {"header"}),
                                  ("ucs7604", "01020304", {"header"}),
                                  ("sm16803", "0102030777", set()),
                                  ("sm16803", "0102037770", {"trailer"}),
                                  ("sm16803", "010203", {"trailer"}),
                                  ("sm16803", "01020307", {"partial-pixel"})]:
            for lost_bits, lead in (0, RESET_NS), (5, 500):
                with self.subTest(name=name, data=data, lost_bits=lost_bits):
                    pulses = frame(bytes.fromhex(data), (300, 900), (900, 300))[lost_bits:]
                    path = self.capture(pulses, lead=lead)
                    _, faults = self.compare(path, 24e6, f":chipset={name}", "--chipset", name)
                    if not lost_bits:
                        self.assertEqual(set(faults), kinds)

    def test_a_header_may_pause_only_where_its_part_allows(self):
        pulses = frame(bytes.fromhex("ffffffffffff0003030f0f0f0f000001020304"))
        pulses[63][1] = pulses[71][1] = pulses[119][1] = 30_000
        _, faults = self.compare(self.capture(pulses), 24e6, ":chipset=ucs7604", "--chipset",
                                 "ucs7604")
        self.assertEqual({kind: len(firsts) for kind, firsts in faults.items()}, {"gap": 1})

    def test_order_and_inversion(self):
        path = self.capture(frame(bytes([1, 2, 3, 4])), idle=1)
        colors, _ = self.compare(path, 24e6, ":order=wbgr:invert=yes", "--order", "WBGR",
                                 "--invert")
        self.assertEqual(colors, ["#04030201"])

    def test_a_frame_cut_at_its_start_is_aligned_from_its_end(self):
        colors, faults = self.compare(self.capture(frame(bytes(range(9)))[7:], lead=500), 24e6)
        self.assertEqual((colors, faults), (["#040305", "#070608"], {}))

    def test_a_frame_cut_at_both_ends_is_shown_apart(self):
        path = self.capture(frame(bytes(range(6)), reset=900), lead=500)
        self.assertEqual([text for _, text in annotations(path, "ledsim", "unaligned-pixels")],
                         ["#010002", "#040305"])

    def test_bits_resets_and_unresolved_times(self):
        path = self.capture(frame(b"\xa5"), 4_000_000)
        self.assertEqual([text for _, text in annotations(path, "ledsim", "bits")],
                         ["Reset", *"10100101", "Reset"])
        self.assertTrue(annotations(path, "ledsim", "unresolved-times"))

    def marks(self, pulses, row, **how):
        shown = annotations(self.capture(pulses, **how), "ledsim", row)
        return {text.split(":")[0] for _, text in shown}

    def test_a_trigger_just_before_a_frame_does_not_cut_it(self):
        pulses = [[350, 900]] + frame(bytes(6))
        for lead, kinds in (19_000, set()), (21_000, {"partial-pixel"}):
            _, faults = self.compare(self.capture(pulses, lead=lead), 24e6)
            self.assertEqual(set(faults), kinds)

    def test_a_width_on_its_limit_is_unresolved_and_no_error(self):
        pulses = [[249, 951.3]] * 239 + [[249, RESET_NS]]
        self.assertEqual(self.compare(self.capture(pulses), 24e6)[1], {})
        self.assertEqual(self.marks(pulses, "unresolved-times"), {"t0h"})
        pulses = [[high - 10, low + 10] for high, low in pulses]
        self.assertIn("t0h", self.compare(self.capture(pulses), 24e6)[1])

    def test_a_steady_width_is_proved_by_its_two_readings(self):
        for leds, unresolved in (10, set()), (3, {"t1h"}):
            pulses = [[900, 367]] * (24 * leds - 1) + [[900, RESET_NS]]
            self.assertEqual(self.marks(pulses, "unresolved-times"), unresolved)

    def test_polarity(self):
        highs = [high for high, _ in frame(b"\x12\xa5\xc3")]
        pulses = [[high, 1250 - after] for high, after in zip(highs, highs[1:] + [-RESET_NS])]
        self.assertIn("polarity", self.marks(pulses, "warnings"))
        self.assertEqual(self.marks(frame(b"\x12\xa5\xc3"), "warnings"), set())

    def test_slow_sampling_gets_no_faults(self):
        _, faults = self.compare(self.capture(frame(bytes(range(7))), 2_000_000), 2e6)
        self.assertEqual(faults, {})

    def test_a_wrong_option_is_named(self):
        with self.assertRaisesRegex(RuntimeError, "the order 'RGG'"):
            annotations(self.capture(frame(b"\0")), "ledsim:order=RGG", "bits")
