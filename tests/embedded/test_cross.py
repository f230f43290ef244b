"""The core on an emulated RV32."""
import pathlib
import tempfile
import unittest

import cross
from image import ENCODERS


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
        self.assertIn(counts["parallel-8-slots"], range(100, 681))
        self.assertIn(counts["raster"], range(100, 681))
        self.assertIn(counts["parallel-26-slots"], range(100, 1001))
        self.assertIn(counts["rmt-refill"], range(48, 151))
