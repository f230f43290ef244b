#include "out_of_memory.h"

#include "command.h"

#include <errno.h>
#include <jansson.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

/* It allocates nothing. An output file has no name until it is whole, so none is left behind. */
static void give_up(void)
{
    static const char line[] =
        "ledsim: out of memory; if a capture has many channels, choose some with --channels\n";
    while (write(STDERR_FILENO, line, sizeof line - 1) < 0 && errno == EINTR)
        ;
    _exit(STATUS_ERROR);
}

/* GLib reports a failed allocation, or a thread that found no room for its stack, as fatal. */
static void take_fatal_error(const char *domain, GLogLevelFlags level, const char *message,
                             void *data)
{
    if (strstr(message, "failed to allocate") || strstr(message, "creating thread"))
        give_up();
    g_log_default_handler(domain, level, message, data);
}

/* Where it cannot even format that report, it aborts. Any other abort goes on as usual. */
static void take_abort(int number G_GNUC_UNUSED)
{
    if (errno == ENOMEM)
        give_up();
}

void exit_when_out_of_memory(void)
{
    g_log_set_handler("GLib", G_LOG_LEVEL_ERROR | G_LOG_FLAG_FATAL | G_LOG_FLAG_RECURSION,
                      take_fatal_error, NULL);
    struct sigaction once = {.sa_handler = take_abort, .sa_flags = (int)SA_RESETHAND};
    sigaction(SIGABRT, &once, NULL);
    /* Jansson would leave out whatever it had no room for, such as a failing lane. */
    json_set_alloc_funcs(g_malloc, g_free);
}
