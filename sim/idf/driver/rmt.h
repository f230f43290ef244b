/* The legacy RMT driver: the only one in ESP-IDF 4.4, and gone in 6.0. */
#pragma once

#include "driver/rmt_types_legacy.h"
#include "freertos/FreeRTOS.h"

ESPSIM_BEGIN_C

esp_err_t rmt_config(const rmt_config_t *rmt_param);
esp_err_t rmt_set_gpio(rmt_channel_t channel, rmt_mode_t mode, gpio_num_t gpio_num,
                       bool invert_signal);
esp_err_t rmt_set_source_clk(rmt_channel_t channel, rmt_source_clk_t base_clk);
esp_err_t rmt_set_clk_div(rmt_channel_t channel, uint8_t div_cnt);
esp_err_t rmt_get_clk_div(rmt_channel_t channel, uint8_t *div_cnt);
esp_err_t rmt_get_counter_clock(rmt_channel_t channel, uint32_t *clock_hz);
esp_err_t rmt_set_mem_block_num(rmt_channel_t channel, uint8_t rmt_mem_num);
esp_err_t rmt_get_mem_block_num(rmt_channel_t channel, uint8_t *rmt_mem_num);
esp_err_t rmt_set_idle_level(rmt_channel_t channel, bool idle_out_en, rmt_idle_level_t level);
esp_err_t rmt_set_tx_loop_mode(rmt_channel_t channel, bool loop_en);
esp_err_t rmt_add_channel_to_group(rmt_channel_t channel);
esp_err_t rmt_remove_channel_from_group(rmt_channel_t channel);

esp_err_t rmt_driver_install(rmt_channel_t channel, size_t rx_buf_size, int intr_alloc_flags);
esp_err_t rmt_driver_uninstall(rmt_channel_t channel);
esp_err_t rmt_write_items(rmt_channel_t channel, const rmt_item32_t *rmt_item, int item_num,
                          bool wait_tx_done);
esp_err_t rmt_translator_init(rmt_channel_t channel, sample_to_rmt_t fn);
esp_err_t rmt_translator_set_context(rmt_channel_t channel, void *context);
esp_err_t rmt_translator_get_context(const size_t *item_num, void **context);
esp_err_t rmt_write_sample(rmt_channel_t channel, const uint8_t *src, size_t src_size,
                           bool wait_tx_done);
esp_err_t rmt_wait_tx_done(rmt_channel_t channel, TickType_t wait_time);
esp_err_t rmt_get_channel_status(rmt_channel_status_result_t *channel_status);
esp_err_t rmt_tx_stop(rmt_channel_t channel);
rmt_tx_end_callback_t rmt_register_tx_end_callback(rmt_tx_end_fn_t function, void *arg);

ESPSIM_END_C
