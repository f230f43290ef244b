"""ESP-IDF projects and components under `ledsim simulate`."""
import os
from unittest import mock

from simulate_case import SimulateCase

TOP = """cmake_minimum_required(VERSION 3.16)
%s
include($ENV{IDF_PATH}/tools/cmake/project.cmake)
project(sample)
%s
"""

KCONFIG = """
menu "Sample"
    config COUNT
        int "A number" # with a comment
        range 1 LIMIT_OF_ESP_IDF
        default 3 if IDF_TARGET_ESP32C3 || \\
                     (SOC_RMT_SUPPORT_DMA && !LATER && IDF_TARGET = "esp32p4")
        default 4 if LATER
        default 5
        help
            default 99

            config NOT_AN_OPTION
    config COPY
        int
        default COUNT
    config BIG
        def_bool COUNT >= 10
        select LATER
    config MASK
        hex 'Mask'
        default ff
    config TITLE
        string "Title"
        default "a # b"
    choice
        prompt "Back end"
        default BY_RMT if SOC_RMT_SUPPORTED
        config BY_UART
            bool "UART"
            depends on BIG
        config BY_SPI
            bool "SPI"
        config BY_RMT
            bool "RMT"
            depends on SOC_RMT_SUPPORTED
    endchoice
    if BY_SPI
        rsource "spi/Kconfig.*"
    endif
    orsource "$IDF_PATH/Kconfig.missing"
endmenu
config LATER
    bool "Declared later"
"""
OPTIONS = "COUNT COPY BIG LATER MASK TITLE BY_UART BY_SPI BY_RMT SPEED NOT_AN_OPTION".split()


class ProjectCase(SimulateCase):
    def project(self, body, before="", top=("", ""), register="", folder="app"):
        self.write(f"{folder}/CMakeLists.txt", TOP % top)
        self.write(f"{folder}/main/CMakeLists.txt",
                   f"idf_component_register(SRCS main.c {register})")
        self.program(body, before, name=f"{folder}/main/main.c")
        return folder

    def component(self, folder, name, value, lists=""):
        """A component with a function of that name, which returns the value."""
        self.write(f"{folder}/CMakeLists.txt",
                   lists or "idf_component_register(SRC_DIRS src INCLUDE_DIRS include)")
        self.write(f"{folder}/include/{name}.h", f"int {name}(void);\n")
        self.write(f"{folder}/src/{name}.c", f'#include "sdkconfig.h"\n'
                   f"int {name}(void) {{ return {value}; }}\n")


