/* XML and HTML documents, in which users' text stays text. */
#ifndef OUTPUT_MARKUP_H
#define OUTPUT_MARKUP_H

#include <glib.h>
#include <stdbool.h>

/* Appends the format, which is markup, with only these conversions:
 *     %s  a line of text, between tags or in a quoted attribute, as printable() shows it
 *     %u  an unsigned
 *     %g  a coordinate, to four digits */
void markup_add(GString *out, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Text that keeps its line breaks. */
void markup_add_lines(GString *out, const char *text);

/* Writes the file whole, or not at all. */
bool markup_save(const GString *document, const char *path, GError **error);

#endif
