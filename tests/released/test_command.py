"""Today's command takes each release's calls and files, and prints its JSON members."""
import shutil

import members
from calls import read_calls, run_calls
from ledsim_case import LEDSIM, LedsimCase
from releases import RELEASES, lines_of


class CommandTest(LedsimCase):
    def copy_files(self, release):
        return shutil.copytree(release / "files", self.folder / release.name)

    def test_calls_keep_their_results_and_json_members(self):
        for release in RELEASES:
            calls = read_calls(release / "calls.txt")
            documents = run_calls(self, LEDSIM, calls, self.copy_files(release))
            self.assertEqual([*members.breaks(lines_of(release / "members.txt"), documents)], [])

    def test_goldens_stay_the_same(self):
        for release in RELEASES:
            goldens = self.copy_files(release) / "goldens"
            report = self.report("golden", "check", goldens, status=None)
            self.assertEqual([(each["result"], each["verdict"]) for each in report["scenarios"]],
                             [("same", "pass") for _ in goldens.glob("*.ini")], report)

    def test_a_chipset_file_may_have_a_name_that_was_built_in_later(self):
        first = {name for line in lines_of(min(RELEASES) / "chipset-names.txt")
                 for name in line.split()}
        built_in = self.report("chipsets")["chipsets"]
        later = [name for part in built_in for name in [part["name"], *part["aliases"]]
                 if name not in first]
        self.assertIn("ws2818", later)
        self.write("own.ini", "".join(f"[{name}]\nbase = tm1803\n" for name in later))
        own = "--chipset-file", "own.ini"
        self.assertEqual([(part["name"], part["source_kind"])
                          for part in self.report("chipsets", *later, *own)["chipsets"]],
                         [(name, "user") for name in later])
        listed = [part["name"] for part in self.report("chipsets", *own)["chipsets"]]
        self.assertEqual(len(listed), len(set(listed)))

    def test_chipset_names_and_aliases_name_the_same_parts(self):
        for release in RELEASES:
            parts = [line.split() for line in lines_of(release / "chipset-names.txt")]
            asked = [name for names in parts for name in names]
            found = self.report("chipsets", *asked)["chipsets"]
            self.assertEqual([part["name"] for part in found],
                             [names[0] for names in parts for _ in names])
