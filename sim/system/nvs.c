/* Non-volatile storage, in which firmware keeps its brightness or its length of strip. */
#include "nvs_flash.h"

#include "kernel/state.h"

#include <string.h>

typedef struct item {
    char space[NVS_KEY_NAME_MAX_SIZE];
    char key[NVS_KEY_NAME_MAX_SIZE]; /* empty in the item that stands for the namespace itself */
    const char *type;
    struct item *next;
    size_t length;
    char value[];
} item_t;

typedef struct opening {
    nvs_handle_t handle; /* 0 once it is closed */
    const char *space;
    bool may_write;
    struct opening *next;
} opening_t;

static struct {
    bool is_ready;
    item_t *items;
    opening_t *openings;
    nvs_handle_t last_handle;
} nvs;
ESPSIM_RUN_STATE(nvs);

static item_t **find_item(const char *space, const char *key)
{
    item_t **link = &nvs.items;
    while (*link && !(g_str_equal((*link)->space, space) && g_str_equal((*link)->key, key)))
        link = &(*link)->next;
    return link;
}

static void remove_item(item_t **link)
{
    item_t *item = *link;
    *link = item->next;
    espsim_free(item);
}

static esp_err_t put_item(const char *space, const char *key, const char *type, const void *value,
                          size_t length)
{
    if (MAX(strlen(space), strlen(key)) >= NVS_KEY_NAME_MAX_SIZE)
        return ESP_ERR_NVS_KEY_TOO_LONG;
    item_t *item = espsim_alloc(sizeof *item + length);
    *item = (item_t){.type = type, .length = length};
    g_strlcpy(item->space, space, sizeof item->space);
    g_strlcpy(item->key, key, sizeof item->key);
    if (length)
        memcpy(item->value, value, length);
    item_t **link = find_item(space, key);
    if (*link)
        remove_item(link);
    item->next = *link;
    *link = item;
    return ESP_OK;
}

static esp_err_t find_opening(nvs_handle_t handle, bool writes, opening_t **found)
{
    for (*found = nvs.openings; handle && *found; *found = (*found)->next) {
        if ((*found)->handle == handle)
            return writes && !(*found)->may_write ? ESP_ERR_NVS_READ_ONLY : ESP_OK;
    }
    return ESP_ERR_NVS_INVALID_HANDLE;
}

esp_err_t nvs_flash_init(void)
{
    nvs.is_ready = true;
    return ESP_OK;
}

/* The run frees what this lets go of. */
esp_err_t nvs_flash_erase(void)
{
    memset(&nvs, 0, sizeof nvs);
    return ESP_OK;
}

esp_err_t nvs_open(const char *namespace_name, nvs_open_mode_t open_mode, nvs_handle_t *out_handle)
{
    if (!nvs.is_ready)
        return ESP_ERR_NVS_NOT_INITIALIZED;
    bool may_write = open_mode == NVS_READWRITE;
    if (!*find_item(namespace_name, "")) {
        esp_err_t code =
            may_write ? put_item(namespace_name, "", "", NULL, 0) : ESP_ERR_NVS_NOT_FOUND;
        if (code != ESP_OK)
            return code;
    }
    opening_t *opening = espsim_alloc(sizeof *opening);
    *opening = (opening_t){++nvs.last_handle, (*find_item(namespace_name, ""))->space, may_write,
                           nvs.openings};
    nvs.openings = opening;
    *out_handle = opening->handle;
    return ESP_OK;
}

esp_err_t nvs_commit(nvs_handle_t handle)
{
    opening_t *opening = NULL;
    return find_opening(handle, false, &opening);
}

void nvs_close(nvs_handle_t handle)
{
    opening_t *opening = NULL;
    if (find_opening(handle, false, &opening) == ESP_OK)
        opening->handle = 0;
}

esp_err_t nvs_erase_key(nvs_handle_t handle, const char *key)
{
    opening_t *opening = NULL;
    esp_err_t code = find_opening(handle, true, &opening);
    if (code != ESP_OK)
        return code;
    item_t **link = find_item(opening->space, key);
    if (!*link || !*key)
        return ESP_ERR_NVS_NOT_FOUND;
    remove_item(link);
    return ESP_OK;
}

esp_err_t nvs_erase_all(nvs_handle_t handle)
{
    opening_t *opening = NULL;
    esp_err_t code = find_opening(handle, true, &opening);
    for (item_t **link = &nvs.items; code == ESP_OK && *link;) {
        if ((*link)->key[0] && g_str_equal((*link)->space, opening->space))
            remove_item(link);
        else
            link = &(*link)->next;
    }
    return code;
}

esp_err_t espsim_nvs_set(nvs_handle_t handle, const char *key, const char *type, const void *value,
                         size_t length)
{
    opening_t *opening = NULL;
    esp_err_t code = *key ? find_opening(handle, true, &opening) : ESP_ERR_INVALID_ARG;
    return code == ESP_OK ? put_item(opening->space, key, type, value, length) : code;
}

esp_err_t nvs_set_str(nvs_handle_t handle, const char *key, const char *value)
{
    return espsim_nvs_set(handle, key, "str", value, strlen(value) + 1);
}

esp_err_t espsim_nvs_get(nvs_handle_t handle, const char *key, const char *type, void *out_value,
                         size_t *length)
{
    opening_t *opening = NULL;
    esp_err_t code = find_opening(handle, false, &opening);
    if (code != ESP_OK)
        return code;
    const item_t *item = *find_item(opening->space, key);
    if (!item || !g_str_equal(item->type, type))
        return ESP_ERR_NVS_NOT_FOUND;
    if (!length)
        return ESP_ERR_NVS_INVALID_LENGTH;
    bool fits = !out_value || *length >= item->length;
    *length = item->length;
    if (out_value && fits)
        memcpy(out_value, item->value, item->length);
    return fits ? ESP_OK : ESP_ERR_NVS_INVALID_LENGTH;
}
