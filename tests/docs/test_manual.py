"""The manual against the product: its commands run, and it names what there is and no more."""
import os
import re
import subprocess

from ledsim_case import LEDSIM, SOURCE, LedsimCase

PAGES = [SOURCE / "README.md", SOURCE / "captures/README.md", *(SOURCE / "docs").glob("*.md")]


def tagged(page, macro):
    """The names that follow a macro in the tags of a man page's lists."""
    tags = re.findall(r"^\.It .*", (SOURCE / "man" / page).read_text(), re.MULTILINE)
    if macro == "Ic":
        return set(re.findall(r"\b[a-z]\w+", " ".join(tag for tag in tags if " Ic " in tag)))
    return set(re.findall(rf"{macro} (\S+)", " ".join(tags)))


def man_values(option):
    """The literal words in an option's entry in ledsim(1)."""
    page = (SOURCE / "man/ledsim.1").read_text()
    entry = re.search(rf"^\.It Fl -{option} .*?(?=^\.It |^\.El)", page, re.M | re.S)[0]
    return set(re.findall(r"[\w+]+", " ".join(re.findall(r"^\.Cm (.*)", entry, re.MULTILINE))))


def first_column(page, section):
    """The name that begins each row of the first table in a section."""
    text = (SOURCE / "docs" / page).read_text().split(f"\n## {section}\n")[1]
    return set(re.findall(r"^\| `(\w[^`]*)`", re.search(r"(^\|.*\n)+", text, re.M)[0], re.M))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading).lower().replace(" ", "-") for heading in headings}


