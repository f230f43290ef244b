"""Runs a protocol decoder on a file through libsigrokdecode, by way of sigrok-cli."""
import os
import re
import subprocess

from ledsim_case import BUILD


def annotations(path, decoder, shown, folder=BUILD / "sigrok-decoders"):
    """(first sample, text) for each annotation of the classes or rows in `shown`."""
    name = decoder.split(":")[0]
    done = subprocess.run(
        ["sigrok-cli", "-i", path, "-P", decoder, "-A", f"{name}={shown}",
         "--protocol-decoder-samplenum"],
        env={**os.environ, "SIGROKDECODE_DIR": str(folder), "PYTHONDONTWRITEBYTECODE": "1"},
        capture_output=True, encoding="utf-8", timeout=300)
    if done.returncode or done.stderr:
        raise RuntimeError(done.stderr)
    return [(int(first), text)
            for first, text in re.findall(r"^(\d+)-\d+ \S+: (.*)$", done.stdout, re.MULTILINE)]
