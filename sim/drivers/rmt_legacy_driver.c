/* The writes of driver/rmt.h: one at a time on a channel, from items or through a translator. */
#include "drivers/held.h"
#include "drivers/inject.h"
#include "drivers/rmt_legacy.h"
#include "kernel/run_notes.h"
#include "kernel/scheduler.h"
#include "models/rmt_notes.h"
#include "soc/chips.h"

#define NAME "rmt"
#define TRANSLATED_ITEMS 4096

typedef struct {
    espsim_rmt_t *rmt; /* NULL unless the driver is installed */
    bool is_busy;
    bool was_awaited; /* the last write was told to wait */
    sample_to_rmt_t translator;
    void *context;
    /* The translator's output. It is far larger than any ring, so that an overrun can be told. */
    rmt_item32_t *translated;
    size_t translated_room; /* what ESP-IDF allocates for it */
    espsim_held_t input;    /* the caller's items or samples */
    bool translates;
    size_t samples_done, samples_left;
    size_t items_done, items_left; /* of `translated` if it translates, else of the input */
    size_t write_offset;
} port_t;

static struct {
    port_t ports[ESPSIM_RMT_CHANNELS];
    rmt_tx_end_callback_t on_end;
} driver;
ESPSIM_RUN_STATE(driver);

static esp_err_t find_port(rmt_channel_t channel, port_t **port)
{
    if (!espsim_rmt_legacy_channel(channel))
        return ESP_ERR_INVALID_ARG;
    *port = &driver.ports[channel];
    if ((*port)->rmt)
        return ESP_OK;
    espsim_refuse(NAME, ESP_FAIL, "RMT channel %d needs rmt_driver_install first", (int)channel);
    return ESP_FAIL;
}

static void translate(port_t *port, size_t wanted)
{
    const uint8_t *samples = espsim_held_buffer(&port->input, port->rmt->name);
    size_t used = 0;
    port->translator(samples ? samples + port->samples_done : NULL, port->translated,
                     port->samples_left, wanted, &used, &port->items_left);
    if (used > port->samples_left || port->items_left > port->translated_room)
        espsim_stop(ESPSIM_PANIC,
                    "%s's translator used %zu of %zu bytes, and made %zu items with room for %zu",
                    port->rmt->name, used, port->samples_left, port->items_left,
                    port->translated_room);
    port->items_done = 0;
    port->samples_done += used;
    port->samples_left -= used;
    if (port->samples_left && port->items_left != wanted)
        ESPSIM_NOTE(MISUSE, ERROR, port->rmt->name, 0,
                    "%s's translator was asked for %zu items and made %zu, with bytes still to "
                    "send: fewer end the transmission, and more are lost",
                    port->rmt->name, wanted, port->items_left);
}

/* Copies the next items to the ring, and an end marker if they do not fill the room. */
static void fill(port_t *port, size_t offset, size_t room)
{
    size_t count = MIN(port->items_left, room);
    if (count) {
        const rmt_item32_t *items =
            port->translates ? port->translated : espsim_held_buffer(&port->input, port->rmt->name);
        espsim_rmt_write(port->rmt, offset, items + port->items_done, count);
    }
    port->items_done += count;
    port->items_left -= count;
    if (count < room)
        espsim_rmt_write(port->rmt, offset + count,
                         &(rmt_item32_t){.level0 = port->rmt->settings.idles_high}, 1);
}

static void end_write(port_t *port)
{
    port->is_busy = false;
    espsim_let_go(&port->input);
    if (driver.on_end.function)
        driver.on_end.function(port->rmt->index, driver.on_end.arg);
}

static void on_interrupt(void *context, unsigned causes)
{
    port_t *port = context;
    size_t half = port->rmt->running.symbols / 2;
    if (causes & (ESPSIM_RMT_DONE | ESPSIM_RMT_LOOPS_DONE)) {
        end_write(port);
        return;
    }
    if (port->samples_left)
        translate(port, half);
    fill(port, port->write_offset, half);
    port->write_offset = half - port->write_offset;
}

esp_err_t rmt_driver_install(rmt_channel_t channel, size_t rx_buf_size G_GNUC_UNUSED,
                             int intr_alloc_flags G_GNUC_UNUSED)
{
    const espsim_chip_t *chip = espsim_config()->chip;
    if (channel >= chip->rmt.channels && channel < chip->rmt.blocks)
        espsim_not_simulated("an RMT channel that can only receive");
    espsim_rmt_t *rmt = espsim_rmt_legacy_channel(channel);
    if (!rmt)
        return ESP_ERR_INVALID_ARG;
    port_t *port = &driver.ports[channel];
    if (port->rmt)
        return espsim_refuse(NAME, ESP_ERR_INVALID_STATE, "%s's driver is installed already",
                             rmt->name);
    espsim_rmt_stop(rmt);
    port->rmt = rmt;
    rmt->settings.handler = on_interrupt;
    rmt->settings.context = port;
    return ESP_OK;
}

