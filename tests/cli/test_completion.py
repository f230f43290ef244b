from ledsim_case import ERROR, LEDSIM, SOURCE, LedsimCase
from tools import tool

SCRIPT = """source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
_ledsim; printf '%s\\n' "${COMPREPLY[@]}"
"""


def offers(*words):
    printed = tool("bash", "-c", SCRIPT, SOURCE / "completion/ledsim.bash", LEDSIM, *words)
    return printed.strip("\n").splitlines()


class CompletionTest(LedsimCase):
    def test_commands_and_their_own_options(self):
        self.assertEqual(offers("d"), ["decode", "diff"])
        self.assertEqual(offers("golden", ""), ["record", "check"])
        self.assertEqual(offers("verify", "a.sr", "--cr"), ["--cross-check"])
        self.assertEqual(offers("encode", "--cr"), [])

    def test_chipsets_and_aliases_in_a_list(self):
        self.assertEqual(offers("encode", "--chipset", "ws2816,neo"), ["ws2816,neopixel"])
        self.assertEqual(offers("verify", "--chipset", "=", "tm19"), ["tm1914", "tm1934"])
        self.assertEqual(offers("chipsets", "apa"), ["apa106"])

    def test_after_a_count_or_a_slash(self):
        self.assertEqual(offers("encode", "--chipset", "ws2816", ":", "8,neo"), ["8,neopixel"])
        self.assertEqual(offers("encode", "--timing", "auto/f"), ["auto/fastled"])

    def test_the_parts_of_a_chipset_file(self):
        parts = self.write("parts.ini", "[mine]\nbase = ws2812\n")
        self.assertEqual(offers("encode", "--chipset-file", parts, "--chipset", "m"), ["mine"])

    def test_captures_and_folders_come_before_other_files(self):
        captures = ["a b.vcd", "B.SR", "c.csv.gz", "d.wav", "e.sal"]
        for name in [*captures, "notes.md", "xvcd", "sub/f.md"]:
            self.write(name, "")
        for command in "verify", "diff", "info":
            self.assertCountEqual(offers(command, f"{self.folder}/"),
                                  [f"{self.folder}/{name}" for name in [*captures, "sub"]])

    def test_other_files_are_left_to_bash(self):
        self.write("a.vcd", "")
        self.write("notes.md", "")
        self.assertEqual(offers("verify", f"{self.folder}/n"), [])
        self.assertEqual(offers("verify", "--expect", f"{self.folder}/"), [])
        self.assertEqual(offers("golden", "check", f"{self.folder}/"), [])
        self.assertEqual(offers("chipsets", "--chipset-file", ""), [])

    def test_values_are_offered_only_where_the_command_has_the_option(self):
        self.assertEqual(offers("plan", "--peripheral", "rgb"), ["rgb", "rgb+parlio"])
        self.assertEqual(offers("plan", "--chip", "=", "esp32p"), ["esp32p4"])
        self.assertEqual(offers("chipsets", "--chip", "esp"), [])

    def test_encode_takes_every_value_and_lists_it_in_help(self):
        help_text = self.ledsim("encode", "--help").stdout
        for option in "--peripheral", "--chip", "--memory", "--pattern", "--timing":
            values = offers("encode", option, "")
            self.assertGreater(len(values), 1)
            entry = help_text.split(f"  {option} ")[1].split("\n  -")[0]
            for value in values:
                self.assertIn(value, entry)
                # The value is read before --seed is, so only --seed may be refused.
                refusal = self.ledsim("encode", option, value, "--seed", "x", status=ERROR).stderr
                self.assertIn("--seed takes", refusal)
