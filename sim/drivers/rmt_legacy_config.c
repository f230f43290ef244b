/* The settings of driver/rmt.h. They go straight to a channel, whether or not its driver is
 * installed, and nothing stops two channels from taking one block of memory. */
#include "drivers/rmt_legacy.h"
#include "kernel/run_notes.h"
#include "kernel/scheduler.h"
#include "soc/chips.h"

#define NAME "rmt"
/* The divider's register holds this after a reset. */
#define RESET_DIVIDER 2

typedef struct {
    int source; /* 0 until the channel is first used */
    uint32_t divider;
} channel_clock_t;

static channel_clock_t clocks[ESPSIM_RMT_CHANNELS];
ESPSIM_RUN_STATE(clocks);

static void set_clock(espsim_rmt_t *rmt, int source, uint32_t divider)
{
    clocks[rmt->index] = (channel_clock_t){source, divider};
    rmt->settings.divider = espsim_rmt_use_source(source) * divider;
    for (size_t i = 0; i < ESPSIM_RMT_CHANNELS && espsim_soc()->rmt.has_group_divider; i++)
        if (clocks[i].source)
            clocks[i].source = source;
}

/* The source that a channel has before it is given one: the others', if they share theirs. */
static int initial_source(void)
{
    for (size_t i = 0; i < ESPSIM_RMT_CHANNELS && espsim_soc()->rmt.has_group_divider; i++)
        if (clocks[i].source)
            return clocks[i].source;
    return espsim_rmt_source(RMT_BASECLK_DEFAULT);
}

espsim_rmt_t *espsim_rmt_legacy_channel(rmt_channel_t channel)
{
    const espsim_chip_t *chip = espsim_config()->chip;
    if ((unsigned)channel >= chip->rmt.channels) {
        espsim_refuse(NAME, ESP_ERR_INVALID_ARG,
                      "RMT channel %d cannot send: the %s has %u that can, numbered from 0",
                      (int)channel, chip->title, chip->rmt.channels);
        return NULL;
    }
    espsim_rmt_t *rmt = espsim_rmt_channel(channel, ESPSIM_RMT_LEGACY_DRIVER);
    if (!clocks[channel].source) {
        rmt->settings.memory = espsim_rmt_block(channel);
        rmt->settings.symbols = chip->rmt.block_symbols;
        set_clock(rmt, initial_source(), RESET_DIVIDER);
    }
    return rmt;
}

esp_err_t rmt_set_gpio(rmt_channel_t channel, rmt_mode_t mode, gpio_num_t gpio_num,
                       bool invert_signal)
{
    if (mode == RMT_MODE_RX)
        espsim_not_simulated("RMT's receiver");
    const espsim_rmt_t *rmt = espsim_rmt_legacy_channel(channel);
    if (!rmt || mode != RMT_MODE_TX || espsim_rmt_check_pin(gpio_num) != ESP_OK)
        return ESP_ERR_INVALID_ARG;
    espsim_rmt_route(rmt, gpio_num, invert_signal);
    return ESP_OK;
}

esp_err_t rmt_set_source_clk(rmt_channel_t channel, rmt_source_clk_t base_clk)
{
    espsim_rmt_t *rmt = espsim_rmt_legacy_channel(channel);
    if (!rmt)
        return ESP_ERR_INVALID_ARG;
    int source = espsim_rmt_source((int)base_clk);
    if (!source)
        espsim_stop(ESPSIM_PANIC, "assert failed: the %s's RMT lacks the clock source asked for",
                    espsim_config()->chip->title);
    set_clock(rmt, source, clocks[channel].divider);
    return ESP_OK;
}

esp_err_t rmt_set_clk_div(rmt_channel_t channel, uint8_t div_cnt)
{
    espsim_rmt_t *rmt = espsim_rmt_legacy_channel(channel);
    if (!rmt)
        return ESP_ERR_INVALID_ARG;
    if (!div_cnt)
        espsim_stop(ESPSIM_PANIC, "assert failed: the RMT divider is 0");
    set_clock(rmt, clocks[channel].source, div_cnt);
    return ESP_OK;
}

esp_err_t rmt_get_clk_div(rmt_channel_t channel, uint8_t *div_cnt)
{
    if (!espsim_rmt_legacy_channel(channel) || !div_cnt)
        return ESP_ERR_INVALID_ARG;
    *div_cnt = (uint8_t)clocks[channel].divider;
    return ESP_OK;
}

esp_err_t rmt_get_counter_clock(rmt_channel_t channel, uint32_t *clock_hz)
{
    if (!espsim_rmt_legacy_channel(channel) || !clock_hz)
        return ESP_ERR_INVALID_ARG;
    *clock_hz = espsim_source_hz(clocks[channel].source) / clocks[channel].divider;
    return ESP_OK;
}

static esp_err_t refuse_blocks(rmt_channel_t channel, unsigned count)
{
    const espsim_chip_t *chip = espsim_config()->chip;
    return espsim_refuse(NAME, ESP_ERR_INVALID_ARG,
                         "RMT channel %d of the %s can take 1 to %d blocks of memory, not %u",
                         (int)channel, chip->title, chip->rmt.blocks - (int)channel, count);
}

