#include "soc/heap.h"

#include "esp_heap_caps.h"
#include "kernel/run_notes.h"
#include "kernel/scheduler.h"
#include "soc/chips.h"

#include <string.h>

/* New blocks are filled with this, so that code which counts on zeros always fails the same way. */
#define POISON_BYTE 0xA5

typedef struct block {
    uint8_t *start;
    size_t bytes;
    espsim_memory_t memory;
    uint8_t first_fill; /* the byte that it was filled with when it was new */
    uint8_t *written_back;
    struct block *next;
} block_t;

static struct {
    block_t *blocks;
    size_t used_bytes[ESPSIM_MEMORY_KINDS];
    espsim_free_watcher_t *watchers;
} heap;
ESPSIM_RUN_STATE(heap);

/* The linker marks the ends of EXT_RAM_BSS_ATTR's section, if a program has one. */
extern const char espsim_ext_ram_start[] __asm__("__start_espsim_ext_ram") __attribute__((weak));
extern const char espsim_ext_ram_end[] __asm__("__stop_espsim_ext_ram") __attribute__((weak));

const char *espsim_memory_title(espsim_memory_t memory)
{
    static const char *const titles[] = {"internal RAM", "quad PSRAM", "octal PSRAM", "hex PSRAM"};
    return titles[memory];
}

/* Returns the link to the block that holds this pointer, or else the NULL link that ends the list.
 */
static block_t **find_block_link(const void *pointer)
{
    block_t **link = &heap.blocks;
    while (*link && (uintptr_t)pointer - (uintptr_t)(*link)->start >= (*link)->bytes)
        link = &(*link)->next;
    return link;
}

bool espsim_heap_holds(const void *pointer)
{
    return *find_block_link(pointer) != NULL;
}

espsim_memory_t espsim_memory_of(const void *pointer)
{
    uintptr_t start = (uintptr_t)espsim_ext_ram_start;
    if ((uintptr_t)pointer - start < (uintptr_t)espsim_ext_ram_end - start)
        return espsim_config()->psram;
    const block_t *block = *find_block_link(pointer);
    return block ? block->memory : ESPSIM_MEMORY_SRAM;
}

static bool has_caps(espsim_memory_t memory, uint32_t caps)
{
    if (memory == ESPSIM_MEMORY_SRAM)
        return !(caps & MALLOC_CAP_SPIRAM);
    if (memory != espsim_config()->psram || caps & MALLOC_CAP_INTERNAL)
        return false;
    return !(caps & MALLOC_CAP_DMA) || (caps & MALLOC_CAP_SPIRAM && !espsim_soc()->psram_lacks_dma);
}

static size_t total_bytes(espsim_memory_t memory, uint32_t caps)
{
    const espsim_config_t *config = espsim_config();
    size_t bytes = has_caps(memory, caps) ? config->chip->memory[memory].bytes : 0;
    size_t reserved = memory == ESPSIM_MEMORY_SRAM ? config->assumed.reserved_sram_bytes : 0;
    return bytes - MIN(bytes, reserved);
}

static size_t free_bytes(espsim_memory_t memory, uint32_t caps)
{
    return has_caps(memory, caps) ? total_bytes(memory, caps) - heap.used_bytes[memory] : 0;
}

static size_t sum_over_memories(size_t (*measure)(espsim_memory_t, uint32_t), uint32_t caps)
{
    size_t bytes = 0;
    for (espsim_memory_t memory = 0; memory < ESPSIM_MEMORY_KINDS; memory++)
        bytes += measure(memory, caps);
    return bytes;
}

size_t heap_caps_get_total_size(uint32_t caps)
{
    return sum_over_memories(total_bytes, caps);
}

size_t heap_caps_get_free_size(uint32_t caps)
{
    return sum_over_memories(free_bytes, caps);
}

size_t heap_caps_get_largest_free_block(uint32_t caps)
{
    return MAX(free_bytes(ESPSIM_MEMORY_SRAM, caps), free_bytes(espsim_config()->psram, caps));
}

static void note_shortage(size_t bytes, uint32_t caps)
{
    const espsim_config_t *config = espsim_config();
    espsim_memory_t memory = has_caps(config->psram, caps) ? config->psram : ESPSIM_MEMORY_SRAM;
    int64_t value = (int64_t)MIN(bytes, INT64_MAX);
    if (!has_caps(memory, caps) && config->psram != ESPSIM_MEMORY_SRAM && caps & MALLOC_CAP_DMA &&
        espsim_soc()->psram_lacks_dma)
        ESPSIM_NOTE(MEMORY, INFO, "heap", value,
                    "%zu bytes of PSRAM were asked for DMA, which cannot read it on the %s", bytes,
                    config->chip->title);
    else if (!has_caps(memory, caps))
        ESPSIM_NOTE(MEMORY, INFO, "heap", value,
                    "%zu bytes of PSRAM were asked for, and none is fitted", bytes);
    else
        ESPSIM_NOTE(MEMORY, INFO, memory == ESPSIM_MEMORY_SRAM ? "sram" : "psram", value,
                    "%zu bytes do not fit in the %s's %s, which has %zu free", bytes,
                    config->chip->title, espsim_memory_title(memory), free_bytes(memory, caps));
}

