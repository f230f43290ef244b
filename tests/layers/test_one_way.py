"""Inside each library, includes and calls run only as docs/architecture.md's tables allow."""
from layers import Library, read_tables
from ledsim_case import BUILD, SOURCE, LedsimCase
from tools import tool

LIBRARIES = {"decoders", "sim", "src", "wave"}

SAMPLE_TABLE = """
| In `lib/` | Its job |
|---|---|
| `include/` | Public headers |
| `low/`, `gone/` | Not `high/`, which is only mentioned here |
| `kinds/*/` | A folder for each kind |
| `high/` | The top |
"""
SAMPLE_FILES = {
    "CMakeLists.txt": "cmake_minimum_required(VERSION 3.21)\nproject(sample C)\n"
                      "add_subdirectory(lib)\n",
    "lib/CMakeLists.txt": "file(GLOB_RECURSE sources *.c)\nadd_library(lib STATIC ${sources})\n"
                          "target_include_directories(lib PRIVATE . include)\n",
    "lib/include/lib/all.h": "int low(void), high(void), one(void);\nextern int count;\n",
    "lib/high/high.h": "",
    # These two keep to the order.
    "lib/high/high.c": '#include "high.h"\n#include "lib/all.h"\n'
                       "int count;\nint high(void) { return low() + one(); }\n",
    "lib/kinds/one/one.c": '#include "lib/all.h"\nint one(void) { return low(); }\n',
    # Each of these breaks it.
    "lib/low/calls.c": '#include "lib/all.h"\nint low(void) { return high() + count; }\n',
    "lib/low/by_path.h": '#include "high/high.h"\n',
    "lib/low/by_parent.h": '#include "../high/high.h"\n',
    "lib/low/by_brackets.h": "#  include <high/high.h>\n",
    "lib/kinds/two/two.c": '#include "lib/all.h"\nint two(void) { return one(); }\n',
    "lib/low/inner/new.c": "int inner;\n",
    "lib/unlisted/new.h": "",
    "lib/loose.c": "int loose;\n",
}


class OneWay(LedsimCase):
    def test_each_library_keeps_to_its_table(self):
        tables = read_tables((SOURCE / "docs/architecture.md").read_text())
        self.assertLessEqual(LIBRARIES, set(tables))
        for name, rows in tables.items():
            with self.subTest(name):
                self.assertEqual(Library(SOURCE, BUILD, name, rows).faults(), [])

    def test_planted_faults_are_found(self):
        for name, text in SAMPLE_FILES.items():
            self.write(name, text)
        build = self.folder / "build"
        tool("cmake", "-S", self.folder, "-B", build, "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON")
        tool("cmake", "--build", build)
        library = Library(self.folder, build, "lib", read_tables(SAMPLE_TABLE)["lib"])
        self.assertEqual(library.faults(), [
            "gone/ is in the table, and does not exist",
            "kinds/two/two.c uses one of kinds/one/one.c",
            "loose.c is in no row",
            "low/by_brackets.h includes high/high.h",
            "low/by_parent.h includes high/high.h",
            "low/by_path.h includes high/high.h",
            "low/calls.c uses count of high/high.c",
            "low/calls.c uses high of high/high.c",
            "low/inner/new.c is in no row",
            "unlisted/new.h is in no row",
        ])
