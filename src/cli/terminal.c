#include "terminal.h"

#include "wave/escape.h"

#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define PROGRESS_DELAY_US 400000
#define PROGRESS_INTERVAL_US 100000
#define PROGRESS_CELLS 30
#define MAX_PARAGRAPH_WIDTH 100u

static bool is_terminal(FILE *stream)
{
    return isatty(fileno(stream)) && g_strcmp0(g_getenv("TERM"), "dumb") != 0;
}

bool takes_color(FILE *stream)
{
    const char *no_color = g_getenv("NO_COLOR");
    return (!no_color || !*no_color) && is_terminal(stream);
}

char *printable(const char *text)
{
    return wave_escape(text, false);
}

void print_error_line(const char *message)
{
    g_autofree char *line = printable(message);
    fprintf(stderr, "ledsim: %s\n", line);
}

void print_styled(FILE *stream, style_t style, const char *format, ...)
{
    static const char *const codes[] = {[STYLE_HEADING] = "1",
                                        [STYLE_FAINT] = "2",
                                        [STYLE_GOOD] = "32",
                                        [STYLE_WARNING] = "33",
                                        [STYLE_BAD] = "1;31"};
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *safe = wave_escape(text, true);
    progress_clear();
    if (style != STYLE_PLAIN && takes_color(stream))
        fprintf(stream, "\033[%sm%s\033[0m", codes[style], safe);
    else
        fputs(safe, stream);
}

unsigned text_width(const char *text)
{
    unsigned width = 0;
    for (; *text; text = g_utf8_next_char(text)) {
        gunichar character = g_utf8_get_char(text);
        if (!g_unichar_iszerowidth(character))
            width += g_unichar_iswide(character) ? 2 : 1;
    }
    return width;
}

unsigned terminal_columns(void)
{
    struct winsize size;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col)
        return size.ws_col;
    return MAX_PARAGRAPH_WIDTH;
}

static unsigned paragraph_width(void)
{
    unsigned columns = terminal_columns();
    return columns >= 40 ? MIN(columns, MAX_PARAGRAPH_WIDTH) : MAX_PARAGRAPH_WIDTH;
}

void print_wrapped(unsigned column, const char *text)
{
    g_autofree char *safe = printable(text);
    /* A number stays with its unit, and an option that is to be copied with its value. */
    g_auto(GStrv) words = g_regex_split_simple(
        "(?<!give --channels|give --chipset|give --order)(?:(?<!\\d) | (?!(?:[num]s|[kM]Hz)\\b))",
        safe, 0, 0);
    unsigned limit = paragraph_width();
    unsigned at = column;
    progress_clear();
    for (char **word = words; *word; word++) {
        unsigned width = text_width(*word);
        if (word != words && at + 1 + width > limit) {
            printf("\n%*s", (int)column, "");
            at = column;
        } else if (word != words) {
            putchar(' ');
            at++;
        }
        fputs(*word, stdout);
        at += width;
    }
    putchar('\n');
}

static struct {
    gint64 due_us; /* 0 before the first call */
    bool drawn;
    const char *pinned;
} progress;

void progress_pin(const char *label)
{
    progress.pinned = label;
    if (label)
        progress_show(label, 0);
}

void progress_show(const char *label, double fraction)
{
    gint64 now_us = g_get_monotonic_time();
    if (!progress.due_us)
        progress.due_us = is_terminal(stderr) ? now_us + PROGRESS_DELAY_US : G_MAXINT64;
    if (now_us < progress.due_us)
        return;
    progress.due_us = now_us + PROGRESS_INTERVAL_US;
    progress.drawn = true;

    label = progress.pinned ? progress.pinned : label;
    fraction = progress.pinned ? 0 : CLAMP(fraction, 0, 1);
    char bar[PROGRESS_CELLS + 1] = "";
    memset(bar, '#', (size_t)(fraction * PROGRESS_CELLS));
    /* A line that wrapped could not be drawn over. */
    g_autofree char *safe = printable(label);
    g_autofree char *brief = g_utf8_substring(safe, 0, MIN(g_utf8_strlen(safe, -1), 36));
    if (fraction > 0)
        fprintf(stderr, "\r%s [%-*s] %3.0f%%\033[K", brief, PROGRESS_CELLS, bar, fraction * 100);
    else
        fprintf(stderr, "\r%s\033[K", brief);
}

void progress_clear(void)
{
    if (progress.drawn)
        fputs("\r\033[K", stderr);
    progress.drawn = false;
}
