/* RMT by pin number. Only its transmitter is simulated. */
#pragma once

#include "espsim_base.h"
#include "soc/soc_caps.h"

#if SOC_RMT_SUPPORTED
ESPSIM_BEGIN_C

typedef enum {
    RMT_TX_MODE = 1,
} rmt_ch_dir_t;

typedef enum {
    RMT_MEM_NUM_BLOCKS_1 = 1,
    RMT_MEM_NUM_BLOCKS_2,
#if SOC_RMT_TX_CANDIDATES_PER_GROUP > 2
    RMT_MEM_NUM_BLOCKS_3,
    RMT_MEM_NUM_BLOCKS_4,
#endif
#if SOC_RMT_TX_CANDIDATES_PER_GROUP > 4
    RMT_MEM_NUM_BLOCKS_5,
    RMT_MEM_NUM_BLOCKS_6,
    RMT_MEM_NUM_BLOCKS_7,
    RMT_MEM_NUM_BLOCKS_8,
#endif
} rmt_reserve_memsize_t;

typedef union {
    struct {
        uint32_t duration0 : 15;
        uint32_t level0 : 1;
        uint32_t duration1 : 15;
        uint32_t level1 : 1;
    };
    uint32_t val;
} rmt_data_t;

#define RMT_WAIT_FOR_EVER UINT32_MAX
#define RMT_SYMBOLS_PER_CHANNEL_BLOCK SOC_RMT_MEM_WORDS_PER_CHANNEL
#define RMT_SYMBOLS_OF(array) (sizeof(array) / sizeof(rmt_data_t))

bool rmtInit(int pin, rmt_ch_dir_t direction, rmt_reserve_memsize_t blocks, uint32_t tick_hz);
bool rmtDeinit(int pin);
bool rmtSetEOT(int pin, uint8_t level);
/* A carrier is not simulated, so this can only turn it off. */
bool rmtSetCarrier(int pin, bool enabled, bool level, uint32_t hz, float duty);

/* Each of these fails while an earlier write is under way, and ends a loop that is. */
bool rmtWrite(int pin, rmt_data_t *symbols, size_t count, uint32_t timeout_ms);
bool rmtWriteAsync(int pin, rmt_data_t *symbols, size_t count);
/* With no symbols it only ends the loop. */
bool rmtWriteLooping(int pin, rmt_data_t *symbols, size_t count);
bool rmtWriteRepeated(int pin, rmt_data_t *symbols, size_t count, uint32_t times);
bool rmtTransmitCompleted(int pin);

ESPSIM_END_C
#endif
