"""The core's flash and stack on five microcontrollers.

Each figure is printed with its difference from the one in docs/performance.md. Only the budgets
fail, and they leave room: they catch a change of kind, and a reader judges the smaller ones.
"""
import pathlib
import re
import tempfile
import unittest

import cross
from image import DRIVER, ENCODERS, TARGETS, Core
from stack import CallGraph

CODE_BUDGET = 11 * 1024
ROW_BUDGET = 160
STACK_BUDGET = 3 * 1024
# The C library's mem*, and the compiler's own helpers for integers and switch tables.
ALLOWED = (r"^(mem(cpy|set|cmp|move)|__(u?(div|mod)|mul|ashl|ashr|lshr|umulsi)[sd]i3"
           r"|__aeabi_(u?[il]div(mod)?|lmul|ll?s[lr]|lasr)|__gnu_thumb1_case_\w+)$")
TABLE = (cross.ROOT / "core/include/ledsim/chipsets.def").read_text()
PARTS = dict(re.findall(r'^LEDSIM_CHIPSET_ROW\((\w+), "([^"]+)"', TABLE, re.MULTILINE))


def manual_figures(heading):
    """The table under a heading of the manual, as {target: figures}."""
    section = (cross.ROOT / "docs/performance.md").read_text().split(f"# {heading}\n")[1]
    rows = [line.strip("| ").split(" | ") for line in section.split("\n#")[0].splitlines()]
    return {target: [int(cell.replace(",", "")) for cell in cells]
            for target, *cells in rows if target in TARGETS}


def print_beside_manual(heading, columns, figures):
    manual = manual_figures(heading)
    print(f"\n{heading} in bytes, and the difference from docs/performance.md")
    print(f"{'':16}", *(f"{column:>14}" for column in columns))
    for target, row in figures.items():
        cells = (f"{now:,} ({now - then:+})" for now, then in zip(row, manual[target], strict=True))
        print(f"{target:16}", *(f"{cell:>14}" for cell in cells), flush=True)


class SizeTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.cores = {target: Core(target, pathlib.Path(tempfile.mkdtemp(dir=scratch.name)))
                     for target in TARGETS}

    def test_the_core_is_freestanding(self):
        for target, core in self.cores.items():
            self.assertEqual(core.static_ram, 0, f"the core has a mutable global on {target}")
            for symbol in core.undefined:
                self.assertRegex(symbol, ALLOWED, target)

    def test_the_code_and_the_table_keep_to_their_budgets(self):
        figures = {}
        for target, core in self.cores.items():
            code = [core.link(f"ledsim_{encoder}_encoder") for encoder in ENCODERS]
            bare = core.link()
            one_part = core.link("ledsim_chipset_ws2812b") - bare
            table = core.link("ledsim_chipset_find") - bare
            figures[target] = [*code, one_part, table]
        print_beside_manual("Code size", [*ENCODERS, "one part", "every part"], figures)
        for target, (*code, one_part, table) in figures.items():
            self.assertLessEqual(max(code), CODE_BUDGET, target)
            self.assertLessEqual(one_part, ROW_BUDGET, target)
            self.assertLessEqual(table, ROW_BUDGET * len(PARTS), target)

    def test_the_stack_keeps_to_its_budget(self):
        figures = {}
        for target, core in self.cores.items():
            graphs = [CallGraph(core.folder, core.undefined, encoder) for encoder in ENCODERS]
            figures[target] = [max(map(graph.worst_bytes, DRIVER)) for graph in graphs]
        print_beside_manual("Stack", ENCODERS, figures)
        for target, row in figures.items():
            self.assertLessEqual(max(row), STACK_BUDGET, target)

    def test_an_image_holds_only_the_parts_that_it_names(self):
        def names_in(flash):
            return {name for name in PARTS.values() if name.encode() + b"\0" in flash}

        for target, core in self.cores.items():
            with self.subTest(target):
                core.link("ledsim_parallel_encoder", "ledsim_chipset_ws2816")
                self.assertEqual((core.parts(), names_in(core.flash())), ({"ws2816"}, {"ws2816"}))
                core.link("ledsim_parallel_encoder", "ledsim_chipset_find")
                self.assertEqual(core.parts(), set(PARTS))
                self.assertEqual(names_in(core.flash()), set(PARTS.values()))
