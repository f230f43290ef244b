#include "esp32-hal-log.h"

#include <stdarg.h>
#include <string.h>

const char *pathToFileName(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

int log_printf(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vprintf(format, arguments);
    va_end(arguments);
    return length;
}

void espsim_arduino_log(char letter, const char *path, int line, const char *function,
                        const char *format, ...)
{
    printf("[%6" PRIu32 "][%c][%s:%d] %s(): ", esp_log_timestamp(), letter, pathToFileName(path),
           line, function);
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    putchar('\n');
}
