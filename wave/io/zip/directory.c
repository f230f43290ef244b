#include "io/zip/directory.h"

#include <glib.h>
#include <stdbool.h>
#include <string.h>
#include <unistd.h>

enum {
    HEADER_NAME_SIZE_AT = 26,
    HEADER_SIZE = 30,
    ENTRY_SIZES_AT = 28, /* of the name, the extra fields and the comment */
    ENTRY_OFFSET_AT = 42,
    ENTRY_SIZE = 46,
    END_OFFSET_AT = 16,
    END_SIZE = 22,
    COMPARED_NAME_SIZE = 64,
};

static uint32_t number_at(const uint8_t *bytes, size_t size)
{
    uint32_t number = 0;
    memcpy(&number, bytes, size);
    return GUINT32_FROM_LE(number);
}

/* UINT32_MAX where the end record does not hold it. A comment may follow that record. */
static uint32_t directory_offset(int descriptor, uint64_t file_size)
{
    size_t size = (size_t)MIN(file_size, END_SIZE + UINT16_MAX);
    g_autofree uint8_t *tail = g_malloc(size);
    if (pread(descriptor, tail, size, (off_t)(file_size - size)) != (ssize_t)size)
        return UINT32_MAX;
    for (; size >= END_SIZE; size--) {
        if (memcmp(tail + size - END_SIZE, "PK\5\6", 4) == 0)
            return number_at(tail + size - END_SIZE + END_OFFSET_AT, 4);
    }
    return UINT32_MAX;
}

static bool header_agrees(int descriptor, const uint8_t *entry)
{
    uint32_t offset = number_at(entry + ENTRY_OFFSET_AT, 4);
    size_t name_size = MIN(number_at(entry + ENTRY_SIZES_AT, 2), COMPARED_NAME_SIZE);
    uint8_t header[HEADER_SIZE + COMPARED_NAME_SIZE] = {0};
    return offset == UINT32_MAX ||
           (pread(descriptor, header, sizeof header, offset) > 0 &&
            memcmp(header + HEADER_NAME_SIZE_AT, entry + ENTRY_SIZES_AT, 2) == 0 &&
            memcmp(header + HEADER_SIZE, entry + ENTRY_SIZE, name_size) == 0);
}

int64_t wave_find_misnamed_member(int descriptor, uint64_t file_size)
{
    off_t offset = directory_offset(descriptor, file_size);
    uint8_t entry[ENTRY_SIZE + COMPARED_NAME_SIZE] = {0};
    for (int64_t index = 0; pread(descriptor, entry, sizeof entry, offset) >= ENTRY_SIZE &&
                            memcmp(entry, "PK\1\2", 4) == 0;
         index++) {
        if (!header_agrees(descriptor, entry))
            return index;
        offset += ENTRY_SIZE;
        for (size_t field = 0; field < 3; field++)
            offset += number_at(entry + ENTRY_SIZES_AT + 2 * field, 2);
    }
    return -1;
}
