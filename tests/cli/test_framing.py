"""Frames with a header or a trailer, and LEDs with six channels, through the command."""
from drawn_lanes import RESET_NS, edges, frame, vcd
from ledsim_case import FAIL, INCONCLUSIVE, PASS, LedsimCase

HEADER = "ffffffffffff0003030f0f0f0f0000"
HEADER_16 = "ffffffffffff00038b0f0f0f0f0000"
# Both are longer than an LED, and the trailer is two LEDs and a byte.
LONG_PART = ("[long]\nbase = sm16703\nheader = a1 a2 a3 a4 a5\n"
             "trailer = b1 b2 b3 b4 b5 b6 b7\ntrailer_free_bits = 0f\n"
             "[deep]\nbase = long\norder = RGBWWW\nbits_per_channel = 16\n")
OWN = "--chipset-file", "own.ini"


def pulses_of(*frames):
    return [pulse for data in frames
            for pulse in frame(bytes.fromhex(data), (300, 900), (900, 300))]


class FramingCase(LedsimCase):
    def setUp(self):
        super().setUp()
        self.write("own.ini", LONG_PART)

    def capture(self, pulses, lead=RESET_NS, name="lane.vcd"):
        return self.write(name, vcd({"D0": edges(pulses, lead)}))

    def findings(self, path, chipset, *options, status=FAIL):
        lane, = self.report("verify", path, *OWN, "--chipset", chipset, "--resolution", 0, *options,
                            status=status)["lanes"]
        return {finding["kind"]: finding for finding in lane["findings"]}

    def colors(self, path, *options):
        rows = self.ledsim("decode", path, *OWN, *options).stdout.splitlines()[1:]
        return [row.split(",")[-1] for row in rows]


class EncodeTest(FramingCase):
    def test_every_peripheral_sends_each_parts_bytes(self):
        parts = [("ucs7604", "#01020304", HEADER, "01020304", ""),
                 ("ucs7604-16", "#0102030405060708", HEADER_16, "0102030405060708", ""),
                 ("sm16803", "#010203", "", "010203", "0fff"),
                 ("sm16825", "#0102030405", "", "01010202030304040505", "0842109f"),
                 ("fw1906", "#010203040506", "", "020103040506", ""),
                 ("deep", "#" + "0102" * 5 + "0304", "a1a2a3a4a5", "0102" * 5 + "0304",
                  "b1b2b3b4b5b6b7")]
        for name, color, head, led, trailer in parts:
            for peripheral in "i80", "rgb", "parlio", "rmt", "spi", "uart":
                with self.subTest(name=name, peripheral=peripheral):
                    self.ledsim("encode", *OWN, "--chipset", name, "--peripheral", peripheral,
                                "--leds", 13, "--frames", 1, "--pattern", color,
                                "-o", "sent.vcd")
                    self.assertEqual(self.wire_bytes("sent.vcd"), head + 13 * led + trailer)

    def wire_bytes(self, name):
        """Reads one lane without the checker's help. Every 1 is longer than the mean pulse."""
        times, now = [], 0
        for word in (self.folder / name).read_text().split("$enddefinitions $end")[1].split():
            if word[0] == "#":
                now = int(word[1:])
            elif word[0] == "1" or (word[0] == "0" and times):
                times.append(now)
        highs = [fall - rise for rise, fall in zip(times[::2], times[1::2])]
        bits = "".join(str(int(2 * high > min(highs) + max(highs))) for high in highs)
        return f"{int(bits, 2):0{len(bits) // 4}x}"

    def test_unlike_parts_share_a_bus_over_several_transfers(self):
        report = self.report("encode", *OWN, "--peripheral", "parlio", "--frames", 1, "--lanes", 6,
                             "--chipset", "sk6812-rgbw,ucs7604,ucs7604-16,sm16803,long,fw1906",
                             "--leds", "200,150,90,260,31,100", "--pattern", "random")
        self.assertGreater(report["plan"]["transfers"], 1)
        self.assertEqual([lane["pixels_compared"] for lane in report["lanes"]],
                         [200, 150, 90, 260, 31, 100])

    def test_an_order_may_not_change_the_number_of_channels(self):
        self.assertRegex(self.refusal("encode", "--chipset", "ucs7604", "--order", "rgb"),
                         "its header .* as many channels as RGBW")
        self.ledsim("encode", "--chipset", "sm16803", "--order", "grb", "--check-only")

    def test_twelve_digits_are_six_channels_only_on_a_lane_that_has_six(self):
        self.write("both.csv", "frame,lane,led,color\n0,0,0,#010203040506\n0,1,0,#010203040506\n"
                               "0,2,0,#ffff80800000\n")
        lanes = "--chipset", "fw1906,ucs8903,ws2812"
        self.ledsim("encode", *lanes, "--lanes", 3, "--pixels", "both.csv", "-o", "sent.vcd")
        self.assertEqual(self.colors("sent.vcd", *lanes)[:3],
                         ["#010203040506", "#010203040506", "#ff8000"])
        self.ledsim("verify", "sent.vcd", *lanes, "--expect", "both.csv")


