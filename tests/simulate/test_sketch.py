"""Arduino sketches and libraries under `ledsim simulate`."""
import os
import pathlib
import shutil
import tempfile
from unittest import mock

from ledsim_case import FAIL, SOURCE
from simulate_case import SimulateCase

SKETCHES = pathlib.Path(__file__).parent / "sketches"
# A .cpp sketch that leaves Arduino.h out compiles several times as fast.
BARE = '#include "esp32-hal.h"\n%s\nvoid setup() {\n%s\n}\nvoid loop() { delay(1000); }\n'


class SketchCase(SimulateCase):
    """The tests share a cache, so that the core is compiled once."""
    shared_cache = tempfile.TemporaryDirectory()

    def setUp(self):
        super().setUp()
        environment = mock.patch.dict(os.environ, XDG_CACHE_HOME=self.shared_cache.name)
        environment.start()
        self.addCleanup(environment.stop)

    def sketch(self, levels, before="", name="main.cpp"):
        """Writes a sketch that shows each expression as a gray pixel."""
        body = "".join(f"rgbLedWrite(4, {level}, {level}, {level}); delay(2);" for level in levels)
        self.write(name, BARE % (before, body))
        return name


def tearDownModule():
    SketchCase.shared_cache.cleanup()


class Sketches(SketchCase):
    def test_the_core_answers_as_on_the_chip(self):
        checks = (SKETCHES / "Calls/Calls.ino").read_text().count("    CHECK(")
        done = self.ledsim("simulate", SKETCHES / "Calls", "--time", "40ms")
        self.assertIn(f"\n{checks} right on the ESP32-S3\n", done.stderr)
        self.assertNotIn("lost", done.stderr)
        self.assertIn("still busy with an earlier write", " ".join(done.stdout.split()))
        self.assertEqual(self.colors(), ["#ffffff", "#010203"])

    def test_functions_are_used_above_their_definitions_in_all_of_a_sketchs_files(self):
        shutil.copytree(SKETCHES / "Shapes", self.folder / 'a "b"/Shapes')
        files = {
            "Early.ino": "\ufeffint inLaterTab()\r\n{\r\n    return thousand - 987;\r\n} // end",
            "beside.h": '#define BESIDE 14\nextern "C" int inCFile();\n',
            "src/deep/deep.h": "int inSubfolder();\n",
            "src/deep/deep.cpp": "int inSubfolder() { return 15; }\n",
            "plain.c": "int inCFile(void) { return FROM_OPTIONS * SPACED; }\n",
            "build_opt.h": '-DFROM_OPTIONS="4 * 4"\r\n-D UNUSED -D SPACED=1 -mlongcalls\n',
            "data/unused.cpp": "#error\n",
            ".hidden.ino": "#error\n",
        }
        for name, text in files.items():
            self.write(f'a "b"/Shapes/{name}', text)
        for source in 'a "b"/Shapes/', 'a "b"/Shapes/Early.ino':
            self.assertEqual(self.grays(source), list(range(1, 20)))

    def test_an_error_names_the_sketchs_own_line_and_the_call(self):
        self.write("other.ino", "#error A loose file is taken alone.\n")
        for call, name in ("ledcWrite(1, 2)", "ledcWrite"), ("SPI.end()", "SPI"):
            self.write("loose.ino", "#include <SPI.h>\nvoid setup() { later(); }\nvoid loop() {}\n"
                                    f"void later() {{ {call}; }}\n")
            self.assertIn(f": loose.ino:4: Arduino's {name} is not simulated",
                          self.refusal("simulate", "loose.ino"))

    def test_what_cannot_run_is_refused(self):
        cases = [
            (BARE % ("#include <WiFi.h>", ""), [], "WiFi.h is not simulated"),
            (BARE % ('#include "soc/lcd_cam_struct.h"', "LCD_CAM.lcd_user.lcd_start = 1;"), [],
             "code that uses LCD_CAM works on a peripheral's registers"),
            (BARE % ("typedef unsigned int size_t;", ""), [], "pointers have 64 bits here"),
            ("void setup() {}\n", [], "no source defines loop"),
            (BARE % ("", ""), ["-D", "CONFIG_FREERTOS_HZ=100"], "CONFIG_FREERTOS_HZ to be 1000"),
        ]
        for text, words, message in cases:
            with self.subTest(message):
                self.write("main.cpp", text)
                self.assertIn(message, self.refusal("simulate", "main.cpp", *words))
        self.write("wide.ino", "void setup() {}".encode("utf-16"))
        self.assertIn("save it as UTF-8", self.refusal("simulate", "wide.ino"))

    def test_the_example_holds_until_a_timing_constant_changes(self):
        shutil.copytree(SOURCE / "examples/Comet", self.folder / "Comet")
        self.assertEqual(self.colors("Comet/goldens/start.vcd")[:8],
                         ["#ff7f00", *["#000000"] * 4, "#030100", "#0f0700", "#3f1f00"])
        self.ledsim("golden", "check", "Comet")
        sketch = self.folder / "Comet/Comet.ino"
        sketch.write_text(sketch.read_text().replace("T1H_NS = 800", "T1H_NS = 750"))
        scenario, = self.report("golden", "check", "Comet", status=FAIL)["scenarios"]
        self.assertEqual(scenario["result"], "stale")
        self.assertIn("T1H 800 ns became 750 ns", scenario["message"])


