/* Logging, error names, and the checks that end a run. */
#include "esp_log.h"

#include "kernel/state.h"

#include <string.h>

#define HEX_BYTES_A_LINE 16

typedef struct tag_level {
    esp_log_level_t level;
    struct tag_level *next;
    char tag[];
} tag_level_t;

/* The newest first, so that "*" overrides what was set before it. */
static tag_level_t *levels;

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

void espsim_log_hex(esp_log_level_t level, const char *tag, const void *bytes, size_t count)
{
    for (size_t first = 0; first < count; first += HEX_BYTES_A_LINE) {
        g_autoptr(GString) line = g_string_new(NULL);
        for (size_t i = first; i < MIN(count, first + HEX_BYTES_A_LINE); i++)
            g_string_append_printf(line, "%s%02x", i > first ? " " : "",
                                   ((const uint8_t *)bytes)[i]);
        espsim_log(level, tag, "%s", line->str);
    }
}
