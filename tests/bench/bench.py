"""Measures each job beside its peer, and prints the table of docs/performance.md.

usage: bench.py BUILD_FOLDER CAPTURE_FOLDER
"""
import functools
import json
import pathlib
import re
import resource
import shlex
import statistics
import subprocess
import sys
import tempfile

import cross

RING, FOUR_LANES = "ws2812b_neopixel24_24mhz.sr", "ws281x_4ch_5mhz.sr"
# A reference figure for its fastest transposer, with gathering. It is not measured here.
FASTLED_INSTRUCTIONS = 2723
LONG = "encode --lanes 16 --leds 1000 --frames 30"
BUSY = "encode --lanes 8 --leds 1000 --frames 100 --pattern random --samplerate 24MHz"
LANE = "encode --leds 1000 --frames 100 --pattern random --samplerate 25MHz"
# Each row has the work, what it is held against, and the calls of both.
OUTPUTS = [
    ("LONG to a .vcd", "LONG with `--check-only`, plus copying that file",
     f"ledsim {LONG} -o new.vcd",
     [f"ledsim {LONG} --check-only", "cp --reflink=never long.vcd new.vcd"]),
    ("LONG to a .sr", "LONG with `--check-only`",
     f"ledsim {LONG} -o new.sr", [f"ledsim {LONG} --check-only"]),
    ("LONG with `--jitter 20ns --check-only`", "the same without jitter",
     f"ledsim {LONG} --check-only --jitter 20ns", [f"ledsim {LONG} --check-only"]),
    ("`diff` of BUSY and a copy", "verifying both",
     "ledsim diff busy.sr copy.sr", ["ledsim verify busy.sr", "ledsim verify copy.sr"]),
    ("`diff` of BUSY and the same at 25 MHz", "verifying both",
     "ledsim diff busy.sr other.sr", ["ledsim verify busy.sr", "ledsim verify other.sr"]),
    ("`verify --html` of BUSY", "`verify`",
     "ledsim verify busy.sr --html new.html", ["ledsim verify busy.sr"]),
    ("`convert` of BUSY to a .vcd", "`verify`, plus copying that file",
     "ledsim convert busy.sr -o new.vcd",
     ["ledsim verify busy.sr", "cp --reflink=never busy.vcd new.vcd"]),
    ("`verify` of BUSY as a Logic 2 CSV", "the same edges as a VCD",
     "ledsim verify busy.csv", ["ledsim verify busy.vcd"]),
    ("`verify` of one such lane at 25 MHz, as a Logic 2 CSV", "the same edges as a VCD",
     "ledsim verify lane.csv", ["ledsim verify lane.vcd"]),
]


def seconds(*words, runs=20, statuses=(0,)):
    """The median wall time of a whole process."""
    with tempfile.NamedTemporaryFile() as results:
        subprocess.run(["hyperfine", "--shell=none", "--style=none", "--ignore-failure",
                        f"--warmup={runs // 10}", f"--runs={runs}", "--export-json", results.name,
                        shlex.join(map(str, words))], check=True, capture_output=True)
        result, = json.load(results)["results"]
    if not set(result["exit_codes"]) <= set(statuses):
        sys.exit(f"{result['command']} exited with {result['exit_codes']}")
    return result["median"]


