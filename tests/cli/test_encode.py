import csv
import random
import re
import subprocess

from ledsim_case import ERROR, FAIL, LEDSIM, LedsimCase


def kinds(report, severity="error"):
    parts = [report, *report["lanes"]]
    return {f["kind"] for part in parts for f in part["findings"] if f["severity"] == severity}


class EncodeCase(LedsimCase):
    def encode(self, *words, **how):
        return self.report("encode", "--check-only", *words, **how)

    def decode(self, *words):
        rows = csv.DictReader(self.ledsim("decode", *words).stdout.splitlines())
        return {(int(r["frame"]), int(r["lane"]), int(r["led"])): r["color"] for r in rows}

    def write_pixels(self, pixels):
        rows = (f"{frame},{lane},{led},{color}\n" for (frame, lane, led), color in pixels.items())
        return self.write("pixels.csv", "frame,lane,led,color\n" + "".join(rows))


class MainJobTest(EncodeCase):
    def test_sixteen_lanes_give_a_file_and_a_row_each(self):
        text = self.ledsim("encode", "--chipset", "ws2812", "--lanes", 16).stdout
        self.assertEqual([path.name for path in self.folder.iterdir()], ["ledsim.vcd"])
        for lane in range(16):
            self.assertRegex(text, rf"(?m)^lane{lane} .*350.*850.*pass")
        report = self.report("verify", "ledsim.vcd", "--lanes", 16, "--leds", 64)
        self.assertEqual([lane["frames"] for lane in report["lanes"]], [2] * 16)

    def test_the_same_call_writes_the_same_bytes(self):
        for ending in "vcd", "sr":
            for name in "a", "b":
                self.ledsim("encode", "--lanes", 3, "--pattern", "random", "--jitter", "20ns",
                            "--bus-load", 20, "--leds", 8, "-o", f"{name}.{ending}")
            self.assertEqual((self.folder / f"a.{ending}").read_bytes(),
                             (self.folder / f"b.{ending}").read_bytes())

    def test_a_waveform_begins_and_ends_with_a_latch(self):
        for peripheral in "i80", "rgb", "parlio", "spi", "uart":
            self.ledsim("encode", "--peripheral", peripheral, "--leds", 2, "--frames", 1)
            header, body = (self.folder / "ledsim.vcd").read_text().split("$enddefinitions")
            count, unit = header.split("$timescale")[1].split()[:2]
            tick_us = int(count) * {"ps": 1e-6, "ns": 1e-3, "us": 1}[unit]
            times = [int(word[1:]) * tick_us for word in body.split() if word[0] == "#"]
            self.assertGreaterEqual(times[1] - times[0], 300, peripheral)
            self.assertGreaterEqual(times[-1] - times[-2], 300, peripheral)

    def test_mixed_chipsets_each_keep_to_their_own_windows(self):
        report = self.report("encode", "--chipset", "ws2812,ws2816", "--lanes", 16,
                             "--pattern", "stress")
        for even, odd in zip(report["lanes"][::2], report["lanes"][1::2]):
            self.assertEqual((even["bits"], odd["bits"]), (2 * 64 * 24, 2 * 64 * 48))
            self.assertEqual((even["t0h"]["max_ns"], even["t1h"]["min_ns"]), (350, 850))
            self.assertTrue(200 < odd["t0h"]["max_ns"] < 320 and 520 < odd["t1h"]["max_ns"] < 800)
        pixels = self.decode("ledsim.vcd", "--chipset", "ws2812,ws2816")
        self.assertEqual(set("".join(pixels.values())), set("#5a"))

    def test_a_triplet_is_followed_to_the_slot(self):
        options = ["--lanes", 16, "--timing", "350,600,350"]
        plan = self.report("encode", *options, "-o", "26.vcd")["plan"]
        self.assertEqual(plan["slots"], {"t0h": 7, "t1h": 19, "bit": 26})
        self.assertEqual(plan["bytes_per_led"], 1248)
        report = self.report("encode", *options, "--slots", 25, "-o", "25.vcd")
        self.assertEqual(report["lanes"][0]["period"]["max_ns"], 1250)
        self.assertEqual(self.decode("25.vcd"), self.decode("26.vcd"))

    def test_each_lane_has_its_own_triplet_and_length(self):
        report = self.encode("--lanes", 2, "--timing", "300,500,500/400,500,400", "--leds", "3,5")
        self.assertEqual([(lane["t0h"]["max_ns"], lane["bits"]) for lane in report["lanes"]],
                         [(300, 144), (400, 240)])

    def test_a_failing_waveform_is_still_written(self):
        report = self.report("encode", "--chipset", "ws2816", "--timing", "fastled", status=FAIL)
        self.assertEqual(kinds(report), {"t1h"})
        self.ledsim("verify", "ledsim.vcd", "--chipset", "ws2816", status=FAIL)

    def test_a_thousand_leds_run_at_thirty_frames_a_second(self):
        report = self.encode("--lanes", 16, "--leds", 1000, "--frames", 3, "--memory", "octal",
                             "--bus-load", 30)
        self.assertTrue(30 < report["plan"]["frames_per_second"] < 32)


