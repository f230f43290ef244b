/* SPI transactions, queued and polled. */
#include "drivers/spi.h"

#include "kernel/run_notes.h"
#include "kernel/scheduler.h"
#include "soc/chips.h"
#include "soc/pins.h"

/* ESP-IDF's figure for a transaction's overhead includes two interrupts, which are simulated apart.
 * This much of the figure is taken to be their latency. */
#define LATENCY_IN_OVERHEAD (4 * WAVE_US)

static espsim_spi_overhead_t overhead_of(const espsim_spi_host_t *host)
{
    return host->dma.descriptors ? espsim_soc()->spi.with_dma : espsim_soc()->spi.without_dma;
}

static void append(espsim_spi_job_t **link, espsim_spi_job_t *job)
{
    while (*link)
        link = &(*link)->next;
    job->next = NULL;
    *link = job;
}

static void start(espsim_spi_host_t *host, espsim_spi_job_t *job)
{
    host->current = job;
    if (job->device->config.pre_cb)
        job->device->config.pre_cb(job->transaction);
    espsim_shifter_start(&host->shifter, &job->transfer);
}

static espsim_spi_job_t *finish(espsim_spi_host_t *host)
{
    espsim_spi_job_t *job = host->current;
    /* The driver looks for an underrun only when it reads PSRAM. */
    job->transaction->flags &= ~SPI_TRANS_DMA_TX_FAIL;
    if (host->shifter.starved_ticks && job->transfer.memory != ESPSIM_MEMORY_SRAM)
        job->transaction->flags |= SPI_TRANS_DMA_TX_FAIL;
    if (job->device->config.post_cb)
        job->device->config.post_cb(job->transaction);
    job->device->unfinished--;
    host->shifter.reported = espsim_now();
    host->current = NULL;
    return job;
}

static void hand_back(espsim_spi_job_t *job)
{
    espsim_spi_device_t *device = job->device;
    if (device->config.flags & SPI_DEVICE_NO_RETURN_RESULT) {
        espsim_spi_retire(job);
    } else if (device->result_count == device->config.queue_size) {
        ESPSIM_NOTE(MISUSE, WARNING, device->host->name, 0,
                    "a transaction's result was lost, since earlier ones were not collected");
        espsim_spi_retire(job);
    } else {
        append(&device->results, job);
        device->result_count++;
    }
}

static void on_interrupt(void *context)
{
    espsim_spi_host_t *host = context;
    if (host->polling || host->shifter.phase != ESPSIM_IDLE)
        return;
    if (host->current)
        hand_back(finish(host));

    espsim_spi_job_t **link = &host->queue;
    while (*link && host->owner && (*link)->device != host->owner)
        link = &(*link)->next;
    espsim_spi_job_t *job = *link;
    if (job) {
        *link = job->next;
        job->device->queued--;
        job->transfer.delay = overhead_of(host).interrupt_us * WAVE_US - LATENCY_IN_OVERHEAD;
        start(host, job);
    }
}

static void on_end(void *context)
{
    espsim_spi_host_t *host = context;
    if (!host->polling)
        espsim_raise(&host->interrupt);
}

static void serve_queue(espsim_spi_host_t *host)
{
    if (host->queue && !host->current)
        espsim_raise(&host->interrupt);
}

void espsim_spi_start_driver(espsim_spi_host_t *host)
{
    host->interrupt = (espsim_event_t){on_interrupt, host, .is_interrupt = true};
    espsim_shifter_init(&host->shifter, host->name, ESPSIM_UNIT_SPI2 + host->id - SPI2_HOST, on_end,
                        host);
}

static bool has_room(const void *context)
{
    const espsim_spi_device_t *device = context;
    return device->queued < device->config.queue_size;
}

static bool has_result(const void *device)
{
    return ((const espsim_spi_device_t *)device)->results != NULL;
}

static bool may_take_bus(const void *context)
{
    const espsim_spi_device_t *device = context;
    const espsim_spi_host_t *host = device->host;
    return !host->current && !host->polling && !device->queued &&
           (!host->owner || host->owner == device);
}

static bool is_idle(const void *host)
{
    return ((const espsim_spi_host_t *)host)->shifter.phase == ESPSIM_IDLE;
}

esp_err_t spi_device_queue_trans(spi_device_handle_t handle, spi_transaction_t *trans_desc,
                                 TickType_t ticks_to_wait)
{
    espsim_spi_job_t *job = NULL;
    esp_err_t code = espsim_spi_new_job(handle, trans_desc, &job);
    if (!job)
        return code;
    if (!espsim_block(__func__, has_room, handle, ticks_to_wait)) {
        espsim_spi_retire(job);
        return ESP_ERR_TIMEOUT;
    }
    if (job->transfer.memory != ESPSIM_MEMORY_SRAM && !job->transfer.from_cpu &&
        handle->host->config.intr_flags & ESP_INTR_FLAG_IRAM)
        espsim_note_handler_reads_flash(handle->host->name, "leave out ESP_INTR_FLAG_IRAM");
    append(&handle->host->queue, job);
    handle->queued++;
    handle->unfinished++;
    serve_queue(handle->host);
    return ESP_OK;
}

