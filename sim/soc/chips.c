#include "soc/chips.h"

#include "espsim_build.h"
#include "kernel/state.h"

#define MHZ 1000000u
#define KB 1024u
#define MB (1024u * KB)
#define PIN(n) (UINT64_C(1) << (n))
#define PINS(first, last) (PIN((last) + 1) - PIN(first))

/* To add a chip, add its row. The first is the ready-made main's default.
 *
 * Internal RAM's peak rate is assumed to be one 32-bit word in each cycle of its bus. PSRAM's is
 * the width of its bus times its clock. The P4's L2 cache takes at least 128 KB of its RAM. */
// clang-format off
static const espsim_soc_t socs[] = {
    {
        .facts = {"esp32s3", "ESP32-S3", 240 * MHZ, .cores = 2,
                  .memory = {[ESPSIM_MEMORY_SRAM] = {480 * KB, 320 * MHZ},
                             [ESPSIM_MEMORY_QUAD] = {8 * MB, 40 * MHZ},
                             [ESPSIM_MEMORY_OCTAL] = {16 * MB, 160 * MHZ}},
                  .has_lcd = true, .spi_hosts = 2, .uarts = 3,
                  .psram_mhz = 80, .psram_choices_mhz = {40, 80, 120},
                  .rmt = {4, 8, 48, .has_dma = true, .has_sync = true}},
        .model = CHIP_ESP32S3, .revision = 2,
        .features = CHIP_FEATURE_WIFI_BGN | CHIP_FEATURE_BLE,
        .clock_hz = {[SOC_MOD_CLK_RC_FAST] = 17500000,
                     [SOC_MOD_CLK_XTAL] = 40 * MHZ, [SOC_MOD_CLK_APB] = 80 * MHZ,
                     [SOC_MOD_CLK_PLL_F80M] = 80 * MHZ, [SOC_MOD_CLK_PLL_F160M] = 160 * MHZ,
                     [SOC_MOD_CLK_PLL_D2] = 240 * MHZ,
                     [ESPSIM_CLK_SPI_DEFAULT] = 80 * MHZ, [ESPSIM_CLK_UART_DEFAULT] = 80 * MHZ},
        .pins = PINS(0, 21) | PINS(26, 48), .flash_pins = PINS(26, 32),
        .psram_pins[ESPSIM_MEMORY_OCTAL] = PINS(33, 37),
        .strapping_pins = PIN(0) | PIN(3) | PINS(45, 46),
        .usb_pins = PINS(19, 20), .console_pins = PINS(43, 44),
        .dma_channels = 5, .psram_burst_bytes = 64, .descriptor_bytes = 12,
        .lcd_fifo_words = 16, .rgb_width = 16, .cache_line_bytes = 32, .psram_cache_kb = 32,
        .spi = {.max_bits = 1 << 18, {26, 11}, {24, 9},
                .octal = true, .sends_odd_bit = true,
                .max_prescale = 16, .buffer_bytes = 64, .spi2_cs_lines = 6},
        .uart = {.rated_baud = 5 * MHZ},
        .rmt = {{SOC_MOD_CLK_APB, SOC_MOD_CLK_XTAL, SOC_MOD_CLK_RC_FAST},
                .has_group_divider = true, .can_stop = true, .counts_loops = true,
                .stops_looping = true},
    },
    {
        .facts = {"esp32p4", "ESP32-P4", 400 * MHZ, .cores = 2,
                  .memory = {[ESPSIM_MEMORY_SRAM] = {(768 - 128) * KB, 800 * MHZ},
                             [ESPSIM_MEMORY_HEX] = {32 * MB, 800 * MHZ}},
                  .has_lcd = true, .parlio_width = 16, .spi_hosts = 2, .uarts = 5,
                  .psram_mhz = 200, .psram_choices_mhz = {20, 80, 200, 250},
                  .rmt = {4, 8, 48, .has_dma = true, .has_sync = true}},
        .model = CHIP_ESP32P4, .revision = 301,
        .clock_hz = {[SOC_MOD_CLK_RC_FAST] = 17500000,
                     [SOC_MOD_CLK_XTAL] = 40 * MHZ, [SOC_MOD_CLK_PLL_F80M] = 80 * MHZ,
                     [SOC_MOD_CLK_PLL_F160M] = 160 * MHZ, [SOC_MOD_CLK_SPLL] = 480 * MHZ,
                     [ESPSIM_CLK_PARLIO_DEFAULT] = 160 * MHZ,
                     [ESPSIM_CLK_SPI_DEFAULT] = 480 * MHZ, [ESPSIM_CLK_UART_DEFAULT] = 80 * MHZ},
        .pins = PINS(0, 54), .strapping_pins = PINS(34, 38),
        .usb_pins = PINS(24, 27), .console_pins = PINS(37, 38),
        .dma_channels = 3, .psram_burst_bytes = 128, .descriptor_bytes = 16,
        .lcd_fifo_words = 8, .rgb_width = 24, .cache_line_bytes = 64,
        .sram_cache_kb = 64, .psram_cache_kb = 128,
        .i80_powers_down = true, .rgb_logs_underrun = true,
        .parlio = {.max_bits = 0x7FFFF, .dma_ends_from_idf_6 = true,
                   .fractional = true, .loops = true, .gates_clock = true},
        .spi = {.max_bits = (1 << 18) - 1, {44, 27}, {26, 12},
                .divides_source = true, .octal = true, .sends_odd_bit = true,
                .max_prescale = 16, .buffer_bytes = 64, .spi2_cs_lines = 6},
        .uart = {.rated_baud = 5 * MHZ},
        .rmt = {{SOC_MOD_CLK_PLL_F80M, SOC_MOD_CLK_XTAL, SOC_MOD_CLK_RC_FAST},
                .has_group_divider = true, .can_stop = true, .counts_loops = true,
                .stops_looping = true, .powers_down = true},
    },
    {
        .facts = {"esp32c3", "ESP32-C3", 160 * MHZ, .cores = 1,
                  .memory = {[ESPSIM_MEMORY_SRAM] = {384 * KB, 320 * MHZ}},
                  .spi_hosts = 1, .uarts = 2,
                  .rmt = {2, 4, 48, .has_sync = true}},
        .model = CHIP_ESP32C3, .revision = 4,
        .features = CHIP_FEATURE_WIFI_BGN | CHIP_FEATURE_BLE,
        .clock_hz = {[SOC_MOD_CLK_RC_FAST] = 17500000,
                     [SOC_MOD_CLK_XTAL] = 40 * MHZ, [SOC_MOD_CLK_APB] = 80 * MHZ,
                     [SOC_MOD_CLK_PLL_F80M] = 80 * MHZ,
                     [ESPSIM_CLK_SPI_DEFAULT] = 80 * MHZ, [ESPSIM_CLK_UART_DEFAULT] = 80 * MHZ},
        .pins = PINS(0, 21), .flash_pins = PINS(12, 17), .package_pins = PIN(11),
        .strapping_pins = PIN(2) | PINS(8, 9),
        .usb_pins = PINS(18, 19), .console_pins = PINS(20, 21),
        .dma_channels = 3, .descriptor_bytes = 12,
        .spi = {.max_bits = 1 << 18, {28, 10}, {27, 9},
                .max_prescale = 16, .buffer_bytes = 64, .spi2_cs_lines = 6},
        .uart = {.rated_baud = 5 * MHZ},
        .rmt = {{SOC_MOD_CLK_APB, SOC_MOD_CLK_XTAL, SOC_MOD_CLK_RC_FAST},
                .has_group_divider = true, .can_stop = true, .counts_loops = true},
    },
    {
        .facts = {"esp32c6", "ESP32-C6", 160 * MHZ, .cores = 1,
                  .memory = {[ESPSIM_MEMORY_SRAM] = {512 * KB, 160 * MHZ}},
                  .parlio_width = 16, .spi_hosts = 1, .uarts = 2,
                  .rmt = {2, 4, 48, .has_sync = true}},
        .model = CHIP_ESP32C6, .revision = 1,
        .features = CHIP_FEATURE_WIFI_BGN | CHIP_FEATURE_BLE | CHIP_FEATURE_IEEE802154,
        .clock_hz = {[SOC_MOD_CLK_RC_FAST] = 17500000,
                     [SOC_MOD_CLK_XTAL] = 40 * MHZ, [SOC_MOD_CLK_PLL_F80M] = 80 * MHZ,
                     [SOC_MOD_CLK_PLL_F240M] = 240 * MHZ, [ESPSIM_CLK_PARLIO_DEFAULT] = 240 * MHZ,
                     [ESPSIM_CLK_SPI_DEFAULT] = 80 * MHZ, [ESPSIM_CLK_UART_DEFAULT] = 80 * MHZ},
        .pins = PINS(0, 30), .flash_pins = PINS(24, 30), .package_pins = PINS(10, 11) | PIN(14),
        .strapping_pins = PINS(4, 5) | PINS(8, 9) | PIN(15),
        .usb_pins = PINS(12, 13), .console_pins = PINS(16, 17),
        .dma_channels = 3, .descriptor_bytes = 12,
        .parlio = {.max_bits = 0xFFFF * 8, .valid_line = 15, .whole_bytes = true},
        .spi = {.max_bits = 1 << 18, {34, 17}, {32, 15},
                .max_prescale = 16, .buffer_bytes = 64, .spi2_cs_lines = 6},
        .uart = {.rated_baud = 5 * MHZ},
        .rmt = {{SOC_MOD_CLK_PLL_F80M, SOC_MOD_CLK_XTAL, SOC_MOD_CLK_RC_FAST},
                .has_group_divider = true, .can_stop = true, .counts_loops = true,
                .stops_looping = true, .powers_down = true},
    },
    {
        .facts = {"esp32c5", "ESP32-C5", 240 * MHZ, .cores = 1,
                  .memory = {[ESPSIM_MEMORY_SRAM] = {384 * KB, 160 * MHZ},
                             [ESPSIM_MEMORY_QUAD] = {8 * MB, 40 * MHZ}},
                  .parlio_width = 8, .spi_hosts = 1, .uarts = 2,
                  .psram_mhz = 80, .psram_choices_mhz = {40, 80, 120},
                  .rmt = {2, 4, 48, .has_sync = true}},
        .model = CHIP_ESP32C5, .revision = 100,
        .features = CHIP_FEATURE_WIFI_BGN | CHIP_FEATURE_BLE | CHIP_FEATURE_IEEE802154,
        .clock_hz = {[SOC_MOD_CLK_RC_FAST] = 17500000,
                     [SOC_MOD_CLK_XTAL] = 48 * MHZ, [SOC_MOD_CLK_PLL_F80M] = 80 * MHZ,
                     [SOC_MOD_CLK_PLL_F160M] = 160 * MHZ, [SOC_MOD_CLK_PLL_F240M] = 240 * MHZ,
                     [ESPSIM_CLK_PARLIO_DEFAULT] = 240 * MHZ,
                     [ESPSIM_CLK_SPI_DEFAULT] = 160 * MHZ, [ESPSIM_CLK_UART_DEFAULT] = 80 * MHZ},
        .pins = PINS(0, 28), .flash_pins = PINS(16, 22), .package_pins = PIN(15),
        .strapping_pins = PIN(2) | PIN(7) | PIN(25) | PINS(27, 28),
        .usb_pins = PINS(13, 14), .console_pins = PINS(11, 12),
        .dma_channels = 3, .psram_burst_bytes = 32, .descriptor_bytes = 12, .cache_line_bytes = 32,
        .psram_cache_kb = 32,
        .parlio = {.loops = true, .gates_clock = true},
        .spi = {.max_bits = (1 << 18) - 1, {24, 15}, {22, 12},
                .divides_source = true, .sends_odd_bit = true,
                .max_prescale = 16, .buffer_bytes = 64, .spi2_cs_lines = 6},
        .uart = {.rated_baud = 5 * MHZ},
        .rmt = {{SOC_MOD_CLK_PLL_F80M, SOC_MOD_CLK_XTAL, SOC_MOD_CLK_RC_FAST},
                .has_group_divider = true, .can_stop = true, .counts_loops = true,
                .stops_looping = true, .powers_down = true},
    },
    {
        .facts = {"esp32h2", "ESP32-H2", 96 * MHZ, .cores = 1,
                  .memory = {[ESPSIM_MEMORY_SRAM] = {320 * KB, 128 * MHZ}},
                  .parlio_width = 8, .spi_hosts = 1, .uarts = 2,
                  .rmt = {2, 4, 48, .has_sync = true}},
        .model = CHIP_ESP32H2, .revision = 102,
        .features = CHIP_FEATURE_BLE | CHIP_FEATURE_IEEE802154,
        .clock_hz = {[SOC_MOD_CLK_RC_FAST] = 8500000,
                     [SOC_MOD_CLK_XTAL] = 32 * MHZ, [SOC_MOD_CLK_PLL_F48M] = 48 * MHZ,
                     [SOC_MOD_CLK_PLL_F96M] = 96 * MHZ, [ESPSIM_CLK_PARLIO_DEFAULT] = 96 * MHZ,
                     [ESPSIM_CLK_SPI_DEFAULT] = 48 * MHZ, [ESPSIM_CLK_UART_DEFAULT] = 48 * MHZ},
        .pins = PINS(0, 27), .flash_pins = PINS(15, 21), .package_pins = PINS(6, 7),
        .strapping_pins = PINS(2, 3) | PINS(8, 9) | PIN(25),
        .usb_pins = PINS(26, 27), .console_pins = PINS(23, 24),
        .dma_channels = 3, .descriptor_bytes = 12,
        .parlio = {.max_bits = 0x7FFFF, .valid_line = 7, .loops = true, .gates_clock = true},
        .spi = {.max_bits = 1 << 18, {58, 28}, {54, 24}, .sends_odd_bit = true,
                .max_prescale = 16, .buffer_bytes = 64, .spi2_cs_lines = 6},
        .uart = {.rated_baud = 5 * MHZ},
        .rmt = {{SOC_MOD_CLK_XTAL, SOC_MOD_CLK_RC_FAST},
                .has_group_divider = true, .can_stop = true, .counts_loops = true,
                .stops_looping = true, .powers_down = true},
    },
    {
        .facts = {"esp32", "ESP32", 240 * MHZ, .cores = 2,
                  .memory = {[ESPSIM_MEMORY_SRAM] = {328 * KB, 320 * MHZ},
                             [ESPSIM_MEMORY_QUAD] = {4 * MB, 40 * MHZ}},
                  .spi_hosts = 2, .uarts = 3,
                  .has_i2s_lcd = true, .psram_mhz = 80, .psram_choices_mhz = {40, 80},
                  .rmt = {8, 8, 64, .has_sync = false}},
        .model = CHIP_ESP32, .revision = 301,
        .features = CHIP_FEATURE_WIFI_BGN | CHIP_FEATURE_BT | CHIP_FEATURE_BLE,
        .clock_hz = {[SOC_MOD_CLK_XTAL] = 40 * MHZ, [SOC_MOD_CLK_APB] = 80 * MHZ,
                     [SOC_MOD_CLK_PLL_F160M] = 160 * MHZ, [SOC_MOD_CLK_REF_TICK] = 1 * MHZ,
                     [ESPSIM_CLK_SPI_DEFAULT] = 80 * MHZ, [ESPSIM_CLK_UART_DEFAULT] = 80 * MHZ},
        .pins = PINS(0, 23) | PINS(25, 27) | PINS(32, 39), .input_only_pins = PINS(34, 39),
        .flash_pins = PINS(6, 11), .package_pins = PINS(16, 17) | PIN(20),
        .strapping_pins = PIN(0) | PIN(2) | PIN(5) | PIN(12) | PIN(15),
        .console_pins = PIN(1) | PIN(3),
        .dma_channels = 2, .descriptor_bytes = 12, .cache_line_bytes = 32,
        .psram_pins[ESPSIM_MEMORY_QUAD] = PINS(16, 17), .psram_is_rare = true,
        .psram_lacks_dma = true, .keeps_pins_in_sleep = true, .serial_lacks_xtal = true,
        .spi = {.max_bits = 1 << 24, {28, 10}, {25, 8}, .sends_odd_bit = true,
                .max_prescale = 8192, .buffer_bytes = 64, .spi2_cs_lines = 3,
                .dma = ESPSIM_SPI_DMA_EITHER, .idles_low_only = true,
                .direct_pins = {{13, 12, 2, 4, 14}, {23, 19, 22, 21, 18}}},
        .uart = {.rated_baud = 5 * MHZ, .lacks_prescale = true},
        .rmt = {.sources = {SOC_MOD_CLK_APB, SOC_MOD_CLK_REF_TICK}},
    },
    {
        .facts = {"esp32s2", "ESP32-S2", 240 * MHZ, .cores = 1,
                  .memory = {[ESPSIM_MEMORY_SRAM] = {320 * KB, 320 * MHZ},
                             [ESPSIM_MEMORY_QUAD] = {8 * MB, 40 * MHZ}},
                  .spi_hosts = 2, .uarts = 2,
                  .has_i2s_lcd = true, .psram_mhz = 80, .psram_choices_mhz = {20, 26, 40, 80},
                  .rmt = {4, 4, 64, .has_sync = true}},
        .model = CHIP_ESP32S2, .revision = 100,
        .features = CHIP_FEATURE_WIFI_BGN,
        .clock_hz = {[SOC_MOD_CLK_XTAL] = 40 * MHZ, [SOC_MOD_CLK_APB] = 80 * MHZ,
                     [SOC_MOD_CLK_PLL_F160M] = 160 * MHZ, [SOC_MOD_CLK_REF_TICK] = 1 * MHZ,
                     [ESPSIM_CLK_SPI_DEFAULT] = 80 * MHZ, [ESPSIM_CLK_UART_DEFAULT] = 80 * MHZ},
        .pins = PINS(0, 21) | PINS(26, 46), .input_only_pins = PIN(46), .flash_pins = PINS(26, 32),
        .strapping_pins = PIN(0) | PINS(45, 46),
        .usb_pins = PINS(19, 20), .console_pins = PINS(43, 44),
        .dma_channels = 2, .descriptor_bytes = 12, .cache_line_bytes = 32, .psram_cache_kb = 8,
        .keeps_pins_in_sleep = true, .serial_lacks_xtal = true,
        .spi = {.max_bits = 1 << 23, {23, 9}, {22, 8}, .octal = true, .sends_odd_bit = true,
                .max_prescale = 8192, .buffer_bytes = 72, .spi2_cs_lines = 6,
                .dma = ESPSIM_SPI_DMA_OWN, .spi3_is_basic = true},
        .uart = {.rated_baud = 5 * MHZ, .lacks_prescale = true},
        .rmt = {{SOC_MOD_CLK_APB, SOC_MOD_CLK_REF_TICK},
                .can_stop = true, .counts_loops = true},
    },
    {
        .facts = {"esp32c2", "ESP32-C2", 120 * MHZ, .cores = 1,
                  .memory = {[ESPSIM_MEMORY_SRAM] = {256 * KB, 160 * MHZ}},
                  .spi_hosts = 1, .uarts = 2},
        .model = CHIP_ESP32C2, .revision = 102,
        .features = CHIP_FEATURE_WIFI_BGN | CHIP_FEATURE_BLE,
        .clock_hz = {[SOC_MOD_CLK_XTAL] = 40 * MHZ, [SOC_MOD_CLK_PLL_F40M] = 40 * MHZ,
                     [SOC_MOD_CLK_PLL_F80M] = 80 * MHZ,
                     [ESPSIM_CLK_SPI_DEFAULT] = 40 * MHZ, [ESPSIM_CLK_UART_DEFAULT] = 40 * MHZ},
        .pins = PINS(0, 20), .flash_pins = PINS(12, 17), .package_pins = PIN(11),
        .strapping_pins = PINS(8, 9), .console_pins = PINS(19, 20),
        .dma_channels = 1, .descriptor_bytes = 12,
        .spi = {.max_bits = 1 << 18, {42, 17}, {40, 15},
                .max_prescale = 16, .buffer_bytes = 64, .spi2_cs_lines = 6},
        .uart = {.rated_baud = 2500000},
    },
};
// clang-format on

