#include "soc/dma.h"

#include "esp_heap_caps.h"
#include "kernel/run_notes.h"
#include "soc/chips.h"

static unsigned channels_in_use;
ESPSIM_RUN_STATE(channels_in_use);

esp_err_t espsim_dma_open(espsim_dma_t *dma, const char *source, espsim_dma_request_t request)
{
    const espsim_soc_t *soc = espsim_soc();
    size_t burst = request.burst_bytes;
    if (channels_in_use == soc->dma_channels)
        return espsim_refuse(source, ESP_ERR_NOT_FOUND, "all %u DMA channels of the %s are in use",
                             channels_in_use, soc->facts.title);
    if (burst & (burst - 1))
        return espsim_refuse(source, ESP_ERR_INVALID_ARG,
                             "a DMA burst of %zu bytes is not a power of two", burst);
    if (request.reads_psram && soc->psram_burst_bytes && burst > soc->psram_burst_bytes)
        return espsim_refuse(source, ESP_ERR_INVALID_ARG,
                             "a DMA burst of %zu bytes is over the %s's %u", burst,
                             soc->facts.title, soc->psram_burst_bytes);
    if (!request.descriptor_count)
        return espsim_refuse(source, ESP_ERR_INVALID_ARG, "the largest transfer is set to 0 bytes");

    dma->descriptors =
        heap_caps_calloc(request.descriptor_count, soc->descriptor_bytes, MALLOC_CAP_INTERNAL);
    if (!dma->descriptors)
        return espsim_refuse(source, ESP_ERR_NO_MEM,
                             "internal RAM has no room for %zu DMA descriptors",
                             request.descriptor_count);
    channels_in_use++;
    return ESP_OK;
}

void espsim_dma_close(espsim_dma_t *dma)
{
    channels_in_use -= dma->descriptors != NULL;
    heap_caps_free(dma->descriptors);
    dma->descriptors = NULL;
}

void espsim_note_handler_reads_flash(const char *source, const char *cure)
{
    ESPSIM_NOTE(MISUSE, WARNING, source, 0,
                "a flash write can starve %s of PSRAM, and its IRAM-safe handler then reads flash "
                "to log that, which is likely to panic; %s, or send from internal RAM",
                source, cure);
}

void *espsim_dma_buffer(size_t bytes, uint32_t caps)
{
    return heap_caps_calloc(1, bytes, MALLOC_CAP_DMA | (caps & MALLOC_CAP_SPIRAM));
}
