/* SPI transactions, queued and polled. */
#include "calls/spi.h"

#include "engine/contention.h"
#include "engine/inject.h"
#include "engine/pins.h"
#include "engine/scheduler.h"
#include "engine/soc.h"

#include <string.h>

/* The part of ESP-IDF's figure for a transaction that is taken to be its two interrupts' latency.
 */
#define LATENCY_IN_COST (4 * WAVE_US)
/* Assumed. */
#define FIFO_BITS 256

struct espsim_spi_job {
    espsim_spi_device_t *device;
    spi_transaction_t *transaction;
    espsim_transfer_t transfer;
    void *copy; /* in internal RAM */
    espsim_spi_job_t *next;
};

static espsim_spi_cost_t cost_of(const espsim_spi_host_t *host)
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

/* Frees the job, and returns how its transaction went. */
static esp_err_t retire(espsim_spi_job_t *job)
{
    bool failed = job->transaction->flags & SPI_TRANS_DMA_TX_FAIL;
    heap_caps_free(job->copy);
    espsim_free(job);
    return failed ? ESP_ERR_INVALID_STATE : ESP_OK;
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
        retire(job);
    } else if (device->result_count == device->config.queue_size) {
        ESPSIM_NOTE(MISUSE, WARNING, device->host->name, 0,
                    "a transaction's result was lost, since earlier ones were not collected");
        retire(job);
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
        job->transfer.delay = cost_of(host).interrupt_us * WAVE_US - LATENCY_IN_COST;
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

static unsigned data_lines(const spi_transaction_t *transaction)
{
    if (transaction->flags & SPI_TRANS_MODE_OCT)
        return 8;
    if (transaction->flags & SPI_TRANS_MODE_DIO)
        return 2;
    return transaction->flags & SPI_TRANS_MODE_QIO ? 4 : 1;
}

static const void *data_of(const spi_transaction_t *transaction)
{
    return transaction->flags & SPI_TRANS_USE_TXDATA ? transaction->tx_data
                                                     : transaction->tx_buffer;
}

static esp_err_t check_transaction(const espsim_spi_device_t *device,
                                   const spi_transaction_t *transaction)
{
    const espsim_spi_host_t *host = device->host;
    uint32_t flags = device->config.flags;
    size_t bits = transaction->length;
    unsigned lines = data_lines(transaction);
    if (transaction->rx_buffer || (bits && !data_of(transaction)))
        espsim_not_simulated("receiving on SPI");
    if (device->config.address_bits && flags & SPI_DEVICE_TXBIT_LSBFIRST)
        espsim_not_simulated("an SPI address sent lowest bit first");
    if (transaction->flags & SPI_TRANS_USE_TXDATA && bits > 32)
        return espsim_refuse(host->name, ESP_ERR_INVALID_ARG, "tx_data holds at most 32 bits");
    if (bits > espsim_spi_max_bits(host))
        return espsim_refuse(host->name, ESP_ERR_INVALID_ARG,
                             "%zu bits are over the %zu that %s can send at once", bits,
                             espsim_spi_max_bits(host), host->name);
    if (lines > 1 && (!(flags & SPI_DEVICE_HALFDUPLEX) || flags & SPI_DEVICE_3WIRE))
        return espsim_refuse(host->name, ESP_ERR_INVALID_ARG,
                             "several data lines need half duplex, and not three-wire mode");
    if (lines == 8 && (host->id != SPI2_HOST || !espsim_soc()->spi.octal))
        return espsim_refuse(host->name, ESP_ERR_INVALID_ARG, "%s cannot send on eight lines",
                             host->name);
    if (!bits && data_of(transaction))
        return espsim_refuse(host->name, ESP_ERR_INVALID_ARG,
                             "a transaction has a buffer and a length of 0");
    if (bits % 8 == 1 && !espsim_soc()->spi.sends_odd_bit)
        return espsim_refuse(host->name, ESP_ERR_NOT_SUPPORTED,
                             "this chip cannot send one bit over a whole byte");
    if (host->polling && host->current && host->current->device == device)
        return espsim_refuse(host->name, ESP_ERR_INVALID_STATE,
                             "a polled transaction has not been ended");
    return ESP_OK;
}

static void add_to_prefix(espsim_transfer_t *transfer, uint64_t value, unsigned bits)
{
    for (unsigned i = 0; i < bits; i++)
        transfer->prefix[transfer->prefix_count++] =
            value >> (transfer->words.high_first ? bits - 1 - i : i) & 1;
}

static espsim_transfer_t transfer_of(const espsim_spi_device_t *device,
                                     const spi_transaction_t *transaction)
{
    const spi_device_interface_config_t *config = &device->config;
    unsigned lines = data_lines(transaction);
    uint32_t data_mask = (1u << lines) - 1;
    espsim_transfer_t transfer = {
        .clock = espsim_clock(device->source_hz, 1,
                              (uint64_t)device->source_divider * device->divider, 1),
        .words = {data_of(transaction), transaction->length / lines, lines,
                  !(config->flags & SPI_DEVICE_TXBIT_LSBFIRST)},
        .memory = espsim_memory_of(data_of(transaction)),
        .submitted = espsim_now(),
        .lead_ticks = config->cs_ena_pretrans,
        .tail_ticks = config->cs_ena_posttrans,
        .blank_level = espsim_spi_idle_lines(device->host),
        .still_lines = ~data_mask,
        .from_cpu = !device->host->dma.descriptors,
        .waits_for_fifo = true,
        .fifo_words = FIFO_BITS / lines,
    };
    add_to_prefix(&transfer, transaction->cmd, MIN(config->command_bits, 16));
    add_to_prefix(&transfer, transaction->addr, MIN(config->address_bits, 64));
    for (unsigned i = 0; i < config->dummy_bits; i++)
        transfer.prefix[transfer.prefix_count++] = (uint16_t)(transfer.blank_level & data_mask);
    return transfer;
}

/* Unless it is told to read PSRAM, the driver copies from it, and that takes time. */
static esp_err_t copy_from_psram(espsim_spi_job_t *job)
{
    const espsim_config_t *config = espsim_config();
    espsim_transfer_t *transfer = &job->transfer;
    const char *name = job->device->host->name;
    uint32_t flags = job->transaction->flags;
    if (transfer->from_cpu || transfer->memory == ESPSIM_MEMORY_SRAM ||
        flags & SPI_TRANS_DMA_USE_PSRAM)
        return ESP_OK;
    if (flags & SPI_TRANS_DMA_BUFFER_ALIGN_MANUAL)
        return espsim_refuse(name, ESP_ERR_INVALID_ARG,
                             "a buffer in PSRAM needs SPI_TRANS_DMA_USE_PSRAM");
    size_t bytes = espsim_words_size(&transfer->words);
    job->copy = heap_caps_malloc(bytes, MALLOC_CAP_DMA);
    if (!job->copy)
        return espsim_refuse(name, ESP_ERR_NO_MEM,
                             "internal RAM has no room for a copy of %zu bytes", bytes);
    double bytes_per_s = espsim_usable_bytes_per_s(transfer->memory) *
                         (1 - MIN(config->faults.bus_load_percent, 99) / 100);
    transfer->words.bytes = memcpy(job->copy, transfer->words.bytes, bytes);
    transfer->memory = ESPSIM_MEMORY_SRAM;
    espsim_spend_time((wave_time_t)((double)bytes / bytes_per_s * (double)WAVE_S));
    return ESP_OK;
}

static esp_err_t new_job(espsim_spi_device_t *device, spi_transaction_t *transaction,
                         espsim_spi_job_t **made)
{
    if (!device || !transaction)
        return ESP_ERR_INVALID_ARG;
    wave_time_t hang = 0;
    esp_err_t code = check_transaction(device, transaction);
    if (code == ESP_OK)
        code = espsim_admit_transfer(device->host->name, &hang);
    if (code != ESP_OK)
        return code;
    if (transaction->override_freq_hz)
        espsim_spi_set_clock(device, transaction->override_freq_hz);

    espsim_spi_job_t *job = espsim_alloc(sizeof *job);
    *job = (espsim_spi_job_t){device, transaction, .transfer = transfer_of(device, transaction)};
    job->transfer.hang = hang;
    code = copy_from_psram(job);
    if (code == ESP_OK)
        *made = job;
    else
        retire(job);
    return code;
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
    esp_err_t code = new_job(handle, trans_desc, &job);
    if (!job)
        return code;
    if (!espsim_block(__func__, has_room, handle, ticks_to_wait)) {
        retire(job);
        return ESP_ERR_TIMEOUT;
    }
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
    return retire(job);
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

/* Starting and ending are each taken to be half of a polled transaction's cost. */
static void spend_half_of_polling_cost(const espsim_spi_host_t *host)
{
    espsim_spend_time(cost_of(host).polling_us * WAVE_US / 2);
}

esp_err_t spi_device_polling_start(spi_device_handle_t handle, spi_transaction_t *trans_desc,
                                   TickType_t ticks_to_wait)
{
    if (ticks_to_wait != portMAX_DELAY)
        return espsim_refuse("spi", ESP_ERR_INVALID_ARG,
                             "spi_device_polling_start takes only portMAX_DELAY");
    espsim_spi_job_t *job = NULL;
    esp_err_t code = new_job(handle, trans_desc, &job);
    if (!job)
        return code;
    espsim_spi_host_t *host = handle->host;
    espsim_block(__func__, may_take_bus, handle, portMAX_DELAY);
    host->polling = true;
    handle->unfinished++;
    spend_half_of_polling_cost(host);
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
    /* It gives up only when more ticks than that have passed, so even 0 waits for the next. */
    if (!espsim_spin((espsim_wait_t){__func__, is_idle, host,
                                     espsim_tick_deadline((uint64_t)ticks_to_wait + 1)}))
        return ESP_ERR_TIMEOUT;
    spend_half_of_polling_cost(host);
    espsim_spi_job_t *job = finish(host);
    host->polling = false;
    serve_queue(host);
    return retire(job);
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
