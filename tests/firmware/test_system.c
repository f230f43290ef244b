/* The power lock, the interrupt's core, and the optional pins. The linker passes the ports' calls
 * through the watchers here. */
#include "targets.h"

#include "driver/parlio_tx.h"
#include "driver/spi_master.h"
#include "esp_lcd_panel_io.h"
#include "esp_lcd_panel_rgb.h"
#include "esp_pm.h"
#include "freertos/FreeRTOS.h"

static int locks_held;
static int attaching_core;
static struct {
    int clock, hsync, vsync, de;
} routed;

#define WATCH(name, ...)                                                                           \
    esp_err_t real_##name(__VA_ARGS__) __asm__("__real_" #name);                                   \
    esp_err_t watch_##name(__VA_ARGS__) __asm__("__wrap_" #name);                                  \
    esp_err_t watch_##name(__VA_ARGS__)

WATCH(esp_pm_lock_acquire, esp_pm_lock_handle_t lock)
{
    locks_held++;
    return real_esp_pm_lock_acquire(lock);
}

WATCH(esp_pm_lock_release, esp_pm_lock_handle_t lock)
{
    locks_held--;
    return real_esp_pm_lock_release(lock);
}

WATCH(esp_lcd_new_i80_bus, const esp_lcd_i80_bus_config_t *config, esp_lcd_i80_bus_handle_t *bus)
{
    attaching_core = xPortGetCoreID();
    routed.clock = config->wr_gpio_num;
    routed.de = config->dc_gpio_num;
    return real_esp_lcd_new_i80_bus(config, bus);
}

WATCH(esp_lcd_new_rgb_panel, const esp_lcd_rgb_panel_config_t *config,
      esp_lcd_panel_handle_t *panel)
{
    routed.clock = config->pclk_gpio_num;
    routed.hsync = config->hsync_gpio_num;
    routed.vsync = config->vsync_gpio_num;
    routed.de = config->de_gpio_num;
    return real_esp_lcd_new_rgb_panel(config, panel);
}

WATCH(parlio_new_tx_unit, const parlio_tx_unit_config_t *config, parlio_tx_unit_handle_t *unit)
{
    routed.clock = config->clk_out_gpio_num;
    return real_parlio_new_tx_unit(config, unit);
}

WATCH(spi_bus_initialize, spi_host_device_t host, const spi_bus_config_t *config,
      spi_dma_chan_t dma)
{
    routed.clock = config->sclk_io_num;
    return real_spi_bus_initialize(host, config, dma);
}

static void watch_the_lock(bench_t *bench)
{
    bench_bus_t *bus = &bench->buses[0];
    assert_int_equal(locks_held, 0);
    assert_int_equal(bench_show(bench), LEDSIM_OK);
    espsim_spend_time(2900 * WAVE_US);
    assert_int_equal(locks_held, 1);
    espsim_spend_time(WAVE_MS);
    /* A UART has no interrupt to let go in. */
    assert_int_equal(locks_held, bus->init == ledsim_esp_uart_init);
    assert_false(ledsim_busy(&bus->driver));
    assert_int_equal(locks_held, 0);

    espsim_inject(ESPSIM_INJECT_FAIL, 0, 0);
    assert_int_equal(bench_show(bench), LEDSIM_ERR_TRANSFER);
    assert_int_equal(locks_held, 0);
}

TEST(the_power_lock_is_held_for_just_as_long_as_a_frame_streams)
{
    for (size_t i = 0; i < PERIPHERAL_COUNT; i++) {
        g_autoptr(bench_t) bench = bench_of(&targets[i], 1, 105, "ws2812");
        bench_run(bench, watch_the_lock);
    }
}

TEST(the_peripheral_is_claimed_on_the_core_that_is_named)
{
    for (size_t i = 0; i < 2 * PERIPHERAL_COUNT; i++) {
        g_autoptr(bench_t) bench = bench_of(&targets[i / 2], 1, 10, "ws2812");
        bench->buses[0].wiring.interrupt_core = i % 2 ? LEDSIM_ESP_CORE_1 : LEDSIM_ESP_CORE_0;
        assert_round_trip(bench);
        if (targets[i / 2].init == ledsim_esp_i80_init)
            assert_int_equal(attaching_core, i % 2);
    }
}

TEST(clock_and_sync_signals_go_to_their_pins)
{
    for (size_t i = 0; targets[i].init != ledsim_esp_uart_init; i++) {
        g_autoptr(bench_t) bench = bench_of(&targets[i], 3, 10, "ws2812");
        ledsim_esp_config_t *wiring = &bench->buses[0].wiring;
        wiring->clock_pin = bench_take_pin(bench);
        wiring->hsync_pin = bench_take_pin(bench);
        wiring->vsync_pin = bench_take_pin(bench);
        wiring->de_pin = bench_take_pin(bench);
        assert_round_trip(bench);
        bool is_rgb = targets[i].init == ledsim_esp_rgb_init;
        assert_int_equal(routed.clock, wiring->clock_pin);
        if (is_rgb || targets[i].init == ledsim_esp_i80_init)
            assert_int_equal(routed.de, wiring->de_pin);
        if (is_rgb) {
            assert_int_equal(routed.hsync, wiring->hsync_pin);
            assert_int_equal(routed.vsync, wiring->vsync_pin);
        }
    }
}

TEST(every_port_sends_from_psram)
{
    for (size_t i = 0; i < PERIPHERAL_COUNT; i++) {
        g_autoptr(bench_t) bench = bench_of(&targets[i], 3, 50, "ws2812");
        bench->buses[0].wiring.memory = LEDSIM_ESP_MEMORY_PSRAM;
        assert_round_trip(bench);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_power_lock_is_held_for_just_as_long_as_a_frame_streams),
        cmocka_unit_test(the_peripheral_is_claimed_on_the_core_that_is_named),
        cmocka_unit_test(clock_and_sync_signals_go_to_their_pins),
        cmocka_unit_test(every_port_sends_from_psram),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
