"""Where a capture comes from, and where a converted one goes."""
import gzip
import json
import os
import pty
import resource
import select
import signal
import struct
import subprocess

from captures import CaptureCase, archive, saleae, sr, vcd
from ledsim_case import ERROR, LEDSIM

LONG = vcd("".join(f"#{k * 50} {k % 2}!\n" for k in range(40000))).encode()
LEVELS = {"A": " ".join(f"{k * 50}:{k % 2}" for k in range(40000))}


class Sources(CaptureCase):
    def piped(self, content):
        with subprocess.Popen(["cat", self.write("fed", content)], stdout=subprocess.PIPE) as cat:
            return list(self.levels("-", stdin=cat.stdout).values())

    def test_standard_input_and_gzip(self):
        times = [k * 50e-9 for k in range(1, 40000)]
        for content in [LONG, sr({"logic-1": (bytes(50) + b"\1" * 50) * 20000}),
                        saleae(0, 0, struct.pack("<I2dQ39999d", 0, 0, 1, 39999, *times))]:
            in_two = gzip.compress(content[:99], 1) + gzip.compress(content[99:], 1) + bytes(9)
            self.assertEqual(self.piped(content), [LEVELS["A"]])
            self.assertEqual(self.piped(in_two), [LEVELS["A"]])
            self.assertEqual(list(self.levels(self.write("a.gz", in_two)).values()), [LEVELS["A"]])

    def test_a_vcd_as_a_shell_saves_it_from_standard_output(self):
        text = "VCD info: dumpfile /dev/stdout opened for output.\r\n" + LONG.decode()
        for content in [text.encode(), text.encode("utf-16"), text.encode("utf-16-be"),
                        gzip.compress(text.encode("utf-16"), 1)]:
            self.assertEqual(self.piped(content), [LEVELS["A"]])
        self.assert_refused(text.encode("utf-16")[:-1], "cut short in a character")

    def test_a_terminal_shows_how_far_a_pipe_has_come(self):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        with subprocess.Popen([LEDSIM, "info", "-"], stdin=subprocess.PIPE, stderr=terminal,
                              stdout=subprocess.DEVNULL, env=dict(os.environ, TERM="xterm")) as job:
            job.stdin.write(vcd("").encode())
            for tick in range(10**8):  # progress appears only once the job has run for a moment
                job.stdin.write(f"#{tick} {tick % 2}!\n".encode())
                if tick % 10000 == 0 and select.select([screen], [], [], 0)[0]:
                    break
        self.assertRegex(os.read(screen, 4096), rb"Reading, [\d.]+ .?s so far")

    def test_damaged_gzip(self):
        packed = gzip.compress(LONG, 1)
        self.assert_refused(packed[:-1], "gzip data is cut short")
        self.assert_refused(packed[:-8] + bytes(4) + packed[-4:], "gzip data is damaged")

    def test_what_is_no_capture(self):
        for content, cause in [(b"", "empty"), (b"GHDLwave\n", "--vcd"),
                               (b"\x7f\x13\x01\x0aData save2", "logicdata"), (b"\xfd7zXZ\0", "xz"),
                               (bytes(range(256)), "capture: ")]:
            self.assert_refused(content, cause)
        self.assertIn("cannot read none: No such file", self.refusal("info", "none"))
        self.assertIn("Is a directory", self.refusal("info", "."))
        self.assertIn("name a capture", self.refusal("info"))

    def test_a_sound_file_that_is_not_read_is_named(self):
        noise = bytes(range(256))
        for name, content, kind in [
                ("a", b":WFMPRE:BYT_NR 2;BIT_NR 16;:CURVE 1,2,3\n", "Tektronix .isf"),
                ("a", b"#9000001350WAVEDESC" + noise, "LeCroy"), ("a", b"RG03" + noise, "Rigol"),
                ("a.wav", noise, "FNIRSI"), ("a.WFM.gz", gzip.compress(noise), ".wfm"),
                ("a", b'{\r\n "Frequency":100000000,"Samples":[0,1]}', ".lac"),
                ("a", archive({"waveform.csv": ""}), "Vivado")]:
            advice = self.refusal("info", self.write(name, content), "--samplerate", "1M")
            self.assertRegex(advice, kind + ".*(CSV|csv)")
            self.assertNotIn("damaged", advice)

    def test_an_endless_stream_of_no_known_format_is_refused_by_its_start(self):
        def limit_files():
            resource.setrlimit(resource.RLIMIT_FSIZE, (8 << 20, 8 << 20))
        for words in (["/dev/zero"], ["/dev/urandom"], ["/dev/urandom", "--samplerate", "24M"]):
            done = self.ledsim("verify", *words, status=ERROR, preexec_fn=limit_files)
            self.assertIn("not in a known capture format", done.stderr)

    def test_idle_samples_from_a_pipe_keep_their_length(self):
        with subprocess.Popen(["cat", self.write("fed", bytes(300000) + b"\1" * 9 + bytes(300000))],
                              stdout=subprocess.PIPE) as cat:
            done = self.ledsim("info", "-", "--samplerate", "1G", "--json", stdin=cat.stdout)
        info = json.loads(done.stdout)
        self.assertEqual((info["length_ns"], info["channels"][0]["shortest_pulse_ns"]), (600009, 9))

    def test_memory_does_not_grow_with_the_length(self):
        def peak_kib(members):
            self.write("a.sr", sr({f"logic-1-{k + 1}": chunk for k in range(members)}))
            quick_to_reuse = {**os.environ, "ASAN_OPTIONS": "quarantine_size_mb=0"}
            timed = ["sh", "-c", f"'{LEDSIM}' convert a.sr -o /dev/stdout | wc -c"]
            with subprocess.Popen(timed, cwd=self.folder, env=quick_to_reuse,
                                  stdout=subprocess.PIPE) as process:
                self.assertGreater(int(process.stdout.read()), members * 10**5)
                return os.wait4(process.pid, 0)[2].ru_maxrss
        chunk = (bytes(40) + b"\1" * 24) * 8192
        self.assertLess(peak_kib(100), peak_kib(8) + 4096)


