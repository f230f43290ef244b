/* A DMA channel, and its descriptors' share of internal RAM. */
#ifndef ESPSIM_DMA_H
#define ESPSIM_DMA_H

#include "esp_err.h"
#include "kernel/state.h"

#define ESPSIM_BYTES_PER_DESCRIPTOR 4095

typedef struct {
    void *descriptors; /* NULL while there is no channel */
} espsim_dma_t;

typedef struct {
    size_t descriptor_count;
    size_t burst_bytes; /* 0: the driver's default */
    bool reads_psram;
} espsim_dma_request_t;

esp_err_t espsim_dma_open(espsim_dma_t *dma, const char *source, espsim_dma_request_t request);

/* Does nothing to a channel that is not open. */
void espsim_dma_close(espsim_dma_t *dma);

static inline size_t espsim_descriptors_for(size_t bytes)
{
    return bytes / ESPSIM_BYTES_PER_DESCRIPTOR + (bytes % ESPSIM_BYTES_PER_DESCRIPTOR != 0);
}

/* For a driver that sends from PSRAM with an IRAM-safe handler, which logs from strings in flash.
 */
void espsim_note_handler_reads_flash(const char *source, const char *cure);

/* Zeroed memory that DMA can read: PSRAM if `caps` asks for it, else internal RAM. */
void *espsim_dma_buffer(size_t bytes, uint32_t caps);

#endif