esp_err_t rmt_set_mem_block_num(rmt_channel_t channel, uint8_t rmt_mem_num)
{
    const espsim_chip_t *chip = espsim_config()->chip;
    espsim_rmt_t *rmt = espsim_rmt_legacy_channel(channel);
    if (!rmt)
        return ESP_ERR_INVALID_ARG;
    if (channel + rmt_mem_num > chip->rmt.blocks)
        return refuse_blocks(channel, rmt_mem_num);
    if (!rmt_mem_num)
        espsim_not_simulated("an RMT channel with no memory");
    rmt->settings.symbols = (size_t)rmt_mem_num * chip->rmt.block_symbols;
    return ESP_OK;
}

esp_err_t rmt_get_mem_block_num(rmt_channel_t channel, uint8_t *rmt_mem_num)
{
    const espsim_rmt_t *rmt = espsim_rmt_legacy_channel(channel);
    if (!rmt || !rmt_mem_num)
        return ESP_ERR_INVALID_ARG;
    *rmt_mem_num = (uint8_t)(rmt->settings.symbols / espsim_config()->chip->rmt.block_symbols);
    return ESP_OK;
}

esp_err_t rmt_set_idle_level(rmt_channel_t channel, bool idle_out_en, rmt_idle_level_t level)
{
    espsim_rmt_t *rmt = espsim_rmt_legacy_channel(channel);
    if (!rmt || level >= RMT_IDLE_LEVEL_MAX)
        return ESP_ERR_INVALID_ARG;
    rmt->settings.idles_at_marker = !idle_out_en;
    rmt->settings.idles_high = level == RMT_IDLE_LEVEL_HIGH;
    espsim_rmt_apply_idle_level(rmt);
    return ESP_OK;
}

esp_err_t rmt_set_tx_loop_mode(rmt_channel_t channel, bool loop_en)
{
    espsim_rmt_t *rmt = espsim_rmt_legacy_channel(channel);
    if (!rmt)
        return ESP_ERR_INVALID_ARG;
    rmt->settings.loops = loop_en;
    return ESP_OK;
}

static esp_err_t set_synced(rmt_channel_t channel, bool is_synced)
{
    if (!espsim_rmt_legacy_channel(channel))
        return ESP_ERR_INVALID_ARG;
    if (espsim_rmt_check_sync() != ESP_OK)
        return ESP_ERR_NOT_SUPPORTED;
    unsigned others = espsim_rmt_sync_group() & ~(1u << channel);
    espsim_rmt_set_sync_group(others | (unsigned)is_synced << channel);
    return ESP_OK;
}

esp_err_t rmt_add_channel_to_group(rmt_channel_t channel)
{
    return set_synced(channel, true);
}

esp_err_t rmt_remove_channel_from_group(rmt_channel_t channel)
{
    return set_synced(channel, false);
}

/* A clock that does not follow the CPU's: the crystal, or REF_TICK where RMT cannot use that. */
static int steady_source(void)
{
    return espsim_rmt_source(RMT_BASECLK_XTAL) ? RMT_BASECLK_XTAL : RMT_BASECLK_REF;
}

/* As in ESP-IDF, the pin is routed even if the rest is then refused. */
esp_err_t rmt_config(const rmt_config_t *rmt_param)
{
    if (!rmt_param)
        espsim_stop(ESPSIM_PANIC, "rmt_config reads its settings, which are NULL");
    const rmt_tx_config_t *tx = &rmt_param->tx_config;
    rmt_channel_t channel = rmt_param->channel;
    esp_err_t code = rmt_set_gpio(channel, rmt_param->rmt_mode, rmt_param->gpio_num,
                                  rmt_param->flags & RMT_CHANNEL_FLAGS_INVERT_SIG);
    if (code != ESP_OK)
        return code;
    if (!rmt_param->mem_block_num)
        return refuse_blocks(channel, 0);
    if (!rmt_param->clk_div || (tx->carrier_en && !tx->carrier_freq_hz))
        return espsim_refuse(NAME, ESP_ERR_INVALID_ARG, "%s is 0",
                             rmt_param->clk_div ? "carrier_freq_hz" : "clk_div");
    code = rmt_set_mem_block_num(channel, rmt_param->mem_block_num);
    if (code != ESP_OK)
        return code;
    if (tx->carrier_en)
        espsim_not_simulated("RMT's carrier");

    espsim_rmt_t *rmt = espsim_rmt_legacy_channel(channel);
    bool is_steady = rmt_param->flags & RMT_CHANNEL_FLAGS_AWARE_DFS;
    set_clock(rmt, espsim_rmt_source(is_steady ? steady_source() : RMT_BASECLK_DEFAULT),
              rmt_param->clk_div);
    rmt->settings.loops = tx->loop_en;
    if (tx->loop_en && espsim_soc()->rmt.counts_loops)
        rmt->settings.loop_count = tx->loop_count & ESPSIM_RMT_MAX_LOOPS;
    return rmt_set_idle_level(channel, tx->idle_output_en, tx->idle_level & 1);
}
