/* XML and HTML documents, in which users' text stays text. */
#ifndef OUTPUT_MARKUP_H
#define OUTPUT_MARKUP_H

#include <glib.h>
#include <stdbool.h>

/* Appends the format, which is markup, with only these conversions:
 *     %s  text, between tags or in a quoted attribute; what XML cannot hold is shown as escapes
 *     %u  an unsigned
 *     %g  a coordinate, to four digits */
void markup_add(GString *out, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Writes the file whole, or not at all. */
bool markup_save(const GString *document, const char *path, GError **error);

#endif
