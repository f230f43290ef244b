/* RMT through driver/rmt.h, the only driver in ESP-IDF 4.4. It has no DMA, and leaves the choice of
 * channels to its caller. Its one callback serves the whole chip, and belongs to the application,
 * so a frame's end is seen only by waiting for it. */
#include "chip.h"
#include "frame.h"
#include "pins.h"
#include "rmt_backend.h"

#if LEDSIM_ESP_HAS_RMT && LEDSIM_IDF_RMT_IS_LEGACY

#include "ledsim/rmt.h"

#include "driver/rmt.h"
#include "esp_attr.h"

typedef struct {
    bool installed; /* false for a lane that is not wired */
    rmt_channel_t channel;
    ledsim_rmt_symbols_t symbols;
} lane_t;

typedef struct {
    ledsim_esp_bus_t bus;
    lane_t lanes[LEDSIM_ESP_RMT_MAX_LANES];
} rmt_t;

/* The driver stops asking for symbols when its bytes run out. So it is told of one more byte than
 * the lane has, which is never read, and stands for the latch. */
#define LATCH_BYTES 1

static void IRAM_ATTR translate(const void *wire_bytes, rmt_item32_t *out, size_t bytes_left,
                                size_t room, size_t *bytes_used, size_t *made)
{
    void *symbols = NULL;
    bool done;
    rmt_translator_get_context(made, &symbols);
    *made =
        ledsim_rmt_refill(symbols, wire_bytes, bytes_left - LATCH_BYTES, 0, room, &out->val, &done);
    *bytes_used = done ? bytes_left : *made / LEDSIM_RMT_SYMBOLS_PER_BYTE;
}

/* The lowest channel whose blocks hold no other channel's symbols, or -1. */
static int free_channel(unsigned blocks)
{
    const ledsim_esp_chip_t *chip = ledsim_esp_chip();
    rmt_channel_status_result_t channels;
    rmt_get_channel_status(&channels);
    uint32_t taken = 0;
    for (unsigned channel = 0; channel < chip->rmt_blocks; channel++) {
        uint8_t count = 0;
        if (channels.status[channel] != RMT_CHANNEL_UNINIT)
            rmt_get_mem_block_num((rmt_channel_t)channel, &count);
        taken |= ((1u << count) - 1) << channel;
    }
    for (unsigned channel = 0; channel < chip->rmt_channels; channel++) {
        if (channel + blocks <= chip->rmt_blocks && !(taken >> channel & ((1u << blocks) - 1)))
            return (int)channel;
    }
    return -1;
}

static ledsim_status_t open_lane(rmt_t *rmt, unsigned index, unsigned blocks)
{
    ledsim_esp_bus_t *bus = &rmt->bus;
    lane_t *lane = &rmt->lanes[index];
    gpio_num_t pin = ledsim_esp_lane_pin(&bus->port->config, index);
    if (pin == GPIO_NUM_NC)
        return LEDSIM_OK;
    int channel = free_channel(blocks);
    if (channel < 0) {
        return ledsim_esp_check(bus, "finding a free RMT channel", ESP_ERR_NOT_FOUND,
                                LEDSIM_ERR_PERIPHERAL);
    }
    lane->channel = (rmt_channel_t)channel;
    rmt_config_t config = {
        .rmt_mode = RMT_MODE_TX,
        .channel = lane->channel,
        .gpio_num = pin,
        .clk_div = (uint8_t)bus->plan.clock.cycles,
        .mem_block_num = (uint8_t)blocks,
        .flags = bus->plan.idle_high >> index & 1u ? RMT_CHANNEL_FLAGS_INVERT_SIG : 0,
        .tx_config = {.idle_level = RMT_IDLE_LEVEL_LOW, .idle_output_en = true},
    };
    ledsim_status_t status = LEDSIM_ESP_SET_UP(bus, rmt_config, &config);
    /* The interrupt must not run while the cache is off: the translator's context is in flash. */
    if (!status)
        status = LEDSIM_ESP_SET_UP(bus, rmt_driver_install, lane->channel, 0, 0);
    lane->installed = status == LEDSIM_OK;
    if (!status) {
        /* It gives ESP_FAIL for a lack of memory. */
        status =
            ledsim_esp_check(bus, "rmt_translator_init",
                             rmt_translator_init(lane->channel, translate), LEDSIM_ERR_NO_MEMORY);
    }
    return status
               ? status
               : LEDSIM_ESP_SET_UP(bus, rmt_translator_set_context, lane->channel, &lane->symbols);
}

static ledsim_status_t legacy_attach(ledsim_esp_bus_t *bus)
{
    unsigned symbols = ledsim_esp_rmt_channel_symbols(&bus->port->config);
    bus->port->state.rmt_symbols = symbols;
    ledsim_status_t status = LEDSIM_OK;
    for (unsigned lane = 0; !status && lane < bus->plan.lane_count; lane++)
        status = open_lane((rmt_t *)bus, lane, symbols / ledsim_esp_chip()->rmt_block_symbols);
    return status;
}

static void legacy_detach(ledsim_esp_bus_t *bus)
{
    rmt_t *rmt = (rmt_t *)bus;
    for (lane_t *lane = rmt->lanes; lane < rmt->lanes + LEDSIM_ESP_RMT_MAX_LANES; lane++) {
        if (lane->installed)
            rmt_driver_uninstall(lane->channel);
        lane->installed = false;
    }
}

static ledsim_status_t legacy_send(ledsim_esp_bus_t *bus, uint8_t *buffer)
{
    rmt_t *rmt = (rmt_t *)bus;
    ledsim_status_t status = LEDSIM_OK;
    for (unsigned index = 0; !status && index < bus->plan.lane_count; index++) {
        lane_t *lane = &rmt->lanes[index];
        uint32_t bytes = bus->plan.lanes[index].wire_bytes;
        if (lane->installed && bytes) {
            lane->symbols = ledsim_rmt_symbols(&bus->plan, index);
            status = LEDSIM_ESP_TRANSFER(bus, rmt_write_sample, lane->channel, buffer,
                                         bytes + LATCH_BYTES, false);
        }
        buffer += bytes;
    }
    ledsim_esp_frame_begins(bus);
    /* The lanes that did start cannot be stopped, and go on reading the buffer. */
    if (status)
        ledsim_esp_pause_until_due(bus);
    return status;
}

/* The driver logs an error if a wait times out, so this sleeps by itself and then only polls. */
static ledsim_status_t legacy_collect(ledsim_esp_bus_t *bus, TickType_t ticks)
{
    rmt_t *rmt = (rmt_t *)bus;
    ledsim_esp_sleep_until_nearly_due(bus, ticks);
    for (lane_t *lane = rmt->lanes; lane < rmt->lanes + LEDSIM_ESP_RMT_MAX_LANES; lane++) {
        if (lane->installed && rmt_wait_tx_done(lane->channel, 0) != ESP_OK)
            return LEDSIM_ERR_TIMEOUT;
    }
    ledsim_esp_frame_sent(bus);
    return LEDSIM_OK;
}

const ledsim_esp_backend_t ledsim_esp_rmt_backend = {
    .state_bytes = sizeof(rmt_t),
    .buffers = LEDSIM_ESP_INTERRUPT_BUFFERS,
    .accepts = ledsim_esp_rmt_accepts,
    .clock = ledsim_esp_rmt_clock,
    .attach = legacy_attach,
    .detach = legacy_detach,
    .send = legacy_send,
    .collect = legacy_collect,
};

#endif
