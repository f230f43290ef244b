#include "guard.h"

#include "wave/reader.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#define HEAD_BYTES 256
#define OWN_MARK "$version ledsim "

struct guard {
    GHashTable *readers; /* from a file's identity to a scenario's path */
};

/* The same text for every name of one file, even one that is still to be made. */
static char *identity_of(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return g_canonicalize_filename(path, NULL);
    return g_strdup_printf("%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
}

static guard_t *empty_guard(void)
{
    guard_t *guard = g_new(guard_t, 1);
    guard->readers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    return guard;
}

static void add_inputs(guard_t *guard, const char *scenario_path)
{
    g_autoptr(GPtrArray) inputs = scenario_inputs(scenario_path);
    for (guint i = 0; i < inputs->len; i++)
        g_hash_table_insert(guard->readers, identity_of(inputs->pdata[i]), g_strdup(scenario_path));
}

static void add_folder(guard_t *guard, const char *folder)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        if (has_ending(name, SCENARIO_ENDING) && g_file_test(path, G_FILE_TEST_IS_REGULAR))
            add_inputs(guard, path);
    }
}

guard_t *guard_new(const GPtrArray *scenarios)
{
    guard_t *guard = empty_guard();
    g_autoptr(GHashTable) folders = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < scenarios->len; i++) {
        const scenario_t *scenario = scenarios->pdata[i];
        g_autofree char *folder = g_path_get_dirname(scenario->path);
        if (g_hash_table_add(folders, g_strdup(folder)))
            add_folder(guard, folder);
    }
    return guard;
}

void guard_free(guard_t *guard)
{
    g_hash_table_unref(guard->readers);
    g_free(guard);
}

const char *guard_reader_of(const guard_t *guard, const char *path)
{
    g_autofree char *identity = identity_of(path);
    return g_hash_table_lookup(guard->readers, identity);
}

bool scenario_reads(const char *scenario_path, const char *path)
{
    guard_t *own = empty_guard();
    add_inputs(own, scenario_path);
    bool reads = guard_reader_of(own, path) != NULL;
    guard_free(own);
    return reads;
}

/* Reads a file's first bytes and ends them with a NUL. Returns their number, or -1. */
static int read_head(const char *path, char head[HEAD_BYTES + 1])
{
    FILE *file = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? fopen(path, "rb") : NULL;
    if (!file)
        return -1;
    size_t size = fread(head, 1, HEAD_BYTES, file);
    fclose(file);
    head[size] = '\0';
    return (int)size;
}

bool is_written_by_ledsim(const char *path)
{
    char head[HEAD_BYTES + 1];
    return read_head(path, head) > 0 && strstr(head, OWN_MARK);
}

/* Whether a file is empty, or is text that no reader opens, such as a pointer of Git LFS. */
static bool is_text_but_no_waveform(const char *path)
{
    char head[HEAD_BYTES + 1];
    int size = read_head(path, head);
    if (size <= 0 || strlen(head) < (size_t)size)
        return size == 0;
    g_autoptr(GError) error = NULL;
    g_autoptr(wave_reader_t) reader = wave_open(&path, 1, &(wave_read_options_t){0}, &error);
    return !reader && g_error_matches(error, WAVE_ERROR, WAVE_ERROR_FORMAT);
}

bool guard_allows(const guard_t *guard, const char *path, GError **error)
{
    const char *reader = guard_reader_of(guard, path);
    if (reader)
        return FAIL(error, "%s is an input of %s, so it is left as it is; rename one of them", path,
                    reader);
    return !g_file_test(path, G_FILE_TEST_IS_REGULAR) || is_written_by_ledsim(path) ||
           is_text_but_no_waveform(path) ||
           FAIL(error,
                "ledsim did not write %s, so it is left as it is; move it, or rename the "
                "scenario",
                path);
}
