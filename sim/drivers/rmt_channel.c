/* Makes and deletes the channels of driver/rmt_tx.h, and their sync manager. */
#include "drivers/rmt_channel.h"

#include "esp_heap_caps.h"
#include "kernel/run_notes.h"
#include "kernel/scheduler.h"
#include "soc/chips.h"
#include "soc/pins.h"

#define NAME "rmt"
#define MAX_PRIORITY 3
#define DMA_DESCRIPTORS 2
/* About what ESP-IDF allocates for a channel with its three queues, and for each place in them. */
#define CHANNEL_BYTES 400
#define TRANSACTION_BYTES 40

/* The settings that all channels share. The first channel fixes them until the last is deleted. */
typedef struct {
    int source;
    uint32_t divider;
    int priority;
} shared_t;

static struct {
    struct rmt_channel_t channels[ESPSIM_RMT_CHANNELS];
    unsigned blocks; /* a bit for each that is taken */
    shared_t shared;
    struct rmt_sync_manager_t {
        void *driver_memory; /* NULL while there is no manager */
    } sync;
} group;
ESPSIM_RUN_STATE(group);

bool espsim_rmt_is_channel(rmt_channel_handle_t channel, const char *call)
{
    if (channel && !channel->rmt)
        espsim_stop(ESPSIM_PANIC, "%s was given a channel that has been deleted", call);
    return channel != NULL;
}

struct rmt_channel_t *espsim_rmt_tx_channels(void)
{
    return group.channels;
}

static esp_err_t check_config(const rmt_tx_channel_config_t *config)
{
    const espsim_soc_t *soc = espsim_soc();
    const char *chip = soc->facts.title;
    size_t symbols = config->mem_block_symbols;
    if (!soc->facts.rmt.channels)
        return espsim_refuse(NAME, ESP_ERR_NOT_SUPPORTED, "the %s has no RMT", chip);
    if (config->intr_priority < 0 || config->intr_priority > MAX_PRIORITY)
        return espsim_refuse(NAME, ESP_ERR_INVALID_ARG, "intr_priority is %d, and not 0 to %d",
                             config->intr_priority, MAX_PRIORITY);
    if (!config->resolution_hz || !config->trans_queue_depth)
        return espsim_refuse(NAME, ESP_ERR_INVALID_ARG, "%s is 0",
                             config->resolution_hz ? "trans_queue_depth" : "resolution_hz");
    if (symbols % 2 || symbols < soc->facts.rmt.block_symbols)
        return espsim_refuse(NAME, ESP_ERR_INVALID_ARG,
                             "mem_block_symbols is %zu; on the %s it must be even, and %u or more",
                             symbols, chip, soc->facts.rmt.block_symbols);
    if (config->flags.with_dma && !soc->facts.rmt.has_dma)
        return espsim_refuse(NAME, ESP_ERR_NOT_SUPPORTED, "the %s's RMT has no DMA", chip);
    if (config->flags.allow_pd && !soc->rmt.powers_down)
        return espsim_refuse(NAME, ESP_ERR_NOT_SUPPORTED,
                             "the %s's RMT cannot power down in light sleep", chip);
    if (config->flags.with_dma && symbols > ESPSIM_RMT_MAX_RING_SYMBOLS)
        return espsim_refuse(NAME, ESP_ERR_INVALID_ARG,
                             "mem_block_symbols is %zu; with DMA it must be %d or less", symbols,
                             ESPSIM_RMT_MAX_RING_SYMBOLS);
    return espsim_rmt_check_pin(config->gpio_num);
}

/* Finds the lowest channel whose own block is free, and as many after it as are needed. */
static esp_err_t find_blocks(const rmt_tx_channel_config_t *config, unsigned *blocks)
{
    const espsim_chip_t *chip = espsim_config()->chip;
    bool dma = config->flags.with_dma;
    size_t count = dma ? 1 : (config->mem_block_symbols - 1) / chip->rmt.block_symbols + 1;
    for (unsigned first = dma ? chip->rmt.channels - 1u : 0;
         first < chip->rmt.channels && first + count <= chip->rmt.blocks; first++) {
        *blocks = ((1u << count) - 1) << first;
        if (!(*blocks & group.blocks))
            return ESP_OK;
    }
    if (dma)
        return espsim_refuse(NAME, ESP_ERR_NOT_FOUND,
                             "only RMT channel %d has DMA, and it or its block is in use",
                             chip->rmt.channels - 1);
    return espsim_refuse(NAME, ESP_ERR_NOT_FOUND,
                         "no RMT channel is free for %zu symbols: the %s has %u channels, and %d "
                         "of its %u blocks of %u symbols are taken",
                         config->mem_block_symbols, chip->title, chip->rmt.channels,
                         __builtin_popcount(group.blocks), chip->rmt.blocks,
                         chip->rmt.block_symbols);
}

static uint32_t nearest_divider(uint32_t from_hz, uint32_t wanted_hz)
{
    return (from_hz + wanted_hz / 2) / wanted_hz;
}

