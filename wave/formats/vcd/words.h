/* A VCD as words between white space. */
#ifndef WAVE_VCD_WORDS_H
#define WAVE_VCD_WORDS_H

#include "wave/source.h"

/* Identifiers are made of the printable ASCII characters. */
#define VCD_FIRST_CODE '!'
#define VCD_CODE_COUNT 94u

static inline bool vcd_is_space(uint8_t byte)
{
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

/* The next word, which lasts until the source is next used. Its size is 0 at the file's end. */
bool vcd_next_word(wave_source_t *source, wave_bytes_t *word, GError **error);

bool vcd_word_is(wave_bytes_t word, const char *text);

/* Takes the words up to a section's $end, and gives them with a space between each. Where `text` is
 * NULL it only skips them. */
bool vcd_read_section(wave_source_t *source, GString *text, GError **error);

/* Sets the error, with the line that the source has reached. The source cannot be read on
 * afterwards. */
void vcd_error(wave_source_t *source, GError **error, wave_error_t code, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
#define VCD_FAIL(source, error, ...)                                                               \
    (vcd_error((source), (error), WAVE_ERROR_DAMAGED, __VA_ARGS__), false)
#define VCD_FAIL_LIMIT(source, error, ...)                                                         \
    (vcd_error((source), (error), WAVE_ERROR_LIMIT, __VA_ARGS__), false)

/* The start of a word, for "%.*s" in a message. */
#define VCD_QUOTE(word) (int)MIN((word).size, 40u), (const char *)(word).data

#endif
