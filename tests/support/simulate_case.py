"""A test case for `ledsim simulate`, with a cache of its own and a small driver to build on."""
import os
import tempfile
from unittest import mock

from ledsim_case import LedsimCase

# send() puts bytes on GPIO4 through SPI, as three slots of 400 ns for each bit.
DRIVER = """
#include "driver/spi_master.h"
#include "esp_log.h"
#include "esp_timer.h"
#include "freertos/semphr.h"
#include <string.h>

static inline void send(const uint8_t *bytes, size_t count)
{
    static spi_device_handle_t device;
    static uint8_t slots[3000];
    if (!device) {
        spi_bus_config_t bus = {.mosi_io_num = 4, .miso_io_num = -1, .sclk_io_num = -1,
                                .quadwp_io_num = -1, .quadhd_io_num = -1};
        spi_device_interface_config_t link = {.clock_speed_hz = 2500000, .spics_io_num = -1,
                                              .queue_size = 1};
        ESP_ERROR_CHECK(spi_bus_initialize(SPI2_HOST, &bus, SPI_DMA_CH_AUTO));
        ESP_ERROR_CHECK(spi_bus_add_device(SPI2_HOST, &link, &device));
    }
    memset(slots, 0, sizeof slots);
    for (size_t slot = 0; slot < 24 * count; slot++)
        if (slot % 3 == 0 || (slot % 3 == 1 && bytes[slot / 24] << slot / 3 % 8 & 0x80))
            slots[slot / 8] |= 0x80 >> slot % 8;
    spi_transaction_t transfer = {.length = 24 * count, .tx_buffer = slots};
    ESP_ERROR_CHECK(spi_device_transmit(device, &transfer));
}

static inline void show_gray(uint8_t level)
{
    const uint8_t pixel[] = {level, level, level};
    send(pixel, 3);
    esp_rom_delay_us(400);
}
"""


class SimulateCase(LedsimCase):
    def setUp(self):
        super().setUp()
        cache = tempfile.TemporaryDirectory()
        self.addCleanup(cache.cleanup)
        self.cache = cache.name
        environment = mock.patch.dict(os.environ, XDG_CACHE_HOME=self.cache)
        environment.start()
        self.addCleanup(environment.stop)

    def program(self, body, before="", name="main.c"):
        """Writes the driver and an app_main, and returns the file's name."""
        linkage = "" if name.endswith(".c") else 'extern "C" '
        self.write(name, f"{DRIVER}{before}\n{linkage}void app_main(void) {{\n{body}\n}}\n")
        return name

    def colors(self, capture="ledsim.vcd"):
        rows = self.ledsim("decode", capture).stdout.splitlines()[1:]
        return [row.split(",")[-1] for row in rows]

    def grays(self, *words):
        """The level of each pixel that a simulation sends, which must pass."""
        self.ledsim("simulate", *words)
        return [int(color[-2:], 16) for color in self.colors()]
