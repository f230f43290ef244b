#pragma once

#include "esp_rom_gpio.h"
#include "soc/gpio_num.h"
#include "soc/soc.h"

#define gpio_matrix_out esp_rom_gpio_connect_out_signal
#define gpio_pad_select_gpio esp_rom_gpio_pad_select_gpio
#define rom_gpio_matrix_out esp_rom_gpio_connect_out_signal
#define rom_gpio_pad_select_gpio esp_rom_gpio_pad_select_gpio
