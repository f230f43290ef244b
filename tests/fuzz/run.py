#!/usr/bin/env python3
"""Builds the fuzz targets with clang, and runs each from its seeds and what earlier runs found."""
import argparse
import os
import pathlib
import shutil
import subprocess
import sys

import seeds

HERE = pathlib.Path(__file__).resolve().parent
TARGETS = sorted(path.stem.removeprefix("fuzz_") for path in HERE.glob("targets/fuzz_*.c"))
QUICK_RUNS = 1000


def read_arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=", ".join(TARGETS))
    parser.add_argument("--seconds", type=int, default=300, help="for each target (default 300)")
    parser.add_argument("--quick", action="store_true",
                        help=f"only {QUICK_RUNS} inputs each, from a fixed seed and no corpus")
    parser.add_argument("--build", type=pathlib.Path, default=HERE.parents[1] / "build" / "fuzz")
    arguments = parser.parse_args()
    if unknown := set(arguments.targets) - set(TARGETS):
        parser.error(f"no target {min(unknown)}; choose from {', '.join(TARGETS)}")
    return arguments


def run(*words, **variables):
    """Gives a command's output. If it fails, this ends with the last of that."""
    # GLib's slices would hide leaks, and its warnings mean that it was misused.
    environment = dict(os.environ, G_SLICE="always-malloc", G_DEBUG="fatal-warnings", **variables)
    done = subprocess.run(list(map(str, words)), stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          encoding="utf-8", errors="replace", env=environment)
    if done.returncode:
        sys.exit("\n".join(done.stdout.splitlines()[-80:]))
    return done.stdout


def fuzz(target, arguments):
    corpus = arguments.build / ("quick" if arguments.quick else "corpus") / target
    if arguments.quick:
        shutil.rmtree(corpus, ignore_errors=True)
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(getattr(seeds, target)()):
        (corpus / f"seed-{number}").write_bytes(seeds.as_bytes(seed))
    program = arguments.build / f"fuzz_{target}"
    # A seed that is refused at once would leave its parser untried.
    run(program, *corpus.glob("seed-*"), f"-artifact_prefix={corpus}-", FUZZ_SOUND_INPUT="1")
    length = ((f"-runs={QUICK_RUNS}", "-seed=1") if arguments.quick
              else (f"-max_total_time={arguments.seconds}",))
    output = run(program, corpus, *length, "-timeout=25", "-malloc_limit_mb=256",
                 f"-artifact_prefix={corpus}-")
    print(target, next(line for line in output.splitlines() if "DONE" in line), flush=True)


def main():
    arguments = read_arguments()
    targets = arguments.targets or TARGETS
    run("cmake", "-S", HERE / "targets", "-B", arguments.build, "-DCMAKE_C_COMPILER=clang",
        "-DCMAKE_BUILD_TYPE=Debug")
    run("cmake", "--build", arguments.build, "--parallel", os.cpu_count() or 1,
        "--target", *(f"fuzz_{target}" for target in targets))
    for target in targets:
        fuzz(target, arguments)


if __name__ == "__main__":
    main()
