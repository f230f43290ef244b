/* Every peripheral of every chip. */
#ifndef TARGETS_H
#define TARGETS_H

#include "bench.h"

typedef struct {
    const char *chip;
    bench_init_t *init;
    unsigned lanes; /* the most */
} target_t;

/* One of each peripheral, on its usual chip, comes first. */
#define PERIPHERAL_COUNT 6
static const target_t targets[] = {
    {"esp32s3", ledsim_esp_i80_init, 16},    {"esp32p4", ledsim_esp_rgb_init, 16},
    {"esp32p4", ledsim_esp_parlio_init, 16}, {"esp32s3", ledsim_esp_spi_init, 1},
    {"esp32s3", ledsim_esp_uart_init, 1},    {"esp32s3", ledsim_esp_rmt_init, 4},
    {"esp32p4", ledsim_esp_i80_init, 16},    {"esp32s3", ledsim_esp_rgb_init, 16},
    {"esp32c6", ledsim_esp_parlio_init, 16}, {"esp32c5", ledsim_esp_parlio_init, 8},
    {"esp32h2", ledsim_esp_parlio_init, 8},  {"esp32p4", ledsim_esp_spi_init, 1},
    {"esp32c3", ledsim_esp_spi_init, 1},     {"esp32c6", ledsim_esp_spi_init, 1},
    {"esp32c5", ledsim_esp_spi_init, 1},     {"esp32h2", ledsim_esp_spi_init, 1},
    {"esp32p4", ledsim_esp_uart_init, 1},    {"esp32c3", ledsim_esp_uart_init, 1},
    {"esp32c6", ledsim_esp_uart_init, 1},    {"esp32c5", ledsim_esp_uart_init, 1},
    {"esp32h2", ledsim_esp_uart_init, 1},    {"esp32", ledsim_esp_rmt_init, 8},
    {"esp32s2", ledsim_esp_rmt_init, 4},     {"esp32p4", ledsim_esp_rmt_init, 4},
    {"esp32c3", ledsim_esp_rmt_init, 2},     {"esp32c6", ledsim_esp_rmt_init, 2},
    {"esp32c5", ledsim_esp_rmt_init, 2},     {"esp32h2", ledsim_esp_rmt_init, 2},
    {"esp32", ledsim_esp_spi_init, 1},       {"esp32s2", ledsim_esp_spi_init, 1},
    {"esp32c2", ledsim_esp_spi_init, 1},     {"esp32", ledsim_esp_uart_init, 1},
    {"esp32s2", ledsim_esp_uart_init, 1},    {"esp32c2", ledsim_esp_uart_init, 1},
};

/* A bench with that one bus, and up to this many lanes on it. */
static inline bench_t *bench_of(const target_t *target, unsigned lanes, uint32_t leds,
                                const char *chipset)
{
    bench_t *bench = bench_new(target->chip);
    bench_add(bench, target->init, MIN(lanes, target->lanes), leds, chipset);
    return bench;
}

static inline void assert_round_trip(bench_t *bench)
{
    bench_run(bench, bench_two_frames);
    bench_assert_passes(bench);
}

#endif
