/* Time, tasks, interrupts and PSRAM. */
#include "esp32-hal.h"
#include "esp_psram.h"

#define US_PER_MS 1000

/* NULL while globals are being constructed. */
TaskHandle_t loopTaskHandle;

unsigned long micros(void)
{
    return (uint32_t)esp_timer_get_time();
}

unsigned long millis(void)
{
    return (uint32_t)(esp_timer_get_time() / US_PER_MS);
}

/* It ends on a tick, so delay(1) may be almost no wait at all. */
void delay(uint32_t ms)
{
    vTaskDelay(ms / portTICK_PERIOD_MS);
}

void delayMicroseconds(uint32_t us)
{
    esp_rom_delay_us(us);
}

void yield(void)
{
    vPortYield();
}

uint32_t getCpuFrequencyMhz(void)
{
    return esp_rom_get_cpu_ticks_per_us();
}

void espsim_arduino_mask_interrupts(bool masked)
{
    static portMUX_TYPE lock = portMUX_INITIALIZER_UNLOCKED;
    static bool is_masked;
    if (masked == is_masked)
        return;
    is_masked = masked;
    if (masked)
        portENTER_CRITICAL(&lock);
    else
        portEXIT_CRITICAL(&lock);
}

BaseType_t xTaskCreateUniversal(TaskFunction_t code, const char *name, uint32_t stack_bytes,
                                void *argument, UBaseType_t priority, TaskHandle_t *created,
                                BaseType_t core)
{
    bool has_core = core >= 0 && core < portNUM_PROCESSORS;
    return xTaskCreatePinnedToCore(code, name, stack_bytes, argument, priority, created,
                                   has_core ? core : tskNO_AFFINITY);
}

bool psramFound(void)
{
    return esp_psram_is_initialized();
}

bool psramInit(void)
{
    return psramFound();
}

void *ps_malloc(size_t bytes)
{
    return psramFound() ? heap_caps_malloc(bytes, MALLOC_CAP_SPIRAM) : NULL;
}

void *ps_calloc(size_t count, size_t bytes)
{
    return psramFound() ? heap_caps_calloc(count, bytes, MALLOC_CAP_SPIRAM) : NULL;
}

void *ps_realloc(void *block, size_t bytes)
{
    return psramFound() ? heap_caps_realloc(block, bytes, MALLOC_CAP_SPIRAM) : NULL;
}
