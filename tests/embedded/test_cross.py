"""The core on an emulated RV32."""
import pathlib
import tempfile
import unittest

import cross
from image import ENCODERS

INSTRUCTION_BUDGETS = {
    "parallel-8-slots": 560, "raster": 560, "parallel-26-slots": 700, "parallel-16-bit": 1500,
    "parallel-8-wide": 600, "parallel-4-wide": 600, "parallel-2-wide": 600, "parallel-1-wide": 600,
    "spi-long-symbols": 500, "rmt-refill": 150,
}


class CrossTest(unittest.TestCase):
    def scratch(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        return pathlib.Path(folder.name)

    def test_rv32_writes_the_same_bytes_as_the_host(self):
        host, emulated = self.scratch(), self.scratch()
        cross.run([cross.build(["gcc"], "dump.c", host)], host)
        cross.run_on_rv32("dump.c", emulated)
        dumps = sorted(host.glob("*.bin"))
        self.assertEqual({dump.stem.split("-")[0] for dump in dumps}, set(ENCODERS))
        for dump in dumps:
            self.assertGreater(len(set(dump.read_bytes())), 2, dump.name)
            self.assertTrue(dump.read_bytes() == (emulated / dump.name).read_bytes(), dump.name)

    def test_the_encoder_keeps_to_its_instruction_budget(self):
        counts = cross.instructions_an_led()
        for name, budget in INSTRUCTION_BUDGETS.items():
            self.assertIn(counts[name], range(48, budget + 1), name)
