#pragma once

#include "Print.h"

class Stream : public Print
{
  public:
    virtual int available() = 0;
    /* These give -1 when there is nothing to read. */
    virtual int read() = 0;
    virtual int peek() = 0;

    /* The calls below wait so long for each byte. */
    void setTimeout(unsigned long ms)
    {
        _timeout = ms;
    }
    unsigned long getTimeout()
    {
        return _timeout;
    }

    virtual size_t readBytes(char *bytes, size_t count)
    {
        return readUntil(-1, bytes, count);
    }
    virtual size_t readBytes(uint8_t *bytes, size_t count)
    {
        return readBytes((char *)bytes, count);
    }
    size_t readBytesUntil(char end, char *bytes, size_t count)
    {
        return readUntil((uint8_t)end, bytes, count);
    }
    size_t readBytesUntil(char end, uint8_t *bytes, size_t count)
    {
        return readBytesUntil(end, (char *)bytes, count);
    }
    virtual String readString()
    {
        return readUntil(-1);
    }
    String readStringUntil(char end)
    {
        return readUntil((uint8_t)end);
    }
    long parseInt()
    {
        return readNumber("").toInt();
    }
    float parseFloat()
    {
        return readNumber(".").toFloat();
    }

  protected:
    int timedRead()
    {
        return timedPeek() < 0 ? -1 : read();
    }
    int timedPeek();

    unsigned long _timeout = 1000;

  private:
    size_t readUntil(int end, char *bytes, size_t count);
    String readUntil(int end);
    String readNumber(const char *also);
};
