/* Declarations only, for graphics libraries that also serve I2C displays. A program that calls one
 * of them fails to link. */
#pragma once

#include "Arduino.h"

#define I2C_BUFFER_LENGTH 128

class TwoWire : public Stream
{
  public:
    TwoWire(uint8_t bus);
    bool begin(int sda = -1, int scl = -1, uint32_t hz = 0);
    bool end();
    bool setClock(uint32_t hz);
    uint32_t getClock();
    void beginTransmission(uint8_t address);
    uint8_t endTransmission(bool stop = true);
    size_t requestFrom(uint8_t address, size_t count, bool stop = true);

    using Print::write;
    size_t write(uint8_t byte) override;
    int available() override;
    int read() override;
    int peek() override;
};

extern TwoWire Wire;
