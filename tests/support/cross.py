"""Builds the core with Debian's cross compilers, and runs RV32 builds under QEMU."""
import pathlib
import subprocess
import tempfile

ROOT = pathlib.Path(__file__).resolve().parents[2]
CORE = sorted((ROOT / "core").glob("*.c"))
FLAGS = ["-std=c11", "-Wall", "-Wextra", "-Wconversion", "-Werror",
         f"-I{ROOT}/core/include", f"-I{ROOT}/tests/support"]
RV32 = ["riscv64-unknown-elf-gcc", "-march=rv32imac", "-mabi=ilp32", "--specs=picolibc.specs",
        "--oslib=semihost", "--crt0=semihost",
        "-Wl,--defsym=__flash=0x80000000,--defsym=__flash_size=0x200000",
        "-Wl,--defsym=__ram=0x80200000,--defsym=__ram_size=0x400000,--defsym=__stack_size=0x4000"]
QEMU = ["qemu-system-riscv32", "-machine", "virt", "-bios", "none", "-display", "none",
        "-serial", "none", "-monitor", "none", "-semihosting", "-icount", "shift=0", "-kernel"]


def run(words, folder):
    """Returns all that the command printed."""
    done = subprocess.run(words, cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True, timeout=600)
    if done.returncode:
        raise RuntimeError(f"{words[0]} exited with {done.returncode}:\n{done.stdout}")
    return done.stdout


def build(compiler, program, folder):
    """Links a program of tests/embedded with the core."""
    run([*compiler, *FLAGS, "-O2", *CORE, ROOT / "tests/embedded" / program, "-o", "program"],
        folder)
    return pathlib.Path(folder) / "program"


def run_on_rv32(program, folder):
    return run([*QEMU, build(RV32, program, folder)], folder)


def instructions_an_led():
    """By workload, on RV32IMAC at -O2."""
    with tempfile.TemporaryDirectory() as folder:
        lines = run_on_rv32("count.c", folder).splitlines()
    return {name: int(count) for name, count in map(str.split, lines)}