class PixelTest(EncodeCase):
    def test_any_mix_of_strips_comes_back_unchanged(self):
        parts = self.report("chipsets")["chipsets"]
        for seed in range(30):
            chance = random.Random(seed)
            peripheral = chance.choice(["i80", "i80", "parlio"])
            usable = [p for p in parts if peripheral == "parlio" or p["idle_level"] == "low"]
            lanes = chance.choices(usable, k=chance.randint(1, 8 if peripheral == "parlio" else 16))
            lengths = [chance.randint(1, 20) for _ in lanes]
            pixels = {}
            for frame in range(chance.randint(1, 3)):
                for lane, part in enumerate(lanes):
                    size = len(part["order"]) * part["bits_per_channel"] // 8
                    top = 255 if part["name"] == "tm1829" else 256
                    for led in range(lengths[lane]):
                        color = bytes(chance.randrange(top) for _ in range(size))
                        pixels[frame, lane, led] = "#" + color.hex()
            chipsets = ["--chipset", ",".join(part["name"] for part in lanes)]
            name = chance.choice(["out.vcd", "out.sr"])
            with self.subTest(seed=seed):
                self.ledsim("encode", *chipsets, "--peripheral", peripheral, "-o", name,
                            "--pixels", self.write_pixels(pixels))
                self.assertEqual(self.decode(name, *chipsets), pixels)
                self.ledsim("verify", name, *chipsets, "--expect", "pixels.csv")

    def test_every_chipset_passes_on_a_peripheral_of_its_own(self):
        for part in self.report("chipsets")["chipsets"]:
            for peripheral in "parlio", "spi":
                with self.subTest(chipset=part["name"], peripheral=peripheral):
                    self.encode("--chipset", part["name"], "--peripheral", peripheral, "--leds", 5)

    def test_patterns_differ_by_lane_and_frame(self):
        for pattern in "rainbow", "gradient", "stress", "random":
            self.ledsim("encode", "--lanes", 16, "--leds", 8, "--frames", 3, "--pattern", pattern)
            pixels = self.decode("ledsim.vcd")
            strips = {(frame, lane): tuple(pixels[frame, lane, led] for led in range(8))
                      for frame in range(3) for lane in range(16)}
            self.assertEqual(len(set(strips.values())), 48, pattern)

    def test_colours_are_widened_ordered_and_dimmed(self):
        self.ledsim("encode", "--chipset", "ws2812,ws2816,sk6812-rgbw", "--leds", 1, "--frames", 1,
                    "--pattern", "#ff8001", "--brightness", 127)
        self.assertEqual(list(self.decode("ledsim.vcd", "--chipset",
                                          "ws2812,ws2816,sk6812-rgbw").values()),
                         ["#7f4000", "#7fff40400080", "#7f400000"])
        self.ledsim("encode", "--order", "BGR", "--leds", 1, "--pattern", "#010203")
        self.assertEqual(self.decode("ledsim.vcd", "--order", "RGB")[0, 0, 0], "#030201")

    def test_what_a_pixel_file_leaves_out_is_black(self):
        self.ledsim("encode", "--pixels", self.write_pixels({(1, 1, 1): "#123456"}))
        pixels = self.decode("ledsim.vcd")
        self.assertEqual(pixels.pop((1, 1, 1)), "#123456")
        self.assertEqual(list(pixels.values()), ["#000000"] * 7)