/* Finds what the channel would share with the others, and its own divider after that. */
static esp_err_t find_clock(const rmt_tx_channel_config_t *config, shared_t *shared,
                            uint32_t *divider)
{
    const espsim_soc_t *soc = espsim_soc();
    bool is_first = !group.blocks && !group.sync.driver_memory;
    int source = espsim_rmt_source((int)config->clk_src);
    uint32_t source_hz = espsim_source_hz(source);
    uint32_t wanted_hz = config->resolution_hz;
    *shared = is_first ? (shared_t){source, 1, config->intr_priority} : group.shared;
    if (config->intr_priority && config->intr_priority != shared->priority)
        return espsim_refuse(NAME, ESP_ERR_INVALID_ARG,
                             "intr_priority is %d, and all channels share the first one's %d",
                             config->intr_priority, shared->priority);
    if (!source)
        return espsim_refuse(NAME, ESP_ERR_INVALID_ARG,
                             "clk_src is not set to a clock of the %s's RMT", soc->facts.title);
    if (source != shared->source)
        return espsim_refuse(NAME, ESP_ERR_INVALID_ARG,
                             "clk_src differs from the first channel's, which all share");

    while (is_first && soc->rmt.has_group_divider && shared->divider < ESPSIM_RMT_MAX_DIVIDER &&
           nearest_divider(source_hz / shared->divider, wanted_hz) > ESPSIM_RMT_MAX_DIVIDER)
        shared->divider++;
    *divider = nearest_divider(source_hz / shared->divider, wanted_hz);
    if (*divider && *divider <= ESPSIM_RMT_MAX_DIVIDER)
        return ESP_OK;
    if (!soc->rmt.has_group_divider)
        espsim_stop(ESPSIM_PANIC, "assert failed: the RMT divider cannot make %g MHz from %g MHz",
                    wanted_hz / 1e6, source_hz / 1e6);
    return espsim_refuse(
        NAME, ESP_ERR_INVALID_ARG, "a channel's divider of 1 to %d cannot make %g MHz from %g MHz",
        ESPSIM_RMT_MAX_DIVIDER, wanted_hz / 1e6, source_hz / 1e6 / shared->divider);
}

/* With DMA the ring lies in `driver_memory`, at its start. */
static esp_err_t allocate(struct rmt_channel_t *channel, const rmt_tx_channel_config_t *config)
{
    size_t ring_bytes = config->flags.with_dma ? config->mem_block_symbols * sizeof(uint32_t) : 0;
    size_t queue_bytes = MIN(config->trans_queue_depth, INT32_MAX) * TRANSACTION_BYTES;
    channel->driver_memory =
        heap_caps_calloc(1, ring_bytes + CHANNEL_BYTES + queue_bytes, MALLOC_CAP_INTERNAL);
    if (!channel->driver_memory)
        return espsim_refuse(NAME, ESP_ERR_NO_MEM, "internal RAM has no room for an RMT channel");
    if (!ring_bytes)
        return ESP_OK;
    esp_err_t code = espsim_dma_open(&channel->dma, NAME,
                                     (espsim_dma_request_t){.descriptor_count = DMA_DESCRIPTORS});
    if (code != ESP_OK)
        heap_caps_free(channel->driver_memory);
    return code;
}

esp_err_t rmt_new_tx_channel(const rmt_tx_channel_config_t *config, rmt_channel_handle_t *ret_chan)
{
    if (!config)
        espsim_stop(ESPSIM_PANIC, "rmt_new_tx_channel reads its config, which is NULL");
    if (!ret_chan)
        return ESP_ERR_INVALID_ARG;
    struct rmt_channel_t fresh = {.gpio = config->gpio_num,
                                  .queue_depth = config->trans_queue_depth};
    shared_t shared;
    uint32_t divider = 1;
    esp_err_t code = check_config(config);
    if (code == ESP_OK)
        code = find_blocks(config, &fresh.blocks);
    if (code == ESP_OK)
        code = find_clock(config, &shared, &divider);
    if (code == ESP_OK)
        code = allocate(&fresh, config);
    if (code != ESP_OK)
        return code;

    unsigned index = (unsigned)__builtin_ctz(fresh.blocks);
    size_t block_symbols = espsim_soc()->facts.rmt.block_symbols;
    bool dma = config->flags.with_dma;
    fresh.rmt = espsim_rmt_channel(index, ESPSIM_RMT_TX_DRIVER);
    fresh.rmt->settings = (espsim_rmt_settings_t){
        .memory = dma ? fresh.driver_memory : espsim_rmt_block(index),
        .symbols = dma ? config->mem_block_symbols
                       : (size_t)__builtin_popcount(fresh.blocks) * block_symbols,
        .divider = espsim_rmt_use_source(shared.source) * shared.divider * divider,
        .uses_dma = dma,
        .idles_high = config->flags.init_level,
        .stops_looping = espsim_soc()->rmt.stops_looping,
        .handler = espsim_rmt_handle,
        .context = &group.channels[index],
    };
    espsim_check_clock(NAME, config->resolution_hz,
                       espsim_source_hz(shared.source) / shared.divider / divider);
    espsim_rmt_apply_idle_level(fresh.rmt);
    espsim_rmt_route(fresh.rmt, fresh.gpio, config->flags.invert_out);
    group.shared = shared;
    group.blocks |= fresh.blocks;
    group.channels[index] = fresh;
    *ret_chan = &group.channels[index];
    return ESP_OK;
}

