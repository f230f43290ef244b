"""ledsim diff."""
import random
import xml.etree.ElementTree

from drawn_lanes import RESET_NS, edges, frame, samples, vcd, write_sr
from ledsim_case import FAIL, INCONCLUSIVE, PASS, LedsimCase

DATA = bytes([0x12, 0x34, 0x56, 0xff, 0x00, 0xa5])


def two_frames(second=DATA, **timing):
    return frame(DATA, **timing) + frame(second, **timing)


class DiffCase(LedsimCase):
    def save(self, name, lanes, **how):
        """`lanes` is one lane's pulses, or {name: edges}."""
        return self.write(name, vcd(lanes if isinstance(lanes, dict) else {"D0": edges(lanes)},
                                    **how))

    def sample(self, name, pulses, rate_hz, lead=RESET_NS + 7):
        return write_sr(self.folder / name, samples([edges(pulses, lead)], rate_hz), rate_hz)

    def diff(self, a, b, *options, status=FAIL):
        return self.report("diff", self.save("a.vcd", a), self.save("b.vcd", b), *options,
                           status=status)

    def messages(self, *arguments, **how):
        return self.messages_of(self.diff(*arguments, **how))

    def messages_of(self, report):
        return [found["message"] for lane in report["lanes"] for found in lane["differences"]]


class CommonFrames(DiffCase):
    def common(self, a, b, **how):
        return self.messages(a, b, "--common-frames", **how)

    def test_further_frames_do_not_count_on_either_side(self):
        more = two_frames() + frame(b"\x01\x02\x03")
        self.assertEqual(self.messages(two_frames(), more), ["lane 0: 2 frames became 3"])
        self.common(two_frames(), more, status=PASS)
        self.common(more, two_frames(), status=PASS)

    def test_the_last_common_frame_still_counts(self):
        found, = self.common(two_frames(), two_frames(DATA[:5] + b"\0") + frame(DATA))
        self.assertIn("frame 1, LED 1", found)
        self.assertEqual(self.common(two_frames() * 2, two_frames(DATA[:3])),
                         ["lane 0, frame 1: 2 LEDs became 1 LED"])

    def test_a_capture_may_end_anywhere_but_in_its_first_frame(self):
        times = edges(two_frames())
        for count, status in (50, FAIL), (51, FAIL), (97, PASS), (130, PASS), (131, PASS):
            cut = {"D0": times[:count] + [times[count - 1] + 100]}
            self.common(two_frames() * 2, cut, status=status)
            self.common(cut, two_frames() * 2, status=status)

    def test_a_line_that_ends_stuck_differs(self):
        stuck = edges(two_frames()) + [10 * RESET_NS]
        self.assertIn("ends low in A, and high in B", self.common(two_frames(), {"D0": stuck})[0])

    def test_a_lane_that_stops_while_the_others_go_on_differs(self):
        def lanes(*counts):
            return {f"D{k}": edges(frame(DATA) * count) for k, count in enumerate(counts)}
        self.assertEqual(self.common(lanes(3, 3), lanes(2, 1)), ["lane 1: 3 frames became 1"])
        self.common(lanes(3, 3), lanes(2, 2), status=PASS)
        self.common(lanes(6, 3), lanes(4, 2), status=PASS)


class Itself(DiffCase):
    def test_an_exact_waveform_is_the_same_as_its_conversions(self):
        for design in ("--chip esp32c5 --peripheral parlio --chipset tm1914 --clock 16MHz "
                       "--clock-error 10", "--peripheral rgb --clock 7MHz",
                       "--peripheral spi --clock-error -4", "--clock-error 0.0001"):
            self.ledsim("encode", "--leds", 13, *design.split(), "-o", "a.vcd", status=None)
            self.ledsim("convert", "a.vcd", "-o", "b.sr")
            self.ledsim("convert", "b.sr", "-o", "c.vcd")
            self.ledsim("diff", "a.vcd", "b.sr", "--skew")
            self.ledsim("diff", "a.vcd", "c.vcd", "--skew")

    def test_a_change_is_never_shown_as_nothing(self):
        self.diff(two_frames(), two_frames(one=(800.002, 449.998)))
        self.assertIn("by up to 2 ps", self.ledsim("diff", "a.vcd", "b.vcd", status=FAIL).stdout)

    def test_unchanged_lanes_get_the_results_of_a_comparison_bit_by_bit(self):
        """A file that ends a nanosecond later is compared the long way."""
        draw = random.Random(5)
        for _ in range(12):
            lanes = {f"D{k}": edges([[draw.choice([20, 350, 575, 800, 9000]),
                                      draw.choice([30, 450, 900, 900, 30_000, RESET_NS])]
                                     for _ in range(draw.randrange(1, 60))]) for k in range(3)}
            lanes["end"] = [100 * RESET_NS]
            changed = {**lanes, "D1": edges(two_frames())}
            options = ["--channels=0-2", *draw.choice([[], ["--resolution=250ns"],
                                                       ["--chipset=tm1814"]])]
            self.assertEqual(self.diff(lanes, changed, *options, status=None),
                             self.diff(lanes, {**changed, "end": [100 * RESET_NS + 1]}, *options,
                                       status=None))


