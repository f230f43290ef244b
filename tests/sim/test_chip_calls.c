/* The calls about the chip, its memory and its GPIOs answer as ESP-IDF 5.5.5's do. */
#include "bench.h"

#include "driver/gpio.h"
#include "esp_chip_info.h"
#include "esp_clk_tree.h"
#include "esp_cpu.h"
#include "esp_ipc.h"
#include "esp_log.h"
#include "esp_memory_utils.h"
#include "esp_psram.h"
#include "esp_random.h"
#include "hal/hal_utils.h"

#define MHZ 1000000
#define KB 1024

/* The models and features are the numbers that ESP-IDF's esp_chip_info gives. */
static const struct identity {
    const char *chip;
    unsigned model, features, cores, cpu_mhz, crystal_mhz;
} identities[] = {
    {"esp32s3", 9, 0x12, 2, 240, 40},  {"esp32p4", 18, 0, 2, 400, 40},
    {"esp32c3", 5, 0x12, 1, 160, 40},  {"esp32c6", 13, 0x52, 1, 160, 40},
    {"esp32c5", 23, 0x52, 1, 240, 48}, {"esp32h2", 16, 0x50, 1, 96, 32},
};
static const struct identity *identity;

static esp_err_t ask_frequency(soc_module_clk_t source, uint32_t *hz)
{
    return esp_clk_tree_src_get_freq_hz(source, ESP_CLK_TREE_SRC_FREQ_PRECISION_EXACT, hz);
}

ON_CHIP(ask_identity)
{
    esp_chip_info_t info;
    esp_chip_info(&info);
    assert_int_equal(info.model, identity->model);
    assert_int_equal(info.features, identity->features);
    assert_int_equal(info.cores, identity->cores);
    assert_int_equal(esp_rom_get_cpu_ticks_per_us(), identity->cpu_mhz);
    esp_cpu_cycle_count_t start = esp_cpu_get_cycle_count();
    esp_rom_delay_us(1000);
    assert_in_range(esp_cpu_get_cycle_count() - start, 1000 * identity->cpu_mhz + 1,
                    1000 * identity->cpu_mhz + 5);

    uint32_t hz = 0;
    assert_ok(ask_frequency(SOC_MOD_CLK_XTAL, &hz));
    assert_int_equal(hz, identity->crystal_mhz * MHZ);
    assert_int_equal(ask_frequency(SOC_MOD_CLK_INVALID, &hz), ESP_ERR_INVALID_ARG);
    assert_int_equal(ask_frequency(SOC_MOD_CLK_XTAL, NULL), ESP_ERR_INVALID_ARG);
    assert_int_equal(ask_frequency(SOC_MOD_CLK_SPLL, &hz),
                     info.model == CHIP_ESP32P4 ? ESP_OK : ESP_FAIL);
}

TEST(each_chip_says_what_it_is)
{
    for (identity = identities; identity < identities + COUNT_OF(identities); identity++)
        bench_run_on(identity->chip, ask_identity);
}

/* The simulator sizes its arrays by these, so a new row must not pass them unnoticed. */
TEST(every_chip_fits_the_limits_in_the_headers)
{
    for (size_t i = 0; espsim_chip_at(i); i++) {
        const espsim_chip_t *chip = espsim_chip_at(i);
        assert_ptr_equal(espsim_chip_find(chip->title), chip);
        assert_in_range(chip->cores, 1, SOC_CPU_CORES_NUM);
        assert_in_range(chip->uarts, 1, SOC_UART_NUM);
        assert_in_range(chip->spi_hosts, 1, SOC_SPI_PERIPH_NUM - 1);
        assert_true(chip->parlio_width <= SOC_PARLIO_TX_UNIT_MAX_DATA_WIDTH);
    }
}

static void note_core(void *core)
{
    *(int *)core = esp_cpu_get_core_id();
    assert_int_equal(xPortGetCoreID(), *(int *)core);
}

static void note_core_and_end(void *core)
{
    note_core(core);
    vTaskDelete(NULL);
}

ON_CHIP(use_second_core)
{
    int cores[3] = {-1, -1, -1};
    assert_ok(esp_ipc_call_blocking(1, note_core, &cores[0]));
    note_core(&cores[1]);
    assert_true(xTaskCreatePinnedToCore(note_core_and_end, "pinned", 2048, &cores[2], 5, NULL, 1));
    assert_true(cores[0] == 1 && cores[1] == 0 && cores[2] == 1);
    xTaskCreatePinnedToCore(note_core_and_end, "pinned", 2048, cores, 5, NULL, 2);
}

