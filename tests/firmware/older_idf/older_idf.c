/* The ports as they are compiled for ESP-IDF 4.4.4 and for 5.1.4, which between them take every
 * older path. The simulator behaves as 5.5 does, so where those versions differ from it, a wrapper
 * here checks the call against what their source requires. */
#include "held_pads.h"
#include "targets.h"

#include "driver/rmt.h"
#include "driver/uart.h"
#include "esp_heap_caps.h"
#include "esp_idf_version.h"
#include "esp_lcd_panel_io.h"

#define IS_4_4 (ESP_IDF_VERSION_MAJOR == 4)

static struct {
    uint64_t held_pins;
    size_t ring_bytes;
    unsigned commands, uart_writes, psram_buffers, pin_changes;
} seen;

esp_err_t test_hold_pad(gpio_num_t pin)
{
    seen.held_pins |= 1ull << pin;
    return ESP_OK;
}

esp_err_t test_release_pad(gpio_num_t pin)
{
    seen.held_pins &= ~(1ull << pin);
    return ESP_OK;
}

#define WRAPPER(type, call, ...)                                                                   \
    type real_##call(__VA_ARGS__) __asm__("__real_" #call);                                        \
    type wrap_##call(__VA_ARGS__) __asm__("__wrap_" #call);                                        \
    type wrap_##call(__VA_ARGS__)

WRAPPER(esp_err_t, esp_lcd_panel_io_tx_color, esp_lcd_panel_io_handle_t io, int command,
        const void *data, size_t bytes)
{
    seen.commands++;
    assert_int_equal(command, IS_4_4 ? 0 : -1);
    return real_esp_lcd_panel_io_tx_color(io, command, data, bytes);
}

WRAPPER(void *, heap_caps_aligned_calloc, size_t alignment, size_t count, size_t size,
        uint32_t caps)
{
    if ((caps & MALLOC_CAP_SPIRAM) && (caps & MALLOC_CAP_DMA))
        return NULL;
    seen.psram_buffers += (caps & MALLOC_CAP_SPIRAM) != 0;
    return real_heap_caps_aligned_calloc(alignment, count, size, caps);
}

WRAPPER(esp_err_t, uart_set_pin, uart_port_t number, int tx, int rx, int rts, int cts)
{
    seen.pin_changes++;
    assert_int_equal(seen.held_pins, 1ull << tx);
    return real_uart_set_pin(number, tx, rx, rts, cts);
}

WRAPPER(esp_err_t, uart_driver_install, uart_port_t number, int rx_bytes, int tx_bytes, int events,
        QueueHandle_t *queue, int flags)
{
    seen.ring_bytes = (size_t)tx_bytes;
    return real_uart_driver_install(number, rx_bytes, tx_bytes, events, queue, flags);
}

/* A piece is half of the ring's largest item, which is half of the ring less a header. */
WRAPPER(int, uart_write_bytes, uart_port_t number, const void *data, size_t bytes)
{
    seen.uart_writes++;
    assert_in_range(bytes, 1, (seen.ring_bytes / 2 - 8) / 2);
    return real_uart_write_bytes(number, data, bytes);
}

static bool version_has_chip(const target_t *target)
{
    const char *chips = IS_4_4 ? "^esp32(|s2|s3|c3)$" : "^esp32(|s2|s3|c2|c3|c6|h2)$";
    return g_regex_match_simple(chips, target->chip, 0, 0);
}

/* This build is for no one chip, so on 4.4 it lacks SPI even on the ESP32. */
static bool version_has(const target_t *target)
{
    bool came_later = target->init == ledsim_esp_rgb_init || target->init == ledsim_esp_spi_init;
    return version_has_chip(target) && !(IS_4_4 && came_later);
}

static bench_t *old_bench(const target_t *target, unsigned lanes, uint32_t leds, const char *part)
{
    bench_t *bench = bench_of(target, lanes, leds, part);
    if (target->init == ledsim_esp_rgb_init)
        bench->buses[0].wiring.spare_pin = bench_take_pin(bench);
    return bench;
}

static void expect_no_port(void *user)
{
    const target_t *target = user;
    ledsim_esp_port_t port;
    ledsim_esp_config_t wiring = {.pins = {4}, .lanes = 1, .spare_pin = 5};
    assert_int_equal(target->init(&port, &wiring), LEDSIM_ERR_PERIPHERAL);
}

static void run_on(const char *chip, void (*program)(void *user), const void *user)
{
    espsim_config_t config = espsim_default_config(espsim_chip_find(chip));
    espsim_result_t result;
    assert_int_equal(espsim_run(&config, program, (void *)user, &result), ESPSIM_FINISHED);
}

TEST(each_port_of_the_version_passes_and_the_others_are_refused)
{
    for (const target_t *target = targets; target < targets + COUNT_OF(targets); target++) {
        if (!version_has(target)) {
            if (version_has_chip(target))
                run_on(target->chip, expect_no_port, target);
            continue;
        }
        g_autoptr(bench_t) bench = old_bench(target, LEDSIM_MAX_LANES, 30, "ws2812");
        assert_round_trip(bench);
        assert_string_equal(bench->log, "");
        assert_int_equal(bench->buses[0].frames_done, 2);
        assert_true(bench_lane(bench, 0)->times[WS_TIME_RESET].min >= 300 * WAVE_US);
        assert_int_equal(seen.held_pins, 0);
    }
    assert_true(seen.commands && seen.uart_writes && seen.pin_changes);
}

