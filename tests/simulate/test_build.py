"""How `ledsim simulate` builds files: its flags, its cache, and its words for a failure."""
import concurrent.futures
import os
import pathlib
import shutil
from unittest import mock

from ledsim_case import ERROR
from simulate_case import SimulateCase


class Build(SimulateCase):
    def test_files_folders_and_macros(self):
        self.write("one/a.h", "#define A 1\n")
        self.write("two/b.h", "#define B 2\n")
        self.write("other.cc", 'extern "C" int other() { return (char)-1; }')
        main = self.program("show_gray(A); show_gray(B); show_gray(C); show_gray(D + E(2));"
                            "show_gray(other() > 0);",
                            '#include "a.h"\n#include <b.h>\nint other(void);')
        self.assertEqual(self.grays(main, "other.cc", "./other.cc", "-Ione", "-I", "two", "-DC=3",
                                    "--define", "D", "-D", "E(x)=x + 1"), [1, 2, 3, 4, 1])

    def test_odd_paths_and_values_stay_text(self):
        odd = """-a b;c'd"e$(touch x)#\\ f"""
        self.write(f"{odd}/level.h", "#define LEVEL 1\n")
        main = self.program("show_gray(LEVEL); show_gray(sizeof TEXT);", '#include "level.h"',
                            name=f"./{odd}.c")
        words = main, "-I", f"./{odd}", '-DTEXT="$(a); b"'
        self.assertEqual(self.grays(*words), [1, 8])
        self.write(f"{odd}/level.h", "#define LEVEL 2\n")
        self.assertEqual(self.grays(*words), [2, 8])

    def test_what_is_not_simulated_gets_one_line(self):
        for name, before, body, words in [
            ("a.c", '#include "driver/i2s_std.h"', "",
             r"a.c:\d+: driver/i2s_std.h is not simulated"),
            ("a.c", '#include "mine.h"', "", "mine.h is not found"),
            ("a.c", "", "esp_deep_sleep(1);", r"a.c:\d+: esp_deep_sleep is not simulated"),
            ("a.cpp", "", "esp_deep_sleep(1);", "esp_deep_sleep is not simulated"),
            ("a.c", "void esp_private(void);", "esp_private();", "esp_private is not simulated"),
            ("a.cpp", "void mine(int);", "mine(1);",
             r"mine\(int\) is not simulated, and no source"),
            ("a.c", "", "show_gray(CONFIG_LEVEL);", "CONFIG_LEVEL has no value"),
            ("a.c", '#include "soc/rmt_struct.h"', "RMT.int_ena.val = 1;",
             "peripheral's registers"),
            ("a.c", '#include "soc/gpio_reg.h"', "REG_WRITE(GPIO_OUT_W1TS_REG, 1);",
             "peripheral's registers"),
            ("a.cpp", "", "GPIO.out_w1ts = 1;", "peripheral's registers"),
            ("a.c", "", 'int n; __asm__ volatile("rsr %0,ccount" : "=a"(n));',
             r"a.c:\d+: the instruction rsr is the chip's"),
            ("a.c", '#include "driver/rmt_rx.h"', "rmt_new_rx_channel(0, 0);",
             "rmt_new_rx_channel is not simulated"),
        ]:
            with self.subTest(body or before):
                self.assertRegex(self.refusal("simulate", self.program(body, before, name)), words)
        self.write("b.cpp", "void app_main() {}")
        self.assertIn('app_main; in C++ it must be extern "C"', self.refusal("simulate", "b.cpp"))

    def test_a_mistake_gets_the_compilers_words(self):
        done = self.ledsim("simulate", self.program("int = 1; SENSOR_REG;"), status=ERROR)
        self.assertIn("int = 1;", done.stderr)
        self.assertRegex(done.stderr, r"\nledsim: the program does not build: main.c:\d+:.*\n\Z")

    def test_wrong_calls(self):
        main = self.program("show_gray(1);")
        self.write("notes.txt", "")
        for words, cause in [
            ("", "name the firmware"),
            ("none.c", "cannot read none.c"),
            ("notes.txt", "notes.txt is not a .c or .cpp file, an Arduino sketch"),
            (f"{main} -I none", "none is not a folder"),
            (f"{main} -D 1x", "NAME=VALUE"),
            (f"{main} -DCONFIG_FREERTOS_HZ=0", "from 1 to 1000"),
            (f"{main} --chip esp32c3 --psram octal", "takes no octal PSRAM"),
            (f"{main} --pins 22", "GPIO22 does not exist"),
            (f"{main} -o none/out.vcd", "none/out.vcd"),
            (f"{main} --html {main}", "would replace the input"),
            (f"--html other.c {main}", "other.c is named like an input"),
        ]:
            with self.subTest(words):
                self.assertIn(cause, self.refusal("simulate", *words.split()))

    def test_a_missing_compiler_is_named(self):
        with mock.patch.dict(os.environ, PATH="/none", CC=""):
            self.assertIn("needs a C compiler", self.refusal("simulate", self.program("")))
        with mock.patch.dict(os.environ, CXX="no-such++"):
            self.assertIn("'no-such++', which CXX names",
                          self.refusal("simulate", self.program("", name="main.cpp")))