class Timing(DiffCase):
    def stretched(self, by):
        pulses = two_frames()
        pulses[48 + 24 + 5] = [800 + by, 450 - by]
        return pulses

    def test_a_wider_pulse_is_placed_and_is_no_pixel_change(self):
        report = self.diff(two_frames(), self.stretched(50))
        found, = report["lanes"][0]["differences"]
        self.assertEqual(found["message"],
                         "lane 0, frame 1, LED 1, bit 5: T1H 800 ns became 850 ns")
        self.assertEqual((found["kind"], found["count"]), ("timing", 1))
        self.assertEqual(found["first"]["b"],
                         {"value_ns": 850, "time_ns": edges(two_frames())[2 * 77]})
        self.assertIn("the pixels are the same",
                      self.ledsim("diff", "a.vcd", "b.vcd", status=FAIL).stdout)

    def test_the_tolerance_is_inclusive(self):
        self.diff(two_frames(), self.stretched(50), "--tolerance", "50ns", status=PASS)
        self.diff(two_frames(), self.stretched(51), "--tolerance", "50ns")
        self.diff(two_frames(), self.stretched(300), "--pixels-only", status=PASS)

    def test_any_edge_moved_by_a_picosecond_is_found(self):
        # The line ends in a pulse that never falls.
        times = edges(frame(b"\x5a") + frame(b"\xc3")) + [10 * RESET_NS]
        for index in range(len(times) - 1):
            moved = list(times)
            moved[index] += 0.001 if index % 3 else -0.001
            with self.subTest(edge=index):
                message, = self.messages({"D0": times}, {"D0": moved})
                self.assertRegex(message, r"became \d+\.(001|999) ns")

    def test_idle_time_at_either_end_does_not_count(self):
        shorter = edges(two_frames(), lead=100)
        shorter[-1] -= RESET_NS - 1000
        self.diff(two_frames(), {"D0": shorter}, status=PASS)

    def test_the_reset_between_frames_counts_unless_told(self):
        longer = frame(DATA, reset=400_000) + frame(DATA)
        self.assertEqual(self.messages(two_frames(), longer),
                         ["lane 0, frame 0, LED 1, bit 23: a reset of 300 us became 400 us"])
        self.diff(two_frames(), longer, "--any-reset", status=PASS)

    def test_skew_is_a_note_unless_told(self):
        level = {"D0": edges(two_frames()), "D1": edges(two_frames())}
        late = {"D0": edges(two_frames(), 9000), "D1": edges(two_frames(), 9050)}
        report = self.diff(level, late, status=PASS)
        self.assertEqual([lane["skew_ns"] for lane in report["lanes"]], [0, 50])
        self.assertIn("lane 1 starts 50 ns later", self.ledsim("diff", "a.vcd", "b.vcd").stdout)
        message, = self.messages(level, late, "--skew")
        self.assertRegex(message, "^lane 1: .* 50 ns$")


