"""How `ledsim simulate` runs a program, ends it, and reports it."""
import platform
import re
import unittest

from ledsim_case import FAIL, PASS
from simulate_case import DRIVER, SimulateCase

BODY_LINE = DRIVER.count("\n") + 3


def kinds(report):
    return [finding["kind"] for finding in report["findings"]]


def lane_kinds(report):
    return [finding["kind"] for lane in report["lanes"] for finding in lane["findings"]]


class Run(SimulateCase):
    def test_the_report_is_verifys_and_the_log_goes_to_standard_error(self):
        main = self.program('ESP_LOGI("app", "hello"); puts("there"); show_gray(7);')
        expected = self.write("pixels.csv", "frame,lane,led,color\n0,0,0,#070707\n")
        options = "--leds", "1", "--expect", expected
        self.assertEqual(self.report("simulate", main, *options),
                         self.report("verify", "ledsim.vcd", *options))
        done = self.ledsim("simulate", main)
        self.assertEqual(done.stderr, "I (1) app: hello\nthere\n")
        self.assertIn("main.c on a simulated ESP32-S3", done.stdout)
        self.ledsim("simulate", main, "--leds", "2", status=FAIL)

    def test_outputs(self):
        main = self.program('puts("hello"); show_gray(7);')
        self.ledsim("simulate", main, "--check-only")
        self.assertEqual([path.name for path in self.folder.iterdir()], [main])
        self.ledsim("simulate", main, "-o", "out.vcd", "--html", "out.html", "--junit", "out.xml")
        done = self.ledsim("simulate", main, "-o", "-")
        self.assertEqual(done.stdout, (self.folder / "out.vcd").read_text())
        self.assertIn("hello", done.stderr)

    def test_a_driver_that_is_far_out_fails_and_is_not_passed_over(self):
        self.write("main.c", DRIVER.replace("2500000", "20000") +
                   "void app_main(void) { show_gray(0x55); }")
        self.assertEqual(len(self.report("simulate", "main.c", status=FAIL)["lanes"]), 1)

    def test_a_named_pin_that_sends_nothing_fails(self):
        main = self.program("show_gray(7);")
        self.ledsim("simulate", main, "--pins", "4")
        self.ledsim("simulate", main, "--pins", "4,5", status=FAIL)

    def test_a_pin_that_is_set_up_and_never_sends_is_named(self):
        main = self.program("""
            rmt_tx_channel_config_t config = {.gpio_num = 5, .clk_src = RMT_CLK_SRC_DEFAULT,
                .resolution_hz = 10000000, .mem_block_symbols = 48, .trans_queue_depth = 1};
            rmt_channel_handle_t channel;
            ESP_ERROR_CHECK(rmt_new_tx_channel(&config, &channel));
            show_gray(7);""", '#include "driver/rmt_tx.h"')
        self.assertIn("set up on GPIO5,", self.report("simulate", main)["findings"][0]["message"])
        self.assertEqual(kinds(self.report("simulate", main, "--pins", "4")), [])

    def test_a_bit_banged_strip_is_checked_and_a_clocked_bus_is_not(self):
        main = self.program("""
            show_gray(7);
            gpio_set_direction(5, GPIO_MODE_OUTPUT);
            for (int i = 0; i < 96; i++) {
                gpio_set_level(5, ~i & 1);
                esp_rom_delay_us(2);
                if (CLOCKED)
                    gpio_set_level(6, 0);
            }""", '#include "driver/gpio.h"')
        report = self.report("simulate", main, "-DCLOCKED=0", status=None)
        self.assertNotEqual(report["verdict"], "pass")
        self.assertEqual(kinds(report), ["bit-banged"])
        self.assertEqual(kinds(self.report("simulate", main, "-DCLOCKED=1")), [])

    def test_a_program_that_has_only_begun_when_time_runs_out_is_said_to_be_running(self):
        report = self.report("simulate", self.program("show_gray(0); vTaskDelay(200);"))
        self.assertIn("still running", " ".join(report["notes"]))

    def test_an_overflow_of_any_tasks_stack_is_found_and_keeps_the_waveform(self):
        dive = "static void dive(void *p) { volatile char a[999]; dive((void *)a); a[0] = 0; }"
        for call in "dive(NULL);", 'xTaskCreate(dive, "dive", 4096, NULL, 5, NULL);':
            report = self.report("simulate", self.program("show_gray(7);" + call, dive),
                                 status=FAIL)
            self.assertIn(f"main.c:{BODY_LINE - 2}: ", report["findings"][0]["message"])
            self.assertEqual(len(report["lanes"]), 1)

    def test_a_note_that_is_an_error_fails_the_run(self):
        main = self.program("uint8_t bytes[300] = {0}; send(bytes, sizeof bytes);")
        report = self.report("simulate", main, "--bus-stall", "900us@0us", status=FAIL)
        self.assertIn("underrun", kinds(report))

    def test_what_stops_a_program_is_a_finding(self):
        for body, kind, words in [
            ("*(volatile int *)8 = 1;", "crash", f"main.c:{BODY_LINE}: .*Segmentation fault"),
            ("*(volatile int *)0x60004008 = 1;", "crash", "0x60004008 is a peripheral's register"),
            ("assert(1 > 2);", "crash", f" main.c:{BODY_LINE}: assert failed: 1 > 2"),
            ("exit(0);", "crash", f"main.c:{BODY_LINE}: the program called exit"),
            ("_Exit(0);", "crash", "exited with status 0"),
            ("xSemaphoreTake(xSemaphoreCreateBinary(), portMAX_DELAY);", "deadlock", "waits in"),
        ]:
            with self.subTest(body):
                report = self.report("simulate", self.program("show_gray(7); " + body),
                                     "--pins", "4", status=FAIL)
                self.assertEqual(kinds(report), [kind])
                self.assertRegex(report["findings"][0]["message"], words)

    def test_a_crash_keeps_the_waveform_so_far(self):
        done = self.ledsim("simulate", self.program("show_gray(7); abort();"), "--html", "a.html",
                           status=FAIL)
        self.assertEqual(self.colors(), ["#070707"])
        self.assertIn("pass, but see crash", done.stdout)
        self.assertIn("but see crash", (self.folder / "a.html").read_text())

    def test_a_crash_before_any_pin_is_used_is_a_failure_with_no_lanes(self):
        report = self.report("simulate", self.program("abort();"), status=FAIL)
        self.assertEqual((report["lanes"], kinds(report)), ([], ["crash"]))
        done = self.ledsim("simulate", "main.c", "--html", "a.html", "--junit", "a.xml",
                           status=FAIL)
        self.assertIn("Aborted", done.stdout)
        self.assertNotIn("Margin", done.stdout + (self.folder / "a.html").read_text())
        self.assertFalse((self.folder / "ledsim.vcd").exists())

    def test_a_task_that_spins_is_stopped_and_found(self):
        main = self.program('xTaskCreate(spin, "spin", 4096, NULL, 5, NULL);',
                            "static void spin(void *p) { volatile int done = 0; while (!done) {} }")
        report = self.report("simulate", main, "--pins", "4", status=FAIL)
        self.assertEqual(kinds(report), ["stuck"])
        self.assertRegex(report["findings"][0]["message"], f"main.c:{BODY_LINE - 2}: .* has spun")

    def test_a_wait_in_the_host_is_stopped(self):
        main = self.program("for (;;) pause();", "#include <unistd.h>")
        report = self.report("simulate", main, "--pins", "4", status=FAIL)
        self.assertIn("in a call of the host's", report["findings"][0]["message"])

    def test_a_program_that_sends_nothing_is_told_so(self):
        for body, words in [("", "no peripheral sent anything before the program ended"),
                            ("vTaskDelay(200);", "in 1 s; give more --time"),
                            ("spi_bus_free(SPI2_HOST);", "A call was refused")]:
            self.assertIn(words, self.ledsim("simulate", self.program(body), status=2).stderr)

    def test_a_crash_in_a_header_is_placed_at_its_caller(self):
        main = self.program("std::array<int, 1> a = {}; a.at(esp_timer_get_time());",
                            "#include <array>", "main.cpp")
        report = self.report("simulate", main, status=FAIL)
        self.assertIn(f"main.cpp:{BODY_LINE}: ", report["findings"][0]["message"])

    def test_globals_are_constructed_on_the_chip_and_destroyed_after_the_recording(self):
        main = self.program("show_gray(2);", name="main.cpp", before="""
            struct Strip {
                Strip() { vTaskDelay(1); show_gray(1); }
                ~Strip() {
                    show_gray(3);
                    printf("gone at %d ms", int(esp_timer_get_time() / 1000));
                }
            } strip;
            struct Stuck {
                ~Stuck() { xSemaphoreTake(xSemaphoreCreateBinary(), portMAX_DELAY); }
            } stuck;""")
        self.assertEqual(self.ledsim("simulate", main).stderr, "gone at 11 ms")
        self.assertEqual(self.colors(), ["#010101", "#020202"])


