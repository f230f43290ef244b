#include "ledsim/esp.h"

#include "sdkconfig.h"

/* A build without the component's Kconfig gets the core's defaults. */
#ifndef CONFIG_LEDSIM_CLOCK_HZ
#define CONFIG_LEDSIM_CLOCK_HZ 0
#endif
#ifndef CONFIG_LEDSIM_OVERCLOCK_PERMILLE
#define CONFIG_LEDSIM_OVERCLOCK_PERMILLE 0
#endif

ledsim_plan_options_t ledsim_esp_options(void)
{
    return (ledsim_plan_options_t){
        .clock_hz = CONFIG_LEDSIM_CLOCK_HZ,
        .overclock_permille = CONFIG_LEDSIM_OVERCLOCK_PERMILLE,
    };
}
