#include "io/zip/archive.h"

#include "io/bounds.h"
#include "io/zip/directory.h"

#include <sys/stat.h>
#include <unistd.h>
#include <zip.h>

#define MAX_TEXT_SIZE ((uint64_t)4 << 20)

struct wave_archive {
    wave_source_t *source;
    zip_t *zip;
    GMutex lock; /* libzip is not safe between threads */
};

bool wave_archive_sniff(wave_bytes_t head)
{
    return memcmp(head.data, "PK\3\4", 4) == 0;
}

void wave_archive_error(const wave_archive_t *archive, const char *member, const char *cause,
                        GError **error)
{
    wave_source_error(archive->source, error, WAVE_ERROR_DAMAGED,
                      "member %.80s: %s; copy or save the capture again", member, cause);
}

static bool describe(wave_archive_t *archive, zip_int64_t index, wave_member_t *member)
{
    zip_stat_t status;
    if (index < 0 || zip_stat_index(archive->zip, (zip_uint64_t)index, 0, &status) != 0)
        return false;
    *member = (wave_member_t){status.name,      status.index, status.size,
                              status.comp_size, status.crc,   status.comp_method == ZIP_CM_DEFLATE};
    return true;
}

/* Members can only take more room than the file has by overlapping, as those of a ZIP bomb do. */
static bool check_sizes(wave_archive_t *archive, uint64_t file_size, GError **error)
{
    uint64_t room = WAVE_MAX_UNPACKED_BYTES;
    wave_member_t member;
    for (zip_int64_t index = 0; describe(archive, index, &member); index++) {
        if (member.packed_size > file_size)
            return WAVE_FAIL_MEMBER(archive, member.name, "it does not fit in the archive", error);
        if (member.size > room)
            return WAVE_FAIL(archive->source, error, WAVE_ERROR_LIMIT, WAVE_TOO_LARGE);
        file_size -= member.packed_size;
        room -= member.size;
    }
    return true;
}

static bool check_names(wave_archive_t *archive, int descriptor, uint64_t file_size, GError **error)
{
    wave_member_t member;
    return !describe(archive, wave_find_misnamed_member(descriptor, file_size), &member) ||
           WAVE_FAIL_MEMBER(archive, member.name, "its header and the directory disagree", error);
}

wave_archive_t *wave_archive_open(wave_source_t *source, GError **error)
{
    int descriptor = wave_source_descriptor(source, error);
    if (descriptor < 0)
        return NULL;
    struct stat status = {0};
    fstat(descriptor, &status);
    int code = ZIP_ER_OPEN;
    int copy = dup(descriptor);
    zip_t *zip = copy >= 0 && lseek(copy, 0, SEEK_SET) == 0 ? zip_fdopen(copy, 0, &code) : NULL;
    if (!zip) {
        zip_error_t cause;
        zip_error_init_with_code(&cause, code);
        wave_source_error(source, error, WAVE_ERROR_DAMAGED,
                          "the archive is cut short or damaged (%s); copy or save it again",
                          code == ZIP_ER_NOZIP ? "there is no directory at its end"
                                               : zip_error_strerror(&cause));
        zip_error_fini(&cause);
        if (copy >= 0)
            close(copy);
        return NULL;
    }
    wave_archive_t *archive = g_new0(wave_archive_t, 1);
    archive->source = source;
    archive->zip = zip;
    g_mutex_init(&archive->lock);
    if (check_sizes(archive, (uint64_t)status.st_size, error) &&
        check_names(archive, descriptor, (uint64_t)status.st_size, error))
        return archive;
    wave_archive_free(archive);
    return NULL;
}

void wave_archive_free(wave_archive_t *archive)
{
    if (!archive)
        return;
    zip_discard(archive->zip);
    g_mutex_clear(&archive->lock);
    g_free(archive);
}

bool wave_archive_find(wave_archive_t *archive, const char *name, wave_member_t *member)
{
    g_mutex_lock(&archive->lock);
    bool found = describe(archive, zip_name_locate(archive->zip, name, 0), member);
    g_mutex_unlock(&archive->lock);
    return found;
}

static size_t count_numbered(wave_archive_t *archive, const char *prefix)
{
    size_t count = 0;
    g_mutex_lock(&archive->lock);
    const char *name;
    for (zip_uint64_t index = 0; (name = zip_get_name(archive->zip, index, 0)); index++)
        count += g_str_has_prefix(name, prefix) &&
                 g_ascii_string_to_unsigned(name + strlen(prefix), 10, 0, UINT64_MAX, NULL, NULL);
    g_mutex_unlock(&archive->lock);
    return count;
}