class PeripheralTest(EncodeCase):
    def test_each_passes_with_its_defaults(self):
        for peripheral, lanes, chip, clock_hz, slots, t0h, t1h in [
                ("i80", 16, "esp32s3", 20e6, [7, 17, 26], 350, 850),
                ("rgb", 16, "esp32p4", 6.4e6, [2, 5, 8], 312.5, 781.25),
                ("parlio", 16, "esp32p4", 8e6, [3, 7, 10], 375, 875),
                ("spi", 2, "esp32s3", 2.5e6, [1, 2, 3], 400, 800),
                ("uart", 2, "esp32s3", 3.2e6, [1, 3, 4], 312.5, 937.5),
                ("rgb+parlio", 32, "esp32p4", 6.4e6, [2, 5, 8], 312.5, 781.25)]:
            report = self.encode("--peripheral", peripheral, "--lanes", lanes)
            plan, lane = report["plan"], report["lanes"][0]
            self.assertEqual((plan["chip"], plan["clock_hz"], list(plan["slots"].values())),
                             (chip, clock_hz, slots))
            self.assertEqual((lane["t0h"]["mean_ns"], lane["t1h"]["mean_ns"]), (t0h, t1h))
            self.assertEqual((len(report["lanes"]), kinds(report, "warning")), (lanes, set()))

    def test_a_very_fast_clock_is_chosen_only_where_no_other_serves(self):
        options = ["--chip", "esp32h2", "--peripheral", "parlio", "--leds", 5, "--chipset"]
        self.assertLess(self.encode(*options, "gs1903")["plan"]["clock_hz"], 4e6)
        self.write("parts.ini", "[exact]\nbase = ws2812\nt0h_min = 300\nt0h_max = 320\n"
                   "t1h_min = 700\nt1h_max = 715\n")
        plan = self.encode(*options, "exact", "--chipset-file", "parts.ini")["plan"]
        self.assertGreater(plan["clock_hz"], 20e6)

    def test_the_real_clock_is_planned_for_and_shown(self):
        text = self.ledsim("encode", "--clock", "6.4MHz").stdout
        self.assertIn("6.667 MHz (6.4 MHz was asked for)", text)

    def test_i80_passes_as_a_24_mhz_analyser_sees_it(self):
        report = self.report("encode", "--lanes", 16, "--samplerate", "24MHz")
        self.assertEqual(report["resolution_ns"], 41.667)
        self.assertEqual(self.report("verify", "ledsim.vcd")["resolution_ns"], 41.667)

    def test_double_buffering_hides_the_encoding(self):
        options = ["--lanes", 16, "--leds", 300, "--frames", 3]
        double = self.encode(*options, "--memory", "octal")["plan"]
        single = self.encode(*options, "--memory", "octal", "--single-buffer")["plan"]
        self.assertGreater(double["frames_per_second"], 1.3 * single["frames_per_second"])

    def test_every_bus_finds_pins_for_all_of_its_lanes(self):
        for chip, peripheral, lanes in [("esp32s3", "i80", 16), ("esp32c6", "parlio", 16),
                                        ("esp32c5", "parlio", 8), ("esp32h2", "parlio", 8),
                                        ("esp32p4", "uart", 5)]:
            report = self.encode("--chip", chip, "--peripheral", peripheral, "--lanes", lanes)
            self.assertEqual("pin" in kinds(report, "warning"), chip == "esp32c6", chip)

    def test_a_thin_margin_and_a_stretched_line_end_are_both_reported(self):
        notes = " ".join(self.encode("--peripheral", "rgb", "--clock", "3.2MHz")["notes"])
        self.assertIn("margin is only 12.5 ns", notes)
        self.assertIn("stretches one low by 625 ns", notes)
        self.assertNotRegex(" ".join(self.encode("--peripheral", "rgb")["notes"]), "margin|stretch")

    def test_the_memory_includes_what_esp_idf_takes(self):
        for peripheral, buffers in ("i80", 2), ("rgb", 2), ("uart", 3):
            plan = self.encode("--peripheral", peripheral, "--leds", 300)["plan"]
            self.assertIn(plan["memory_bytes"] - buffers * plan["buffer_bytes"], range(1, 4000))

    def test_the_pins_can_count_the_lanes(self):
        lanes = self.encode("--pins", "7-5,GPIO9")["plan"]["buses"][0]["lanes"]
        self.assertEqual([lane["pin"] for lane in lanes], [7, 6, 5, 9])

    def test_a_users_part_may_have_pulses_under_100_ns(self):
        self.write("parts.ini", "[quick]\nt0h_min = 40\nt0h_max = 90\nt1h_min = 150\n"
                   "t1h_max = 250\nreset_min_us = 100\norder = RGB\n")
        lane, = self.encode("--chipset-file", "parts.ini", "--chipset", "quick")["lanes"]
        self.assertEqual((lane["t0h"]["max_ns"], lane["t1h"]["max_ns"]), (50, 200))

    def test_a_doubtful_pin_warns(self):
        self.assertEqual(kinds(self.encode("--pins", 0), "warning"), {"pin"})
        self.encode("--pins", 0, "--strict", status=FAIL)


