"""Runs a list of calls, in order, in a copy of a release's files. Each line is

    STATUS ARGUMENT... [=> CLAIM...]

where STATUS is the exit status, or several such as 0,1,3. The claims are:

    lanes[].bits=24     the JSON has that value there; [] is any element of an array
    prints:FILE         standard output is the file's text
    writes:FILE         the call makes the file
    holds:FILE:TEXT     the call makes the file, and the text is in it
    edges:NEW:OLD       the call makes a VCD with the channels, edges and end of another
"""
import collections
import json
import re
import shlex
import subprocess

from releases import lines_of

Call = collections.namedtuple("Call", "line statuses words claims")
PS_PER_UNIT = {"ps": 1, "ns": 10**3, "us": 10**6, "ms": 10**9, "s": 10**12}


def read_calls(path):
    for line in lines_of(path):
        call, _, claims = line.partition("=>")
        statuses, *words = shlex.split(call)
        yield Call(line, list(map(int, statuses.split(","))), words, shlex.split(claims))


def walk(value, path=""):
    """The path and value of everything in a JSON document."""
    yield path, value
    if isinstance(value, dict):
        for name, member in value.items():
            yield from walk(member, f"{path}.{name}" if path else name)
    elif isinstance(value, list):
        for element in value:
            yield from walk(element, path + "[]")


def vcd_edges(path):
    """Reads a VCD of single wires without ledsim's help: ({name: [(ps, level)]}, end in ps)."""
    header, body = path.read_text(encoding="utf-8").split("$enddefinitions $end")
    count, unit = re.search(r"\$timescale\s+(\d+)\s*(\w+)", header).groups()
    names = dict(re.findall(r"\$var wire 1 (\S+) (.+?) \$end", header))
    edges, now = {name: [] for name in names.values()}, 0
    for word in body.split():
        if word[0] == "#":
            now = int(word[1:]) * int(count) * PS_PER_UNIT[unit]
        elif word[0] != "$":
            edges[names[word[1:]]].append((now, word[0]))
    return edges, now


def check_claim(case, claim, printed, folder):
    kind, *operands = claim.split(":", 2)
    if kind == "prints":
        case.assertEqual(printed, (folder / operands[0]).read_text(encoding="utf-8"))
    elif kind == "writes":
        case.assertTrue((folder / operands[0]).is_file(), claim)
    elif kind == "holds":
        case.assertIn(operands[1], (folder / operands[0]).read_text(encoding="utf-8"))
    elif kind == "edges":
        case.assertEqual(*(vcd_edges(folder / name) for name in operands))
    else:
        path, text = claim.split("=", 1)
        try:
            wanted = json.loads(text)
        except ValueError:
            wanted = text
        found = [value for place, value in walk(json.loads(printed)) if place == path]
        case.assertIn(wanted, found, path)


def run_calls(case, program, calls, folder):
    """Checks each call, and returns the JSON documents that were printed, by command."""
    documents = collections.defaultdict(list)
    for call in calls:
        with case.subTest(call.line):
            done = subprocess.run([program, *call.words], cwd=folder, capture_output=True,
                                  stdin=subprocess.DEVNULL, encoding="utf-8", timeout=300)
            # A sanitizer exits with 1, which would pass for a failed check.
            case.assertNotRegex(done.stderr, "Sanitizer|runtime error:|-CRITICAL")
            case.assertIn(done.returncode, call.statuses, done.stdout[-2000:] + done.stderr)
            if "--json" in call.words:
                documents[call.words[0]].append(json.loads(done.stdout))
            for claim in call.claims:
                check_claim(case, claim, done.stdout, folder)
    return documents
