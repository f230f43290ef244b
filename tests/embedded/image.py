"""Compiles the core for a microcontroller, and links images of chosen symbols from it."""
import cross

TARGETS = {
    "RV32IMAFC (P4)": ("riscv64-unknown-elf-", "-march=rv32imafc", "-mabi=ilp32f"),
    "RV32IMC (C3)": ("riscv64-unknown-elf-", "-march=rv32imc", "-mabi=ilp32"),
    "RV32IMAC (C6)": ("riscv64-unknown-elf-", "-march=rv32imac", "-mabi=ilp32"),
    "Xtensa lx106": ("xtensa-lx106-elf-",),
    "Cortex-M0": ("arm-none-eabi-", "-mcpu=cortex-m0", "-mthumb"),
}
ENCODERS = ("parallel", "raster", "spi", "uart", "rmt")
DRIVER = [f"ledsim_{name}" for name in
          "begin attach set_chipset set_timing set_brightness prepare show busy wait end".split()]


class Core:
    """The core's objects at -Os, with GCC's call graph beside each, in a folder."""

    def __init__(self, target, folder):
        self.folder = folder
        self._prefix, *machine = TARGETS[target]
        own_headers = self.tool("gcc", *machine, "-print-file-name=include").strip()
        self.tool("gcc", *machine, *cross.FLAGS, "-Wpedantic", "-Os", "-ffreestanding", "-nostdinc",
                  "-isystem", own_headers, "-ffunction-sections", "-fdata-sections",
                  "-fcallgraph-info=su", "-c", *cross.CORE)
        self._link = ["gcc", *machine, "-nostdlib", "-o", "image", *sorted(folder.glob("*.o"))]
        self.tool(*self._link, "-r")
        self.undefined = self.tool("nm", "-u", "image").split()[1::2]
        self.static_ram = self._sizes()[1]

    def tool(self, name, *words):
        return cross.run([self._prefix + name, *words], self.folder)

    def link(self, *symbols):
        """Links the driver and these symbols, and returns the bytes of flash."""
        # Any firmware has the undefined symbols already, so they get an address and no size.
        self.tool(*self._link, "-Wl,--gc-sections,--entry=ledsim_begin",
                  *(f"-Wl,--defsym={symbol}=ledsim_begin" for symbol in self.undefined),
                  *(f"-Wl,--require-defined={symbol}" for symbol in (*DRIVER, *symbols)))
        return self._sizes()[0]

    def _sizes(self):
        text, data, bss = map(int, self.tool("size", "image").split()[6:9])
        return text + data, data + bss

    def flash(self):
        """What the last link would put in flash."""
        self.tool("objcopy", "-O", "binary", "image", "image.bin")
        return (self.folder / "image.bin").read_bytes()

    def parts(self):
        """The built-in parts that the last link holds, by their names in C."""
        symbols = [line.split() for line in self.tool("nm", "image").splitlines()]
        return {name.removeprefix("ledsim_chipset_") for *_, name in symbols
                if name.startswith("ledsim_chipset_")} - {"find", "count", "at"}