static const espsim_soc_t *soc_of(const espsim_chip_t *chip)
{
    return (const espsim_soc_t *)chip;
}

const espsim_soc_t *espsim_soc(void)
{
    return soc_of(espsim_config()->chip);
}

uint32_t espsim_source_hz(int source)
{
    if (source == ESPSIM_CLK_RMT_DEFAULT)
        source = espsim_soc()->rmt.sources[0];
    return source > 0 && source < SOC_MOD_CLK_INVALID ? espsim_soc()->clock_hz[source] : 0;
}

uint32_t espsim_serial_source_hz(int source)
{
    return source == SOC_MOD_CLK_XTAL && espsim_soc()->serial_lacks_xtal ? 0
                                                                         : espsim_source_hz(source);
}

espsim_memory_t espsim_usual_psram(const espsim_chip_t *chip)
{
    return soc_of(chip)->psram_is_rare ? ESPSIM_MEMORY_SRAM : espsim_fastest_psram(chip);
}

static uint32_t psram_hz(const espsim_config_t *config)
{
    return config->psram_hz ? config->psram_hz : config->chip->psram_mhz * MHZ;
}

uint32_t espsim_peak_bytes_per_s(const espsim_config_t *config, espsim_memory_t memory)
{
    uint64_t peak = config->chip->memory[memory].peak_bytes_per_s;
    if (memory == ESPSIM_MEMORY_SRAM || !peak)
        return (uint32_t)peak;
    return (uint32_t)(peak * psram_hz(config) / MHZ / config->chip->psram_mhz);
}

