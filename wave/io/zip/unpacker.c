/* A member of ordinary size is one piece, which libdeflate unpacks whole while other threads do the
 * next ones. libdeflate cannot stream, so a larger member comes through libzip, piece by piece. */
#include "io/zip/unpacker.h"

#include "io/ring.h"

#include <libdeflate.h>
#include <stdlib.h>
#include <sys/mman.h>

#define WORKER_COUNT 2u
/* sigrok writes members of up to 4 MiB. */
#define MAX_WHOLE_SIZE ((uint64_t)5 << 20)
#define STREAMED_PIECE_SIZE ((size_t)256 << 10)
/* Less data than this is unpacked in less time than a thread takes to start. */
#define MIN_THREADED_SIZE ((uint64_t)512 << 10)

typedef struct {
    uint8_t *buffer;
    size_t capacity;
    size_t size;
    bool is_end;
    GError *error;
} slot_t;

typedef struct {
    wave_unpacker_t *unpacker;
    GThread *thread;
    struct libdeflate_decompressor *inflater;
    GByteArray *packed;
} worker_t;

struct wave_unpacker {
    wave_archive_t *archive;
    worker_t workers[WORKER_COUNT];

    GMutex claim_lock; /* held while a worker claims a piece; guards the next three */
    const GArray *members;
    guint next_member;
    wave_member_reader_t streamed;

    wave_ring_t ring;
    slot_t slots[WAVE_RING_SLOTS];
    bool holds_piece, has_ended;
};

/* Faulting megabytes in by small pages takes longer than unpacking into them. */
static uint8_t *allocate(size_t *size)
{
    const size_t huge_page = (size_t)2 << 20;
    if (*size < huge_page / 2)
        return g_malloc(*size);
    /* The margins round a member of 4 MiB must not take a third huge page. */
    size_t huge_size = (*size + huge_page / 2) / huge_page * huge_page;
    *size = MAX(*size, huge_size);
    void *buffer;
    if (posix_memalign(&buffer, huge_page, *size) != 0)
        return g_malloc(*size);
    madvise(buffer, huge_size, MADV_HUGEPAGE);
    return buffer;
}

static uint8_t *make_room(slot_t *slot, size_t size)
{
    size_t needed = size + (size_t)2 * WAVE_UNPACKER_MARGIN;
    if (needed > slot->capacity) {
        g_free(slot->buffer);
        slot->capacity = needed;
        slot->buffer = allocate(&slot->capacity);
    }
    slot->size = size;
    return slot->buffer + WAVE_UNPACKER_MARGIN;
}

static void inflate_whole(worker_t *worker, const wave_member_t *member, slot_t *slot)
{
    wave_archive_t *archive = worker->unpacker->archive;
    if (!worker->inflater)
        worker->inflater = libdeflate_alloc_decompressor();
    g_byte_array_set_size(worker->packed, (guint)member->packed_size + 1);
    if (!wave_archive_read_packed(archive, member, worker->packed->data, &slot->error))
        return;
    uint8_t *data = make_room(slot, (size_t)member->size);
    if (libdeflate_deflate_decompress(worker->inflater, worker->packed->data,
                                      (size_t)member->packed_size, data, slot->size,
                                      NULL) != LIBDEFLATE_SUCCESS)
        wave_archive_error(archive, member->name, "its packed data is damaged", &slot->error);
    else if (libdeflate_crc32(0, data, slot->size) != member->crc)
        wave_archive_error(archive, member->name, "CRC error", &slot->error);
}

/* Runs under the lock. It fills the slot from a streamed member, or returns a member that the
 * worker can unpack whole once the lock is released. */
