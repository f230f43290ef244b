#include "internal.h"

enum {
    MESSAGE_SIZE = 240
};

static GMutex lock;
static char first_error[MESSAGE_SIZE];
static void (*on_message)(void *context, const char *message);
static void *on_message_context;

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
    if (level == SR_LOG_ERR && !first_error[0])
        g_strlcpy(first_error, message, sizeof first_error);
    if (on_message)
        on_message(on_message_context, message);
    g_mutex_unlock(&lock);
    return SR_OK;
}

const char *log_take_reason(const char *fallback)
{
    static char reason[MESSAGE_SIZE];
    g_mutex_lock(&lock);
    g_strlcpy(reason, first_error[0] ? first_error : fallback, sizeof reason);
    first_error[0] = '\0';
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
