/* Each model gives the edges that stepping every source-clock cycle gives, under random faults. */
#include "stepper.h"

#include "soc/heap.h"

#include <string.h>

#define MHZ 1000000
#define CASES 120
#define MAX_WORDS 1500
#define TRANSFERS 2

/* What a request must become. These dividers were worked out from ESP-IDF's rules. */
typedef struct {
    const char *chip;
    uint32_t request_hz;
    divider_t divider;
} setting_t;

static uint64_t seed;
static const setting_t *setting;
static uint32_t words[MAX_WORDS];
static int32_t slots[4 * MAX_WORDS];
static size_t slot_count;
static espsim_memory_t memory;

static uint32_t pick(uint32_t min, uint32_t max)
{
    return random_between(&seed, min, max);
}

static void pick_conditions(void)
{
    espsim_config_t *config = &bench.config;
    if (config->psram == ESPSIM_MEMORY_OCTAL && pick(0, 1))
        config->psram = ESPSIM_MEMORY_QUAD;
    memory = pick(0, 2) ? config->psram : ESPSIM_MEMORY_SRAM;
    config->assumed.divider_phase = pick(0, 300);
    config->assumed.underrun = pick(0, 2);
    config->assumed.i80_idle = config->assumed.rgb_blanking = pick(0, 1);
    config->assumed.dma_fifo_bytes = pick(0, 1) * pick(0, 128);
    config->assumed.usable_bandwidth_percent = pick(0, 2) ? 75 : pick(3, 30);
    if (pick(0, 1))
        config->assumed.irq_latency = pick(1, 60000) * WAVE_NS;
    config->faults = (espsim_faults_t){
        .stall_length = pick(0, 1) * pick(1, 150000) * WAVE_NS,
        .stall_after = pick(0, 40000) * WAVE_NS,
        .bus_load_percent = pick(0, 1) * pick(1, 85),
        .clock_error_percent = pick(0, 1) * ((double)pick(0, 20) - 10),
        .seed = pick(0, 1000),
    };
}

/* Puts the data straight into memory, so that no driver takes time to write it back. */
static uint8_t *already_written_back(uint8_t *buffer, const uint8_t *data, size_t bytes)
{
    uint8_t *copy = espsim_written_back_copy(buffer, &bytes);
    memcpy(copy, data, bytes);
    return memmove(buffer, data, bytes);
}

/* Fills `words` with runs of equal words, and returns them packed, in the chosen memory. */
static uint8_t *pick_words(size_t count, unsigned width, bool high_first)
{
    uint8_t *bytes = heap_caps_calloc(1, (count * width + 7) / 8,
                                      memory ? MALLOC_CAP_SPIRAM : MALLOC_CAP_INTERNAL);
    uint32_t run = pick(0, 12);
    /* With few lines in use, a word often comes back. */
    uint32_t lines = pick(0, 1) ? UINT32_MAX : 1u << pick(0, width - 1);
    for (size_t i = 0; i < count; i++) {
        words[i] = i && pick(0, run) ? words[i - 1] : pick(0, (1u << width) - 1) & lines;
        for (size_t line = 0; line < width; line++) {
            size_t bit = high_first ? i * width / 8 * 8 + 8 - width - i * width % 8 + line
                                    : i * width + line;
            bytes[bit / 8] |= (uint8_t)((words[i] >> line & 1) << bit % 8);
        }
    }
    return already_written_back(bytes, bytes, (count * width + 7) / 8);
}

static void add_slots(int32_t slot, size_t count)
{
    assert_true(slot_count + count <= COUNT_OF(slots));
    while (count--)
        slots[slot_count++] = slot;
}

static stepped_bus_t bus_of(unsigned width, uint32_t fifo_words, wave_time_t delay)
{
    return (stepped_bus_t){setting->divider,
                           0,
                           delay,
                           slots,
                           slot_count,
                           words,
                           width,
                           fifo_words,
                           .peak_bytes_per_s = bench.config.chip->memory[memory].peak_bytes_per_s};
}

/* How finely the task cuts time up must make no difference. */
static void let_time_pass_in_pieces(void)
{
    for (uint32_t pieces = pick(0, 30); pieces > 0; pieces--)
        espsim_spend_time(pick(1, 9000000));
}

static stepped_bus_t lcd_bus(unsigned width, wave_time_t delay)
{
    stepped_bus_t bus = bus_of(width, strcmp(setting->chip, "esp32s3") ? 8 : 16, delay);
    bus.blank = bench.config.assumed.i80_idle == ESPSIM_FILL_HOLD ? SLOT_BLANK : 0;
    return bus;
}