class Pixels(DiffCase):
    def test_a_changed_pixel_is_named_by_its_colours(self):
        changed = two_frames(bytes([0x12, 0x34, 0x56, 0xff, 0x18, 0xa5]))
        for options in [], ["--pixels-only"], ["--tolerance", "1ms"]:
            self.assertEqual(self.messages(two_frames(), changed, *options),
                             ["lane 0, frame 1, LED 1, bit 11: pixel #00ffa5 became #18ffa5"])

    def test_a_timing_change_does_not_hide_a_later_pixel_change(self):
        report = self.diff(two_frames(), two_frames(bytes(6), zero=(400, 850)))
        found = report["lanes"][0]["differences"]
        self.assertEqual([item["kind"] for item in found], ["timing", "pixel"])
        self.assertEqual(found[1]["count"], 2)

    def test_the_chipset_sets_the_size_of_an_led(self):
        timing = {"zero": (250, 1000), "one": (600, 650)}
        self.assertEqual(
            self.messages(two_frames(**timing), two_frames(DATA[:5] + b"\xa4", **timing),
                          "--chipset", "ws2816"),
            ["lane 0, frame 1, LED 0, bit 47: pixel #56ff123400a5 became #56ff123400a4"])

    def test_parts_unlike_a_ws2812_need_no_chipset(self):
        for timing in {"zero": (250, 1000), "one": (550, 700)}, \
                      {"zero": (700, 1800), "one": (1800, 700)}:
            with self.subTest(**timing):
                self.diff(two_frames(**timing), two_frames(), "--pixels-only", status=PASS)
                self.diff(frame(DATA, **timing), frame(bytes(6), **timing), "--pixels-only")

    def test_black_and_white_of_an_unknown_part_are_not_the_same(self):
        black, white = (frame(bytes([level] * 6), (250, 1000), (550, 700)) for level in (0, 255))
        report = self.diff(black, white, "--pixels-only", status=INCONCLUSIVE)
        self.assertIn("--chipset", report["lanes"][0]["doubt"])
        self.diff(black, white, "--pixels-only", "--chipset", "ws2816")

    def test_black_and_white_are_not_the_same_for_being_read_as_the_wrong_part(self):
        self.diff(frame(bytes(6)), frame(b"\xff" * 6), "--pixels-only", "--chipset", "ucs1903",
                  status=INCONCLUSIVE)
        self.diff(frame(bytes(6), (260, 990)), frame(bytes(6), (540, 710)), "--pixels-only",
                  "--chipset", "ws2812", status=PASS)

    def test_a_slow_frame_does_not_move_the_border(self):
        slow = frame(DATA, zero=(450, 1500), one=(2400, 700))
        self.diff(two_frames(), frame(DATA) + slow, "--pixels-only", status=PASS)
        self.diff(two_frames(), frame(DATA[:5] + b"\xa7") + slow, "--pixels-only")

    def test_lanes_that_idle_high_are_read_the_other_way_up(self):
        a = self.save("a.vcd", two_frames(), idle=1)
        b = self.save("b.vcd", two_frames(DATA[:5] + b"\xa4"), idle=1)
        self.assertEqual(self.messages_of(self.report("diff", a, b, "--pixels-only", status=FAIL)),
                         ["lane 0, frame 1, LED 1, bit 23: pixel #00ffa5 became #00ffa4"])


class Shape(DiffCase):
    def test_frames_stay_in_step_after_a_short_one(self):
        self.assertEqual(self.messages(two_frames(), frame(DATA[:4]) + frame(DATA)),
                         ["lane 0, frame 0: 2 LEDs became 1 LED and 8 bits"])
        self.assertEqual(self.messages(two_frames(), two_frames(DATA * 2), "--pixels-only"),
                         ["lane 0, frame 1: 2 LEDs became 4 LEDs"])

    def test_more_or_fewer_frames(self):
        self.assertEqual(self.messages(two_frames(), frame(DATA), "--pixels-only"),
                         ["lane 0: 2 frames became 1"])
        self.assertEqual(self.messages(frame(DATA), two_frames()), ["lane 0: 1 frame became 2"])

    def test_idle_level(self):
        a, b = self.save("a.vcd", two_frames()), self.save("b.vcd", two_frames(), idle=1)
        self.assertEqual(self.messages_of(self.report("diff", a, b, "--pixels-only", status=FAIL)),
                         ["lane 0: the line idles low in A, and high in B"])
        self.ledsim("diff", a, b, "--invert-b")

    def test_a_line_that_ends_high(self):
        self.assertEqual(self.messages(two_frames(), {"D0": edges(two_frames()) + [2_000_000]}),
                         ["lane 0: the line ends low in A, and high in B"])

    def test_an_unknown_level_is_never_the_same(self):
        text = vcd({"D0": edges(two_frames())})
        rise = f"#{RESET_NS * 1000} 1c0\n"
        unknown = f"#{RESET_NS * 1000 + 10} xc0\n#{RESET_NS * 1000 + 20} 1c0\n"
        self.ledsim("diff", self.write("a.vcd", text),
                    self.write("b.vcd", text.replace(rise, rise + unknown)), status=INCONCLUSIVE)

    def test_an_unknown_level_between_frames_counts_unless_both_have_it(self):
        text = vcd({"D0": edges(two_frames())})
        start = edges(two_frames())[96] * 1000
        floats = f"#{start - 20_000_000} zc0\n#{start - 10_000_000} 0c0\n#{start} "
        self.write("b.vcd", text.replace(f"#{start} ", floats))
        self.ledsim("diff", self.write("a.vcd", text), "b.vcd", status=INCONCLUSIVE)
        self.ledsim("diff", "b.vcd", "b.vcd")

    def test_a_frame_whose_start_is_cut_is_owned_up_to(self):
        messages = self.messages(two_frames(), {"D0": edges(two_frames()[5:], lead=100)})
        self.assertEqual([text.endswith("(B may begin inside this frame)") for text in messages],
                         [True, True])

    def test_many_lanes_that_differ_get_a_line_each(self):
        self.diff({f"D{k}": edges(two_frames()) for k in range(16)},
                  {f"D{k}": edges(frame(bytes(6), zero=(400, 850))) for k in range(16)})
        text = self.ledsim("diff", "a.vcd", "b.vcd", status=FAIL).stdout
        self.assertEqual([text.count(f"\nlane {k},") for k in (0, 15)], [2, 1])
        self.assertIn("DIFFERENT on 16 of 16 lanes", text)


