/* Sends a byte with a pulse in it, and then enough zeros that DMA must refill the FIFO. */
#include "driver/spi_master.h"

void app_main(void);

void app_main(void)
{
    static DMA_ATTR uint8_t bytes[256] = {0x60, [255] = 0x40};
    spi_bus_config_t bus = {.mosi_io_num = 1,
                            .miso_io_num = -1,
                            .sclk_io_num = -1,
                            .quadwp_io_num = -1,
                            .quadhd_io_num = -1};
    spi_device_interface_config_t config = {
        .clock_speed_hz = 2500000, .spics_io_num = -1, .queue_size = 1};
    spi_device_handle_t device = NULL;
    spi_transaction_t transaction = {.length = 8 * sizeof bytes, .tx_buffer = bytes};
    ESP_ERROR_CHECK(spi_bus_initialize(SPI2_HOST, &bus, SPI_DMA_CH_AUTO));
    ESP_ERROR_CHECK(spi_bus_add_device(SPI2_HOST, &config, &device));
    ESP_ERROR_CHECK(spi_device_transmit(device, &transaction));
}
