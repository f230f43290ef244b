/* Files with given content for the readers to open, and a check of their refusals. */
#ifndef SCRATCH_H
#define SCRATCH_H

#include "testing.h"

#include <glib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* The path of a file in memory, which lasts until the next call. */
static inline const char *scratch_bytes(const char *bytes, size_t size)
{
    static int descriptor = -1;
    static char path[32];
    if (descriptor >= 0)
        close(descriptor);
    descriptor = memfd_create("scratch", 0);
    assert_int_equal(write(descriptor, bytes, size), size);
    g_snprintf(path, sizeof path, "/proc/self/fd/%d", descriptor);
    return path;
}

static inline const char *scratch_text(const char *text)
{
    return scratch_bytes(text, strlen(text));
}

/* The text as it would be saved in another encoding, by iconv's name. */
static inline const char *scratch_encoded(const char *text, const char *encoding)
{
    size_t size = 0;
    g_autofree char *bytes = g_convert(text, -1, encoding, "UTF-8", NULL, &size, NULL);
    assert_non_null(bytes);
    return scratch_bytes(bytes, size);
}

/* A file's text, and a part of the message with which it must be refused. */
typedef struct {
    const char *text, *message;
} refusal_t;

static inline void assert_says(const GError *error, const char *part)
{
    if (!error || !strstr(error->message, part) || strchr(error->message, '\n'))
        fail_msg("wanted \"%s\" in \"%s\"", part, error ? error->message : "(no error)");
}

#endif
