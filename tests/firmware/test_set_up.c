/* Configs that are refused, and where a port puts its buffers. */
#include "targets.h"

#include "esp_err.h"
#include "esp_heap_caps.h"

static void on_chip(const char *chip, espsim_memory_t psram, void (*body)(void *), const void *user)
{
    g_autofree espsim_result_t *result = g_new(espsim_result_t, 1);
    espsim_config_t config = espsim_default_config(espsim_chip_find(chip));
    config.psram = psram;
    assert_int_equal(espsim_run(&config, body, (void *)user, result), ESPSIM_FINISHED);
    assert_int_equal(result->leaked_bytes, 0);
}

typedef struct {
    const char *chip;
    bench_init_t *init;
    ledsim_status_t status;
    ledsim_esp_config_t config;
} init_case_t;

static void try_init(void *user)
{
    const init_case_t *tried = user;
    ledsim_esp_port_t port;
    ledsim_driver_t driver;
    assert_int_equal(tried->init(&port, &tried->config), tried->status);
    assert_int_equal(ledsim_begin(&driver, &(ledsim_config_t){.port = &port.port}),
                     tried->status ? LEDSIM_ERR_ARGUMENT : LEDSIM_OK);
    assert_int_equal(tried->init(NULL, &tried->config), LEDSIM_ERR_ARGUMENT);
    assert_int_equal(tried->init(&port, NULL), LEDSIM_ERR_ARGUMENT);
}

#define ONE_LANE .pins = {4}, .lanes = 1
#define TWO_LANES .pins = {4, 5}, .lanes = 2

