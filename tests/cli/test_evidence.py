"""No pass without evidence, and no alarm without evidence: the rules as the command shows them."""
from led_lines import Line, vcd
from ledsim_case import FAIL, INCONCLUSIVE, PASS, LedsimCase


def sampled(line, rate, phase=0.3):
    """The line as an analyser at this rate in hertz would see it."""
    sample = 1e9 / rate
    line.levels = [(round(int(time / sample + phase) * sample), level)
                   for time, level in line.levels]
    return line


def frames(line, *lengths):
    for length in lengths:
        line.frame(length)
    return line


class EvidenceCase(LedsimCase):
    def verify(self, line, options="", status=PASS):
        """Gives the first lane's findings and their causes, and the text on one line."""
        self.write("a.vcd", line if isinstance(line, str) else vcd(line))
        self.json = self.report("verify", "a.vcd", *options.split(), status=status)
        text = self.ledsim("verify", "a.vcd", *options.split(), status=status).stdout
        findings = self.json["lanes"][0]["findings"]
        return {finding["kind"]: finding["cause"] for finding in findings}, " ".join(text.split())


class NoPassWithoutEvidence(EvidenceCase):
    def test_a_triggered_capture_with_a_bit_too_many(self):
        findings, text = self.verify(Line(rest=20_000).leds(8).pulse(350, 900).latch(), status=FAIL)
        self.assertIn("partial-pixel", findings)
        self.assertIn("1 spare bit", text)
        self.verify(Line(rest=2_000).pulse(350, 900).leds(8).latch())

    def test_a_count_of_leds_needs_a_frame_that_has_it(self):
        line = Line(rest=2_000).leds(5)
        self.verify(line, "--leds 8", status=INCONCLUSIVE)
        self.verify(line, "--leds 5")

    def test_a_strip_that_never_latches(self):
        line = Line()
        for _ in range(12):
            line.leds(8).hold(0, 4_000)
        findings, text = self.verify(line, status=INCONCLUSIVE)
        self.assertEqual(findings["no-latch"], "short-reset")
        self.assertIn("--leds", text)
        self.verify(line, "--leds 8", status=FAIL)

    def test_pauses_that_keep_a_strip_from_latching_are_blamed_on_no_timer(self):
        line = Line(rest=500).send(b"\x12\xa5")
        for _ in range(6):
            line.hold(0, 3_000).leds(5)
        findings, text = self.verify(line, status=INCONCLUSIVE)
        self.assertEqual(set(findings.values()), {"short-reset"})
        self.assertNotIn("forgive", text)

    def test_slightly_long_lows_do_not_hide_the_pauses_of_a_strip_that_never_latches(self):
        line = Line()
        for frame in range(8):
            line.leds(1 + frame % 3).hold(0, 900).leds(2).hold(0, 900).leds(4 - frame % 3)
            line.hold(0, 4_000)
        self.assertIn("no-latch", self.verify(line, status=INCONCLUSIVE)[0])

    def test_data_that_never_ends_after_a_cut_frame(self):
        line = Line(rest=100).frame(10).leds(3400)
        self.assertIn("no-latch", self.verify(line, status=INCONCLUSIVE)[0])

    def test_a_short_pause_after_each_byte_recurs_with_the_data(self):
        line = Line()
        for byte in b"The last bit of each is now a 0, now a 1":
            line.send([byte]).hold(0, 250)
        findings, text = self.verify(line.send(bytes(2)).latch())
        self.assertEqual(findings, {"t0l": "transfer-gap", "t1l": "transfer-gap"})
        self.assertIn("each byte or pixel", text)
        line = Line()
        for byte in bytes(7) + b"\x01" + bytes(7):
            line.send([byte]).hold(0, 250)
        self.assertEqual(set(self.verify(line.latch())[0].values()), {"transfer-gap"})

    def test_pauses_inside_frames_that_latch_are_no_short_reset(self):
        line = Line()
        for _ in range(3):
            line.leds(4).hold(0, 45_000).leds(4).hold(0, 45_000).frame(2)
        self.assertEqual(self.verify(line, status=FAIL)[0], {"gap": "transfer-gap"})

    def test_encode_fails_a_latch_under_the_reset(self):
        call = "encode --leds 4 --frames 1 --check-only --latch".split()
        report = self.report(*call, "10us", status=FAIL)
        self.assertIn("latch", [finding["kind"] for finding in report["findings"]])
        self.ledsim(*call, "300us")

    def test_a_split_frame_fails_and_a_partial_update_passes(self):
        def strip(pause):
            line = Line()
            for length, wait in [(10, 5e6), (10, 5e6), (4, pause), (6, 5e6), (10, 5e6)]:
                line.leds(length).hold(0, wait)
            return line
        self.assertEqual(self.verify(strip(400_000), status=FAIL)[0], {"frame-length": "split"})
        self.verify(strip(5e6))

    def test_a_lane_that_stops(self):
        self.assertIn("lane-stops",
                      self.verify(vcd(frames(Line(), 4, 4, 4), frames(Line(), *[4] * 6)))[0])
        self.assertEqual(self.verify(vcd(frames(Line(), 4, 4, 4), frames(Line(), *[4] * 5)))[0], {})

    def test_every_frame_catches_a_flicker(self):
        self.write("still.csv", "lane,led,color\n0,0,#a512c3\n0,1,#a512c3\n")
        line = frames(Line(), 2, 2).send(bytes(6)).latch()
        verdict = self.verify(line, "--expect still.csv")[1].split("PASS")[-1]
        self.assertIn("--every-frame", verdict)
        findings, text = self.verify(line, "--expect still.csv --every-frame", status=FAIL)
        self.assertIn("pixel", findings)
        self.assertIn("frame 2", text.lower())
        self.verify(frames(Line(), 2, 2, 2), "--expect still.csv --every-frame")

    def test_an_underrun_is_blamed_only_for_what_follows_it(self):
        call = "encode --lanes 16 --leds 600 --memory octal --bus-stall 200us@3ms".split()
        lane = self.report(*call, status=FAIL)["lanes"][0]
        self.assertEqual({finding["cause"] for finding in lane["findings"]}, {"underrun"})
        lane = self.report(*call, "--clock-error", "40", status=FAIL)["lanes"][0]
        causes = {finding["kind"]: finding["cause"] for finding in lane["findings"]}
        self.assertEqual(causes["t1h"], "clock")


