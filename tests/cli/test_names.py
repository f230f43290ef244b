"""Channel and file names stay text in every output of every command, whatever they contain."""
import csv
import os
import re
import subprocess
import unicodedata
import zipfile
from xml.etree import ElementTree

from browser import Browser
from drawn_lanes import edges, frame, samples
from ledsim_case import FAIL, PASS, LedsimCase

NAMES = [
    "a\"b'c<img src=x onerror=alert(1)>&amp;]]><!--",
    "\x1b[2J\x1b]0;title\x07one\nFORGED\rtwo\tthree\x01\x08\x7f",
    "灯带 µ 🌈\x9b2J\x85\u202eabc\u2028\ufffe\uffff",
    "=1+cmd|;, $end $var wire 1 ! y $end #5 1! %s%n%0A\\x41\\ `code`",
    "long" * 50,
]
# Python's way to hold bytes that are not UTF-8.
FILE_NAMES = NAMES + [os.fsdecode(b"caf\xe9\xff\xc3")]
CHANNEL_NAMES = NAMES + ["long" * 5000]
RATE_HZ = 24_000_000


def shown(name):
    """The name as people see it, up to any bytes that are not UTF-8."""
    def escape(character):
        code = ord(character)
        if unicodedata.category(character) == "Cc" or character in "\u202e\u2028\ufffe\uffff":
            return f"\\x{code:02x}" if code < 0x80 else f"\\u{code:04x}"
        return character
    return "".join(map(escape, re.split("[\udc80-\udcff]", name)[0]))


def squeezed(text):
    return "".join(text.split())


class NamesCase(LedsimCase):
    def session(self, file_name, channel_names, high_ns=1100):
        """Each lane fails by its high time, and sigrok's stock decoder misreads it."""
        pulses = frame(b"\x12\x34\x56")
        pulses[3] = [high_ns, 1500]
        escapes = {ord(key): value for key, value in zip("\\\n\r\t", [r"\\", r"\n", r"\r", r"\t"])}
        probes = "".join(f"probe{index + 1}={name.translate(escapes)}\n"
                         for index, name in enumerate(channel_names))
        with zipfile.ZipFile(self.folder / file_name, "w") as archive:
            archive.writestr("version", "2")
            archive.writestr("metadata", os.fsencode(
                f"[device 1]\ncapturefile=logic-1\nsamplerate={RATE_HZ} Hz\n"
                f"total probes={len(channel_names)}\n{probes}unitsize=1\n"))
            archive.writestr("logic-1-1", bytes(samples([edges(pulses)], RATE_HZ)))
        return file_name

    def ledsim(self, *words, **how):
        """Whatever a call prints must be UTF-8 with no control character and no forged line."""
        done = super().ledsim(*words, **how)
        self.assertNotRegex(done.stdout + done.stderr,
                            "[\0-\t\v-\x1f\x7f-\x9f\u202e\u2028]|(^|\n)FORGED")
        return done

    def assert_says(self, name, *words, status):
        done = self.ledsim(*words, status=status)
        self.assertIn(squeezed(shown(name))[:200], squeezed(done.stdout + done.stderr))

    def junit(self, *words, status):
        self.ledsim(*words, "--junit", "out.xml", status=status)
        suite, = ElementTree.parse(self.folder / "out.xml").getroot()
        self.assertLessEqual({element.tag for element in suite.iter()},
                             {"testsuite", "testcase", "failure", "error", "system-out"})
        return suite


class Channels(NamesCase):
    def each_capture(self, test):
        """A lane of that name, and a silent channel whose name begins with it."""
        for name in CHANNEL_NAMES:
            with self.subTest(name=name[:60]):
                test(name, self.session("in.sr", [name, name + "2"]))

    def test_on_the_terminal(self):
        def test(name, path):
            self.assert_says(name, "info", path, status=PASS)
            self.assert_says(name, "verify", path, status=FAIL)
            self.assert_says(name, "decode", path, status=PASS)
            self.assert_says(name, "diff", path, self.session("b.sr", [name], 800), status=FAIL)
            self.refusal("verify", path, "--channels", "none")
        self.each_capture(test)

    def test_in_json(self):
        def test(name, path):
            self.assertEqual(self.report("info", path)["channels"][0]["name"], name)
            report = self.report("verify", path, "--cross-check", status=FAIL)
            self.assertEqual([report["lanes"][0]["name"], report["cross_check"]["lanes"][0]["name"],
                              report["skipped"][0]["name"]], [name, name, name + "2"])
            difference = self.report("diff", path, self.session("b.sr", [name], 800), status=FAIL)
            self.assertEqual(difference["lanes"][0]["name"], name)
        self.each_capture(test)

    def test_in_xml(self):
        def test(name, path):
            for call in ["verify", path], ["diff", path, self.session("b.sr", [name], 800)]:
                self.assertEqual(self.junit(*call, status=FAIL)[0].get("name"), shown(name))
        self.each_capture(test)

    def test_in_csv_they_do_not_appear(self):
        self.each_capture(lambda name, path: self.assertEqual(
            list(csv.reader(self.ledsim("decode", path).stdout.splitlines())),
            [["frame", "lane", "led", "color"], ["0", "0", "0", "#341256"]]))

    def test_in_waveforms_they_come_back_and_other_tools_read_two_channels(self):
        def test(name, path):
            channels = self.report("info", path)["channels"]
            self.ledsim("convert", path, "-o", "out.vcd")
            self.assertEqual(self.ledsim("convert", path, "-o", "-").stdout,
                             (self.folder / "out.vcd").read_text(encoding="utf-8"))
            self.ledsim("convert", "out.vcd", "-o", "out.sr")
            for written, form in ("out.vcd", ["-I", "vcd:downsample=100"]), ("out.sr", []):
                self.assertEqual([(each["name"], each["edges"]) for each in channels],
                                 [(each["name"], each["edges"])
                                  for each in self.report("info", written)["channels"]])
                theirs = subprocess.run(["sigrok-cli", "-i", written, *form, "--show"],
                                        cwd=self.folder, capture_output=True, check=True)
                self.assertIn(b"\nChannels: 2\n", b"\n" + theirs.stdout)
            subprocess.run(["vcd2fst", "out.vcd", "out.fst"], cwd=self.folder, capture_output=True,
                           check=True)
            again = subprocess.run(["fst2vcd", "out.fst"], cwd=self.folder, capture_output=True)
            self.assertEqual(again.stdout.count(b"\n$var "), 2)
        self.each_capture(test)

    def test_bytes_that_are_not_utf8_are_read_as_windows_text(self):
        for content in (b"$timescale 1ns $end $var wire 1 ! caf\xe9 $end $enddefinitions $end\n"
                        b"#0 0!\n#9 1!\n", b"Time [s],caf\xe9\n0.000,0\n0.001,1\n0.002,0\n"):
            self.assertEqual(self.report("info", self.write("in", content))["channels"][0]["name"],
                             "café")


