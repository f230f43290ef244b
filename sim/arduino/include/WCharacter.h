#pragma once

#include <ctype.h>

#define ESPSIM_LIKE_CTYPE(type, name, original)                                                    \
    inline type name(int character)                                                                \
    {                                                                                              \
        return original(character);                                                                \
    }

ESPSIM_LIKE_CTYPE(bool, isAlpha, isalpha)
ESPSIM_LIKE_CTYPE(bool, isAlphaNumeric, isalnum)
ESPSIM_LIKE_CTYPE(bool, isAscii, isascii)
ESPSIM_LIKE_CTYPE(bool, isControl, iscntrl)
ESPSIM_LIKE_CTYPE(bool, isDigit, isdigit)
ESPSIM_LIKE_CTYPE(bool, isGraph, isgraph)
ESPSIM_LIKE_CTYPE(bool, isHexadecimalDigit, isxdigit)
ESPSIM_LIKE_CTYPE(bool, isLowerCase, islower)
ESPSIM_LIKE_CTYPE(bool, isPrintable, isprint)
ESPSIM_LIKE_CTYPE(bool, isPunct, ispunct)
ESPSIM_LIKE_CTYPE(bool, isSpace, isspace)
ESPSIM_LIKE_CTYPE(bool, isUpperCase, isupper)
ESPSIM_LIKE_CTYPE(bool, isWhitespace, isblank)
ESPSIM_LIKE_CTYPE(int, toAscii, toascii)
ESPSIM_LIKE_CTYPE(int, toLowerCase, tolower)
ESPSIM_LIKE_CTYPE(int, toUpperCase, toupper)
