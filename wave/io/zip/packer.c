#include "io/zip/packer.h"

#include <libdeflate.h>

#define LEVEL 4
#define VERSION_NEEDED 20u
#define METHOD_DEFLATE 8u
#define FIRST_DAY 0x21u /* 1 January 1980: a fixed date keeps the bytes the same */

struct wave_packer {
    FILE *stream;
    struct libdeflate_compressor *deflater;
    wave_run_deflater_t *run_deflater;
    uint64_t offset;
    GByteArray *directory;
    uint32_t member_count;

    /* The last member. */
    GByteArray *packed;
    uint32_t size, crc;
};

wave_packer_t *wave_packer_new(FILE *stream)
{
    wave_packer_t *packer = g_new(wave_packer_t, 1);
    *packer = (wave_packer_t){.stream = stream,
                              .deflater = libdeflate_alloc_compressor(LEVEL),
                              .run_deflater = wave_run_deflater_new(),
                              .directory = g_byte_array_new(),
                              .packed = g_byte_array_new()};
    return packer;
}

void wave_packer_free(wave_packer_t *packer)
{
    libdeflate_free_compressor(packer->deflater);
    wave_run_deflater_free(packer->run_deflater);
    g_byte_array_unref(packer->directory);
    g_byte_array_unref(packer->packed);
    g_free(packer);
}

static void put(GByteArray *record, uint64_t number, guint size)
{
    uint64_t little = GUINT64_TO_LE(number);
    g_byte_array_append(record, (const guint8 *)&little, size);
}

static void put_text(GByteArray *record, const char *text)
{
    g_byte_array_append(record, (const guint8 *)text, (guint)strlen(text));
}

/* The fields that a member's own header and its directory entry share. */
static void put_description(GByteArray *record, const wave_packer_t *packer, const char *name)
{
    put(record, VERSION_NEEDED, 2);
    put(record, 0, 2); /* flags */
    put(record, METHOD_DEFLATE, 2);
    put(record, 0, 2); /* time of day */
    put(record, FIRST_DAY, 2);
    put(record, packer->crc, 4);
    put(record, packer->packed->len, 4);
    put(record, packer->size, 4);
    put(record, strlen(name), 2);
    put(record, 0, 2); /* size of the extra fields */
}

static bool emit(wave_packer_t *packer, const GByteArray *bytes)
{
    fwrite(bytes->data, 1, bytes->len, packer->stream);
    packer->offset += bytes->len;
    return packer->offset < UINT32_MAX;
}

bool wave_packer_repeat(wave_packer_t *packer, const char *name)
{
    GByteArray *entry = packer->directory;
    put_text(entry, "PK\1\2");
    put(entry, VERSION_NEEDED, 2); /* made by */
    put_description(entry, packer, name);
    put(entry, 0, 6); /* size of the comment, disk, internal attributes */
    put(entry, 0, 4); /* external attributes */
    put(entry, packer->offset, 4);
    put_text(entry, name);

    g_autoptr(GByteArray) header = g_byte_array_new();
    put_text(header, "PK\3\4");
    put_description(header, packer, name);
    put_text(header, name);
    return emit(packer, header) && emit(packer, packer->packed) &&
           ++packer->member_count < UINT16_MAX;
}

static bool add_packed(wave_packer_t *packer, const char *name, wave_bytes_t content)
{
    packer->size = (uint32_t)content.size;
    packer->crc = libdeflate_crc32(0, content.data, content.size);
    return wave_packer_repeat(packer, name);
}

bool wave_packer_add(wave_packer_t *packer, const char *name, wave_bytes_t content)
{
    GByteArray *packed = packer->packed;
    g_byte_array_set_size(packed,
                          (guint)libdeflate_deflate_compress_bound(packer->deflater, content.size));
    g_byte_array_set_size(packed, (guint)libdeflate_deflate_compress(packer->deflater, content.data,
                                                                     content.size, packed->data,
                                                                     packed->len));
    return add_packed(packer, name, content);
}

bool wave_packer_add_runs(wave_packer_t *packer, const char *name, const wave_runs_t *runs)
{
    wave_deflate_runs(packer->run_deflater, runs, packer->packed);
    return add_packed(packer, name, runs->content);
}

bool wave_packer_finish(wave_packer_t *packer)
{
    g_autoptr(GByteArray) end = g_byte_array_new();
    put_text(end, "PK\5\6");
    put(end, 0, 4);                    /* this disk, and the directory's */
    put(end, packer->member_count, 2); /* on this disk */
    put(end, packer->member_count, 2);
    put(end, packer->directory->len, 4);
    put(end, packer->offset, 4);
    put(end, 0, 2); /* size of the comment */
    return emit(packer, packer->directory) && emit(packer, end);
}
