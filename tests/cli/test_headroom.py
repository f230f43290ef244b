"""--headroom: each figure is confirmed by plain runs on either side of it."""
from ledsim_case import FAIL, PASS, LedsimCase

ENCODE = ["encode", "--check-only"]
PARLIO = "--peripheral parlio --lanes 16 --leds 300 --frames 1".split()
DESIGNS = [["--leds", "8"], PARLIO, "--peripheral uart --leds 24".split(),
           "--peripheral spi --chipset sk6812-rgbw --leds 40".split(),
           "--peripheral rgb --chip esp32s3 --lanes 16 --leds 8 --memory quad".split()]
# Each figure's option, and the most that is tried.
FAULTS = {"irq_latency_ns": ("--irq-latency={:.3f}ns", 10e6),
          "bus_stall_ns": ("--bus-stall={:.3f}ns@{}", 10e6),
          "bus_load_percent": ("--bus-load={:.4f}", 100),
          "clock_slow_percent": ("--clock-error=-{:.4f}", 50),
          "clock_fast_percent": ("--clock-error={:.4f}", 50)}


class HeadroomTest(LedsimCase):
    def statuses(self, design, name, amount):
        options = {FAULTS[name][0].format(amount, start) for start in ("start", "0", "77us")}
        return {self.ledsim(*ENCODE, *design, option, status=None).returncode for option in options}

    def test_each_figure_passes_and_five_percent_more_fails(self):
        broken = set()
        for design in DESIGNS:
            report = self.report(*ENCODE, *design, "--headroom")
            self.assertEqual(list(report["headroom"]), list(FAULTS))
            for limit in report["headroom_details"]["limits"]:
                name = limit["figure"]
                figure = report["headroom"][name]
                with self.subTest(design=design, name=name):
                    for share in 0.5, 0.99, 1:
                        amount = share * (FAULTS[name][1] if figure is None else figure)
                        self.assertEqual(self.statuses(design, name, amount), {PASS})
                    if figure is not None:
                        broken.add(name)
                        over = min(figure * 1.05, FAULTS[name][1])
                        self.assertIn(FAIL, self.statuses(design, name, over))
                        self.ledsim(*ENCODE, *design, *limit["fails_with"].split(), status=FAIL)
        self.assertEqual(broken, set(FAULTS))

    def test_a_stall_is_tried_where_the_fifo_is_still_empty(self):
        report = self.report(*ENCODE, "--leds", 8, "--headroom")
        figure, frame = report["headroom"]["bus_stall_ns"], report["plan"]["frame_time_ns"]

        def failures(length):
            starts = range(int(frame) - 6000, int(frame), 250)
            return sum(self.ledsim(*ENCODE, "--leds", 8, f"--bus-stall={length}ns@{start}ns",
                                   status=None).returncode for start in starts)
        self.assertEqual(failures(figure), 0)
        self.assertGreater(failures(figure * 1.1), 0)
        self.ledsim(*ENCODE, "--leds", 8, f"--bus-stall={figure * 1.5}ns@100us")

    def test_the_report_says_what_breaks_and_what_that_rests_on(self):
        text = self.ledsim(*ENCODE, *PARLIO, "--headroom", "--html", "r.html").stdout
        page = (self.folder / "r.html").read_text()
        for words in ("Survives 16 us of interrupt latency; 50 us and more has been reported under "
                      "Wi-Fi.", "With --irq-latency 16.5us: lane0: A pause of",
                      "rests on the assumed parlio-restart=3us."):
            self.assertIn(words, " ".join(text.split()))
            self.assertIn(words, page)

    def test_assumptions_count_and_given_faults_do_not(self):
        plain = self.report(*ENCODE, *PARLIO, "--headroom")["headroom"]
        faulty = self.report(*ENCODE, *PARLIO, "--headroom", "--irq-latency=30us",
                             "--clock-error=5", status=FAIL)
        self.assertEqual(faulty["headroom"], plain)
        self.assertIn("without the faults that you gave", faulty["headroom_details"]["note"])
        slower = self.report(*ENCODE, *PARLIO, "--headroom", "--assume=parlio-restart=8us")
        self.assertEqual(slower["headroom"]["irq_latency_ns"], plain["irq_latency_ns"] - 5000)

    def test_a_design_that_fails_unprovoked_has_none(self):
        report = self.report(*ENCODE, "--timing", "100,100,100", "--headroom", status=FAIL)
        self.assertEqual(report["headroom"], dict.fromkeys(FAULTS, 0))

    def test_the_waveform_is_that_of_the_usual_run(self):
        self.ledsim("encode", "--leds", 4, "-o", "a.vcd")
        self.ledsim("encode", "--leds", 4, "-o", "b.vcd", "--headroom")
        self.assertEqual((self.folder / "a.vcd").read_bytes(), (self.folder / "b.vcd").read_bytes())