class NoAlarmWithoutEvidence(EvidenceCase):
    def test_a_width_on_a_limit_asks_for_no_faster_analyser(self):
        def fastled():
            return sampled(frames(Line(249.985, 874.95, 1249.925), 300, 300), 24e6)
        findings, text = self.verify(fastled(), "--resolution 41.667ns", status=INCONCLUSIVE)
        self.assertEqual(findings, {})
        self.assertRegex(text, "[Nn]o sample rate")

    def test_a_steady_width_is_proved_by_its_two_readings(self):
        line = sampled(frames(Line(400, 900, 1263), 40, 40), 24e6)
        self.assertIn("--strict", self.verify(line, "--resolution 41.667ns")[1])
        self.verify(line, "--resolution 41.667ns --strict", status=INCONCLUSIVE)

    def test_a_byte_is_reserved_only_where_an_led_is_known_to_begin(self):
        def strip(rest):
            return Line(300, 800, rest=rest).send(b"\xff\xff\xfe" * 4)
        self.verify(strip(500).inverted(), "--chipset tm1829")
        findings, _ = self.verify(strip(400_000).inverted(), "--chipset tm1829", status=FAIL)
        self.assertIn("reserved-byte", findings)

    def test_long_zeros_get_a_note_and_no_warning(self):
        self.assertIn("sk6812", self.verify(frames(Line(480, 850), 3, 3), "--strict")[1])
        self.assertIn("sk6812", self.json["lanes"][0]["notes"][0])
        self.assertNotIn("sk6812", self.verify(frames(Line(400, 850), 3, 3))[1])

    def test_one_net_at_two_levels_is_one_lane_under_either_name(self):
        dump = vcd(frames(Line(), 3, 3), frames(Line(), 3, 3))
        self.verify(dump)
        self.assertEqual(len(self.json["lanes"]), 2)
        dump = dump.replace("$var wire 1 s0 D0 $end\n$var wire 1 s1 D1 $end", """
            $scope module bench $end $var wire 1 s0 dout $end
            $scope module driver $end $var wire 1 s1 data $end $upscope $end $upscope $end""")
        self.verify(dump, "--lanes 1")
        self.assertEqual(len(self.json["lanes"]), 1)
        self.verify(dump, "--channels data")

    def test_a_signal_before_the_last_gate_is_no_lane_and_a_broken_strip_is_one(self):
        def dump(inner_data):
            inner = Line()
            for _ in range(4):
                inner.send(inner_data).pulse(350, 900).hold(0, 398_750)
            return vcd(frames(Line(), 1, 1, 1, 1), inner).replace(
                "$var wire 1 s0 D0 $end\n$var wire 1 s1 D1 $end", """
                $scope module bench $end $var wire 1 s0 dout $end
                $scope module driver $end $var wire 1 s1 bits $end $upscope $end $upscope $end""")
        text = self.verify(dump(b"\x12\xa5\xc3"), status=INCONCLUSIVE)[1]
        self.assertIn("--channels dout", text)
        self.verify(dump(b"\x77\x01\x3c"), status=FAIL)

    def test_signals_inside_a_design_do_not_stand_in_for_a_broken_pin_of_its_bus(self):
        def strip(k, early=0):
            line = Line(rest=400_000 - early)
            for _ in range(3):
                line.send(bytes([k + 1, 0xa5, 0xc3] * 3)).latch()
            return line

        def dump(last_pin):
            """Each driver has its output, and the signal a clock before it."""
            text = vcd(strip(0), strip(1), last_pin, strip(0), strip(1),
                       *[strip(k, early=50) for k in range(3)])
            names = [f"pin[{k}]" for k in range(3)] + ["out0", "out1", "a", "b", "c"]
            for k, name in enumerate(names):
                text = text.replace(f" D{k} $end", f" {name} $end")
            for mark, scope in [("$var wire 1 s0", "bench"), ("$var wire 1 s3", "drivers")]:
                text = text.replace(mark, f"$scope module {scope} $end {mark}")
            return text.replace("$enddef", "$upscope $end $upscope $end $enddef")
        for last_pin, status in [(strip(2), PASS), (Line(), FAIL), (strip(2).inverted(), FAIL)]:
            self.verify(dump(last_pin), "--lanes 3", status=status)
            self.assertEqual([lane["name"] for lane in self.json["lanes"]][:3],
                             ["pin[0]", "pin[1]", "pin[2]"])
            if status == PASS:
                self.assertEqual(len(self.json["lanes"]), 3)

    def test_a_great_many_skipped_channels_get_one_note(self):
        text = self.verify(vcd(frames(Line(), 3), *[Line() for _ in range(40)]))[1]
        self.assertIn("Skipped 40 channels", text)
        self.assertEqual(len(self.json["skipped"]), 40)

    def test_a_doubtful_channel_is_skipped_once_the_lanes_are_found(self):
        other = Line()
        for step in range(400):
            other.pulse(300 + step * 370 % 1700, 300 + step * 530 % 1900)
        dump = vcd(frames(Line(), 3, 3), other)
        self.assertIn("--channels D0", self.verify(dump, status=INCONCLUSIVE)[1])
        self.verify(dump, "--lanes 1")
        self.verify(dump, "--lanes 2", status=FAIL)
