/* Opening and closing a port. */
#include "bus.h"
#include "build.h"
#include "chip.h"
#include "frame.h"
#include "hazards.h"
#include "pads.h"
#include "pins.h"

#include "esp_heap_caps.h"
#include "freertos/task.h"

#include <stdatomic.h>

enum {
    INTERNAL_CAPS = MALLOC_CAP_INTERNAL | MALLOC_CAP_8BIT,
    ATTACH_STACK_BYTES = 4096,
};

/* I80 and RGB share one block, and ESP-IDF crashes if RGB asks for it while it is taken. The flag
 * is a whole word, since GCC 12 for RISC-V calls a library to exchange a byte. */
static LEDSIM_ESP_ZERO_AT_BOOT atomic_uint lcd_is_taken;

ledsim_status_t ledsim_esp_check(ledsim_esp_bus_t *bus, const char *call, esp_err_t error,
                                 ledsim_status_t otherwise)
{
    if (error == ESP_OK)
        return LEDSIM_OK;
    bus->port->state.last_error = error;
    bus->port->state.failed_call = call;
    return error == ESP_ERR_NO_MEM ? LEDSIM_ERR_NO_MEMORY : otherwise;
}

static ledsim_status_t out_of_memory(ledsim_esp_port_t *port, const char *call)
{
    port->state.last_error = ESP_ERR_NO_MEM;
    port->state.failed_call = call;
    return LEDSIM_ERR_NO_MEMORY;
}

typedef struct {
    ledsim_esp_bus_t *bus;
    SemaphoreHandle_t finished;
    ledsim_status_t status;
} attach_request_t;

static void attach_and_exit(void *argument)
{
    attach_request_t *request = argument;
    request->status = request->bus->port->backend->attach(request->bus);
    xSemaphoreGive(request->finished);
    vTaskDelete(NULL);
}

/* An interrupt goes to the core that allocates it. A task does the work, because esp_ipc's
 * stack is too small for a driver's set-up. */
static ledsim_status_t attach_on_core(ledsim_esp_bus_t *bus, int core)
{
    attach_request_t request = {bus, xSemaphoreCreateBinary(), LEDSIM_OK};
    if (!request.finished)
        return out_of_memory(bus->port, "xSemaphoreCreateBinary");
    if (xTaskCreatePinnedToCore(attach_and_exit, "ledsim", ATTACH_STACK_BYTES, &request,
                                uxTaskPriorityGet(NULL), NULL, core) == pdPASS)
        xSemaphoreTake(request.finished, portMAX_DELAY);
    else
        request.status = out_of_memory(bus->port, "xTaskCreatePinnedToCore");
    vSemaphoreDelete(request.finished);
    return request.status;
}

ledsim_status_t ledsim_esp_attach(ledsim_esp_bus_t *bus)
{
    const ledsim_esp_backend_t *backend = bus->port->backend;
    ledsim_esp_core_t core = bus->port->config.interrupt_core;
    ledsim_status_t status = core == LEDSIM_ESP_CALLING_CORE
                                 ? backend->attach(bus)
                                 : attach_on_core(bus, core == LEDSIM_ESP_CORE_1);
    if (status)
        backend->detach(bus);
    else
        ledsim_esp_keep_lanes_in_sleep(bus);
    return status;
}

static unsigned distinct_buffers(const ledsim_esp_bus_t *bus)
{
    return bus->port->backend->buffers == LEDSIM_ESP_COPIED_BUFFER ? 1 : bus->buffer_count;
}

static void free_buffers(ledsim_esp_bus_t *bus)
{
    if (bus->port->backend->buffers != LEDSIM_ESP_DRIVER_BUFFERS) {
        for (unsigned i = 0; i < distinct_buffers(bus); i++)
            heap_caps_free(bus->buffers[i]);
    }
    bus->buffers[0] = bus->buffers[1] = NULL;
}