@unittest.skipUnless(platform.machine() == "x86_64", "only its instructions are read")
class Parking(SimulateCase):
    LATER = """static void later(void *unused) {
                   vTaskDelay(2);
                   uint8_t bytes[4] = {9, 9, 9};
                   send(bytes, BYTES);
                   for (;;) {}
               }"""

    def test_a_program_may_end_in_an_endless_loop(self):
        for loop in "while (1);", "while (true)\n{\n}", 'for (;;) {\n__asm__("nop");\n}':
            with self.subTest(loop):
                report = self.report("simulate", self.program("show_gray(7); " + loop))
                self.assertEqual((kinds(report), self.colors()), (["parked"], ["#070707"]))
                self.assertIn(f"main.c:{BODY_LINE}: ", report["findings"][0]["message"])

    def test_other_tasks_run_on_and_are_judged(self):
        main = self.program('show_gray(7); xTaskCreate(later, "later", 4096, NULL, PRIORITY, NULL);'
                            "while (1);", self.LATER)
        self.assertEqual(self.grays(main, "-DBYTES=3", "-DPRIORITY=1"), [7, 9])
        report = self.report("simulate", main, "-DBYTES=4", "-DPRIORITY=1", status=FAIL)
        self.assertIn("partial-pixel", lane_kinds(report))
        report = self.report("simulate", main, "-DBYTES=3", "-DPRIORITY=0", "--chip", "esp32c3",
                             status=FAIL)
        self.assertIn('"later" can never run again', report["findings"][0]["message"])

    def test_a_task_that_is_shut_out_is_found_though_a_timer_runs(self):
        main = self.program("""
            esp_timer_handle_t timer;
            esp_timer_create(&(esp_timer_create_args_t){.callback = tick}, &timer);
            esp_timer_start_periodic(timer, 100000);
            xTaskCreate(later, "later", 4096, NULL, 5, NULL);
            vTaskDelay(5);
            show_gray(7);""", self.LATER + "static void tick(void *unused) {}")
        report = self.report("simulate", main, "-DBYTES=3", "--chip", "esp32c3", status=FAIL)
        self.assertIn('"main" can never run again', report["findings"][0]["message"])

    def test_a_wait_that_the_compiler_has_made_endless_is_no_parking(self):
        main = self.program("show_gray(7); done = false; while (!done) {} show_gray(8);",
                            '#pragma GCC optimize "O2"\nbool done;')
        report = self.report("simulate", main, status=FAIL)
        self.assertEqual(kinds(report), ["stuck"])
        self.assertIn("volatile", report["findings"][0]["message"])

    def test_to_stop_before_sending_is_a_failure(self):
        report = self.report("simulate", self.program("while (1);"), status=FAIL)
        self.assertEqual(kinds(report), ["stuck"])


