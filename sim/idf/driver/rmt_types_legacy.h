#pragma once

#include "driver/gpio.h"
#include "sdkconfig.h"
#include "soc/clk_tree_defs.h"
#include "soc/soc_caps.h"

ESPSIM_BEGIN_C

#define RMT_CHANNEL_FLAGS_AWARE_DFS (1 << 0)
#define RMT_CHANNEL_FLAGS_INVERT_SIG (1 << 1)

#define RMT_MEM_ITEM_NUM SOC_RMT_MEM_WORDS_PER_CHANNEL

__extension__ typedef struct {
    union {
        struct {
            uint32_t duration0 : 15;
            uint32_t level0 : 1;
            uint32_t duration1 : 15;
            uint32_t level1 : 1;
        };
        uint32_t val;
    };
} rmt_item32_t;

typedef enum {
    RMT_CHANNEL_0,
    RMT_CHANNEL_1,
    RMT_CHANNEL_2,
    RMT_CHANNEL_3,
#if !defined SOC_RMT_CHANNELS_PER_GROUP || SOC_RMT_CHANNELS_PER_GROUP > 4
    RMT_CHANNEL_4,
    RMT_CHANNEL_5,
    RMT_CHANNEL_6,
    RMT_CHANNEL_7,
#endif
    RMT_CHANNEL_MAX,
} rmt_channel_t;

typedef soc_periph_rmt_clk_src_legacy_t rmt_source_clk_t;

typedef enum {
    RMT_MODE_TX,
    RMT_MODE_RX,
    RMT_MODE_MAX,
} rmt_mode_t;

typedef enum {
    RMT_IDLE_LEVEL_LOW,
    RMT_IDLE_LEVEL_HIGH,
    RMT_IDLE_LEVEL_MAX,
} rmt_idle_level_t;

typedef enum {
    RMT_CARRIER_LEVEL_LOW,
    RMT_CARRIER_LEVEL_HIGH,
    RMT_CARRIER_LEVEL_MAX,
} rmt_carrier_level_t;

typedef enum {
    RMT_CHANNEL_UNINIT,
    RMT_CHANNEL_IDLE,
    RMT_CHANNEL_BUSY,
} rmt_channel_status_t;

typedef struct {
    rmt_channel_status_t status[RMT_CHANNEL_MAX];
} rmt_channel_status_result_t;

typedef struct {
    uint32_t carrier_freq_hz;
    rmt_carrier_level_t carrier_level;
    rmt_idle_level_t idle_level;
    uint8_t carrier_duty_percent;
    uint32_t loop_count;
    bool carrier_en;
    bool loop_en;
    bool idle_output_en;
} rmt_tx_config_t;

typedef struct {
    uint16_t idle_threshold;
    uint8_t filter_ticks_thresh;
    bool filter_en;
} rmt_rx_config_t;

typedef struct {
    rmt_mode_t rmt_mode;
    rmt_channel_t channel;
    gpio_num_t gpio_num;
    uint8_t clk_div;
    uint8_t mem_block_num;
    uint32_t flags;
    union {
        rmt_tx_config_t tx_config;
        rmt_rx_config_t rx_config;
    };
} rmt_config_t;

#if CONFIG_IDF_TARGET_ESP32H2
#define RMT_DEFAULT_CLK_DIV 32
#else
#define RMT_DEFAULT_CLK_DIV 80
#endif

#define RMT_DEFAULT_CONFIG_TX(gpio, channel_id)                                                    \
    {                                                                                              \
        .rmt_mode = RMT_MODE_TX, .channel = channel_id, .gpio_num = gpio,                          \
        .clk_div = RMT_DEFAULT_CLK_DIV, .mem_block_num = 1, .flags = 0,                            \
        .tx_config = {                                                                             \
            38000, RMT_CARRIER_LEVEL_HIGH, RMT_IDLE_LEVEL_LOW, 33, 0, false, false, true},         \
    }

typedef void (*rmt_tx_end_fn_t)(rmt_channel_t channel, void *arg);

typedef struct {
    rmt_tx_end_fn_t function;
    void *arg;
} rmt_tx_end_callback_t;

typedef void (*sample_to_rmt_t)(const void *src, rmt_item32_t *dest, size_t src_size,
                                size_t wanted_num, size_t *translated_size, size_t *item_num);

ESPSIM_END_C
