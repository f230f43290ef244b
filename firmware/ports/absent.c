/* The init functions of the ports that this build lacks, so that one program links for every chip
 * and can try the ports in turn. */
#include "bus.h"

/* A port with no lanes is refused before its backend is used. */
#define ABSENT(init)                                                                               \
    ledsim_status_t init(ledsim_esp_port_t *port, const ledsim_esp_config_t *config)               \
    {                                                                                              \
        return ledsim_esp_init(port, config, NULL, (ledsim_port_t){.max_lanes = 0});               \
    }

#if !LEDSIM_ESP_HAS_I80
ABSENT(ledsim_esp_i80_init)
#endif
#if !LEDSIM_ESP_HAS_RGB
ABSENT(ledsim_esp_rgb_init)
#endif
#if !LEDSIM_ESP_HAS_PARLIO
ABSENT(ledsim_esp_parlio_init)
#endif
#if !LEDSIM_ESP_HAS_RMT
ABSENT(ledsim_esp_rmt_init)
#endif
#if !LEDSIM_ESP_HAS_SPI
ABSENT(ledsim_esp_spi_init)
#endif
