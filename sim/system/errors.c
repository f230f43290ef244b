/* The names of error codes, and ESP_ERROR_CHECK. */
#include "esp_err.h"

#include "esp_log.h"
#include "esp_system.h"
#include "kernel/scheduler.h"
#include "nvs.h"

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
        NAME_CASE(ESP_ERR_NVS_NOT_INITIALIZED);
        NAME_CASE(ESP_ERR_NVS_NOT_FOUND);
        NAME_CASE(ESP_ERR_NVS_READ_ONLY);
        NAME_CASE(ESP_ERR_NVS_INVALID_HANDLE);
        NAME_CASE(ESP_ERR_NVS_KEY_TOO_LONG);
        NAME_CASE(ESP_ERR_NVS_INVALID_LENGTH);
    default:
        return "ERROR";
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

void esp_restart(void)
{
    espsim_not_simulated("the boot that follows esp_restart");
}
