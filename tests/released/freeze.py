"""Writes a release's lists from its installed tree: freeze.py PREFIX FOLDER. It needs clang."""
import collections
import json
import os
import pathlib
import re
import shutil
import sys
import tempfile
import unittest

import members
from calls import read_calls, run_calls
from releases import RELEASES
from tools import tool

# Limits, counts, versions and the simulator's own numbering: these may change with a new chip.
MAY_CHANGE = re.compile(r"MAX|_KINDS$|_INVALID$|^SOC_|^CONFIG_|VERSION|CLK_|^ESPSIM_UNIT")
# The headers call these structs' other members private.
PUBLIC_FIELDS = {"ledsim_driver_t": [], "ledsim_esp_port_t": ["port"], "StaticSemaphore_t": []}
# Include guards, and what only the headers' and GLib's macros use.
INTERNAL = re.compile(r"_H$|^ESPSIM_(BEGIN_C|END_C|UNLESS|ON_ERROR)$|glib_|autoptr$")


def children(node, kind):
    return [child for child in node.get("inner", []) if child.get("kind") == kind]


def type_of(node):
    # An array may grow.
    return re.sub(r"\[\d+\]", "[]", node["type"]["qualType"])


def last_file_in(node, current):
    """Clang names a node's file only where it differs from the last one that it named."""
    for key, value in node.items() if isinstance(node, dict) else enumerate(node):
        if key == "file":
            current = value
        elif key != "includedFrom" and isinstance(value, (dict, list)):
            current = last_file_in(value, current)
    return current


def fields_of(record, prefix=""):
    for node in record.get("inner", []):
        if node["kind"] == "RecordDecl":
            nested = node
        elif node["kind"] == "FieldDecl":
            name = prefix + node.get("name", "")
            if re.search(r"\((unnamed|anonymous)", type_of(node)):
                yield from fields_of(nested, name + "." if "name" in node else prefix)
            else:
                yield name if node.get("isBitfield") else f"{name} {type_of(node)}"


def constant(name, value):
    return name if MAY_CHANGE.search(name) else f"{name}={value}"


def enumerators_of(enum):
    value = -1
    for node in children(enum, "EnumConstantDecl"):
        stated = re.search(r'"value": "(-?\d+)"', json.dumps(node))
        value = int(stated[1]) if stated else value + 1
        yield constant(node["name"], value)


def describe(node, following):
    kind, name = node["kind"], node.get("name", "")
    if INTERNAL.search(name):
        return
    if kind in ("FunctionDecl", "VarDecl") and not node.get("isImplicit"):
        yield f"symbol {name}: {type_of(node)}"
    elif kind == "TypedefDecl":
        is_tagged = re.fullmatch(r"(struct|union|enum) \w+( \*)?", type_of(node))
        yield f"typedef {name}" if is_tagged else f"typedef {name}: {type_of(node)}"
    elif kind == "EnumDecl":
        yield "constants " + " ".join(enumerators_of(node))
    elif kind == "RecordDecl":
        struct = f"{node['tagUsed']} {name}" if name else following["name"]
        public = [field for field in fields_of(node)
                  if field.split()[0] in PUBLIC_FIELDS.get(struct, field.split())]
        if public:
            yield f"fields {struct}: " + "; ".join(public)


def macros_of(header):
    numbers, others = [], []
    for name, body in re.findall(r"^#define (\w+)(.*)", header.read_text(), re.MULTILINE):
        number = re.fullmatch(r" (?:U?INT64_C)?(\(?-?\d[\w <]*\)?)\s*(/\*.*)?", body)
        if number:
            numbers.append(constant(name, number[1].replace(" ", "")))
        elif not INTERNAL.search(name):
            others.append(name)
    return [f"{kind} {' '.join(names)}"
            for kind, names in (("constants", numbers), ("macros", others)) if names]


def declarations_of(prefix):
    packages = next(prefix.rglob("pkgconfig"))
    flags = tool("pkg-config", "--cflags", *packages.glob("*.pc"),
                 env={**os.environ, "PKG_CONFIG_PATH": str(packages)}).split()
    headers = sorted((prefix / "include").rglob("*.h"))
    tree = tool("clang", "-fsyntax-only", "-Xclang", "-ast-dump=json", *flags, "-x", "c", "-",
                input="".join(f'#include "{header}"\n' for header in headers))
    nodes, lines, file = json.loads(tree)["inner"], collections.defaultdict(list), ""
    for node, following in zip(nodes, nodes[1:] + [None]):
        file = last_file_in(node.get("loc", {}), file)
        if (header := pathlib.Path(file).resolve()) in headers:
            lines[header] += describe(node, following)
        file = last_file_in({key: node[key] for key in node if key != "loc"}, file)
    for header in headers:
        yield "header " + str(header.relative_to(prefix / "include")).removeprefix("espsim/idf/")
        yield from [*lines[header], *macros_of(header)]


def unused_options(ledsim):
    calls = [call.words for release in RELEASES for call in read_calls(release / "calls.txt")]
    for command in re.findall(r"^  ([a-z]+)  ", tool(ledsim, "--help"), re.MULTILINE):
        used = {word.split("=")[0] for words in calls if words[:1] == [command] for word in words}
        offered = re.findall(r"^  (?:(-\w), )?(--[\w-]+)", tool(ledsim, command, "--help"),
                             re.MULTILINE)
        yield from (f"{command} {option}" for spellings in offered for option in spellings
                    if option and option not in used)


def unused_functions(declarations):
    """Of ledsim's own headers. ESP-IDF's functions are linked, and tests/sim runs them."""
    used = {word for release in RELEASES for path in release.glob("programs/*.c")
            for word in re.findall(r"\w+", path.read_text())}
    for line in declarations:
        if line.startswith("header"):
            is_ours = re.match(r"header (ledsim|wave|espsim|ws)/", line)
        elif is_ours and (name := re.match(r"symbol (\w+)", line)) and name[1] not in used:
            yield name[1]


def main():
    prefix, release = (pathlib.Path(word).resolve() for word in sys.argv[1:])
    ledsim = prefix / "bin/ledsim"
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(release / "files", folder, dirs_exist_ok=True)
        documents = run_calls(unittest.TestCase(), ledsim, read_calls(release / "calls.txt"),
                              pathlib.Path(folder))
    parts = json.loads(tool(ledsim, "chipsets", "--json"))["chipsets"]
    lists = {"members.txt": members.describe(documents),
             "chipset-names.txt": [" ".join([part["name"], *part["aliases"]]) for part in parts],
             "declarations.txt": [*declarations_of(prefix)]}
    for name, lines in lists.items():
        (release / name).write_text("".join(line + "\n" for line in lines))
    for name in [*unused_options(ledsim), *unused_functions(lists["declarations.txt"])]:
        print("not used:", name)


if __name__ == "__main__":
    main()
