/* What all ports share when they open: checks, buffers, locks and the choice of core.
 * A peripheral's own file supplies a backend, which makes its ESP-IDF calls. */
#ifndef LEDSIM_ESP_BUS_H
#define LEDSIM_ESP_BUS_H

#include "idf.h"
#include "ledsim/esp.h"

#include "esp_err.h"
#include "esp_pm.h"
#include "freertos/FreeRTOS.h"
#include "freertos/semphr.h"

/* An open port. It lies in DMA-capable internal RAM, as the first member of its backend's state. */
typedef struct ledsim_esp_bus {
    ledsim_esp_port_t *port;
    ledsim_plan_t plan; /* a copy, whose lanes are brought up to date for each frame */
    unsigned buffer_count;
    uint8_t *buffers[2];
    SemaphoreHandle_t done;
    esp_pm_lock_handle_t power_lock; /* NULL in a build without power management */
    int64_t due_us;                  /* the frame in flight cannot have ended before this */
    volatile bool sending;           /* the power lock is held */
    bool holds_lcd;
} ledsim_esp_bus_t;

typedef enum {
    LEDSIM_ESP_DMA_BUFFERS,
    LEDSIM_ESP_INTERRUPT_BUFFERS, /* the processor reads them, so any memory will do */
    LEDSIM_ESP_COPIED_BUFFER,     /* the driver copies each frame, so one buffer is enough */
    LEDSIM_ESP_DRIVER_BUFFERS, /* attach provides them, in the memory that the port's state names */
} ledsim_esp_buffers_t;

typedef struct ledsim_esp_backend {
    size_t state_bytes;
    ledsim_esp_buffers_t buffers;
    /* Checks of a config that only this peripheral needs. May be NULL. */
    ledsim_status_t (*accepts)(const ledsim_esp_config_t *config);
    ledsim_status_t (*clock)(uint32_t request_hz, ledsim_clock_t *clock);
    /* Claims the peripheral. It runs on the core that is to take the interrupts. */
    ledsim_status_t (*attach)(ledsim_esp_bus_t *bus);
    /* Undoes as much of attach as succeeded. */
    void (*detach)(ledsim_esp_bus_t *bus);
    ledsim_status_t (*send)(ledsim_esp_bus_t *bus, uint8_t *buffer);
    /* Waits at most `ticks` for the frame to end. It may return LEDSIM_ERR_TIMEOUT sooner. */
    ledsim_status_t (*collect)(ledsim_esp_bus_t *bus, TickType_t ticks);
    /* Stops a frame and its interrupts. NULL where the driver has no call for that. */
    void (*stop)(ledsim_esp_bus_t *bus);
    /* The time between two transfers of a frame. NULL where a frame is never cut. */
    uint32_t (*gap_us)(void);
    bool uses_lcd;
} ledsim_esp_backend_t;

static inline bool ledsim_esp_uses_dma(const ledsim_esp_port_t *port)
{
    return port->backend->buffers == LEDSIM_ESP_DMA_BUFFERS ||
           port->backend->buffers == LEDSIM_ESP_DRIVER_BUFFERS;
}

/* `limits` holds the fields of the core's port from `encoder` to `can_idle_high`. Its max_lanes is
 * 0 if the chip lacks the peripheral. */
ledsim_status_t ledsim_esp_init(ledsim_esp_port_t *port, const ledsim_esp_config_t *config,
                                const ledsim_esp_backend_t *backend, ledsim_port_t limits);

/* Defines the init function of a port that this build lacks, so that one program links for every
 * chip and can try the ports in turn. With no lanes, it is refused before a backend is used. */
#define LEDSIM_ESP_ABSENT_PORT(init)                                                               \
    ledsim_status_t init(ledsim_esp_port_t *port, const ledsim_esp_config_t *config)               \
    {                                                                                              \
        return ledsim_esp_init(port, config, NULL, (ledsim_port_t){.max_lanes = 0});               \
    }

/* Records a failed call for ledsim_esp_state(). Returns LEDSIM_OK for ESP_OK, LEDSIM_ERR_NO_MEMORY
 * for ESP_ERR_NO_MEM, and `otherwise` for any other error. */
ledsim_status_t ledsim_esp_check(ledsim_esp_bus_t *bus, const char *call, esp_err_t error,
                                 ledsim_status_t otherwise);
#define LEDSIM_ESP_SET_UP(bus, call, ...)                                                          \
    ledsim_esp_check(bus, #call, call(__VA_ARGS__), LEDSIM_ERR_PERIPHERAL)
#define LEDSIM_ESP_TRANSFER(bus, call, ...)                                                        \
    ledsim_esp_check(bus, #call, call(__VA_ARGS__), LEDSIM_ERR_TRANSFER)

/* Runs a backend's attach on the configured core, and undoes it if it fails. */
ledsim_status_t ledsim_esp_attach(ledsim_esp_bus_t *bus);

static inline uint32_t ledsim_esp_longest_row(const ledsim_layout_t *layout)
{
    return layout->row_bytes > layout->last_row_bytes ? layout->row_bytes : layout->last_row_bytes;
}

#endif
