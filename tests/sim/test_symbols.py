"""Checks on the simulator's library that need its list of symbols."""
import collections
import re
import unittest

from ledsim_case import BUILD, SOURCE
from tools import tool

Symbol = collections.namedtuple("Symbol", "file name kind section")

# These variables belong to the process, and so are not reset between runs.
PROCESS_STATE = {
    "scheduler.c": {"turn_lock", "turn_changed"},
    "watchdog.c": {"watchdog"},
    "remote.c": {"answer"},
}


def symbols(*paths):
    found = []
    for line in tool("nm", "--print-file-name", "--format=sysv", *paths).splitlines():
        fields = [field.strip() for field in line.split("|")]
        if len(fields) == 7:
            file, name = re.search(r"([^/:]+)\.o:(.+)", fields[0]).groups()
            found.append(Symbol(file, name, fields[2], fields[6]))
    return found


class Symbols(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.library = symbols(BUILD / "sim/libledsim_sim.a")

    def test_every_variable_is_reset_between_runs(self):
        declared = {(symbol.file, symbol.name.removeprefix("run_state_of_"))
                    for symbol in self.library if symbol.section == "espsim_run_states"}
        # The names that begin with _ or . are the compiler's and the sanitizers'.
        variables = [(symbol.file, symbol.name.split(".")[0]) for symbol in self.library
                     if re.fullmatch(r"\.bss|\.data(\.rel(\.local)?)?", symbol.section)
                     and symbol.name[0] not in "_."]
        self.assertIn(("timeline.c", "timeline"), variables)
        forgotten = [(file, variable) for file, variable in set(variables) - declared
                     if variable not in PROCESS_STATE.get(file, ())]
        self.assertEqual(forgotten, [], "declare these with ESPSIM_RUN_STATE")

    def test_every_simulated_function_is_called_by_a_test(self):
        headers = "".join(path.read_text() for path in (SOURCE / "sim/idf").rglob("*.h"))
        declared = set(re.findall(r"(\w+)\(", headers))
        simulated = {symbol.name.removeprefix("__wrap_") for symbol in self.library
                     if symbol.kind == "T"
                     and (symbol.name in declared or symbol.name.startswith("__wrap_"))}
        self.assertLessEqual({"vTaskDelay", "usleep"}, simulated)

        # An object whose source has been deleted may still lie in the build.
        objects = [path for path in (BUILD / "tests/sim").rglob("*.c.o")
                   if (SOURCE / "tests/sim" / path.stem).exists()]
        called = {symbol.name for symbol in symbols(*objects) if symbol.kind == "U"}
        self.assertEqual(sorted(simulated - called), [], "no test in tests/sim calls these")
