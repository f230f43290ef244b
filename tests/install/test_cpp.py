"""A C++ program can call all that the installed headers declare.

A header without extern "C" compiles, and fails only when a call to it is linked. So the program
takes the address of each function that a library defines and any installed header names.
"""
import os
import re

from ledsim_case import BUILD, LedsimCase
from tools import include_lines, tool


def functions_defined(archive):
    lines = tool("nm", "--portability", "--extern-only", "--defined-only", archive)
    return set(re.findall(r"^(\w+) [TW] ", lines, re.MULTILINE))


class CppTest(LedsimCase):
    def pkg_config(self, *words):
        folder = str(next(self.folder.rglob("pkgconfig")))
        return tool("pkg-config", *words, env={**os.environ, "PKG_CONFIG_PATH": folder}).split()

    def test_every_function_of_every_library_links(self):
        tool("cmake", "--install", BUILD, "--prefix", self.folder, "--component", "libraries")
        packages = sorted(path.stem for path in self.folder.rglob("*.pc"))
        self.assertIn("ledsim-wave", packages)
        flags = self.pkg_config("--cflags", *packages)
        headers = sorted((self.folder / "include").rglob("*.h"))
        includes = include_lines(headers)
        declarations = tool("c++", "-E", "-P", *flags, self.write("headers.cpp", includes))
        declared = set(re.findall(r"(\w+)\s*\(", declarations))

        for package in packages:
            with self.subTest(package):
                archive, = self.folder.rglob(f"lib{package.replace('-', '_')}.a")
                functions = sorted(functions_defined(archive) & declared)
                self.assertTrue(functions)
                uses = "".join(f"auto use_{name} = &{name};\n" for name in functions)
                source = self.write("app.cpp", includes + uses + "int main() { return 0; }\n")
                tool("c++", *flags, source, *self.pkg_config("--libs", package),
                     "-o", self.folder / "app")
                tool(self.folder / "app")