static bool await_idle(port_t *port, const char *call, TickType_t ticks)
{
    return espsim_block(call, espsim_flag_is_clear, &port->is_busy, ticks);
}

static unsigned installed_count(void)
{
    unsigned count = 0;
    for (size_t i = 0; i < ESPSIM_RMT_CHANNELS; i++)
        count += driver.ports[i].rmt != NULL;
    return count;
}

esp_err_t rmt_driver_uninstall(rmt_channel_t channel)
{
    if ((unsigned)channel >= espsim_config()->chip->rmt.blocks)
        return ESP_ERR_INVALID_ARG;
    port_t *port = &driver.ports[channel];
    espsim_rmt_t *rmt = port->rmt;
    if (!rmt)
        return ESP_OK;
    if (port->was_awaited)
        await_idle(port, __func__, portMAX_DELAY);
    /* The last channel takes the clock with it. Any other can finish if it needs no refill. */
    if (installed_count() == 1 || rmt->settings.causes & ESPSIM_RMT_THRESHOLD) {
        espsim_rmt_note_abort(rmt, __func__);
        espsim_rmt_stop(rmt);
    }
    rmt->settings.causes = 0;
    espsim_let_go(&port->input);
    espsim_free(port->translated);
    *port = (port_t){0};
    return ESP_OK;
}

static void check_overlap(const espsim_rmt_t *rmt)
{
    for (size_t i = 0; i < ESPSIM_RMT_CHANNELS; i++) {
        const espsim_rmt_t *other = driver.ports[i].rmt;
        if (!other || other == rmt || other->phase == ESPSIM_RMT_IDLE)
            continue;
        const espsim_rmt_t *low = other->index < rmt->index ? other : rmt;
        const espsim_rmt_t *high = low == rmt ? other : rmt;
        const port_t *low_port = &driver.ports[low->index];
        size_t reach = MIN(low_port->items_done + 1, low->settings.symbols);
        if (low->settings.causes & ESPSIM_RMT_THRESHOLD)
            reach = low->settings.symbols;
        if (low->settings.memory + reach > high->settings.memory)
            ESPSIM_NOTE(MISUSE, ERROR, NAME, 0,
                        "%s and %s overwrite each other's symbols, since the memory of %s takes "
                        "in the block of %s: use fewer blocks, or channels further apart",
                        low->name, high->name, low->name, high->name);
    }
}

/* Waits for the last write to end, and takes the channel. */
static esp_err_t begin_write(port_t *port, const char *call, const void *input, wave_time_t *hang)
{
    esp_err_t code = espsim_apply_injection(NAME, hang);
    if (code != ESP_OK)
        return code;
    await_idle(port, call, portMAX_DELAY);
    port->is_busy = true;
    port->samples_done = port->samples_left = port->items_done = port->write_offset = 0;
    espsim_hold(&port->input, input);
    return ESP_OK;
}

static void fill_ring(port_t *port)
{
    espsim_rmt_settings_t *settings = &port->rmt->settings;
    bool needs_refills = port->items_left >= settings->symbols;
    settings->loops &= !needs_refills;
    settings->causes = ESPSIM_RMT_DONE | ESPSIM_RMT_LOOPS_DONE;
    if (needs_refills)
        settings->causes |= ESPSIM_RMT_THRESHOLD;
    fill(port, 0, settings->symbols);
    check_overlap(port->rmt);
}

static esp_err_t send_ring(port_t *port, const char *call, wave_time_t hang, bool waits)
{
    espsim_rmt_start(port->rmt, hang);
    port->was_awaited = waits;
    if (waits && (!port->rmt->settings.loops || espsim_soc()->rmt.counts_loops))
        await_idle(port, call, portMAX_DELAY);
    return ESP_OK;
}

esp_err_t rmt_write_items(rmt_channel_t channel, const rmt_item32_t *rmt_item, int item_num,
                          bool wait_tx_done)
{
    port_t *port;
    wave_time_t hang;
    esp_err_t code = find_port(channel, &port);
    if (code != ESP_OK)
        return code;
    if (!rmt_item || item_num <= 0)
        return espsim_refuse(NAME, rmt_item ? ESP_ERR_INVALID_ARG : ESP_FAIL,
                             "rmt_write_items was given no items");
    code = begin_write(port, __func__, rmt_item, &hang);
    if (code != ESP_OK)
        return code;
    port->translates = false;
    port->items_left = (size_t)item_num;
    fill_ring(port);
    return send_ring(port, __func__, hang, wait_tx_done);
}

