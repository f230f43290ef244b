#include "stdlib_noniso.h"

#include <math.h>

static const char digits[] = "0123456789abcdefghijklmnopqrstuvwxyz";

char *ulltoa(unsigned long long value, char *text, int base)
{
    size_t length = 0;
    if (base >= 2 && base < (int)sizeof digits) {
        for (unsigned long long rest = value; rest || !length; rest /= (unsigned)base)
            length++;
    }
    text[length] = '\0';
    for (; length; value /= (unsigned)base)
        text[--length] = digits[value % (unsigned)base];
    return text;
}

char *lltoa(long long value, char *text, int base)
{
    unsigned long long bits = (unsigned long long)value;
    text[0] = '-';
    ulltoa(value < 0 ? -bits : bits, text + (value < 0), base);
    return text;
}

char *ultoa(unsigned long value, char *text, int base)
{
    return ulltoa(value, text, base);
}

char *ltoa(long value, char *text, int base)
{
    return lltoa(value, text, base);
}

char *utoa(unsigned value, char *text, int base)
{
    return ulltoa(value, text, base);
}

char *itoa(int value, char *text, int base)
{
    return base == 10 ? lltoa(value, text, base) : utoa((unsigned)value, text, base);
}

/* Arduino rounds a half away from zero, and printf rounds it to even. */
char *dtostrf(double value, int width, unsigned decimals, char *text)
{
    double nudged = isfinite(value) ? nextafter(value, value * 2) : value;
    sprintf(text, "%*.*f", width, (int)decimals,
            fabs(value) < 1e9 && decimals < 7 ? nudged : value);
    return text;
}
