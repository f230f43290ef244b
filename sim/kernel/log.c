/* ESP-IDF's log. It is in the kernel because every layer logs the calls that it refuses. */
#include "esp_log.h"

#include "kernel/state.h"

#include <string.h>

#define HEX_BYTES_PER_LINE 16

typedef struct tag_level {
    esp_log_level_t level;
    struct tag_level *next;
    char tag[];
} tag_level_t;

static struct {
    tag_level_t *newest; /* searched first, so that "*" overrides what was set before it */
} levels;
ESPSIM_RUN_STATE(levels);

void esp_log_level_set(const char *tag, esp_log_level_t level)
{
    size_t tag_bytes = strlen(tag) + 1;
    tag_level_t *entry = espsim_alloc(sizeof *entry + tag_bytes);
    entry->level = level;
    entry->next = levels.newest;
    memcpy(entry->tag, tag, tag_bytes);
    levels.newest = entry;
}

esp_log_level_t esp_log_level_get(const char *tag)
{
    for (const tag_level_t *entry = levels.newest; entry; entry = entry->next)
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
    for (size_t first = 0; first < count; first += HEX_BYTES_PER_LINE) {
        g_autoptr(GString) line = g_string_new(NULL);
        for (size_t i = first; i < MIN(count, first + HEX_BYTES_PER_LINE); i++)
            g_string_append_printf(line, "%s%02x", i > first ? " " : "",
                                   ((const uint8_t *)bytes)[i]);
        espsim_log(level, tag, "%s", line->str);
    }
}