class Components(ProjectCase):
    def test_components_are_found_wherever_esp_idf_looks(self):
        names = "own", "managed", "extra", "by_path", "given"
        self.project("".join(f"show_gray({name}());" for name in names),
                     "".join(f'#include "{name}.h"\n' for name in names),
                     top=("set(EXTRA_COMPONENT_DIRS ../shared $ENV{IDF_PATH}/examples/none)", ""))
        self.write("app/main/idf_component.yml", 'dependencies:\r\n  idf: ">=5"\r\n'
                   "  maker/by_path:  # ours\r\n    override_path: '../../elsewhere'\r\n")
        self.component("app/components/own", "own", 1)
        self.component("app/managed_components/maker__managed", "managed", 2)
        self.component("shared/extra", "extra", 3)
        self.component("elsewhere", "by_path", 4)
        self.component("app/managed_components/maker__by_path", "by_path", 94)
        self.component("lib/given", "given", 5)
        self.component("app/managed_components/maker__given", "given", 95)
        before = sorted(self.folder.rglob("*"))
        self.assertEqual(self.grays("app", "--library", "lib/given"), [1, 2, 3, 4, 5])
        self.assertEqual(sorted(self.folder.rglob("*")),
                         sorted([*before, self.folder / "ledsim.vcd"]))

    def test_cmake_decides_the_sources_and_flags(self):
        self.project("show_gray(level()); show_gray(SHARED); show_gray(FROM_TOP); show_gray(MADE);"
                     "show_gray(start[1]); show_gray(end - start); show_gray(PRICE[0]);",
                     '#include "level.h"\n#include "made.h"\n#ifdef SECRET\n#error leaked\n#endif\n'
                     'extern const char start[] __asm__("_binary_a_txt_start");'
                     'extern const char end[] __asm__("_binary_a_txt_end");',
                     top=("", 'idf_build_set_property(COMPILE_OPTIONS "-DFROM_TOP=3" APPEND)'),
                     register="EMBED_TXTFILES a.txt")
        self.write("app/main/a.txt", "xyz")
        self.component("app/components/level", "level", "SECRET", """
            include($ENV{IDF_PATH}/tools/cmake/version.cmake)
            if(CONFIG_SOC_RMT_SUPPORTED AND IDF_VERSION_MAJOR GREATER 4)
              set(sources src/level.c)
            else()
              set(sources no_rmt.cpp)
            endif()
            idf_component_register(SRCS ${sources} INCLUDE_DIRS include REQUIRES esp_timer)
            file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/made.h "#define MADE 4")
            target_include_directories(${COMPONENT_LIB} PUBLIC ${CMAKE_CURRENT_BINARY_DIR})
            target_compile_definitions(${COMPONENT_LIB} PUBLIC SHARED=2 [[PRICE="$ 5"]]
                                       PRIVATE SECRET=$<IF:$<COMPILE_LANGUAGE:C>,1,9>)
            target_compile_options(${COMPONENT_LIB} PRIVATE -mlongcalls -Werror=all)
            target_link_libraries(${COMPONENT_LIB} PRIVATE idf::driver)""")
        self.write("app/components/level/no_rmt.cpp", 'extern "C" int level() { return SECRET; }')
        rest = [2, 3, 4, ord("y"), 4, ord("$")]
        self.assertEqual(self.grays("app"), [1, *rest])
        self.assertEqual(self.grays("app", "--chip", "esp32c2"), [9, *rest])

    def test_plain_files_take_a_component_of_the_old_style(self):
        self.component("old", "old", "CONFIG_OLD", 'set(COMPONENT_SRCDIRS "src")\n'
                       'set(COMPONENT_ADD_INCLUDEDIRS "src include")\nregister_component()')
        self.write("old/Kconfig", 'config OLD\n\tint "Old"\n\tdefault 6\n')
        main = self.program("show_gray(old());", '#include "old.h"')
        self.assertEqual(self.grays(main, "--library", "old"), [6])

    def test_only_what_the_program_uses_must_be_simulated(self):
        self.project("show_gray(used()); show_gray(undeclared());",
                     '#include "used.h"\nint undeclared(void);')
        self.component("app/components/used", "used", 1)
        self.component("app/components/undeclared", "undeclared", 2)
        self.write("app/components/used/src/radio.c", '#include "esp_wifi.h"\nint radio(void);')
        self.assertEqual(self.grays("app"), [1, 2])
        self.assertIn("radio.c is left out", " ".join(self.report("simulate", "app")["notes"]))
        self.project("show_gray(radio());", "int radio(void);")
        self.assertIn("radio.c:1: esp_wifi.h is not simulated", self.refusal("simulate", "app"))

    def test_odd_paths(self):
        odd = """a b;c'd"e$(f)#[g]"""
        project = self.project("show_gray(extra());", '#include "extra.h"',
                               folder=f"{odd}/my app;",
                               top=("set(EXTRA_COMPONENT_DIRS ${CMAKE_SOURCE_DIR}/../../all)", ""))
        self.component("all/extra", "extra", 7)
        self.component(f"{odd}/lib $x", "unused", 8)
        with mock.patch.dict(os.environ, XDG_CACHE_HOME=f"{self.cache}/{odd}"):
            self.assertEqual(self.grays(project, "--library", f"{odd}/lib $x"), [7])
            self.component("all/extra", "extra", 9)
            self.assertEqual(self.grays(project), [9])

    def test_faults_of_a_project_are_named(self):
        self.project("", '#include "led_strip.h"')
        self.write("app/main/idf_component.yml", 'dependencies:\n  espressif/led_strip: "^3"\n')
        self.assertIn("managed_components lacks espressif/led_strip",
                      self.refusal("simulate", "app"))
        self.assertIn("is not an Arduino library or an ESP-IDF component",
                      self.refusal("simulate", "app/main/main.c", "--library", "app"))
        with mock.patch.dict(os.environ, PATH="/none"):
            self.assertIn("needs cmake", self.refusal("simulate", "app"))
        self.write("app/sdkconfig", "CONFIG_A=y\nCONFIG_B=two words\n")
        self.assertIn("sdkconfig: line 2: CONFIG_B takes", self.refusal("simulate", "app"))
        self.write("app/sdkconfig", 'CONFIG_IDF_TARGET="esp32c61"\n')
        self.assertIn("esp32c61, which is not simulated", self.refusal("simulate", "app"))
        self.write("app/main/CMakeLists.txt", '\nmessage(FATAL_ERROR "no such board")')
        self.assertEqual(self.refusal("simulate", "app", "--chip", "esp32"),
                         "ledsim: app/main/CMakeLists.txt:2: no such board\n")
        self.write("app/main/CMakeLists.txt", "idf_component_register(SRCS gone.c)")
        self.assertRegex(self.refusal("simulate", "app", "--chip", "esp32"),
                         r"^ledsim: app/main/CMakeLists.txt:1: Cannot find .*gone.c\n")

    def test_a_component_may_lend_its_scripts_and_lie_among_esp_idfs_examples(self):
        self.project("show_gray(shared());", '#include "shared.h"', top=(
            "set(EXTRA_COMPONENT_DIRS $ENV{IDF_PATH}/examples/common/shared)", ""))
        self.write("app/components/tools/CMakeLists.txt", "idf_component_register()")
        self.write("app/components/tools/project_include.cmake",
                   "list(APPEND CMAKE_MODULE_PATH ${COMPONENT_DIR})")
        self.write("app/components/tools/levels.cmake", "set(level 9)")
        self.component("esp idf/examples/common/shared", "shared", "LEVEL + MORE", """
            include(levels)
            git_describe(version .)
            idf_component_register(SRC_DIRS src INCLUDE_DIRS include)
            component_compile_definitions(LEVEL=${level})
            component_compile_options(-DMORE=1)""")
        with mock.patch.dict(os.environ, IDF_PATH=str(self.folder / "esp idf")):
            self.assertEqual(self.grays("app"), [10])


