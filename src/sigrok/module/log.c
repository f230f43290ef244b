#include "internal.h"

enum {
    MESSAGE_SIZE = 240
};

#define FEWER_CHANNELS "record fewer, as with --channels 0-7, or lower --samplerate"

/* Some of these are only warnings to libsigrok, which then says that it finds no device. */
static const struct {
    const char *phrase, *advice;
} known_causes[] = {
    {"LIBUSB_ERROR_ACCESS",
     "install libsigrok's udev rules (60-libsigrok.rules, with 61-libsigrok-uaccess.rules or "
     "61-libsigrok-plugdev.rules and the plugdev group), and plug the device in again"},
    {"Permission denied", "join the group that owns the port, such as dialout, and log in again"},
    {"LIBUSB_ERROR_BUSY", "close any other program that uses the device, such as PulseView"},
    {"resource 'fx2lafw", "install its firmware, the package sigrok-firmware-fx2lafw"},
    {"Failed to open resource", "put that firmware in ~/.local/share/sigrok-firmware"},
    {"16-bit samples", FEWER_CHANNELS},
    {"this many channels", FEWER_CHANNELS},
};

static GMutex lock;
static char first_error[2 * MESSAGE_SIZE];
static bool has_advice;
static void (*on_message)(void *context, const char *message);
static void *on_message_context;

/* A message that comes with advice outranks any other. */
static void keep_reason(int level, const char *message)
{
    for (size_t i = 0; !has_advice && i < G_N_ELEMENTS(known_causes); i++) {
        has_advice = strstr(message, known_causes[i].phrase) != NULL;
        if (has_advice)
            g_snprintf(first_error, sizeof first_error, "%s; %s", message, known_causes[i].advice);
    }
    if (level == SR_LOG_ERR && !first_error[0])
        g_strlcpy(first_error, message, sizeof first_error);
}

/* libsigrokdecode numbers its levels as libsigrok does. */
int log_message(void *unused, int level, const char *format, va_list arguments)
{
    (void)unused;
    if (level > SR_LOG_WARN)
        return SR_OK;
    char message[MESSAGE_SIZE];
    g_vsnprintf(message, sizeof message, format, arguments);
    message[strcspn(message, "\n")] = '\0';
    if (g_str_has_suffix(message, "."))
        message[strlen(message) - 1] = '\0';

    g_mutex_lock(&lock);
    keep_reason(level, message);
    if (on_message)
        on_message(on_message_context, message);
    g_mutex_unlock(&lock);
    return SR_OK;
}

const char *log_take_reason(const char *fallback)
{
    static char reason[sizeof first_error];
    g_mutex_lock(&lock);
    g_strlcpy(reason, first_error[0] ? first_error : fallback, sizeof reason);
    first_error[0] = '\0';
    has_advice = false;
    g_mutex_unlock(&lock);
    return reason;
}

void log_listen(void (*listener)(void *context, const char *message), void *context)
{
    g_mutex_lock(&lock);
    on_message = listener;
    on_message_context = context;
    g_mutex_unlock(&lock);
}