def row(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def duration(time):
    return f"{time:.2f} s" if time >= 1 else f"{time * 1e3:.3g} ms"


def race(work, ours, peer, theirs):
    row(work, duration(ours), f"{peer}: {duration(theirs)}", f"{theirs / ours:,.1f}x as fast")


def bench_verify(ledsim, path):
    report = json.loads(subprocess.run([ledsim, "verify", path, "--json"],
                                       capture_output=True).stdout)
    decoders = [f"rgb_led_ws281x:din={lane['name']}" for lane in report["lanes"]]
    stock = sum(seconds("sigrok-cli", "-i", path, "-P", decoder, runs=3) for decoder in decoders)
    race(f"`verify {path.name}`", seconds(ledsim, "verify", path, statuses=(0, 3)),
         "sigrok-cli" + (", each lane in turn" if decoders[1:] else ""), stock)


def bench_vcd(ledsim, path):
    with tempfile.TemporaryDirectory() as folder:
        vcd = pathlib.Path(folder) / "capture.vcd"
        subprocess.run(["sigrok-cli", "-i", path, "-O", "vcd", "-o", vcd], check=True)
        race(f"`verify` of that as a {vcd.stat().st_size / 1e6:.0f} MB VCD",
             seconds(ledsim, "verify", vcd, statuses=(0, 3)), "vcd2fst, converting only",
             seconds("vcd2fst", vcd, vcd.with_suffix(".fst")))


def bench_encode(ledsim, options, frames):
    call = f"encode {options} --leds 1000 --frames {frames} --check-only".split()
    report = json.loads(subprocess.run([ledsim, *call, "--json"], capture_output=True).stdout)
    race(f"`{' '.join(call)}`", seconds(ledsim, *call, runs=10), "on the wire",
         frames * report["plan"]["frame_time_ns"] / 1e9)


def logic2_rows(vcd):
    """The rows that Logic 2 would export for a VCD of ours."""
    head, changes = vcd.read_text().split("$enddefinitions $end")
    count, unit = re.search(r"\$timescale\s*(\d+)\s*(\w+)", head).groups()
    tick = int(count) * {"ps": 1e-12, "ns": 1e-9, "us": 1e-6}[unit]
    levels = dict.fromkeys(re.findall(r"\$var wire 1 (\S+)", head), "0")
    yield "Time [s]," + ",".join(f"Channel {lane}" for lane in range(len(levels))) + "\n"
    for step in changes.split("\n#")[1:]:
        time, *words = step.split()
        levels.update((word[1:], word[0]) for word in words if word[0] in "01")
        yield f"{int(time) * tick:.9f},{','.join(levels.values())}\n"


def bench_core(build):
    lines = cross.run([build / "tests/bench/bench_encoders"], build).splitlines()
    host = {name: (float(ours), float(memset)) for name, ours, memset in map(str.split, lines)}
    counts = cross.instructions_an_led()
    count, (ours, memset) = counts["parallel-8-slots"], host["parallel-8-slots"]
    row("The core on RV32: one LED on 16 lanes, 8 slots a bit", f"{count} instructions",
        f"FastLED: {FASTLED_INSTRUCTIONS:,}", f"{FASTLED_INSTRUCTIONS / count:.1f}x as fast")
    row("The core on the PC: 16 x 256 LEDs, 8 slots a bit", f"{ours:.1f} us",
        f"memset of the output: {memset:.2f} us", f"{ours / memset:.1f}x as long")
    print("\n| Workload | RV32 instructions an LED | PC, us a frame |\n|---|---|---|")
    for name, count in counts.items():
        row(name, f"{count:,}", f"{host[name][0]:.1f}")


def processor_seconds(ledsim, folder, call):
    """The user and system time of all threads. Outputs are new: replacing one waits on disk."""
    for path in folder.glob("new.*"):
        path.unlink()
    words = [ledsim if word == "ledsim" else word for word in call.split()]
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(words, cwd=folder, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def bench_outputs(ledsim, rounds=21):
    print("\n| Work | Processor time | Against | Ratio |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        run = functools.partial(processor_seconds, ledsim, pathlib.Path(folder))
        for call in (f"ledsim {LONG} -o long.vcd", f"ledsim {BUSY} -o busy.sr",
                     f"ledsim {BUSY.replace('24MHz', '25MHz')} -o other.sr",
                     f"ledsim {LANE} -o lane.vcd",
                     "cp busy.sr copy.sr", "ledsim convert busy.sr -o busy.vcd"):
            run(call)
        for vcd in (pathlib.Path(folder, name) for name in ("busy.vcd", "lane.vcd")):
            with vcd.with_suffix(".csv").open("w") as csv:
                csv.writelines(logic2_rows(vcd))
        for work, against, call, other_calls in OUTPUTS:
            pairs = [(run(call), sum(map(run, other_calls))) for _ in range(rounds)]
            ours, theirs = map(statistics.median, zip(*pairs))
            row(work, duration(ours), f"{against}: {duration(theirs)}", f"{ours / theirs:.1f}x")


def main(build, captures):
    ledsim = build / "ledsim"
    present = all((captures / name).exists() for name in (RING, FOUR_LANES))
    if not present:
        print(f"Skipping verify: {captures} lacks {RING} and {FOUR_LANES}, of sigrok-dumps.\n")
    print("| Work | ledsim | Peer | ledsim is |\n|---|---|---|---|")
    if present:
        bench_verify(ledsim, captures / RING)
        bench_verify(ledsim, captures / FOUR_LANES)
        bench_vcd(ledsim, captures / FOUR_LANES)
    bench_encode(ledsim, "--lanes 16", 100)
    bench_encode(ledsim, "--peripheral rmt --lanes 4", 30)
    bench_core(build)
    bench_outputs(ledsim)


if __name__ == "__main__":
    main(*(pathlib.Path(word).resolve() for word in sys.argv[1:3]))
