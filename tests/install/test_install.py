"""What a user gets from cmake --install, from the package, and from FetchContent."""
import os
import re
import subprocess

from ledsim_case import BUILD, SOURCE, LedsimCase
from tools import tool

APP = """#include "ledsim/chipset.h"
int main(void) { return ledsim_chipset_find("ws2812")->t0h.max_ns != 550; }
"""
PROJECT = """cmake_minimum_required(VERSION 3.21)
project(app C)
{}
add_executable(app app.c)
target_link_libraries(app PRIVATE ledsim::core)
"""
# The host's libraries are all found through it.
NO_LIBRARIES = "-DCMAKE_DISABLE_FIND_PACKAGE_PkgConfig=ON"


class InstallTest(LedsimCase):
    def install(self, build=BUILD):
        tool("cmake", "--install", build, "--prefix", self.folder / "first")
        return (self.folder / "first").rename(self.folder / "moved")

    def use(self, prefix):
        ledsim = prefix / "bin/ledsim"
        report = tool(ledsim, "encode", "--chipset", "ws2812", "--lanes", 16, cwd=self.folder)
        self.assertIn("PASS on 16 of 16 lanes", report)
        tool(ledsim, "encode", "--leds", 2, "--pattern", "#ff8000", "-o", "one.sr", cwd=self.folder)
        report = tool(ledsim, "verify", "one.sr", "--cross-check", "--json", cwd=self.folder)
        self.assertIn('"agrees": true', report)

        environment = {**os.environ, "XDG_CACHE_HOME": str(self.folder / "cache")}
        report = tool(ledsim, "golden", "check", SOURCE / "examples/rmt-project", "--keep", "kept",
                      cwd=self.folder, env=environment)
        self.assertIn("1 passed", report)

        shown = tool("sigrok-cli", "-i", "one.sr", "-P", "ledsim", "-A", "ledsim=pixels",
                     cwd=self.folder, env={**os.environ, "XDG_DATA_HOME": str(prefix / "share")})
        self.assertEqual(shown.count("#ff8000"), 4)
        for path in ("man/man1/ledsim.1", "man/man5/ledsim-files.5", "doc/ledsim/docs/checks.md",
                     "bash-completion/completions/ledsim"):
            self.assertTrue((prefix / "share" / path).is_file(), path)
        manual = prefix / "share/doc/ledsim"
        text = "".join(page.read_text() for page in manual.rglob("*.md"))
        examples = set(re.findall(r"(?<![\w/])(?:captures/)?examples/[\w/.-]*\w", text))
        self.assertIn("captures/examples/starved-uart.sr", examples)
        self.assertEqual([path for path in examples if not (manual / path).exists()], [])

    def build_app(self, lines, *settings):
        self.write("app/app.c", APP)
        self.write("app/CMakeLists.txt", PROJECT.format(lines))
        tool("cmake", "-S", "app", "-B", "app/build", NO_LIBRARIES, *settings, cwd=self.folder)
        tool("cmake", "--build", "app/build", cwd=self.folder)
        self.assertEqual(subprocess.run([self.folder / "app/build/app"]).returncode, 0)

    def test_the_installed_tree_does_the_main_job(self):
        prefix = self.install()
        self.use(prefix)
        self.build_app("find_package(ledsim REQUIRED COMPONENTS core)",
                       f"-DCMAKE_PREFIX_PATH={prefix}")

    def test_each_installed_header_stands_alone_in_c_and_cpp(self):
        prefix = self.install()
        folder = str(next(prefix.rglob("pkgconfig")))
        flags = tool("pkg-config", "--cflags", "ledsim-firmware",
                     env={**os.environ, "PKG_CONFIG_PATH": folder}).split()
        headers = sorted((prefix / "include").glob("*/*.h"))
        self.assertIn(prefix / "include/ledsim/driver.h", headers)
        for compiler, language in ("cc", "c"), ("c++", "c++"):
            tool(compiler, "-fsyntax-only", "-Wall", "-Werror", *flags, "-x", language, *headers)

    def test_the_package_does_the_main_job(self):
        tool("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        package, = self.folder.glob("ledsim_*.deb")
        self.assertRegex(tool("dpkg-deb", "--field", package, "Depends"), "libsigrok.*libzip")
        tool("dpkg-deb", "--extract", package, self.folder / "root")
        self.use(self.folder / "root/usr")

    def test_the_core_installs_alone(self):
        build = self.folder / "core"
        tool("cmake", "-S", SOURCE, "-B", build, "-DLEDSIM_CORE_ONLY=ON", NO_LIBRARIES)
        tool("cmake", "--build", build)
        prefix = self.install(build)
        self.build_app("find_package(ledsim REQUIRED)", f"-DCMAKE_PREFIX_PATH={prefix}")

    def test_the_core_comes_through_fetchcontent(self):
        self.build_app("include(FetchContent)\nset(LEDSIM_CORE_ONLY ON)\n"
                       f'FetchContent_Declare(ledsim SOURCE_DIR "{SOURCE}")\n'
                       "FetchContent_MakeAvailable(ledsim)")
