/* RMT through driver/rmt_tx.h. */
#include "frame.h"
#include "pads.h"
#include "pins.h"
#include "rmt_backend.h"

#if LEDSIM_ESP_HAS_RMT && !LEDSIM_IDF_RMT_IS_LEGACY

#include "rmt_encoder.h"

#include "driver/rmt_tx.h"
#include "esp_attr.h"

typedef struct {
    rmt_channel_handle_t channel; /* NULL for a lane that is not wired */
    rmt_encoder_handle_t encoder;
    bool enabled;
    ledsim_rmt_symbols_t symbols;
} lane_t;

typedef struct {
    ledsim_esp_bus_t bus;
    lane_t lanes[LEDSIM_ESP_RMT_MAX_LANES];
    volatile unsigned lanes_sending;
} rmt_t;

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
    ledsim_status_t status = LEDSIM_ESP_SET_UP(bus, rmt_new_tx_channel, &channel, &lane->channel);
    if (!status) {
        status =
            LEDSIM_ESP_SET_UP(bus, rmt_tx_register_event_callbacks, lane->channel, &callbacks, rmt);
    }
    return status
               ? status
               : LEDSIM_ESP_SET_UP(bus, ledsim_esp_new_rmt_encoder, &lane->symbols, &lane->encoder);
}

/* An enabled channel holds a power lock, so the channels are disabled between frames. The call
 * fails while the other core is still in the channel's interrupt, which then stays enabled. */
static void rmt_stop(ledsim_esp_bus_t *bus)
{
    rmt_t *rmt = (rmt_t *)bus;
    for (lane_t *lane = rmt->lanes; lane < rmt->lanes + LEDSIM_ESP_RMT_MAX_LANES; lane++)
        lane->enabled = lane->enabled && rmt_disable(lane->channel) != ESP_OK;
}

static void rmt_detach(ledsim_esp_bus_t *bus)
{
    rmt_t *rmt = (rmt_t *)bus;
    rmt_stop(bus);
    ledsim_esp_hold_lanes(bus);
    for (lane_t *lane = rmt->lanes; lane < rmt->lanes + LEDSIM_ESP_RMT_MAX_LANES; lane++) {
        if (lane->channel)
            rmt_del_channel(lane->channel);
        if (lane->encoder)
            rmt_del_encoder(lane->encoder);
        *lane = (lane_t){.channel = NULL};
    }
    if (LEDSIM_IDF_PULSES_PINS)
        ledsim_esp_rest_lanes(bus);
    ledsim_esp_release_lanes(bus);
}

static ledsim_status_t rmt_attach(ledsim_esp_bus_t *bus)
{
    unsigned symbols = bus->port->state.rmt_symbols =
        ledsim_esp_rmt_channel_symbols(&bus->port->config);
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

const ledsim_esp_backend_t ledsim_esp_rmt_backend = {
    .state_bytes = sizeof(rmt_t),
    .buffers = LEDSIM_ESP_INTERRUPT_BUFFERS,
    .accepts = ledsim_esp_rmt_accepts,
    .clock = ledsim_esp_rmt_clock,
    .attach = rmt_attach,
    .detach = rmt_detach,
    .send = rmt_send,
    .collect = rmt_collect,
    .stop = rmt_stop,
};

#endif
