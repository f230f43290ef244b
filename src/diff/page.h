/* A comparison as a web page. It needs one that was made with `drawn_lanes`. */
#ifndef DIFF_PAGE_H
#define DIFF_PAGE_H

#include "comparison.h"

bool comparison_write_html(const comparison_t *comparison, const char *path, GError **error);

/* The rest is for pages that show several comparisons. */

/* All up to the body's start. */
void comparison_add_head(GString *out, const char *verdict, const char *subject);

/* All from the end of <main>. */
void comparison_add_foot(GString *out, const char *command);

/* Each of the lane's differences in words, with its drawing if the lane has excerpts. */
void comparison_add_lane(GString *out, const comparison_t *comparison, size_t lane);

/* drawing.c: both waveforms round one difference, one above the other. */
void comparison_add_drawing(GString *out, const comparison_t *comparison, size_t lane,
                            size_t difference);

#endif