class Pairing(DiffCase):
    def setUp(self):
        super().setUp()
        self.lanes = [edges(frame(bytes([index, 0x55, 0xf0]))) for index in range(3)]
        self.simulated = {f"lane{index}": lane for index, lane in enumerate(self.lanes)}
        self.dead = [RESET_NS]

    def pairs(self, report):
        return [tuple(lane[side] and lane[side]["name"] for side in "ab")
                for lane in report["lanes"]]

    def test_other_names_are_paired_in_order(self):
        board = dict(zip(["D0", "D1", "D2", "D3", "D4"],
                         [self.dead, self.lanes[0], self.dead, *self.lanes[1:]]))
        report = self.diff(self.simulated, board, status=PASS)
        self.assertEqual(self.pairs(report), [("lane0", "D1"), ("lane1", "D3"), ("lane2", "D4")])
        self.assertEqual(report["b"]["skipped"], ["D0", "D2"])

    def test_like_names_are_paired_in_any_order(self):
        self.diff(self.simulated, dict(reversed(self.simulated.items())), status=PASS)

    def test_a_lane_on_another_pin_differs(self):
        a, b = {"D0": self.lanes[0], "D1": self.dead}, {"D0": self.dead, "D1": self.lanes[0]}
        self.assertEqual(len(self.messages(a, b)), 2)
        self.diff(a, b, "--channels-a", "D0", "--channels-b", "D1", status=PASS)

    def test_the_dead_lane_is_the_one_reported(self):
        board = {"D0": self.lanes[0], "D1": self.dead, "D2": self.lanes[2]}
        self.assertEqual(self.messages(self.simulated, board),
                         ["lane 1: lane1 of A carries 24 bits, and D1 of B carries no data"])

    def test_a_missing_lane(self):
        self.assertEqual(self.messages({"lane0": self.lanes[0]}, self.simulated)[1],
                         "lane 2: A has no such lane, and lane2 of B carries 24 bits")
        self.diff({"D0": self.lanes[0]}, self.simulated, "--channels", "0", status=PASS)

    def test_no_lanes_at_all_is_not_the_same(self):
        silent = self.save("silent.vcd", {"D0": self.dead})
        self.assertIn("LED data", self.refusal("diff", silent, silent))
        self.assertIn("LED data", self.refusal("diff", silent, silent, "--channels", "D0"))
        self.diff(self.simulated, {"D0": self.dead})