ON_CHIP(send_i80)
{
    unsigned width = 8 * pick(1, 2);
    size_t count = pick(1, MAX_WORDS);
    int command = pick(0, 1) ? -1 : (int)pick(0, 255);
    const uint8_t *bytes = pick_words(count, width, false);
    esp_lcd_panel_io_handle_t io = bench_open_i80(width, 2 * MAX_WORDS, setting->request_hz);
    bench_record(width);
    for (int i = 0; i < TRANSFERS; i++)
        assert_ok(esp_lcd_panel_io_tx_color(io, command, bytes, count * width / 8));
    let_time_pass_in_pieces();
    assert_ok(esp_lcd_panel_io_del(io));

    add_slots(SLOT_BLANK, 1);
    add_slots(command, command >= 0);
    add_slots(SLOT_DATA, count);
    add_slots(SLOT_BLANK, 1);
    stepped_bus_t bus = lcd_bus(width, 4 * WAVE_US);
    bus.waits_for_data = true;
    for (int i = 0; i < TRANSFERS; i++) {
        bus.start += bench.config.assumed.irq_latency;
        bus.start = step_bus(&bus);
    }
}

ON_CHIP(send_rgb)
{
    unsigned width = 8 * pick(1, strcmp(setting->chip, "esp32p4") ? 2 : 3);
    esp_lcd_rgb_panel_config_t config = bench_rgb(width, pick(1, 300), pick(1, 5));
    esp_lcd_rgb_timing_t *timing = &config.timings;
    *timing =
        (esp_lcd_rgb_timing_t){setting->request_hz, timing->h_res, timing->v_res,
                               pick(1, 3),          pick(0, 3),    pick(0, 3),
                               pick(1, 2),          pick(0, 1),    .vsync_front_porch = pick(0, 2)};
    config.flags.fb_in_psram = memory != ESPSIM_MEMORY_SRAM;
    void *buffer = NULL;
    esp_lcd_panel_handle_t panel = bench_open_rgb(&config, &buffer);
    const uint8_t *bytes = pick_words(timing->h_res * timing->v_res, width, false);
    already_written_back(buffer, bytes, timing->h_res * timing->v_res * width / 8);
    assert_ok(
        esp_lcd_panel_draw_bitmap(panel, 0, 0, (int)timing->h_res, (int)timing->v_res, bytes));
    bench_record(width);
    assert_ok(esp_lcd_rgb_panel_refresh(panel));
    let_time_pass_in_pieces();

    uint32_t top = timing->vsync_pulse_width + timing->vsync_back_porch;
    for (uint32_t line = 0; line < top + timing->v_res + timing->vsync_front_porch; line++) {
        add_slots(SLOT_BLANK, timing->hsync_pulse_width + timing->hsync_back_porch);
        add_slots(line >= top && line < top + timing->v_res ? SLOT_DATA : SLOT_BLANK,
                  timing->h_res);
        add_slots(SLOT_BLANK, timing->hsync_front_porch);
    }
    stepped_bus_t bus = lcd_bus(width, WAVE_US);
    step_bus(&bus);
}

ON_CHIP(send_parlio)
{
    unsigned width = 1u << pick(0, bench.config.chip->parlio_width == 16 ? 4 : 3);
    size_t count = 32 * pick(1, MAX_WORDS / 32);
    parlio_tx_unit_config_t config = bench_parlio(width, setting->request_hz);
    config.bit_pack_order = pick(0, 1);
    parlio_transmit_config_t how = {.idle_value = pick(0, (1u << width) - 1)};
    const uint8_t *bytes =
        pick_words(count, width, width < 8 && config.bit_pack_order == PARLIO_BIT_PACK_ORDER_MSB);
    parlio_tx_unit_handle_t unit = bench_open_parlio(&config);
    bench_record(width);
    for (int i = 0; i < TRANSFERS; i++)
        assert_ok(parlio_tx_unit_transmit(unit, bytes, count * width, &how));
    let_time_pass_in_pieces();
    assert_ok(parlio_tx_unit_wait_all_done(unit, -1));

    add_slots(SLOT_DATA, count);
    stepped_bus_t bus = bus_of(width, 128 / width, 3 * WAVE_US);
    bus.starts_full = true;
    bus.waits_for_data = !strcmp(setting->chip, "esp32c5");
    bus.blank = (int32_t)how.idle_value;
    stepper_reset(how.idle_value);
    for (int i = 0; i < TRANSFERS; i++)
        bus.start = step_bus(&bus) + bench.config.assumed.irq_latency;
}

static wave_time_t spi_cost(bool polled)
{
    static const struct {
        const char *chip;
        int us[2];
    } costs[] = {{"esp32s3", {26, 11}}, {"esp32p4", {44, 27}}, {"esp32c3", {28, 10}},
                 {"esp32c6", {34, 17}}, {"esp32c5", {24, 15}}, {"esp32h2", {58, 28}},
                 {"esp32", {28, 10}},   {"esp32s2", {23, 9}},  {"esp32c2", {42, 17}}};
    size_t i = 0;
    while (i + 1 < COUNT_OF(costs) && strcmp(costs[i].chip, setting->chip) != 0)
        i++;
    return costs[i].us[polled] * WAVE_US;
}

