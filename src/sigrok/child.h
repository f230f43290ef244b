/* Reads a file through libsigrok in a process of its own, which sends the edges down a pipe.
 *
 * libsigrok's input modules trust their files, so a damaged one can crash them. They also push
 * their samples, whereas a wave_format_t must give them on request. */
#ifndef SIGROK_CHILD_H
#define SIGROK_CHILD_H

#include "formats.h"

typedef enum {
    MESSAGE_CHANNEL, /* its name, and in `value` its first level; one for each */
    MESSAGE_BEGIN,   /* `value` is the sample rate */
    MESSAGE_CHANGES, /* wave_change_t, and in `value` how many bytes of the file were read */
    MESSAGE_END,     /* `value` is the time */
    MESSAGE_ERROR,   /* the reason */
} message_kind_t;

typedef struct {
    message_kind_t kind;
    uint64_t value;
    GByteArray *body; /* text has its NUL */
} message_t;

typedef struct sigrok_child sigrok_child_t;

sigrok_child_t *sigrok_child_start(const wave_capture_t *capture, const foreign_file_t *file,
                                   GError **error);
/* `child` may be NULL. */
void sigrok_child_stop(sigrok_child_t *child);

/* The next message, which lasts until the next call. NULL in place of MESSAGE_ERROR, and where the
 * child has died. */
const message_t *sigrok_child_receive(sigrok_child_t *child, GError **error);

#endif
