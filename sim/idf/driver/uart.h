/* Sending only. */
#pragma once

#include "esp_err.h"
#include "esp_intr_alloc.h"
#include "freertos/queue.h"
#include "hal/uart_types.h"

ESPSIM_BEGIN_C

#define UART_PIN_NO_CHANGE (-1)
#define UART_FIFO_LEN SOC_UART_FIFO_LEN
#define UART_HW_FIFO_LEN(uart_num) SOC_UART_FIFO_LEN
#define UART_BITRATE_MAX SOC_UART_BITRATE_MAX

typedef struct {
    int baud_rate;
    uart_word_length_t data_bits;
    uart_parity_t parity;
    uart_stop_bits_t stop_bits;
    uart_hw_flowcontrol_t flow_ctrl;
    uint8_t rx_flow_ctrl_thresh;
    uart_sclk_t source_clk;
    struct {
        uint32_t allow_pd : 1;
        uint32_t backup_before_sleep : 1;
    } flags;
} uart_config_t;

esp_err_t uart_driver_install(uart_port_t uart_num, int rx_buffer_size, int tx_buffer_size,
                              int queue_size, QueueHandle_t *uart_queue, int intr_alloc_flags);
esp_err_t uart_driver_delete(uart_port_t uart_num);
bool uart_is_driver_installed(uart_port_t uart_num);

esp_err_t uart_param_config(uart_port_t uart_num, const uart_config_t *uart_config);
esp_err_t uart_set_baudrate(uart_port_t uart_num, uint32_t baudrate);
esp_err_t uart_get_baudrate(uart_port_t uart_num, uint32_t *baudrate);
esp_err_t uart_get_sclk_freq(uart_sclk_t sclk, uint32_t *out_freq_hz);
esp_err_t uart_set_word_length(uart_port_t uart_num, uart_word_length_t data_bit);
esp_err_t uart_set_stop_bits(uart_port_t uart_num, uart_stop_bits_t stop_bits);
esp_err_t uart_set_parity(uart_port_t uart_num, uart_parity_t parity_mode);
esp_err_t uart_set_line_inverse(uart_port_t uart_num, uint32_t inverse_mask);
esp_err_t uart_set_pin(uart_port_t uart_num, int tx_io_num, int rx_io_num, int rts_io_num,
                       int cts_io_num);

/* As in ESP-IDF, the first has no effect unless the interrupt is enabled at that moment. */
esp_err_t uart_set_tx_empty_threshold(uart_port_t uart_num, int threshold);
esp_err_t uart_enable_tx_intr(uart_port_t uart_num, int enable, int thresh);
esp_err_t uart_disable_tx_intr(uart_port_t uart_num);

int uart_write_bytes(uart_port_t uart_num, const void *src, size_t size);
int uart_tx_chars(uart_port_t uart_num, const char *buffer, uint32_t len);
esp_err_t uart_get_tx_buffer_free_size(uart_port_t uart_num, size_t *size);
esp_err_t uart_wait_tx_done(uart_port_t uart_num, TickType_t ticks_to_wait);
esp_err_t uart_wait_tx_idle_polling(uart_port_t uart_num);

/* These empty the receiver, and do not wait for what is being sent. */
esp_err_t uart_flush_input(uart_port_t uart_num);
#define uart_flush uart_flush_input

ESPSIM_END_C