GArray *wave_archive_series(wave_archive_t *archive, const char *prefix, uint64_t first_number,
                            GError **error)
{
    g_autoptr(GArray) members = g_array_new(FALSE, FALSE, sizeof(wave_member_t));
    size_t count = count_numbered(archive, prefix);
    for (size_t i = 0; i < count; i++) {
        g_autofree char *name = g_strdup_printf("%s%" G_GUINT64_FORMAT, prefix, first_number + i);
        wave_member_t member;
        if (!wave_archive_find(archive, name, &member)) {
            wave_archive_error(archive, name, "it is missing", error);
            return NULL;
        }
        g_array_append_val(members, member);
    }
    return g_steal_pointer(&members);
}

uint64_t wave_series_size(const GArray *members)
{
    uint64_t size = 0;
    for (guint i = 0; i < members->len; i++)
        size += g_array_index(members, wave_member_t, i).size;
    return size;
}

char *wave_archive_text(wave_archive_t *archive, const char *name, GError **error)
{
    wave_member_t member;
    bool found = wave_archive_find(archive, name, &member);
    if (!found || member.size > MAX_TEXT_SIZE) {
        wave_archive_error(archive, name,
                           found ? "it is larger than the limit of 4 MiB" : "it is missing", error);
        return NULL;
    }
    char *text = g_malloc0(member.size + 1);
    wave_member_reader_t reader = {0};
    wave_member_reader_start(&reader, archive, &member, 1);
    size_t got;
    bool ok = wave_member_reader_read(&reader, text, member.size + 1, &got, error);
    wave_member_reader_stop(&reader);
    if (ok)
        return text;
    g_free(text);
    return NULL;
}

/* These three are called with the lock held. */

static zip_file_t *open_member(wave_archive_t *archive, const wave_member_t *member,
                               zip_flags_t flags, GError **error)
{
    zip_file_t *file = zip_fopen_index(archive->zip, member->index, flags);
    if (!file)
        wave_archive_error(archive, member->name, zip_strerror(archive->zip), error);
    return file;
}

static bool read_exactly(wave_archive_t *archive, const wave_member_t *member, zip_file_t *file,
                         void *buffer, uint64_t size, GError **error)
{
    zip_int64_t got = zip_fread(file, buffer, size);
    return got == (zip_int64_t)size ||
           WAVE_FAIL_MEMBER(archive, member->name,
                            got < 0 ? zip_file_strerror(file) : "it is cut short or damaged",
                            error);
}

/* libzip checks the CRC only when it is asked for a byte past the end. */
static bool read_end(wave_archive_t *archive, const wave_member_t *member, zip_file_t *file,
                     GError **error)
{
    char byte;
    zip_int64_t got = zip_fread(file, &byte, 1);
    return got == 0 ||
           WAVE_FAIL_MEMBER(archive, member->name,
                            got < 0 ? zip_file_strerror(file) : "it is longer than it says", error);
}

bool wave_archive_read_packed(wave_archive_t *archive, const wave_member_t *member, void *buffer,
                              GError **error)
{
    g_mutex_lock(&archive->lock);
    zip_file_t *file = open_member(archive, member, ZIP_FL_COMPRESSED, error);
    bool ok = file && read_exactly(archive, member, file, buffer, member->packed_size, error);
    if (file)
        zip_fclose(file);
    g_mutex_unlock(&archive->lock);
    return ok;
}

void wave_member_reader_start(wave_member_reader_t *reader, wave_archive_t *archive,
                              const wave_member_t *members, size_t count)
{
    wave_member_reader_stop(reader);
    *reader = (wave_member_reader_t){archive, members, count ? members + count : members, NULL, 0};
}

void wave_member_reader_start_series(wave_member_reader_t *reader, wave_archive_t *archive,
                                     const GArray *members)
{
    wave_member_reader_start(reader, archive, (const void *)members->data, members->len);
}

void wave_member_reader_stop(wave_member_reader_t *reader)
{
    if (!reader->file)
        return;
    g_mutex_lock(&reader->archive->lock);
    zip_fclose(g_steal_pointer(&reader->file));
    g_mutex_unlock(&reader->archive->lock);
}

static bool read_part(wave_member_reader_t *reader, uint8_t *buffer, size_t size, size_t *got,
                      GError **error)
{
    const wave_member_t *member = reader->next;
    if (!reader->file) {
        reader->file = open_member(reader->archive, member, 0, error);
        reader->left = member->size;
    }
    size_t part = (size_t)MIN(size - *got, reader->left);
    if (!reader->file ||
        !read_exactly(reader->archive, member, reader->file, buffer + *got, part, error))
        return false;
    *got += part;
    reader->left -= part;
    if (reader->left > 0)
        return true;
    bool ok = read_end(reader->archive, member, reader->file, error);
    zip_fclose(g_steal_pointer(&reader->file));
    reader->next++;
    return ok;
}

bool wave_member_reader_read(wave_member_reader_t *reader, void *buffer, size_t size, size_t *got,
                             GError **error)
{
    bool ok = true;
    g_mutex_lock(&reader->archive->lock);
    for (*got = 0; ok && *got < size && reader->next != reader->end;)
        ok = read_part(reader, buffer, size, got, error);
    g_mutex_unlock(&reader->archive->lock);
    return ok;
}