static ledsim_status_t allocate_buffers(ledsim_esp_bus_t *bus, ledsim_esp_memory_t memory)
{
    ledsim_esp_buffers_t kind = bus->port->backend->buffers;
    if (kind == LEDSIM_ESP_DRIVER_BUFFERS)
        return LEDSIM_OK;
    uint32_t caps = memory == LEDSIM_ESP_MEMORY_PSRAM ? MALLOC_CAP_SPIRAM | MALLOC_CAP_8BIT
                                                      : (uint32_t)INTERNAL_CAPS;
    if (kind == LEDSIM_ESP_DMA_BUFFERS &&
        (memory != LEDSIM_ESP_MEMORY_PSRAM || LEDSIM_IDF_PSRAM_HAS_DMA_CAP))
        caps |= MALLOC_CAP_DMA;
    for (unsigned i = 0; i < distinct_buffers(bus); i++) {
        bus->buffers[i] =
            heap_caps_aligned_calloc(LEDSIM_BUFFER_ALIGN, 1, bus->plan.layout.buffer_bytes, caps);
        if (!bus->buffers[i])
            return out_of_memory(bus->port, "heap_caps_aligned_calloc");
    }
    if (kind == LEDSIM_ESP_COPIED_BUFFER)
        bus->buffers[1] = bus->buffers[0];
    return LEDSIM_OK;
}

static ledsim_status_t claim_in(ledsim_esp_bus_t *bus, ledsim_esp_memory_t memory)
{
    bus->port->state.memory = memory;
    ledsim_status_t status = allocate_buffers(bus, memory);
    if (!status)
        status = ledsim_esp_attach(bus);
    if (status)
        free_buffers(bus);
    return status;
}

static ledsim_status_t claim(ledsim_esp_bus_t *bus)
{
    ledsim_esp_memory_t memory = bus->port->config.memory;
    if (memory != LEDSIM_ESP_MEMORY_AUTO)
        return claim_in(bus, memory);
    if (!heap_caps_get_free_size(MALLOC_CAP_SPIRAM))
        return claim_in(bus, LEDSIM_ESP_MEMORY_INTERNAL);
    /* Internal RAM is several heaps, so there may be room for the first buffer only. */
    bool fits =
        ledsim_esp_fits_internal_ram(bus->plan.layout.buffer_bytes, distinct_buffers(bus), 0);
    ledsim_status_t status =
        fits ? claim_in(bus, LEDSIM_ESP_MEMORY_INTERNAL) : LEDSIM_ERR_NO_MEMORY;
    return status == LEDSIM_ERR_NO_MEMORY ? claim_in(bus, LEDSIM_ESP_MEMORY_PSRAM) : status;
}

/* This kind of lock also holds the bus clock at its fastest, and forbids light sleep. */
static ledsim_status_t create_locks(ledsim_esp_bus_t *bus)
{
    bus->done = xSemaphoreCreateBinary();
    if (!bus->done)
        return out_of_memory(bus->port, "xSemaphoreCreateBinary");
    esp_err_t error = esp_pm_lock_create(ESP_PM_CPU_FREQ_MAX, 0, "ledsim", &bus->power_lock);
    if (error == ESP_ERR_NOT_SUPPORTED)
        return LEDSIM_OK;
    return ledsim_esp_check(bus, "esp_pm_lock_create", error, LEDSIM_ERR_PERIPHERAL);
}

static ledsim_status_t take_lcd(ledsim_esp_bus_t *bus)
{
    if (!bus->port->backend->uses_lcd)
        return LEDSIM_OK;
    bus->holds_lcd = !atomic_exchange(&lcd_is_taken, 1);
    return ledsim_esp_check(bus, "claiming the LCD", bus->holds_lcd ? ESP_OK : ESP_ERR_NOT_FOUND,
                            LEDSIM_ERR_PERIPHERAL);
}

static void destroy(ledsim_esp_bus_t *bus)
{
    if (bus->holds_lcd)
        atomic_store(&lcd_is_taken, 0);
    if (bus->power_lock)
        esp_pm_lock_delete(bus->power_lock);
    if (bus->done)
        vSemaphoreDelete(bus->done);
    heap_caps_free(bus);
}