class Converting(CaptureCase):
    def setUp(self):
        super().setUp()
        self.write("in.vcd", LONG)

    def run_tool(self, *words):
        return subprocess.run(words, cwd=self.folder, check=True, capture_output=True).stdout

    def test_a_vcd_as_written(self):
        self.write("a.vcd", vcd("#0 0! #300 1! #1000 x! #1250", "$var wire 1 ! LED data $end"))
        self.assertEqual(self.ledsim("convert", "a.vcd", "-o", "-").stdout, """\
$version ledsim $end
$timescale 100 ns $end
$scope module ledsim $end
$comment ledsim name=LED%20data $end
$var wire 1 ! LED_data $end
$upscope $end
$enddefinitions $end
#0
0!
#3
1!
#10
x!
#13
""")

    def test_other_tools_read_what_is_written(self):
        self.write("a.sr", sr({"logic-1": bytes([0, 1, 1, 2, 3, 3, 0, 0])},
                              "samplerate=10 MHz\nunitsize=1\nprobe1=LED $end\nprobe2=żółć"))
        expected = list(self.levels("a.sr").values())
        for name in ("b.vcd", "b.sr"):
            self.ledsim("convert", "a.sr", "--resolution", "0", "-o", name)
            self.run_tool("sigrok-cli", "-i", name, "-o", "sigrok.sr")
            self.assertEqual(list(self.levels("sigrok.sr").values()), expected)
        self.run_tool("vcd2fst", "b.vcd", "b.fst")
        self.write("gtkwave.vcd", self.run_tool("fst2vcd", "b.fst"))
        self.assertEqual(list(self.levels("gtkwave.vcd").values()), expected)

    def test_other_tools_open_what_encode_writes(self):
        for name in "out.vcd", "out.sr":
            self.ledsim("encode", "--lanes", 16, "--leds", 4, "-o", name)
            self.assertIn("lane15", str(self.run_tool("sigrok-cli", "-i", name, "--show")))
        self.run_tool("vcd2fst", "out.vcd", "out.fst")
        self.assertGreater((self.folder / "out.fst").stat().st_size, 0)

    def test_the_bytes_do_not_depend_on_the_time_or_place(self):
        for zone, name in [("UTC", "a"), ("XXX-14", "b")]:
            self.ledsim("convert", "in.vcd", "-o", name + ".sr", env={**os.environ, "TZ": zone})
        self.assertEqual((self.folder / "a.sr").read_bytes(), (self.folder / "b.sr").read_bytes())

    def test_a_file_is_not_converted_onto_itself(self):
        self.refusal("convert", "in.vcd", "-o", "in.vcd")
        self.assertEqual(self.levels("in.vcd"), LEVELS)

    def test_unknown_levels_do_not_become_data_in_a_sr(self):
        self.write("a.vcd", vcd("#0 x! #2 1! #4 0! #9"))
        self.ledsim("convert", "a.vcd", "-o", "a.sr")
        self.assertEqual(self.levels("a.sr"), {"A": "0:1 4:0"})
        self.write("a.vcd", vcd("#0 0! #2 x! #4 0! #9"))
        self.assertIn("unknown levels of A", self.refusal("convert", "a.vcd", "-o", "b.sr"))

    def test_wrong_calls(self):
        self.assertIn("-o FILE", self.refusal("convert", "in.vcd"))
        self.assertIn(".vcd or .sr", self.refusal("convert", "in.vcd", "-o", "a.txt"))
        self.assertIn("No such file", self.refusal("convert", "in.vcd", "-o", "none/a.vcd"))
        self.write("long.vcd", vcd("#0 0! #1 1! #900000000000000 0!"))
        self.assertIn("too many samples", self.refusal("convert", "long.vcd", "-o", "a.sr"))

    def test_a_failure_leaves_the_old_file(self):
        def limit_files():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
        old = self.write("old.vcd", "before")
        for size in (10000, 250000):  # the scratch file is the first to fail, and then the output
            done = self.ledsim("convert", "in.vcd", "-o", old, status=ERROR, preexec_fn=limit_files)
            self.assertIn("File too large", done.stderr)
        self.write("in.vcd", LONG + b"#5\n")
        self.assertIn("backwards", self.refusal("convert", "in.vcd", "-o", old))
        self.assertEqual(old.read_text(), "before")

    def test_an_interrupt_leaves_the_old_file(self):
        old = self.write("old.vcd", "before")
        with subprocess.Popen(
                [LEDSIM, "convert", "-", "-o", old], stdin=subprocess.PIPE,
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as job:
            job.stdin.write(LONG)  # more than a pipe holds, so the job is under way
            job.stdin.flush()
            job.send_signal(signal.SIGINT)
            self.assertEqual(job.wait(), -signal.SIGINT)
        self.assertEqual(old.read_text(), "before")
        self.assertEqual(sorted(os.listdir(self.folder)), ["in.vcd", "old.vcd"])

    def test_info_as_text(self):
        text = self.ledsim("info", "in.vcd").stdout
        self.assertRegex(text, r"Format +vcd\nLength +2 ms\nResolution +exact\n")
        self.assertRegex(text, r"0 +A +39,999 +50 ns +low")
