"""The slips that people make: none may lose a file, pass unseen, or get misleading advice."""
import os
import subprocess
import xml.etree.ElementTree as xml

from ledsim_case import ERROR, LEDSIM, LedsimCase


class SlipCase(LedsimCase):
    def setUp(self):
        super().setUp()
        self.ledsim("encode", "--lanes", 2, "--leds", 2, "--samplerate", "24MHz", "-o", "a.sr")
        self.write("pixels.txt", self.ledsim("decode", "a.sr").stdout)
        self.write("parts.txt", "[mine]\nbase = ws2812\n")
        self.write("stage.ini", "[encode]\nleds = 2\n")

    def contents(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}

    def refuses(self, calls):
        """Each call with its phrase, and with every file left as it was."""
        for call, phrase in calls.items():
            with self.subTest(call):
                before = self.contents()
                self.assertIn(phrase, self.refusal(*call.split()))
                self.assertEqual(self.contents(), before)

    def text(self, call):
        return " ".join(self.ledsim(*call.split()).stdout.split())


class FilesTest(SlipCase):
    def test_no_output_replaces_an_input(self):
        (self.folder / "link").symlink_to("a.sr")
        self.refuses(dict.fromkeys([
            "verify a.sr --html a.sr", "verify a.sr --junit link", "diff a.sr a.sr --junit ./a.sr",
            "convert a.sr --channels 0 -o a.sr", "golden check stage.ini --junit stage.ini",
            "verify a.sr --expect pixels.txt --html pixels.txt",
            "encode --pixels pixels.txt --junit pixels.txt",
            "encode --chipset-file parts.txt --html parts.txt"], "would replace the input"))
        with open(self.folder / "a.sr", "rb") as capture:
            self.ledsim("convert", "-", "-o", "a.sr", stdin=capture, status=ERROR)

    def test_a_report_whose_name_was_forgotten_takes_no_other_files(self):
        self.write("b.sr", (self.folder / "a.sr").read_bytes())
        self.refuses({"verify --html a.sr b.sr": "--html report.html",
                      "golden record --junit stage.ini .": "--junit report.xml",
                      "golden record stage.ini --junit stage.vcd": "named like",
                      "encode --html ledsim.vcd": "named like"})

    def test_two_outputs_need_two_names(self):
        self.write("old.html", "old")
        self.refuses({"encode -o b.vcd --html b.vcd": "--output and --html both",
                      "verify a.sr --junit new --html ./new": "both name new",
                      "verify a.sr --junit old.html --html old.html": "both name",
                      "encode -o - --junit /dev/stdout": "standard output",
                      "encode -o - --json": "standard output"})
        self.ledsim("encode", "-o", os.devnull, "--junit", os.devnull, "--html", "old.html")

    def test_a_report_that_cannot_be_written_is_found_before_the_work(self):
        self.refuses({"encode --html no/a.html": "cannot write", "encode --junit .": "cannot write",
                      "golden record stage.ini --junit no/a.xml": "cannot write"})

    def test_a_report_may_go_to_a_named_pipe(self):
        os.mkfifo(self.folder / "pipe")
        with subprocess.Popen([LEDSIM, "verify", "a.sr", "--junit", "pipe"], cwd=self.folder,
                              stdout=subprocess.DEVNULL):
            self.assertEqual(xml.parse(self.folder / "pipe").getroot().get("tests"), "2")

    def test_a_file_on_standard_output_has_it_alone(self):
        done = self.ledsim("encode", "-o", "-")
        self.assertIn("PASS", done.stderr)
        self.ledsim("verify", "-", input=done.stdout)
        for call in "verify a.sr", "diff a.sr a.sr", "golden record stage.ini":
            done = self.ledsim(*call.split(), "--junit", "-")
            self.assertEqual(xml.fromstring(done.stdout).get("failures"), "0")
            self.assertRegex(done.stderr, "PASS|SAME|passed")

    def test_standard_input_is_one_file(self):
        self.refuses({"verify - --expect -": "only one file"})


