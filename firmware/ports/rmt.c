/* The RMT transmitter, with a channel for each lane. A channel reads its memory as a ring, and an
 * interrupt refills each half from the frame's wire bytes while the other half is sent. The
 * hardware cannot wait: after a late refill it sends old symbols again, and reports nothing. So by
 * default each channel takes as much memory as it can. */
#include "ledsim/rmt.h"
#include "chip.h"
#include "frame.h"
#include "pins.h"

#if LEDSIM_ESP_HAS_RMT

#include "driver/rmt_tx.h"
#include "esp_attr.h"
#include "sdkconfig.h"

/* An interrupt that runs while the cache is off cannot read PSRAM. */
#ifdef CONFIG_RMT_TX_ISR_CACHE_SAFE
#define CAN_READ_PSRAM false
#else
#define CAN_READ_PSRAM true
#endif

enum {
    MAX_CHANNELS = 8,
    /* A faster clock costs no memory. At this one, a bit of 255 slots still lasts over 6 us. */
    DEFAULT_CLOCK_HZ = 40000000,
    MAX_DIVIDER = 256,
    MAX_DMA_SYMBOLS = 2046, /* two descriptors */
};

typedef struct {
    rmt_channel_handle_t channel; /* NULL for a lane that is not wired */
    rmt_encoder_handle_t encoder;
    bool enabled;
    ledsim_rmt_symbols_t symbols;
} lane_t;

typedef struct {
    ledsim_esp_bus_t bus;
    lane_t lanes[MAX_CHANNELS];
    volatile unsigned lanes_sending;
} rmt_t;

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

static ledsim_status_t rmt_accepts(const ledsim_esp_config_t *config)
{
    const ledsim_esp_chip_t *chip = ledsim_esp_chip();
    unsigned channels = count_wired_lanes(config);
    unsigned symbols = config->rmt_symbols;
    if (!channels)
        return LEDSIM_ERR_PIN;
    if (config->rmt_dma && !chip->rmt_has_dma)
        return LEDSIM_ERR_PERIPHERAL;
    if (config->rmt_dma && channels > 1)
        return LEDSIM_ERR_LANE;
    if (symbols && (symbols % 2 || symbols < chip->rmt_block_symbols ||
                    symbols > most_symbols(config, channels)))
        return LEDSIM_ERR_ARGUMENT;
    return CAN_READ_PSRAM || config->memory != LEDSIM_ESP_MEMORY_PSRAM ? LEDSIM_OK
                                                                       : LEDSIM_ERR_ARGUMENT;
}

static ledsim_status_t rmt_clock(uint32_t request_hz, ledsim_clock_t *clock)
{
    uint32_t source_hz = ledsim_esp_source_hz(RMT_CLK_SRC_DEFAULT);
    uint32_t divider = (source_hz + request_hz / 2) / request_hz;
    if (divider < 1 || divider > MAX_DIVIDER)
        return LEDSIM_ERR_CLOCK;
    *clock = ledsim_esp_divided(source_hz, divider, 1);
    return LEDSIM_OK;
}

static size_t IRAM_ATTR refill(const void *wire_bytes, size_t length, size_t written, size_t room,
                               rmt_symbol_word_t *out, bool *done, void *symbols)
{
    return ledsim_rmt_refill(symbols, wire_bytes, length, written, room, &out->val, done);
}

/* All channels share one interrupt, so the count needs no lock. */
static bool IRAM_ATTR on_lane_done(rmt_channel_handle_t channel,
                                   const rmt_tx_done_event_data_t *event, void *context)
{
    (void)channel;
    (void)event;
    rmt_t *rmt = context;
    return --rmt->lanes_sending == 0 && ledsim_esp_frame_sent_from_isr(&rmt->bus);
}

static ledsim_status_t open_lane(rmt_t *rmt, unsigned index, unsigned symbols)
{
    ledsim_esp_bus_t *bus = &rmt->bus;
    lane_t *lane = &rmt->lanes[index];
    rmt_tx_channel_config_t channel = {
        .gpio_num = ledsim_esp_lane_pin(&bus->port->config, index),
        .clk_src = RMT_CLK_SRC_DEFAULT,
        /* The driver logs a warning unless it is asked for the very rate that it makes. */
        .resolution_hz = bus->plan.clock.source_hz / bus->plan.clock.cycles,
        .mem_block_symbols = symbols,
        .trans_queue_depth = 1,
        .flags.invert_out = bus->plan.idle_high >> index & 1u,
        .flags.with_dma = bus->port->config.rmt_dma,
    };
    if (channel.gpio_num == GPIO_NUM_NC)
        return LEDSIM_OK;
    rmt_tx_event_callbacks_t callbacks = {.on_trans_done = on_lane_done};
    rmt_simple_encoder_config_t encoder = {
        .callback = refill, .arg = &lane->symbols, .min_chunk_size = LEDSIM_RMT_SYMBOLS_PER_BYTE};
    ledsim_status_t status = LEDSIM_ESP_SET_UP(bus, rmt_new_tx_channel, &channel, &lane->channel);
    if (!status) {
        status =
            LEDSIM_ESP_SET_UP(bus, rmt_tx_register_event_callbacks, lane->channel, &callbacks, rmt);
    }
    return status ? status
                  : LEDSIM_ESP_SET_UP(bus, rmt_new_simple_encoder, &encoder, &lane->encoder);
}