class Files(NamesCase):
    def each_name(self, test):
        for name in FILE_NAMES:
            with self.subTest(name=name):
                test(name)

    def test_captures(self):
        def test(name):
            path, other = self.session(name + ".sr", ["D0"]), self.session("b.sr", ["D0"], 800)
            self.ledsim("info", path)
            self.report("info", path)
            self.ledsim("convert", path, "-o", name + ".vcd")
            self.ledsim("decode", name + ".vcd")
            for call in ["verify", path], ["diff", path, other]:
                self.assert_says(name, *call, status=FAIL)
                self.report(*call, status=FAIL)
                self.assertIn(shown(name), self.junit(*call, status=FAIL).get("name"))
        self.each_name(test)

    def test_outputs(self):
        def test(name):
            self.ledsim("encode", "--leds", 1, "-o", name + ".vcd", "--junit", name + ".xml",
                        "--html", name + ".html")
            self.report("encode", "--leds", 1, "-o", name + ".sr")
            for ending in ".vcd", ".sr", ".xml", ".html":
                self.assertTrue((self.folder / (name + ending)).is_file())
            capture = ["capture", "--driver", "demo:pattern=incremental", "--time", "10us",
                       "--channels", "D0", "-o", name + ".sr"]
            self.assert_says(name, *capture, status=None)
            self.assertIn("capture", self.report(*capture, status=None))
        self.each_name(test)

    def test_scenarios(self):
        def test(name):
            path = self.write(f"{name}/{name}.ini", "[encode]\nleds = 1\n").parent.name
            self.assert_says(name, "golden", "check", path, status=FAIL)
            case, = self.junit("golden", "check", path, status=FAIL)
            self.assertIn(shown(name), case.get("name"))
            self.report("golden", "check", path, status=FAIL)
            self.assert_says(name, "golden", "record", path, status=PASS)
            self.assert_says(name, "golden", "check", path, status=PASS)
        self.each_name(test)

    def test_chipset_files_and_their_own_text(self):
        def test(name):
            source = " ".join(name.splitlines())
            self.write(name, os.fsencode(f"[mine]\nbase = ws2812\nsource = {source}\n"))
            for call in ["chipsets"], ["chipsets", "mine"], ["plan", "--chipset", "mine"]:
                self.ledsim(*call, "--chipset-file", name)
                self.report(*call, "--chipset-file", name)
        self.each_name(test)

    def test_every_command_refuses_in_one_line(self):
        calls = [["info"], ["verify"], ["decode"], ["convert", "-o", "out.vcd"], ["diff", "b.sr"],
                 ["golden", "check"], ["encode", "--pixels"], ["encode", "--chipset"],
                 ["plan", "--chipset-file"], ["chipsets", "--chipset-file"],
                 ["capture", "--driver", "demo", "--expect"], ["simulate"], []]
        listed = re.findall(r"^  (\w+) ", self.ledsim("--help").stdout, re.MULTILINE)
        self.assertEqual({call[0] for call in calls if call}, set(listed))
        self.session("b.sr", ["D0"])

        def test(name):
            for call in calls:
                self.refusal(*call, name)
            self.write(name, os.fsencode(name))
            for call in calls:
                self.refusal(*call, name)
        self.each_name(test)


class Page(NamesCase):
    def test_no_name_becomes_markup_or_widens_the_page(self):
        browser = Browser()
        self.addCleanup(browser.close)
        page = self.folder / "page.html"

        def elements(file_name, name):
            path = self.session(file_name + ".sr", [name, name + "2"])
            self.ledsim("verify", path, "--html", page, status=FAIL)
            browser.open(page, width=400)
            return browser.each("*", "e.tagName + e.getAttributeNames()")

        plain = elements("in", "D0")
        for file_name, name in zip(FILE_NAMES, CHANNEL_NAMES, strict=True):
            with self.subTest(name=name[:60]):
                self.assertEqual(elements(file_name, name), plain)
                self.assertEqual((browser.requests(), browser.complaints()), ([page.as_uri()], []))
                self.assertEqual(browser.each("a, h2", "e.textContent"), [shown(name)] * 3)
                self.assertIn(shown(file_name), browser.evaluate("document.title"))
                self.assertEqual(browser.evaluate("document.documentElement.scrollWidth"), 400)
                self.assertLess(browser.each("table", "e.offsetHeight")[0], 200)
