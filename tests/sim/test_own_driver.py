"""Someone's own ESP-IDF code, built against the installed simulator."""
import os
import pathlib
import shlex
import subprocess
import tempfile

from ledsim_case import BUILD, ERROR, FAIL, PASS, SOURCE, LedsimCase
from tools import include_lines, tool

EXAMPLE = SOURCE / "examples" / "own-driver"
SANITIZED = "LEDSIM_SANITIZE:BOOL=ON" in (BUILD / "CMakeCache.txt").read_text()
FLAGS = ["-fsanitize=address,undefined"] if SANITIZED else []
HEADERS = include_lines(path.relative_to(SOURCE / "sim/idf")
                        for path in sorted((SOURCE / "sim/idf").rglob("*.h")))


class OwnDriver(LedsimCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        first = pathlib.Path(scratch.name) / "first"
        tool("cmake", "--install", BUILD, "--prefix", first, "--component", "libraries")
        cls.prefix = first.rename(first.with_name("moved"))

    def compile(self, source, package="ledsim-sim", compiler="cc"):
        folder = next(self.prefix.rglob("pkgconfig"))
        flags = tool("pkg-config", "--cflags", "--libs", *package.split(),
                     env={**os.environ, "PKG_CONFIG_PATH": str(folder)})
        tool(compiler, *FLAGS, source, *shlex.split(flags), "-o", self.folder / "app")
        return self.folder / "app"

    def app(self, body, before=""):
        return self.compile(self.write("app.c", f"{HEADERS}{before}void app_main(void) {{{body}}}"))

    def simulate(self, program, *words, status=PASS):
        done = subprocess.run([program, *words], cwd=self.folder, capture_output=True,
                              encoding="utf-8", timeout=120)
        self.assertNotRegex(done.stderr, "Sanitizer|runtime error:|-CRITICAL")
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done

    def verify_example(self, capture, frames):
        rows = "".join(f"{frame},0,{led},{'#ff8000' if led == frame else '#000010'}\n"
                       for frame in range(frames) for led in range(8))
        expected = self.write("expected.csv", "frame,lane,led,color\n" + rows)
        lanes = self.report("verify", capture, "--expect", expected)["lanes"]
        self.assertEqual([(lane["name"], lane["frames"]) for lane in lanes], [("GPIO1", frames)])

    def test_example_builds_with_cmake(self):
        tool("cmake", "-S", EXAMPLE, "-B", self.folder / "build",
             f"-DCMAKE_PREFIX_PATH={self.prefix}", "-DCMAKE_C_FLAGS=" + " ".join(FLAGS))
        tool("cmake", "--build", self.folder / "build")
        done = self.simulate(self.folder / "build/strip", "--time", "50ms")
        self.assertEqual(done.stdout.count("I (1) strip: 8 LEDs on GPIO1\n"), 1)
        self.verify_example("ledsim.vcd", frames=3)
        self.assertEqual(self.simulate(self.folder / "build/strip_test").stdout, "strip: pass\n")

    def test_the_examples_unit_test_fails_a_broken_driver(self):
        driver = (EXAMPLE / "strip.c").read_text().replace("2500000", "2000000")
        source = self.write("both.c", driver + (EXAMPLE / "strip_test.c").read_text())
        done = self.simulate(self.compile(source, "ledsim-check ledsim-sim"), status=FAIL)
        self.assertIn("error t1h: T1H is 1000 ns", done.stdout)

    def test_example_builds_with_pkg_config_and_runs_on_every_chip(self):
        program = self.compile(EXAMPLE / "strip.c")
        for chip in "esp32s3", "esp32p4", "esp32c3", "esp32c6", "esp32c5", "esp32h2":
            with self.subTest(chip):
                self.simulate(program, "--chip", chip, "--time", "30ms", "-o", "out.vcd")
                self.verify_example("out.vcd", frames=2)
        self.simulate(program, "--pins", "1", "--time", "30ms", "-o", "out.sr")
        self.verify_example("out.sr", frames=2)

    def test_time_limit_lets_a_frame_finish(self):
        self.simulate(BUILD / "tests/sim/example_strip", "--time", "100us")
        self.verify_example("ledsim.vcd", frames=1)

    def test_faults_reach_the_waveform(self):
        program = BUILD / "tests/sim/example_strip"
        stall = "--time", "5ms", "--bus-stall", "200us@0us"
        self.simulate(program, *stall)
        self.verify_example("ledsim.vcd", frames=1)
        done = self.simulate(program, *stall, "--assume", "dma-fifo-bytes=0",
                             "--assume", "underrun=low", status=FAIL)
        self.assertIn("error: spi2 ran out of data: memory stalled for 200 us", done.stderr)
        self.simulate(program, "--time", "5ms", "--clock-error", "-30")
        self.ledsim("verify", "ledsim.vcd", status=FAIL)

    def test_wrong_calls_get_one_line_and_no_file(self):
        for words, cause in [
            ("--chip esp8266", '"esp8266" is not simulated'),
            ("--psram hex", "takes no hex PSRAM"),
            ("--pins 22", "GPIO22 does not exist"),
            ("--pins 1,1", "named twice"),
            ("--pins 5-", "such as 4,8-11"),
            ("--pins 0-40", "at most 32"),
            ("--time 5", "not a time"),
            ("--irq-latency 0x10us", "not a time"),
            ("--bus-stall 5us", "50us@1ms"),
            ("--bus-load 150", "from 0 to 100%"),
            ("--assume colour=red", "parlio-restart"),
            ("--assume underrun=up", "low, hold or stale"),
            ("--speed", "--speed"),
            ("out.vcd", "not an option"),
            ("-o missing/out.vcd", "missing/out.vcd"),
        ]:
            with self.subTest(words):
                done = self.simulate(BUILD / "tests/sim/example_strip", *words.split(),
                                     status=ERROR)
                self.assertRegex(done.stderr, r"\Aexample_strip: [^\n]+\n\Z")
                self.assertIn(cause, done.stderr)
                self.assertEqual(list(self.folder.iterdir()), [])

    def test_options_are_spelt_as_for_the_command(self):
        done = self.simulate(BUILD / "tests/sim/example_strip", "--pins", "GPIO2-1",
                             "--time", "5 ms", "--irq-latency", "0", "--bus-stall", "500ps@0")
        self.assertIn("GPIO2 GPIO1", done.stdout)

    def test_help_lists_the_chips_and_kinds_of_psram(self):
        text = self.simulate(BUILD / "tests/sim/example_strip", "--help").stdout
        self.assertRegex(text, r"esp32s3 \(default\), (esp32\w*, )+esp32\w* or esp32\w*\n")
        self.assertIn("none, quad, octal or hex (default", text)

    def test_endless_waits_are_reported(self):
        program = self.app("xSemaphoreTake(xSemaphoreCreateBinary(), portMAX_DELAY);")
        self.assertIn("waits in xSemaphoreTake", self.simulate(program, status=FAIL).stderr)
        program = self.app("while (!done) {}", before="volatile int done;")
        self.assertIn("has spun for", self.simulate(program, status=FAIL).stderr)

    def test_a_program_that_sends_nothing_is_told_so(self):
        program = self.app("vTaskDelay(portMAX_DELAY);")
        self.assertIn("no peripheral sent anything", self.simulate(program, status=ERROR).stderr)

    def test_a_call_that_is_not_simulated_does_not_build(self):
        with self.assertRaisesRegex(AssertionError, "uart_read_bytes"):
            self.app("uart_read_bytes(UART_NUM_1, NULL, 0, 0);")
        with self.assertRaisesRegex(AssertionError, "driver/i2s_std.h"):
            self.app("", before='#include "driver/i2s_std.h"\n')

    def test_headers_serve_cpp(self):
        source = self.write("app.cpp", HEADERS + 'extern "C" void app_main() { assert(1 > 2); }')
        done = self.simulate(self.compile(source, compiler="c++"), "--pins", "1", status=FAIL)
        self.assertIn("app.cpp:", done.stderr)
        self.assertIn("assert failed: 1 > 2", done.stderr)

    def test_a_cpp_driver_sleeps_in_virtual_time(self):
        program = self.compile(SOURCE / "tests/sim/i80_strips.cpp", compiler="c++")
        self.simulate(program)
        rows = "".join(f"{frame},{lane},{led},#{str(lane) * 6}\n"
                       for frame in range(3) for lane in range(8) for led in range(4))
        expected = self.write("expected.csv", "frame,lane,led,color\n" + rows)
        lane = self.report("verify", "ledsim.vcd", "--expect", expected)["lanes"][0]
        self.assertTrue(300e3 < lane["reset"]["min_ns"] < lane["reset"]["max_ns"] < 320e3)
        starved = self.simulate(program, "--psram", "quad", "--assume", "dma-fifo-bytes=0",
                                "--assume", "usable-bandwidth-percent=2", status=FAIL)
        self.assertIn("quad PSRAM can give", starved.stderr)

    def test_a_host_thread_is_refused(self):
        source = self.write("app.cpp", HEADERS + """#include <thread>
            extern "C" void app_main() { std::thread([] { vTaskDelay(1); }).join(); }""")
        done = self.simulate(self.compile(source, compiler="c++"), status=FAIL)
        self.assertIn("use xTaskCreate", done.stderr)

    def test_the_ports_link_too(self):
        program = self.compile(SOURCE / "firmware/demo/main/demo.c", "ledsim-firmware")
        self.simulate(program, "--time", "20ms")
        self.assertEqual(len(self.report("info", "ledsim.vcd")["channels"]), 17)
