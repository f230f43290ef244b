/* Reads a ZIP archive. Its calls may come from several threads. */
#ifndef WAVE_ZIP_ARCHIVE_H
#define WAVE_ZIP_ARCHIVE_H

#include "wave/source.h"

typedef struct wave_archive wave_archive_t;

typedef struct {
    const char *name;
    uint64_t index;
    uint64_t size, packed_size;
    uint32_t crc;
    bool is_deflated;
} wave_member_t;

bool wave_archive_sniff(wave_bytes_t head);

wave_archive_t *wave_archive_open(wave_source_t *source, GError **error);
void wave_archive_free(wave_archive_t *archive);

bool wave_archive_find(wave_archive_t *archive, const char *name, wave_member_t *member);

/* The members named by the prefix and a number, in order of it. There may be none. A gap in the
 * numbers is an error, since samples would be missing. */
GArray *wave_archive_series(wave_archive_t *archive, const char *prefix, uint64_t first_number,
                            GError **error);

/* The unpacked size of all the members of a series. */
uint64_t wave_series_size(const GArray *members);

/* The whole of a small member that must be there, with a zero byte after it. */
char *wave_archive_text(wave_archive_t *archive, const char *name, GError **error);

/* A member as it is stored: `packed_size` bytes. */
bool wave_archive_read_packed(wave_archive_t *archive, const wave_member_t *member, void *buffer,
                              GError **error);

/* Sets the error: the member is damaged in that way. */
void wave_archive_error(const wave_archive_t *archive, const char *member, const char *cause,
                        GError **error);
#define WAVE_FAIL_MEMBER(archive, member, cause, error)                                            \
    (wave_archive_error((archive), (member), (cause), (error)), false)

/* Members one after another, unpacked. Each one's size and CRC are checked at its end. */
typedef struct {
    wave_archive_t *archive;
    const wave_member_t *next, *end;
    void *file;    /* of *next, once that is open */
    uint64_t left; /* its bytes that are still unread */
} wave_member_reader_t;

/* The reader must be zeroed, or have been started before. The members must outlast it. */
void wave_member_reader_start(wave_member_reader_t *reader, wave_archive_t *archive,
                              const wave_member_t *members, size_t count);
void wave_member_reader_start_series(wave_member_reader_t *reader, wave_archive_t *archive,
                                     const GArray *members);
void wave_member_reader_stop(wave_member_reader_t *reader);

/* *got is less than `size` only after the last member. */
bool wave_member_reader_read(wave_member_reader_t *reader, void *buffer, size_t size, size_t *got,
                             GError **error);

#endif