class Ending(SimulateCase):
    """The pause after a frame is PAUSE us, and a frame has BYTES bytes."""
    LOOP = "for (;;) { uint8_t bytes[BYTES] = {1}; send(bytes, BYTES); esp_rom_delay_us(PAUSE); }"

    def test_the_limit_is_never_blamed_on_the_driver(self):
        main = self.program(self.LOOP)
        for time_us in range(50, 2400, 170):
            report = self.report("simulate", main, "-DBYTES=60", "-DPAUSE=300", "--leds", "20",
                                 "--time", f"{time_us}us")
            self.assertEqual((lane_kinds(report), report["lanes"][0]["cut_frames"]), ([], 0))

    def test_a_frame_that_never_ends_is_cut_and_not_closed(self):
        main = self.program(self.LOOP)
        report = self.report("simulate", main, "-DBYTES=1000", "-DPAUSE=0", "--time", "1ms",
                             "--max-gap", "49us", status=None)
        self.assertNotIn("partial-pixel", lane_kinds(report))
        self.assertEqual((report["lanes"][0]["frames"], report["lanes"][0]["cut_frames"]), (1, 1))

    def test_a_short_last_frame_is_still_found(self):
        main = self.program(self.LOOP)
        report = self.report("simulate", main, "-DBYTES=4", "-DPAUSE=5000", "--time", "50us",
                             status=FAIL)
        self.assertEqual(lane_kinds(report), ["partial-pixel"])

    def test_no_reset_is_made_up_where_the_driver_leaves_none(self):
        main = self.program(self.LOOP)
        self.ledsim("simulate", main, "-DBYTES=3", "-DPAUSE=60", "--time", "50us")
        times = re.findall(r"^#(\d+)", (self.folder / "ledsim.vcd").read_text(), re.MULTILINE)
        self.assertEqual(len(times), 1 + 48 + 1)
        self.assertLess(int(times[-1]) / int(times[-2]), 1.1)


class Headroom(SimulateCase):
    def test_a_figure_holds_just_under_and_not_just_over(self):
        main = self.program('puts("hello"); show_gray(0x55);')
        done = self.ledsim("simulate", main, "--headroom", "--json")
        self.assertEqual(done.stderr, "hello\n")
        figure = float(re.search(r'"clock_slow_percent": ([\d.]+)', done.stdout)[1])
        for percent, status in (figure, PASS), (figure * 1.05, FAIL):
            self.ledsim("simulate", main, f"--clock-error=-{percent}", status=status)