void *heap_caps_aligned_alloc(size_t alignment, size_t size, uint32_t caps)
{
    if (!size || !alignment || alignment & (alignment - 1))
        return NULL;
    espsim_memory_t memory =
        size <= free_bytes(ESPSIM_MEMORY_SRAM, caps) ? ESPSIM_MEMORY_SRAM : espsim_config()->psram;
    void *start = NULL;
    if (size > free_bytes(memory, caps) || posix_memalign(&start, MAX(alignment, 64), size)) {
        note_shortage(size, caps);
        return NULL;
    }
    block_t *block = g_new(block_t, 1);
    *block = (block_t){start, size, memory, POISON_BYTE, .next = heap.blocks};
    heap.blocks = block;
    heap.used_bytes[memory] += size;
    return memset(start, POISON_BYTE, size);
}

void *heap_caps_aligned_calloc(size_t alignment, size_t n, size_t size, uint32_t caps)
{
    size_t bytes = 0;
    if (__builtin_mul_overflow(n, size, &bytes))
        return NULL;
    void *start = heap_caps_aligned_alloc(alignment, bytes, caps);
    if (!start)
        return NULL;
    (*find_block_link(start))->first_fill = 0;
    return memset(start, 0, bytes);
}

void *heap_caps_malloc(size_t size, uint32_t caps)
{
    return heap_caps_aligned_alloc(4, size, caps);
}

void *heap_caps_calloc(size_t n, size_t size, uint32_t caps)
{
    return heap_caps_aligned_calloc(4, n, size, caps);
}

void *heap_caps_malloc_prefer(size_t size, size_t num, ...)
{
    va_list choices;
    va_start(choices, num);
    void *start = NULL;
    for (size_t i = 0; !start && i < num; i++)
        start = heap_caps_malloc(size, va_arg(choices, uint32_t));
    va_end(choices);
    return start;
}

static void free_block(block_t **link)
{
    block_t *block = *link;
    *link = block->next;
    heap.used_bytes[block->memory] -= block->bytes;
    free(block->start);
    g_free(block->written_back);
    g_free(block);
}

void espsim_watch_frees(espsim_free_watcher_t *watcher)
{
    espsim_free_watcher_t **link = &heap.watchers;
    while (*link && *link != watcher)
        link = &(*link)->next;
    *link = watcher;
}

void heap_caps_free(void *ptr)
{
    block_t **link = find_block_link(ptr);
    if (!*link) {
        free(ptr);
        return;
    }
    if ((*link)->start != ptr)
        espsim_stop(ESPSIM_PANIC, "a pointer into the middle of a block was freed");
    for (const espsim_free_watcher_t *watcher = heap.watchers; watcher; watcher = watcher->next)
        watcher->before_free(ptr, (*link)->bytes);
    free_block(link);
}

void *heap_caps_realloc(void *ptr, size_t size, uint32_t caps)
{
    const block_t *block = *find_block_link(ptr);
    if (ptr && !block)
        return realloc(ptr, size);
    /* A block can be resized where it lies, so the new one may take the old one's room. */
    if (block)
        heap.used_bytes[block->memory] -= block->bytes;
    void *moved = heap_caps_malloc(size, caps);
    if (block)
        heap.used_bytes[block->memory] += block->bytes;
    if (moved && block)
        memcpy(moved, block->start, MIN(size, block->bytes));
    if (moved || !size)
        heap_caps_free(ptr);
    return moved;
}

size_t espsim_heap_release(void)
{
    size_t bytes = 0;
    while (heap.blocks) {
        bytes += heap.blocks->bytes;
        free_block(&heap.blocks);
    }
    return bytes;
}

uint8_t *espsim_written_back_copy(const void *pointer, size_t *bytes)
{
    block_t *block = *find_block_link(pointer);
    if (!block)
        return NULL;
    if (!block->written_back)
        block->written_back = memset(g_malloc(block->bytes), block->first_fill, block->bytes);
    size_t offset = (size_t)((const uint8_t *)pointer - block->start);
    *bytes = MIN(*bytes, block->bytes - offset);
    return block->written_back + offset;
}
