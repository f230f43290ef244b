/* The task that runs setup and loop. A program with an app_main of its own does not link this. */
#include "esp32-hal.h"
#include "simulator.h"

#define YIELD_PERIOD_MS 2000
#define YIELD_TICKS 5

void setup();
void loop();
size_t getArduinoLoopTaskStackSize();
extern "C" TaskHandle_t loopTaskHandle;

__attribute__((weak)) size_t getArduinoLoopTaskStackSize()
{
    return 8192;
}

/* With one core, the real loop task pauses now and then for the idle task's watchdog. */
static void yield_if_due()
{
    static TickType_t last_yield;
    if (portNUM_PROCESSORS == 1 &&
        xTaskGetTickCount() - last_yield > pdMS_TO_TICKS(YIELD_PERIOD_MS)) {
        last_yield = xTaskGetTickCount();
        vTaskDelay(YIELD_TICKS);
    }
}

static void run_sketch(void *)
{
    setup();
    for (;;) {
        yield_if_due();
        loop();
        espsim_spend_cycles(POLL_CYCLES);
    }
}

extern "C" void app_main()
{
    xTaskCreateUniversal(run_sketch, "loopTask", (uint32_t)getArduinoLoopTaskStackSize(), nullptr,
                         1, &loopTaskHandle, ARDUINO_RUNNING_CORE);
}