static const wave_member_t *claim_piece(wave_unpacker_t *unpacker, slot_t *slot)
{
    if (unpacker->streamed.next == unpacker->streamed.end) {
        slot->is_end = unpacker->next_member == unpacker->members->len;
        if (slot->is_end)
            return NULL;
        const wave_member_t *member =
            &g_array_index(unpacker->members, wave_member_t, unpacker->next_member++);
        if (member->is_deflated && MAX(member->size, member->packed_size) <= MAX_WHOLE_SIZE)
            return member;
        wave_member_reader_start(&unpacker->streamed, unpacker->archive, member, 1);
    }
    wave_member_reader_read(&unpacker->streamed, make_room(slot, STREAMED_PIECE_SIZE),
                            STREAMED_PIECE_SIZE, &slot->size, &slot->error);
    return NULL;
}

/* Unpacks the next piece into a free slot. False once there is no more to do. */
static bool unpack_piece(worker_t *worker)
{
    wave_unpacker_t *unpacker = worker->unpacker;
    size_t index;
    g_mutex_lock(&unpacker->claim_lock);
    slot_t *slot = wave_ring_claim(&unpacker->ring, &index) ? &unpacker->slots[index] : NULL;
    const wave_member_t *whole = slot ? claim_piece(unpacker, slot) : NULL;
    g_mutex_unlock(&unpacker->claim_lock);
    if (!slot)
        return false;
    if (whole)
        inflate_whole(worker, whole, slot);
    bool has_more = !slot->is_end && !slot->error;
    wave_ring_fill(&unpacker->ring, index);
    return has_more;
}

static void *work(void *worker)
{
    while (unpack_piece(worker))
        continue;
    return NULL;
}

wave_unpacker_t *wave_unpacker_new(wave_archive_t *archive, const GArray *members)
{
    wave_unpacker_t *unpacker = g_new0(wave_unpacker_t, 1);
    unpacker->archive = archive;
    unpacker->members = members;
    g_mutex_init(&unpacker->claim_lock);
    wave_ring_init(&unpacker->ring);
    size_t thread_count = wave_series_size(members) >= MIN_THREADED_SIZE ? members->len : 0;
    for (size_t i = 0; i < WORKER_COUNT; i++) {
        worker_t *worker = &unpacker->workers[i];
        *worker = (worker_t){.unpacker = unpacker, .packed = g_byte_array_new()};
        if (i < thread_count)
            worker->thread = wave_thread_new(work, worker);
    }
    return unpacker;
}

bool wave_unpacker_next(wave_unpacker_t *unpacker, uint8_t **data, size_t *size, GError **error)
{
    if (unpacker->holds_piece)
        wave_ring_release(&unpacker->ring);
    if (!unpacker->workers[0].thread && !unpacker->has_ended)
        unpack_piece(&unpacker->workers[0]);
    const slot_t *slot = &unpacker->slots[wave_ring_oldest(&unpacker->ring)];
    /* The last slot is never released, so every later call returns it again. */
    unpacker->has_ended = slot->is_end || slot->error;
    unpacker->holds_piece = !unpacker->has_ended;
    if (slot->error) {
        g_propagate_error(error, g_error_copy(slot->error));
        return false;
    }
    *data = slot->is_end ? NULL : slot->buffer + WAVE_UNPACKER_MARGIN;
    *size = slot->is_end ? 0 : slot->size;
    return true;
}

void wave_unpacker_free(wave_unpacker_t *unpacker)
{
    if (!unpacker)
        return;
    wave_ring_stop(&unpacker->ring);
    for (worker_t *worker = unpacker->workers; worker < unpacker->workers + WORKER_COUNT;
         worker++) {
        if (worker->thread)
            g_thread_join(worker->thread);
        libdeflate_free_decompressor(worker->inflater);
        g_byte_array_unref(worker->packed);
    }
    for (size_t i = 0; i < WAVE_RING_SLOTS; i++) {
        g_free(unpacker->slots[i].buffer);
        g_clear_error(&unpacker->slots[i].error);
    }
    wave_member_reader_stop(&unpacker->streamed);
    g_mutex_clear(&unpacker->claim_lock);
    wave_ring_clear(&unpacker->ring);
    g_free(unpacker);
}
