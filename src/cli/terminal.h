/* Text for people: colour, progress and tables. Colour and progress appear only on a terminal. */
#ifndef CLI_TERMINAL_H
#define CLI_TERMINAL_H

#include <glib.h>
#include <stdbool.h>
#include <stdio.h>

typedef enum {
    STYLE_PLAIN,
    STYLE_HEADING,
    STYLE_FAINT,
    STYLE_GOOD,
    STYLE_WARNING,
    STYLE_BAD,
} style_t;

bool takes_color(FILE *stream);

/* Of standard output; 100 where that is no terminal. */
unsigned terminal_columns(void);

/* Prints in a style. Control characters but the newline, and bytes that are not UTF-8, are shown
 * as escapes, so a name from a file cannot drive the terminal. */
void print_styled(FILE *stream, style_t style, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* The same escapes, newlines included, for a name that must stay on its line. */
char *printable(const char *text);

/* An error as the command reports it: one line on standard error. */
void print_error_line(const char *message);

/* The columns that printable text takes. */
unsigned text_width(const char *text);

/* Prints a paragraph to standard output, wrapped at spaces. The cursor is at `column`, and later
 * lines are indented to it. */
void print_wrapped(unsigned column, const char *text);

/* Draws a bar on standard error, once a job has run for a moment. Cheap to call often. */
void progress_show(const char *label, double fraction);
void progress_clear(void);

/* Shows this label in place of the bars of the many small jobs that follow, until it is NULL. The
 * label must last until then. */
void progress_pin(const char *label);

/* Columns sized to their cells. */
typedef struct text_table text_table_t;

/* A letter for each column: 'l' aligns it left, and 'r' right. */
text_table_t *text_table_new(const char *alignment);
/* Fills the next cell, row by row. */
void text_table_add(text_table_t *table, style_t style, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* Fills a row with headings, which are separated by '|'. */
void text_table_headings(text_table_t *table, const char *headings);
void text_table_print(const text_table_t *table);
void text_table_free(text_table_t *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(text_table_t, text_table_free)

#endif
