/* Power management: its locks, which keep the chip from light sleep. */
#include "esp_pm.h"

#include "kernel/run_notes.h"
#include "kernel/state.h"
#include "soc/sleep.h"

struct esp_pm_lock {
    unsigned count;
};

esp_err_t esp_pm_configure(const void *config)
{
    const esp_pm_config_t *wanted = config;
    if (!wanted || wanted->min_freq_mhz > wanted->max_freq_mhz ||
        wanted->max_freq_mhz * INT64_C(1000000) > espsim_config()->chip->cpu_hz)
        return espsim_refuse("pm", ESP_ERR_INVALID_ARG,
                             "the %s's CPU cannot run in the range of speeds asked for",
                             espsim_config()->chip->title);
    espsim_enable_sleep(wanted->light_sleep_enable);
    return ESP_OK;
}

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
    espsim_stay_awake(true);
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
    espsim_stay_awake(false);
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
