#include "wave/escape.h"

static bool is_hidden(gunichar character)
{
    bool reorders = (character >= 0x202a && character <= 0x202e) ||
                    (character >= 0x2066 && character <= 0x2069);
    return g_unichar_iscntrl(character) || reorders || character == 0x2028 || character == 0x2029 ||
           character == 0xfffe || character == 0xffff;
}

char *wave_escape(const char *text, bool keep_newlines)
{
    GString *safe = g_string_new(NULL);
    while (*text) {
        gunichar character = g_utf8_get_char_validated(text, -1);
        bool valid = g_unichar_validate(character);
        const char *next = valid ? g_utf8_next_char(text) : text + 1;
        if (valid && (!is_hidden(character) || (keep_newlines && character == '\n')))
            g_string_append_len(safe, text, next - text);
        else if (next - text == 1)
            g_string_append_printf(safe, "\\x%02x", (unsigned char)*text);
        else
            g_string_append_printf(safe, "\\u%04x", character);
        text = next;
    }
    return g_string_free(safe, FALSE);
}