class Options(ProjectCase):
    def options(self, *words, names=OPTIONS):
        """The options that the program finds defined, with their values."""
        self.project("".join(f'\n#ifdef CONFIG_{name}\nputs("{name}=" TEXT(CONFIG_{name}));\n#endif'
                             for name in names) + "\nshow_gray(1);",
                     "#define QUOTE(x) #x\n#define TEXT(x) QUOTE(x)")
        lines = self.ledsim("simulate", "app", *words).stderr.splitlines()
        return dict(line.split("=") for line in lines)

    def test_kconfig_gives_the_defaults(self):
        self.write("app/main/Kconfig.projbuild", KCONFIG)
        self.write("app/main/spi/Kconfig.speed", 'config SPEED\n  int "Speed"\n  default 8\n')
        fixed = {"MASK": "0xff", "TITLE": '"a # b"'}
        self.assertEqual(self.options(), {**fixed, "COUNT": "5", "COPY": "5", "BY_RMT": "1"})
        self.assertEqual(self.options("--chip", "esp32p4")["COUNT"], "3")
        self.write("app/sdkconfig.defaults", "CONFIG_BY_RMT=y\nCONFIG_COPY=77\nCONFIG_LATER=y\n")
        self.assertEqual(self.options("--chip", "esp32c2"), {
            **fixed, "COUNT": "4", "COPY": "4", "LATER": "1", "BY_SPI": "1", "SPEED": "8"})
        self.write("app/sdkconfig.defaults", "CONFIG_BY_RMT=y\n# CONFIG_LATER is not set\n")
        self.assertEqual(self.options("-DCONFIG_COUNT=10", "-DCONFIG_BY_UART"), {
            **fixed, "COUNT": "10", "COPY": "10", "BIG": "1", "LATER": "1", "BY_UART": "1"})

    def test_sdkconfig_counts_before_the_chips_defaults_and_those_before_the_rest(self):
        self.write("app/sdkconfig.defaults",
                   'CONFIG_IDF_TARGET="esp32c3"\r\nCONFIG_A=1\r\nCONFIG_B=1\r\nCONFIG_C=1\r\n')
        self.write("app/sdkconfig.defaults.esp32c3", "CONFIG_B=2\nCONFIG_C=2\n")
        self.write("app/sdkconfig", "CONFIG_C=3 # last\n")
        names = "A", "B", "C", "IDF_TARGET_ESP32C3", "IDF_TARGET_ESP32"
        self.assertEqual(self.options(names=names),
                         {"A": "1", "B": "2", "C": "3", "IDF_TARGET_ESP32C3": "1"})
        self.assertEqual(self.options("--chip", "esp32", names=names),
                         {"A": "1", "B": "1", "C": "3", "IDF_TARGET_ESP32": "1"})

    def test_the_simulator_takes_the_projects_tick_and_psram(self):
        self.project("vTaskDelay(7); show_gray(esp_timer_get_time() / 1000);"
                     "show_gray(heap_caps_get_total_size(MALLOC_CAP_SPIRAM) >> 20);")
        self.assertEqual(self.grays("app"), [70, 0])
        self.write("app/sdkconfig", "CONFIG_FREERTOS_HZ=1000\nCONFIG_SPIRAM=y\n")
        self.assertEqual(self.grays("app"), [8, 8])
        self.assertEqual(self.grays("app", "-DCONFIG_SPIRAM_MODE_OCT", "-DCONFIG_FREERTOS_HZ=250"),
                         [28, 16])
        self.assertEqual(self.grays("app", "--psram", "none"), [8, 0])

    def test_psram_has_the_projects_speed(self):
        """The bus takes 20 MB/s, and quad PSRAM has that to give only from 80 MHz."""
        self.project("""
            show_gray(CONFIG_SPIRAM_SPEED);
            esp_lcd_i80_bus_config_t pins = {.dc_gpio_num = 5, .wr_gpio_num = 6, .bus_width = 8,
                .clk_src = LCD_CLK_SRC_DEFAULT, .data_gpio_nums = {7, 8, 9, 10, 11, 12, 13, 14},
                .max_transfer_bytes = 8192};
            esp_lcd_panel_io_i80_config_t link = {.cs_gpio_num = -1, .pclk_hz = 20000000,
                                                  .trans_queue_depth = 1};
            esp_lcd_i80_bus_handle_t bus;
            esp_lcd_panel_io_handle_t io;
            ESP_ERROR_CHECK(esp_lcd_new_i80_bus(&pins, &bus));
            ESP_ERROR_CHECK(esp_lcd_new_panel_io_i80(bus, &link, &io));
            esp_lcd_panel_io_tx_color(io, -1, heap_caps_aligned_calloc(64, 1, 8192,
                                                                       MALLOC_CAP_SPIRAM), 8192);
            """, '#include "esp_lcd_panel_io.h"')
        for options, words, speed in [
            ("", [], 40),
            ("CONFIG_SPIRAM_SPEED_80M=y\n", [], 80),
            ("CONFIG_SPIRAM_SPEED_80M=y\n", ["--psram-speed", "40MHz"], 40),
            ("CONFIG_SPIRAM_SPEED_40M=y\n", ["-DCONFIG_SPIRAM_SPEED=80"], 80),
        ]:
            with self.subTest(options=options, words=words):
                self.write("app/sdkconfig.defaults", "CONFIG_SPIRAM=y\n" + options)
                report = self.report("simulate", "app", "--pins", "4", *words, status=None)
                self.assertEqual(self.colors(), ["#" + f"{speed:02x}" * 3])
                self.assertEqual([finding["kind"] for finding in report["findings"]],
                                 ["underrun"] * (speed == 40))