TEST(init_names_what_is_wrong_with_a_config)
{
    static const init_case_t cases[] = {
        {"esp32c3", ledsim_esp_i80_init, LEDSIM_ERR_PERIPHERAL, {ONE_LANE, .spare_pin = 5}},
        {"esp32c6", ledsim_esp_rgb_init, LEDSIM_ERR_PERIPHERAL, {ONE_LANE}},
        {"esp32s3", ledsim_esp_parlio_init, LEDSIM_ERR_PERIPHERAL, {ONE_LANE}},
        {"esp32c3", ledsim_esp_spi_init, LEDSIM_ERR_PERIPHERAL, {ONE_LANE, .unit = 2}},
        {"esp32c3", ledsim_esp_uart_init, LEDSIM_ERR_PERIPHERAL, {ONE_LANE, .unit = 2}},
        {"esp32s3", ledsim_esp_uart_init, LEDSIM_ERR_PERIPHERAL, {ONE_LANE, .unit = -1}},
        {"esp32c3",
         ledsim_esp_spi_init,
         LEDSIM_ERR_PERIPHERAL,
         {ONE_LANE, .interrupt_core = LEDSIM_ESP_CORE_1}},
        /* NOLINTNEXTLINE(clang-analyzer-optin.core.EnumCastOutOfRange): that is the fault */
        {"esp32s3", ledsim_esp_rgb_init, LEDSIM_ERR_ARGUMENT, {ONE_LANE, .memory = 3}},
        {"esp32s3", ledsim_esp_rgb_init, LEDSIM_ERR_LANE, {.lanes = 0}},
        {"esp32s3", ledsim_esp_rgb_init, LEDSIM_ERR_LANE, {.lanes = 17}},
        {"esp32h2", ledsim_esp_parlio_init, LEDSIM_ERR_LANE, {.lanes = 9}},
        {"esp32s3", ledsim_esp_spi_init, LEDSIM_ERR_LANE, {.pins = {4, 5}, .lanes = 2}},
        {"esp32s3", ledsim_esp_i80_init, LEDSIM_ERR_PIN, {ONE_LANE}},
        {"esp32s3", ledsim_esp_i80_init, LEDSIM_ERR_PIN, {ONE_LANE, .spare_pin = 4}},
        {"esp32s3", ledsim_esp_rgb_init, LEDSIM_ERR_PIN, {ONE_LANE, .vsync_pin = 4}},
        {"esp32s3", ledsim_esp_rgb_init, LEDSIM_ERR_PIN, {.pins = {4, 4}, .lanes = 2}},
        {"esp32s3", ledsim_esp_rgb_init, LEDSIM_ERR_PIN, {.pins = {22}, .lanes = 1}},
        {"esp32s3", ledsim_esp_rgb_init, LEDSIM_ERR_PIN, {.pins = {64}, .lanes = 1}},
        {"esp32s3", ledsim_esp_rgb_init, LEDSIM_ERR_PIN, {.pins = {-2}, .lanes = 1}},
        {"esp32p4",
         ledsim_esp_i80_init,
         LEDSIM_ERR_PIN,
         {.lanes = 1, .spare_pin = LEDSIM_ESP_GPIO0}},
        {"esp32p4", ledsim_esp_i80_init, LEDSIM_OK, {ONE_LANE, .spare_pin = LEDSIM_ESP_GPIO0}},
        {"esp32c2", ledsim_esp_rmt_init, LEDSIM_ERR_PERIPHERAL, {ONE_LANE}},
        {"esp32c3", ledsim_esp_rmt_init, LEDSIM_ERR_PERIPHERAL, {ONE_LANE, .rmt_dma = true}},
        {"esp32c3", ledsim_esp_rmt_init, LEDSIM_ERR_LANE, {.pins = {3, 4, 5}, .lanes = 3}},
        {"esp32s3", ledsim_esp_rmt_init, LEDSIM_ERR_LANE, {TWO_LANES, .rmt_dma = true}},
        {"esp32s3", ledsim_esp_rmt_init, LEDSIM_ERR_PIN, {.pins = {-1}, .lanes = 1}},
        {"esp32s3", ledsim_esp_rmt_init, LEDSIM_ERR_ARGUMENT, {ONE_LANE, .rmt_symbols = 46}},
        {"esp32s3", ledsim_esp_rmt_init, LEDSIM_ERR_ARGUMENT, {ONE_LANE, .rmt_symbols = 49}},
        {"esp32s3", ledsim_esp_rmt_init, LEDSIM_ERR_ARGUMENT, {TWO_LANES, .rmt_symbols = 146}},
        {"esp32s3", ledsim_esp_rmt_init, LEDSIM_OK, {TWO_LANES, .rmt_symbols = 144}},
        {"esp32p4", ledsim_esp_rgb_init, LEDSIM_OK, {.pins = {-1, 0, -1}, .lanes = 3}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        on_chip(cases[i].chip, ESPSIM_MEMORY_SRAM, try_init, &cases[i]);
}

typedef struct {
    const target_t *target;
    const char *chipset;
    uint32_t leds;
    uint32_t clock_hz;
    ledsim_esp_memory_t memory;
    ledsim_status_t status;
    ledsim_esp_memory_t placed;
} prepare_case_t;

static ledsim_status_t prepare(const prepare_case_t *tried, ledsim_esp_port_t *port,
                               ledsim_driver_t *driver)
{
    static const uint8_t unread[1];
    ledsim_esp_config_t wiring = {ONE_LANE, .spare_pin = 5, .unit = 1, .memory = tried->memory};
    ledsim_config_t config = {.port = &port->port, .options.clock_hz = tried->clock_hz};
    ledsim_strip_t strip = {
        .pixels = unread, .leds = tried->leds, .chipset = ledsim_chipset_find(tried->chipset)};
    assert_int_equal(tried->target->init(port, &wiring), LEDSIM_OK);
    assert_int_equal(ledsim_begin(driver, &config), LEDSIM_OK);
    assert_int_equal(ledsim_attach(driver, 0, &strip), LEDSIM_OK);
    assert_int_equal(ledsim_attach(driver, 1, &strip), LEDSIM_ERR_LANE);
    return ledsim_prepare(driver);
}

static void try_prepare(void *user)
{
    const prepare_case_t *tried = user;
    ledsim_esp_port_t port;
    ledsim_driver_t driver;
    assert_int_equal(prepare(tried, &port, &driver), tried->status);
    ledsim_esp_state_t state = ledsim_esp_state(&port);
    if (tried->status == LEDSIM_ERR_NO_MEMORY)
        assert_int_equal(state.last_error, ESP_ERR_NO_MEM);
    if (!tried->status) {
        assert_int_equal(state.memory, tried->placed);
        for (size_t i = 0; i < 2; i++) {
            assert_int_equal(espsim_memory_of(driver.buffers[i]) != ESPSIM_MEMORY_SRAM,
                             tried->placed == LEDSIM_ESP_MEMORY_PSRAM);
            if (tried->target->init != ledsim_esp_rgb_init)
                assert_int_equal((uintptr_t)driver.buffers[i] % LEDSIM_BUFFER_ALIGN, 0);
        }
    }
    assert_int_equal(ledsim_end(&driver), LEDSIM_OK);
}

static void assert_prepares(prepare_case_t tried, bool with_psram)
{
    const char *chip = tried.target->chip;
    on_chip(chip, with_psram ? espsim_fastest_psram(espsim_chip_find(chip)) : ESPSIM_MEMORY_SRAM,
            try_prepare, &tried);
}

TEST(buffers_go_where_they_are_asked_to_or_where_they_fit)
{
    static const uint32_t too_many_for_sram[PERIPHERAL_COUNT] = {4000,  4000,  40000,
                                                                 30000, 50000, 100000};
    for (size_t i = 0; i < PERIPHERAL_COUNT; i++) {
        prepare_case_t tried = {&targets[i], "ws2812", .leds = 10,
                                .placed = LEDSIM_ESP_MEMORY_INTERNAL};
        assert_prepares(tried, true);
        assert_prepares(tried, false);
        tried.memory = tried.placed = LEDSIM_ESP_MEMORY_PSRAM;
        assert_prepares(tried, true);
        tried.status = LEDSIM_ERR_NO_MEMORY;
        assert_prepares(tried, false);

        tried.leds = too_many_for_sram[i];
        tried.memory = LEDSIM_ESP_MEMORY_INTERNAL;
        assert_prepares(tried, true);
        tried.memory = LEDSIM_ESP_MEMORY_AUTO;
        assert_prepares(tried, false);
        tried.status = LEDSIM_OK;
        assert_prepares(tried, true);
    }
}

TEST(the_lcd_refuses_a_part_that_idles_high)
{
    for (size_t i = 0; i < 2; i++) {
        assert_prepares(
            (prepare_case_t){&targets[i], "tm1814", .leds = 10, .status = LEDSIM_ERR_IDLE_HIGH},
            false);
    }
}

TEST(a_clock_outside_the_dividers_range_is_refused)
{
    static const struct {
        size_t target;
        uint32_t clock_hz;
    } cases[] = {{0, 1200000},    {0, 80000001},   {1, 100000000},  {1, UINT32_MAX}, {2, 625000},
                 {2, UINT32_MAX}, {3, 80000001},   {3, UINT32_MAX}, {4, 5000001},    {5, 300000},
                 {5, 160000001},  {5, UINT32_MAX}, {8, 240000001}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_prepares((prepare_case_t){&targets[cases[i].target], "ws2812", .leds = 10,
                                         .clock_hz = cases[i].clock_hz, .status = LEDSIM_ERR_CLOCK},
                        false);
    }
}

static void claim_twice(void *user)
{
    ledsim_esp_port_t ports[2];
    ledsim_driver_t drivers[2];
    assert_int_equal(prepare(user, &ports[0], &drivers[0]), LEDSIM_OK);
    assert_int_equal(prepare(user, &ports[1], &drivers[1]), LEDSIM_ERR_PERIPHERAL);
    assert_int_not_equal(ledsim_esp_state(&ports[1]).last_error, ESP_OK);
    assert_int_equal(ledsim_end(&drivers[0]), LEDSIM_OK);
    assert_int_equal(ledsim_prepare(&drivers[1]), LEDSIM_OK);
    assert_int_equal(ledsim_end(&drivers[1]), LEDSIM_OK);
}

TEST(a_peripheral_in_use_is_refused_until_it_is_released)
{
    for (size_t i = 0; i < PERIPHERAL_COUNT; i++) {
        on_chip(targets[i].chip, ESPSIM_MEMORY_SRAM, claim_twice,
                &(prepare_case_t){&targets[i], "ws2812", .leds = 10});
    }
}

/* Leaves ever more internal RAM, so that each allocation in turn is the one that fails. */
static void prepare_as_memory_grows(void *user)
{
    size_t free_bytes = heap_caps_get_free_size(MALLOC_CAP_INTERNAL);
    ledsim_status_t status = LEDSIM_ERR_NO_MEMORY;
    for (size_t left = 0; status == LEDSIM_ERR_NO_MEMORY && left < free_bytes; left += 48) {
        ledsim_esp_port_t port;
        ledsim_driver_t driver;
        void *taken = heap_caps_malloc(free_bytes - left, MALLOC_CAP_INTERNAL);
        if (!taken)
            continue;
        status = prepare(user, &port, &driver);
        assert_int_equal(ledsim_end(&driver), LEDSIM_OK);
        heap_caps_free(taken);
        assert_int_equal(heap_caps_get_free_size(MALLOC_CAP_INTERNAL), free_bytes);
    }
    assert_int_equal(status, LEDSIM_OK);
}

TEST(a_prepare_that_runs_out_of_memory_holds_nothing)
{
    for (size_t i = 0; i < PERIPHERAL_COUNT; i++) {
        on_chip(targets[i].chip, ESPSIM_MEMORY_SRAM, prepare_as_memory_grows,
                &(prepare_case_t){&targets[i], "ws2812", .leds = 2});
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(init_names_what_is_wrong_with_a_config),
        cmocka_unit_test(buffers_go_where_they_are_asked_to_or_where_they_fit),
        cmocka_unit_test(the_lcd_refuses_a_part_that_idles_high),
        cmocka_unit_test(a_clock_outside_the_dividers_range_is_refused),
        cmocka_unit_test(a_peripheral_in_use_is_refused_until_it_is_released),
        cmocka_unit_test(a_prepare_that_runs_out_of_memory_holds_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
