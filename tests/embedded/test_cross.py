"""The core on microcontrollers: compiled for five, and run on an emulated RV32."""
import pathlib
import tempfile
import unittest

import cross

TARGETS = {
    "RV32IMAFC (P4)": ("riscv64-unknown-elf-", "-march=rv32imafc", "-mabi=ilp32f"),
    "RV32IMC (C3)": ("riscv64-unknown-elf-", "-march=rv32imc", "-mabi=ilp32"),
    "RV32IMAC (C6)": ("riscv64-unknown-elf-", "-march=rv32imac", "-mabi=ilp32"),
    "Xtensa lx106": ("xtensa-lx106-elf-",),
    "Cortex-M0": ("arm-none-eabi-", "-mcpu=cortex-m0", "-mthumb"),
}
ENCODERS = ("parallel", "raster", "spi", "uart")
DRIVER = ("chipset_find begin attach set_chipset set_timing set_brightness prepare show busy wait "
          "end").split()
# The C library's mem*, and the compiler's own helpers for integers and switch tables.
ALLOWED = (r"^(mem(cpy|set|cmp|move)|__(u?(div|mod)|mul|ashl|ashr|lshr|umulsi)[sd]i3"
           r"|__aeabi_(u?[il]div(mod)?|lmul|ll?s[lr]|lasr)|__gnu_thumb1_case_\w+)$")
SIZE_LIMIT = 12 * 1024


class CrossTest(unittest.TestCase):
    def scratch(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        return pathlib.Path(folder.name)

    def compile_core(self, prefix, machine):
        """Returns a command that links the objects, and their folder."""
        folder = self.scratch()
        compiler = [prefix + "gcc", *machine]
        own_headers = cross.run([*compiler, "-print-file-name=include"], folder).strip()
        cross.run([*compiler, *cross.FLAGS, "-Wpedantic", "-Os", "-ffreestanding", "-nostdinc",
                   "-isystem", own_headers, "-ffunction-sections", "-fdata-sections", "-c",
                   *cross.CORE], folder)
        return [*compiler, "-nostdlib", "-o", "linked", *sorted(folder.glob("*.o"))], folder

    def test_the_core_is_freestanding_and_small(self):
        print("\nBytes of flash at -Os: the driver, all chipsets and one encoder")
        print(f"{'':16}", *(f"{encoder:>8}" for encoder in ENCODERS))
        for target, (prefix, *machine) in TARGETS.items():
            link, folder = self.compile_core(prefix, machine)
            cross.run([*link, "-r"], folder)
            for symbol in cross.run([prefix + "nm", "-u", "linked"], folder).split()[1::2]:
                self.assertRegex(symbol, ALLOWED, target)
                # Any firmware has these already, so they get an address and no size.
                link.append(f"-Wl,--defsym={symbol}=ledsim_begin")

            sizes = []
            for encoder in ENCODERS:
                kept = [f"-Wl,-u,ledsim_{name}" for name in (*DRIVER, encoder + "_encoder")]
                cross.run([*link, *kept, "-Wl,--gc-sections,--entry=ledsim_begin"], folder)
                text, data, bss = cross.run([prefix + "size", "linked"], folder).split()[6:9]
                self.assertEqual((data, bss), ("0", "0"), "the core has no mutable globals")
                sizes.append(int(text))
            print(f"{target:16}", *(f"{size:8}" for size in sizes), flush=True)
            self.assertLess(max(sizes), SIZE_LIMIT, target)

    def test_rv32_writes_the_same_bytes_as_the_host(self):
        host, emulated = self.scratch(), self.scratch()
        cross.run([cross.build(["gcc"], "dump.c", host)], host)
        cross.run_on_rv32("dump.c", emulated)
        dumps = sorted(host.glob("*.bin"))
        self.assertEqual({dump.stem.split("-")[0] for dump in dumps}, set(ENCODERS))
        for dump in dumps:
            self.assertGreater(len(set(dump.read_bytes())), 2, dump.name)
            self.assertTrue(dump.read_bytes() == (emulated / dump.name).read_bytes(), dump.name)

    def test_the_encoder_keeps_to_its_instruction_budget(self):
        counts = cross.instructions_an_led()
        self.assertIn(counts["parallel-8-slots"], range(100, 681))
        self.assertIn(counts["raster"], range(100, 681))
        self.assertIn(counts["parallel-26-slots"], range(100, 1001))
