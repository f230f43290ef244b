"""The command's help and advice name the endings that the writer takes."""
import re

from ledsim_case import LedsimCase


class Endings(LedsimCase):
    def test_help_and_advice_name_each_ending_that_is_written(self):
        listed = self.refusal("encode", "-o", "a.xyz").split("must end in ")[1].strip()
        endings = re.findall(r"\.\w+", listed)
        self.assertEqual(endings[:2], [".vcd", ".sr"])
        for command in "capture", "convert", "encode":
            self.assertIn(listed, " ".join(self.ledsim(command, "--help").stdout.split()))
        summary = self.ledsim("convert", "--help").stdout.splitlines()[0]
        for ending in endings:
            self.assertIn(ending, summary)
            self.assertIn("-o names the output", self.refusal("encode", "a" + ending))
            self.ledsim("encode", "--leds", 1, "-o", "a" + ending)
            self.assertIn("-o FILE" + ending, self.refusal("convert", "a" + ending))