TEST(code_runs_on_the_core_that_it_names)
{
    bench_use("esp32s3");
    assert_stops(use_second_core, ESPSIM_PANIC, "the ESP32-S3 has no core 2");
}

ON_CHIP(ask_about_memory)
{
    const size_t sram = (480 - 96) * KB;
    const size_t psram = 16 * KB * KB;
    uint8_t *inside = heap_caps_aligned_calloc(256, 10, 100, MALLOC_CAP_DMA);
    uint8_t *outside = heap_caps_malloc(5000, MALLOC_CAP_SPIRAM);
    assert_true((uintptr_t)inside % 256 == 0 && inside[0] == 0 && inside[999] == 0);
    assert_int_not_equal(outside[4999], 0);
    assert_null(heap_caps_aligned_calloc(24, 1, 1, MALLOC_CAP_DMA));
    assert_true(esp_ptr_internal(inside) && esp_ptr_dma_capable(inside) &&
                !esp_ptr_external_ram(inside));
    assert_true(!esp_ptr_internal(outside) && !esp_ptr_dma_capable(outside) &&
                esp_ptr_external_ram(outside));
    assert_false(esp_ptr_internal(NULL) || esp_ptr_dma_capable(NULL) || esp_ptr_external_ram(NULL));

    assert_int_equal(esp_psram_get_size(), psram);
    assert_int_equal(heap_caps_get_total_size(MALLOC_CAP_INTERNAL), sram);
    assert_int_equal(heap_caps_get_largest_free_block(MALLOC_CAP_DMA), sram - 1000);
    assert_int_equal(heap_caps_get_largest_free_block(MALLOC_CAP_DEFAULT), psram - 5000);
    assert_int_equal(esp_get_free_heap_size(), sram + psram - 6000);
    heap_caps_free(outside);
    heap_caps_free(NULL);
    assert_int_equal(esp_get_free_heap_size(), sram + psram - 1000);
}

TEST(memory_is_accounted_for_by_kind)
{
    bench_run_on("esp32s3", ask_about_memory);
    assert_int_equal(bench.result.leaked_bytes, 1000);
}

ON_CHIP(resize_blocks)
{
    size_t sram = heap_caps_get_free_size(MALLOC_CAP_INTERNAL);
    uint8_t *block = heap_caps_realloc(NULL, 200 * KB, MALLOC_CAP_INTERNAL);
    block[7] = 42;
    block = heap_caps_realloc(block, sram, MALLOC_CAP_INTERNAL);
    assert_non_null(block);
    assert_null(heap_caps_realloc(block, sram + 1, MALLOC_CAP_INTERNAL));
    assert_int_equal(heap_caps_get_free_size(MALLOC_CAP_INTERNAL), 0);
    block = heap_caps_realloc(block, 8, MALLOC_CAP_SPIRAM);
    assert_true(esp_ptr_external_ram(block) && block[7] == 42);
    assert_int_equal(heap_caps_get_free_size(MALLOC_CAP_INTERNAL), sram);
    assert_null(heap_caps_realloc(block, 0, MALLOC_CAP_SPIRAM));
}

TEST(a_block_grows_into_its_own_room_and_survives_a_failure)
{
    bench_run_on("esp32s3", resize_blocks);
    assert_int_equal(bench.result.leaked_bytes, 0);
}

