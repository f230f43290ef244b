#include "spool.h"

#include "cli/failure.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <stdio.h>

/* The lanes share so many pixels in memory, but each keeps enough to make a write worthwhile. */
#define SHARED_PIXELS 65536u
#define FEWEST_BLOCK_PIXELS 32u
#define MOST_BLOCK_PIXELS 4096u

typedef struct {
    off_t offset;
    guint count;
} block_t;

/* The arrays are NULL until the lane has a pixel. */
typedef struct {
    GArray *blocks; /* of block_t: those in the file */
    guint blocks_read;
    GArray *newest;  /* of spooled_pixel_t: those after the last block */
    GArray *reading; /* likewise */
    guint read_at;
} queue_t;

struct pixel_spool {
    GArray *queues;
    FILE *file;
    int failure; /* an errno */
};

static void queue_clear(void *data)
{
    queue_t *queue = data;
    g_clear_pointer(&queue->blocks, g_array_unref);
    g_clear_pointer(&queue->newest, g_array_unref);
    g_clear_pointer(&queue->reading, g_array_unref);
}

pixel_spool_t *pixel_spool_new(void)
{
    pixel_spool_t *spool = g_new0(pixel_spool_t, 1);
    spool->queues = g_array_new(FALSE, TRUE, sizeof(queue_t));
    g_array_set_clear_func(spool->queues, queue_clear);
    return spool;
}

void pixel_spool_free(pixel_spool_t *spool)
{
    if (spool->file)
        fclose(spool->file);
    g_array_unref(spool->queues);
    g_free(spool);
}

/* tmpfile() would ignore TMPDIR. */
static FILE *open_temporary_file(void)
{
    g_autofree char *path = g_build_filename(g_get_tmp_dir(), "ledsim-XXXXXX", NULL);
    int descriptor = g_mkstemp(path);
    if (descriptor < 0)
        return NULL;
    g_unlink(path);
    return fdopen(descriptor, "w+b");
}

static void write_block(pixel_spool_t *spool, queue_t *queue)
{
    if (!spool->file && !spool->failure)
        spool->file = open_temporary_file();
    block_t block = {spool->file ? ftello(spool->file) : -1, queue->newest->len};
    if (!spool->failure &&
        (block.offset < 0 ||
         !fwrite(queue->newest->data, block.count * sizeof(spooled_pixel_t), 1, spool->file) ||
         fflush(spool->file) != 0))
        spool->failure = errno ? errno : EIO;
    g_array_append_val(queue->blocks, block);
    g_array_set_size(queue->newest, 0);
}

void pixel_spool_add(pixel_spool_t *spool, size_t lane, uint64_t frame, const ws_color_t *color)
{
    if (lane >= spool->queues->len)
        g_array_set_size(spool->queues, (guint)lane + 1);
    queue_t *queue = &g_array_index(spool->queues, queue_t, lane);
    if (!queue->blocks) {
        queue->blocks = g_array_new(FALSE, FALSE, sizeof(block_t));
        queue->newest = g_array_new(FALSE, FALSE, sizeof(spooled_pixel_t));
        queue->reading = g_array_new(FALSE, FALSE, sizeof(spooled_pixel_t));
    }
    g_array_append_vals(queue->newest, &((spooled_pixel_t){frame, *color}), 1);
    if (queue->newest->len >=
        CLAMP(SHARED_PIXELS / spool->queues->len, FEWEST_BLOCK_PIXELS, MOST_BLOCK_PIXELS))
        write_block(spool, queue);
}

static void read_block(pixel_spool_t *spool, queue_t *queue)
{
    queue->read_at = 0;
    if (queue->blocks_read == queue->blocks->len) {
        GArray *emptied = g_array_set_size(queue->reading, 0);
        queue->reading = queue->newest;
        queue->newest = emptied;
        return;
    }
    block_t block = g_array_index(queue->blocks, block_t, queue->blocks_read++);
    g_array_set_size(queue->reading, block.count);
    if (fseeko(spool->file, block.offset, SEEK_SET) != 0 ||
        !fread(queue->reading->data, block.count * sizeof(spooled_pixel_t), 1, spool->file)) {
        spool->failure = errno ? errno : EIO;
        g_array_set_size(queue->reading, 0);
    }
}

const spooled_pixel_t *pixel_spool_take(pixel_spool_t *spool, size_t lane, uint64_t frame)
{
    if (lane >= spool->queues->len || spool->failure)
        return NULL;
    queue_t *queue = &g_array_index(spool->queues, queue_t, lane);
    if (!queue->blocks)
        return NULL;
    if (queue->read_at == queue->reading->len)
        read_block(spool, queue);
    if (queue->read_at == queue->reading->len ||
        g_array_index(queue->reading, spooled_pixel_t, queue->read_at).frame != frame)
        return NULL;
    return &g_array_index(queue->reading, spooled_pixel_t, queue->read_at++);
}

bool pixel_spool_check(const pixel_spool_t *spool, GError **error)
{
    return !spool->failure || FAIL(error, "cannot keep the pixels in a temporary file in %s: %s",
                                   g_get_tmp_dir(), g_strerror(spool->failure));
}
