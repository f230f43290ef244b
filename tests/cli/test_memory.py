"""A dump with thousands of lanes fits in little memory, and too little is a plain error."""
import subprocess

from led_lines import Line, vcd
from ledsim_case import BUILD, ERROR, LEDSIM, PASS, LedsimCase

LANES = 3000
COMMANDS = [["verify"], ["decode"], ["diff", "wide.vcd"]]
# AddressSanitizer reserves terabytes, and cannot start under any limit.
SANITIZED = "LEDSIM_SANITIZE:BOOL=ON" in (BUILD / "CMakeCache.txt").read_text()


class MemoryTest(LedsimCase):
    def setUp(self):
        super().setUp()
        self.write("wide.vcd", vcd(*[Line().send(k.to_bytes(3, "big")).latch()
                                     for k in range(LANES)]))

    def run_within(self, megabytes, command):
        limit = [] if SANITIZED else ["prlimit", f"--data={megabytes << 20}"]
        return subprocess.run([*limit, LEDSIM, *command, "wide.vcd"], cwd=self.folder,
                              capture_output=True, text=True, timeout=300)

    def test_a_channel_takes_about_ten_kilobytes(self):
        for command in COMMANDS:
            captures = len(command)
            done = self.run_within(30 + captures * LANES * 13 // 1000, command)
            self.assertEqual(done.returncode, PASS, done.stderr)

    if not SANITIZED:
        def test_running_out_is_exit_2_with_a_reason(self):
            for command in COMMANDS:
                for megabytes in (8, 16, 24):
                    done = self.run_within(megabytes, command)
                    self.assertEqual(done.returncode, ERROR, done.stderr)
                    self.assertIn("ledsim: out of memory", done.stderr)