ON_CHIP(read_pins)
{
    const int gpio = bench.pins[0];
    gpio_config_t config = {.mode = GPIO_MODE_INPUT, .pull_up_en = GPIO_PULLUP_ENABLE};
    assert_int_equal(gpio_config(&config), ESP_ERR_INVALID_ARG);
    config.pin_bit_mask = BIT64(gpio) | BIT64(22);
    assert_int_equal(gpio_config(&config), ESP_ERR_INVALID_ARG);
    assert_int_equal(gpio_get_level(gpio), 0);
    config.pin_bit_mask = BIT64(gpio) | BIT64(40);
    assert_ok(gpio_config(&config));
    assert_true(gpio_get_level(gpio) && gpio_get_level(GPIO_NUM_40));

    /* A floating pin keeps its level. */
    assert_ok(gpio_pullup_dis(gpio));
    assert_int_equal(gpio_get_level(gpio), 1);
    assert_ok(gpio_pulldown_en(gpio));
    assert_int_equal(gpio_get_level(gpio), 0);
    assert_ok(gpio_pulldown_dis(gpio));
    assert_int_equal(gpio_get_level(gpio), 0);
    assert_ok(gpio_pullup_en(gpio));
    assert_int_equal(gpio_get_level(gpio), 1);
    assert_int_equal(gpio_pullup_en(GPIO_NUM_22), ESP_ERR_INVALID_ARG);
    assert_int_equal(gpio_set_pull_mode(gpio, GPIO_FLOATING + 1), ESP_ERR_INVALID_ARG);

    /* An output reads back only if its input is on too. */
    assert_ok(gpio_set_level(gpio, 1));
    assert_ok(gpio_set_direction(gpio, GPIO_MODE_OUTPUT));
    assert_int_equal(gpio_get_level(gpio), 0);
    assert_ok(gpio_set_direction(gpio, GPIO_MODE_INPUT_OUTPUT));
    assert_int_equal(gpio_get_level(gpio), 1);
    assert_ok(gpio_reset_pin(gpio));
    assert_int_equal(gpio_get_level(gpio), 0);
}

ON_CHIP(select_pads)
{
    assert_true(GPIO_IS_VALID_GPIO(21) && !GPIO_IS_VALID_GPIO(23) && !GPIO_IS_VALID_GPIO(-1));
    esp_rom_gpio_pad_select_gpio(21);
    esp_rom_gpio_pad_select_gpio(23);
}

TEST(a_pin_reads_its_pull_or_its_own_output)
{
    bench_run_on("esp32s3", read_pins);
    bench_run(select_pads);
    assert_int_equal(bench_note(ESPSIM_NOTE_REFUSED, "GPIO23 does not exist")->count, 1);
}

static uint32_t numbers[2];

ON_CHIP(draw_numbers)
{
    numbers[0] = esp_random();
    numbers[1] = esp_random();
}

TEST(random_numbers_follow_from_the_seed)
{
    bench_run_on("esp32s3", draw_numbers);
    uint32_t first = numbers[0];
    assert_int_not_equal(numbers[1], first);
    bench_run(draw_numbers);
    assert_int_equal(numbers[0], first);
    bench.config.faults.seed = 1;
    bench_run(draw_numbers);
    assert_int_not_equal(numbers[0], first);
}

ON_CHIP(set_log_levels)
{
    assert_int_equal(esp_log_level_get("leds"), ESP_LOG_INFO);
    esp_log_level_set("leds", ESP_LOG_DEBUG);
    assert_int_equal(esp_log_level_get("leds"), ESP_LOG_DEBUG);
    assert_int_equal(esp_log_level_get("wifi"), ESP_LOG_INFO);
    esp_log_level_set("*", ESP_LOG_WARN);
    assert_int_equal(esp_log_level_get("leds"), ESP_LOG_WARN);
}

TEST(a_level_for_all_tags_replaces_each_tags_own)
{
    bench_run_on("esp32s3", set_log_levels);
}

TEST(helpers_need_no_run)
{
    assert_string_equal(esp_err_to_name(0x107), "ESP_ERR_TIMEOUT");
    assert_string_equal(esp_err_to_name(-1), "ESP_FAIL");
    assert_string_equal(esp_err_to_name(12345), "ERROR");
    assert_int_equal(hal_utils_gcd(12, 18), 6);
    assert_int_equal(hal_utils_gcd(160 * MHZ, 6400000), 6400000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_chip_says_what_it_is),
        cmocka_unit_test(every_chip_fits_the_limits_in_the_headers),
        cmocka_unit_test(code_runs_on_the_core_that_it_names),
        cmocka_unit_test(memory_is_accounted_for_by_kind),
        cmocka_unit_test(a_block_grows_into_its_own_room_and_survives_a_failure),
        cmocka_unit_test(a_pin_reads_its_pull_or_its_own_output),
        cmocka_unit_test(random_numbers_follow_from_the_seed),
        cmocka_unit_test(a_level_for_all_tags_replaces_each_tags_own),
        cmocka_unit_test(helpers_need_no_run),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
