/* The store is empty at the start of each run, as on a new chip, and writing it takes no time. */
#pragma once

#include "esp_err.h"

ESPSIM_BEGIN_C

#define ESP_ERR_NVS_NOT_INITIALIZED 0x1101
#define ESP_ERR_NVS_NOT_FOUND 0x1102
#define ESP_ERR_NVS_READ_ONLY 0x1104
#define ESP_ERR_NVS_INVALID_HANDLE 0x1107
#define ESP_ERR_NVS_KEY_TOO_LONG 0x1109
#define ESP_ERR_NVS_INVALID_LENGTH 0x110c
#define ESP_ERR_NVS_NO_FREE_PAGES 0x110d
#define ESP_ERR_NVS_NEW_VERSION_FOUND 0x1110
#define NVS_KEY_NAME_MAX_SIZE 16

typedef uint32_t nvs_handle_t, nvs_handle;

typedef enum {
    NVS_READONLY,
    NVS_READWRITE,
} nvs_open_mode_t;

esp_err_t nvs_open(const char *namespace_name, nvs_open_mode_t open_mode, nvs_handle_t *out_handle);
esp_err_t nvs_commit(nvs_handle_t handle);
void nvs_close(nvs_handle_t handle);
esp_err_t nvs_erase_key(nvs_handle_t handle, const char *key);
esp_err_t nvs_erase_all(nvs_handle_t handle);

/* A value is found only by the type that it was set with. */
esp_err_t espsim_nvs_set(nvs_handle_t handle, const char *key, const char *type, const void *value,
                         size_t length);
esp_err_t espsim_nvs_get(nvs_handle_t handle, const char *key, const char *type, void *out_value,
                         size_t *length);

#define nvs_set_blob(handle, key, value, length) espsim_nvs_set(handle, key, "blob", value, length)
#define nvs_get_blob(handle, key, value, length) espsim_nvs_get(handle, key, "blob", value, length)
#define nvs_get_str(handle, key, value, length) espsim_nvs_get(handle, key, "str", value, length)
esp_err_t nvs_set_str(nvs_handle_t handle, const char *key, const char *value);

#define ESPSIM_NVS_NUMBER(name, type)                                                              \
    static inline esp_err_t nvs_set_##name(nvs_handle_t handle, const char *key, type value)       \
    {                                                                                              \
        return espsim_nvs_set(handle, key, #name, &value, sizeof value);                           \
    }                                                                                              \
    static inline esp_err_t nvs_get_##name(nvs_handle_t handle, const char *key, type *out_value)  \
    {                                                                                              \
        size_t length = sizeof *out_value;                                                         \
        return espsim_nvs_get(handle, key, #name, out_value, &length);                             \
    }
ESPSIM_NVS_NUMBER(i8, int8_t)
ESPSIM_NVS_NUMBER(u8, uint8_t)
ESPSIM_NVS_NUMBER(i16, int16_t)
ESPSIM_NVS_NUMBER(u16, uint16_t)
ESPSIM_NVS_NUMBER(i32, int32_t)
ESPSIM_NVS_NUMBER(u32, uint32_t)
ESPSIM_NVS_NUMBER(i64, int64_t)
ESPSIM_NVS_NUMBER(u64, uint64_t)

ESPSIM_END_C
