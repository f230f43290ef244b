from ledsim_case import ERROR, LEDSIM, SOURCE, LedsimCase
from tools import tool

SCRIPT = """source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
_ledsim; printf '%s\\n' "${COMPREPLY[@]}"
"""


def offers(*words):
    return tool("bash", "-c", SCRIPT, SOURCE / "completion/ledsim.bash", LEDSIM, *words).split()


class CompletionTest(LedsimCase):
    def test_commands_and_their_own_options(self):
        self.assertEqual(offers("d"), ["decode", "diff"])
        self.assertEqual(offers("golden", ""), ["record", "check"])
        self.assertEqual(offers("verify", "a.sr", "--cr"), ["--cross-check"])
        self.assertEqual(offers("encode", "--cr"), [])

    def test_chipsets_and_aliases_in_a_list(self):
        self.assertEqual(offers("encode", "--chipset", "ws2816,neo"), ["ws2816,neopixel"])
        self.assertEqual(offers("verify", "--chipset", "=", "tm19"), ["tm1914"])
        self.assertEqual(offers("chipsets", "apa"), ["apa106"])

    def test_after_a_count_or_a_slash(self):
        self.assertEqual(offers("encode", "--chipset", "ws2816", ":", "8,neo"), ["8,neopixel"])
        self.assertEqual(offers("encode", "--timing", "auto/f"), ["auto/fastled"])

    def test_the_parts_of_a_chipset_file(self):
        parts = self.write("parts.ini", "[mine]\nbase = ws2812\n")
        self.assertEqual(offers("encode", "--chipset-file", parts, "--chipset", "m"), ["mine"])

    def test_files_are_left_to_bash(self):
        self.assertEqual(offers("verify", ""), [])
        self.assertEqual(offers("chipsets", "--chipset-file", ""), [])

    def test_the_values_are_those_that_encode_knows(self):
        for option in "--peripheral", "--chip", "--memory", "--pattern", "--timing":
            values = offers("encode", option, "")
            refusal = self.ledsim("encode", option, "?" * 20, status=ERROR).stderr
            self.assertGreater(len(values), 1)
            for value in values:
                self.assertIn(value, refusal)