class OptionsTest(SlipCase):
    def test_a_second_list_or_file_does_not_hide_the_first(self):
        self.refuses({"verify a.sr --channels 0 --channels 1": "write 0,1",
                      "encode --assume underrun=low --assume irq-latency=9us": "twice",
                      "encode --bus-stall 9us@0 --bus-stall 9us@1s": "twice",
                      "encode -o b.vcd -o b.sr": "twice"})
        self.assertIn("3 of 3", self.text("encode --lanes 2 --lanes 3 --leds 1 --leds 1"))

    def test_options_that_undo_each_other(self):
        self.refuses({"encode -o b.vcd --check-only": "would not write b.vcd",
                      "diff a.sr a.sr --skew --pixels-only": "give one"})

    def test_a_value_that_a_space_has_split(self):
        self.refuses({"encode --irq-latency 25 us": "no space: 25us",
                      "verify a.sr --samplerate 24 MHz": "no space: 24MHz",
                      "verify a.sr --chipset ws2812, sk6812": "no space: ws2812,sk6812",
                      "encode --lanes = 16": "--lanes 16"})
        (self.folder / "a.sr").rename(self.folder / "1")
        self.ledsim("verify", "--samplerate", "24000000", "1")

    def test_a_rate_as_analysers_print_it(self):
        self.assertIn("(50 MHz, ", self.text("encode --samplerate 50MS/s"))

    def test_an_option_of_another_command(self):
        self.refuses({"encode --expect x": "only for simulate, verify, decode and capture",
                      "verify a.sr --chip x": "simulate, encode and plan; did you mean '--chipset'",
                      "verify a.sr --pixels x": "did you mean '--expect'",
                      "encode --verbose": "unknown option"})

    def test_words_out_of_place(self):
        self.write("late.ini", "[encode]\nexpect = fail\n")
        self.refuses({"--lanes 2 encode": "a command comes before", "encode b.vcd": "-o names",
                      "check a.sr": "'golden check' for scenarios, or 'verify'",
                      "record stage.ini": "'golden record'", "encode stage.ini": "ledsim golden",
                      "golden check late.ini": "in a [golden] section"})
        self.assertEqual(self.text("version"), self.text("--version"))

    def test_a_real_name_is_not_taken_for_a_misspelling(self):
        self.refuses({"encode --chipset APA102": "clock line", "chipsets ws2801": "clock line",
                      "encode --chip esp8266": "not simulated", "plan --chip ESP32-C61": "not sim",
                      "plan --peripheral i2s": "not simulated", "encode --memory psram": "octal",
                      "encode --chip ws2812": "--chipset ws2812",
                      "encode --chipset esp32s3": "--chip names",
                      "encode --chipset parts.txt": "--chipset-file",
                      "encode --pattern red": "#ff8000", "encode --pattern a.csv": "--pixels"})


class ReportsTest(SlipCase):
    def test_a_chipset_file_that_nothing_uses(self):
        for call in "verify a.sr", "encode", "plan --peripheral spi":
            call += " --chipset-file parts.txt"
            self.assertIn("No part from --chipset-file", self.text(call))
            self.assertNotIn("No part from", self.text(call + " --chipset mine"))

    def test_a_list_longer_than_the_lanes(self):
        self.assertIn("not used", self.text("encode --chipset ws2812,ws2816 --lanes 1"))
        self.assertNotIn("not used", self.text("encode --chipset ws2812,ws2816"))

    def test_a_rate_that_was_not_used_gets_no_credit(self):
        self.assertIn("24 MHz, from the file", self.text("verify a.sr --samplerate 1MHz"))

    def test_defaults_that_decide_the_answer_are_stated(self):
        self.assertIn("ESP32-P4", self.text("encode --peripheral rgb"))
        self.assertIn("1 lane of up to 64 LEDs", self.text("plan --peripheral spi"))
        self.assertIn("2 lanes of up to 9 LEDs", self.text("plan --peripheral spi --leds 9,3"))