static spi_device_handle_t open_quad_spi(const spi_device_interface_config_t *config,
                                         bool idles_high)
{
    spi_bus_config_t bus = bench_spi_bus(bench.pins[0]);
    bus.data1_io_num = bench.pins[1];
    bus.data2_io_num = bench.pins[2];
    bus.data3_io_num = bench.pins[3];
    bus.data_io_default_level = idles_high;
    spi_device_handle_t device = NULL;
    assert_ok(spi_bus_initialize(SPI2_HOST, &bus, SPI_DMA_CH_AUTO));
    assert_ok(spi_bus_add_device(SPI2_HOST, config, &device));
    return device;
}

ON_CHIP(send_spi)
{
    static const uint32_t modes[] = {[2] = SPI_TRANS_MODE_DIO, [4] = SPI_TRANS_MODE_QIO};
    unsigned width = 1u << pick(0, 2);
    size_t count = 8 * pick(1, MAX_WORDS / 16);
    bool high_first = pick(0, 1);
    bool polled = pick(0, 1);
    uint32_t idle = pick(0, 1) && strcmp(setting->chip, "esp32") != 0 ? (1u << width) - 1 : 0;
    spi_device_interface_config_t config = bench_spi_device((int)setting->request_hz);
    config.flags = SPI_DEVICE_HALFDUPLEX | (high_first ? 0 : SPI_DEVICE_TXBIT_LSBFIRST);
    config.command_bits = (uint8_t)pick(0, 3);
    spi_transaction_t transaction = {.flags = SPI_TRANS_DMA_USE_PSRAM | modes[width],
                                     .cmd = (uint16_t)pick(0, 7),
                                     .length = count * width,
                                     .tx_buffer = pick_words(count, width, high_first)};
    spi_device_handle_t device = open_quad_spi(&config, idle);
    assert_ok(spi_device_acquire_bus(device, portMAX_DELAY));
    bench_record(width);
    esp_err_t codes[TRANSFERS];
    for (int i = 0; i < TRANSFERS; i++)
        codes[i] = polled ? spi_device_polling_transmit(device, &transaction)
                          : spi_device_transmit(device, &transaction);

    for (int bit = 0; bit < config.command_bits; bit++)
        add_slots(transaction.cmd >> (high_first ? config.command_bits - 1 - bit : bit) & 1, 1);
    add_slots(SLOT_DATA, count);
    stepped_bus_t bus = bus_of(width, 256 / width, polled ? 0 : spi_cost(false) - 4 * WAVE_US);
    bus.starts_full = true;
    bus.blank = (int32_t)idle;
    stepper_reset(idle);
    wave_time_t call_time = polled ? spi_cost(true) / 2 : bench.config.assumed.irq_latency;
    for (int i = 0; i < TRANSFERS; i++) {
        uint64_t starved_before = stepped_starved_ticks;
        bus.start += call_time;
        bus.start = step_bus(&bus) + call_time;
        assert_int_equal(codes[i], memory && stepped_starved_ticks > starved_before
                                       ? ESP_ERR_INVALID_STATE
                                       : ESP_OK);
    }
}

ON_CHIP(send_uart)
{
    uart_config_t config = bench_uart((int)setting->request_hz);
    config.data_bits = pick(UART_DATA_5_BITS, UART_DATA_8_BITS);
    config.stop_bits = pick(UART_STOP_BITS_1, UART_STOP_BITS_2);
    config.parity = pick(0, 1) * pick(UART_PARITY_EVEN, UART_PARITY_ODD);
    stepped_uart_t uart = {setting->divider,
                           NULL,
                           pick(1, 400),
                           5 + config.data_bits,
                           1 + config.stop_bits,
                           config.parity,
                           pick(0, 1),
                           pick(0, 1) ? 10 : pick(1, 127),
                           pick(0, 1)};
    uart.bytes = pick_words(uart.count, 8, false);
    bench_open_uart(UART_NUM_1, bench.pins[0], &config, uart.has_ring ? (int)pick(129, 600) : 0);
    assert_ok(uart_set_line_inverse(UART_NUM_1, uart.inverted ? UART_SIGNAL_TXD_INV : 0));
    bench_record(1);
    assert_int_equal(uart_enable_tx_intr(UART_NUM_1, 1, (int)uart.threshold), ESP_OK);
    assert_ok(uart_disable_tx_intr(UART_NUM_1));
    assert_int_equal(uart_write_bytes(UART_NUM_1, uart.bytes, uart.count), uart.count);
    let_time_pass_in_pieces();

    stepper_reset(!uart.inverted);
    step_uart(&uart);
}