static ledsim_status_t open_port(ledsim_port_t *base, const ledsim_plan_t *plan,
                                 unsigned buffer_count, uint8_t *buffers[2])
{
    ledsim_esp_port_t *port = (ledsim_esp_port_t *)base;
    if (port->bus)
        return LEDSIM_ERR_PERIPHERAL;
    ledsim_esp_bus_t *bus =
        heap_caps_calloc(1, port->backend->state_bytes, INTERNAL_CAPS | MALLOC_CAP_DMA);
    if (!bus)
        return out_of_memory(port, "heap_caps_calloc");
    bus->port = port;
    bus->plan = *plan;
    bus->buffer_count = buffer_count;

    ledsim_status_t status = take_lcd(bus);
    if (!status)
        status = create_locks(bus);
    if (!status)
        status = claim(bus);
    if (status) {
        destroy(bus);
        return status;
    }
    buffers[0] = bus->buffers[0];
    buffers[1] = bus->buffers[1];
    port->bus = bus;
    ledsim_esp_warn_of_hazards(bus);
    return LEDSIM_OK;
}

static void close_port(ledsim_port_t *base)
{
    ledsim_esp_port_t *port = (ledsim_esp_port_t *)base;
    port->backend->detach(port->bus);
    ledsim_esp_rest_lanes(port->bus);
    free_buffers(port->bus);
    destroy(port->bus);
    port->bus = NULL;
}

static ledsim_status_t make_clock(const ledsim_port_t *base, uint32_t request_hz,
                                  ledsim_clock_t *clock)
{
    const ledsim_esp_port_t *port = (const ledsim_esp_port_t *)base;
    return request_hz ? port->backend->clock(request_hz, clock) : LEDSIM_ERR_CLOCK;
}

#define SHARED_OPS                                                                                 \
    .clock = make_clock, .open = open_port, .start = ledsim_esp_start, .wait = ledsim_esp_wait,    \
    .close = close_port, .pause = ledsim_esp_pause, .flush = ledsim_esp_flush,                     \
    .doubts = ledsim_esp_doubts

static const ledsim_port_ops_t unstoppable_ops = {SHARED_OPS};
static const ledsim_port_ops_t stoppable_ops = {SHARED_OPS, .abort = ledsim_esp_abort};

static ledsim_status_t check_config(const ledsim_esp_config_t *config, unsigned max_lanes)
{
    if (!config || (unsigned)config->memory > LEDSIM_ESP_MEMORY_PSRAM ||
        (unsigned)config->interrupt_core > LEDSIM_ESP_CORE_1)
        return LEDSIM_ERR_ARGUMENT;
    if (!max_lanes || (config->interrupt_core == LEDSIM_ESP_CORE_1 && ledsim_esp_cores() < 2))
        return LEDSIM_ERR_PERIPHERAL;
    if (!config->lanes || config->lanes > max_lanes)
        return LEDSIM_ERR_LANE;
    return ledsim_esp_pins_are_valid(config) ? LEDSIM_OK : LEDSIM_ERR_PIN;
}

ledsim_status_t ledsim_esp_init(ledsim_esp_port_t *port, const ledsim_esp_config_t *config,
                                const ledsim_esp_backend_t *backend, ledsim_port_t limits)
{
    if (!port)
        return LEDSIM_ERR_ARGUMENT;
    ledsim_status_t status = check_config(config, limits.max_lanes);
    if (!status && backend->accepts)
        status = backend->accepts(config);
    if (status) {
        /* ledsim_begin() refuses a port with no functions. */
        *port = (ledsim_esp_port_t){.bus = NULL};
        return status;
    }
    limits.ops = backend->stop ? &stoppable_ops : &unstoppable_ops;
    limits.max_lanes = (uint8_t)config->lanes;
    *port = (ledsim_esp_port_t){.port = limits, .config = *config, .backend = backend};
    return LEDSIM_OK;
}

ledsim_esp_state_t ledsim_esp_state(const ledsim_esp_port_t *port)
{
    return port ? port->state : (ledsim_esp_state_t){.memory = LEDSIM_ESP_MEMORY_AUTO};
}
