"""The ESP-IDF component's CMake file, run with a stand-in for idf_component_register()."""
import re

from ledsim_case import SOURCE, LedsimCase
from tools import tool

SCRIPT = """cmake_minimum_required(VERSION 3.22)
function(idf_component_register)
  cmake_parse_arguments(given "" "" "SRCS;INCLUDE_DIRS;PRIV_REQUIRES" ${ARGN})
  message(STATUS "${given_SRCS}|${given_PRIV_REQUIRES}")
endfunction()
include("${COMPONENT}/CMakeLists.txt")
"""
PORTS = SOURCE / "firmware/ports"


class ComponentTest(LedsimCase):
    def register(self, *settings):
        """The names of the port files that it compiles, and the components that it requires."""
        printed = tool("cmake", f"-DCOMPONENT={SOURCE}/firmware/ledsim",
                       *(f"-D{setting}=y" for setting in settings),
                       "-P", self.write("register.cmake", SCRIPT))
        sources, components = printed.strip().split("|")
        return set(re.findall(r"/ports/(\w+)\.c", sources)), set(components.split(";"))

    def test_a_port_is_compiled_only_for_a_chip_that_has_its_peripheral(self):
        always, _ = self.register()
        self.assertLessEqual({"bus", "spi", "uart"}, always)
        self.assertEqual(self.register("CONFIG_SOC_PARLIO_SUPPORTED")[0] - always, {"parlio"})
        self.assertEqual(self.register("CONFIG_SOC_RMT_SUPPORTED")[0] - always, {"rmt"})
        self.assertEqual(self.register("CONFIG_SOC_LCD_I80_SUPPORTED")[0] - always, {"i80"})

    def test_every_port_has_a_row(self):
        settings = re.findall(r"CONFIG_\w+", (SOURCE / "firmware/sources.cmake").read_text())
        self.assertEqual(self.register(*settings)[0], {path.stem for path in PORTS.glob("*.c")})

    def test_the_requirements_do_not_depend_on_the_chip(self):
        _, components = self.register()
        self.assertLessEqual({"esp_lcd", "esp_driver_parlio", "esp_pm"}, components)
        self.assertEqual(self.register("CONFIG_SOC_PARLIO_SUPPORTED")[1], components)

    def test_the_rgb_handler_is_not_made_iram_safe_since_it_reads_flash(self):
        selected = re.findall(r"select (\w+)", (SOURCE / "firmware/ledsim/Kconfig").read_text())
        self.assertIn("UART_ISR_IN_IRAM", selected)
        self.assertNotIn("LCD_RGB_ISR_IRAM_SAFE", selected)