static uint64_t noted_starved_ticks(void)
{
    uint64_t ticks = 0;
    for (size_t i = 0; i < bench.result.note_count; i++)
        if (bench.result.notes[i].kind == ESPSIM_NOTE_UNDERRUN)
            ticks += (uint64_t)bench.result.notes[i].value;
    return ticks;
}

/* The cases must include both some that hit the limit and some that do not. */
static void compare(void (*send)(void *), const setting_t *settings, size_t count,
                    espsim_note_kind_t limit)
{
    unsigned hits = 0;
    for (size_t i = 0; i < CASES; i++) {
        seed = i;
        setting = &settings[i % count];
        slot_count = 0;
        stepper_reset(0);
        bench_use(setting->chip);
        pick_conditions();
        bench_run(send);
        assert_same_edges();
        assert_int_equal(noted_starved_ticks(), stepped_starved_ticks);
        hits += espsim_find_note(&bench.result, limit) != NULL;
    }
    assert_in_range(hits, CASES / 15, CASES * 9 / 10);
}

TEST(i80_matches_stepping)
{
    static const setting_t settings[] = {
        {"esp32s3", 20 * MHZ, {160 * MHZ, 8, 1}}, {"esp32s3", 6400000, {160 * MHZ, 24, 1}},
        {"esp32s3", 2400000, {160 * MHZ, 66, 1}}, {"esp32p4", 20 * MHZ, {160 * MHZ, 8, 1}},
        {"esp32p4", 80 * MHZ, {160 * MHZ, 2, 1}},
    };
    compare(send_i80, settings, COUNT_OF(settings), ESPSIM_NOTE_UNDERRUN);
}

TEST(rgb_matches_stepping)
{
    static const setting_t settings[] = {
        {"esp32p4", 6400000, {160 * MHZ, 25, 1}},
        {"esp32p4", 3200000, {160 * MHZ, 50, 1}},
        {"esp32s3", 7 * MHZ, {160 * MHZ, 160, 7}},
        {"esp32s3", 30 * MHZ, {160 * MHZ, 16, 3}},
    };
    compare(send_rgb, settings, COUNT_OF(settings), ESPSIM_NOTE_UNDERRUN);
}

TEST(parlio_matches_stepping)
{
    static const setting_t settings[] = {
        {"esp32p4", 8 * MHZ, {160 * MHZ, 20, 1}},  {"esp32p4", 12500000, {160 * MHZ, 64, 5}},
        {"esp32c6", 12500000, {240 * MHZ, 20, 1}}, {"esp32c5", 10 * MHZ, {240 * MHZ, 24, 1}},
        {"esp32h2", 10 * MHZ, {96 * MHZ, 10, 1}},
    };
    compare(send_parlio, settings, COUNT_OF(settings), ESPSIM_NOTE_UNDERRUN);
}

TEST(spi_matches_stepping)
{
    static const setting_t settings[] = {
        {"esp32s3", 2500000, {80 * MHZ, 32, 1}},   {"esp32s3", 21 * MHZ, {80 * MHZ, 4, 1}},
        {"esp32p4", 10 * MHZ, {480 * MHZ, 48, 1}}, {"esp32c3", 70 * MHZ, {80 * MHZ, 1, 1}},
        {"esp32c6", 6400000, {80 * MHZ, 13, 1}},   {"esp32c5", 20 * MHZ, {160 * MHZ, 8, 1}},
        {"esp32h2", 2500000, {48 * MHZ, 19, 1}},   {"esp32", 2500000, {80 * MHZ, 32, 1}},
        {"esp32s2", 6400000, {80 * MHZ, 13, 1}},   {"esp32c2", 3200000, {40 * MHZ, 13, 1}},
    };
    compare(send_spi, settings, COUNT_OF(settings), ESPSIM_NOTE_UNDERRUN);
}

/* These dividers count half bits. */
TEST(uart_matches_stepping)
{
    static const setting_t settings[] = {
        {"esp32s3", 3200000, {80 * MHZ, 25, 2}},   {"esp32p4", 4 * MHZ, {80 * MHZ, 10, 1}},
        {"esp32c3", 3 * MHZ, {80 * MHZ, 213, 16}}, {"esp32h2", 3200000, {48 * MHZ, 15, 2}},
        {"esp32", 3 * MHZ, {80 * MHZ, 213, 16}},   {"esp32c2", 2500000, {40 * MHZ, 8, 1}},
    };
    compare(send_uart, settings, COUNT_OF(settings), ESPSIM_NOTE_LATE_REFILL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(i80_matches_stepping),    cmocka_unit_test(rgb_matches_stepping),
        cmocka_unit_test(parlio_matches_stepping), cmocka_unit_test(spi_matches_stepping),
        cmocka_unit_test(uart_matches_stepping),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
