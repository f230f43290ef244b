/* Random numbers, which follow from the run's seed. */
#include "esp_random.h"

#include "soc/contention.h"

static uint64_t last_index;
ESPSIM_RUN_STATE(last_index);

uint32_t esp_random(void)
{
    /* The indices count down from the top, since the bus load uses those from 0 up. */
    return (uint32_t)espsim_random_at(--last_index);
}

void esp_fill_random(void *buf, size_t len)
{
    for (size_t i = 0; i < len; i++)
        ((uint8_t *)buf)[i] = (uint8_t)esp_random();
}
