/* Declarations only, for libraries that also serve clocked LEDs. A program that calls one of them
 * fails to link. ESP-IDF's driver/spi_master.h is simulated. */
#pragma once

#include "Arduino.h"

#define SPI_HAS_TRANSACTION

#define SPI_MODE0 0
#define SPI_MODE1 1
#define SPI_MODE2 2
#define SPI_MODE3 3
#define SPI_LSBFIRST 0
#define SPI_MSBFIRST 1

#ifdef CONFIG_IDF_TARGET_ESP32
#define FSPI 1
#define HSPI 2
#define VSPI 3
#else
#define FSPI 0
#define HSPI 1
#endif

class SPISettings
{
  public:
    SPISettings(uint32_t clock_hz = 1000000, uint8_t bit_order = SPI_MSBFIRST,
                uint8_t mode = SPI_MODE0)
        : _clock(clock_hz), _bitOrder(bit_order), _dataMode(mode)
    {
    }

    uint32_t _clock;
    uint8_t _bitOrder, _dataMode;
};

class SPIClass
{
  public:
    SPIClass(uint8_t bus = HSPI);
    bool begin(int8_t sck = -1, int8_t miso = -1, int8_t mosi = -1, int8_t ss = -1);
    void end();
    void setHwCs(bool use);
    void setBitOrder(uint8_t bit_order);
    void setDataMode(uint8_t mode);
    void setFrequency(uint32_t hz);
    void setClockDivider(uint32_t divider);
    void beginTransaction(SPISettings settings);
    void endTransaction();

    uint8_t transfer(uint8_t value);
    uint16_t transfer16(uint16_t value);
    uint32_t transfer32(uint32_t value);
    void transfer(void *bytes, uint32_t count);
    void transferBytes(const uint8_t *out, uint8_t *in, uint32_t count);
    void write(uint8_t value);
    void write16(uint16_t value);
    void write32(uint32_t value);
    void writeBytes(const uint8_t *bytes, uint32_t count);
    void writePixels(const void *pixels, uint32_t bytes);
    void writePattern(const uint8_t *pattern, uint8_t bytes, uint32_t times);
};

extern SPIClass SPI;
