/* Ports for the ESP32 family's peripherals, on ESP-IDF 4.4, 5.1 to 5.5, and 6.0.
 *
 *     static ledsim_esp_port_t bus;
 *     ledsim_esp_i80_init(&bus, &(ledsim_esp_config_t){
 *         .pins = {4, 5, 6, 7}, .lanes = 4, .spare_pin = 21});
 *     ledsim_begin(&driver, &(ledsim_config_t){.port = &bus.port});
 *
 * A port is one bus, for one driver: the LCD, PARLIO, the RMT, one SPI host or one UART. */
#ifndef LEDSIM_ESP_H
#define LEDSIM_ESP_H

#include "ledsim/driver.h"

#ifdef __cplusplus
extern "C" {
#endif

/* An optional pin that is left at 0 is not used, so GPIO0 has to be named through this. */
#define LEDSIM_ESP_GPIO0 0x100
#define LEDSIM_ESP_OPTIONAL_PIN(gpio) ((gpio) == 0 ? LEDSIM_ESP_GPIO0 : (gpio))

typedef enum {
    LEDSIM_ESP_MEMORY_AUTO = 0, /* internal RAM if the buffers fit, else PSRAM */
    LEDSIM_ESP_MEMORY_INTERNAL,
    LEDSIM_ESP_MEMORY_PSRAM,
} ledsim_esp_memory_t;

typedef enum {
    LEDSIM_ESP_CALLING_CORE = 0, /* the core of the task that first prepares or shows */
    LEDSIM_ESP_CORE_0,
    LEDSIM_ESP_CORE_1,
} ledsim_esp_core_t;

/* Zero is the default for every field after `lanes`, except the spare pin on I80. */
typedef struct {
    int pins[LEDSIM_MAX_LANES]; /* each lane's GPIO, or -1 for a lane that is not wired */
    unsigned lanes;             /* entries of `pins` that count; 1 on SPI and UART */

    /* Optional pins. I80 must send WR, DC and its unused data lines somewhere, so it needs a spare
     * pin that is wired to nothing. A peripheral ignores the pins that it has no signal for. */
    int spare_pin;
    int clock_pin; /* WR on I80, PCLK on RGB, the clock output of PARLIO, SCLK on SPI */
    int hsync_pin; /* RGB */
    int vsync_pin; /* RGB */
    int de_pin;    /* DE on RGB, DC on I80 */

    int unit; /* SPI2_HOST (1, and the default) or SPI3_HOST (2); or the UART's number */
    ledsim_esp_memory_t memory;
    ledsim_esp_core_t interrupt_core;

    /* Each RMT channel's memory: an even number of symbols, which is rounded up to whole blocks
     * unless it is a DMA buffer. 0: the most that leaves each lane a channel. */
    unsigned rmt_symbols;
    bool rmt_dma; /* for one lane, on the S3 and P4 */
} ledsim_esp_config_t;

/* A port logs nothing while a frame is being sent. It records its latest failure here. */
typedef struct {
    int last_error;             /* the esp_err_t behind the latest failure, or 0 */
    const char *failed_call;    /* the ESP-IDF function that returned it, or NULL */
    ledsim_esp_memory_t memory; /* where the buffers last went; AUTO before the first prepare */
    unsigned rmt_symbols;       /* each RMT channel's memory; 0 before the first prepare */
} ledsim_esp_state_t;

/* The caller provides the storage, in internal RAM, since interrupts read it. */
typedef struct {
    ledsim_port_t port; /* for ledsim_begin() and ledsim_plan() */

    /* Private. */
    ledsim_esp_config_t config;
    ledsim_esp_state_t state;
    const struct ledsim_esp_backend *backend;
    struct ledsim_esp_bus *bus;
} ledsim_esp_port_t;

/* These read the chip's model and touch no peripheral, so a port can be used for planning. They
 * fail with LEDSIM_ERR_PERIPHERAL if the chip lacks the peripheral, the unit or the core, with
 * LEDSIM_ERR_LANE if it has fewer lanes, and with LEDSIM_ERR_PIN if a pin is missing or used twice.
 * ledsim/esp_ports.h tells at compile time which ports a build has. */
ledsim_status_t ledsim_esp_i80_init(ledsim_esp_port_t *port, const ledsim_esp_config_t *config);
ledsim_status_t ledsim_esp_rgb_init(ledsim_esp_port_t *port, const ledsim_esp_config_t *config);
ledsim_status_t ledsim_esp_parlio_init(ledsim_esp_port_t *port, const ledsim_esp_config_t *config);
ledsim_status_t ledsim_esp_rmt_init(ledsim_esp_port_t *port, const ledsim_esp_config_t *config);
ledsim_status_t ledsim_esp_spi_init(ledsim_esp_port_t *port, const ledsim_esp_config_t *config);
ledsim_status_t ledsim_esp_uart_init(ledsim_esp_port_t *port, const ledsim_esp_config_t *config);

ledsim_esp_state_t ledsim_esp_state(const ledsim_esp_port_t *port);

/* The clock and overclock chosen in menuconfig, for ledsim_config_t's `options`. */
ledsim_plan_options_t ledsim_esp_options(void);

#ifdef __cplusplus
}
#endif
#endif
