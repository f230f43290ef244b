"""Programs written against each release build against today's installed libraries, and run."""
import os
import pathlib
import shutil
import tempfile
import unittest

import declarations
from calls import read_calls, run_calls
from ledsim_case import BUILD
from releases import RELEASES
from tools import tool

# A release's program may draw a new warning, but for these, which mean that a declaration changed.
COMPILE = ["cc", "-std=gnu11", "-Werror=implicit-function-declaration", "-Werror=int-conversion",
           "-Werror=incompatible-pointer-types", "-Werror=discarded-qualifiers"]


class LibrariesTest(unittest.TestCase):
    maxDiff = None

    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = pathlib.Path(scratch.name)
        tool("cmake", "--install", BUILD, "--component", "libraries", "--prefix", cls.folder)
        cls.packages = {**os.environ, "PKG_CONFIG_PATH": str(next(cls.folder.rglob("pkgconfig")))}

    def build(self, sources, *libraries):
        flags = tool("pkg-config", "--cflags", "--libs", *(f"ledsim-{name}" for name in libraries),
                     env=self.packages).split()
        tool(*COMPILE, *sources, *flags, "-o", self.folder / "program")
        return self.folder / "program"

    def new_folder(self):
        return pathlib.Path(tempfile.mkdtemp(dir=self.folder))

    def copy_files(self, release):
        return shutil.copytree(release / "files", self.new_folder() / "files")

    @staticmethod
    def programs(release):
        """Each is named for the one library that it links."""
        return sorted(path for path in release.glob("programs/*.c") if path.stem != "app_main")

    def test_each_librarys_program_runs(self):
        for release in RELEASES:
            for source in self.programs(release):
                with self.subTest(source):
                    tool(self.build([source], source.stem), cwd=self.copy_files(release))

    def test_the_simulators_main_keeps_its_options(self):
        for calls in (path for release in RELEASES for path in release.glob("main-calls.txt")):
            program = self.build([calls.parent / "programs/app_main.c"], "sim")
            run_calls(self, program, read_calls(calls), self.copy_files(calls.parent))

    def test_every_declaration_compiles_and_links(self):
        libraries = {source.stem for release in RELEASES for source in self.programs(release)}
        for release in RELEASES:
            folder = self.new_folder()
            (folder / "main.c").write_text("int main(void) { return 0; }\n")
            for header, source in declarations.sources(release / "declarations.txt").items():
                (folder / (header.replace("/", "-") + ".c")).write_text(source)
            tool(self.build(sorted(folder.glob("*.c")), *sorted(libraries)))
