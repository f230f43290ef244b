#pragma once

#include <stdint.h>

#define DMA_DESCRIPTOR_BUFFER_OWNER_CPU 0
#define DMA_DESCRIPTOR_BUFFER_OWNER_DMA 1
#define DMA_DESCRIPTOR_BUFFER_MAX_SIZE 4095

typedef struct dma_descriptor_s {
    struct {
        uint32_t size : 12, length : 12, : 4, err_eof : 1, : 1, suc_eof : 1, owner : 1;
    } dw0;
    void *buffer;
    struct dma_descriptor_s *next;
} dma_descriptor_t;