class ManualTest(LedsimCase):
    def commands(self):
        return re.findall(r"^  ([a-z]+) ", self.ledsim("--help").stdout, re.MULTILINE)

    def test_the_man_page_has_every_command_and_option_and_no_other(self):
        helps = [self.ledsim(command, "--help").stdout for command in self.commands()]
        options = re.findall(r"^  (?:-\w, )?-(-[\w-]+)", "".join(helps), re.MULTILINE)
        self.assertEqual(tagged("ledsim.1", "Fl") - {"o", "I", "D"}, set(options))
        self.assertEqual(tagged("ledsim.1", "Cm"), set(self.commands()))

    def values(self, option):
        """The names in the command's own table."""
        return set(self.ledsim("--complete", "encode", option).stdout.split())

    def test_the_manual_lists_every_peripheral_and_no_other(self):
        peripherals = self.values("peripheral")
        self.assertEqual(man_values("peripheral") - set(self.commands()), peripherals)
        single = {name for name in peripherals if "+" not in name}
        self.assertEqual(first_column("peripherals.md", "Choosing one"), single)
        self.assertEqual(first_column("peripherals.md", "Defaults"), single)

    def test_the_manual_and_the_component_list_every_chip_and_no_other(self):
        chips = self.values("chip")
        self.assertEqual(man_values("chip") - self.values("peripheral"), chips)
        self.assertEqual(first_column("simulator.md", "Chips"), chips)
        manifest = (SOURCE / "idf_component.yml").read_text()
        self.assertEqual(set(re.findall(r"^  - (esp\w+)$", manifest, re.MULTILINE)), chips)

    def test_the_manual_lists_every_pattern_and_kind_of_memory(self):
        self.assertEqual(first_column("encode.md", "Pixels") - {"ff8000"}, self.values("pattern"))
        for option in "pattern", "memory":
            self.assertLessEqual(self.values(option), man_values(option))

    def test_every_help_has_an_example(self):
        self.assertIn("encode", self.commands())
        for command in self.commands():
            self.assertIn(f"Examples:\n  ledsim {command}", self.ledsim(command, "--help").stdout)

    def test_the_man_page_has_every_key_of_a_chipset_file(self):
        reader = (SOURCE / "src/input/lanes/chipset_profile.c").read_text()
        keys = re.findall(r'^    \{"(\w+)", (?:read_|NULL)', reader, re.MULTILINE)
        self.assertEqual(tagged("ledsim-files.5", "Ic"), set(keys))

    def test_the_manual_has_every_finding_with_its_severity(self):
        table = (SOURCE / "decoders/include/ws/findings.def").read_text()
        rows = re.findall(r'^WS_FINDING\(\w+, "([\w-]+)", WS_(\w+),', table, re.MULTILINE)
        self.assertEqual(len(rows), table.count("WS_FINDING("))
        page = (SOURCE / "docs/checks.md").read_text()
        listed = re.findall(r"^\| (`.*`) \| ((?:error|warning)[ a-z]*) \|", page, re.MULTILINE)
        self.assertEqual([(kind, severity) for kinds, severity in listed
                          for kind in re.findall(r"`(.*?)`", kinds)],
                         [(kind, severity.lower().replace("_", " ")) for kind, severity in rows])
        tags = re.findall(r"^\.It Sy (.*)", (SOURCE / "man/ledsim.1").read_text(), re.MULTILINE)
        self.assertEqual(set(" , ".join(tags).split(" , ")), {kind for kind, _ in rows})

    def test_the_manual_has_every_cause_in_the_order_of_trial(self):
        table = (SOURCE / "decoders/explain/causes.c").read_text()
        causes = list(dict.fromkeys(re.findall(r'^    \{"([\w-]+)", ', table, re.MULTILINE)))
        page = (SOURCE / "docs/checks.md").read_text().split("\n## Causes")[1].split("\n## ")[0]
        listed = re.findall(r"`(.*?)`", "".join(re.findall(r"^\| (`.*?`) \|", page, re.MULTILINE)))
        self.assertIn("clock", causes)
        self.assertEqual(listed, causes)

    def test_the_sample_files_of_the_man_page_are_read(self):
        page = (SOURCE / "man/ledsim-files.5").read_text()
        scenario, chipsets, pixels = re.findall(r"^\.Bd.*?\n(.*?)^\.Ed", page, re.M | re.S)
        self.ledsim("golden", "record", self.write("stage.ini", scenario))
        self.ledsim("encode", "--chipset-file", self.write("parts.ini", chipsets),
                    "--chipset", "my-led", "--pixels", self.write("pixels.csv", pixels))
        self.assertEqual(self.ledsim("decode", "ledsim.vcd").stdout, pixels)

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
                with self.subTest(page=page.name, link=f"{path}#{anchor}"):
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    self.assertTrue(not anchor or anchor in anchors(target))

    def test_the_readme_lists_every_page(self):
        listed = re.findall(r"^\| \[[^]]*\]\(docs/(\S+)\)", PAGES[0].read_text(), re.MULTILINE)
        self.assertEqual(set(listed), {page.name for page in (SOURCE / "docs").glob("*.md")})

    def test_the_readmes_commands_print_what_it_shows(self):
        """A line of "..." stands for any lines. `./dev run` is the command, already built."""
        self.write("dev", f'#!/bin/sh\nshift\nexec "{LEDSIM}" "$@"\n').chmod(0o755)
        for folder in "captures", "examples":
            (self.folder / folder).symlink_to(SOURCE / folder)
        blocks = re.findall(r"^```console\n(.*?)^```", PAGES[0].read_text(), re.M | re.S)
        calls = re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", "".join(blocks), re.MULTILINE)
        self.assertGreaterEqual(len(calls), 4)
        environment = {**os.environ, "XDG_CACHE_HOME": str(self.folder)}
        for call, shown in calls:
            done = subprocess.run(f'ledsim() {{ "{LEDSIM}" "$@"; }}; {call}', shell=True,
                                  cwd=self.folder, env=environment, capture_output=True,
                                  encoding="utf-8")
            pattern = re.escape(shown).replace(re.escape("...\n"), r"(?:.*\n)*")
            self.assertEqual(done.stderr, "", call)
            self.assertTrue(re.fullmatch(pattern, done.stdout), f"{call}\n{done.stdout}")