static esp_err_t check_disabled(rmt_channel_handle_t channel, const char *call)
{
    if (!espsim_rmt_is_channel(channel, call))
        return ESP_ERR_INVALID_ARG;
    if (channel->enabled)
        return espsim_refuse(NAME, ESP_ERR_INVALID_STATE, "%s needs rmt_disable first", call);
    return ESP_OK;
}

esp_err_t rmt_del_channel(rmt_channel_handle_t channel)
{
    esp_err_t code = check_disabled(channel, __func__);
    if (code != ESP_OK)
        return code;
    espsim_release_pin(channel->gpio);
    espsim_rmt_drop_queue(channel);
    espsim_dma_close(&channel->dma);
    heap_caps_free(channel->driver_memory);
    group.blocks &= ~channel->blocks;
    channel->rmt = NULL;
    return ESP_OK;
}

esp_err_t rmt_tx_switch_gpio(rmt_channel_handle_t channel, gpio_num_t gpio_num, bool invert_out)
{
    esp_err_t code = espsim_rmt_check_pin(gpio_num);
    if (code == ESP_OK)
        code = check_disabled(channel, __func__);
    if (code != ESP_OK)
        return code;
    espsim_release_pin(channel->gpio);
    channel->gpio = gpio_num;
    espsim_rmt_route(channel->rmt, gpio_num, invert_out);
    return ESP_OK;
}

esp_err_t rmt_apply_carrier(rmt_channel_handle_t channel, const rmt_carrier_config_t *config)
{
    if (!espsim_rmt_is_channel(channel, __func__))
        return ESP_ERR_INVALID_ARG;
    if (config && config->frequency_hz)
        espsim_not_simulated("RMT's carrier");
    return ESP_OK;
}

esp_err_t rmt_new_sync_manager(const rmt_sync_manager_config_t *config,
                               rmt_sync_manager_handle_t *ret_synchro)
{
    if (espsim_rmt_check_sync() != ESP_OK)
        return ESP_ERR_NOT_SUPPORTED;
    if (!config || !ret_synchro || !config->tx_channel_array || !config->array_size)
        return ESP_ERR_INVALID_ARG;
    unsigned members = 0;
    for (size_t i = 0; i < config->array_size; i++) {
        rmt_channel_handle_t channel = config->tx_channel_array[i];
        if (!espsim_rmt_is_channel(channel, __func__))
            espsim_stop(ESPSIM_PANIC, "%s reads channel %zu, which is NULL", __func__, i);
        if (!channel->enabled || channel->current)
            return espsim_refuse(
                NAME, ESP_ERR_INVALID_STATE,
                "a sync manager's channels must be enabled and idle, and %s is not",
                channel->rmt->name);
        members |= 1u << channel->rmt->index;
    }
    if (group.sync.driver_memory)
        return espsim_refuse(NAME, ESP_ERR_NOT_FOUND, "the chip's one sync manager is in use");
    group.sync.driver_memory =
        heap_caps_calloc(config->array_size, sizeof(uint32_t), MALLOC_CAP_INTERNAL);
    if (!group.sync.driver_memory)
        return ESP_ERR_NO_MEM;
    espsim_rmt_set_sync_group(members);
    *ret_synchro = &group.sync;
    return ESP_OK;
}

/* Each round starts on one cycle here in any case, so only the checks are left to do. */
esp_err_t rmt_sync_reset(rmt_sync_manager_handle_t synchro)
{
    if (espsim_rmt_check_sync() != ESP_OK)
        return ESP_ERR_NOT_SUPPORTED;
    if (!synchro)
        return ESP_ERR_INVALID_ARG;
    for (unsigned rest = espsim_rmt_sync_group(); rest; rest &= rest - 1) {
        const espsim_rmt_t *rmt = group.channels[__builtin_ctz(rest)].rmt;
        if (rmt && rmt->phase >= ESPSIM_RMT_SENDING)
            ESPSIM_NOTE(MISUSE, ERROR, rmt->name, 0,
                        "rmt_sync_reset was called while %s was sending, which on a chip moves it "
                        "back to its first symbol",
                        rmt->name);
    }
    return ESP_OK;
}

esp_err_t rmt_del_sync_manager(rmt_sync_manager_handle_t synchro)
{
    if (espsim_rmt_check_sync() != ESP_OK)
        return ESP_ERR_NOT_SUPPORTED;
    if (!synchro)
        return ESP_ERR_INVALID_ARG;
    heap_caps_free(synchro->driver_memory);
    synchro->driver_memory = NULL;
    espsim_rmt_set_sync_group(0);
    return ESP_OK;
}