class Resolution(DiffCase):
    def test_samplings_of_one_signal_are_the_same(self):
        generator = random.Random(7)
        pulses = frame(generator.randbytes(30), one=(600, 650)) + frame(DATA, one=(600, 650))
        files = [self.save("exact.vcd", pulses)] + [
            self.sample(f"{index}.sr", pulses, rate_hz, RESET_NS + generator.randrange(100))
            for index, rate_hz in enumerate([24_000_000, 24_000_000, 16_000_000, 100_000_000])]
        for a, b in zip(files, files[1:] + files[:1]):
            self.ledsim("diff", a, b)

    def test_a_change_of_over_one_sample_is_found(self):
        report = self.report("diff", self.save("a.vcd", two_frames()),
                             self.sample("b.sr", two_frames(one=(890, 360)), 24_000_000),
                             status=FAIL)
        self.assertEqual([found["kind"] for found in report["lanes"][0]["differences"]], ["timing"])

    def test_a_pixel_change_is_found_where_timing_cannot_be(self):
        a = self.sample("a.sr", two_frames(), 4_000_000)
        b = self.sample("b.sr", two_frames(bytes(6)), 4_000_000)
        message, = self.messages_of(self.report("diff", a, b, status=FAIL))
        self.assertIn("frame 1, LED 0, bit 3: pixel", message)

    def test_a_change_of_rate_that_no_one_pulse_shows_is_found(self):
        data = random.Random(5).randbytes(90)
        a = self.sample("a.sr", frame(data), 24_000_000)
        b = self.sample("b.sr", frame(data, (354, 909), (808, 455)), 24_000_000)
        message, = self.messages_of(self.report("diff", a, b, status=FAIL))
        self.assertRegex(message, r"bit 0 onwards: a mean period of 12(49|50)\S* ns became 126[23]")
        self.ledsim("diff", a, b, "--tolerance", "7ns")
        self.ledsim("diff", a, b, "--pixels-only")
        crystal = frame(data, (350, 900.25), (800, 450.25))
        self.ledsim("diff", a, self.sample("b.sr", crystal, 24_000_000))

    def test_zeros_that_are_shorter_than_a_sample_prove_nothing(self):
        pulses = frame(random.Random(3).randbytes(30), (225, 990), (750, 465))
        self.ledsim("diff", self.save("a.vcd", pulses), self.sample("b.sr", pulses, 4_000_000),
                    status=INCONCLUSIVE)

    def test_a_zero_and_a_one_that_measure_nearly_alike_are_not_the_same(self):
        black, lit = (frame(data, (390, 860), (670, 580)) for data in (bytes(3), b"\0\0\1"))
        self.ledsim("diff", self.sample("a.sr", black, 4_000_000, RESET_NS - 10),
                    self.sample("b.sr", lit, 8_000_000), "--chipset", "tm1809", "--pixels-only",
                    status=INCONCLUSIVE)

    def test_no_sampling_passes_off_a_flipped_bit_as_the_same(self):
        for zero, one, rate_hz in [(350, 700, 4_000_000), (530, 680, 5_000_000),
                                   (530, 680, 8_000_000)]:
            timing = (zero, 1250 - zero), (one, 1250 - one)
            for sent, seen in [(b"\0\0\0", b"\0\1\0"), (b"\xff\xff\xff", b"\xff\xfe\xff")]:
                exact = self.save("a.vcd", frame(sent, *timing))
                for phase in range(3, 250, 40):
                    sampled = self.sample("b.sr", frame(seen, *timing), rate_hz, RESET_NS + phase)
                    done = self.ledsim("diff", exact, sampled, "--pixels-only", status=None)
                    self.assertIn(done.returncode, (FAIL, INCONCLUSIVE), (rate_hz, sent, phase))

    def test_a_one_near_the_border_is_sure_where_the_zeros_are_far_shorter(self):
        pulses = frame(random.Random(2).randbytes(30), (350, 910), (700, 560))
        self.ledsim("diff", self.save("a.vcd", pulses), self.sample("b.sr", pulses, 8_000_000))

    def test_a_capture_of_unsure_bits_is_the_same_only_as_itself(self):
        capture = self.sample("a.sr", frame(bytes(6)), 4_000_000, RESET_NS - 10)
        self.ledsim("diff", capture, capture)
        report = self.report("diff", self.save("b.vcd", frame(bytes(6))), capture,
                             status=INCONCLUSIVE)
        self.assertIn("sample faster", report["lanes"][0]["doubt"])

    def test_lost_pulses_prove_nothing(self):
        self.ledsim("diff", self.save("a.vcd", two_frames()),
                    self.sample("b.sr", two_frames(), 2_000_000), status=INCONCLUSIVE)


class Call(DiffCase):
    def test_junit_has_a_case_for_each_lane(self):
        same = edges(two_frames())
        self.diff({"a<&>": same, "b": same}, {"a<&>": same, "b": edges(frame(DATA))},
                  "--junit", "out.xml")
        cases = list(xml.etree.ElementTree.parse(self.folder / "out.xml").iter("testcase"))
        self.assertIn("a<&>", cases[0].get("name"))
        self.assertEqual([case.find("failure") is not None for case in cases], [False, True])
        self.assertIn("2 frames became 1", cases[1].find("failure").get("message"))

    def test_standard_input(self):
        a = self.save("a.vcd", two_frames())
        self.ledsim("diff", "-", a, input=a.read_text())
        self.ledsim("diff", a, "-", input=vcd({"D0": edges(frame(DATA))}), status=FAIL)

    def test_wrong_calls(self):
        a = self.save("a.vcd", two_frames())
        self.assertIn("two captures", self.refusal("diff", a))
        self.assertIn("standard input", self.refusal("diff", "-", "-"))
        self.assertIn("none.vcd", self.refusal("diff", a, "none.vcd"))
        self.assertIn("--tolerance", self.refusal("diff", a, a, "--tolerance", "5"))
        backwards = self.write("b.vcd", a.read_text() + "#5 1c0\n")
        self.assertIn("b.vcd", self.refusal("diff", a, backwards))
