/* Logging, error names, and the checks that end a run. */
#include "esp_log.h"

#include "engine/scheduler.h"

#include <string.h>

typedef struct tag_level {
    esp_log_level_t level;
    struct tag_level *next;
    char tag[];
} tag_level_t;

/* The newest first, so that "*" overrides what was set before it. */
static tag_level_t *levels;

/* The linker sends a failed assert() here. */
_Noreturn void espsim_host_assert(const char *test, const char *file, unsigned line,
                                  const char *function) __asm__("__real___assert_fail");
_Noreturn void espsim_wrap_assert(const char *test, const char *file, unsigned line,
                                  const char *function) __asm__("__wrap___assert_fail");

void espsim_wrap_assert(const char *test, const char *file, unsigned line, const char *function)
{
    if (espsim_on_chip())
        espsim_stop(ESPSIM_PANIC, "%s:%u: assert failed: %s", file, line, test);
    espsim_host_assert(test, file, line, function);
}

#define NAME_CASE(code)                                                                            \
    case code:                                                                                     \
        return #code

const char *esp_err_to_name(esp_err_t code)
{
    switch (code) {
        NAME_CASE(ESP_OK);
        NAME_CASE(ESP_FAIL);
        NAME_CASE(ESP_ERR_NO_MEM);
        NAME_CASE(ESP_ERR_INVALID_ARG);
        NAME_CASE(ESP_ERR_INVALID_STATE);
        NAME_CASE(ESP_ERR_INVALID_SIZE);
        NAME_CASE(ESP_ERR_NOT_FOUND);
        NAME_CASE(ESP_ERR_NOT_SUPPORTED);
        NAME_CASE(ESP_ERR_TIMEOUT);
        NAME_CASE(ESP_ERR_INVALID_RESPONSE);
        NAME_CASE(ESP_ERR_INVALID_CRC);
        NAME_CASE(ESP_ERR_INVALID_VERSION);
        NAME_CASE(ESP_ERR_NOT_FINISHED);
        NAME_CASE(ESP_ERR_NOT_ALLOWED);
    default:
        return "UNKNOWN ERROR";
    }
}

esp_err_t espsim_check_error(esp_err_t code, bool fatal, const char *call, const char *file,
                             int line)
{
    if (code != ESP_OK && fatal)
        espsim_stop(ESPSIM_PANIC, "%s:%d: ESP_ERROR_CHECK failed with %s: %s", file, line,
                    esp_err_to_name(code), call);
    if (code != ESP_OK)
        ESP_LOGE("check", "%s:%d: %s: %s", file, line, esp_err_to_name(code), call);
    return code;
}

void esp_log_level_set(const char *tag, esp_log_level_t level)
{
    size_t tag_bytes = strlen(tag) + 1;
    tag_level_t *entry = espsim_alloc(sizeof *entry + tag_bytes);
    entry->level = level;
    entry->next = levels;
    memcpy(entry->tag, tag, tag_bytes);
    espsim_clear_after_run(&levels, sizeof(tag_level_t *));
    levels = entry;
}

esp_log_level_t esp_log_level_get(const char *tag)
{
    for (const tag_level_t *entry = levels; entry; entry = entry->next)
        if (!strcmp(entry->tag, tag) || !strcmp(entry->tag, "*"))
            return entry->level;
    return ESP_LOG_INFO;
}

uint32_t esp_log_timestamp(void)
{
    return (uint32_t)(espsim_now() / WAVE_MS);
}

void espsim_log(esp_log_level_t level, const char *tag, const char *format, ...)
{
    FILE *log = espsim_is_running() ? espsim_config()->log : NULL;
    if (!log || level > esp_log_level_get(tag))
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    fprintf(log, "%c (%" PRIu32 ") %s: %s\n", "NEWIDV"[level], esp_log_timestamp(), tag, text);
}
