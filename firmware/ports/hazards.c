#include "hazards.h"
#include "chip.h"

#include "esp_heap_caps.h"
#include "esp_log.h"

#include <inttypes.h>

enum {
    DMA_CAPS = MALLOC_CAP_INTERNAL | MALLOC_CAP_8BIT | MALLOC_CAP_DMA,
    /* What `auto` leaves of internal RAM, for DMA descriptors and the application. */
    INTERNAL_RESERVE_BYTES = 32 * 1024,
    /* Commands and refreshes take the rest of PSRAM's time. */
    USABLE_PSRAM_PERCENT = 75,
    MEGA = 1000000,
};

/* A transfer starts on a tick of its clock, so a gap lasts a whole number of slots. */
static bool gap_may_latch(const ledsim_esp_port_t *port, const ledsim_plan_t *plan)
{
    if (plan->layout.rows < 2 || !port->backend->gap_us)
        return false;
    uint64_t clock_hz = ledsim_clock_hz(&plan->clock);
    uint64_t slots = (port->backend->gap_us() * clock_hz + MEGA - 1) / MEGA;
    return slots * 1000 * MEGA >= plan->gap_limit_ns * clock_hz;
}

static uint32_t bus_bytes_per_s(const ledsim_plan_t *plan)
{
    return ledsim_clock_hz(&plan->clock) / 8 * plan->layout.width;
}

static uint32_t usable_psram_bytes_per_s(void)
{
    return ledsim_esp_psram_bytes_per_s() / 100 * USABLE_PSRAM_PERCENT;
}

static bool outruns_psram(const ledsim_esp_port_t *port, const ledsim_plan_t *plan)
{
    return ledsim_esp_uses_dma(port) && usable_psram_bytes_per_s() &&
           bus_bytes_per_s(plan) > usable_psram_bytes_per_s();
}

bool ledsim_esp_fits_internal_ram(size_t buffer_bytes, unsigned count, size_t freed_bytes)
{
    return buffer_bytes <= heap_caps_get_largest_free_block(DMA_CAPS) + freed_bytes &&
           buffer_bytes * count + INTERNAL_RESERVE_BYTES <=
               heap_caps_get_free_size(DMA_CAPS) + freed_bytes;
}

/* A user who asks for PSRAM by name keeps the usual clock, and gets the warning. */
static bool spills_into_psram(const ledsim_esp_port_t *port, const ledsim_plan_t *plan,
                              unsigned buffer_count)
{
    const ledsim_esp_bus_t *bus = port->bus;
    bool holds_ram = bus && port->state.memory == LEDSIM_ESP_MEMORY_INTERNAL;
    size_t held_bytes = holds_ram ? (size_t)bus->plan.layout.buffer_bytes * bus->buffer_count : 0;
    return port->config.memory == LEDSIM_ESP_MEMORY_AUTO &&
           heap_caps_get_free_size(MALLOC_CAP_SPIRAM) &&
           !ledsim_esp_fits_internal_ram(plan->layout.buffer_bytes, buffer_count, held_bytes);
}

bool ledsim_esp_doubts(const ledsim_port_t *base, const ledsim_plan_t *plan, unsigned buffer_count)
{
    const ledsim_esp_port_t *port = (const ledsim_esp_port_t *)base;
    return gap_may_latch(port, plan) ||
           (outruns_psram(port, plan) && spills_into_psram(port, plan, buffer_count));
}

void ledsim_esp_warn_of_hazards(const ledsim_esp_bus_t *bus)
{
    if (gap_may_latch(bus->port, &bus->plan)) {
        ESP_LOGW("ledsim",
                 "the frame needs %" PRIu32 " transfers, and on this chip the strip may latch "
                 "between them; use fewer LEDs, a slower clock or another peripheral",
                 bus->plan.layout.rows);
    }
    if (bus->port->state.memory == LEDSIM_ESP_MEMORY_PSRAM &&
        outruns_psram(bus->port, &bus->plan)) {
        ESP_LOGW("ledsim",
                 "the bus reads %" PRIu32 " MB/s, and PSRAM as it is set gives about %" PRIu32
                 "; raise CONFIG_SPIRAM_SPEED if it goes higher, or use a slower clock",
                 (bus_bytes_per_s(&bus->plan) + MEGA - 1) / MEGA,
                 usable_psram_bytes_per_s() / MEGA);
    }
}
