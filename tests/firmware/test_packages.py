"""The ways into a project: the ESP-IDF component, PlatformIO's library and Arduino's.

Each package is made as its tool would make it, away from the repository, so that a file which its
manifest forgets is missed here too.
"""
import json
import re
import shutil
import zipfile

from ledsim_case import SOURCE
from simulate_case import SimulateCase
from tools import tool

REGISTER = """cmake_minimum_required(VERSION 3.16)
function(idf_component_register)
  cmake_parse_arguments(given "" "" "SRCS;INCLUDE_DIRS;PRIV_REQUIRES" ${ARGN})
  message(STATUS "${given_SRCS}|${given_PRIV_REQUIRES}")
endfunction()
include("${COMPONENT_DIR}/CMakeLists.txt")
"""
PROJECT = """cmake_minimum_required(VERSION 3.16)
include($ENV{IDF_PATH}/tools/cmake/project.cmake)
project(lamp)
"""
# The C2 has none of the first four, and the program still links.
APP = """#include "ledsim.h"
#include "esp_err.h"
#include <assert.h>

void app_main(void)
{
    static const uint8_t leds[2][3] = {{1, 2, 3}, {4, 5, 6}};
    static ledsim_esp_port_t bus;
    static ledsim_driver_t driver;
    ledsim_esp_config_t wiring = {.pins = {4}, .lanes = 1, .spare_pin = 5};
    assert(ledsim_esp_i80_init(&bus, &wiring) == LEDSIM_ERR_PERIPHERAL);
    assert(ledsim_esp_rgb_init(&bus, &wiring) == LEDSIM_ERR_PERIPHERAL);
    assert(ledsim_esp_parlio_init(&bus, &wiring) == LEDSIM_ERR_PERIPHERAL);
    assert(ledsim_esp_rmt_init(&bus, &wiring) == LEDSIM_ERR_PERIPHERAL);
    assert(ledsim_esp_options().overclock_permille == 1000);

    ledsim_strip_t strip = {.pixels = leds, .leds = 2, .chipset = &ledsim_chipset_ws2812b};
    ledsim_esp_spi_init(&bus, &wiring);
    ledsim_begin(&driver, &(ledsim_config_t){.port = &bus.port});
    ledsim_attach(&driver, 0, &strip);
    ledsim_show(&driver);
    ledsim_end(&driver);
}
"""
MIT_FILES = re.compile(r"(core|firmware)/.*|LICENSE\.md|LICENSES/MIT\.txt|CMakeLists\.txt|Kconfig|"
                       r"idf_component\.yml|library\.json")
SOURCES = {*SOURCE.glob("core/*.c"), *SOURCE.glob("firmware/ports/*.c")}
HEADERS = {path.relative_to(folder) for folder in SOURCE.glob("[cf]*/include")
           for path in folder.rglob("*.*")}
MANIFEST = (SOURCE / "idf_component.yml").read_text()
LIBRARY = json.loads((SOURCE / "library.json").read_text())
SIMULATOR = f"-I{SOURCE}/sim/idf"


