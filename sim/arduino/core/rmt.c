/* A pin's channel and copy encoder, which the peripheral manager holds as that pin's bus. */
#include "esp32-hal.h"

#if SOC_RMT_SUPPORTED
#include "driver/rmt_tx.h"
#include "esp32-hal-periman.h"
#include "simulator.h"

#define MIN_TICK_HZ 312500
#define MAX_TICK_HZ 80000000
#define QUEUE_DEPTH 10
#define IDLE_BIT BIT(0)
#define FOR_EVER (-1)

extern TaskHandle_t loopTaskHandle;

typedef struct {
    rmt_channel_handle_t channel;
    rmt_encoder_handle_t encoder;
    EventGroupHandle_t events; /* IDLE_BIT is clear during a write, but not during a loop */
    rmt_reserve_memsize_t blocks;
    uint32_t tick_hz;
    bool ends_high, is_looping;
} bus_t;

static bus_t *bus_on(int pin)
{
    return perimanGetPinBus((uint8_t)pin, ESP32_BUS_TYPE_RMT_TX);
}

static bus_t *require_bus(int pin, const char *call)
{
    if (!bus_on(pin)) {
        (void)REFUSE("%s finds no RMT channel on GPIO%d: rmtInit has not succeeded, or pinMode has "
                     "taken the pin since",
                     call, pin);
        espsim_spend_cycles(POLL_CYCLES);
    }
    return bus_on(pin);
}

static bool on_done(rmt_channel_handle_t channel, const rmt_tx_done_event_data_t *event, void *bus)
{
    (void)channel;
    (void)event;
    BaseType_t woken = pdFALSE;
    xEventGroupSetBitsFromISR(((bus_t *)bus)->events, IDLE_BIT, &woken);
    return woken;
}

/* Frees a pin's channel, without waiting for a write to end. */
static bool delete_bus(void *data)
{
    bus_t *bus = data;
    rmt_disable(bus->channel);
    bool is_deleted = rmt_del_channel(bus->channel) == ESP_OK;
    rmt_del_encoder(bus->encoder);
    vEventGroupDelete(bus->events);
    heap_caps_free(bus);
    return is_deleted;
}

static bus_t *new_bus(int pin, rmt_reserve_memsize_t blocks, uint32_t tick_hz)
{
    rmt_tx_channel_config_t config = {
        .gpio_num = pin,
        .clk_src = RMT_CLK_SRC_DEFAULT,
        .resolution_hz = tick_hz,
        .mem_block_symbols = RMT_SYMBOLS_PER_CHANNEL_BLOCK * blocks,
        .trans_queue_depth = QUEUE_DEPTH,
    };
    bus_t *bus = heap_caps_calloc(1, sizeof *bus, MALLOC_CAP_DEFAULT);
    if (!bus || rmt_new_tx_channel(&config, &bus->channel) != ESP_OK) {
        heap_caps_free(bus);
        return NULL;
    }
    bus->blocks = blocks;
    bus->tick_hz = tick_hz;
    bus->events = xEventGroupCreate();
    xEventGroupSetBits(bus->events, IDLE_BIT);
    static const rmt_copy_encoder_config_t copy;
    static const rmt_tx_event_callbacks_t callbacks = {.on_trans_done = on_done};
    ESP_ERROR_CHECK(rmt_new_copy_encoder(&copy, &bus->encoder));
    ESP_ERROR_CHECK(rmt_tx_register_event_callbacks(bus->channel, &callbacks, bus));
    ESP_ERROR_CHECK(rmt_enable(bus->channel));
    return bus;
}

