"""sigrok's stock decoder as a witness: on what encode sends, and through --cross-check."""
import json
import os
import random

from drawn_lanes import edges, frame, samples, vcd, write_sr
from ledsim_case import FAIL, INCONCLUSIVE, PASS, LedsimCase
from sigrok_cli import annotations

DATA = bytes([0x12, 0x34, 0x56, 0xff, 0x00, 0xa5])

# Stands in for a release of the stock decoder with other rules.
OTHER_DECODER = """
import sigrokdecode as srd
class Decoder(srd.Decoder):
    api_version, id, license = 3, "rgb_led_ws281x", "mit"
    name = longname = desc = "Other"
    inputs, outputs, tags = ["logic"], [], ["Display"]
    channels = ({"id": "din", "name": "DIN", "desc": "Data"},)
    annotations = (("bit", "Bit"),)
    def reset(self): pass
    def metadata(self, key, value): pass
    def start(self): self.out = self.register(srd.OUTPUT_ANN)
    def decode(self):
        while self.wait({0: "r"}):
            self.put(self.samplenum, self.samplenum, self.out, [0, [%s]])
"""


class Encode(LedsimCase):
    def test_it_reads_the_pixels_sent_on_every_lane_of_every_peripheral(self):
        for peripheral, lanes in ("i80", 16), ("rgb", 3), ("parlio", 3), ("spi", 2), ("uart", 2):
            with self.subTest(peripheral=peripheral):
                self.send_and_read(peripheral, lanes)

    def send_and_read(self, peripheral, lanes):
        generator = random.Random(2)
        sent = {(shown, lane, led): f"#{generator.getrandbits(24):06x}"
                for shown in range(2) for lane in range(lanes) for led in range(4)}
        self.write("sent.csv", "frame,lane,led,color\n" + "".join(
            "%d,%d,%d,%s\n" % (*place, color) for place, color in sent.items()))
        self.ledsim("encode", "--peripheral", peripheral, "--pixels", "sent.csv", "-o", "bus.sr")
        for lane in range(lanes):
            read = annotations(self.folder / "bus.sr", f"rgb_led_ws281x:din=lane{lane}", "rgb")
            self.assertEqual([text for _, text in read],
                             [color for place, color in sent.items() if place[1] == lane])

        checked = self.report("verify", "bus.sr", "--expect", "sent.csv", "--cross-check")
        self.assertEqual([lane["pixels_alike"] for lane in checked["cross_check"]["lanes"]],
                         [8] * lanes)


class CrossCheck(LedsimCase):
    def check(self, path, *options, status=PASS):
        """The lane's part of the cross-check, which must leave the rest of the report as it is."""
        report = self.report("verify", path, *options, "--cross-check", status=status)
        lane, = report.pop("cross_check")["lanes"]
        plain = self.report("verify", path, *options, status=status)
        for whole in report, plain:
            whole.pop("notes", None)
        self.assertEqual(report, plain)
        return lane

    def drawn(self, pulses, idle=0, **how):
        return self.write("lane.vcd", vcd({"D0": edges(pulses, **how)}, idle))

    def causes(self, lane):
        return {found["kind"]: found["count"] for found in lane["differences"]}

    def test_an_hour_of_idle_is_passed_over(self):
        lane = self.check(self.drawn(frame(DATA * 30, reset=3600 * 10**9) + frame(DATA * 30)))
        self.assertEqual((lane["agrees"], lane["bits"], lane["pixels_alike"]), (True, 2880, 120))

    def test_coarse_sampling_misleads_its_duty_cycle(self):
        levels = samples([edges(frame(DATA * 4, one=(730, 520)))], 5_000_000)
        path = write_sr(self.folder / "slow.sr", levels, 5_000_000)
        lane = self.check(path, status=INCONCLUSIVE)
        self.assertEqual(list(self.causes(lane)), ["duty-cycle"])
        self.assertLess(lane["pixels_alike"], lane["pixels"])
        text = self.ledsim("verify", path, "--cross-check", status=INCONCLUSIVE).stdout
        self.assertRegex(" ".join(text.split()), "1 of 600 ns in a period of 1200 ns.*duty cycle")

    def test_a_one_before_a_pause(self):
        pulses = frame(DATA)
        pulses[26][1] = 30_000
        lane = self.check(self.drawn(pulses), status=FAIL)
        first = lane["differences"][0]["first"]
        self.assertEqual((self.causes(lane), first["led"], first["bit"], lane["pixels_alike"]),
                         ({"duty-cycle": 1}, 1, 2, 1))

    def test_a_short_one_before_the_reset(self):
        lane = self.check(self.drawn(frame(DATA, zero=(300, 900), one=(600, 500))),
                          "--chipset", "sk6812-early")
        self.assertEqual(self.causes(lane), {"last-bit": 1})

    def test_a_capture_cut_at_either_end(self):
        lane = self.check(self.drawn(frame(DATA * 2)[5:] + frame(DATA, reset=900), lead=500))
        self.assertEqual(self.causes(lane), {"misaligned": 3, "unread-bit": 1})

    def test_a_difference_outside_every_pixel_is_counted_in_bits(self):
        path = self.drawn(frame(DATA + b"\0", reset=900))
        text = self.ledsim("verify", path, "--cross-check").stdout
        self.assertIn("differs on 1 of 56 bits", " ".join(text.split()))

    def with_other_decoder(self, value):
        self.write("decoders/rgb_led_ws281x/__init__.py", OTHER_DECODER % value)
        done = self.ledsim("verify", self.drawn(frame(DATA)), "--cross-check", "--json",
                           env={**os.environ, "SIGROKDECODE_DIR": str(self.folder / "decoders")})
        return json.loads(done.stdout)["cross_check"]

    def test_a_rule_that_does_not_explain_a_difference_is_not_blamed(self):
        lane, = self.with_other_decoder("'0'")["lanes"]
        self.assertEqual(self.causes(lane),
                         {"unexplained": sum(map(int.bit_count, DATA)), "misaligned": 2})

    def test_a_decoder_that_fails_is_no_agreement_and_leaves_the_verdict(self):
        result = self.with_other_decoder("1 / 0")
        self.assertIn("ZeroDivisionError", result["error"])
        self.assertNotIn("agrees", result)

    def test_its_rules_explain_every_difference_on_both_sides_of_their_limits(self):
        generator = random.Random(3)
        pulses = [[generator.randrange(200, 1000), generator.choice(
            [generator.randrange(200, 1000), generator.randrange(49_800, 50_300)])]
            for _ in range(480)]
        for rate_hz in 5_000_000, 8_000_000, 12_345_678, 24_000_000:
            path = write_sr(self.folder / "lane.sr", samples([edges(pulses)], rate_hz), rate_hz)
            causes = self.causes(self.check(path, "--chipset", "ws2812b-v5", status=FAIL))
            self.assertLessEqual({"duty-cycle", "last-bit", "false-reset"}, set(causes))
            self.assertNotIn("unexplained", causes)

    def test_other_sizes_of_pixel_are_compared_by_bits(self):
        path = self.drawn(frame(bytes.fromhex("1b1b1b1be4e4e4e4a1b2c3d4")), idle=1)
        lane = self.check(path, "--chipset", "tm1814")
        self.assertEqual((lane["agrees"], lane["bits"], lane["pixels"]), (True, 96, 0))
        text = self.ledsim("verify", path, "--chipset", "tm1814", "--cross-check").stdout
        self.assertIn("only 24-bit pixels", " ".join(text.split()))
