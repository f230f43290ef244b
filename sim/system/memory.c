/* What ESP-IDF tells of memory, and the cache's write-back call. */
#include "esp_cache.h"
#include "esp_heap_caps.h"
#include "esp_memory_utils.h"
#include "esp_psram.h"
#include "esp_system.h"
#include "kernel/run_notes.h"
#include "soc/cache.h"
#include "soc/chips.h"

size_t esp_psram_get_size(void)
{
    return heap_caps_get_total_size(MALLOC_CAP_SPIRAM);
}

bool esp_psram_is_initialized(void)
{
    return esp_psram_get_size() > 0;
}

uint32_t esp_get_free_heap_size(void)
{
    return (uint32_t)heap_caps_get_free_size(MALLOC_CAP_DEFAULT);
}

void *heap_caps_calloc_prefer(size_t n, size_t size, size_t num, ...)
{
    va_list choices;
    va_start(choices, num);
    void *start = NULL;
    for (size_t i = 0; !start && i < num; i++)
        start = heap_caps_calloc(n, size, va_arg(choices, uint32_t));
    va_end(choices);
    return start;
}

bool esp_ptr_external_ram(const void *p)
{
    return espsim_memory_of(p) != ESPSIM_MEMORY_SRAM;
}

bool esp_ptr_internal(const void *p)
{
    return p && !esp_ptr_external_ram(p);
}

bool esp_ptr_dma_capable(const void *p)
{
    return esp_ptr_internal(p);
}

esp_err_t esp_cache_msync(void *addr, size_t size, int flags)
{
    if (!addr || !espsim_is_cached(addr))
        return espsim_refuse("cache", ESP_ERR_INVALID_ARG,
                             "esp_cache_msync was given memory that has no cache");
    size_t line = espsim_soc()->cache_line_bytes;
    if (!(flags & ESP_CACHE_MSYNC_FLAG_UNALIGNED) && ((uintptr_t)addr | size) % line)
        return espsim_refuse("cache", ESP_ERR_INVALID_ARG,
                             "esp_cache_msync needs whole cache lines of %zu bytes", line);
    espsim_write_back(addr, size);
    return ESP_OK;
}