bool rmtInit(int pin, rmt_ch_dir_t direction, rmt_reserve_memsize_t blocks, uint32_t tick_hz)
{
    if (direction != RMT_TX_MODE)
        espsim_not_simulated("RMT's receiver");
    bus_t *bus = bus_on(pin);
    if (bus && bus->blocks == blocks && bus->tick_hz == tick_hz)
        return true;
    perimanSetBusDeinit(ESP32_BUS_TYPE_RMT_TX, delete_bus);
    if (!GPIO_IS_VALID_OUTPUT_GPIO(pin))
        return REFUSE("rmtInit needs an output, and the chip has none on GPIO%d", pin);
    if (tick_hz < MIN_TICK_HZ || tick_hz > MAX_TICK_HZ)
        return REFUSE("rmtInit takes 312.5 kHz to 80 MHz, not %" PRIu32 " Hz", tick_hz);
    bus = perimanClearPinBus((uint8_t)pin) ? new_bus(pin, blocks, tick_hz) : NULL;
    if (!bus)
        return false;
    perimanSetPinBus((uint8_t)pin, ESP32_BUS_TYPE_RMT_TX, bus, -1, -1);
    /* The real call waits for a tick too, unless a global's constructor makes it. */
    if (loopTaskHandle)
        delay(1);
    return true;
}

bool rmtDeinit(int pin)
{
    return require_bus(pin, __func__) && perimanClearPinBus((uint8_t)pin);
}

bool rmtSetEOT(int pin, uint8_t level)
{
    bus_t *bus = require_bus(pin, __func__);
    if (bus)
        bus->ends_high = level;
    return bus != NULL;
}

bool rmtSetCarrier(int pin, bool enabled, bool level, uint32_t hz, float duty)
{
    bus_t *bus = require_bus(pin, __func__);
    rmt_carrier_config_t carrier = {enabled ? hz : 0, duty, {.polarity_active_low = level}};
    return bus && rmt_apply_carrier(bus->channel, &carrier) == ESP_OK;
}

static bool is_idle_within(const bus_t *bus, TickType_t ticks)
{
    return xEventGroupWaitBits(bus->events, IDLE_BIT, pdFALSE, pdFALSE, ticks) & IDLE_BIT;
}

/* `loops` is 0 for a plain write. */
static bool start(const char *call, int pin, const rmt_data_t *symbols, size_t count, int loops)
{
    bus_t *bus = require_bus(pin, call);
    bool is_empty = !symbols || !count;
    if (!bus)
        return false;
    if (is_empty && !loops)
        return REFUSE("%s has no symbols to send on GPIO%d", call, pin);
    if (!is_idle_within(bus, 0))
        return REFUSE("%s sends nothing while GPIO%d is still busy with an earlier write", call,
                      pin);
    if (bus->is_looping) {
        rmt_disable(bus->channel);
        rmt_enable(bus->channel);
        bus->is_looping = false;
    }
    if (is_empty)
        return true;
    if (!loops)
        xEventGroupClearBits(bus->events, IDLE_BIT);
    rmt_transmit_config_t config = {.loop_count = loops, .flags.eot_level = bus->ends_high};
    if (rmt_transmit(bus->channel, bus->encoder, symbols, count * sizeof *symbols, &config) !=
        ESP_OK)
        return false;
    bus->is_looping = loops != 0;
    return true;
}

bool rmtWrite(int pin, rmt_data_t *symbols, size_t count, uint32_t timeout_ms)
{
    return start(__func__, pin, symbols, count, 0) && is_idle_within(bus_on(pin), timeout_ms);
}

bool rmtWriteAsync(int pin, rmt_data_t *symbols, size_t count)
{
    return start(__func__, pin, symbols, count, 0);
}

bool rmtWriteLooping(int pin, rmt_data_t *symbols, size_t count)
{
    return start(__func__, pin, symbols, count, FOR_EVER);
}

bool rmtWriteRepeated(int pin, rmt_data_t *symbols, size_t count, uint32_t times)
{
    if (!times)
        return REFUSE("rmtWriteRepeated needs a count of 1 or more");
    return start(__func__, pin, symbols, count, times == 1 ? 0 : (int)times);
}

bool rmtTransmitCompleted(int pin)
{
    bus_t *bus = require_bus(pin, __func__);
    return bus && is_idle_within(bus, 0);
}
#endif
