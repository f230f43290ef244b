/* The encodings in which text arrives, and their conversion to UTF-8. */
#ifndef WAVE_TEXT_ENCODING_H
#define WAVE_TEXT_ENCODING_H

#include "wave/source.h"

typedef struct {
    unsigned unit_size; /* 1 for UTF-8 and the code pages, 2 for UTF-16, 4 for UTF-32 */
    bool big_endian;
    unsigned mark_size; /* of the byte-order mark that the text begins with, if any */
} wave_encoding_t;

wave_encoding_t wave_encoding_detect(wave_bytes_t head);

/* Appends whole characters, and returns how many bytes they took. Wide text becomes UTF-8. Other
 * text is copied as it is, since only a whole line can tell whether it is UTF-8. */
size_t wave_encoding_append(wave_encoding_t encoding, wave_bytes_t bytes, GString *text);

/* For a format that is parsed byte by byte. The source then gives UTF-8, from its start. */
bool wave_source_to_utf8(wave_source_t *source, wave_encoding_t encoding, GError **error);

/* Converts a line that is not valid UTF-8 into `text`. It is read as Windows-1252 where that gives
 * plausible words. Nothing tells the other code pages apart, so their bytes become escapes such as
 * \xC4. */
void wave_encoding_from_code_page(const char *line, GString *text);

#endif
