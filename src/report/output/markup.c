#include "markup.h"

#include "cli/terminal.h"
#include "wave/output.h"

#include <string.h>

static void add_text(GString *out, const char *text)
{
    g_autofree char *shown = printable(text);
    g_autofree char *escaped = g_markup_escape_text(shown, -1);
    g_string_append(out, escaped);
}

void markup_add_lines(GString *out, const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line; line++) {
        if (line != lines)
            g_string_append_c(out, '\n');
        add_text(out, *line);
    }
}

/* Returns the rest of the format. */
static const char *add_argument(GString *out, const char *format, va_list *arguments)
{
    if (format[1] == 's')
        add_text(out, va_arg(*arguments, const char *));
    else if (format[1] == 'u')
        g_string_append_printf(out, "%u", va_arg(*arguments, unsigned));
    else if (format[1] == 'g')
        g_string_append_printf(out, "%.4g", va_arg(*arguments, double));
    else if (format[1] == '%')
        g_string_append_c(out, '%');
    else
        g_return_val_if_reached("");
    return format + 2;
}

void markup_add(GString *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    while (*format) {
        size_t plain = strcspn(format, "%");
        g_string_append_len(out, format, (gssize)plain);
        format = format[plain] ? add_argument(out, format + plain, &arguments) : "";
    }
    va_end(arguments);
}

bool markup_save(const GString *document, const char *path, GError **error)
{
    g_autoptr(wave_output_t) output = wave_output_open(path, error);
    if (!output)
        return false;
    fwrite(document->str, 1, document->len, wave_output_stream(output));
    return wave_output_commit(output, error);
}