TEST(a_part_that_idles_high_passes)
{
    for (const target_t *target = targets; target < targets + COUNT_OF(targets); target++) {
        bool is_lcd = target->init == ledsim_esp_i80_init || target->init == ledsim_esp_rgb_init;
        if (!version_has(target) || is_lcd || g_str_equal(target->chip, "esp32c2"))
            continue;
        g_autoptr(bench_t) bench = old_bench(target, 2, 10, "tm1814");
        assert_round_trip(bench);
        assert_true(bench_lane(bench, 0)->ends_high);
    }
}

TEST(i80_sends_from_psram)
{
    g_autoptr(bench_t) bench = old_bench(&targets[0], 8, 30, "ws2812");
    bench->buses[0].wiring.memory = LEDSIM_ESP_MEMORY_PSRAM;
    assert_round_trip(bench);
    assert_true(seen.psram_buffers);
}

/* The end of the frame falls at every place in a chunk, and in both halves of the ring. */
TEST(rmt_ends_a_frame_of_any_length)
{
    static const char *const parts[] = {"ws2812", "sk6812-rgbw", "ws2805"};
    for (uint32_t round = 0; round < 12 * COUNT_OF(parts) * (IS_4_4 ? 2 : 3); round++) {
        unsigned memory = round / 36;
        g_autoptr(bench_t) bench = bench_new(memory == 1 ? "esp32" : "esp32s3");
        bench_bus_t *bus = bench_add(bench, ledsim_esp_rmt_init, memory == 2 ? 1 : 4,
                                     round % 12 + 1, parts[round / 12 % COUNT_OF(parts)]);
        bus->wiring.rmt_dma = memory == 2;
        bus->wiring.rmt_symbols = memory == 2 ? 98 : 0; /* a half that is no whole byte */
        assert_round_trip(bench);
    }
}

#if IS_4_4
static void open_beside_the_application(void *user)
{
    (void)user;
    rmt_config_t theirs = RMT_DEFAULT_CONFIG_TX(GPIO_NUM_18, RMT_CHANNEL_0);
    theirs.mem_block_num = 3;
    assert_int_equal(rmt_config(&theirs), ESP_OK);
    assert_int_equal(rmt_driver_install(RMT_CHANNEL_0, 0, 0), ESP_OK);

    static const uint8_t pixel[3];
    ledsim_strip_t strip = {.pixels = pixel, .leds = 1, .chipset = &ledsim_chipset_ws2812b};
    for (unsigned blocks = 6; blocks >= 5; blocks--) {
        ledsim_esp_port_t port;
        ledsim_driver_t driver;
        ledsim_esp_config_t wiring = {.pins = {4}, .lanes = 1, .rmt_symbols = blocks * 48};
        assert_int_equal(ledsim_esp_rmt_init(&port, &wiring), LEDSIM_OK);
        assert_int_equal(ledsim_begin(&driver, &(ledsim_config_t){.port = &port.port}), LEDSIM_OK);
        assert_int_equal(ledsim_attach(&driver, 0, &strip), LEDSIM_OK);
        assert_int_equal(ledsim_show(&driver), blocks == 6 ? LEDSIM_ERR_PERIPHERAL : LEDSIM_OK);
        rmt_channel_status_result_t channels;
        rmt_get_channel_status(&channels);
        assert_int_equal(channels.status[3], blocks == 6 ? RMT_CHANNEL_UNINIT : RMT_CHANNEL_BUSY);
        assert_int_equal(channels.status[0], RMT_CHANNEL_IDLE);
        assert_int_equal(ledsim_end(&driver), LEDSIM_OK);
    }
    rmt_driver_uninstall(RMT_CHANNEL_0);

    ledsim_esp_port_t port;
    ledsim_esp_config_t with_dma = {.pins = {4}, .lanes = 1, .rmt_dma = true};
    assert_int_equal(ledsim_esp_rmt_init(&port, &with_dma), LEDSIM_ERR_PERIPHERAL);
}
#define VERSIONS_OWN_CHECKS open_beside_the_application
#else
static void predict_clocks_and_refuse_rgb(void *user)
{
    (void)user;
    ledsim_esp_port_t port;
    ledsim_esp_config_t wiring = {.pins = {4}, .lanes = 1};
    assert_int_equal(ledsim_esp_rgb_init(&port, &wiring), LEDSIM_ERR_PIN);
    wiring.clock_pin = 5;
    wiring.memory = LEDSIM_ESP_MEMORY_PSRAM;
    assert_int_equal(ledsim_esp_rgb_init(&port, &wiring), LEDSIM_ERR_PERIPHERAL);
    wiring.memory = LEDSIM_ESP_MEMORY_AUTO;
    assert_int_equal(ledsim_esp_rgb_init(&port, &wiring), LEDSIM_OK);

    /* 80 MHz / 6.7 MHz is 11 and 63/67, which the driver cuts down to 31/33. */
    ledsim_clock_t clock;
    assert_int_equal(port.port.ops->clock(&port.port, 6700000, &clock), LEDSIM_OK);
    assert_int_equal(clock.cycles, 2 * (11 * 33 + 31));
    assert_int_equal(clock.slots, 33);
}
#define VERSIONS_OWN_CHECKS predict_clocks_and_refuse_rgb
#endif

TEST(the_port_keeps_to_what_only_this_version_requires)
{
    run_on("esp32s3", VERSIONS_OWN_CHECKS, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_port_of_the_version_passes_and_the_others_are_refused),
        cmocka_unit_test(a_part_that_idles_high_passes),
        cmocka_unit_test(i80_sends_from_psram),
        cmocka_unit_test(rmt_ends_a_frame_of_any_length),
        cmocka_unit_test(the_port_keeps_to_what_only_this_version_requires),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
