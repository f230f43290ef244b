#include "Print.h"

#include <math.h>

/* Arduino prints "ovf" for a larger number. */
#define MAX_PRINTED 4294967040.0

size_t Print::write(const uint8_t *bytes, size_t count)
{
    size_t written = 0;
    for (size_t i = 0; i < count; i++)
        written += write(bytes[i]);
    return written;
}

size_t Print::vprintf(const char *format, va_list arguments)
{
    char *text = nullptr;
    int length = vasprintf(&text, format, arguments);
    if (length < 0)
        return 0;
    size_t written = write(text, (size_t)length);
    free(text);
    return written;
}

size_t Print::printf(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t written = vprintf(format, arguments);
    va_end(arguments);
    return written;
}

/* In other bases a negative number is its two's complement, of 32 bits for the chip's long. */
size_t Print::print(long value, int base)
{
    return base == DEC || value != (int32_t)value ? print(0LL + value, base)
                                                  : print((uint32_t)value, base);
}

size_t Print::print(long long value, int base)
{
    return base == DEC ? print(String(value)) : print((unsigned long long)value, base);
}

size_t Print::print(unsigned long long value, int base)
{
    if (!base)
        return write((uint8_t)value);
    String text(value, (unsigned char)(base < 2 ? DEC : base));
    text.toUpperCase();
    return print(text);
}

size_t Print::print(double value, int decimals)
{
    if (fabs(value) > MAX_PRINTED)
        return print(isinf(value) ? "inf" : "ovf");
    String text(isnan(value) ? NAN : value, (unsigned)(uint8_t)decimals);
    text.trim();
    return print(text);
}
