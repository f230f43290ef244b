"""ledsim capture, on sigrok's demo device. No other driver may be named here."""
import json
import pathlib
import signal
import subprocess
import time
import zipfile

from ledsim_case import ERROR, FAIL, INCONCLUSIVE, LEDSIM, LedsimCase

# Channel k toggles at every 2^k-th sample, and holds for far too long or too briefly to be a bit.
COUNTER = "demo:pattern=incremental"


class Capture(LedsimCase):
    def capture(self, *options, status=FAIL):
        return self.report("capture", *options, status=status)

    def edges(self, name):
        return {channel["name"]: channel["edges"]
                for channel in self.report("info", name)["channels"]}

    def test_the_file_holds_the_samples_that_the_device_sent(self):
        report = self.capture("--driver", COUNTER, "--time", "1ms", "-o", "demo.sr")
        self.assertEqual(report["capture"]["samples"], 24000)
        with zipfile.ZipFile(self.folder / "demo.sr") as archive:
            self.assertEqual(archive.read("logic-1-1"), bytes(n % 256 for n in range(24000)))
        del report["capture"]
        self.assertEqual(report, self.report("verify", "demo.sr", status=FAIL))

    def test_only_the_chosen_channels_are_saved_and_checked(self):
        report = self.capture("--driver", "DEMO:logic_channels=12:pattern=all-low", "--time", "1ms",
                              "--samplerate", "10MHz", "--channels", "D11,2-3", "-o", "demo.vcd")
        self.assertEqual([lane["name"] for lane in report["lanes"]], ["D11", "D2", "D3"])
        self.assertEqual(report["resolution_ns"], 100)
        self.assertEqual(self.edges("demo.vcd"), {"D2": 0, "D3": 0, "D11": 0})

    def test_a_capture_with_no_lanes_is_still_kept(self):
        done = self.ledsim("capture", "--driver", "demo:pattern=all-low", "--time", "1ms",
                           status=ERROR)
        self.assertIn("Saved 1 ms at 24 MHz", done.stderr)
        self.assertEqual(len(self.edges("ledsim.sr")), 8)

    def test_a_device_that_ends_early_is_reported(self):
        done = self.ledsim("capture", "--driver", COUNTER + ":limit_frames=2", "--samplerate",
                           "10MHz", "--time", "1ms", "--junit", "out.xml", status=FAIL)
        for text in done.stderr, (self.folder / "out.xml").read_text():
            self.assertIn("ended the capture early, after 100 us of 1 ms", text)

    def test_a_device_that_ends_by_itself_gives_no_warning(self):
        """Its last packet takes long, so that the poll for Ctrl-C falls due meanwhile."""
        report = self.capture("--driver", COUNTER, "--samplerate", "100MHz", "--time", "100ms",
                              "--channels", "D2")
        self.assertEqual(report["capture"]["warnings"], [])

    def test_ctrl_c_keeps_what_was_captured_even_if_it_comes_twice(self):
        with subprocess.Popen([LEDSIM, "capture", "--driver", COUNTER, "--samplerate", "100kHz",
                               "--time", "100000ms", "--channels", "D0", "--json"], cwd=self.folder,
                              stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
            self.wait_until_recording(process)
            for _ in range(2):
                process.send_signal(signal.SIGINT)
                time.sleep(0.001)
            output, errors = process.communicate(timeout=60)
        self.assertEqual(process.returncode, INCONCLUSIVE, errors)
        self.assertRegex(errors, "stopped after .* of 100 s")
        captured = json.loads(output)["capture"]
        self.assertTrue(captured["interrupted"])
        self.assertEqual(self.edges("ledsim.sr"), {"D0": captured["samples"] - 1})

    def wait_until_recording(self, process):
        """The command catches SIGINT from then on, and it then wakes for the device's samples."""
        def status(field):
            text = pathlib.Path(f"/proc/{process.pid}/status").read_text()
            return text.split(f"\n{field}:")[1].split()[0]

        while process.poll() is None and not int(status("SigCgt"), 16) >> signal.SIGINT - 1 & 1:
            time.sleep(0.02)
        enough = int(status("voluntary_ctxt_switches")) + 10
        while process.poll() is None and int(status("voluntary_ctxt_switches")) < enough:
            time.sleep(0.02)

    def test_without_a_driver_they_are_listed(self):
        self.assertRegex(self.refusal("capture"), "no device.* demo, .*fx2lafw")

    def test_wrong_calls_record_nothing(self):
        for options, words in [(["--driver", "demoo"], "did you mean 'demo'"),
                               (["--driver", "demo:speed=1"], "no option 'speed'"),
                               (["--driver", "demo:logic_channels=x"], "'x' is no value"),
                               (["--driver", "demo:pattern=none"], "refuses the option pattern"),
                               (["--driver", "demo:logic_channels=0"], "no logic channels"),
                               (["--driver", "demo", "--channels", "A0"], "A0"),
                               (["--driver", "demo", "--chipset", "ws2"], "chipset"),
                               (["--driver", "demo", "--time", "0"], "--time"),
                               (["--driver", "demo", "-o", "out.txt"], "out.txt"),
                               (["--driver", "demo", "-o", "-"], "read back"),
                               (["--driver", "demo", "-o", "none/out.sr"], "none/out.sr")]:
            with self.subTest(options=options):
                self.assertIn(words, self.refusal("capture", *options))