class PackageTest(SimulateCase):
    def unpack(self, patterns, name):
        """Copies what the patterns take of the repository, all of which must be MIT."""
        for pattern in patterns:
            files = [path.relative_to(SOURCE) for path in SOURCE.glob(pattern) if path.is_file()]
            self.assertTrue(files, pattern)
            for file in files:
                self.assertTrue(MIT_FILES.fullmatch(str(file)), file)
                self.write(f"{name}/{file}", (SOURCE / file).read_bytes())
        return self.folder / name

    def register(self, component, version="5.5"):
        """The files that a component compiles, and the components that it requires."""
        major, minor = version.split(".")
        printed = tool("cmake", "-DESP_PLATFORM=1", f"-DCOMPONENT_DIR={component}",
                       f"-DIDF_VERSION_MAJOR={major}", f"-DIDF_VERSION_MINOR={minor}",
                       "-P", self.write("register.cmake", REGISTER))
        sources, components = printed.strip().removeprefix("-- ").split("|")
        return {(SOURCE / path).resolve() for path in sources.split(";")}, components.split(";")

    def assert_whole(self, sources, folders):
        """A package has every source and public header, and each file that those include."""
        self.assertEqual(sorted(path.name for path in sources),
                         sorted(path.name for path in SOURCES))
        for header in HEADERS:
            self.assertTrue(any((folder / header).exists() for folder in folders), header)
        tool("cc", "-MM", SIMULATOR, *(f"-I{folder}" for folder in folders), *sources)

    def test_the_components_archive_builds_and_runs_in_a_project(self):
        excluded, included = MANIFEST.split("  exclude:\n")[1].split("  include:\n")
        self.assertEqual(excluded.split(), ["-", '"**/*"'])
        self.unpack(re.findall(r'- "(.+)"', included), "lamp/managed_components/someone__ledsim")
        self.write("lamp/CMakeLists.txt", PROJECT)
        self.write("lamp/sdkconfig.defaults", "CONFIG_LEDSIM_OPTIMIZE_FOR_SPEED=n\n")
        self.write("lamp/main/CMakeLists.txt", "idf_component_register(SRCS app.c REQUIRES ledsim)")
        self.write("lamp/main/app.c", APP)
        self.ledsim("simulate", "lamp", "--chip", "esp32c2", "--chipset", "ws2812b")
        self.assertEqual([color[-6:] for color in self.colors()], ["010203", "040506"])

    def test_the_root_and_the_inner_folder_are_the_same_component(self):
        link = self.folder / "linked"
        link.symlink_to(SOURCE / "firmware/ledsim")
        self.assertEqual(self.register(SOURCE)[0], SOURCES)
        for folder in SOURCE / "firmware/ledsim", link:
            self.assertEqual(self.register(folder), self.register(SOURCE))

    def test_the_sources_are_found_under_any_folder_name_and_hidden_files_are_not(self):
        root = self.unpack(["CMakeLists.txt", "core/*", "firmware/*.cmake", "firmware/ports/*"],
                           "lamp [v2]*")
        self.write("lamp [v2]*/core/._plan.c", "")
        self.write("lamp [v2] copy/core/stray.c", "")
        self.assertEqual(self.register(root)[0],
                         {root.resolve() / path.relative_to(SOURCE) for path in SOURCES})

    def test_the_inner_folder_alone_says_what_to_do(self):
        copy = shutil.copytree(SOURCE / "firmware/ledsim", self.folder / "managed/ledsim")
        with self.assertRaisesRegex(AssertionError, r"Use\s+the\s+repository's\s+root"):
            self.register(copy)

    def test_a_component_that_adds_the_repository_gets_the_plain_library(self):
        self.write("user/CMakeLists.txt", f"""cmake_minimum_required(VERSION 3.21)
            project(user C)
            set(ESP_PLATFORM 1)
            set(COMPONENT_DIR "${{CMAKE_CURRENT_LIST_DIR}}")
            set(LEDSIM_CORE_ONLY ON)
            add_subdirectory("{SOURCE}" ledsim)
            get_target_property(kind ledsim::core TYPE)
            message(STATUS "${{kind}}")""")
        self.assertIn("STATIC_LIBRARY", tool("cmake", "-S", "user", "-B", "out", cwd=self.folder))

    def test_it_requires_only_components_that_the_version_has(self):
        for version, present, absent in [("4.4", "driver", "esp_mm"),
                                         ("5.2", "driver", "esp_driver_gpio"),
                                         ("5.3", "esp_driver_rmt", "driver"),
                                         ("6.0", "esp_mm", "driver")]:
            _, components = self.register(SOURCE, version)
            self.assertIn(present, components)
            self.assertNotIn(absent, components)

    def test_the_rgb_handler_is_not_made_iram_safe_since_it_reads_flash(self):
        selected = re.findall(r"select (\w+)", (SOURCE / "firmware/ledsim/Kconfig").read_text())
        self.assertIn("UART_ISR_IN_IRAM", selected)
        self.assertNotIn("LCD_RGB_ISR_IRAM_SAFE", selected)

    def test_a_port_is_only_a_stub_on_a_chip_that_lacks_its_peripheral(self):
        ports = [SOURCE / f"firmware/ports/{name}.c" for name in ("i80", "rgb", "parlio", "rmt")]
        for chip, expected in [("ESP32C2", []), ("ESP32", ["rmt"]), ("ESP32C6", ["parlio", "rmt"]),
                               ("ESP32S3", ["i80", "rgb", "rmt"])]:
            code = tool("cc", "-E", "-P", f"-DCONFIG_IDF_TARGET_{chip}", SIMULATOR,
                        f"-I{SOURCE}/core/include", f"-I{SOURCE}/firmware/include", *ports)
            inits = re.findall(r"ledsim_esp_(\w+)_init\([^;{]*{\s*(\w+)", code)
            self.assertEqual(len(inits), len(ports))
            self.assertEqual([name for name, word in inits if word != "return"], expected)

    def test_a_version_that_is_not_supported_says_so(self):
        for version in "4.3.7", "4.4.1", "5.0.9":
            numbers = [f"-DESP_IDF_VERSION_{name}={number}" for name, number
                       in zip(("MAJOR", "MINOR", "PATCH"), version.split("."))]
            with self.assertRaisesRegex(AssertionError, "ledsim needs ESP-IDF 4.4.2"):
                tool("cc", "-E", SIMULATOR, *numbers,
                     SOURCE / "firmware/include/ledsim/esp_ports.h")

    def test_platformio_builds_the_driver_and_nothing_else(self):
        exported = [f"{name}/**/*" if (SOURCE / name).is_dir() else name
                    for name in LIBRARY["export"]["include"]]
        build = LIBRARY["build"]
        self.assertEqual(build["srcFilter"][0], "-<*>")
        # A git dependency is the whole repository; an archive holds only what is exported.
        for root in SOURCE, self.unpack(exported, "library"):
            sources = [path for rule in build["srcFilter"][1:]
                       for path in (root / build["srcDir"] / rule.strip("+<>")).rglob("*.c")]
            folders = [build["includeDir"], *(f[2:] for f in build["flags"] if f.startswith("-I"))]
            self.assert_whole(sources, [root / folder for folder in folders])

    def test_the_arduino_library_is_whole(self):
        archive = tool("cmake", "-DOUTPUT=out", "-P", SOURCE / "firmware/arduino/pack.cmake",
                       cwd=self.folder).strip()
        with zipfile.ZipFile(archive) as packed:
            packed.extractall(self.folder / "libraries")
        library, = (self.folder / "libraries").iterdir()
        self.assert_whole(list(library.glob("src/**/*.c")), [library / "src"])
        properties = dict(line.split("=", 1)
                          for line in (library / "library.properties").read_text().splitlines())
        self.assertEqual(properties["name"], library.name)
        self.assertEqual(properties["version"], LIBRARY["version"])
        self.assertTrue((library / "src" / properties["includes"]).exists())
        self.assertIn("MIT License", (library / "LICENSE.txt").read_text())
        sketches = list(library.glob("examples/*/*.ino"))
        self.assertTrue(sketches)
        for sketch in sketches:
            self.assertEqual(sketch.stem, sketch.parent.name)
            tool("c++", "-std=gnu++17", "-fsyntax-only", "-Wall", "-Werror", SIMULATOR,
                 f"-I{library}/src", "-isystem", SOURCE / "sim/arduino/include",
                 "-isystem", SOURCE / "sim/arduino/declared", "-include", "Arduino.h",
                 "-x", "c++", sketch)

    def test_every_manifest_has_the_commands_version(self):
        version = self.ledsim("--version").stdout.split()[1]
        self.assertEqual(LIBRARY["version"], version)
        for manifest in MANIFEST, (SOURCE / "firmware/ledsim/idf_component.yml").read_text():
            self.assertIn(f'version: "{version}"\n', manifest)
