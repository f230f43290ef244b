/* Checks an SPI transaction, and makes a transfer of it. */
#include "drivers/spi.h"

#include "drivers/inject.h"
#include "kernel/run_notes.h"
#include "kernel/scheduler.h"
#include "soc/cache.h"
#include "soc/chips.h"
#include "soc/contention.h"

#include <string.h>

/* ESP-IDF does not state the FIFO's size, so this is assumed. */
#define FIFO_BITS 256

esp_err_t espsim_spi_retire(espsim_spi_job_t *job)
{
    bool failed = job->transaction->flags & SPI_TRANS_DMA_TX_FAIL;
    heap_caps_free(job->copy);
    espsim_free(job);
    return failed ? ESP_ERR_INVALID_STATE : ESP_OK;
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

typedef struct {
    unsigned command, address, dummy;
} prefix_bits_t;

/* A transaction is really an spi_transaction_ext_t only if it has an SPI_TRANS_VARIABLE flag. */
static prefix_bits_t prefix_bits(const espsim_spi_device_t *device,
                                 const spi_transaction_t *transaction)
{
    const spi_device_interface_config_t *config = &device->config;
    const spi_transaction_ext_t *own = (const spi_transaction_ext_t *)transaction;
    uint32_t flags = transaction->flags;
    return (prefix_bits_t){
        flags & SPI_TRANS_VARIABLE_CMD ? own->command_bits : config->command_bits,
        flags & SPI_TRANS_VARIABLE_ADDR ? own->address_bits : config->address_bits,
        flags & SPI_TRANS_VARIABLE_DUMMY ? own->dummy_bits : config->dummy_bits,
    };
}

/* Not every host has eight lines, and the S2's SPI3 lacks more. */
static esp_err_t check_host_limits(const espsim_spi_host_t *host,
                                   const spi_transaction_t *transaction)
{
    unsigned lines = data_lines(transaction);
    if (lines == 8 && (host->id != SPI2_HOST || !espsim_soc()->spi.octal))
        return espsim_refuse(host->name, ESP_ERR_INVALID_ARG, "%s cannot send on eight lines",
                             host->name);
    if (host->id == SPI3_HOST && espsim_soc()->spi.spi3_is_basic) {
        if (host->dma.descriptors && transaction->flags & SPI_TRANS_DMA_USE_PSRAM)
            return espsim_refuse(host->name, ESP_ERR_NOT_SUPPORTED,
                                 "spi3 cannot read PSRAM on the %s", espsim_soc()->facts.title);
        if (lines > 1)
            ESPSIM_NOTE(MISUSE, ERROR, host->name, 0,
                        "spi3 has only one data line on the %s, which ESP-IDF does not check",
                        espsim_soc()->facts.title);
    }
    return ESP_OK;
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
    if (prefix_bits(device, transaction).address && flags & SPI_DEVICE_TXBIT_LSBFIRST)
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
    esp_err_t code = check_host_limits(host, transaction);
    if (code != ESP_OK)
        return code;
    if (!bits && data_of(transaction))
        return espsim_refuse(host->name, ESP_ERR_INVALID_ARG,
                             "a transaction has a buffer and a length of 0");
    if (bits % 8 == 1 && !espsim_soc()->spi.sends_odd_bit)
        return espsim_refuse(host->name, ESP_ERR_NOT_SUPPORTED,
                             "this chip cannot send one bit over a whole byte");
    if (transaction->flags & SPI_TRANS_CS_KEEP_ACTIVE && host->owner != device)
        return espsim_refuse(host->name, ESP_ERR_INVALID_ARG,
                             "SPI_TRANS_CS_KEEP_ACTIVE needs spi_device_acquire_bus");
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
        .unused_lines = ~data_mask,
        .from_cpu = !device->host->dma.descriptors,
        .waits_for_fifo = true,
        .fifo_words = FIFO_BITS / lines,
    };
    prefix_bits_t bits = prefix_bits(device, transaction);
    add_to_prefix(&transfer, transaction->cmd, MIN(bits.command, 16));
    add_to_prefix(&transfer, transaction->addr, MIN(bits.address, 64));
    for (unsigned i = 0; i < bits.dummy; i++)
        transfer.prefix[transfer.prefix_count++] = (uint16_t)(transfer.blank_level & data_mask);
    return transfer;
}

/* Unless it is told to read PSRAM, the driver copies from it, and that takes time. */
static esp_err_t copy_from_psram(espsim_spi_job_t *job)
{
    espsim_transfer_t *transfer = &job->transfer;
    const char *name = job->device->host->name;
    uint32_t flags = job->transaction->flags;
    if (!transfer->words.bytes || transfer->from_cpu || transfer->memory == ESPSIM_MEMORY_SRAM)
        return ESP_OK;
    if (flags & SPI_TRANS_DMA_USE_PSRAM && espsim_soc()->psram_lacks_dma)
        return espsim_refuse(name, ESP_ERR_NO_MEM, "DMA cannot read PSRAM on the %s",
                             espsim_soc()->facts.title);
    if (flags & SPI_TRANS_DMA_USE_PSRAM)
        return ESP_OK;
    if (flags & SPI_TRANS_DMA_BUFFER_ALIGN_MANUAL)
        return espsim_refuse(name, ESP_ERR_INVALID_ARG,
                             "a buffer in PSRAM needs SPI_TRANS_DMA_USE_PSRAM");
    size_t bytes = espsim_words_size(&transfer->words);
    job->copy = heap_caps_malloc(bytes, MALLOC_CAP_DMA);
    if (!job->copy)
        return espsim_refuse(name, ESP_ERR_NO_MEM,
                             "internal RAM has no room for a copy of %zu bytes", bytes);
    double bytes_per_s = espsim_usable_bytes_per_s(transfer->memory) * (1 - espsim_bus_load());
    transfer->words.bytes = memcpy(job->copy, transfer->words.bytes, bytes);
    transfer->memory = ESPSIM_MEMORY_SRAM;
    espsim_spend_time((wave_time_t)((double)bytes / bytes_per_s * (double)WAVE_S));
    return ESP_OK;
}

esp_err_t espsim_spi_new_job(espsim_spi_device_t *device, spi_transaction_t *transaction,
                             espsim_spi_job_t **ret_job)
{
    if (!device || !transaction)
        return ESP_ERR_INVALID_ARG;
    wave_time_t hang = 0;
    esp_err_t code = check_transaction(device, transaction);
    if (code == ESP_OK)
        code = espsim_apply_injection(device->host->name, &hang);
    if (code != ESP_OK)
        return code;
    if (transaction->override_freq_hz)
        espsim_spi_set_clock(device, transaction->override_freq_hz);

    espsim_spi_job_t *job = espsim_alloc(sizeof *job);
    *job = (espsim_spi_job_t){device, transaction, .transfer = transfer_of(device, transaction)};
    job->transfer.hang = hang;
    code = copy_from_psram(job);
    if (code != ESP_OK) {
        espsim_spi_retire(job);
        return code;
    }
    if (!job->transfer.from_cpu)
        espsim_write_back(job->transfer.words.bytes, espsim_words_size(&job->transfer.words));
    *ret_job = job;
    return ESP_OK;
}
