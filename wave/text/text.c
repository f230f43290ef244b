#include "wave/text.h"

#include <math.h>
#include <string.h>

#define MAX_DIGITS_BEFORE_SHIFT UINT64_C(999999999999999999)
#define MAX_EXPONENT 9999
#define MAX_SCALED ((uint64_t)INT64_MAX / 2)

static bool is_digit(char letter)
{
    return letter >= '0' && letter <= '9';
}

static bool is_space(gunichar letter)
{
    /* Zero-width space, a byte-order mark left by joining files, and DOS's end-of-file mark. */
    return g_unichar_isspace(letter) || letter == 0x200b || letter == 0xfeff || letter == 0x1a;
}

char *wave_text_trim(char *text)
{
    while (*text && is_space(g_utf8_get_char(text)))
        text = g_utf8_next_char(text);
    char *end = text + strlen(text);
    while (end > text && is_space(g_utf8_get_char(g_utf8_prev_char(end))))
        end = g_utf8_prev_char(end);
    *end = '\0';
    return text;
}

char *wave_text_fold(const char *text)
{
    if (g_str_is_ascii(text))
        return g_ascii_strdown(text, -1);
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autofree char *plain = g_utf8_normalize(valid, -1, G_NORMALIZE_NFKC);
    GString *folded = g_string_new(NULL);
    for (const char *at = plain; *at; at = g_utf8_next_char(at)) {
        gunichar letter = g_unichar_tolower(g_utf8_get_char(at));
        if (letter == 0x3bc)
            letter = 'u';
        else if (letter == 0x2212 || (letter >= 0x2010 && letter <= 0x2013))
            letter = '-';
        g_string_append_unichar(folded, letter);
    }
    return g_string_free(folded, false);
}

static const char *scan_digits(const char *at, bool fraction, wave_number_t *number)
{
    uint64_t digits = number->digits;
    int exponent = number->exponent;
    for (; is_digit(*at); at++) {
        if (digits <= MAX_DIGITS_BEFORE_SHIFT) {
            digits = digits * 10 + (uint64_t)(*at - '0');
            exponent -= fraction;
        } else {
            exponent += !fraction;
        }
    }
    number->digits = digits;
    number->exponent = exponent;
    return at;
}

static const char *scan_exponent(const char *text, wave_number_t *number)
{
    if (*text != 'e' && *text != 'E')
        return text;
    const char *at = text + 1 + (text[1] == '-' || text[1] == '+');
    if (!is_digit(*at))
        return text;
    int exponent = 0;
    for (; is_digit(*at); at++)
        exponent = MIN(exponent * 10 + (*at - '0'), MAX_EXPONENT);
    number->exponent += text[1] == '-' ? -exponent : exponent;
    number->scientific = true;
    number->may_be_groups = false;
    return at;
}

/* Returns what follows the number, or NULL if the text does not begin with one. */
static const char *scan(const char *text, wave_number_t *number)
{
    *number = (wave_number_t){.negative = *text == '-'};
    const char *whole = text + (*text == '-' || *text == '+');
    const char *mark = scan_digits(whole, false, number);
    const char *end = mark;
    if (*mark == '.' || *mark == ',') {
        number->mark = *mark;
        end = scan_digits(mark + 1, true, number);
        number->may_be_groups = end - mark == 4 && mark - whole <= 3 && *whole > '0';
    }
    if (end - whole == (number->mark != 0))
        return NULL;
    return scan_exponent(end, number);
}

/* A space before three digits sets off a group, as in "4.647 800 ms", and can mean nothing else. */
static void join_groups(char *text)
{
    char *out = text;
    for (const char *in = text; *in; in++) {
        if (*in != ' ' || out == text || !is_digit(out[-1]) || strspn(in + 1, "0123456789") != 3)
            *out++ = *in;
    }
    *out = '\0';
}

static bool parse_folded(char *text, wave_number_t *number)
{
    join_groups(text);
    const char *unit = scan(text, number);
    if (!unit)
        return false;
    unit += strspn(unit, " ");
    return unit[strspn(unit, "abcdefghijklmnopqrstuvwxyz/")] == '\0' &&
           g_strlcpy(number->unit, unit, sizeof number->unit) < sizeof number->unit;
}

bool wave_number_parse(const char *text, wave_number_t *number)
{
    const char *rest = scan(text, number);
    if (rest && !*rest)
        return true;
    if (!rest && g_str_is_ascii(text))
        return false;
    g_autofree char *folded = wave_text_fold(text);
    return parse_folded(folded, number);
}

/* `power` is from 0 to 19. */
static uint64_t power_of_ten(int power)
{
    static const uint64_t small[] = {1,      10,      100,      1000,      10000,
                                     100000, 1000000, 10000000, 100000000, 1000000000};
    return power < 10 ? small[power] : small[power - 10] * UINT64_C(10000000000);
}

double wave_number_value(const wave_number_t *number)
{
    int size = ABS(number->exponent);
    double scale = size <= 19 ? (double)power_of_ten(size) : pow(10, MIN(size, 280));
    double digits = (double)number->digits;
    double value = number->exponent < 0 ? digits / scale : digits * scale;
    return number->negative ? -value : value;
}

bool wave_number_scale(const wave_number_t *number, int power, int64_t *value)
{
    uint64_t size = 0;
    power += number->exponent;
    if (power < 0 && power >= -19) {
        uint64_t divisor = power_of_ten(-power);
        size = number->digits / divisor + (number->digits % divisor >= divisor / 2);
    } else if (power >= 0 && number->digits) {
        if (power > 19 || !g_uint64_checked_mul(&size, number->digits, power_of_ten(power)))
            return false;
    }
    if (size > MAX_SCALED)
        return false;
    *value = number->negative ? -(int64_t)size : (int64_t)size;
    return true;
}
