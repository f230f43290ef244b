/* The console. What it sends goes to the program's output, and it never receives anything. */
#pragma once

#include "Stream.h"
#include "esp32-hal.h"

#define SERIAL_8N1 0x800001c

class HardwareSerial : public Stream
{
  public:
    /* As on the chip, nothing is sent before this, and a write waits for room in the FIFO. */
    void begin(unsigned long baud, uint32_t format = SERIAL_8N1);
    void end()
    {
        baud_ = 0;
    }
    uint32_t baudRate()
    {
        return baud_;
    }
    operator bool() const;

    int available() override;
    int read() override
    {
        return peek();
    }
    int peek() override;

    using Print::write;
    size_t write(uint8_t byte) override;
    size_t write(int byte)
    {
        return write((uint8_t)byte);
    }
    size_t write(unsigned byte)
    {
        return write((uint8_t)byte);
    }
    size_t write(long byte)
    {
        return write((uint8_t)byte);
    }
    size_t write(unsigned long byte)
    {
        return write((uint8_t)byte);
    }
    int availableForWrite() override;
    void flush() override;

    /* The log always goes where the console does. */
    void setDebugOutput(bool)
    {
    }

  private:
    int64_t byteTimeNs() const;

    uint32_t baud_ = 0;
    int64_t idle_at_ns_ = 0; /* when the last byte in the FIFO will have left */
};

extern HardwareSerial Serial0;
#define Serial Serial0