/* An enabled channel holds a power lock, so the channels are disabled between frames. The call
 * fails while the other core is still in the channel's interrupt, which then stays enabled. */
static void rmt_stop(ledsim_esp_bus_t *bus)
{
    rmt_t *rmt = (rmt_t *)bus;
    for (lane_t *lane = rmt->lanes; lane < rmt->lanes + MAX_CHANNELS; lane++)
        lane->enabled = lane->enabled && rmt_disable(lane->channel) != ESP_OK;
}

static void rmt_detach(ledsim_esp_bus_t *bus)
{
    rmt_t *rmt = (rmt_t *)bus;
    rmt_stop(bus);
    for (lane_t *lane = rmt->lanes; lane < rmt->lanes + MAX_CHANNELS; lane++) {
        if (lane->channel)
            rmt_del_channel(lane->channel);
        if (lane->encoder)
            rmt_del_encoder(lane->encoder);
        *lane = (lane_t){.channel = NULL};
    }
}

static unsigned channel_symbols(const ledsim_esp_config_t *config)
{
    if (!config->rmt_symbols)
        return most_symbols(config, count_wired_lanes(config));
    unsigned unit = config->rmt_dma ? 1 : ledsim_esp_chip()->rmt_block_symbols;
    return (config->rmt_symbols + unit - 1) / unit * unit;
}

static ledsim_status_t rmt_attach(ledsim_esp_bus_t *bus)
{
    unsigned symbols = bus->port->state.rmt_symbols = channel_symbols(&bus->port->config);
    ledsim_status_t status = LEDSIM_OK;
    for (unsigned lane = 0; !status && lane < bus->plan.lane_count; lane++)
        status = open_lane((rmt_t *)bus, lane, symbols);
    return status;
}

static bool has_work(const rmt_t *rmt, unsigned lane)
{
    return rmt->lanes[lane].channel && rmt->bus.plan.lanes[lane].wire_bytes;
}

static ledsim_status_t send_lane(rmt_t *rmt, unsigned index, const uint8_t *wire_bytes)
{
    ledsim_esp_bus_t *bus = &rmt->bus;
    lane_t *lane = &rmt->lanes[index];
    ledsim_status_t status =
        lane->enabled ? LEDSIM_OK : LEDSIM_ESP_TRANSFER(bus, rmt_enable, lane->channel);
    if (status)
        return status;
    lane->enabled = true;
    lane->symbols = ledsim_rmt_symbols(&bus->plan, index);
    rmt_transmit_config_t once = {.loop_count = 0};
    return LEDSIM_ESP_TRANSFER(bus, rmt_transmit, lane->channel, lane->encoder, wire_bytes,
                               bus->plan.lanes[index].wire_bytes, &once);
}

static ledsim_status_t rmt_send(ledsim_esp_bus_t *bus, uint8_t *buffer)
{
    rmt_t *rmt = (rmt_t *)bus;
    unsigned busy_lanes = 0;
    for (unsigned lane = 0; lane < bus->plan.lane_count; lane++)
        busy_lanes += has_work(rmt, lane);
    rmt->lanes_sending = busy_lanes;
    /* With strips only on lanes that are not wired, no interrupt will end the frame. */
    if (!busy_lanes) {
        ledsim_esp_frame_sent(bus);
        xSemaphoreGive(bus->done);
    }

    ledsim_status_t status = LEDSIM_OK;
    for (unsigned lane = 0; !status && lane < bus->plan.lane_count; lane++) {
        if (has_work(rmt, lane))
            status = send_lane(rmt, lane, buffer);
        buffer += bus->plan.lanes[lane].wire_bytes;
    }
    if (status)
        rmt_stop(bus);
    return status;
}

static ledsim_status_t rmt_collect(ledsim_esp_bus_t *bus, TickType_t ticks)
{
    ledsim_status_t status = ledsim_esp_take_done(bus, ticks);
    if (!status)
        rmt_stop(bus);
    return status;
}

static const ledsim_esp_backend_t backend = {
    .state_bytes = sizeof(rmt_t),
    .buffers = LEDSIM_ESP_INTERRUPT_BUFFERS,
    .accepts = rmt_accepts,
    .clock = rmt_clock,
    .attach = rmt_attach,
    .detach = rmt_detach,
    .send = rmt_send,
    .collect = rmt_collect,
    .stop = rmt_stop,
};

ledsim_status_t ledsim_esp_rmt_init(ledsim_esp_port_t *port, const ledsim_esp_config_t *config)
{
    const ledsim_esp_chip_t *chip = ledsim_esp_chip();
    uint32_t source_hz = chip->rmt_channels ? ledsim_esp_source_hz(RMT_CLK_SRC_DEFAULT) : 0;
    ledsim_port_t limits = {
        .encoder = &ledsim_rmt_encoder,
        .default_clock_hz = source_hz < DEFAULT_CLOCK_HZ ? source_hz : DEFAULT_CLOCK_HZ,
        .max_lanes = chip->rmt_channels,
        .min_width = 1,
        .can_idle_high = true,
    };
    ledsim_status_t status = ledsim_esp_init(port, config, &backend, limits);
    if (!status && !CAN_READ_PSRAM)
        port->config.memory = LEDSIM_ESP_MEMORY_INTERNAL;
    return status;
}

#endif