class FaultTest(EncodeCase):
    def test_late_interrupts_leave_a_gap_between_parlio_chunks(self):
        options = ["--peripheral", "parlio", "--lanes", 16, "--leds", 200]
        self.encode(*options)
        report = self.encode(*options, "--irq-latency", "25us", status=FAIL)
        gap = report["lanes"][0]["findings"][0]
        self.assertEqual((gap["kind"], gap["first"]["led"], gap["first"]["bit"]), ("gap", 135, 23))
        self.assertIn("between two transfers", " ".join(report["notes"]))

    def test_a_starved_uart_splits_the_frame(self):
        report = self.encode("--peripheral", "uart", "--irq-latency", "400us", status=FAIL)
        self.assertGreater(report["lanes"][0]["frames"], 2)
        self.assertIn("late-refill", kinds(report, "warning"))

    def test_a_bus_stall_corrupts_i80(self):
        report = self.encode("--lanes", 16, "--bus-stall", "20us@100us", status=FAIL)
        self.assertLessEqual({"underrun", "pixel"}, kinds(report))

    def test_a_bus_that_others_never_leave_still_ends_its_frames(self):
        self.assertIn("underrun", kinds(self.encode("--bus-load", 100, "--leds", 4, status=FAIL)))

    def test_the_models_assumptions_can_be_changed(self):
        self.encode("--peripheral", "rgb", "--assume", "rgb-blanking=hold, rgb-vsync-clocks=0")
        report = self.encode("--peripheral", "parlio", "--lanes", 16, "--leds", 200,
                             "--assume", "parlio-restart=30us", status=FAIL)
        self.assertEqual(kinds(report), {"gap"})

    def test_a_fault_that_cannot_strike_is_pointed_out(self):
        for call, note in [("--bus-stall 1ms@1s", "after the last frame"),
                           ("--peripheral uart --bus-load 90", "no DMA")]:
            self.assertIn(note, " ".join(self.encode(*call.split())["notes"]))

    def test_quad_psram_cannot_feed_i80(self):
        text = self.ledsim("encode", "--lanes", 16, "--memory", "quad", status=FAIL).stdout
        self.assertRegex(" ".join(text.split()), "40 MB/s, and quad PSRAM can give it only")
        self.assertIn("Cause:  It follows from the underrun at", text)
        self.assertEqual(text.count("Cause:"), 1)

    def test_spi_on_the_p4_cannot_join_transfers(self):
        report = self.encode("--peripheral", "spi", "--chip", "esp32p4", "--leds", 3700,
                             status=FAIL)
        self.assertIn("gap", kinds(report))
        self.assertIn("driver", kinds(report, "warning"))

    def test_the_clock_error_and_overclock_scale_the_pulses(self):
        report = self.encode("--clock-error", "-20%", status=FAIL)
        self.assertEqual(report["lanes"][0]["t1h"]["max_ns"], 1062.5)
        report = self.encode("--timing", "400,400,400", "--overclock", 2, status=FAIL)
        self.assertEqual(report["lanes"][0]["t0h"]["min_ns"], 200)

    def test_a_short_latch_is_a_gap(self):
        self.assertIn("gap", kinds(self.encode("--latch", "30us", status=FAIL)))

    def test_jitter_stays_in_bounds_and_follows_the_seed(self):
        highs = [self.encode("--jitter", "20ns", "--seed", seed)["lanes"][0]["t0h"]
                 for seed in (1, 1, 2)]
        self.assertEqual(highs[0], highs[1])
        self.assertNotEqual(highs[0], highs[2])
        self.assertTrue(310 <= highs[0]["min_ns"] < 330 and 370 < highs[0]["max_ns"] <= 390)


