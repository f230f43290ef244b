/* Small calls about the chip, its clocks, its cache and its power locks. */
#include "esp_cache.h"
#include "esp_clk_tree.h"
#include "esp_cpu.h"
#include "esp_ipc.h"
#include "esp_memory_utils.h"
#include "esp_pm.h"
#include "esp_psram.h"
#include "esp_random.h"
#include "kernel/scheduler.h"
#include "soc/chips.h"
#include "soc/contention.h"
#include "soc/heap.h"

/* Reading the counter takes time, so that a loop which watches it ends. */
#define CYCLES_TO_READ_COUNTER 4

void esp_chip_info(esp_chip_info_t *out_info)
{
    const espsim_soc_t *soc = espsim_soc();
    *out_info = (esp_chip_info_t){soc->model, .revision = soc->revision, .cores = soc->facts.cores};
}

esp_err_t esp_clk_tree_src_get_freq_hz(soc_module_clk_t clk_src,
                                       esp_clk_tree_src_freq_precision_t precision,
                                       uint32_t *freq_value)
{
    if (clk_src < 1 || clk_src >= SOC_MOD_CLK_INVALID ||
        precision >= ESP_CLK_TREE_SRC_FREQ_PRECISION_INVALID || !freq_value)
        return ESP_ERR_INVALID_ARG;
    uint32_t hz = espsim_source_hz((int)clk_src);
    if (!hz)
        return espsim_refuse("clock", ESP_FAIL, "the %s lacks the clock source asked for",
                             espsim_config()->chip->title);
    *freq_value = hz;
    return ESP_OK;
}

void esp_rom_delay_us(uint32_t us)
{
    espsim_spend_time(us * WAVE_US);
}

uint32_t esp_rom_get_cpu_ticks_per_us(void)
{
    return espsim_config()->chip->cpu_hz / 1000000;
}

esp_cpu_cycle_count_t esp_cpu_get_cycle_count(void)
{
    espsim_spend_cycles(CYCLES_TO_READ_COUNTER);
    uint64_t per_us = esp_rom_get_cpu_ticks_per_us();
    uint64_t now = (uint64_t)espsim_now();
    return (uint32_t)(now / WAVE_US * per_us + now % WAVE_US * per_us / WAVE_US);
}

int esp_cpu_get_core_id(void)
{
    return espsim_current_task()->core;
}

esp_err_t esp_ipc_call_blocking(uint32_t cpu_id, esp_ipc_func_t func, void *arg)
{
    const espsim_chip_t *chip = espsim_config()->chip;
    if (cpu_id >= chip->cores)
        return espsim_refuse("ipc", ESP_ERR_INVALID_ARG, "the %s has no core %" PRIu32, chip->title,
                             cpu_id);
    espsim_task_t *task = espsim_current_task();
    int own_core = task->core;
    task->core = (int)cpu_id;
    func(arg);
    task->core = own_core;
    return ESP_OK;
}

uint32_t esp_random(void)
{
    static uint64_t drawn;
    espsim_clear_after_run(&drawn, sizeof drawn);
    /* These count down from the top, clear of the bus load's. */
    return (uint32_t)espsim_random_at(--drawn);
}

void esp_fill_random(void *buf, size_t len)
{
    for (size_t i = 0; i < len; i++)
        ((uint8_t *)buf)[i] = (uint8_t)esp_random();
}

const char *esp_get_idf_version(void)
{
    return "v" G_STRINGIFY(ESP_IDF_VERSION_MAJOR) "." G_STRINGIFY(
        ESP_IDF_VERSION_MINOR) "." G_STRINGIFY(ESP_IDF_VERSION_PATCH);
}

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

struct esp_pm_lock {
    unsigned count;
};

esp_err_t esp_pm_lock_create(esp_pm_lock_type_t lock_type, int arg G_GNUC_UNUSED,
                             const char *name G_GNUC_UNUSED, esp_pm_lock_handle_t *out_handle)
{
    if (!out_handle || lock_type >= ESP_PM_LOCK_MAX)
        return ESP_ERR_INVALID_ARG;
    *out_handle = espsim_alloc(sizeof **out_handle);
    return ESP_OK;
}

esp_err_t esp_pm_lock_acquire(esp_pm_lock_handle_t handle)
{
    if (!handle)
        return ESP_ERR_INVALID_ARG;
    handle->count++;
    return ESP_OK;
}

esp_err_t esp_pm_lock_release(esp_pm_lock_handle_t handle)
{
    if (!handle)
        return ESP_ERR_INVALID_ARG;
    if (!handle->count)
        return espsim_refuse("pm", ESP_ERR_INVALID_STATE,
                             "a power lock that is not held was released");
    handle->count--;
    return ESP_OK;
}

esp_err_t esp_pm_lock_delete(esp_pm_lock_handle_t handle)
{
    if (!handle)
        return ESP_ERR_INVALID_ARG;
    if (handle->count)
        return espsim_refuse("pm", ESP_ERR_INVALID_STATE, "a power lock that is held was deleted");
    espsim_free(handle);
    return ESP_OK;
}
