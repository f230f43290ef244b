#include "WString.h"

#include "stdlib_noniso.h"

#include <float.h>

/* Room for a sign, 64 binary digits and the zero at the end. */
#define INTEGER_CHARS 66

const String emptyString;

String::String(const char *text) : String(text, text ? (unsigned)strlen(text) : 0)
{
}

String::String(const char *text, unsigned length)
{
    concat(text ? text : "", text ? length : 0);
}

String::String(int value, unsigned char base)
{
    char text[INTEGER_CHARS];
    concat(itoa(value, text, base));
}

String::String(long long value, unsigned char base)
{
    char text[INTEGER_CHARS];
    concat(lltoa(value, text, base));
}

String::String(unsigned long long value, unsigned char base)
{
    char text[INTEGER_CHARS];
    concat(ulltoa(value, text, base));
}

String::String(double value, unsigned decimals)
{
    reserve(DBL_MAX_10_EXP + decimals + 3);
    length_ = (unsigned)strlen(dtostrf(value, (int)decimals + 2, decimals, buffer_));
}

String &String::operator=(const String &other)
{
    if (this != &other) {
        clear();
        concat(other);
    }
    return *this;
}

bool String::reserve(unsigned length)
{
    if (buffer_ && length <= capacity_)
        return true;
    char *larger = (char *)realloc(buffer_, (size_t)length + 1);
    if (!larger)
        return false;
    buffer_ = larger;
    buffer_[length_] = '\0';
    capacity_ = length;
    return true;
}

bool String::concat(const char *text, unsigned length)
{
    /* The text may be part of this string, whose buffer is about to move. */
    uintptr_t offset = (uintptr_t)text - (uintptr_t)buffer_;
    if (!text || !reserve(length_ + length))
        return false;
    memcpy(end(), offset < length_ ? buffer_ + offset : text, length);
    length_ += length;
    *end() = '\0';
    return true;
}

StringSumHelper operator+(const StringSumHelper &left, const StringSumHelper &right)
{
    StringSumHelper sum(left);
    sum.concat(right);
    return sum;
}

char &String::operator[](unsigned index)
{
    static char nowhere;
    nowhere = '\0';
    return index < length_ ? buffer_[index] : nowhere;
}

void String::toCharArray(char *copy, unsigned size, unsigned from) const
{
    if (!copy || !size)
        return;
    String part = substring(from);
    part.remove(size - 1);
    memcpy(copy, part.buffer_, part.length_ + 1);
}

bool String::startsWith(const String &part, unsigned from) const
{
    return from <= length_ && part.length_ <= length_ - from &&
           !memcmp(buffer_ + from, part.buffer_, part.length_);
}

int String::indexOf(const String &part, unsigned from) const
{
    for (unsigned at = from; at < length_; at++) {
        if (startsWith(part, at))
            return (int)at;
    }
    return -1;
}

int String::lastIndexOf(const String &part, unsigned from) const
{
    for (unsigned after = from < length_ ? from + 1 : length_; part.length_ && after; after--) {
        if (startsWith(part, after - 1))
            return (int)after - 1;
    }
    return -1;
}

String String::substring(unsigned from, unsigned to) const
{
    if (from > to)
        return substring(to, from);
    if (from >= length_)
        return String();
    return String(buffer_ + from, (to < length_ ? to : length_) - from);
}

void String::replace(const String &part, const String &with)
{
    String result;
    for (unsigned at = 0; at < length_;) {
        bool is_found = part.length_ && startsWith(part, at);
        result.concat(is_found ? with : String(buffer_[at]));
        at += is_found ? part.length_ : 1;
    }
    *this = result;
}

void String::remove(unsigned from, unsigned count)
{
    if (from >= length_)
        return;
    unsigned kept = count < length_ - from ? length_ - from - count : 0;
    memmove(buffer_ + from, end() - kept, kept + 1);
    length_ = from + kept;
}

void String::toLowerCase()
{
    for (char &character : *this)
        character = (char)tolower((uint8_t)character);
}

void String::toUpperCase()
{
    for (char &character : *this)
        character = (char)toupper((uint8_t)character);
}

void String::trim()
{
    while (length_ && isspace((uint8_t)end()[-1]))
        remove(length_ - 1);
    remove(0, (unsigned)strspn(buffer_, " \t\n\v\f\r"));
}

/* It stops at the limits of the chip's long. */
long String::toInt() const
{
    long long value = strtoll(buffer_, nullptr, 10);
    return value < INT32_MIN ? INT32_MIN : value > INT32_MAX ? INT32_MAX : (long)value;
}