class RefusalTest(EncodeCase):
    def test_one_line_names_the_cause(self):
        self.write_pixels({(2, 1, 4): "#ffffffff"})
        for call, cause in [
                ("--lnaes 4", "did you mean '--lanes'"),
                ("stray", "'stray'"),
                ("--chipset ws2812x", "did you mean 'ws2812"),
                ("--pattern rainbo", "did you mean 'rainbow'"),
                ("--pattern #12", "#ff8000"),
                ("--lanes 17", "at most 16 lanes"),
                ("--lanes 33 --peripheral rgb+parlio", "at most 32 lanes"),
                ("--chip esp32c3 --peripheral i80", "no i80 peripheral; try --peripheral rmt or"),
                ("--timing 350,600", "three times"),
                ("--timing 350,10,350", "alike"),
                ("--timing 350,600,350 --slots 19", "no low time; give more --slots"),
                ("--chipset ws2805 --timing fastled", "FastLED has no timing"),
                ("--clock 1MHz", "cannot make a clock of 1 MHz; --clock 20MHz would work"),
                ("--chipset sk6812 --peripheral spi --clock 2.5MHz", "T0H inside 200-400.*--clock"),
                ("--chipset tm1814", "idles high.*parlio"),
                ("--lanes 16 --leds 1000 --memory sram --clock 20MHz",
                 "do not fit.*--memory octal"),
                ("--peripheral parlio --lanes 16 --clock 80MHz --chipset ws2805,ws2816,ws2814",
                 "ends an LED.*slower --clock"),
                ("--peripheral rgb --leds 30000 --clock 6.4MHz", "too long for rgb"),
                ("--memory hex", "takes no hex PSRAM"),
                ("--pins 22", "GPIO22"),
                ("--pins 27", "flash"),
                ("--lanes 2 --pins 4,4", "GPIO4 twice"),
                ("--pins 4 --spare-pin 4", "GPIO4 is used twice"),
                ("--lanes 1 --pins 4,5", "2 pins for 1 lane"),
                ("--bus-stall 5us", "20us@1ms"),
                ("--assume colour=red", "parlio-restart"),
                ("--assume load-burst=0ns", "from 10 ns"),
                ("--chipset tm1814 --peripheral spi --order rgb", "as many channels as WRGB"),
                ("--peripheral uart --slots 9", "4 to 5 slots.*without --slots"),
                ("--peripheral uart --chipset ws2816,ucs1903 --clock 1MHz", "with no --clock"),
                ("--peripheral uart --chip esp32c3 --leds 30000", "a buffer of.*fewer LEDs$"),
                ("--peripheral uart --chipset ws2815 --timing fastled", "change --timing"),
                ("--latch 300", "unit"),
                ("--pixels absent.csv", "absent.csv"),
                ("--pixels pixels.csv", "line 2"),
                ("--pixels pixels.csv --lanes 1", "has 2 lanes"),
                ("--pixels pixels.csv --frames 2", "3 frames"),
                ("-o out.txt", r"\.vcd"),
                ("-o absent/out.vcd", "absent/out.vcd")]:
            with self.subTest(call):
                self.assertRegex(self.refusal("encode", *call.split()), cause)

    def test_a_clock_that_is_offered_serves(self):
        for call in ["--peripheral spi --chipset tm1814,ws2812b-v5 --clock 2.4MHz",
                     "--peripheral uart --chipset ucs1903 --timing fastled",
                     "--peripheral rgb+parlio --chipset ws2812,ucs1903b --clock 1MHz",
                     "--peripheral spi --slots 8 --clock 1MHz"]:
            with self.subTest(call):
                words = call.split()
                offer = re.search(r"(--clock \S+) would work$", self.refusal("encode", *words))
                kept = words[:words.index("--clock")] if "--clock" in words else words
                self.encode(*kept, *offer[1].split())

    def test_a_full_disk_leaves_the_old_file(self):
        old = self.write("ledsim.vcd", "old")
        done = subprocess.run(["prlimit", "--fsize=20000", LEDSIM, "encode",
                               "--lanes", "16"], cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, ERROR, done.stderr)
        self.assertEqual((list(self.folder.iterdir()), old.read_text()), ([old], "old"))
