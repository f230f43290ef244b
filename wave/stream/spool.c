/* Changes are stored in batches. Each has three fields: the time since the last change, its group
 * and plane, and its toggled bits. A field takes as many bytes as its largest value in the batch,
 * so that packing and unpacking need no branch. */
#include "stream/spool.h"

#include "io/files.h"
#include "io/word.h"
#include "stream/timebase.h"

#include <string.h>
#include <unistd.h>

#define BATCH_CHANGES 2048u
#define PROGRESS_BATCHES 8u

typedef struct {
    uint16_t count;
    uint16_t delay_size, place_size, toggled_size;
} header_t;

struct wave_spool_buffers {
    wave_change_t changes[BATCH_CHANGES];
    /* Every field is loaded and stored as a whole word, so the last needs room after it. */
    uint8_t packed[BATCH_CHANGES * sizeof(wave_change_t) + sizeof(uint64_t)];
    char file[64 << 10];
};

bool wave_spool_open(wave_spool_t *spool, const wave_info_t *info, GError **error)
{
    *spool = (wave_spool_t){.info = info, .time = info->start};
    int descriptor = wave_scratch_open(g_get_tmp_dir());
    if (descriptor < 0)
        return WAVE_FAIL_SCRATCH(error);
    spool->file = fdopen(descriptor, "w+");
    if (!spool->file) {
        close(descriptor);
        return WAVE_FAIL_SCRATCH(error);
    }
    spool->buffers = g_new0(struct wave_spool_buffers, 1);
    setvbuf(spool->file, spool->buffers->file, _IOFBF, sizeof spool->buffers->file);
    return true;
}

void wave_spool_close(wave_spool_t *spool)
{
    if (spool->file)
        fclose(spool->file);
    spool->file = NULL;
    g_clear_pointer(&spool->buffers, g_free);
}

static uint16_t bytes_of(uint64_t number)
{
    return (uint16_t)(number ? 8 - __builtin_clzll(number) / 8 : 0);
}

static uint64_t place_of(const wave_change_t *change)
{
    return (uint64_t)change->group << 1 | change->plane;
}

/* Chooses the fields' sizes, and notes what writers ask about the whole stream. */
static header_t survey(wave_spool_t *spool, const wave_change_t *changes, size_t count)
{
    uint64_t delays = 0;
    uint64_t places = 0;
    uint32_t toggled = 0;
    wave_time_t time = spool->time;
    wave_time_t divisor = spool->common_divisor;
    wave_multiples_t multiples = wave_multiples_of(divisor);
    for (const wave_change_t *change = changes; change < changes + count; change++) {
        wave_time_t delay = change->time - time;
        if (G_UNLIKELY(!wave_is_multiple(&multiples, delay))) {
            divisor = wave_gcd(divisor, delay);
            multiples = wave_multiples_of(divisor);
        }
        time = change->time;
        delays |= (uint64_t)delay;
        places |= place_of(change);
        toggled |= change->toggled;
    }
    spool->common_divisor = divisor;
    spool->changes_unknown |= places & WAVE_PLANE_UNKNOWN;
    return (header_t){(uint16_t)count, bytes_of(delays), bytes_of(places), bytes_of(toggled)};
}

static uint8_t *put_field(uint8_t *at, uint64_t number, unsigned size)
{
    number = GUINT64_TO_LE(number);
    memcpy(at, &number, sizeof number);
    return at + size;
}

static void write_batch(wave_spool_t *spool, const wave_change_t *changes, size_t count)
{
    header_t header = survey(spool, changes, count);
    uint8_t *packed = spool->buffers->packed;
    uint8_t *at = packed;
    wave_time_t time = spool->time;
    for (size_t i = 0; i < count; i++) {
        wave_change_t change = changes[i];
        at = put_field(at, (uint64_t)(change.time - time), header.delay_size);
        at = put_field(at, place_of(&change) | (uint64_t)change.toggled << 8 * header.place_size,
                       header.place_size + header.toggled_size);
        time = change.time;
    }
    spool->time = time;
    fwrite(&header, sizeof header, 1, spool->file);
    fwrite(packed, 1, (size_t)(at - packed), spool->file);
    spool->written_batches++;
}

bool wave_spool_write(wave_spool_t *spool, const wave_change_t *changes, size_t count,
                      GError **error)
{
    for (size_t done = 0; done < count; done += BATCH_CHANGES)
        write_batch(spool, changes + done, MIN(count - done, BATCH_CHANGES));
    return !ferror(spool->file) || WAVE_FAIL_SCRATCH(error);
}

void wave_spool_rewind(wave_spool_t *spool)
{
    fseek(spool->file, 0, SEEK_SET);
    spool->time = spool->info->start;
    spool->read_batches = 0;
    spool->left_count = 0;
}

static uint64_t mask_of(unsigned size)
{
    return size < sizeof(uint64_t) ? (UINT64_C(1) << 8 * size) - 1 : UINT64_MAX;
}

size_t wave_spool_read(wave_spool_t *spool, const wave_change_t **changes)
{
    header_t header;
    if (fread(&header, sizeof header, 1, spool->file) != 1)
        return 0;
    const uint8_t *at = spool->buffers->packed;
    size_t size = (size_t)header.delay_size + header.place_size + header.toggled_size;
    size_t count = header.count;
    if (fread(spool->buffers->packed, size, count, spool->file) != count)
        return 0;
    const uint64_t delay_mask = mask_of(header.delay_size);
    const uint64_t place_mask = mask_of(header.place_size);
    const uint64_t toggled_mask = mask_of(header.toggled_size);
    wave_change_t *unpacked = spool->buffers->changes;
    wave_time_t time = spool->time;
    for (size_t i = 0; i < count; i++, at += size) {
        time += (wave_time_t)(wave_load_word(at) & delay_mask);
        uint64_t rest = wave_load_word(at + header.delay_size);
        uint64_t place = rest & place_mask;
        unpacked[i] = (wave_change_t){time, (uint16_t)(place >> 1), place & 1,
                                      (uint32_t)(rest >> 8 * header.place_size & toggled_mask)};
    }
    spool->time = time;
    if (++spool->read_batches % PROGRESS_BATCHES == 0 && spool->on_progress)
        spool->on_progress((double)spool->read_batches / (double)spool->written_batches);
    *changes = unpacked;
    return count;
}

bool wave_spool_check(wave_spool_t *spool, GError **error)
{
    return (fflush(spool->file) == 0 && !ferror(spool->file)) || WAVE_FAIL_SCRATCH(error);
}
