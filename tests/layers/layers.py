"""Finds the includes and the references to symbols that run against a library's folder order.

The order is a Markdown table headed "In `LIBRARY/`". The first cell of each row names the parts of
one layer, and a part may use only itself and the parts in earlier rows. A part is a file, a folder
without its subfolders, or a pattern such as `formats/*/`, of which each match is a part of its own.
"""
import collections
import fnmatch
import json
import pathlib
import re
import shlex

from tools import tool

SOURCE_ENDINGS = {".c", ".cpp"}
HEADER_ENDINGS = {".h", ".hpp"}
Part = collections.namedtuple("Part", "name row")


def read_tables(page):
    """Maps each library to its rows, and each row is a list of names."""
    tables = re.findall(r"^\| In `(\w+)/` \|.*\n\|[-| ]+\n((?:\|.*\n)+)", page, re.MULTILINE)
    return {library: [re.findall(r"`([^`]+)`", row.split("|")[1]) for row in rows.splitlines()]
            for library, rows in tables}


def matches(name, pattern):
    return name.count("/") == pattern.count("/") and fnmatch.fnmatchcase(name, pattern)


class Library:
    def __init__(self, source, build, name, rows):
        self.root = source.resolve() / name
        self.row_of = {part: index for index, row in enumerate(rows) for part in row}
        self.files = sorted(path for path in self.root.rglob("*")
                            if path.suffix in SOURCE_ENDINGS | HEADER_ENDINGS)
        self.parts = {path: self.find_part(path) for path in self.files}
        self.objects, self.include_folders = {}, {}
        self.read_compile_commands(build.resolve(), name)

    def read_compile_commands(self, build, name):
        """Every generator writes this file, and it lists no objects left from earlier builds."""
        for entry in json.loads((build / "compile_commands.json").read_text()):
            folder = pathlib.Path(entry["directory"])
            words = shlex.split(entry["command"])
            source = (folder / entry["file"]).resolve()
            output = (folder / words[words.index("-o") + 1]).resolve()
            if source not in self.parts or not output.is_relative_to(build / name):
                continue
            self.objects[str(output)] = source
            for before, word in zip(words, words[1:]):
                if before == "-isystem" or word.startswith("-I"):
                    self.include_folders[(folder / word.removeprefix("-I")).resolve()] = None

    def name_of(self, path):
        return path.relative_to(self.root).as_posix()

    def find_part(self, path):
        """None if no row has the file. A header may be in a subfolder of its part."""
        name = self.name_of(path)
        folders = [f"{folder}/" for folder in pathlib.PurePosixPath(name).parents][:-1]
        for candidate in [name, *(folders if path.suffix in HEADER_ENDINGS else folders[:1])]:
            if candidate in self.row_of:
                return Part(candidate, self.row_of[candidate])
            for pattern, row in self.row_of.items():
                if matches(candidate, pattern):
                    return Part(candidate, row)
        return None

    def may_use(self, user, used):
        """A file that is in no row is reported once as that, and not for each use."""
        upper, lower = self.parts[user], self.parts[used]
        return not upper or not lower or upper == lower or lower.row < upper.row

    def table_faults(self):
        for path in self.files:
            if not self.parts[path]:
                yield f"{self.name_of(path)} is in no row"
        for part in self.row_of:
            if not any(self.root.glob(part)):
                yield f"{part} is in the table, and does not exist"

    def include_faults(self):
        for path in self.files:
            text = path.read_text()
            for mark, name in re.findall(r'^\s*#\s*include\s*(["<])([^">]+)', text, re.MULTILINE):
                folders = [*([path.parent] if mark == '"' else []), *self.include_folders]
                found = next(((folder / name).resolve() for folder in folders
                              if (folder / name).is_file()), None)
                if found in self.parts and not self.may_use(path, found):
                    yield f"{self.name_of(path)} includes {self.name_of(found)}"

    def symbols(self, which):
        """Pairs of a source file and a global symbol in its object."""
        listing = tool("nm", "--portability", "--print-file-name", "--extern-only", which,
                       *self.objects)
        return [(self.objects[output], symbol)
                for output, symbol in re.findall(r"^(.*): (\S+) ", listing, re.MULTILINE)]

    def symbol_faults(self):
        """A public header can declare any folder's functions, so includes do not show all uses."""
        definers = collections.defaultdict(list)
        for path, symbol in self.symbols("--defined-only"):
            definers[symbol].append(path)
        for path, symbol in self.symbols("--undefined-only"):
            owners = definers[symbol]
            if owners and not any(self.may_use(path, owner) for owner in owners):
                yield f"{self.name_of(path)} uses {symbol} of {self.name_of(owners[0])}"

    def faults(self):
        assert self.objects, f"the build compiles nothing in {self.root}"
        return sorted({*self.table_faults(), *self.include_faults(), *self.symbol_faults()})
