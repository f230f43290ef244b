import shlex

from ledsim_case import FAIL, LedsimCase


class PlanTest(LedsimCase):
    def reasons(self, *words, **how):
        report = self.report("plan", *words, **how)
        return {entry["peripheral"]: entry["reason"] for entry in report["cannot_serve"]}

    def test_each_choice_keeps_its_promise(self):
        for call in ["--chipset sk6812 --leds 30",
                     "--chip esp32p4 --chipset ws2812,ws2816 --lanes 12 --leds 150",
                     "--chip esp32h2 --chipset tm1814 --lanes 2 --leds 20",
                     "--chip esp32c6 --chipset ws2811 --lanes 16 --assume parlio-restart=9us",
                     "--lanes 16 --leds 200 --memory quad --bus-load 20"]:
            choices = self.report("plan", *call.split())["choices"]
            self.assertGreater(len(choices), 1, call)
            for choice in choices:
                report = self.report("encode", *choice["encode"], "--check-only")
                margin = min(lane[high]["margin_ns"] for lane in report["lanes"]
                             for high in ("t0h", "t1h"))
                self.assertEqual(margin, choice["margin_ns"])
                self.assertEqual(report["plan"], {key: choice[key] for key in report["plan"]})

    def test_the_best_has_a_provable_margin_and_the_printed_call_runs(self):
        best = self.report("plan", "--lanes", 16)["choices"][0]
        self.assertGreaterEqual(best["margin_ns"], 50)
        self.assertLess(best["bytes_per_led"], 1248)
        lines = self.ledsim("plan", "--lanes", 16).stdout.splitlines()
        words = shlex.split(next(line for line in lines if "ledsim encode" in line))
        self.assertEqual(words[2:], best["encode"])

    def test_each_row_says_which_choice_it_is(self):
        call = "plan --lanes 4 --peripheral rgb".split()
        choices = self.report(*call)["choices"]
        best = {name: choice for choice in choices for name in choice["best_as"]}
        self.assertIs(best["balanced"], choices[0])
        self.assertEqual(best["widest"]["margin_ns"], max(each["margin_ns"] for each in choices))
        self.assertEqual(best["leanest"]["bytes_per_led"],
                         min(each["bytes_per_led"] for each in choices))
        self.assertIsNot(best["widest"], best["leanest"])
        text = self.ledsim(*call).stdout
        for number, choice in enumerate(choices, 1):
            self.assertIn(f"\n{number}  rgb: {', '.join(choice['best_as'])}\n", text)

    def test_a_line_end_that_the_part_forgives_costs_no_faster_clock(self):
        choices = self.report("plan", "--chipset", "sk6812", "--peripheral", "rgb")["choices"]
        self.assertEqual({choice["margin_ns"] for choice in choices}, {100})
        self.assertEqual(choices[0]["slots"]["bit"], 4)

    def test_a_choice_does_not_rest_on_luck_with_the_bus_load(self):
        call = "--chip esp32p4 --peripheral rgb --chipset tm1809 --lanes 3 --leds 300"
        for choice in self.report("plan", *call.split(), "--bus-load", 80)["choices"]:
            self.ledsim("encode", *choice["encode"], "--frames", 12, "--check-only")

    def test_it_says_why_a_peripheral_cannot_serve(self):
        reasons = self.reasons("--lanes", 4)
        self.assertIn("lacks it", reasons["parlio"])
        self.assertIn("at most 2 lanes", reasons["spi"])
        self.assertRegex(self.reasons("--chipset", "tm1814")["i80"], "idles high[^;]*$")
        self.assertRegex(self.reasons("--chip", "esp32p4", "--peripheral", "spi", "--leds", 4000,
                                      status=FAIL)["spi"], r"\d us")
        self.assertIn("do not fit", self.reasons("--chip", "esp32c3", "--leds", 50000,
                                                 status=FAIL)["spi"])

    def test_a_wrong_option_is_no_mere_reason(self):
        self.assertIn("esp32s3", self.refusal("plan", "--chip", "esp32s"))
        self.assertIn("--bus-load", self.refusal("plan", "--bus-load", "lots"))
