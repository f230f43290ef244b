#pragma once

#include "pgmspace.h"

#include <ctype.h>
#include <stdlib.h>

class __FlashStringHelper;
#define FPSTR(text) (reinterpret_cast<const __FlashStringHelper *>(text))
#define F(text) FPSTR(text)

class String
{
  public:
    String(const char *text = "");
    String(const char *text, unsigned length);
    String(const uint8_t *text, unsigned length) : String((const char *)text, length)
    {
    }
    String(const __FlashStringHelper *text) : String((const char *)text)
    {
    }
    String(const String &other) : String(other.c_str(), other.length())
    {
    }
    explicit String(char character) : String(&character, 1)
    {
    }
    explicit String(unsigned char value, unsigned char base = 10) : String(0ULL + value, base)
    {
    }
    explicit String(int value, unsigned char base = 10);
    explicit String(unsigned value, unsigned char base = 10) : String(0ULL + value, base)
    {
    }
    explicit String(long value, unsigned char base = 10) : String(0LL + value, base)
    {
    }
    explicit String(unsigned long value, unsigned char base = 10) : String(0ULL + value, base)
    {
    }
    explicit String(long long value, unsigned char base = 10);
    explicit String(unsigned long long value, unsigned char base = 10);
    explicit String(double value, unsigned decimals = 2);
    explicit String(float value, unsigned decimals = 2) : String((double)value, decimals)
    {
    }
    ~String()
    {
        free(buffer_);
    }
    String &operator=(const String &other);

    const char *c_str() const
    {
        return buffer_;
    }
    unsigned length() const
    {
        return length_;
    }
    bool isEmpty() const
    {
        return !length_;
    }
    /* It tells whether the string has memory, and not whether it is empty. */
    explicit operator bool() const
    {
        return true;
    }
    bool reserve(unsigned length);
    void clear()
    {
        remove(0);
    }
    char *begin()
    {
        return buffer_;
    }
    char *end()
    {
        return buffer_ + length_;
    }
    const char *begin() const
    {
        return buffer_;
    }
    const char *end() const
    {
        return buffer_ + length_;
    }

    /* Past the end they read 0, and write nowhere. */
    char charAt(unsigned index) const
    {
        return index < length_ ? buffer_[index] : '\0';
    }
    void setCharAt(unsigned index, char character)
    {
        (*this)[index] = character;
    }
    char operator[](unsigned index) const
    {
        return charAt(index);
    }
    char &operator[](unsigned index);
    void toCharArray(char *copy, unsigned size, unsigned from = 0) const;
    void getBytes(unsigned char *copy, unsigned size, unsigned from = 0) const
    {
        toCharArray((char *)copy, size, from);
    }

    /* These take whatever a String can be made from. */
    bool concat(const char *text, unsigned length);
    bool concat(const uint8_t *text, unsigned length)
    {
        return concat((const char *)text, length);
    }
    bool concat(const String &other)
    {
        return concat(other.buffer_, other.length_);
    }
    template <class T> auto concat(T value) -> decltype(String(value), true)
    {
        return concat(static_cast<const String &>(String(value)));
    }
    template <class T> String &operator+=(T value)
    {
        concat(value);
        return *this;
    }
    template <class T> auto operator=(T value) -> decltype(String(value), *this)
    {
        return *this = static_cast<const String &>(String(value));
    }

    int compareTo(const String &other) const
    {
        return strcmp(buffer_, other.buffer_);
    }
    bool equals(const String &other) const
    {
        return length_ == other.length_ && !compareTo(other);
    }
    bool equalsIgnoreCase(const String &other) const
    {
        return !strcasecmp(buffer_, other.buffer_);
    }
    bool startsWith(const String &part, unsigned from = 0) const;
    bool endsWith(const String &part) const
    {
        return part.length_ <= length_ && startsWith(part, length_ - part.length_);
    }
    friend bool operator==(const String &a, const String &b)
    {
        return a.equals(b);
    }
    friend bool operator!=(const String &a, const String &b)
    {
        return !a.equals(b);
    }
    friend bool operator<(const String &a, const String &b)
    {
        return a.compareTo(b) < 0;
    }
    friend bool operator>(const String &a, const String &b)
    {
        return b < a;
    }
    friend bool operator<=(const String &a, const String &b)
    {
        return !(b < a);
    }
    friend bool operator>=(const String &a, const String &b)
    {
        return !(a < b);
    }

    /* These give -1 if there is none. */
    int indexOf(const String &part, unsigned from = 0) const;
    int indexOf(char character, unsigned from = 0) const
    {
        return indexOf(String(character), from);
    }
    int lastIndexOf(const String &part, unsigned from = ~0U) const;
    int lastIndexOf(char character, unsigned from = ~0U) const
    {
        return lastIndexOf(String(character), from);
    }
    String substring(unsigned from, unsigned to) const;
    String substring(unsigned from) const
    {
        return substring(from, length_);
    }

    void replace(const String &part, const String &with);
    void replace(char part, char with)
    {
        replace(String(part), String(with));
    }
    void remove(unsigned from, unsigned count = ~0U);
    void toLowerCase();
    void toUpperCase();
    void trim();

    long toInt() const;
    float toFloat() const
    {
        return (float)toDouble();
    }
    double toDouble() const
    {
        return atof(buffer_);
    }

  private:
    char *buffer_ = nullptr; /* never null once constructed, and ends in a zero */
    unsigned length_ = 0, capacity_ = 0;
};

/* The type of a sum. Any value converts to it, so a sum needs a String on only one side. */
class StringSumHelper : public String
{
  public:
    template <class T, class = decltype(String(*(T *)nullptr))>
    StringSumHelper(T value) : String(value)
    {
    }
};

StringSumHelper operator+(const StringSumHelper &left, const StringSumHelper &right);

extern const String emptyString;
