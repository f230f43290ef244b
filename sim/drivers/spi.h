/* What the SPI bus calls and the transaction calls share. */
#ifndef ESPSIM_SPI_H
#define ESPSIM_SPI_H

#include "driver/spi_master.h"
#include "esp_err.h"
#include "models/shifter.h"
#include "soc/dma.h"

#define ESPSIM_SPI_LINES 0xFFu

typedef struct espsim_spi_job espsim_spi_job_t;

typedef struct {
    spi_host_device_t id;
    const char *name;
    spi_bus_config_t config;
    espsim_dma_t dma;
    int dma_channel; /* 1 or 2, on a chip whose SPI has channels of its own */
    size_t max_transfer_bytes;
    size_t device_count, cs_count;
    espsim_shifter_t shifter;
    espsim_event_t interrupt;
    espsim_spi_job_t *current;
    espsim_spi_job_t *queue;
    spi_device_handle_t owner; /* by spi_device_acquire_bus */
    bool initialised;
    bool has_driver; /* from when its first device is added */
    bool polling;
} espsim_spi_host_t;

typedef struct spi_device_t {
    espsim_spi_host_t *host;
    spi_device_interface_config_t config;
    uint32_t source_hz;
    uint32_t source_divider;
    uint32_t divider;
    int queued;     /* queued and not yet started */
    int unfinished; /* queued or on the wire */
    int result_count;
    espsim_spi_job_t *results;
} espsim_spi_device_t;

struct espsim_spi_job {
    espsim_spi_device_t *device;
    spi_transaction_t *transaction;
    espsim_transfer_t transfer;
    void *copy; /* the driver's copy, in internal RAM, of a buffer in PSRAM */
    espsim_spi_job_t *next;
};

/* Checks a transaction and makes its job. Sets `ret_job` only if the transaction is accepted. */
esp_err_t espsim_spi_new_job(espsim_spi_device_t *device, spi_transaction_t *transaction,
                             espsim_spi_job_t **ret_job);

/* Frees the job, and returns how its transaction went. */
esp_err_t espsim_spi_retire(espsim_spi_job_t *job);

/* Readies a host's shifter and interrupt. */
void espsim_spi_start_driver(espsim_spi_host_t *host);

/* Chooses the device's divider. */
void espsim_spi_set_clock(espsim_spi_device_t *device, uint32_t wanted_hz);

/* The most bits that the host can send in one transaction. */
size_t espsim_spi_max_bits(const espsim_spi_host_t *host);

static inline uint32_t espsim_spi_idle_lines(const espsim_spi_host_t *host)
{
    return host->config.data_io_default_level ? ESPSIM_SPI_LINES : 0;
}

#endif