espsim_build_t espsim_build(void)
{
    static const uint8_t bits_per_clock[ESPSIM_MEMORY_KINDS] = {0, 4, 16, 32};
    const espsim_config_t *config = espsim_config();
    return (espsim_build_t){config->assumed.idf_major, espsim_soc()->revision,
                            psram_hz(config) / MHZ, bits_per_clock[config->psram]};
}

const espsim_chip_t *espsim_chip_at(size_t index)
{
    return index < G_N_ELEMENTS(socs) ? &socs[index].facts : NULL;
}

const espsim_chip_t *espsim_chip_find(const char *name)
{
    g_autoptr(GString) bare = g_string_new(name);
    g_string_replace(bare, "-", "", 0);
    for (size_t i = 0; i < G_N_ELEMENTS(socs); i++)
        if (!g_ascii_strcasecmp(bare->str, socs[i].facts.name))
            return &socs[i].facts;
    return NULL;
}

const char *espsim_memory_name(espsim_memory_t memory)
{
    static const char *const names[] = {"sram", "quad", "octal", "hex"};
    return names[memory];
}

espsim_memory_t espsim_fastest_psram(const espsim_chip_t *chip)
{
    espsim_memory_t memory = ESPSIM_MEMORY_HEX;
    while (!chip->memory[memory].bytes)
        memory--;
    return memory;
}

