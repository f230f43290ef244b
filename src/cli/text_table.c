#include <string.h>

#include "terminal.h"

#define COLUMN_GAP 2
#define LINE_COLUMNS 80

typedef struct {
    char *text;
    style_t style;
} cell_t;

struct text_table {
    const char *alignment;
    GArray *cells; /* of cell_t, row by row */
};

static void clear_cell(gpointer cell)
{
    g_free(((cell_t *)cell)->text);
}

text_table_t *text_table_new(const char *alignment)
{
    text_table_t *table = g_new(text_table_t, 1);
    table->alignment = g_intern_string(alignment);
    table->cells = g_array_new(FALSE, FALSE, sizeof(cell_t));
    g_array_set_clear_func(table->cells, clear_cell);
    return table;
}

void text_table_add(text_table_t *table, style_t style, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    cell_t cell = {printable(text), style};
    g_array_append_val(table->cells, cell);
}

void text_table_headings(text_table_t *table, const char *headings)
{
    g_auto(GStrv) names = g_strsplit(headings, "|", -1);
    for (char **name = names; *name; name++)
        text_table_add(table, STYLE_HEADING, "%s", *name);
}

/* A table closes up where that alone keeps its rows from wrapping on a narrow terminal. */
static unsigned column_gap(const unsigned *widths, size_t columns)
{
    size_t text = 0;
    for (size_t i = 0; i < columns; i++)
        text += widths[i];
    size_t gaps = columns - 1;
    return text + gaps * COLUMN_GAP > LINE_COLUMNS && text + gaps <= LINE_COLUMNS ? 1 : COLUMN_GAP;
}

void text_table_print(const text_table_t *table)
{
    size_t columns = strlen(table->alignment);
    const cell_t *cells = (const cell_t *)(void *)table->cells->data;
    unsigned *widths = g_malloc0_n(columns, sizeof *widths);
    for (guint i = 0; i < table->cells->len; i++)
        widths[i % columns] = MAX(widths[i % columns], text_width(cells[i].text));

    /* Padding is printed only when text follows it, so that no line ends in spaces. */
    unsigned padding = 0;
    unsigned gap = column_gap(widths, columns);
    progress_clear();
    for (guint i = 0; i < table->cells->len; i++) {
        size_t column = i % columns;
        unsigned spare = widths[column] - text_width(cells[i].text);
        bool to_right = table->alignment[column] == 'r';
        padding += to_right ? spare : 0;
        if (*cells[i].text) {
            printf("%*s", (int)padding, "");
            print_styled(stdout, cells[i].style, "%s", cells[i].text);
            padding = 0;
        }
        padding += (to_right ? 0 : spare) + gap;
        if (column + 1 == columns || i + 1 == table->cells->len) {
            putchar('\n');
            padding = 0;
        }
    }
    g_free(widths);
}

void text_table_free(text_table_t *table)
{
    if (!table)
        return;
    g_array_unref(table->cells);
    g_free(table);
}