esp_err_t spi_device_get_trans_result(spi_device_handle_t handle, spi_transaction_t **trans_desc,
                                      TickType_t ticks_to_wait)
{
    if (!handle)
        return ESP_ERR_INVALID_ARG;
    if (handle->config.flags & SPI_DEVICE_NO_RETURN_RESULT)
        return espsim_refuse(handle->host->name, ESP_ERR_NOT_SUPPORTED,
                             "the device returns no results");
    if (!espsim_block(__func__, has_result, handle, ticks_to_wait))
        return ESP_ERR_TIMEOUT;
    espsim_spi_job_t *job = handle->results;
    handle->results = job->next;
    handle->result_count--;
    *trans_desc = job->transaction;
    return espsim_spi_retire(job);
}

esp_err_t spi_device_transmit(spi_device_handle_t handle, spi_transaction_t *trans_desc)
{
    spi_transaction_t *done = NULL;
    esp_err_t code = spi_device_queue_trans(handle, trans_desc, portMAX_DELAY);
    if (code == ESP_OK)
        code = spi_device_get_trans_result(handle, &done, portMAX_DELAY);
    if (code == ESP_OK && done != trans_desc)
        espsim_stop(ESPSIM_PANIC,
                    "assert failed: spi_device_transmit got an earlier transaction's result");
    return code;
}

wave_time_t espsim_spi_polled_time(const espsim_config_t *config)
{
    const espsim_soc_t *soc = (const espsim_soc_t *)config->chip;
    wave_time_t assumed = config->assumed.spi_polled;
    return assumed ? assumed : soc->spi.with_dma.polling_us * WAVE_US;
}

/* Starting and ending are each taken to be half of a polled transaction's overhead. ESP-IDF's
 * figure is for a bus that has been acquired. */
static void spend_half_of_polling_overhead(const espsim_spi_host_t *host)
{
    const espsim_assumed_t *assumed = &espsim_config()->assumed;
    wave_time_t time =
        assumed->spi_polled ? assumed->spi_polled : overhead_of(host).polling_us * WAVE_US;
    espsim_spend_time((time + (host->owner ? 0 : assumed->spi_bus_lock)) / 2);
}

esp_err_t spi_device_polling_start(spi_device_handle_t handle, spi_transaction_t *trans_desc,
                                   TickType_t ticks_to_wait)
{
    if (ticks_to_wait != portMAX_DELAY)
        return espsim_refuse("spi", ESP_ERR_INVALID_ARG,
                             "spi_device_polling_start takes only portMAX_DELAY");
    espsim_spi_job_t *job = NULL;
    esp_err_t code = espsim_spi_new_job(handle, trans_desc, &job);
    if (!job)
        return code;
    espsim_spi_host_t *host = handle->host;
    espsim_block(__func__, may_take_bus, handle, portMAX_DELAY);
    host->polling = true;
    handle->unfinished++;
    spend_half_of_polling_overhead(host);
    start(host, job);
    return ESP_OK;
}

esp_err_t spi_device_polling_end(spi_device_handle_t handle, TickType_t ticks_to_wait)
{
    if (!handle)
        return ESP_ERR_INVALID_ARG;
    espsim_spi_host_t *host = handle->host;
    if (!host->polling || !host->current || host->current->device != handle)
        espsim_stop(ESPSIM_PANIC, "assert failed: the device has no polled transaction to end");
    /* ESP-IDF times out only when more ticks than were given have passed, so even 0 waits for one.
     */
    if (!espsim_spin(
            (espsim_wait_t){__func__, is_idle, host,
                            .deadline = espsim_tick_deadline((uint64_t)ticks_to_wait + 1)}))
        return ESP_ERR_TIMEOUT;
    spend_half_of_polling_overhead(host);
    espsim_spi_job_t *job = finish(host);
    host->polling = false;
    serve_queue(host);
    return espsim_spi_retire(job);
}

esp_err_t spi_device_polling_transmit(spi_device_handle_t handle, spi_transaction_t *trans_desc)
{
    esp_err_t code = spi_device_polling_start(handle, trans_desc, portMAX_DELAY);
    return code == ESP_OK ? spi_device_polling_end(handle, portMAX_DELAY) : code;
}

esp_err_t spi_device_acquire_bus(spi_device_handle_t device, TickType_t wait)
{
    espsim_spi_host_t *host = device->host;
    if (wait != portMAX_DELAY)
        return espsim_refuse(host->name, ESP_ERR_INVALID_ARG,
                             "spi_device_acquire_bus takes only portMAX_DELAY");
    if (host->polling && host->current && host->current->device == device)
        return espsim_refuse(host->name, ESP_ERR_INVALID_STATE,
                             "the bus cannot be acquired during a polled transaction");
    espsim_block(__func__, may_take_bus, device, portMAX_DELAY);
    host->owner = device;
    return ESP_OK;
}

void spi_device_release_bus(spi_device_handle_t dev)
{
    espsim_spi_host_t *host = dev->host;
    if (host->owner != dev || host->polling)
        espsim_stop(ESPSIM_PANIC, "assert failed: the SPI bus was released by a device that does "
                                  "not hold it, or is polling");
    host->owner = NULL;
    serve_queue(host);
}
