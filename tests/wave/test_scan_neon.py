"""Runs test_scan.c for 64-bit Arm under QEMU. It fails where the tools are missing."""
import pathlib
import shutil

from ledsim_case import SOURCE, LedsimCase
from tools import tool

ARM_ROOT = pathlib.Path("/usr/aarch64-linux-gnu")
# The other tests need clang already, so this spares a whole cross compiler. Its start-up files
# and libgcc are left out with it: the C library's own are enough.
COMPILER = ["clang", "--target=aarch64-linux-gnu", "-fuse-ld=lld", "-nostdlibinc", "-isystem",
            ARM_ROOT / "include", "-nostdlib", "-no-pie", ARM_ROOT / "lib/crt1.o"]
C_LIBRARY = [ARM_ROOT / "lib/libc.so.6", ARM_ROOT / "lib/ld-linux-aarch64.so.1"]


class Neon(LedsimCase):
    def test_it_agrees_with_a_plain_loop(self):
        self.assertTrue(all(map(shutil.which, ["clang", "ld.lld", "qemu-aarch64"]))
                        and (ARM_ROOT / "lib/crt1.o").exists(),
                        "./dev test installs clang, lld, libc6-dev-arm64-cross and qemu-user")
        program = self.folder / "scan"
        tool(*COMPILER, "-std=c11", "-O2", "-Wall", "-Wextra", "-Wconversion", "-Werror",
             f"-I{SOURCE}/wave", SOURCE / "tests/wave/test_scan.c",
             *(SOURCE / "wave/stream/scan").glob("*.c"), *C_LIBRARY, "-o", program)
        self.assertIn("neon: agrees", tool("qemu-aarch64", "-L", ARM_ROOT, program))
