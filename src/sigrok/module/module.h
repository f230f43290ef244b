/* What the sigrok module offers the command. It deals in samples, and knows nothing of LEDs. */
#ifndef SIGROK_MODULE_H
#define SIGROK_MODULE_H

#include <glib.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Changes with this header, so that a module left by another version is not found. */
#define SIGROK_MODULE_SYMBOL ledsim_sigrok_module_1

#define SIGROK_ERROR (g_quark_from_static_string("ledsim-sigrok-error"))

/* ---- Samples, from a file or a device ---- */

typedef struct {
    const char *name;
    unsigned bit; /* its place in a logic sample */
} sigrok_channel_t;

typedef struct {
    uint64_t samplerate_hz;
    size_t channel_count;
    const sigrok_channel_t *channels;
} sigrok_layout_t;

/* `begin` is called before the first samples, if any come. A receiver is its owner's first member.
 */
typedef struct sigrok_receiver sigrok_receiver_t;
struct sigrok_receiver {
    bool (*begin)(sigrok_receiver_t *receiver, const sigrok_layout_t *layout, GError **error);
    /* Each sample is `sample_size` bytes, the lowest first. */
    bool (*logic)(sigrok_receiver_t *receiver, const uint8_t *samples, size_t sample_size,
                  size_t count, GError **error);
    /* Each sample is a value for every channel. NULL where only logic is wanted. */
    bool (*analog)(sigrok_receiver_t *receiver, const float *samples, size_t count, GError **error);
};

/* ---- Files ---- */

typedef struct {
    const char *format;         /* the name of a libsigrok input module */
    const char *const *options; /* its options as KEY=VALUE, ending in NULL */
    /* Fills the buffer, except at the file's end. */
    bool (*read)(void *context, void *buffer, size_t size, size_t *got, GError **error);
    void *context;
} sigrok_file_t;

/* ---- Devices ---- */

typedef struct sigrok_device sigrok_device_t;

typedef struct {
    uint64_t samplerate_hz;
    uint64_t sample_count;
    /* Asked several times a second. True ends the acquisition cleanly. */
    bool (*should_stop)(void *context);
    /* Gets each of the driver's warnings. */
    void (*warn)(void *context, const char *message);
    void *context;
} sigrok_acquisition_t;

/* ---- Protocol decoders ---- */

typedef struct sigrok_decoder sigrok_decoder_t;

typedef struct {
    const char *kind; /* the name of its class, such as "bit" */
    const char *text; /* the longest form */
    uint64_t first_sample;
} sigrok_annotation_t;

/* Called from another thread, while the caller waits in decoder_send. */
typedef void sigrok_annotate_t(void *context, const sigrok_annotation_t *annotation);

typedef struct {
    bool (*read_file)(const sigrok_file_t *file, sigrok_receiver_t *receiver, GError **error);

    /* The names of the drivers for logic analysers. None is started. Free with g_strfreev. */
    char **(*list_drivers)(GError **error);
    /* Starts and scans that driver alone. `options` are KEY=VALUE, and end in NULL. */
    sigrok_device_t *(*device_open)(const char *driver, const char *const *options, GError **error);
    const char *(*device_title)(const sigrok_device_t *device);
    /* The names of its logic channels, ending in NULL. */
    const char *const *(*device_channels)(const sigrok_device_t *device);
    /* Every logic channel is on at first. */
    bool (*device_disable)(sigrok_device_t *device, size_t channel, GError **error);
    /* Some devices send more samples than were asked for, and one that fails sends fewer. */
    bool (*acquire)(sigrok_device_t *device, const sigrok_acquisition_t *acquisition,
                    sigrok_receiver_t *receiver, GError **error);
    void (*device_close)(sigrok_device_t *device);

    /* These run a decoder that reads one channel. */
    sigrok_decoder_t *(*decoder_new)(const char *name, uint64_t samplerate_hz,
                                     sigrok_annotate_t *annotate, void *context, GError **error);
    /* A byte for each sample, 0 or 1. */
    bool (*decoder_send)(sigrok_decoder_t *decoder, const uint8_t *samples, size_t count,
                         GError **error);
    void (*decoder_free)(sigrok_decoder_t *decoder);
} sigrok_module_t;

#endif
