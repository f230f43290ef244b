/* The RMT transmitter, with a channel for each lane. A channel reads its memory as a ring, and an
 * interrupt refills each half from the frame's wire bytes while the other half is sent. The
 * hardware cannot wait: after a late refill it sends old symbols again, and reports nothing. So by
 * default each channel takes as much memory as it can. */
#include "ledsim/rmt.h"
#include "chip.h"
#include "pins.h"
#include "rmt_backend.h"

#if LEDSIM_ESP_HAS_RMT

#if !LEDSIM_IDF_RMT_IS_LEGACY
#include "driver/rmt_tx.h"
#endif

/* An interrupt that runs while the cache is off cannot read PSRAM. */
#define CAN_READ_PSRAM (!LEDSIM_IDF_RMT_IS_CACHE_SAFE)

enum {
    /* A faster clock costs no memory. At this one, a bit of 255 slots still lasts over 6 us. */
    DEFAULT_CLOCK_HZ = 40000000,
    MAX_DIVIDER = LEDSIM_IDF_RMT_IS_LEGACY ? 255 : 256,
    MAX_DMA_SYMBOLS = 2046, /* two descriptors */
};

static unsigned count_wired_lanes(const ledsim_esp_config_t *config)
{
    unsigned wired = 0;
    for (unsigned lane = 0; lane < config->lanes; lane++)
        wired += ledsim_esp_lane_pin(config, lane) != GPIO_NUM_NC;
    return wired;
}

/* A channel's blocks begin with its own and go on through those of the channels after it, which are
 * then lost. So the last lane must still begin at a channel that can transmit. */
static unsigned most_symbols(const ledsim_esp_config_t *config, unsigned channels)
{
    const ledsim_esp_chip_t *chip = ledsim_esp_chip();
    if (config->rmt_dma)
        return MAX_DMA_SYMBOLS;
    unsigned blocks = chip->rmt_blocks;
    while (channels * blocks > chip->rmt_blocks || (channels - 1) * blocks >= chip->rmt_channels)
        blocks--;
    return blocks * chip->rmt_block_symbols;
}

ledsim_status_t ledsim_esp_rmt_accepts(const ledsim_esp_config_t *config)
{
    const ledsim_esp_chip_t *chip = ledsim_esp_chip();
    unsigned channels = count_wired_lanes(config);
    unsigned symbols = config->rmt_symbols;
    if (!channels)
        return LEDSIM_ERR_PIN;
    if (config->rmt_dma && (!chip->rmt_has_dma || LEDSIM_IDF_RMT_IS_LEGACY))
        return LEDSIM_ERR_PERIPHERAL;
    if (config->rmt_dma && channels > 1)
        return LEDSIM_ERR_LANE;
    if (symbols && (symbols % 2 || symbols < chip->rmt_block_symbols ||
                    symbols > most_symbols(config, channels)))
        return LEDSIM_ERR_ARGUMENT;
    return CAN_READ_PSRAM || config->memory != LEDSIM_ESP_MEMORY_PSRAM ? LEDSIM_OK
                                                                       : LEDSIM_ERR_ARGUMENT;
}

ledsim_status_t ledsim_esp_rmt_clock(uint32_t request_hz, ledsim_clock_t *clock)
{
    uint32_t source_hz = LEDSIM_IDF_RMT_HZ;
    uint32_t divider = (source_hz + request_hz / 2) / request_hz;
    if (divider < 1 || divider > MAX_DIVIDER)
        return LEDSIM_ERR_CLOCK;
    *clock = ledsim_esp_divided(source_hz, divider, 1);
    return LEDSIM_OK;
}

unsigned ledsim_esp_rmt_channel_symbols(const ledsim_esp_config_t *config)
{
    if (!config->rmt_symbols)
        return most_symbols(config, count_wired_lanes(config));
    unsigned unit = config->rmt_dma ? 1 : ledsim_esp_chip()->rmt_block_symbols;
    return (config->rmt_symbols + unit - 1) / unit * unit;
}

ledsim_status_t ledsim_esp_rmt_init(ledsim_esp_port_t *port, const ledsim_esp_config_t *config)
{
    const ledsim_esp_chip_t *chip = ledsim_esp_chip();
    uint32_t source_hz = chip->rmt_channels ? LEDSIM_IDF_RMT_HZ : 0;
    ledsim_port_t limits = {
        .encoder = &ledsim_rmt_encoder,
        .default_clock_hz = source_hz < DEFAULT_CLOCK_HZ ? source_hz : DEFAULT_CLOCK_HZ,
        .max_lanes = chip->rmt_channels,
        .min_width = 1,
        .can_idle_high = true,
    };
    ledsim_status_t status = ledsim_esp_init(port, config, &ledsim_esp_rmt_backend, limits);
    if (!status && !CAN_READ_PSRAM)
        port->config.memory = LEDSIM_ESP_MEMORY_INTERNAL;
    return status;
}

#else
LEDSIM_ESP_ABSENT_PORT(ledsim_esp_rmt_init)
#endif
