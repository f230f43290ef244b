#include "text/bus.h"

#include <glib.h>
#include <string.h>

/* The ways to write a bus's value, likeliest first. Most tools print every digit of the width, so
 * "10" in eight bits is taken as hexadecimal unless another cell, such as "7", rules that out. */
static const struct {
    const char *names[4];
    unsigned radix;
    unsigned digit_bits; /* 0 where leading zeros may be left off */
} bus_forms[] = {
    {{"bin", "binary"}, 2, 1}, {{"hex"}, 16, 4},          {{"dec", "signed", "unsigned"}, 10, 0},
    {{"hex"}, 16, 0},          {{"bin", "binary"}, 2, 0}, {{"octal"}, 8, 0},
};
#define ALL_FORMS ((1u << G_N_ELEMENTS(bus_forms)) - 1)
#define UNSTATED_WIDTH 64u

/* Long multiplication on an array of bits. False if the number does not fit. */
static bool read_bits(const char *digits, unsigned radix, uint8_t *bits, unsigned width)
{
    uint32_t words[WAVE_MAX_BUS_BITS / 32 + 1] = {0};
    bool is_negative = radix == 10 && digits[0] == '-' && digits[1];
    for (digits += is_negative; *digits; digits++) {
        uint64_t carry = (unsigned)g_ascii_xdigit_value(*digits);
        if (carry >= radix)
            return false;
        for (unsigned i = 0; i <= width / 32; i++, carry >>= 32)
            words[i] = (uint32_t)(carry += (uint64_t)words[i] * radix);
        if (carry || words[width / 32] >> width % 32)
            return false;
    }
    /* Two's complement inverts each bit above the lowest one that is set. */
    for (unsigned i = 0, inverts = 0; i < width; i++) {
        bits[i] = (uint8_t)((words[i / 32] >> i % 32 & 1) ^ inverts);
        inverts |= is_negative & bits[i];
    }
    return true;
}

unsigned wave_bus_read(const char *cell, const wave_bus_t *bus, uint8_t *bits, unsigned *count)
{
    size_t prefix = g_ascii_strncasecmp(cell, "0x", 2) == 0 && cell[2] ? 2 : cell[0] == 'h';
    const char *digits = cell + prefix;
    size_t size = strlen(digits);
    *count = 0;
    if (strpbrk(digits, "xXzZ"))
        return strspn(digits, "0123456789abcdefABCDEFxXzZ") == size ? bus->forms : 0;
    unsigned width = bus->width ? bus->width : UNSTATED_WIDTH;
    unsigned fitting = 0;
    uint8_t unused[WAVE_MAX_BUS_BITS];
    for (unsigned i = 0; size && i < G_N_ELEMENTS(bus_forms); i++) {
        unsigned digit_bits = bus_forms[i].digit_bits;
        if (bus->forms >> i & 1 && (!prefix || bus_forms[i].radix == 16) &&
            (!digit_bits || size == (width + digit_bits - 1) / digit_bits) &&
            read_bits(digits, bus_forms[i].radix, fitting ? unused : bits, width))
            fitting |= 1u << i;
    }
    *count = fitting ? width : 0;
    return fitting;
}

wave_bus_t wave_bus_of_name(const char *name)
{
    const char *open = strrchr(name, '[');
    char *end = NULL;
    if (!open || !g_ascii_isdigit(open[1]))
        return (wave_bus_t){0};
    int first = (int)MIN(g_ascii_strtoull(open + 1, &end, 10), 1u << 20);
    const char *second = end + (g_str_has_prefix(end, "..") ? 2 : *end == ':');
    int last = (int)MIN(g_ascii_strtoull(second, &end, 10), 1u << 20);
    if (!g_ascii_isdigit(*second) || !g_str_equal(end, "]"))
        return (wave_bus_t){0};
    return (wave_bus_t){ALL_FORMS, (unsigned)ABS(first - last) + 1, last, first < last};
}

unsigned wave_bus_forms_named(const char *radix)
{
    unsigned forms = 0;
    for (unsigned i = 0; i < G_N_ELEMENTS(bus_forms); i++)
        forms |= (unsigned)g_strv_contains(bus_forms[i].names, radix) << i;
    return forms;
}
