/* The RMT transmitter, with a channel for each lane. */
#include "peripheral.h"
#include "wave/quantity.h"

#define MAX_DMA_SYMBOLS 2046u
#define CYCLES_PER_LANE_BYTE 9 /* the encoder only reorders and dims */

static unsigned max_lanes(const espsim_chip_t *chip)
{
    return chip->rmt.channels;
}

static bool read_options(const options_t *options, ledsim_esp_config_t *config, GError **error)
{
    uint32_t symbols = 0;
    if (!option_count(options, "rmt-symbols", 1, MAX_DMA_SYMBOLS, &symbols, error))
        return false;
    config->rmt_symbols = symbols;
    config->rmt_dma = option_given(options, "rmt-dma");
    return true;
}

/* A channel that takes further blocks takes those of the channels after it. */
static unsigned lanes_with_blocks(const espsim_chip_t *chip, unsigned blocks)
{
    return MIN(chip->rmt.blocks / blocks, (chip->rmt.channels + blocks - 1) / blocks);
}

static bool check_dma(const espsim_chip_t *chip, unsigned lanes, GError **error)
{
    if (!chip->rmt.has_dma)
        return FAIL(error, "the %s's RMT has no DMA; leave out --rmt-dma", chip->title);
    return lanes == 1 || FAIL(error,
                              "only one of the %s's RMT channels has DMA, and there are %u lanes; "
                              "leave out --rmt-dma",
                              chip->title, lanes);
}

static bool check(const espsim_chip_t *chip, unsigned lanes, const ledsim_esp_config_t *config,
                  GError **error)
{
    const unsigned block = chip->rmt.block_symbols;
    const unsigned symbols = config->rmt_symbols;
    if (config->rmt_dma && !check_dma(chip, lanes, error))
        return false;
    if (symbols && (symbols % 2 || symbols < block)) {
        return FAIL(error, "--rmt-symbols takes an even number, and %u or more on the %s, not %u",
                    block, chip->title, symbols);
    }
    unsigned blocks = chip->rmt.blocks;
    while (lanes_with_blocks(chip, blocks) < lanes)
        blocks--;
    return config->rmt_dma || symbols <= blocks * block ||
           FAIL(error,
                "the %s's RMT memory does not hold %u symbols for %s%u lane%s; --rmt-symbols %u is "
                "the most%s",
                chip->title, symbols, lanes > 1 ? "each of " : "", lanes, lanes > 1 ? "s" : "",
                blocks * block, chip->rmt.has_dma && lanes == 1 ? " without --rmt-dma" : "");
}

static bool uses_dma(const ledsim_esp_config_t *config)
{
    return config->rmt_dma;
}

static uint64_t cycles_per_wire_byte(const ledsim_plan_t *plan)
{
    return (uint64_t)CYCLES_PER_LANE_BYTE * plan->lane_count;
}

static double lane_bytes_per_slot(const ledsim_plan_t *plan)
{
    return 1.0 / (8 * plan->bit_slots);
}

/* A refill is due within the time that the other half of the memory takes to send. */
static char *describe(const ledsim_plan_t *plan, const ledsim_esp_state_t *state)
{
    wave_time_t half = state->rmt_symbols / 2;
    wave_time_t bit = plan->bit_slots * WAVE_S / ledsim_clock_hz(&plan->clock);
    return g_strdup_printf("%s symbols a channel, so a refill is due within %s",
                           wave_show_count(state->rmt_symbols).text,
                           wave_show_time(half * bit).text);
}

const peripheral_t rmt_peripheral = {
    .name = "rmt",
    .rank = 35,
    .default_chip = "esp32s3",
    .max_lanes = max_lanes,
    .options =
        (const option_t[]){
            {"rmt-symbols", 0, "N",
             "Each RMT channel's memory (default: the most that leaves every lane a channel)"},
            {"rmt-dma", 0, NULL, "Feed one RMT lane by DMA, on the S3 and P4"},
            {0},
        },
    .read_options = read_options,
    .check = check,
    .init = ledsim_esp_rmt_init,
    .can_idle_high = true,
    .cpu_reads_buffer = true,
    .size_ignores_clock = true,
    .has_tight_deadline = true,
    .cycles_per_wire_byte = cycles_per_wire_byte,
    .lane_bytes_per_slot = lane_bytes_per_slot,
    .describe = describe,
    .no_dma_note = "Without --rmt-dma, the RMT has no DMA for --bus-stall or --bus-load to starve. "
                   "Try --irq-latency.",
    .uses_dma = uses_dma,
};