class Libraries(SketchCase):
    def library(self, folder, name, value, before=""):
        """A header and a C file in the folder, for a function that returns the value."""
        self.write(f"{folder}/{name}.h", f'extern "C" int {name}();\n')
        self.write(f"{folder}/{name}.c", f"{before}\nint {name}(void) {{ return {value}; }}\n")

    def test_each_layout_is_built_and_a_shelf_gives_what_is_included(self):
        self.write("New/library.properties", "name=New\n")
        self.write("New/CMakeLists.txt", "idf_component_register(SRCS missing.c)\n")
        self.write("New/extras/unused.c", "#error\n")
        self.write("New/src/tree.h", '#include "inner/inner.h"\n')
        self.library("New/src/inner", "inner", 1)
        self.library("shelf/flat", "flat", "HELPED + needed()",
                     "#include <helper.h>\n#include <needs.h>")
        self.write("shelf/flat/utility/helper.h", "#define HELPED 1\n")
        self.write("shelf/Needed/src/needs.h", "int needed(void);\n")
        self.library("shelf/Needed/src", "needed", 1)
        self.library("shelf/a_fork", "flat", 99)
        self.library("shelf/Unused", "unused", "not C")
        self.write("shelf/Unused/stdio.h", "#error\n")
        self.write("component/CMakeLists.txt", "idf_component_register(SRCS part.c INCLUDE_DIRS .)")
        self.library("component", "part", 3)
        includes = "".join(f"#include <{name}.h>\n" for name in ("stdio", "tree", "own", "part"))
        self.write("include/own.h", "#include <flat.h>\n")
        main = self.sketch(["inner()", "flat()", "part()", "other()"], includes + "int other();")
        self.library("shelf/Fourth", "fourth", 4)
        self.write("other.cpp", "#include <fourth.h>\nint other() { return fourth(); }\n")
        libraries = [f"--library={name}" for name in ("New", "shelf", "component")]
        self.assertEqual(self.grays("other.cpp", main, "-I", "include", *libraries), [1, 2, 3, 4])

    def test_only_the_files_that_the_program_needs_are_compiled(self):
        self.write("lib/lib.h", "namespace lib { struct Strip { virtual int level(); }; }\n"
                                'extern "C" int helper(), hidden();\n')
        self.write("lib/strip.cpp", '#include "lib.h"\n'
                                    "int lib::Strip::level() { return helper(); }\n")
        self.write("lib/helper.c", "int\nhelper(void) { return 1; }\n")
        self.write("lib/pasted.c", "#define NAME(end) hid##end\nint NAME(den)(void) { return 2; }")
        self.write("lib/unneeded.c", "int unneeded;\n")
        for call, level in ("lib::Strip().level()", 1), ("hidden()", 2):
            main = self.sketch([call], "#include <lib.h>")
            self.assertEqual(self.grays(main, "--library", "lib"), [level])
            # A name that no file spells out has them all compiled.
            lists = pathlib.Path(self.shared_cache.name).rglob("*.list")
            self.assertEqual(any("unneeded.c" in each.read_text() for each in lists), level == 2)

    def test_a_library_file_that_is_needed_and_does_not_compile_is_named(self):
        self.library("lib", "level", 1, '#include "driver/i2s_std.h"')
        main = self.sketch(["level()"], "#include <level.h>")
        self.assertIn("lib/level.c:1: driver/i2s_std.h is not simulated",
                      self.refusal("simulate", main, "--library", "lib"))

    def test_a_bare_folder_is_no_library_without_a_sketch(self):
        self.library("bare", "bare", 1)
        self.assertIn("no source is a sketch",
                      self.refusal("simulate", self.program(""), "--library", "bare"))