class CheckTest(FramingCase):
    def test_settings_are_free_and_the_rest_is_not(self):
        for name, data, kind, bit in [
                ("ucs7604", "ffffffffffff0002030102033f0000" + "01020304", None, None),
                ("ucs7604", HEADER_16 + "01020304", "header", 64),
                ("ucs7604", HEADER[:-1] + "1" + "01020304", "header", 119),
                ("sm16803", "010203" + "0123", None, None),
                ("sm16803", "010203" + "1230", "trailer", 3),
                ("sm16825", "01" * 10 + "00000000", None, None),
                ("sm16825", "01" * 10 + "0000005f", "trailer", 25),
                ("long", "a1a2a3a4a5" + "010203" + "bfb2b3b4b5b6b7", None, None),
                ("long", "a1a2a3a4a5" + "010203" + "b1b2b3b4b5b6b6", "trailer", 55)]:
            with self.subTest(name=name, data=data):
                path = self.capture(pulses_of(data))
                found = self.findings(path, name, "--leds", 1, status=FAIL if kind else PASS)
                self.assertEqual({key: (it["first"]["within"], it["first"]["bit"])
                                  for key, it in found.items()},
                                 {kind: (kind, bit)} if kind else {})
                self.assertEqual(len(self.colors(path, "--chipset", name)), 1)

    def test_a_missing_header_or_trailer_is_the_one_cause(self):
        for name, data, kind in [("sm16803", "010203" * 5, "trailer"),
                                 ("long", "a1a2a3a4a5" + "010203" * 5, "trailer"),
                                 ("ucs7604", "01020304" * 5, "header")]:
            with self.subTest(name=name):
                path = self.capture(pulses_of(data, data))
                found = self.findings(path, name, "--leds", 5)
                self.assertEqual((found[kind]["count"], {it["cause"] for it in found.values()}),
                                 (2, {"wrong-part"}))
                if kind == "trailer":
                    self.assertEqual(self.colors(path, "--chipset", name), ["#010203"] * 10)

    def test_a_fault_in_a_trailer_is_placed_there(self):
        pulses = pulses_of("010203" * 2 + "0777")
        pulses[48 + 2][0] = 500
        first = self.findings(self.capture(pulses), "sm16803")["t0h"]["first"]
        self.assertEqual((first["within"], first["led"], first["bit"]), ("trailer", 0, 2))

    def test_a_cut_anywhere_is_no_fault_and_makes_no_false_pixel(self):
        whole = pulses_of("a1a2a3a4a5" + "010203040506" + "b1b2b3b4b5b6b7")
        options = "--chipset", "long", "--leds", 2
        for cut in range(3, len(whole), 10):
            with self.subTest(cut=cut):
                pulses = whole[cut:] + whole + whole[:cut]
                path = self.capture(pulses, lead=500)
                self.assertEqual(self.findings(path, *options[1:], status=PASS), {})
                self.assertLessEqual(set(self.colors(path, *options)), {"#010203", "#040506"})

    def test_a_last_frame_that_is_cut_needs_its_trailer_to_confirm_the_length(self):
        for trailer, status in ("0777", PASS), ("", INCONCLUSIVE), ("f777", FAIL):
            pulses = pulses_of("010203" * 2 + trailer)
            pulses[-1][1] = 1000
            self.findings(self.capture(pulses), "sm16803", "--leds", 2, status=status)

    def test_a_header_may_pause_only_where_its_part_allows(self):
        for after_bit, status in (63, PASS), (119, PASS), (62, FAIL), (71, FAIL), (127, FAIL):
            pulses = pulses_of(HEADER + "01020304")
            pulses[after_bit][1] = 260_000
            self.findings(self.capture(pulses), "ucs7604", status=status)

    def test_the_advice_names_the_part_whose_frames_these_are(self):
        for name, data in [("ucs7604", HEADER + "01020304" * 4), ("sm16803", "010203" * 5 + "0777"),
                           ("ucs7604-16", HEADER_16 + "0102030405060708" * 4),
                           ("sm16825", "01" * 30 + "0842109f")]:
            with self.subTest(name=name):
                done = self.ledsim("verify", self.capture(pulses_of(data, data)), "--resolution", 0,
                                   status=FAIL)
                self.assertIn(f"give --chipset {name}:", " ".join(done.stdout.split()))


class DiffTest(FramingCase):
    def difference(self, name, *frames):
        paths = [self.capture(pulses_of(data), name=f"{index}.vcd")
                 for index, data in enumerate(frames)]
        lane, = self.report("diff", *paths, *OWN, "--chipset", name, status=FAIL)["lanes"]
        return lane["differences"][-1]

    def test_a_changed_setting_is_no_changed_pixel(self):
        for name, before, after, within, bit in [
                ("sm16803", "0102030777", "0102030776", "trailer", 15),
                ("long", "a1a2a3a4a5010203b1b2b3b4b5b6b7", "a1a2a3a4a5010203b0b2b3b4b5b6b7",
                 "trailer", 7),
                ("ucs7604", HEADER + "01020304", HEADER_16 + "01020304", "header", 64)]:
            first = self.difference(name, before, after)["first"]
            self.assertEqual((first["within"], first["bit"], first["a"].get("color")),
                             (within, bit, None))

    def test_a_length_is_in_leds(self):
        self.assertIn("1 LED became 2 LEDs",
                      self.difference("sm16803", "0102030777", "0102030777000777")["message"])
