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

    def test_chipset_names_and_aliases_name_the_same_parts(self):
        for release in RELEASES:
            parts = [line.split() for line in lines_of(release / "chipset-names.txt")]
            asked = [name for names in parts for name in names]
            found = self.report("chipsets", *asked)["chipsets"]
            self.assertEqual([part["name"] for part in found],
                             [names[0] for names in parts for _ in names])
