#include "spool.h"

#include "cli/failure.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <stdio.h>

#define BLOCK_PIXELS 4096

typedef struct {
    GArray *offsets; /* of off_t: the full blocks in the file */
    guint blocks_read;
    spooled_pixel_t *newest; /* those after the last full block */
    size_t newest_count;
    spooled_pixel_t *reading;
    size_t read_count, read_at;
} queue_t;

struct pixel_spool {
    GArray *queues;
    FILE *file;
    int failure; /* an errno */
};

static void queue_clear(void *data)
{
    queue_t *queue = data;
    if (queue->offsets)
        g_array_unref(queue->offsets);
    g_free(queue->newest);
    g_free(queue->reading);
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
    queue->newest_count = 0;
    if (spool->failure)
        return;
    if (!spool->file)
        spool->file = open_temporary_file();
    off_t offset = spool->file ? ftello(spool->file) : -1;
    if (offset < 0 ||
        !fwrite(queue->newest, BLOCK_PIXELS * sizeof *queue->newest, 1, spool->file) ||
        fflush(spool->file) != 0)
        spool->failure = errno ? errno : EIO;
    g_array_append_val(queue->offsets, offset);
}

void pixel_spool_add(pixel_spool_t *spool, size_t lane, uint64_t frame, const ws_color_t *color)
{
    if (lane >= spool->queues->len)
        g_array_set_size(spool->queues, (guint)lane + 1);
    queue_t *queue = &g_array_index(spool->queues, queue_t, lane);
    if (!queue->offsets) {
        queue->offsets = g_array_new(FALSE, FALSE, sizeof(off_t));
        queue->newest = g_new0(spooled_pixel_t, BLOCK_PIXELS);
    }
    queue->newest[queue->newest_count].frame = frame;
    queue->newest[queue->newest_count].color = *color;
    if (++queue->newest_count == BLOCK_PIXELS)
        write_block(spool, queue);
}

static void read_block(pixel_spool_t *spool, queue_t *queue)
{
    queue->read_at = queue->read_count = 0;
    if (queue->blocks_read == queue->offsets->len) {
        g_free(queue->reading);
        queue->reading = g_steal_pointer(&queue->newest);
        queue->read_count = queue->reading ? queue->newest_count : 0;
        return;
    }
    if (!queue->reading)
        queue->reading = g_new(spooled_pixel_t, BLOCK_PIXELS);
    off_t offset = g_array_index(queue->offsets, off_t, queue->blocks_read++);
    if (fseeko(spool->file, offset, SEEK_SET) == 0 &&
        fread(queue->reading, BLOCK_PIXELS * sizeof *queue->reading, 1, spool->file))
        queue->read_count = BLOCK_PIXELS;
    else
        spool->failure = errno ? errno : EIO;
}

const spooled_pixel_t *pixel_spool_take(pixel_spool_t *spool, size_t lane, uint64_t frame)
{
    if (lane >= spool->queues->len || spool->failure)
        return NULL;
    queue_t *queue = &g_array_index(spool->queues, queue_t, lane);
    if (queue->offsets && queue->read_at == queue->read_count)
        read_block(spool, queue);
    if (queue->read_at == queue->read_count || queue->reading[queue->read_at].frame != frame)
        return NULL;
    return &queue->reading[queue->read_at++];
}

bool pixel_spool_check(const pixel_spool_t *spool, GError **error)
{
    return !spool->failure || FAIL(error, "cannot keep the pixels in a temporary file in %s: %s",
                                   g_get_tmp_dir(), g_strerror(spool->failure));
}
