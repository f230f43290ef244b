/* Power management locks, which are only counted. */
#include "esp_pm.h"

#include "kernel/run_notes.h"
#include "kernel/state.h"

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
