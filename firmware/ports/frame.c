#include "frame.h"
#include "chip.h"

#include "esp_attr.h"
#include "esp_rom_sys.h"
#include "esp_timer.h"
#include "freertos/task.h"
#if LEDSIM_IDF_HAS_CACHE_SYNC
#include "esp_cache.h"
#endif

#include <string.h>

#define TICK_US (1000000 / configTICK_RATE_HZ)
#define POLL_US 20
#define FLUSH_PIECE_BYTES 1024u

static ledsim_esp_bus_t *bus_of(ledsim_port_t *base)
{
    return ((ledsim_esp_port_t *)base)->bus;
}

static void IRAM_ATTR release_power(ledsim_esp_bus_t *bus)
{
    if (bus->sending && bus->power_lock)
        esp_pm_lock_release(bus->power_lock);
    bus->sending = false;
}

void ledsim_esp_frame_begins(ledsim_esp_bus_t *bus)
{
    bus->due_us = esp_timer_get_time() + 1 + (bus->plan.frame_us - bus->plan.pause_us);
}

bool ledsim_esp_frame_is_due(const ledsim_esp_bus_t *bus)
{
    return esp_timer_get_time() >= bus->due_us;
}

void ledsim_esp_pause_until_due(ledsim_esp_bus_t *bus)
{
    int64_t left_us = bus->due_us - esp_timer_get_time();
    if (left_us > 0)
        ledsim_esp_pause(&bus->port->port, (uint32_t)left_us);
}

void ledsim_esp_sleep_until_nearly_due(const ledsim_esp_bus_t *bus, TickType_t most_ticks)
{
    int64_t ticks = (bus->due_us - esp_timer_get_time()) / TICK_US;
    if (ticks > 0 && most_ticks)
        vTaskDelay(ticks < most_ticks ? (TickType_t)ticks : most_ticks);
}

/* A frame that was aborted is not reported, even if its interrupt still comes. */
void IRAM_ATTR ledsim_esp_frame_sent(ledsim_esp_bus_t *bus)
{
    if (!bus->sending)
        return;
    release_power(bus);
    ledsim_port_frame_done(&bus->port->port);
}

bool IRAM_ATTR ledsim_esp_frame_sent_from_isr(ledsim_esp_bus_t *bus)
{
    BaseType_t woken = pdFALSE;
    ledsim_esp_frame_sent(bus);
    xSemaphoreGiveFromISR(bus->done, &woken);
    return woken == pdTRUE;
}

ledsim_status_t ledsim_esp_take_done(ledsim_esp_bus_t *bus, TickType_t ticks)
{
    return xSemaphoreTake(bus->done, ticks) == pdTRUE ? LEDSIM_OK : LEDSIM_ERR_TIMEOUT;
}

static void write_back(void *start, size_t bytes)
{
#if LEDSIM_IDF_HAS_CACHE_SYNC
    esp_cache_msync(start, bytes, LEDSIM_IDF_WRITE_BACK | ESP_CACHE_MSYNC_FLAG_UNALIGNED);
#else
    (void)start;
    (void)bytes;
#endif
}

/* A driver writes the cache back as it starts a transfer: in one critical section, which delays
 * every other bus's interrupt, and inside the gap after the last row. This leaves it nothing to
 * write, and lets interrupts in between the pieces. If it fails, the driver still does the work. */
void ledsim_esp_flush(ledsim_port_t *base, uint8_t *buffer)
{
    const ledsim_esp_bus_t *bus = bus_of(base);
    bool is_cached =
        bus->port->state.memory == LEDSIM_ESP_MEMORY_PSRAM || ledsim_esp_chip()->sram_is_cached;
    if (!is_cached || !ledsim_esp_uses_dma(bus->port))
        return;
    /* A raster's buffer is only as long as its lines. */
    const ledsim_layout_t *layout = &bus->plan.layout;
    uint32_t bytes = (layout->rows - 1) * layout->row_stride + layout->last_row_bytes;
    for (uint32_t done = 0; done < bytes; done += FLUSH_PIECE_BYTES) {
        uint32_t left = bytes - done;
        write_back(buffer + done, left < FLUSH_PIECE_BYTES ? left : FLUSH_PIECE_BYTES);
    }
}

ledsim_status_t ledsim_esp_start(ledsim_port_t *base, const ledsim_plan_t *plan, uint8_t *buffer)
{
    ledsim_esp_bus_t *bus = bus_of(base);
    /* A lane's timing and length can change without the port being opened again. */
    memcpy(bus->plan.lanes, plan->lanes, sizeof plan->lanes);
    xSemaphoreTake(bus->done, 0); /* in case an aborted frame has ended since */
    if (bus->power_lock)
        esp_pm_lock_acquire(bus->power_lock);
    bus->sending = true;
    ledsim_status_t status = bus->port->backend->send(bus, buffer);
    if (status)
        release_power(bus);
    return status;
}

/* Blocks for the whole ticks of the time-out and polls for the rest, since a tick may be 10 ms. */
ledsim_status_t ledsim_esp_wait(ledsim_port_t *base, uint32_t timeout_us)
{
    ledsim_esp_bus_t *bus = bus_of(base);
    int64_t deadline_us = esp_timer_get_time() + timeout_us;
    for (int64_t left_us = timeout_us;; left_us = deadline_us - esp_timer_get_time()) {
        TickType_t ticks = left_us > 0 ? (TickType_t)(left_us / TICK_US) : 0;
        ledsim_status_t status = bus->port->backend->collect(bus, ticks);
        if (status != LEDSIM_ERR_TIMEOUT) {
            release_power(bus);
            return status;
        }
        if (left_us <= 0)
            return status;
        esp_rom_delay_us(POLL_US);
    }
}

void ledsim_esp_abort(ledsim_port_t *base)
{
    ledsim_esp_bus_t *bus = bus_of(base);
    bus->port->backend->stop(bus);
    release_power(bus);
}

/* vTaskDelay(n) lasts between n - 1 and n ticks, so it never overshoots here. */
void ledsim_esp_pause(ledsim_port_t *base, uint32_t time_us)
{
    (void)base;
    int64_t left_us = time_us;
    int64_t end_us = esp_timer_get_time() + left_us + 1; /* the timer drops part of a microsecond */
    for (; left_us >= TICK_US; left_us = end_us - esp_timer_get_time())
        vTaskDelay((TickType_t)(left_us / TICK_US));
    if (left_us > 0)
        esp_rom_delay_us((uint32_t)left_us);
}
