/* A member of ordinary size is one piece, which libdeflate unpacks whole while other threads do the
 * next ones. libdeflate cannot stream, so a larger member comes through libzip, piece by piece. */
#include "zip/unpacker.h"

#include "files.h"

#include <libdeflate.h>

#define WORKER_COUNT 2u
#define SLOT_COUNT 4u
/* sigrok writes members of up to 4 MiB. */
#define MAX_WHOLE_SIZE ((uint64_t)5 << 20)
#define STREAMED_PIECE_SIZE ((size_t)256 << 10)
/* Less is unpacked sooner than a thread starts. */
#define MIN_THREADED_SIZE ((uint64_t)512 << 10)

typedef struct {
    uint8_t *buffer;
    size_t capacity;
    size_t size;
    bool is_end;
    GError *error;
    bool is_ready;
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

    GMutex turn; /* held by the worker that is taking the next piece, for these three */
    const GArray *members;
    guint next_member;
    wave_member_reader_t streamed;

    GMutex lock; /* for the rest */
    GCond has_room, has_piece;
    slot_t slots[SLOT_COUNT]; /* piece k is in slot k % SLOT_COUNT */
    uint64_t claimed, released, handed_out;
    bool is_stopping;
};

static uint8_t *make_room(slot_t *slot, size_t size)
{
    if (!slot->buffer || size > slot->capacity) {
        g_free(slot->buffer);
        slot->buffer = g_malloc(size + (size_t)2 * WAVE_UNPACKER_MARGIN);
        slot->capacity = size;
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

/* Fills the slot, or else gives a member that can be unpacked into it out of turn. */
static const wave_member_t *take_turn(wave_unpacker_t *unpacker, slot_t *slot)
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

static slot_t *claim_slot(wave_unpacker_t *unpacker)
{
    g_mutex_lock(&unpacker->lock);
    while (!unpacker->is_stopping && unpacker->claimed == unpacker->released + SLOT_COUNT)
        g_cond_wait(&unpacker->has_room, &unpacker->lock);
    slot_t *slot =
        unpacker->is_stopping ? NULL : &unpacker->slots[unpacker->claimed++ % SLOT_COUNT];
    g_mutex_unlock(&unpacker->lock);
    return slot;
}

/* False once there is no more to do. */
static bool unpack_piece(worker_t *worker)
{
    wave_unpacker_t *unpacker = worker->unpacker;
    g_mutex_lock(&unpacker->turn);
    slot_t *slot = claim_slot(unpacker);
    const wave_member_t *whole = slot ? take_turn(unpacker, slot) : NULL;
    g_mutex_unlock(&unpacker->turn);
    if (!slot)
        return false;
    if (whole)
        inflate_whole(worker, whole, slot);
    bool goes_on = !slot->is_end && !slot->error;
    g_mutex_lock(&unpacker->lock);
    slot->is_ready = true;
    g_mutex_unlock(&unpacker->lock);
    g_cond_signal(&unpacker->has_piece);
    return goes_on;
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
    g_mutex_init(&unpacker->turn);
    g_mutex_init(&unpacker->lock);
    g_cond_init(&unpacker->has_room);
    g_cond_init(&unpacker->has_piece);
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
    slot_t *slot = &unpacker->slots[unpacker->handed_out % SLOT_COUNT];
    g_mutex_lock(&unpacker->lock);
    unpacker->released = unpacker->handed_out;
    bool must_unpack = !unpacker->workers[0].thread && !slot->is_ready;
    g_mutex_unlock(&unpacker->lock);
    g_cond_signal(&unpacker->has_room);
    if (must_unpack)
        unpack_piece(&unpacker->workers[0]);

    g_mutex_lock(&unpacker->lock);
    while (!slot->is_ready)
        g_cond_wait(&unpacker->has_piece, &unpacker->lock);
    slot->is_ready = slot->is_end || slot->error; /* then it answers every later call too */
    unpacker->handed_out += !slot->is_ready;
    g_mutex_unlock(&unpacker->lock);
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
    g_mutex_lock(&unpacker->lock);
    unpacker->is_stopping = true;
    g_cond_broadcast(&unpacker->has_room);
    g_mutex_unlock(&unpacker->lock);
    for (worker_t *worker = unpacker->workers; worker < unpacker->workers + WORKER_COUNT;
         worker++) {
        if (worker->thread)
            g_thread_join(worker->thread);
        libdeflate_free_decompressor(worker->inflater);
        g_byte_array_unref(worker->packed);
    }
    for (size_t i = 0; i < SLOT_COUNT; i++) {
        g_free(unpacker->slots[i].buffer);
        g_clear_error(&unpacker->slots[i].error);
    }
    wave_member_reader_stop(&unpacker->streamed);
    g_mutex_clear(&unpacker->turn);
    g_mutex_clear(&unpacker->lock);
    g_cond_clear(&unpacker->has_room);
    g_cond_clear(&unpacker->has_piece);
    g_free(unpacker);
}
