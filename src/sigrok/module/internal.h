/* What the module's files share. The calls that module.h offers are described there. */
#ifndef SIGROK_INTERNAL_H
#define SIGROK_INTERNAL_H

#include "module.h"

#include <libsigrok/libsigrok.h>

/* Sets the error and yields false. It is a macro so that static analysis can see the false. */
#define SIGROK_FAIL(error, ...) (g_set_error((error), SIGROK_ERROR, 0, __VA_ARGS__), false)

/* log.c: both libraries give their reasons only to a log, which is kept off the terminal. */

int log_message(void *unused, int level, const char *format, va_list arguments) G_GNUC_PRINTF(3, 0);
/* The first error logged since the last call, with any advice on it, or else `fallback`. It lasts
 * until the next call. */
const char *log_take_reason(const char *fallback);
/* Also hands each message to `listener`, until that is set to NULL. */
void log_listen(void (*listener)(void *context, const char *message), void *context);

/* feed.c: hands a session's packets to a receiver. */

typedef struct {
    sigrok_receiver_t *receiver;
    uint64_t samplerate_hz;
    bool begun;
    bool frame_ended; /* what follows a frame is not continuous with it, and is left out */
    bool ended;
    GError *error;
} feed_t;

/* Starts libsigrok, and none of its drivers. */
struct sr_context *feed_open_library(GError **error);
/* A session that feeds `feed`. */
struct sr_session *feed_open_session(struct sr_context *library, feed_t *feed);
/* Ends the session. False if the receiver failed. */
bool feed_close_session(struct sr_session *session, feed_t *feed, GError **error);

/* file.c */

bool file_read(const sigrok_file_t *file, sigrok_receiver_t *receiver, GError **error);

/* device.c and acquire.c */

struct sigrok_device {
    struct sr_context *library;
    struct sr_dev_driver *driver;
    struct sr_dev_inst *instance; /* NULL until it is open */
    char *title;
    GPtrArray *channels; /* the logic ones */
    GPtrArray *names;
};

char **device_list_drivers(GError **error);
sigrok_device_t *device_open(const char *driver, const char *const *options, GError **error);
const char *device_title(const sigrok_device_t *device);
const char *const *device_channels(const sigrok_device_t *device);
bool device_disable(sigrok_device_t *device, size_t channel, GError **error);
void device_close(sigrok_device_t *device);
bool device_acquire(sigrok_device_t *device, const sigrok_acquisition_t *acquisition,
                    sigrok_receiver_t *receiver, GError **error);

/* driver_option.c */

/* Reads a driver's option, KEY=VALUE. The caller must unref the setting's data. */
bool driver_option_parse(const char *text, struct sr_config *setting, GError **error);

/* decode.c */

sigrok_decoder_t *decoder_new(const char *name, uint64_t samplerate_hz, sigrok_annotate_t *annotate,
                              void *context, GError **error);
bool decoder_send(sigrok_decoder_t *decoder, const uint8_t *samples, size_t count, GError **error);
void decoder_free(sigrok_decoder_t *decoder);

#endif