bool espsim_spi_reads_psram(const espsim_chip_t *chip, int host)
{
    const espsim_soc_t *soc = soc_of(chip);
    return chip->psram_mhz && !soc->psram_lacks_dma && !(host == 2 && soc->spi.spi3_is_basic);
}

espsim_pin_check_t espsim_check_pin(const espsim_chip_t *chip, espsim_memory_t psram, int gpio)
{
    const espsim_soc_t *soc = soc_of(chip);
    uint64_t pin = gpio >= 0 && gpio < ESPSIM_MAX_GPIOS ? PIN(gpio) : PIN(63);
    const struct {
        uint64_t pins;
        espsim_pin_class_t pin_class;
        const char *before_chip, *after_chip;
    } classes[] = {
        {~soc->pins, ESPSIM_PIN_MISSING, "does not exist on", ""},
        {soc->input_only_pins, ESPSIM_PIN_MISSING, "is only an input on", ""},
        {soc->flash_pins, ESPSIM_PIN_FLASH, "belongs to", "'s flash"},
        {psram < ESPSIM_MEMORY_KINDS ? soc->psram_pins[psram] : 0, ESPSIM_PIN_FLASH, "belongs to",
         psram == ESPSIM_MEMORY_OCTAL ? "'s octal PSRAM" : "'s PSRAM"},
        {soc->console_pins, ESPSIM_PIN_CONSOLE, "carries", "'s console: it is busy during boot"},
        {soc->strapping_pins, ESPSIM_PIN_STRAPPING, "is a strapping pin of",
         ": a load on it can change how the chip boots"},
        {soc->usb_pins, ESPSIM_PIN_USB, "carries", "'s USB, which stops working"},
        {soc->package_pins, ESPSIM_PIN_PACKAGE, "is not free on every package of", ""},
    };
    espsim_pin_check_t check = {.pin_class = ESPSIM_PIN_FREE, .severity = ESPSIM_INFO};
    for (size_t i = 0; i < G_N_ELEMENTS(classes); i++) {
        if (classes[i].pins & pin) {
            check.pin_class = classes[i].pin_class;
            check.severity = check.pin_class >= ESPSIM_PIN_FLASH ? ESPSIM_ERROR : ESPSIM_WARNING;
            g_snprintf(check.reason, sizeof check.reason, "GPIO%d %s the %s%s", gpio,
                       classes[i].before_chip, chip->title, classes[i].after_chip);
            break;
        }
    }
    return check;
}
