"""The worst stack use of a call, from the graphs that GCC writes with -fcallgraph-info=su.

GCC gives each function's frame and its direct calls. It marks a call through a pointer only by its
place in the source, so that line is read here: a member of the encoder leads to the function that
the encoder's file puts there, and a member of the port leaves the core. The port's own stack is not
counted, and nor is that of memcpy and the compiler's helpers.
"""
import collections
import pathlib
import re

import cross

NODE = re.compile(r'node: \{ title: "([^"]+)" label: "[^"]*\\n(\d+) bytes \(([\w,]+)\)')
EDGE = re.compile(r'edge: \{ sourcename: "([^"]+)" targetname: "([^"]+)"(?: label: "([^"]+)")?')


class CallGraph:
    def __init__(self, folder, outside, encoder):
        """`outside` names the functions that the core calls and does not define."""
        text = "".join(path.read_text() for path in folder.glob("*.ci"))
        self._encoder_file = cross.ROOT / f"core/encoder_{encoder}.c"
        self._frames = {}
        for function, size, kind in NODE.findall(text):
            if kind == "dynamic":
                raise AssertionError(f"{function} has a frame of no fixed size")
            self._frames[function] = int(size)
        self._callees = collections.defaultdict(set)
        for caller, callee, place in EDGE.findall(text):
            if callee == "__indirect_call":
                self._callees[caller] |= self._reached_from(place)
            elif callee.removeprefix("__builtin_") not in outside:
                self._callees[caller].add(callee)

    def _reached_from(self, place):
        path, line, _ = place.rsplit(":", 2)
        source = pathlib.Path(path).read_text().splitlines()[int(line) - 1]
        call = re.search(r"\b(ops|encoder)->(\w+)\(", source)
        if not call:
            raise AssertionError(f"{place} calls through a pointer that is not known here")
        if call[1] == "ops":
            return set()
        name = re.search(rf"\.{call[2]} = (\w+)", self._encoder_file.read_text())[1]
        # GCC puts its file's path before the name of a static function.
        return {name if name in self._frames else f"{self._encoder_file}:{name}"}

    def worst_bytes(self, function, callers=()):
        if function in callers:
            raise AssertionError(f"{function} is recursive, so its stack has no bound")
        return self._frames[function] + max(
            (self.worst_bytes(callee, (*callers, function)) for callee in self._callees[function]),
            default=0)
