/* A harness of the user's own, round ESP-IDF code. */
#include "counter.h"
#include "driver/gpio.h"
#include "driver/uart.h"
#include "espsim/espsim.h"
#include "expect.h"
#include "freertos/semphr.h"

#include <string.h>
#include <unistd.h>

static void use_the_facts(const espsim_chip_t *chip)
{
    EXPECT(chip && !strcmp(chip->name, "esp32s3") && !strcmp(chip->title, "ESP32-S3"));
    EXPECT(chip->cores == 2 && chip->has_lcd && !chip->parlio_width);
    EXPECT(espsim_chip_at(5) && !espsim_chip_at(1000) && !espsim_chip_find("no-such-chip"));
    EXPECT(!strcmp(espsim_memory_name(espsim_fastest_psram(chip)), "octal"));
    EXPECT(espsim_check_pin(chip, ESPSIM_MEMORY_SRAM, 4).pin_class == ESPSIM_PIN_FREE);
    EXPECT(espsim_check_pin(chip, ESPSIM_MEMORY_SRAM, 0).pin_class == ESPSIM_PIN_STRAPPING);
    EXPECT(espsim_check_pin(chip, ESPSIM_MEMORY_SRAM, 22).severity == ESPSIM_ERROR);
    static const char *const kinds[] = {
        "underrun", "late-refill", "gap",    "wrapped-register", "buffer-written", "aborted",
        "clock",    "pin",         "memory", "refused",          "misuse"};
    for (espsim_note_kind_t kind = ESPSIM_NOTE_UNDERRUN; kind <= ESPSIM_NOTE_MISUSE; kind++)
        EXPECT(!strcmp(espsim_note_kind_name(kind), kinds[kind]));
}

static void blink(void *sink)
{
    espsim_record(&(espsim_probe_t){.gpio = 4, .name = "led"}, 1, sink);
    ESP_ERROR_CHECK(gpio_set_direction(GPIO_NUM_4, GPIO_MODE_OUTPUT));
    wave_time_t began = espsim_now();
    espsim_spend_cycles(240);
    espsim_spend_time(WAVE_US);
    EXPECT(espsim_now() - began == 2 * WAVE_US);
    gpio_set_level(GPIO_NUM_4, 1);
    usleep(5000);
    gpio_set_level(GPIO_NUM_4, 0);
    espsim_spend_time(WAVE_US);
    espsim_stop_recording();
    gpio_set_level(GPIO_NUM_4, 1);

    void *block = heap_caps_malloc(64, MALLOC_CAP_SPIRAM);
    EXPECT(espsim_memory_of(block) == ESPSIM_MEMORY_OCTAL);
    free(block);
    EXPECT(!heap_caps_malloc(1 << 20, MALLOC_CAP_INTERNAL));
}

static void fail_a_transfer(void *user)
{
    (void)user;
    uart_config_t config = {
        .baud_rate = 1000000, .data_bits = UART_DATA_8_BITS, .stop_bits = UART_STOP_BITS_1};
    ESP_ERROR_CHECK(uart_driver_install(UART_NUM_1, 256, 0, 0, NULL, 0));
    ESP_ERROR_CHECK(uart_param_config(UART_NUM_1, &config));
    ESP_ERROR_CHECK(uart_set_pin(UART_NUM_1, 5, -1, -1, -1));
    espsim_inject(ESPSIM_INJECT_FAIL, 1, 0);
    EXPECT(uart_write_bytes(UART_NUM_1, "a", 1) == 1);
    ESP_ERROR_CHECK(uart_wait_tx_done(UART_NUM_1, portMAX_DELAY));
    EXPECT(uart_write_bytes(UART_NUM_1, "b", 1) < 0);
    ESP_ERROR_CHECK(ESP_FAIL);
}

static void wait_for_ever(void *user)
{
    (void)user;
    xSemaphoreTake(xSemaphoreCreateBinary(), portMAX_DELAY);
}

int main(void)
{
    static espsim_result_t result;
    const espsim_chip_t *chip = espsim_chip_find("ESP32-S3");
    use_the_facts(chip);
    espsim_config_t config = espsim_default_config(chip);
    EXPECT(espsim_assume(&config.assumed, "parlio-restart=5us", NULL));
    EXPECT(!espsim_assume(&config.assumed, "parlio-restart=soon", NULL));
    EXPECT(config.assumed.parlio_restart == 5 * WAVE_US);

    counter_t counter = new_counter();
    EXPECT(espsim_run(&config, blink, &counter.sink, &result) == ESPSIM_FINISHED);
    EXPECT(counter.edges == 2 && counter.last - counter.first >= 5 * WAVE_MS);
    const espsim_note_t *note = espsim_find_note(&result, ESPSIM_NOTE_MEMORY);
    EXPECT(note && note->count == 1 && note->value == 1 << 20 && !result.leaked_bytes);

    EXPECT(espsim_run(&config, fail_a_transfer, NULL, &result) == ESPSIM_PANIC);
    EXPECT(result.sending_pins == 1 << 5 && *result.message);
    EXPECT(espsim_run(&config, wait_for_ever, NULL, &result) == ESPSIM_DEADLOCK);
    config.time_limit = WAVE_MS;
    counter = new_counter();
    EXPECT(espsim_run(&config, blink, &counter.sink, &result) == ESPSIM_TIME_LIMIT);
    config.psram = ESPSIM_MEMORY_HEX;
    EXPECT(espsim_run(&config, wait_for_ever, NULL, &result) == ESPSIM_BAD_CONFIG);
}
