/* Packs members as a ZIP with nothing compressed. */
#include "harness.h"

#include <string.h>
#include <zlib.h>

#define BETWEEN "\n--\n"

static void put(GByteArray *out, size_t value, unsigned size)
{
    uint64_t little = GUINT64_TO_LE(value);
    g_byte_array_append(out, (const uint8_t *)&little, size);
}

/* The fields that a member's header and its entry in the directory have in common. */
static void put_description(GByteArray *out, size_t name_size, const uint8_t *data, size_t size)
{
    put(out, 20, 2); /* the version needed */
    put(out, 0, 8);  /* flags, method and date */
    put(out, crc32(0, data, (unsigned)size), 4);
    put(out, size, 4);
    put(out, size, 4);
    put(out, name_size, 2);
    put(out, 0, 2);
}

static void add_member(GByteArray *zip, GByteArray *directory, const uint8_t *member, size_t size)
{
    const uint8_t *line_end = memchr(member, '\n', size);
    size_t name_size = line_end ? (size_t)(line_end - member) : size;
    const uint8_t *data = line_end ? line_end + 1 : member + size;
    size -= (size_t)(data - member);

    put(directory, 0x02014b50, 4);
    put(directory, 20, 2);
    put_description(directory, name_size, data, size);
    put(directory, 0, 6); /* comment, disk and attributes */
    put(directory, 0, 4);
    put(directory, zip->len, 4);
    g_byte_array_append(directory, member, (unsigned)name_size);

    put(zip, 0x04034b50, 4);
    put_description(zip, name_size, data, size);
    g_byte_array_append(zip, member, (unsigned)name_size);
    g_byte_array_append(zip, data, (unsigned)size);
}

int fuzz_archive(const uint8_t *data, size_t size, const char *format)
{
    g_autoptr(GByteArray) zip = g_byte_array_new();
    g_autoptr(GByteArray) directory = g_byte_array_new();
    size_t count = 0;
    for (const uint8_t *end = data + size; data < end; count++) {
        const uint8_t *next = memmem(data, (size_t)(end - data), BETWEEN, strlen(BETWEEN));
        add_member(zip, directory, data, (size_t)((next ? next : end) - data));
        data = next ? next + strlen(BETWEEN) : end;
    }
    size_t directory_offset = zip->len;
    g_byte_array_append(zip, directory->data, directory->len);
    put(zip, 0x06054b50, 8);
    put(zip, count, 2);
    put(zip, count, 2);
    put(zip, directory->len, 4);
    put(zip, directory_offset, 4);
    put(zip, 0, 2);
    return fuzz_capture(zip->data, zip->len, format);
}
