#include "folders.h"

GPtrArray *list_folder(const char *folder, const char *endings)
{
    GPtrArray *paths = words_new();
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        if (*name != '.' && (!endings || has_ending(name, endings)) &&
            g_file_test(path, endings ? G_FILE_TEST_IS_REGULAR : G_FILE_TEST_IS_DIR))
            g_ptr_array_add(paths, g_steal_pointer(&path));
    }
    words_sort(paths);
    return paths;
}

GPtrArray *list_tree(const char *folder, const char *endings)
{
    GPtrArray *paths = words_new();
    g_autoptr(GPtrArray) folders = words_new();
    /* A link may lead back up the tree. */
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, free, NULL);
    words_add(folders, folder, NULL);
    for (guint i = 0; i < folders->len; i++) {
        char *real = realpath(folders->pdata[i], NULL);
        if (!real || !g_hash_table_add(seen, real))
            continue;
        g_ptr_array_extend_and_steal(paths, list_folder(folders->pdata[i], endings));
        g_ptr_array_extend_and_steal(folders, list_folder(folders->pdata[i], NULL));
    }
    return paths;
}

bool folder_holds(const char *folder, const char *endings)
{
    g_autoptr(GPtrArray) paths = list_folder(folder, endings);
    return paths->len > 0;
}

bool folder_has(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    return g_file_test(path, G_FILE_TEST_EXISTS);
}
