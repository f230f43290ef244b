"""Runs test_scan.c for 64-bit Arm under QEMU."""
import shutil
import subprocess
import unittest

from ledsim_case import SOURCE, LedsimCase

COMPILER, EMULATOR = "aarch64-linux-gnu-gcc", "qemu-aarch64"


@unittest.skipUnless(shutil.which(COMPILER) and shutil.which(EMULATOR),
                     "needs gcc-aarch64-linux-gnu, libc6-dev-arm64-cross and qemu-user")
class Neon(LedsimCase):
    def test_it_agrees_with_a_plain_loop(self):
        program = self.folder / "scan"
        subprocess.run([COMPILER, "-std=c11", "-O2", "-static", "-Wall", "-Wextra", "-Wconversion",
                        "-Werror", f"-I{SOURCE}/wave", SOURCE / "tests/wave/test_scan.c",
                        *(SOURCE / "wave/stream/scan").glob("*.c"), "-o", program], check=True)
        self.assertIn("neon: agrees", subprocess.check_output([EMULATOR, program], text=True))
