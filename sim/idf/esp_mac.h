/* Every simulated chip has the same, locally administered, base address: 02:00:00:00:00:00. */
#pragma once

#include "esp_err.h"

ESPSIM_BEGIN_C

#define MACSTR "%02x:%02x:%02x:%02x:%02x:%02x"
#define MAC2STR(mac) (mac)[0], (mac)[1], (mac)[2], (mac)[3], (mac)[4], (mac)[5]

typedef enum {
    ESP_MAC_WIFI_STA,
    ESP_MAC_WIFI_SOFTAP,
    ESP_MAC_BT,
    ESP_MAC_ETH,
} esp_mac_type_t;

esp_err_t esp_read_mac(uint8_t *mac, esp_mac_type_t type);
#define esp_efuse_mac_get_default(mac) esp_read_mac(mac, ESP_MAC_WIFI_STA)
#define esp_base_mac_addr_get esp_efuse_mac_get_default

ESPSIM_END_C
