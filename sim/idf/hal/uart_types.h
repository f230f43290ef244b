#pragma once

#include "soc/clk_tree_defs.h"
#include "soc/soc_caps.h"

typedef enum {
    UART_NUM_0,
    UART_NUM_1,
    UART_NUM_2,
    UART_NUM_3,
    UART_NUM_4,
    UART_NUM_MAX,
} uart_port_t;

typedef enum {
    UART_DATA_5_BITS,
    UART_DATA_6_BITS,
    UART_DATA_7_BITS,
    UART_DATA_8_BITS,
    UART_DATA_BITS_MAX,
} uart_word_length_t;

typedef enum {
    UART_STOP_BITS_1 = 1,
    UART_STOP_BITS_1_5,
    UART_STOP_BITS_2,
    UART_STOP_BITS_MAX,
} uart_stop_bits_t;

typedef enum {
    UART_PARITY_DISABLE = 0,
    UART_PARITY_EVEN = 2,
    UART_PARITY_ODD = 3,
} uart_parity_t;

typedef enum {
    UART_HW_FLOWCTRL_DISABLE,
} uart_hw_flowcontrol_t;

typedef enum {
    UART_SIGNAL_INV_DISABLE = 0,
    UART_SIGNAL_RXD_INV = 1 << 2,
    UART_SIGNAL_TXD_INV = 1 << 5,
} uart_signal_inv_t;

typedef soc_periph_uart_clk_src_legacy_t uart_sclk_t;
