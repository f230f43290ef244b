#include "cache.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

#define DAY_S ((time_t)24 * 60 * 60)
#define KEPT_DAYS 14
#define PRUNED_MARK "last-pruned"
#define OPEN_FOLDERS 16

struct cache {
    char *folder;
    char *scratch; /* inside the folder, or the folder itself if that is temporary */
    unsigned scratch_count;
    struct timespec opened;
    GHashTable *digests; /* by path */
};

static char *make_scratch_in(const char *folder)
{
    g_autofree char *scratch = g_build_filename(folder, "scratch-XXXXXX", NULL);
    bool is_made = g_mkdir_with_parents(folder, S_IRWXU) == 0 && g_mkdtemp(scratch);
    return is_made ? g_steal_pointer(&scratch) : NULL;
}

cache_t *cache_open(GError **error)
{
    g_autofree char *user_folder = g_canonicalize_filename(g_get_user_cache_dir(), NULL);
    g_autofree char *folder = g_build_filename(user_folder, "ledsim", "simulate", NULL);
    char *scratch = make_scratch_in(folder);
    bool is_temporary = !scratch;
    if (is_temporary)
        scratch = g_dir_make_tmp("ledsim-XXXXXX", NULL);
    if (!scratch) {
        g_set_error(error, CALL_ERROR, 0, "cannot write in %s, nor in %s; set XDG_CACHE_HOME",
                    folder, g_get_tmp_dir());
        return NULL;
    }
    cache_t *cache = g_new(cache_t, 1);
    *cache = (cache_t){g_strdup(is_temporary ? scratch : folder), scratch,
                       .digests = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free)};
    /* Files are stamped by a coarser clock than the system's, so a file gives the time. */
    struct stat status;
    if (stat(scratch, &status) == 0)
        cache->opened = status.st_ctim;
    return cache;
}

static int remove_entry(const char *path, const struct stat *status G_GNUC_UNUSED,
                        int kind G_GNUC_UNUSED, struct FTW *place G_GNUC_UNUSED)
{
    remove(path);
    return 0;
}

void remove_tree(const char *path)
{
    nftw(path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
}

static bool was_used_within(const char *path, time_t days)
{
    struct stat status;
    return lstat(path, &status) == 0 && time(NULL) - status.st_mtime < days * DAY_S;
}

static void prune_daily(const char *folder)
{
    g_autofree char *mark = g_build_filename(folder, PRUNED_MARK, NULL);
    if (was_used_within(mark, 1) || !g_file_set_contents(mark, "\n", -1, NULL))
        return;
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        if (!was_used_within(path, KEPT_DAYS))
            remove_tree(path);
    }
}

void cache_free(cache_t *cache)
{
    if (!cache)
        return;
    remove_tree(cache->scratch);
    prune_daily(cache->folder);
    g_hash_table_unref(cache->digests);
    g_free(cache->scratch);
    g_free(cache->folder);
    g_free(cache);
}

char *cache_path(const cache_t *cache, const GPtrArray *key, const char *ending)
{
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA1);
    for (guint i = 0; i < key->len; i++)
        g_checksum_update(sum, key->pdata[i], (gssize)strlen(key->pdata[i]) + 1);
    return g_strconcat(cache->folder, "/", g_checksum_get_string(sum), ending, NULL);
}

bool cache_has(const char *path)
{
    return utimensat(AT_FDCWD, path, NULL, AT_SYMLINK_NOFOLLOW) == 0;
}

char *cache_scratch_path(cache_t *cache, const char *ending)
{
    return g_strdup_printf("%s/%u%s", cache->scratch, ++cache->scratch_count, ending);
}

bool cache_put(const char *scratch_path, const char *path, GError **error)
{
    /* A folder cannot replace the one that another run has just put there, and need not. */
    return rename(scratch_path, path) == 0 || errno == ENOTEMPTY || errno == EEXIST ||
           FAIL(error, "cannot write %s: %s", path, g_strerror(errno));
}

char *cache_put_files(cache_t *cache, const GPtrArray *names, const GPtrArray *texts,
                      GError **error)
{
    g_autoptr(GPtrArray) key = words_new();
    words_add_all(key, names);
    words_add_all(key, texts);
    g_autofree char *folder = cache_path(cache, key, "");
    if (cache_has(folder))
        return g_steal_pointer(&folder);
    g_autofree char *scratch = cache_scratch_path(cache, "");
    g_mkdir(scratch, S_IRWXU);
    for (guint i = 0; i < names->len; i++) {
        g_autofree char *file = g_build_filename(scratch, names->pdata[i], NULL);
        g_autofree char *parent = g_path_get_dirname(file);
        g_mkdir_with_parents(parent, S_IRWXU);
        if (!g_file_set_contents(file, texts->pdata[i], -1, error))
            return NULL;
    }
    return cache_put(scratch, folder, error) ? g_steal_pointer(&folder) : NULL;
}

char *cache_put_text(cache_t *cache, const char *name, const char *text, GError **error)
{
    g_autoptr(GPtrArray) names = words_new();
    g_autoptr(GPtrArray) texts = words_new();
    words_add(names, name, NULL);
    words_add(texts, text, NULL);
    g_autofree char *folder = cache_put_files(cache, names, texts, error);
    return folder ? g_build_filename(folder, name, NULL) : NULL;
}

const char *cache_digest_of(cache_t *cache, const char *path)
{
    char *digest = g_hash_table_lookup(cache->digests, path);
    if (digest)
        return digest;
    g_autofree char *content = NULL;
    size_t bytes = 0;
    digest = g_file_test(path, G_FILE_TEST_IS_REGULAR) &&
                     g_file_get_contents(path, &content, &bytes, NULL)
                 ? g_compute_checksum_for_data(G_CHECKSUM_MD5, (guchar *)content, bytes)
                 : g_strdup("");
    g_hash_table_insert(cache->digests, g_strdup(path), digest);
    return digest;
}

bool cache_saw_change(const cache_t *cache, const char *path)
{
    struct stat status;
    if (g_str_has_prefix(path, cache->folder) || stat(path, &status) != 0 ||
        !S_ISREG(status.st_mode))
        return false;
    return status.st_ctim.tv_sec > cache->opened.tv_sec ||
           (status.st_ctim.tv_sec == cache->opened.tv_sec &&
            status.st_ctim.tv_nsec > cache->opened.tv_nsec);
}
