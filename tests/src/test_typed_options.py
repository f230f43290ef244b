"""Options are read in one place, so the working files see only typed settings."""
import re

from ledsim_case import SOURCE, LedsimCase

READS_AN_OPTION = re.compile(r"\boption_(text|given|count|number|time|rate|percent|choice)\(")
# A peripheral's row reads the options that only it takes.
READERS = ["cli/*.c", "commands/*.c", "encode/peripherals/*.c", "**/*_options.c",
           "golden/*_scenario.c"]


class TypedOptionsTest(LedsimCase):
    def test_no_working_file_reads_an_option(self):
        root = SOURCE / "src"
        reading = {path for path in root.rglob("*.c") if READS_AN_OPTION.search(path.read_text())}
        self.assertIn(root / "input/input_options.c", reading)
        self.assertEqual(reading - {path for name in READERS for path in root.glob(name)}, set())