class Cache(SimulateCase):
    def setUp(self):
        super().setUp()
        self.calls = self.write("calls", "")
        spy = self.write("spy", f'#!/bin/sh\necho " $*" >> "{self.calls}"\nexec cc "$@"\n')
        spy.chmod(0o755)
        os.environ["CC"] = str(spy)

    def made(self, *words):
        """The levels sent, and how many files the compiler has made for them."""
        self.calls.write_text("")
        return self.grays(*words), self.calls.read_text().count(" -o ")

    def test_only_what_has_changed_is_built_again(self):
        self.write("other.c", "int other;")
        self.write("first/unrelated.h", "")
        header = self.write("second/level.h", "#define LEVEL 1\n")
        words = (self.program("show_gray(LEVEL + EXTRA + SOC_CPU_CORES_NUM * 10);",
                              '#include "level.h"\n#if __has_include("extra.h")\n'
                              "#define EXTRA 100\n#elif !defined EXTRA\n#define EXTRA 0\n#endif"),
                 "other.c", "-Ifirst", "-Isecond")
        self.assertEqual(self.made(*words), ([21], 3))
        self.assertEqual(self.made(*words), ([21], 0))
        old = header.stat()
        header.write_text("#define LEVEL 2\n")
        os.utime(header, ns=(old.st_atime_ns, old.st_mtime_ns))
        self.assertEqual(self.made(*words), ([22], 2))
        self.assertEqual(self.made(*words, "-DEXTRA=50"), ([72], 3))
        self.assertEqual(self.made(*words, "--chip", "esp32c3"), ([12], 3))
        self.write("first/level.h", "#define LEVEL 3\n")
        self.assertEqual(self.made(*words), ([23], 2))
        extra = self.write("extra.h", "")
        self.assertEqual(self.made(*words), ([123], 2))
        extra.unlink()
        self.assertEqual(self.made(*words)[0], [23])

    def test_a_librarys_file_that_is_left_out_is_tried_again_only_after_a_change(self):
        self.write("part/CMakeLists.txt", "idf_component_register(SRC_DIRS . INCLUDE_DIRS .)")
        self.write("part/part.h", "int level(void);")
        self.write("part/part.c", '#include "absent.h"\nint level(void) { return LEVEL; }')
        words = self.program("show_gray(1);", '#include "part.h"'), "--library", "part"
        self.grays(*words)
        self.assertEqual(self.made(*words), ([1], 0))
        self.assertIn("part.c is left out", self.ledsim("simulate", *words).stdout)
        self.write("part/absent.h", "#define LEVEL 2")
        self.assertNotIn("left out", self.ledsim("simulate", *words).stdout)

    def test_a_file_that_changes_under_the_compiler_is_not_kept(self):
        main = self.program("show_gray(LEVEL);", '#include "level.h"')
        self.write("level.h", "#define LEVEL 1\n")
        self.write("spy", '#!/bin/sh\ncc "$@" || exit\n'
                   'case "$*" in *-MD*) echo "#define LEVEL 2" > level.h; esac\n')
        self.assertEqual([self.grays(main), self.grays(main)], [[1], [2]])

    def test_runs_can_share_the_cache(self):
        main = self.program("show_gray(LEVEL);")
        with concurrent.futures.ThreadPoolExecutor(4) as pool:
            list(pool.map(lambda run: self.ledsim("simulate", main, f"-DLEVEL={run % 2}",
                                                  "-o", f"{run}.vcd"), range(4)))
        self.assertEqual([self.colors(f"{run}.vcd") for run in range(4)],
                         [["#000000"], ["#010101"]] * 2)

    def test_what_has_long_gone_unused_is_removed(self):
        main = self.program("show_gray(LEVEL);")
        self.grays(main, "-DLEVEL=1")
        self.grays(main, "-DLEVEL=2")
        for path in pathlib.Path(self.cache, "ledsim/simulate").iterdir():
            os.utime(path, (0, 0))
        self.assertEqual(self.made(main, "-DLEVEL=1"), ([1], 0))
        self.assertEqual(self.made(main, "-DLEVEL=1"), ([1], 0))
        self.assertEqual(self.made(main, "-DLEVEL=2"), ([2], 2))

    def test_a_cache_that_cannot_be_written_is_done_without(self):
        shutil.rmtree(self.cache)
        os.environ.update(XDG_CACHE_HOME=str(self.calls), TMPDIR=self.cache)
        os.mkdir(self.cache)
        self.assertEqual(self.grays(self.program("show_gray(1);")), [1])
        self.assertEqual(os.listdir(self.cache), [])
