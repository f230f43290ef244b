/* The chip's identity, its clock sources, its cycle counter and its cores. */
#include "esp_clk_tree.h"
#include "esp_cpu.h"
#include "esp_ipc.h"
#include "esp_mac.h"
#include "kernel/run_notes.h"
#include "kernel/scheduler.h"
#include "soc/chips.h"

/* Reading the counter takes time, so that a loop which watches it ends. */
#define CYCLES_TO_READ_COUNTER 4

void esp_chip_info(esp_chip_info_t *out_info)
{
    const espsim_soc_t *soc = espsim_soc();
    *out_info = (esp_chip_info_t){soc->model, soc->features, soc->revision, soc->facts.cores};
}

esp_err_t esp_read_mac(uint8_t *mac, esp_mac_type_t type)
{
    if (!mac || type > ESP_MAC_ETH)
        return ESP_ERR_INVALID_ARG;
    const uint8_t address[] = {2, 0, 0, 0, 0, (uint8_t)type};
    memcpy(mac, address, sizeof address);
    return ESP_OK;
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

const char *esp_get_idf_version(void)
{
    return "v" G_STRINGIFY(ESP_IDF_VERSION_MAJOR) "." G_STRINGIFY(
        ESP_IDF_VERSION_MINOR) "." G_STRINGIFY(ESP_IDF_VERSION_PATCH);
}
