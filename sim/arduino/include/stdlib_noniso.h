/* Numbers as text. Each returns `text`. Digits past 9 are lower case. */
#pragma once

#include "espsim_base.h"

ESPSIM_BEGIN_C

/* In any base but 10, itoa gives a negative number's two's complement. */
char *itoa(int value, char *text, int base);
char *utoa(unsigned value, char *text, int base);
char *ltoa(long value, char *text, int base);
char *ultoa(unsigned long value, char *text, int base);
char *lltoa(long long value, char *text, int base);
char *ulltoa(unsigned long long value, char *text, int base);
char *dtostrf(double value, int width, unsigned decimals, char *text);

ESPSIM_END_C