esp_err_t rmt_write_sample(rmt_channel_t channel, const uint8_t *src, size_t src_size,
                           bool wait_tx_done)
{
    port_t *port;
    wave_time_t hang;
    esp_err_t code = find_port(channel, &port);
    if (code != ESP_OK)
        return code;
    if (!port->translator)
        return espsim_refuse(NAME, ESP_FAIL, "rmt_write_sample needs rmt_translator_init first");
    code = begin_write(port, __func__, src, &hang);
    if (code != ESP_OK)
        return code;
    size_t symbols = port->rmt->settings.symbols;
    port->translates = true;
    port->samples_left = src_size;
    translate(port, symbols);
    bool fits_exactly = port->items_left == symbols && !port->samples_left;
    fill_ring(port);

    /* ESP-IDF leaves the first count standing until the translator is next called. */
    if (fits_exactly) {
        port->items_done = 0;
        port->items_left = symbols;
        ESPSIM_NOTE(MISUSE, WARNING, port->rmt->name, 0,
                    "rmt_write_sample sends its data twice when that makes exactly the %zu items "
                    "of %s's memory",
                    symbols, port->rmt->name);
    }
    return send_ring(port, __func__, hang, wait_tx_done);
}

esp_err_t rmt_translator_init(rmt_channel_t channel, sample_to_rmt_t fn)
{
    port_t *port;
    esp_err_t code = fn ? find_port(channel, &port) : ESP_ERR_INVALID_ARG;
    if (code != ESP_OK)
        return code;
    if (!port->translated) {
        port->translated = espsim_alloc(TRANSLATED_ITEMS * sizeof *port->translated);
        port->translated_room = port->rmt->settings.symbols;
    }
    port->translator = fn;
    port->context = NULL;
    port->samples_left = 0;
    return ESP_OK;
}

esp_err_t rmt_translator_set_context(rmt_channel_t channel, void *context)
{
    port_t *port;
    esp_err_t code = find_port(channel, &port);
    if (code == ESP_OK)
        port->context = context;
    return code;
}

/* A translator is known by where it is told to put its count. */
esp_err_t rmt_translator_get_context(const size_t *item_num, void **context)
{
    if (!item_num || !context)
        return ESP_ERR_INVALID_ARG;
    for (size_t i = 0; i < ESPSIM_RMT_CHANNELS; i++) {
        if (item_num == &driver.ports[i].items_left) {
            *context = driver.ports[i].context;
            return ESP_OK;
        }
    }
    espsim_stop(ESPSIM_PANIC, "%s needs the very item_num that the translator was given", __func__);
}

esp_err_t rmt_wait_tx_done(rmt_channel_t channel, TickType_t wait_time)
{
    port_t *port;
    esp_err_t code = find_port(channel, &port);
    if (code != ESP_OK)
        return code;
    if (!await_idle(port, __func__, wait_time))
        return ESP_ERR_TIMEOUT;
    port->was_awaited = false;
    return ESP_OK;
}

esp_err_t rmt_get_channel_status(rmt_channel_status_result_t *channel_status)
{
    if (!channel_status)
        return ESP_ERR_INVALID_ARG;
    espsim_spend_time(ESPSIM_POLL_TIME);
    for (size_t i = 0; i < espsim_config()->chip->rmt.blocks; i++) {
        const port_t *port = &driver.ports[i];
        rmt_channel_status_t status = port->is_busy ? RMT_CHANNEL_BUSY : RMT_CHANNEL_IDLE;
        channel_status->status[i] = port->rmt ? status : RMT_CHANNEL_UNINIT;
    }
    return ESP_OK;
}

/* A chip that can stop raises no interrupt for it, so the write never counts as done. */
esp_err_t rmt_tx_stop(rmt_channel_t channel)
{
    espsim_rmt_t *rmt = espsim_rmt_legacy_channel(channel);
    if (!rmt)
        return ESP_ERR_INVALID_ARG;
    if (rmt->phase == ESPSIM_RMT_IDLE)
        return ESP_OK;
    espsim_rmt_note_abort(rmt, __func__);
    if (espsim_soc()->rmt.can_stop)
        espsim_rmt_stop(rmt);
    else
        espsim_rmt_run_into_marker(rmt);
    return ESP_OK;
}

rmt_tx_end_callback_t rmt_register_tx_end_callback(rmt_tx_end_fn_t function, void *arg)
{
    rmt_tx_end_callback_t previous = driver.on_end;
    driver.on_end = (rmt_tx_end_callback_t){function, arg};
    return previous;
}
