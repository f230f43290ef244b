#pragma once

#include "Printable.h"
#include "WString.h"

#include <stdarg.h>
#include <stdio.h>

#define DEC 10
#define HEX 16
#define OCT 8
#define BIN 2

class Print
{
  public:
    virtual ~Print() = default;

    virtual size_t write(uint8_t byte) = 0;
    virtual size_t write(const uint8_t *bytes, size_t count);
    size_t write(const char *text, size_t count)
    {
        return write((const uint8_t *)text, count);
    }
    size_t write(const char *text)
    {
        return text ? write(text, strlen(text)) : 0;
    }
    virtual int availableForWrite()
    {
        return 0;
    }
    virtual void flush()
    {
    }

    int getWriteError()
    {
        return write_error_;
    }
    void clearWriteError()
    {
        setWriteError(0);
    }

    size_t printf(const char *format, ...);
    size_t vprintf(const char *format, va_list arguments);

    size_t print(const char *text)
    {
        return write(text);
    }
    size_t print(const __FlashStringHelper *text)
    {
        return write((const char *)text);
    }
    size_t print(const String &text)
    {
        return write(text.c_str(), text.length());
    }
    size_t print(const Printable &thing)
    {
        return thing.printTo(*this);
    }
    size_t print(char character)
    {
        return write((uint8_t)character);
    }
    size_t print(unsigned char value, int base = DEC)
    {
        return print(0ULL + value, base);
    }
    size_t print(int value, int base = DEC)
    {
        return print(0L + value, base);
    }
    size_t print(unsigned value, int base = DEC)
    {
        return print(0ULL + value, base);
    }
    size_t print(long value, int base = DEC);
    size_t print(unsigned long value, int base = DEC)
    {
        return print(0ULL + value, base);
    }
    size_t print(long long value, int base = DEC);
    size_t print(unsigned long long value, int base = DEC);
    size_t print(double value, int decimals = 2);

    size_t println()
    {
        return print("\r\n");
    }
    template <class T, class... Format> size_t println(const T &value, Format... format)
    {
        size_t count = print(value, format...);
        return count + println();
    }

  protected:
    void setWriteError(int error = 1)
    {
        write_error_ = error;
    }

  private:
    int write_error_ = 0;
};
